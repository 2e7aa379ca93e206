//! Glyphs' fields in one array of words, which a shader draws from without an atlas.

use super::record;
use crate::error::{Result, check_range, ensure};
use crate::glyphs::Font;
use crate::limits::{MAX_BUFFER_RANGE, MAX_BUFFER_WORDS, MIN_BUFFER_RANGE};
use crate::memory;
use crate::shape::Shape;
use foldhash::fast::{FixedState, RandomState};
use std::collections::HashMap;
use std::hash::BuildHasher;

/// Words in a row of the texture that the GLSL shaders read a [`FieldBuffer`] from. Every GPU allows this width.
pub const FIELD_ROW_WORDS: usize = 2048;

/// What a field takes in each table, with its spare room.
const ENTRY_BYTES: usize = 64;

/// How a [`FieldBuffer`] encodes its fields.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FieldBufferOptions {
    /// How far from the outline an effect may reach, in ems. The default is 1.
    pub range: f32,
}

setters!(FieldBufferOptions {
    with_range(range: f32),
});

impl Default for FieldBufferOptions {
    fn default() -> Self {
        Self { range: 1.0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct GlyphKey {
    font: u64,
    glyph: u32,
}

/// Exact fields of any fonts' glyphs, for the `field` shaders in `bindings/shaders`.
///
/// A field is known by the index of its first word. Words are only ever appended, so a program uploads just the new ones.
#[derive(Clone, Debug, Default)]
pub struct FieldBuffer {
    options: FieldBufferOptions,
    /// The words, and zeros to the end of their last row.
    rows: Vec<u32>,
    length: usize,
    glyphs: HashMap<GlyphKey, Option<u32>, RandomState>,
    /// Fields by the hash of their words, so that a layout's rules are stored once however often it is added.
    fields: HashMap<u64, u32, RandomState>,
}

impl FieldBuffer {
    /// An empty buffer.
    pub fn new(options: &FieldBufferOptions) -> Result<Self> {
        check_range("the range", options.range, MIN_BUFFER_RANGE, MAX_BUFFER_RANGE)?;
        Ok(Self { options: *options, ..Self::default() })
    }

    /// A glyph's field, after adding it if it is not there. A glyph without ink, such as a space, has none.
    pub fn add(&mut self, font: &Font, glyph: u32) -> Result<Option<u32>> {
        let key = GlyphKey { font: font.id(), glyph };
        if let Some(&field) = self.glyphs.get(&key) {
            return Ok(field);
        }
        memory::check_room_for_entry(ENTRY_BYTES, self.glyphs.len() * ENTRY_BYTES)?;
        let field = self.add_shape(&font.shape(glyph)?)?;
        self.glyphs.insert(key, field);
        Ok(field)
    }

    /// The same for a shape of your own, whose unit stands for the em.
    pub fn add_shape(&mut self, shape: &Shape) -> Result<Option<u32>> {
        if shape.is_empty() {
            return Ok(None);
        }
        let words = record::encode(shape, self.options.range)?;
        let hash = FixedState::default().hash_one(&words);
        let known =
            self.fields.get(&hash).filter(|&&field| self.words()[field as usize..].starts_with(&words));
        if let Some(&field) = known {
            return Ok(Some(field));
        }
        memory::check_room_for_entry(ENTRY_BYTES, self.fields.len() * ENTRY_BYTES)?;
        let field = self.append(&words)?;
        self.fields.insert(hash, field);
        Ok(Some(field))
    }

    fn append(&mut self, words: &[u32]) -> Result<u32> {
        let start = self.length;
        let end = start + words.len();
        ensure!(
            end <= MAX_BUFFER_WORDS,
            LimitExceeded,
            "the field buffer is full at {} MiB; start another",
            MAX_BUFFER_WORDS >> 18
        );
        let more = end.next_multiple_of(FIELD_ROW_WORDS) - self.rows.len();
        memory::extend(&mut self.rows, std::iter::repeat_n(0, more))?;
        self.rows[start..end].copy_from_slice(words);
        self.length = end;
        Ok(start as u32)
    }

    pub(super) fn range(&self) -> f32 {
        self.options.range
    }

    /// The words of every field.
    pub fn words(&self) -> &[u32] {
        &self.rows[..self.length]
    }

    /// The words, followed by zeros up to a multiple of [`FIELD_ROW_WORDS`], for uploading as a texture.
    pub fn rows(&self) -> &[u32] {
        &self.rows
    }
}
