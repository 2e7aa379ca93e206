//! Puts a drawing on the pixel grid: the pen's place, and the box of pixels that ink can touch.
//!
//! The pen is split into a whole pixel and a fraction. Only the fraction enters floating-point arithmetic, so a glyph
//! has the same pixels however far from the canvas's origin it is drawn.

use super::RenderOptions;
use crate::error::{Result, check_range, ensure};
use crate::image::PixelBox;
use crate::limits::MAX_POSITION;
use crate::shape::{Point, Rect, Transform};

/// Ink that reaches less than this far into a pixel rounds to nothing.
pub(crate) const NEGLIGIBLE_PIXELS: f32 = 1.0 / 1024.0;

/// `value.floor() as i32` for values that fit. On baseline x86-64, `floor` itself is a library call.
#[inline]
pub(crate) fn floor_to_int(value: f32) -> i32 {
    // An `f64` of this size has no bits for a fraction, so the sum's low bits are the nearest whole number.
    const WHOLE_NUMBERS_ONLY: f64 = (3u64 << 51) as f64;
    let nearest = (f64::from(value) + WHOLE_NUMBERS_ONLY).to_bits() as i32;
    nearest.wrapping_sub(i32::from(nearest as f32 > value))
}

#[inline]
pub(crate) fn ceil_to_int(value: f32) -> i32 {
    floor_to_int(-value).wrapping_neg()
}

/// A quicker floor, which may round up a value less than a millionth below a whole number.
#[inline(always)]
fn rough_floor(value: f32) -> i32 {
    // The low bits of an `f64` of this size hold the value in fixed point.
    const FRACTION_BITS: u32 = 19;
    ((f64::from(value) + (3u64 << (51 - FRACTION_BITS)) as f64).to_bits() >> FRACTION_BITS) as i32
}

/// A pen position as a whole pixel and the fraction that is left. Y is down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pen {
    pub column: i32,
    pub row: i32,
    pub fraction: Point,
}

impl Pen {
    /// Refuses a position that is not finite or lies too far from the origin.
    #[inline(always)]
    pub fn check(position: Point) -> Result<()> {
        check_range("the position's x", position.x, -MAX_POSITION, MAX_POSITION)?;
        check_range("the position's y", position.y, -MAX_POSITION, MAX_POSITION)
    }

    /// Splits a checked position. It is first rounded along each axis that hinting fits, or the fit would be lost.
    #[inline(always)]
    pub fn new(position: Point, options: &RenderOptions) -> Self {
        let round = |value: f32| floor_to_int(value + 0.5) as f32;
        let fitted = options.fitted_axes();
        let x = if fitted.x { round(position.x) } else { position.x };
        let y = if fitted.y { round(position.y) } else { position.y };
        let column = floor_to_int(x);
        let row = floor_to_int(y);
        Self { column, row, fraction: Point::new(x - column as f32, y - row as f32) }
    }

    /// The box of a drawing that has no ink.
    #[inline(always)]
    pub fn empty_box(&self) -> PixelBox {
        PixelBox::new(self.column, self.row, 0, 0)
    }
}

/// The transform from ems to pixels that count rightwards and upwards from the pen's whole pixel.
#[inline(always)]
pub(crate) fn to_pixels(options: &RenderOptions, pen: Pen) -> Transform {
    let scale = Transform::scale(options.size, options.size);
    options.transform.then(&Transform { dx: pen.fraction.x, dy: -pen.fraction.y, ..scale })
}

/// The canvas's pixels that lie within `margins`, in x and in y, of `ink`. The ink is in the units of [`to_pixels`].
#[inline(always)]
pub(super) fn box_around(ink: Rect, margins: [f32; 2], pen: Pen) -> Result<PixelBox> {
    let [x_margin, y_margin] = margins.map(|margin| margin - NEGLIGIBLE_PIXELS);
    ensure!(
        ink.grown(x_margin.max(y_margin)).magnitude() <= MAX_POSITION,
        LimitExceeded,
        "the ink reaches more than {MAX_POSITION} pixels from the pen"
    );
    let left = rough_floor(ink.x_min - x_margin);
    let top = rough_floor(-ink.y_max - y_margin);
    let right = -rough_floor(-ink.x_max - x_margin);
    let bottom = -rough_floor(ink.y_min - y_margin);
    let found = PixelBox::new(left, top, (right - left).max(0) as u32, (bottom - top).max(0) as u32);
    Ok(if found.is_empty() { pen.empty_box() } else { found.moved(pen.column, pen.row) })
}
