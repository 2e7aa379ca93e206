//! One glyph, which is named by a font and a glyph id.

use super::field::gfld_field;
use super::font::{gfld_font, read_font};
use super::image::{gfld_canvas, gfld_image, gfld_paint, read_canvas, read_paint};
use super::path::gfld_path;
use super::pointers::*;
use super::render::{gfld_render_options, read_render_options};
use super::status::{gfld_status, guard};
use super::values::gfld_box;
use crate::error::error;
use crate::glyphs::GlyphMetrics;
use crate::shape::Point;
use std::ffi::c_char;

/// How a glyph moves the pen when it is drawn with some options, in pixels.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_glyph_metrics {
    /// A whole number under full hinting and the font's own hints.
    pub advance: f32,
    /// How much hinting widened the space to the left of the ink.
    pub left_bearing_change: f32,
    /// How much hinting widened the space to the right of the ink.
    pub right_bearing_change: f32,
}

/// Gives a glyph's advance at a size, and what hinting does to its side bearings. A size of 1 gives ems.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_glyph_get_metrics(
    font: *const gfld_font,
    glyph: u32,
    options: *const gfld_render_options,
    metrics: *mut gfld_glyph_metrics,
    size: usize,
) -> gfld_status {
    guard(|| {
        let GlyphMetrics { advance, left_bearing_change, right_bearing_change } =
            read_font(font)?.glyph_metrics(glyph, &read_render_options(options)?)?;
        write_record(
            metrics,
            size,
            "metrics",
            gfld_glyph_metrics { advance, left_bearing_change, right_bearing_change },
        )
    })
}

/// Gives a glyph's PostScript name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_glyph_get_name(
    font: *const gfld_font,
    glyph: u32,
    name: *mut c_char,
    capacity: usize,
    length: *mut usize,
) -> gfld_status {
    guard(|| {
        let found = read_font(font)?
            .glyph_name(glyph)
            .ok_or_else(|| error!(NotFound, "glyph {glyph} has no name"))?;
        write_text(&found, name, capacity, length)
    })
}

/// Makes a path of a glyph's outline as the font has it, in ems. A space's is empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_path_new_from_glyph(
    font: *const gfld_font,
    glyph: u32,
    path: *mut *mut gfld_path,
) -> gfld_status {
    construct(path, || read_font(font)?.outline(glyph).map(gfld_path::new))
}

/// Makes a glyph's field, in ems: the exact one from a font file, or the stored adaptive one from a pack.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_field_new_from_glyph(
    font: *const gfld_font,
    glyph: u32,
    field: *mut *mut gfld_field,
) -> gfld_status {
    construct(field, || read_font(font)?.field(glyph).map(gfld_field))
}

/// Gives the pixels that `gfld_glyph_draw` can touch. A space's box is empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_glyph_get_box(
    font: *const gfld_font,
    glyph: u32,
    options: *const gfld_render_options,
    x: f32,
    y: f32,
    pixels: *mut gfld_box,
) -> gfld_status {
    guard(|| {
        write(
            pixels,
            "pixels",
            read_font(font)?.pixel_box(glyph, &read_render_options(options)?, Point::new(x, y))?.into(),
        )
    })
}

/// Draws a glyph with its origin at `x`, `y` on the canvas.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_glyph_draw(
    font: *const gfld_font,
    glyph: u32,
    options: *const gfld_render_options,
    x: f32,
    y: f32,
    paint: *const gfld_paint,
    canvas: *const gfld_canvas,
) -> gfld_status {
    guard(|| {
        read_font(font)?.draw(
            glyph,
            &read_render_options(options)?,
            Point::new(x, y),
            &mut read_canvas(canvas)?,
            &read_paint(paint)?,
        )
    })
}

/// Makes an image that just holds a glyph's coverage. If the options ask for pictures, a colour glyph gives
/// `GFLD_FORMAT_RGBA8` instead, in which the text's own colour is black.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_image_new_from_glyph(
    font: *const gfld_font,
    glyph: u32,
    options: *const gfld_render_options,
    x: f32,
    y: f32,
    image: *mut *mut gfld_image,
) -> gfld_status {
    construct(image, || {
        read_font(font)?
            .render(glyph, &read_render_options(options)?, Point::new(x, y))
            .and_then(gfld_image::holding)
    })
}
