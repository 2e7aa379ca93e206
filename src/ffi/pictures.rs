//! What a font holds in colour and as bitmaps.

use super::font::{gfld_font, read_font};
use super::pointers::*;
use super::status::{gfld_status, guard};
use crate::glyphs::PictureKind;

/// The font has no picture of the glyph, or only one in SVG.
pub const GFLD_PICTURE_KIND_NONE: u32 = 0;
/// Layers of colour, or a colour bitmap.
pub const GFLD_PICTURE_KIND_COLOR: u32 = 1;
/// A black-and-white or grey bitmap, which is drawn in the paint's colour.
pub const GFLD_PICTURE_KIND_MASK: u32 = 2;

/// One set of colours for a font's layered glyphs.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_palette_info {
    /// 1 if the font says that it suits a light background.
    pub is_for_light: u32,
    /// 1 if the font says that it suits a dark background.
    pub is_for_dark: u32,
}

/// No font has a palette at the highest index, so that stands for all beyond it.
#[inline]
pub(super) fn palette_index(index: u32) -> u16 {
    index.try_into().unwrap_or(u16::MAX)
}

/// Gives the `GFLD_PICTURE_KIND_` that the font has for a glyph, at any size.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_glyph_get_picture_kind(
    font: *const gfld_font,
    glyph: u32,
    kind: *mut u32,
) -> gfld_status {
    guard(|| {
        let font = read_font(font)?;
        font.check_glyph(glyph)?;
        let found = match font.picture_kind(glyph) {
            None => GFLD_PICTURE_KIND_NONE,
            Some(PictureKind::Color) => GFLD_PICTURE_KIND_COLOR,
            Some(PictureKind::Mask) => GFLD_PICTURE_KIND_MASK,
        };
        write(kind, "kind", found)
    })
}

/// Counts the palettes for the font's colour layers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_count_palettes(font: *const gfld_font, count: *mut u32) -> gfld_status {
    guard(|| write(count, "count", read_font(font)?.palette_count()))
}

/// Describes one of those palettes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_get_palette_info(
    font: *const gfld_font,
    palette: u32,
    info: *mut gfld_palette_info,
    size: usize,
) -> gfld_status {
    guard(|| {
        let found = read_font(font)?.palette(palette)?;
        let record = gfld_palette_info {
            is_for_light: found.is_for_light.into(),
            is_for_dark: found.is_for_dark.into(),
        };
        write_record(info, size, "info", record)
    })
}

/// Lists a palette's colours, as 0xRRGGBBAA, not premultiplied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_get_palette_colors(
    font: *const gfld_font,
    palette: u32,
    colors: *mut u32,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    guard(|| {
        let found = read_font(font)?.palette(palette)?;
        write_array(found.colors.into_iter().map(u32::from_be_bytes), colors, capacity, count)
    })
}

/// Lists the sizes that the font has bitmaps for, in pixels per em, ascending.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_font_get_strike_sizes(
    font: *const gfld_font,
    sizes: *mut u32,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    guard(|| write_array(read_font(font)?.strike_sizes(), sizes, capacity, count))
}
