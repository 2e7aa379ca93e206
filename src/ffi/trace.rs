//! Images to fields, and fields, images and samples to outlines.

use super::field::{gfld_field, read_field};
use super::image::gfld_image;
use super::path::gfld_path;
use super::pointers::*;
use super::status::gfld_status;
use super::values::gfld_point;
use crate::error::Result;
use crate::field::{BitmapOptions, SampledField};
use crate::memory;
use crate::shape::Point;
use crate::trace::{Curves, TraceOptions, fit_curves, trace, trace_image};

/// Cubic curves, as in CFF fonts and drawing programs.
pub const GFLD_CURVES_CUBIC: u32 = 0;
/// Quadratic curves, as in TrueType fonts.
pub const GFLD_CURVES_QUADRATIC: u32 = 1;
const CURVES: [(u32, Curves); 2] =
    [(GFLD_CURVES_CUBIC, Curves::Cubic), (GFLD_CURVES_QUADRATIC, Curves::Quadratic)];

/// What counts as ink in an image. Colours count by their luma, and what is transparent is never ink.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_bitmap_options {
    pub struct_size: u32,
    /// The level of the edge, from 0 for black to 1 for white. The default is 0.5.
    pub threshold: f32,
    /// 1 if ink is lighter than the threshold, as in coverage. By default it is darker.
    pub invert: u32,
    /// Specks and pinholes of up to this many pixels are removed. The default is 2.
    pub speck_area: u32,
}

impl Default for gfld_bitmap_options {
    fn default() -> Self {
        let BitmapOptions { threshold, invert, speck_area } = BitmapOptions::default();
        Self { struct_size: 0, threshold, invert: invert.into(), speck_area }
    }
}

/// How an outline is traced.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct gfld_trace_options {
    pub struct_size: u32,
    /// How far the outline may stray. Zero stands for 1/1024 of a field's size, or 0.3 pixels of an image.
    pub tolerance: f32,
    /// A `GFLD_CURVES_` value.
    pub curves: u32,
}

unsafe fn read_bitmap_options(options: *const gfld_bitmap_options) -> Result<BitmapOptions> {
    let gfld_bitmap_options { threshold, invert, speck_area, .. } =
        read_options(options, "the bitmap options")?;
    Ok(BitmapOptions { threshold, invert: flag(invert, "invert")?, speck_area })
}

unsafe fn read_trace_options(options: *const gfld_trace_options) -> Result<TraceOptions> {
    let gfld_trace_options { tolerance, curves, .. } = read_options(options, "the trace options")?;
    Ok(TraceOptions { tolerance, curves: choice(curves, "kind of curves", &CURVES)? })
}

/// Fills in the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_bitmap_options_init(
    options: *mut gfld_bitmap_options,
    size: usize,
) -> gfld_status {
    init_options(options, size)
}

/// Fills in the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_trace_options_init(
    options: *mut gfld_trace_options,
    size: usize,
) -> gfld_status {
    init_options(options, size)
}

/// Makes the field of an image's ink, in pixels, with the origin at its bottom left corner and y up.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_field_new_from_image(
    image: *const gfld_image,
    options: *const gfld_bitmap_options,
    field: *mut *mut gfld_field,
) -> gfld_status {
    construct(field, || {
        SampledField::from_image(&borrow(image, "image")?.0, &read_bitmap_options(options)?)
            .map(gfld_field::new)
    })
}

/// Traces any field's outline, with straight edges as lines and points at the extrema.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_path_new_traced_field(
    field: *const gfld_field,
    options: *const gfld_trace_options,
    path: *mut *mut gfld_path,
) -> gfld_status {
    construct(path, || trace(read_field(field)?, &read_trace_options(options)?).map(gfld_path::new))
}

/// Fits an open path of few lines and curves to a pen's samples. It passes within `tolerance` of each, and keeps their
/// corners. The tolerance should be about twice the most that the pen shakes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_path_new_fitted(
    points: *const gfld_point,
    count: usize,
    tolerance: f32,
    path: *mut *mut gfld_path,
) -> gfld_status {
    construct(path, || {
        let points: Vec<Point> =
            memory::collect(slice(points, count, "points")?.iter().map(|&point| point.into()))?;
        fit_curves(&points, tolerance).map(gfld_path::new)
    })
}

/// Traces an image's ink, in the coordinates of `gfld_field_new_from_image` but without making that field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_path_new_traced_image(
    image: *const gfld_image,
    ink: *const gfld_bitmap_options,
    options: *const gfld_trace_options,
    path: *mut *mut gfld_path,
) -> gfld_status {
    construct(path, || {
        trace_image(&borrow(image, "image")?.0, &read_bitmap_options(ink)?, &read_trace_options(options)?)
            .map(gfld_path::new)
    })
}
