//! Run-length bitmaps.

use super::image::{gfld_canvas, gfld_image, gfld_paint, read_canvas, read_paint};
use super::pointers::*;
use super::status::{gfld_status, guard};
use super::values::{gfld_box, gfld_bytes};
use crate::rle::{Filter, RleBitmap};
use crate::shape::Point;

/// The area under the pixel, as in a plain fill.
pub const GFLD_FILTER_BOX: u32 = 0;
/// Falls evenly to nothing at one pixel.
pub const GFLD_FILTER_TRIANGLE: u32 = 1;
/// A bell whose standard deviation is half a pixel.
pub const GFLD_FILTER_GAUSSIAN: u32 = 2;
/// Mitchell and Netravali's cubic.
pub const GFLD_FILTER_MITCHELL: u32 = 3;
/// A cubic that sharpens edges.
pub const GFLD_FILTER_CATMULL_ROM: u32 = 4;

const FILTERS: [(u32, Filter); 5] = [
    (GFLD_FILTER_BOX, Filter::Box),
    (GFLD_FILTER_TRIANGLE, Filter::Triangle),
    (GFLD_FILTER_GAUSSIAN, Filter::Gaussian),
    (GFLD_FILTER_MITCHELL, Filter::Mitchell),
    (GFLD_FILTER_CATMULL_ROM, Filter::CatmullRom),
];

/// Black-and-white, grey or LCD coverage, run-length coded without loss. It never changes, so threads may share it.
pub struct gfld_rle(RleBitmap);

/// Codes an image in the `GREY8`, `MONO1` or `RGB8` format.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_rle_new(image: *const gfld_image, rle: *mut *mut gfld_rle) -> gfld_status {
    construct(rle, || RleBitmap::new(&borrow(image, "image")?.0).map(gfld_rle))
}

/// Reads what `gfld_rle_save` wrote, checking every run.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_rle_new_from_bytes(
    data: *const u8,
    length: usize,
    rle: *mut *mut gfld_rle,
) -> gfld_status {
    construct(rle, || RleBitmap::from_bytes(slice(data, length, "data")?).map(gfld_rle))
}

/// Makes the stored form. Free it with `gfld_bytes_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_rle_save(rle: *const gfld_rle, saved: *mut *mut gfld_bytes) -> gfld_status {
    construct(saved, || borrow(rle, "rle")?.0.try_to_bytes().map(gfld_bytes))
}

/// Gives the place of the image that was coded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_rle_get_box(rle: *const gfld_rle, pixels: *mut gfld_box) -> gfld_status {
    guard(|| write(pixels, "pixels", borrow(rle, "rle")?.0.place().into()))
}

/// Draws straight from the runs, with the bitmap's place moved by `x`, `y`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_rle_draw(
    rle: *const gfld_rle,
    x: i32,
    y: i32,
    paint: *const gfld_paint,
    canvas: *const gfld_canvas,
) -> gfld_status {
    guard(|| {
        borrow(rle, "rle")?.0.draw(x, y, &mut read_canvas(canvas)?, &read_paint(paint)?);
        Ok(())
    })
}

/// Makes the image that was coded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_image_new_from_rle(
    rle: *const gfld_rle,
    image: *mut *mut gfld_image,
) -> gfld_status {
    construct(image, || borrow(rle, "rle")?.0.decode().and_then(gfld_image::holding))
}

/// Makes a grey glyph from a large master, scaled by at most 1 about its origin and then moved by `x`, `y`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_image_new_from_master(
    master: *const gfld_rle,
    scale: f32,
    x: f32,
    y: f32,
    image: *mut *mut gfld_image,
) -> gfld_status {
    construct(image, || {
        borrow(master, "master")?.0.filter(scale, Point::new(x, y)).and_then(gfld_image::holding)
    })
}

/// The same with a `GFLD_FILTER_` value, which is stretched to `width` times its usual width, from 0.25 to 8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_image_new_from_master_with_filter(
    master: *const gfld_rle,
    scale: f32,
    x: f32,
    y: f32,
    filter: u32,
    width: f32,
    image: *mut *mut gfld_image,
) -> gfld_status {
    construct(image, || {
        let filter = choice(filter, "filter", &FILTERS)?;
        borrow(master, "master")?
            .0
            .filter_with(scale, Point::new(x, y), filter, width)
            .and_then(gfld_image::holding)
    })
}

/// Frees a run-length bitmap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_rle_free(rle: *mut gfld_rle) {
    destroy(rle);
}
