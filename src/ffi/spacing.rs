//! Side bearings computed from a font's shapes.

use super::font::{gfld_font, read_font};
use super::pointers::*;
use super::status::{gfld_status, guard};
use crate::error::{Result, error};
use crate::spacing::{Bearings, Spacer, SpacingOptions};

/// The side bearings of one font, in ems. It never changes, so threads may share it.
pub struct gfld_spacer(Spacer);

/// Settings of a spacer.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_spacing_options {
    pub struct_size: u32,
    /// From 0 to 2, and larger is tighter. Each 0.1 above the default of 1 takes 0.5% of the cap height from each side.
    pub tightness: f32,
    /// 1 spaces monospaced letters, tabular figures and connected handwriting like any others.
    pub ignore_widths: u32,
}

impl Default for gfld_spacing_options {
    fn default() -> Self {
        let SpacingOptions { tightness, ignore_widths } = SpacingOptions::default();
        Self { struct_size: 0, tightness, ignore_widths: ignore_widths.into() }
    }
}

/// The white from a glyph's origin to its leftmost ink, and from its rightmost ink to its advance. Frozen.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_bearings {
    pub left: f32,
    pub right: f32,
}

super::values::mirror!(gfld_bearings, Bearings, left, right);

unsafe fn read_spacer<'a>(spacer: *const gfld_spacer) -> Result<&'a Spacer> {
    Ok(&borrow(spacer, "spacer")?.0)
}

/// Fills in the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_spacing_options_init(
    options: *mut gfld_spacing_options,
    size: usize,
) -> gfld_status {
    init_options(options, size)
}

/// Finds side bearings from a font's shapes. The font does not change.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_spacer_new(
    font: *const gfld_font,
    options: *const gfld_spacing_options,
    spacer: *mut *mut gfld_spacer,
) -> gfld_status {
    construct(spacer, || {
        let gfld_spacing_options { tightness, ignore_widths, .. } = read_options(options, "the options")?;
        let ignore_widths = flag(ignore_widths, "ignore_widths")?;
        read_font(font)?.spacer(&SpacingOptions { tightness, ignore_widths }).map(gfld_spacer)
    })
}

/// Lists the glyphs that are spaced, in ascending order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_spacer_get_glyphs(
    spacer: *const gfld_spacer,
    glyphs: *mut u32,
    capacity: usize,
    count: *mut usize,
) -> gfld_status {
    guard(|| write_array(read_spacer(spacer)?.glyphs(), glyphs, capacity, count))
}

/// Gives a glyph's new bearings. The status is `GFLD_NOT_FOUND` if it is left alone or does not exist.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_spacer_get_bearings(
    spacer: *const gfld_spacer,
    glyph: u32,
    bearings: *mut gfld_bearings,
) -> gfld_status {
    guard(|| {
        let found = read_spacer(spacer)?.bearings(glyph);
        write(
            bearings,
            "bearings",
            found.ok_or_else(|| error!(NotFound, "glyph {glyph} is not spaced"))?.into(),
        )
    })
}

/// Gives the advance that suits the word space. The status is `GFLD_NOT_FOUND` if the font is monospaced or is left
/// alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_spacer_get_word_space(
    spacer: *const gfld_spacer,
    advance: *mut f32,
) -> gfld_status {
    guard(|| {
        let found = read_spacer(spacer)?.word_space();
        write(advance, "advance", found.ok_or_else(|| error!(NotFound, "the font keeps its own word space"))?)
    })
}

/// Frees a spacer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_spacer_free(spacer: *mut gfld_spacer) {
    destroy(spacer);
}
