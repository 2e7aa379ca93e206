//! Replaces curves by lines, and rounds their ends to a grid.
//!
//! A curve is cut at equal steps of its parameter, which computes all its points at once. Chords between points on a
//! curve always lie inside its bend, and would make round letters light. So the points are moved outwards by as much
//! as keeps the curve's area.

use super::Polygon;
use crate::error::{Result, ensure};
use crate::limits::{MAX_COORDINATE, MAX_FLATTENED_POINTS};
use crate::shape::{Command, Point, Shape, greater};
use crate::simd::{LANES, Lanes, lane_numbers, vectorised};
use fearless_simd::prelude::*;

/// How far a chord may lie from its curve, in pixels, before its ends are moved. Moving them cancels most of that.
const TOLERANCE: f32 = 1.0 / 20.0;
/// A curve that is left as one line has no point to move, so it must be this much flatter.
const SINGLE_LINE_TOLERANCE: f32 = 1.0 / 48.0;
/// Enough for a quarter circle of 65,536 px.
const MAX_LINES_PER_CURVE: f32 = 1024.0;
/// Points of a curve that are computed at once.
const BATCH: usize = 4;
/// The coarsest grid, in steps to a pixel.
const MIN_STEPS_PER_PIXEL: f32 = 32.0;
/// Coordinates stay below these powers of two. An `f32` rounds to a whole number by addition up to the wide one.
const NARROW_BITS: i32 = 15;
pub(super) const WIDE_BITS: i32 = 22;
/// A triangle and its closing point.
const MIN_CONTOUR_POINTS: usize = 4;

/// Turns the commands of one outline into a polygon.
pub(crate) struct Flattener<'a> {
    polygon: &'a mut Polygon,
    ems_per_unit: f32,
    pixels_per_unit: f32,
    start: Point,
    pen: Point,
}

impl<'a> Flattener<'a> {
    /// Starts a polygon for sizes up to `pixels_per_em`, from commands whose coordinates are in `ems_per_unit`.
    #[inline]
    pub fn new(polygon: &'a mut Polygon, ems_per_unit: f32, pixels_per_em: f32) -> Self {
        polygon.lines.clear();
        polygon.lines.push(Point::ZERO);
        let pixels_per_unit = ems_per_unit * pixels_per_em;
        Self { polygon, ems_per_unit, pixels_per_unit, start: Point::ZERO, pen: Point::ZERO }
    }

    /// Flattens a shape, which has no overlaps to resolve.
    pub fn flatten_shape(polygon: &'a mut Polygon, shape: &Shape, pixels_per_em: f32) -> Result<()> {
        let mut flattener = Self::new(polygon, 1.0, pixels_per_em);
        for ring in shape.contours().rings() {
            flattener.add(Command::Move(ring[0].start));
            for segment in ring {
                flattener.add(match segment.is_line {
                    true => Command::Line(segment.end),
                    false => Command::Quad(segment.control, segment.end),
                });
            }
        }
        flattener.finish()
    }

    #[inline(always)]
    pub fn add(&mut self, command: Command) {
        match command {
            Command::Move(to) => self.move_to(to),
            Command::Line(to) => self.line_to(to),
            Command::Quad(control, to) => {
                let velocity = (control - self.pen) * 2.0;
                let bend = (self.pen - control) + (to - control);
                self.curve_to([velocity, bend, Point::ZERO], 0.25 * bend.length(), to);
            }
            Command::Cubic(first, second, to) => {
                let first_bend = (self.pen - first) + (second - first);
                let second_bend = (first - second) + (to - second);
                let sagitta = 0.75 * greater(first_bend.dot(first_bend), second_bend.dot(second_bend)).sqrt();
                self.curve_to(
                    [(first - self.pen) * 3.0, first_bend * 3.0, second_bend - first_bend],
                    sagitta,
                    to,
                );
            }
            Command::Close => self.move_to(self.start),
        }
    }

    #[inline]
    fn move_to(&mut self, to: Point) {
        self.close_contour();
        self.polygon.lines.push(to);
        self.start = to;
        self.pen = to;
    }

    #[inline(always)]
    fn close_contour(&mut self) {
        self.line_to(self.start);
        self.polygon.lines.end_run(MIN_CONTOUR_POINTS);
    }

    #[inline(always)]
    fn line_to(&mut self, to: Point) {
        if to != self.pen {
            self.polygon.lines.push(to);
            self.pen = to;
        }
    }

    /// Adds the curve `pen + linear t + square t² + cube t³`, which lies at most `sagitta` from its chord.
    #[inline(always)]
    fn curve_to(&mut self, [linear, square, cube]: [Point; 3], sagitta: f32, to: Point) {
        let sagitta = sagitta * self.pixels_per_unit;
        let lines = &mut self.polygon.lines;
        // NaN is not greater, and gives one line.
        let is_bent = sagitta > SINGLE_LINE_TOLERANCE && lines.count < MAX_FLATTENED_POINTS;
        if !is_bent {
            return self.line_to(to);
        }
        // Each of n chords lies 1 / n² as far from the curve as the whole chord does.
        let steps = ((sagitta * (1.0 / TOLERANCE)).sqrt() + 1.0).clamp(2.0, MAX_LINES_PER_CURVE) as u32;
        let step = 1.0 / steps as f32;
        // The chords cut off step² / 12 of the second derivative on average. The inner points make up for the ends too.
        let shift = step * (1.0 / 12.0) / (steps - 1) as f32;
        let constant = self.pen - square * (2.0 * shift);
        let linear = linear - cube * (6.0 * shift);
        let last = lines.count + steps as usize - 1;
        lines.reserve(last + 1);
        for done in (0..steps - 1).step_by(BATCH) {
            let ts = [1.0, 2.0, 3.0, 4.0].map(|number| (done as f32 + number) * step);
            let xs = ts.map(|t| constant.x + t * (linear.x + t * (square.x + t * cube.x)));
            let ys = ts.map(|t| constant.y + t * (linear.y + t * (square.y + t * cube.y)));
            let first = lines.count + done as usize;
            lines.xs[first..first + BATCH].copy_from_slice(&xs);
            lines.ys[first..first + BATCH].copy_from_slice(&ys);
        }
        lines.xs[last] = to.x;
        lines.ys[last] = to.y;
        lines.count = last + 1;
        self.pen = to;
    }

    /// Closes the last contour and rounds all points to the grid.
    pub fn finish(mut self) -> Result<()> {
        self.close_contour();
        let magnitude = vectorised!(simd => self.magnitude(simd));
        ensure!(
            magnitude * self.ems_per_unit <= MAX_COORDINATE,
            InvalidArgument,
            "the outline has a point that is not finite or lies beyond {MAX_COORDINATE:e}"
        );
        // A power of two keeps the font's own coordinates exact.
        let exponent = ((magnitude * (1.0 + 1.0 / 8192.0)).max(1e-20).to_bits() >> 23) as i32 - 126;
        let steps_per_unit = |bits: i32| f32::from_bits(((127 + bits - exponent) as u32) << 23);
        let is_wide = steps_per_unit(NARROW_BITS) < MIN_STEPS_PER_PIXEL * self.pixels_per_unit;
        let scale = steps_per_unit(if is_wide { WIDE_BITS } else { NARROW_BITS });
        self.polygon.is_wide = is_wide;
        self.polygon.unit = self.ems_per_unit / scale;
        vectorised!(simd => self.round(simd, scale));
        Ok(())
    }

    /// The greatest magnitude of a coordinate, or infinity if any is NaN.
    #[inline(always)]
    fn magnitude<S: Simd>(&self, simd: S) -> f32 {
        let lines = &self.polygon.lines;
        let zero = Lanes::splat(simd, 0.0);
        let mut most = zero;
        for first in (0..lines.count).step_by(LANES) {
            let x = Lanes::from_slice(simd, &lines.xs[first..first + LANES]).abs();
            let y = Lanes::from_slice(simd, &lines.ys[first..first + LANES]).abs();
            let own = (x + y).simd_lt(f32::INFINITY).select(x.max(y), zero + f32::INFINITY);
            most = most.max(lane_numbers(simd).simd_lt((lines.count - first) as f32).select(own, zero));
        }
        most.reduce_max()
    }

    #[inline(always)]
    fn round<S: Simd>(&mut self, simd: S, scale: f32) {
        // A sum of this size has no room for a fraction.
        const WHOLE_NUMBERS_ONLY: f32 = (3 << WIDE_BITS) as f32;
        let lines = &mut self.polygon.lines;
        let padded = lines.count.next_multiple_of(LANES);
        for axis in [&mut lines.xs, &mut lines.ys] {
            for values in axis[..padded].as_chunks_mut::<LANES>().0 {
                let scaled = Lanes::load_array_ref(simd, values) * scale;
                (scaled + WHOLE_NUMBERS_ONLY - WHOLE_NUMBERS_ONLY).store_array(values);
            }
        }
    }
}
