//! Turns a page of segments into lines between points of the grid.
//!
//! A curve is cut at equal steps of its parameter, so that any of its points follows from its number. Chords between
//! points on a curve always lie inside its bend, and would make round letters light. So the points are moved outwards
//! by as much as keeps the curve's area.
//!
//! `CUBIC` is set for an outline that has cubics. Others skip the terms that only those need.

use super::segments::Page;
use super::spread::{Column, Parts, Spread};
use crate::simd::{EIGHT, nearest};
use fearless_simd::{f32x8, i32x8, prelude::*};

/// How far a chord may lie from its curve, in pixels, before its ends are moved. Moving them cancels most of that.
const TOLERANCE: f32 = 1.0 / 18.0;
/// A curve that is left as one line has no point to move, so it must be this much flatter.
const SINGLE_LINE_TOLERANCE: f32 = 1.0 / 48.0;
/// Added to each count of lines before it is rounded up. It matters most to curves with few lines, whose few inner
/// points have to move furthest.
const SPARE_LINES: f32 = 0.3;
/// Enough for a quarter circle with a radius of 65,536 px.
const MAX_LINES_PER_CURVE: f32 = 1024.0;

/// The segments of one page as polynomials, and the points that each becomes.
#[derive(Default)]
pub(super) struct Curves {
    /// For x and for y, the coefficients of 1, t, t² and t³. The parameter t runs back from the
    /// segment's end, so that a line's only point and a curve's last are exact.
    coefficients: [[Column; 4]; 2],
    /// The lines that each becomes if it is bent.
    counts: Column,
    /// The number of each one's last point.
    lasts: Column,
    points: Spread,
}

impl Curves {
    /// Takes a page's segments, and gives the number of points that they become.
    #[inline(always)]
    pub fn plan<S: Simd, const CUBIC: bool>(&mut self, simd: S, page: &Page, pixels_per_unit: f32) -> usize {
        self.points.clear();
        let excess_per_bend = (pixels_per_unit * (0.25 / TOLERANCE)).powi(2);
        let mut left = i32x8::from_fn(simd, |lane| -(lane as i32)) + i32::from(page.count);
        for first in (0..page.count).step_by(EIGHT) {
            let degrees = page.degrees.load(simd, first);
            let [first_x, last_x] = self.set_axis::<S, CUBIC>(page, first, 0, degrees);
            let [first_y, last_y] = self.set_axis::<S, CUBIC>(page, first, 1, degrees);
            let mut squared_bend = first_x * first_x + first_y * first_y;
            if CUBIC {
                squared_bend = squared_bend.max(last_x * last_x + last_y * last_y);
            }
            // A curve lies within a quarter of its bend of its chord, and 1 / n² as far from each of n chords.
            let squared_excess = squared_bend * excess_per_bend;
            let is_bent =
                degrees.simd_gt(1.0) & squared_excess.simd_gt((SINGLE_LINE_TOLERANCE / TOLERANCE).powi(2));
            let counts =
                nearest(fourth_root(squared_excess) + (0.5 + SPARE_LINES)).max(2.0).min(MAX_LINES_PER_CURVE);
            self.counts.store(first, counts);
            let counts = is_bent.select(counts.to_int::<i32x8<S>>(), i32x8::splat(simd, 1));
            let lasts = self.points.add(left.simd_gt(0).select(counts, i32x8::splat(simd, 0)));
            self.lasts.store(first, lasts.to_float::<f32x8<S>>());
            left -= EIGHT as i32;
        }
        self.points.parts()
    }

    /// Stores one axis of eight polynomials. It gives half their second derivatives at both ends.
    #[inline(always)]
    fn set_axis<S: Simd, const CUBIC: bool>(
        &mut self,
        page: &Page,
        first: u8,
        axis: usize,
        degrees: f32x8<S>,
    ) -> [f32x8<S>; 2] {
        let simd = degrees.simd;
        let start = page.joints[axis].load(simd, first);
        let end = page.joints[axis].load(simd, first + 1);
        let far = page.first_controls[axis].load(simd, first);
        let near = if CUBIC { page.second_controls[axis].load(simd, first) } else { far };
        let leaving = near - end;
        let arriving = start - far;
        let [constants, linears, squares, cubes] = &mut self.coefficients[axis];
        constants.store(first, end);
        linears.store(first, leaving * degrees);
        if !CUBIC {
            squares.store(first, arriving - leaving);
            return [arriving - leaving; 2];
        }
        let is_cubic = degrees.simd_gt(2.0);
        let between = far - near;
        let square = is_cubic.select((between - leaving) * 3.0, arriving - leaving);
        let cube = is_cubic.select((arriving - between) - (between - leaving), f32x8::splat(simd, 0.0));
        squares.store(first, square);
        cubes.store(first, cube);
        [square, square + cube * 3.0]
    }

    /// The number of a segment's last point, among those of its page.
    #[inline(always)]
    pub fn last_point(&self, segment: u8) -> usize {
        self.points.last_part(segment)
    }

    /// Writes the points that were planned, on the grid. The rest of their last eight means nothing.
    #[inline(always)]
    pub fn write<S: Simd, const CUBIC: bool>(
        &mut self,
        simd: S,
        steps_per_unit: f32,
        xs: &mut [f32],
        ys: &mut [f32],
    ) {
        let Self { coefficients, counts, lasts, points } = self;
        let outputs = xs.as_chunks_mut::<EIGHT>().0.iter_mut().zip(ys.as_chunks_mut::<EIGHT>().0);
        points.drain(
            simd,
            outputs,
            #[inline(always)]
            |points, (xs, ys)| {
                let powers = powers(points.of(lasts) - points.numbers, points.of(counts));
                nearest(place::<S, CUBIC>(points, &coefficients[0], powers) * steps_per_unit).store_array(xs);
                nearest(place::<S, CUBIC>(points, &coefficients[1], powers) * steps_per_unit).store_array(ys);
            },
        );
    }
}

/// What the coefficients of t, t² and t³ are multiplied by, at `steps` of `counts` from the end.
///
/// On average, n chords lie inside the curve by the second derivative over 12 n². Only the n - 1 inner points can move,
/// so each moves by that derivative over 12 n (n - 1).
#[inline(always)]
fn powers<S: Simd>(steps: f32x8<S>, counts: f32x8<S>) -> [f32x8<S>; 3] {
    let t = steps / counts;
    let shift = steps.min(1.0) / (counts * (counts - 1.0));
    [t, t * t - shift * (1.0 / 6.0), t * (t * t - shift * 0.5)]
}

/// One coordinate of eight points.
#[inline(always)]
fn place<S: Simd, const CUBIC: bool>(
    points: Parts<S>,
    [constants, linears, squares, cubes]: &[Column; 4],
    [t, t_squared, t_cubed]: [f32x8<S>; 3],
) -> f32x8<S> {
    let quadratic = points.of(constants) + points.of(linears) * t + points.of(squares) * t_squared;
    if CUBIC { quadratic + points.of(cubes) * t_cubed } else { quadratic }
}

/// The fourth root to within 3%. A float's bits are nearly its logarithm, so a shift divides that by four, and the
/// constant restores the exponent's bias. Two square roots would take several times as long.
#[inline(always)]
fn fourth_root<S: Simd>(values: f32x8<S>) -> f32x8<S> {
    ((values.bitcast::<i32x8<S>>() >> 2) + 0x2F9B_ACEF).bitcast()
}
