//! An atlas that is made at once: it is planned, and then each glyph is drawn into its place.

use super::plan::Plan;
use super::threads::for_each_on_threads;
use super::{AtlasGlyph, AtlasGrid, AtlasOptions, Padding};
use crate::error::{Error, Result};
use crate::glyphs::{Font, is_glyph_fault};
use crate::memory;
use crate::msdf::{Texture, TextureKind};
use std::sync::{Mutex, PoisonError};

/// Texels that all threads together work on. Each takes about 32 bytes meanwhile.
const WORKING_TEXELS: usize = 1 << 22;

/// One of the fonts of an atlas.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct AtlasFont<'a> {
    /// The font.
    pub font: &'a Font,
    /// The glyphs to take from it.
    pub glyphs: &'a [u32],
    /// It gets this many times the atlas's texels per em. Its glyphs' records are still in its own ems.
    pub scale: f32,
}

impl<'a> AtlasFont<'a> {
    /// Some glyphs at the atlas's own size.
    pub fn new(font: &'a Font, glyphs: &'a [u32]) -> Self {
        Self { font, glyphs, scale: 1.0 }
    }

    /// Sets [`scale`](Self::scale) and keeps the other fields.
    #[must_use]
    pub fn with_scale(self, scale: f32) -> Self {
        Self { scale, ..self }
    }
}

/// A glyph that was left out of an atlas because it is damaged or past a limit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SkippedGlyph {
    /// The index of its font.
    pub font: u32,
    /// Its id.
    pub glyph: u32,
    /// What is wrong with it.
    pub error: Error,
}

/// Pages of equal size, and where each glyph lies on them.
#[derive(Clone, Debug, PartialEq)]
pub struct Atlas {
    pages: Vec<Texture>,
    glyphs: Vec<AtlasGlyph>,
    skipped: Vec<SkippedGlyph>,
    /// Each font's [signature](Font::signature).
    signatures: Vec<u64>,
    size: f32,
    outer_padding: Padding,
    grid: Option<AtlasGrid>,
}

impl Atlas {
    /// Makes an atlas of some glyphs. One that is listed twice is stored once, except in a grid.
    pub fn new(font: &Font, glyphs: &[u32], options: &AtlasOptions) -> Result<Self> {
        Self::with_progress(font, glyphs, options, &|| {})
    }

    /// The same, calling `on_glyph` from a working thread after each glyph.
    pub fn with_progress(
        font: &Font,
        glyphs: &[u32],
        options: &AtlasOptions,
        on_glyph: &(dyn Fn() + Sync),
    ) -> Result<Self> {
        Self::from_fonts_with_progress(&[AtlasFont::new(font, glyphs)], options, on_glyph)
    }

    /// Makes one atlas of several fonts, or of one font at several scales.
    pub fn from_fonts(fonts: &[AtlasFont<'_>], options: &AtlasOptions) -> Result<Self> {
        Self::from_fonts_with_progress(fonts, options, &|| {})
    }

    /// The same, calling `on_glyph` from a working thread after each glyph.
    pub fn from_fonts_with_progress(
        fonts: &[AtlasFont<'_>],
        options: &AtlasOptions,
        on_glyph: &(dyn Fn() + Sync),
    ) -> Result<Self> {
        let Plan { size, styles, page, page_count, grid, mut glyphs, skipped } = Plan::new(fonts, options)?;
        let texture = options.texture_at(size);
        let pages = (0..page_count).map(|_| Texture::blank(page.width, page.height, &texture));
        let pages = Mutex::new(memory::try_collect(pages)?);
        let skipped = Mutex::new(skipped);
        let texels = glyphs.iter().map(|glyph| glyph.place.width as usize * glyph.place.height as usize);
        let threads = (WORKING_TEXELS / texels.fold(1, usize::max)).clamp(1, options.threads as usize);
        for_each_on_threads(&glyphs, threads, &|record| {
            let &AtlasGlyph { glyph, font: index, page, .. } = record;
            let font = fonts[index as usize].font;
            let style = &styles[index as usize];
            let drawn = if options.has_shared_borders() { style.without_border(record) } else { *record };
            // A texture that is too large is the options' fault, unlike an outline that cannot be cleaned.
            let is_faulty = |error: &Error| {
                is_glyph_fault(error) && (texture.kind == TextureKind::Color || font.shape(glyph).is_err())
            };
            match style.draw(font, &drawn) {
                Ok(tile) => pages.lock().unwrap_or_else(PoisonError::into_inner)[page as usize].paste(
                    &tile,
                    drawn.place.left as u32,
                    drawn.place.top as u32,
                ),
                Err(error) if options.skips_faulty_glyphs && is_faulty(&error) => memory::push(
                    &mut skipped.lock().unwrap_or_else(PoisonError::into_inner),
                    SkippedGlyph { font: index, glyph, error },
                )?,
                Err(error) => return Err(font.naming_glyph(glyph, error)),
            }
            on_glyph();
            Ok(())
        })?;

        let mut skipped = skipped.into_inner().unwrap_or_else(PoisonError::into_inner);
        let key = |entry: &SkippedGlyph| (entry.font, entry.glyph);
        skipped.sort_unstable_by_key(key);
        skipped.dedup_by_key(|entry| key(entry));
        glyphs.retain(|record| skipped.binary_search_by_key(&(record.font, record.glyph), key).is_err());
        Ok(Self {
            pages: pages.into_inner().unwrap_or_else(PoisonError::into_inner),
            glyphs,
            skipped,
            signatures: memory::collect(fonts.iter().map(|source| source.font.signature()))?,
            size,
            outer_padding: options.outer_padding.in_texels(size),
            grid,
        })
    }

    /// The textures. There is at least one.
    pub fn pages(&self) -> &[Texture] {
        &self.pages
    }

    /// The glyphs, ascending by font and then by id.
    pub fn glyphs(&self) -> &[AtlasGlyph] {
        &self.glyphs
    }

    /// The record of one of the first font's glyphs.
    pub fn glyph(&self, glyph: u32) -> Option<&AtlasGlyph> {
        self.records(0, glyph).first()
    }

    /// The record of a glyph of the font with this index, if it has one. In a grid it has one for each time that it
    /// was listed.
    pub fn records(&self, font: u32, glyph: u32) -> &[AtlasGlyph] {
        let key = |record: &AtlasGlyph| (record.font, record.glyph);
        let start = self.glyphs.partition_point(|record| key(record) < (font, glyph));
        let count = self.glyphs[start..].partition_point(|record| key(record) == (font, glyph));
        &self.glyphs[start..][..count]
    }

    /// A glyph's record at each scale that its font was given. The font may have been opened again since.
    pub(crate) fn records_of(&self, font: &Font, glyph: u32) -> impl Iterator<Item = &AtlasGlyph> {
        let signature = font.signature();
        let alike = self.signatures.iter().zip(0..).filter(move |&(&own, _)| own == signature);
        alike.filter_map(move |(_, index)| self.records(index, glyph).first())
    }

    /// The glyphs that were left out, in the same order.
    pub fn skipped(&self) -> &[SkippedGlyph] {
        &self.skipped
    }

    /// Texels per em, which differs from the options' size if that was fitted.
    pub fn size(&self) -> f32 {
        self.size
    }

    /// The outer padding in texels. A glyph's quad is its box less this, and less half a texel on each side.
    pub fn outer_padding(&self) -> Padding {
        self.outer_padding
    }

    /// The cells, if the options asked for a grid.
    pub fn grid(&self) -> Option<AtlasGrid> {
        self.grid
    }
}
