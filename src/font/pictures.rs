//! Finds the picture that a font holds for a glyph: layers of colour, or a bitmap.

use super::Typeface;
use super::strikes::{Bitmap, Data};
use crate::error::{Error, error};
use read_fonts::model::glyph::color::{ColorGlyph, PaletteType};
use read_fonts::types::Tag;
use read_fonts::{FontData, TableProvider};
use skrifa::GlyphId;

/// What a font holds for a glyph besides an outline, or in place of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PictureKind {
    /// Layers of colour, or a colour bitmap.
    Color,
    /// A black-and-white or grey bitmap, which is drawn in the paint's colour.
    Mask,
}

/// One set of colours for a font's layered glyphs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Palette {
    /// Red, green, blue and alpha, not premultiplied.
    pub colors: Vec<[u8; 4]>,
    /// The font says that it suits a light background.
    pub is_for_light: bool,
    /// The font says that it suits a dark background.
    pub is_for_dark: bool,
}

pub(crate) enum Picture<'a> {
    Layers(ColorGlyph<'a>),
    Bitmap(Bitmap<'a>),
}

impl Picture<'_> {
    pub fn kind(&self) -> PictureKind {
        match self {
            Self::Layers(_) => PictureKind::Color,
            Self::Bitmap(bitmap) => bitmap.kind(),
        }
    }
}

/// What a font's table directory says about its pictures.
#[derive(Clone, Copy)]
pub(super) struct PictureTables {
    has_any: bool,
    /// The outline tables are too small to hold the glyphs. Bitmap fonts may come with a nearly empty `glyf`.
    is_bitmap_font: bool,
}

impl Typeface {
    pub(super) fn table(&self, tag: &[u8; 4]) -> Option<FontData<'_>> {
        let font = read_fonts::FontRef::from_index((*self.bytes).as_ref(), self.face).ok()?;
        font.table_data(Tag::new(tag)).filter(|table| !table.is_empty())
    }

    fn picture_tables(&self) -> PictureTables {
        *self.picture_tables.get_or_init(|| {
            let file = read_fonts::FontRef::from_index(self.bytes(), self.face).ok();
            let has = |tag| {
                file.as_ref()
                    .and_then(|file| file.table_data(Tag::new(tag)))
                    .is_some_and(|table| !table.is_empty())
            };
            let is_too_small =
                |tag| self.table(tag).is_none_or(|table| table.len() < 4 * self.glyph_count() as usize);
            let has_bitmaps = [b"EBDT", b"CBDT", b"sbix", b"bdat"].into_iter().any(has);
            PictureTables {
                has_any: has_bitmaps || has(b"SVG ") || has(b"COLR"),
                is_bitmap_font: has_bitmaps && [b"glyf", b"CFF ", b"CFF2"].into_iter().all(is_too_small),
            }
        })
    }

    /// Whether the font has any table of bitmaps or colour glyphs.
    pub fn has_pictures(&self) -> bool {
        self.picture_tables().has_any
    }

    /// Whether the font has bitmaps, and no outlines to speak of.
    pub(super) fn is_bitmap_font(&self) -> bool {
        self.picture_tables().is_bitmap_font
    }

    /// The picture that a glyph is drawn from at `size` pixels per em.
    ///
    /// A font that has outlines gives a black-and-white or grey bitmap only if `prefers_masks`, and only at its size.
    pub fn picture(&self, glyph: u32, size: f32, prefers_masks: bool) -> Option<Picture<'_>> {
        if !self.has_pictures() || glyph >= self.glyph_count() {
            return None;
        }
        if let Some(layers) = self.font.color_glyphs().get(GlyphId::new(glyph)) {
            return Some(Picture::Layers(layers));
        }
        let mask = || match self.is_bitmap_font() {
            // Emoji fonts have no bitmap for their space.
            true => self.mask(glyph, size).or_else(|| self.is_space(glyph).then(|| Bitmap::blank(glyph))),
            false if prefers_masks => self.mask(glyph, size).filter(|mask| mask.size[1] == size),
            false => None,
        };
        self.color_bitmap(glyph, size).or_else(mask).map(Picture::Bitmap)
    }

    /// The kind of picture that the font has for a glyph at any size.
    pub fn picture_kind(&self, glyph: u32) -> Option<PictureKind> {
        let is_stored =
            |picture: &Picture<'_>| !matches!(picture, Picture::Bitmap(Bitmap { data: Data::Blank, .. }));
        let picture = self.picture(glyph, 1.0, false).filter(is_stored).map(|picture| picture.kind());
        picture.or_else(|| self.mask(glyph, 1.0).map(|_| PictureKind::Mask))
    }

    /// Whether a glyph without an outline stands for a picture, even one in SVG, which cannot be drawn.
    pub(super) fn is_picture(&self, glyph: u32) -> bool {
        let is_svg = self.font.tables().svg().is_ok_and(|svg| svg.glyph_data(GlyphId::new(glyph)).is_some());
        (is_svg || self.picture(glyph, 1.0, false).is_some()) && !self.is_space(glyph)
    }

    /// Whether a glyph shows a space. Fonts with pictures often have a blank one for that.
    pub(super) fn is_space(&self, glyph: u32) -> bool {
        let spaces =
            [' ', '\u{A0}', '\u{202F}', '\u{205F}', '\u{3000}'].into_iter().chain('\u{2000}'..='\u{200A}');
        spaces.into_iter().any(|space| self.glyph_for(space) == Some(glyph))
    }

    /// The glyph that the font gives a character when a variation selector follows it.
    #[cfg(feature = "text")]
    pub fn variant_glyph(&self, character: char, selector: char) -> Option<u32> {
        self.font.charmap().map_unicode_variant(character, selector).map(GlyphId::to_u32)
    }

    pub fn palette_count(&self) -> u32 {
        self.font.palettes().len()
    }

    pub fn palette(&self, index: u32) -> Option<Palette> {
        let palette = self.font.palettes().get(index)?;
        let flags = palette.palette_type().unwrap_or_default();
        Some(Palette {
            colors: palette
                .colors()
                .iter()
                .map(|color| [color.red, color.green, color.blue, color.alpha])
                .collect(),
            is_for_light: flags.contains(PaletteType::USABLE_WITH_LIGHT_BACKGROUND),
            is_for_dark: flags.contains(PaletteType::USABLE_WITH_DARK_BACKGROUND),
        })
    }
}

pub(super) fn no_outline(glyph: u32) -> Error {
    error!(NoOutline, "glyph {glyph} has no outline: the font holds it only as a bitmap or in colour")
}
