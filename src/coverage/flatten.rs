//! Replaces an outline's curves by lines, on the finest grid that its coordinates allow.
//!
//! The grid's step is a power of two of the outline's units, chosen so that coordinates fit in sixteen bits and the
//! polygon can be kept compactly. If that grid is too coarse for the size, the polygon is "wide" and uses 23 bits.

use super::curves::Curves;
use super::polylines::PADDING;
use super::{Polygon, Segments};
use crate::error::{Result, ensure};
use crate::limits::{MAX_COORDINATE, MAX_FILL_POINTS};
use crate::memory;
use crate::shape::{Command, Point, Shape};
use crate::simd::{EIGHT, power_of_two, vectorised};
use fearless_simd::{i32x8, prelude::*};

/// The coarsest grid, in steps to a pixel.
const MIN_STEPS_PER_PIXEL: f32 = 32.0;
/// Coordinates stay below these powers of two. An `f32` rounds to a whole number by addition up to the wide one.
pub(super) const NARROW_BITS: i32 = 15;
pub(super) const WIDE_BITS: i32 = 22;
/// A triangle and its closing point. A contour with fewer encloses nothing.
const MIN_CONTOUR_POINTS: usize = 4;

/// An outline, and the working memory to flatten it.
#[derive(Default)]
pub(crate) struct Flattener {
    pub segments: Segments,
    curves: Box<Curves>,
}

impl Flattener {
    /// Flattens a shape, for sizes up to `pixels_per_em`. A shape has no overlaps to resolve.
    pub fn flatten_shape(&mut self, shape: &Shape, pixels_per_em: f32, polygon: &mut Polygon) -> Result<()> {
        memory::check_room(shape.segments().len(), 4 * size_of::<Command>())?;
        self.segments.clear();
        for ring in shape.contours().rings() {
            self.segments.add(Command::Move(ring[0].start));
            for segment in ring {
                self.segments.add(if segment.is_line {
                    Command::Line(segment.end)
                } else {
                    Command::Quad(segment.control, segment.end)
                });
            }
        }
        self.flatten(1.0, pixels_per_em, polygon)
    }

    /// Flattens the segments, for sizes up to `pixels_per_em`. Their units are `ems_per_unit` long.
    #[inline]
    pub fn flatten(&mut self, ems_per_unit: f32, pixels_per_em: f32, polygon: &mut Polygon) -> Result<()> {
        self.segments.close();
        if self.segments.has_cubics() {
            vectorised!(eight simd => self.flatten_lanes::<_, true>(simd, ems_per_unit, pixels_per_em, polygon))
        } else {
            vectorised!(eight simd => self.flatten_lanes::<_, false>(simd, ems_per_unit, pixels_per_em, polygon))
        }
    }

    #[inline(always)]
    fn flatten_lanes<S: Simd, const CUBIC: bool>(
        &mut self,
        simd: S,
        ems_per_unit: f32,
        pixels_per_em: f32,
        polygon: &mut Polygon,
    ) -> Result<()> {
        let magnitude = magnitude::<S, CUBIC>(simd, &self.segments);
        ensure!(
            magnitude * ems_per_unit <= MAX_COORDINATE,
            InvalidArgument,
            "the outline has a point that is not finite or lies beyond {MAX_COORDINATE:e}"
        );
        // Scaling by a power of two keeps the font's own coordinates exact. The margin leaves room for rounding.
        let exponent = exponent_above((magnitude * (1.0 + 1.0 / 8192.0)).max(1e-20));
        let pixels_per_unit = ems_per_unit * pixels_per_em;
        polygon.is_wide = power_of_two(NARROW_BITS - exponent) < MIN_STEPS_PER_PIXEL * pixels_per_unit;
        let bits = if polygon.is_wide { WIDE_BITS } else { NARROW_BITS };
        let steps_per_unit = power_of_two(bits - exponent);
        let units_per_step = power_of_two(exponent - bits);
        polygon.unit = ems_per_unit * units_per_step;

        let lines = &mut polygon.lines;
        lines.clear();
        let mut contour_ends = self.segments.contour_ends();
        for (number, page) in (0..).zip(self.segments.pages()) {
            let first = lines.count;
            let added = self.curves.plan::<S, CUBIC>(simd, page, pixels_per_unit);
            make_room(first + added, lines.capacity())?;
            lines.count += added;
            lines.reserve(lines.count);
            self.curves.write::<S, CUBIC>(
                simd,
                steps_per_unit,
                &mut lines.xs[first..],
                &mut lines.ys[first..],
            );
            while let [(page_number, segment), later @ ..] = contour_ends
                && *page_number == number
            {
                lines.run_ends.push((first + self.curves.last_point(*segment) + 1) as u32);
                contour_ends = later;
            }
        }
        lines.drop_runs_shorter_than(MIN_CONTOUR_POINTS);
        polygon.check_room()
    }
}

/// Fails if `points` are past the limit, or pass the `capacity` while there is no memory for twice as many.
#[inline(always)]
fn make_room(points: usize, capacity: usize) -> Result<()> {
    ensure!(
        points <= MAX_FILL_POINTS,
        LimitExceeded,
        "the outline's curves need more than {MAX_FILL_POINTS} points at this size"
    );
    if points + PADDING <= capacity { Ok(()) } else { memory::check_room(2 * points, size_of::<Point>()) }
}

/// The exponent of the least power of two that is greater than `value`, which is positive.
#[inline(always)]
fn exponent_above(value: f32) -> i32 {
    (value.to_bits() >> 23) as i32 - 126
}

/// The greatest magnitude of a control point's coordinates. It is NaN if any of them is.
#[inline(always)]
fn magnitude<S: Simd, const CUBIC: bool>(simd: S, segments: &Segments) -> f32 {
    // Floats of one sign are ordered as their bits are, with NaN above infinity.
    let zero = i32x8::splat(simd, 0);
    let mut most = zero;
    for page in segments.pages() {
        let mut left = i32x8::from_fn(simd, |lane| -(lane as i32)) + i32::from(page.count);
        for first in (0..page.count).step_by(EIGHT) {
            let mut own = zero;
            for axis in 0..2 {
                own = own.max(page.joints[axis].load(simd, first + 1).abs().bitcast::<i32x8<S>>());
                own = own.max(page.first_controls[axis].load(simd, first).abs().bitcast::<i32x8<S>>());
                if CUBIC {
                    own = own.max(page.second_controls[axis].load(simd, first).abs().bitcast::<i32x8<S>>());
                }
            }
            most = most.max(left.simd_gt(0).select(own, zero));
            left -= EIGHT as i32;
        }
    }
    f32::from_bits(most.reduce_max().cast_unsigned())
}
