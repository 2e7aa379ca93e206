//! Recognises glyphs that a font holds only as a bitmap or in colour, by the tables that list them.
//!
//! The library cannot draw such a glyph. It reports an error, so that the caller can draw it by other means and does
//! not show a blank.

use super::Typeface;
use crate::error::{Error, error};
use read_fonts::TableProvider;
use read_fonts::types::Tag;
use skrifa::GlyphId;

impl Typeface {
    /// The length of a table, which is zero if the font has none.
    fn table_bytes(&self, tag: &[u8; 4]) -> usize {
        let font = read_fonts::FontRef::from_index((*self.bytes).as_ref(), self.face);
        font.ok().and_then(|font| font.table_data(Tag::new(tag))).map_or(0, |table| table.len())
    }

    /// Whether the font has any table of bitmaps or colour glyphs.
    pub fn has_pictures(&self) -> bool {
        let tags = [b"EBDT", b"CBDT", b"sbix", b"bdat", b"SVG ", b"COLR"];
        *self.has_pictures.get_or_init(|| tags.into_iter().any(|tag| self.table_bytes(tag) > 0))
    }

    /// Whether such a table has the glyph. A space never counts.
    pub(super) fn is_picture(&self, glyph: u32) -> bool {
        let id = GlyphId::new(glyph);
        let is_svg = self.font.tables().svg().is_ok_and(|svg| svg.glyph_data(id).is_some());
        let is_blank = || [' ', '\u{A0}'].into_iter().any(|space| self.glyph_for(space) == Some(glyph));
        // Fonts with embedded black-and-white strikes have bitmaps for their blank glyphs too.
        let has_colour_strikes = [b"CBDT", b"sbix"].into_iter().any(|tag| self.table_bytes(tag) > 0);
        let is_bitmap = || {
            (has_colour_strikes || self.has_no_outlines())
                && self.font.bitmap_strikes().select_bitmap(id, None).is_some()
        };
        (is_svg || self.font.color_glyphs().get(id).is_some() || is_bitmap()) && !is_blank()
    }

    /// Whether the outline tables are too small to hold the glyphs. Bitmap fonts may come with a nearly empty `glyf`.
    fn has_no_outlines(&self) -> bool {
        [b"glyf", b"CFF ", b"CFF2"]
            .into_iter()
            .all(|tag| self.table_bytes(tag) < 4 * self.glyph_count() as usize)
    }
}

pub(super) fn no_outline(glyph: u32) -> Error {
    error!(NoOutline, "glyph {glyph} has no outline: the font holds it only as a bitmap or in colour")
}
