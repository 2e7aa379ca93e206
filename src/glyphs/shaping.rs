//! Shapes text by a font file's tables, or by the rules that a pack kept of them.

use super::font::{Font, Source};
use super::{KerningPair, KerningSource};
use crate::error::Result;
use crate::font::{PackShaper, PackedGlyphs, ShapedGlyph, Typeface, Writing};
use crate::pack::Pack;
use harfrust::{Buffer, Direction};
use std::ops::Range;

impl PackedGlyphs for Pack {
    fn glyph_for(&self, character: char) -> Option<u32> {
        self.catalogue.glyph_for(character)
    }

    fn advance(&self, glyph: u32) -> Option<f32> {
        self.catalogue.advance(glyph).ok()
    }
}

/// What turns a font's characters into its glyphs.
#[derive(Clone, Copy)]
pub(crate) enum FontShaper<'a> {
    File(&'a Typeface),
    Pack(PackShaper<'a>),
}

impl Font {
    /// A pack has none if it is of the first release, or if its text needs no rules.
    pub(crate) fn shaper(&self) -> Result<Option<FontShaper<'_>>> {
        Ok(match &self.shared.source {
            Source::File(typeface) => Some(FontShaper::File(typeface)),
            Source::Pack(pack) => {
                pack.stand_in()?.map(|stand_in| FontShaper::Pack(PackShaper { stand_in, glyphs: pack }))
            }
        })
    }

    /// Whether this is a saved cache that has drawn a character.
    pub(crate) fn has_saved(&self, character: char) -> bool {
        matches!(&self.shared.source, Source::Pack(pack) if pack.is_saved_cache())
            && self.glyph_for(character).is_some()
    }

    /// Whether this is a saved cache that never drew a glyph, and so does not know its width.
    pub(crate) fn was_never_drawn(&self, glyph: u32) -> bool {
        let Source::Pack(pack) = &self.shared.source else { return false };
        pack.is_saved_cache() && (glyph == 0 || pack.catalogue.advance(glyph).is_err())
    }
}

impl<'a> FontShaper<'a> {
    /// The pairs that a saved cache has for a layout that asks for computed kerning.
    pub fn saved_kerning(self, source: KerningSource) -> Option<&'a [KerningPair]> {
        let Self::Pack(PackShaper { stand_in, .. }) = self else { return None };
        let pairs = stand_in.rules.computed_kerning.as_deref()?;
        let is_asked = source == KerningSource::Optical
            || (source == KerningSource::Fallback && !stand_in.has_kerning());
        is_asked.then_some(pairs)
    }

    /// Appends the glyphs of a part of `text`, in font units, from left to right or from the top.
    #[inline]
    pub fn shape(
        self,
        text: &str,
        part: Range<usize>,
        writing: &Writing<'_>,
        buffer: &mut Buffer,
        glyphs: &mut Vec<ShapedGlyph>,
    ) -> Result<()> {
        match self {
            Self::File(typeface) => typeface.shape(text, part, writing, buffer, glyphs),
            Self::Pack(pack) => pack.shape(text, part, writing, buffer, glyphs),
        }
    }

    pub fn units_per_em(self) -> f32 {
        match self {
            Self::File(typeface) => typeface.units_per_em(),
            Self::Pack(pack) => pack.units_per_em(),
        }
    }

    /// The glyph that shaping starts from. A saved cache may have only the glyphs that it turns into.
    pub fn glyph_for(self, character: char) -> Option<u32> {
        match self {
            Self::File(typeface) => typeface.glyph_for(character),
            Self::Pack(pack) => pack.glyph_for(character),
        }
    }

    pub fn variant_glyph(self, character: char, selector: char) -> Option<u32> {
        match self {
            Self::File(typeface) => typeface.variant_glyph(character, selector),
            Self::Pack(pack) => pack.variant_glyph(character, selector),
        }
    }

    /// Whether the font has another glyph for a character when it is written downwards.
    pub fn has_vertical_form(self, character: char) -> Result<bool> {
        let text = character.to_string();
        let writing =
            Writing { direction: Direction::TopToBottom, script: None, language: "", features: &[] };
        let mut glyphs = Vec::new();
        self.shape(&text, 0..text.len(), &writing, &mut Buffer::new(), &mut glyphs)?;
        Ok(glyphs.first().is_some_and(|shaped| shaped.glyph != self.glyph_for(character).unwrap_or(0)))
    }
}
