//! The pixels that one set of marks can touch. Columns and rows count from the pen's pixel, and rows run upwards.

use crate::image::{Canvas, Coverage, Paint, PixelBox};
use crate::render::{Pen, ceil_to_int, floor_to_int};
use crate::shape::{Point, Rect};
use crate::simd::{LANES, Lanes};
use fearless_simd::prelude::*;

pub(super) struct Sheet {
    pub left: i32,
    pub bottom: i32,
    pub columns: usize,
    pub rows: usize,
    pen: Pen,
}

/// Where the centre of the pixel in column 0 and row 0 lies, in pixels from the field's origin.
pub(super) fn first_centre(pen: Pen) -> Point {
    Point::new(0.5 - pen.fraction.x, 0.5 + pen.fraction.y)
}

/// Each lane's number.
#[inline(always)]
pub(super) fn lane_numbers<S: Simd>(simd: S) -> Lanes<S> {
    Lanes::load_array(simd, std::array::from_fn(|lane| lane as f32))
}

/// Clamps each lane to the range from 0 to 1.
#[inline(always)]
pub(super) fn share<S: Simd>(values: Lanes<S>) -> Lanes<S> {
    values.max(0.0).min(1.0)
}

/// The share of a pixel that lies in a line of some `width`, whose middle is `offset` from the pixel's.
#[inline(always)]
pub(super) fn line_coverage<S: Simd>(offset: Lanes<S>, width: Lanes<S>) -> Lanes<S> {
    share((width * 0.5 + 0.5 - offset).min(width))
}

/// Coverage from 0 to 1 as bytes.
#[inline(always)]
pub(super) fn levels<S: Simd>(coverage: Lanes<S>) -> [u8; LANES] {
    // After this sum, the low bits of each number are the nearest whole number.
    const WHOLE_NUMBERS_ONLY: f32 = (1 << 23) as f32;
    let sums = (coverage * 255.0 + WHOLE_NUMBERS_ONLY).to_array();
    let mut levels = [0; LANES];
    for (level, sum) in levels.iter_mut().zip(sums) {
        *level = sum.to_bits() as u8;
    }
    levels
}

impl Sheet {
    /// The pixels of `clip` within `reach` of the box round the ink, if there are any.
    pub fn new(ink: Rect, size: f32, reach: f32, pen: Pen, clip: PixelBox) -> Option<Self> {
        if ink.is_empty() || clip.is_empty() {
            return None;
        }
        let near = Rect::new(ink.x_min * size, ink.y_min * size, ink.x_max * size, ink.y_max * size);
        let from_pen = |pixel: i64, pen: i32| (pixel - i64::from(pen)) as f32;
        let visible = near.grown(reach + 1.0).intersection(Rect::new(
            from_pen(clip.left.into(), pen.column),
            -from_pen(clip.bottom(), pen.row),
            from_pen(clip.right(), pen.column),
            -from_pen(clip.top.into(), pen.row),
        ));
        if visible.is_empty() {
            return None;
        }
        let left = floor_to_int(visible.x_min);
        let top = ceil_to_int(visible.y_max);
        let width = (ceil_to_int(visible.x_max) - left) as u32;
        let height = (top - floor_to_int(visible.y_min)) as u32;
        // Far from the pen, the clip's sides were rounded on their way to `f32`.
        let place = PixelBox::new(pen.column + left, pen.row - top, width, height).intersection(&clip);
        (!place.is_empty()).then(|| Self {
            left: place.left - pen.column,
            bottom: pen.row - place.bottom() as i32,
            columns: place.width as usize,
            rows: place.height as usize,
            pen,
        })
    }

    /// The centre of its bottom left pixel, in pixels from the field's origin.
    pub fn corner(&self) -> Point {
        first_centre(self.pen) + Point::new(self.left as f32, self.bottom as f32)
    }

    /// The box round its pixels' centres.
    pub fn area(&self) -> Rect {
        Rect::spanning(self.corner(), self.corner() + Point::new(self.columns as f32, self.rows as f32))
    }

    /// Paints one of its rows, and passes quickly over the groups that are blank. They may run on past the row's end.
    pub fn paint_row(&self, row: usize, groups: &[[u8; LANES]], paint: &Paint, canvas: &mut Canvas<'_>) {
        let y = self.pen.row - 1 - self.bottom - row as i32;
        let is_blank = |group: &[u8; LANES]| u128::from_ne_bytes(*group) == 0;
        let mut first = 0;
        for run in groups.chunk_by(|a, b| is_blank(a) == is_blank(b)) {
            if !is_blank(&run[0]) && first < self.columns {
                let levels = &run.as_flattened()[..(run.len() * LANES).min(self.columns - first)];
                canvas.paint_row(
                    self.pen.column + self.left + first as i32,
                    y,
                    Coverage::Grey(levels),
                    paint,
                );
            }
            first += run.len() * LANES;
        }
    }
}
