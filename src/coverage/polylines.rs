//! Runs of points joined by lines, laid out for vector code.
//!
//! The xs and the ys of all runs lie in two padded arrays, so sixteen points are two loads wherever they start.

use crate::shape::{Point, Rect, Transform};
use crate::simd::{EIGHT, LANES, Lanes, SetBits, grow, vectorised};
use fearless_simd::{f32x4, f32x8, i32x8, mask32x8, prelude::*};
use std::ops::Range;

/// Vector code may read and write this many values past the last point.
pub(super) const PADDING: usize = 2 * LANES;

/// Finds the points that end runs, while the points are visited in order.
pub(super) struct RunEnds<'a> {
    later: std::slice::Iter<'a, u32>,
    /// The index of the next.
    next: usize,
}

impl<'a> RunEnds<'a> {
    #[inline(always)]
    pub fn new(lines: &'a Polylines) -> Self {
        let mut ends = Self { later: lines.run_ends.iter(), next: 0 };
        ends.advance();
        ends
    }

    #[inline(always)]
    fn advance(&mut self) {
        self.next = self.later.next().map_or(usize::MAX, |&end| end as usize - 1);
    }

    /// A bit for each of the `count` points from `first` on that ends a run.
    #[inline(always)]
    pub fn among(&mut self, first: usize, count: usize) -> u32 {
        let mut bits = 0;
        while self.next < first + count {
            bits |= 1 << (self.next - first);
            self.advance();
        }
        bits
    }
}

/// Line number `i` joins points `i` and `i + 1`, unless a run ends between them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Polylines {
    /// The coordinates, then at least [`PADDING`] values that mean nothing.
    pub xs: Vec<f32>,
    pub ys: Vec<f32>,
    /// The number of points.
    pub(super) count: usize,
    /// For each run, the index after its last point.
    pub(super) run_ends: Vec<u32>,
}

impl Polylines {
    #[inline]
    pub fn clear(&mut self) {
        self.count = 0;
        self.run_ends.clear();
    }

    /// The number of points.
    #[inline]
    pub fn len(&self) -> usize {
        self.count
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// The points that there is memory for.
    pub fn capacity(&self) -> usize {
        self.xs.len()
    }

    /// Makes room for `points` in all.
    #[inline(always)]
    pub(super) fn reserve(&mut self, points: usize) {
        grow(&mut self.xs, points + PADDING);
        grow(&mut self.ys, points + PADDING);
    }

    #[inline(always)]
    pub fn point(&self, index: usize) -> Point {
        Point::new(self.xs[index], self.ys[index])
    }

    #[inline(always)]
    pub(super) fn line(&self, index: usize) -> [Point; 2] {
        let xs = &self.xs[index..index + 2];
        let ys = &self.ys[index..index + 2];
        [Point::new(xs[0], ys[0]), Point::new(xs[1], ys[1])]
    }

    #[inline]
    pub(super) fn points(&self, indices: Range<usize>) -> impl Iterator<Item = Point> {
        self.xs[indices.clone()].iter().zip(&self.ys[indices]).map(|(&x, &y)| Point::new(x, y))
    }

    #[inline(always)]
    pub(super) fn push(&mut self, point: Point) {
        self.reserve(self.count + 1);
        self.xs[self.count] = point.x;
        self.ys[self.count] = point.y;
        self.count += 1;
    }

    /// Adds some of the points of `others`.
    #[inline]
    pub(super) fn extend(&mut self, others: &Self, indices: Range<usize>) {
        let added = self.count..self.count + indices.len();
        self.reserve(added.end);
        self.count = added.end;
        self.xs[added.clone()].copy_from_slice(&others.xs[indices.clone()]);
        self.ys[added].copy_from_slice(&others.ys[indices]);
    }

    /// The points added since the last run ended.
    #[inline]
    pub(super) fn open_run(&self) -> Range<usize> {
        self.run_ends.last().map_or(0, |&end| end as usize)..self.count
    }

    /// Makes a run of the points added since the last one, or drops them if there are fewer than `least`.
    #[inline]
    pub(super) fn end_run(&mut self, least: usize) {
        let run = self.open_run();
        if run.len() >= least {
            self.run_ends.push(run.end as u32);
        } else {
            self.count = run.start;
        }
    }

    /// The indices of each run's points.
    #[inline]
    pub fn runs(&self) -> impl Iterator<Item = Range<usize>> {
        let mut start = 0;
        self.run_ends.iter().map(move |&end| {
            let run = start..end as usize;
            start = run.end;
            run
        })
    }

    /// Drops the runs that have fewer than `least` points.
    #[inline(always)]
    pub(super) fn drop_runs_shorter_than(&mut self, least: usize) {
        #[cold]
        fn drop_short(lines: &mut Polylines, least: usize) {
            let mut start = 0;
            lines.count = 0;
            lines.run_ends.retain_mut(|end| {
                let run = std::mem::replace(&mut start, *end as usize)..*end as usize;
                if run.len() >= least {
                    lines.xs.copy_within(run.clone(), lines.count);
                    lines.ys.copy_within(run.clone(), lines.count);
                    lines.count += run.len();
                    *end = lines.count as u32;
                }
                run.len() >= least
            });
        }
        if self.runs().any(|run| run.len() < least) {
            drop_short(self, least);
        }
    }

    /// The ends of every line.
    #[inline]
    pub fn lines(&self) -> impl Iterator<Item = [Point; 2]> {
        let lines =
            |run: Range<usize>| self.points(run.start..run.end - 1).zip(self.points(run.start + 1..run.end));
        self.runs().flat_map(lines).map(|(from, to)| [from, to])
    }

    /// Moves every point, and gives the box round them all.
    #[inline]
    pub fn transform(&mut self, transform: &Transform) -> Rect {
        if self.is_empty() {
            return Rect::default();
        }
        vectorised!(eight simd => self.transform_lanes(simd, transform))
    }

    #[inline(always)]
    fn transform_lanes<S: Simd>(&mut self, simd: S, transform: &Transform) -> Rect {
        let mut extent = Extent::new(simd, self.count);
        let padded = self.count.next_multiple_of(EIGHT);
        let Transform { xx, xy, yx, yy, dx, dy } = *transform;
        for (xs, ys) in
            self.xs[..padded].as_chunks_mut().0.iter_mut().zip(self.ys[..padded].as_chunks_mut().0)
        {
            let x = f32x8::load_array_ref(simd, xs);
            let y = f32x8::load_array_ref(simd, ys);
            let [x, y] = [x * xx + y * xy + dx, x * yx + y * yy + dy];
            extent.add(x, y);
            x.store_array(xs);
            y.store_array(ys);
        }
        extent.bounds()
    }

    /// The box round all points. It is all zero if there are none.
    pub fn bounds(&self) -> Rect {
        if self.is_empty() {
            return Rect::default();
        }
        let padded = self.count.next_multiple_of(EIGHT);
        vectorised!(eight simd => {
            let mut extent = Extent::new(simd, self.count);
            for (xs, ys) in self.xs[..padded].as_chunks().0.iter().zip(self.ys[..padded].as_chunks().0) {
                extent.add(f32x8::load_array_ref(simd, xs), f32x8::load_array_ref(simd, ys));
            }
            extent.bounds()
        })
    }

    /// Passes `visit` each longest range of lines that all run forwards, or all backwards, along `axis`, and that stray
    /// from it by less than `slope`. None spans two runs.
    #[inline(always)]
    pub fn each_level_stretch(&self, axis: usize, slope: f32, mut visit: impl FnMut(Range<usize>)) {
        let [along, across] = if axis == 0 { [&self.xs, &self.ys] } else { [&self.ys, &self.xs] };
        let mut run_ends = RunEnds::new(self);
        // A bit for each level line of a block, after one for the line before it.
        let [mut forwards, mut backwards] = [0; 2];
        let mut start = 0;
        vectorised!(eight simd => {
            for first in (0..self.count).step_by(LANES) {
                let [along, across] = [&along[first..=first + LANES], &across[first..=first + LANES]];
                let reach = (Lanes::from_slice(simd, &along[1..]) - Lanes::from_slice(simd, &along[..LANES])) * slope;
                let stray = (Lanes::from_slice(simd, &across[1..]) - Lanes::from_slice(simd, &across[..LANES])).abs();
                let is_line = !(run_ends.among(first, LANES) | u32::MAX << (self.count - first).min(LANES));
                forwards = forwards >> LANES | (stray.simd_lt(reach).to_bitmask() as u32 & is_line) << 1;
                backwards = backwards >> LANES | (stray.simd_lt(-reach).to_bitmask() as u32 & is_line) << 1;
                let turns = (forwards ^ forwards >> 1 | backwards ^ backwards >> 1) & 0xFFFF;
                for lane in SetBits::new(turns) {
                    if (forwards | backwards) >> lane & 1 != 0 {
                        visit(start..first + lane);
                    }
                    start = first + lane;
                }
            }
        });
    }

    /// The area to the left of the lines, less that to their right.
    pub fn signed_area(&self) -> f32 {
        vectorised!(eight simd => {
            let mut sums = f32x8::splat(simd, 0.0);
            let mut run_ends = RunEnds::new(self);
            for first in (0..self.count).step_by(EIGHT) {
                let past_the_end = u32::MAX << (self.count - first).min(EIGHT);
                let is_no_line = mask32x8::from_bitmask(simd, (run_ends.among(first, EIGHT) | past_the_end).into());
                let xs = &self.xs[first..first + EIGHT + 1];
                let ys = &self.ys[first..first + EIGHT + 1];
                let doubled_x = f32x8::from_slice(simd, &xs[..EIGHT]) + f32x8::from_slice(simd, &xs[1..]);
                let rise = f32x8::from_slice(simd, &ys[1..]) - f32x8::from_slice(simd, &ys[..EIGHT]);
                sums = is_no_line.select(sums, sums + doubled_x * rise);
            }
            0.5 * sums.to_array().iter().sum::<f32>()
        })
    }
}

/// The least and the greatest coordinates that each lane has seen.
struct Extent<S: Simd> {
    /// The least x and y, and then the greatest.
    sides: [f32x8<S>; 4],
    /// Positive in the lanes that the next points fill.
    points_left: i32x8<S>,
}

impl<S: Simd> Extent<S> {
    #[inline(always)]
    fn new(simd: S, points: usize) -> Self {
        let high = f32x8::splat(simd, f32::MAX);
        Self {
            sides: [high, high, -high, -high],
            points_left: i32x8::from_fn(simd, |lane| -(lane as i32)) + points as i32,
        }
    }

    /// Takes in the next eight points.
    #[inline(always)]
    fn add(&mut self, x: f32x8<S>, y: f32x8<S>) {
        let is_point = self.points_left.simd_gt(0);
        self.points_left -= EIGHT as i32;
        let [left, bottom, right, top] = self.sides;
        self.sides = [
            is_point.select(left.min(x), left),
            is_point.select(bottom.min(y), bottom),
            is_point.select(right.max(x), right),
            is_point.select(top.max(y), top),
        ];
    }

    #[inline(always)]
    fn bounds(&self) -> Rect {
        #[inline(always)]
        fn least_pairs<S: Simd>(first: f32x8<S>, second: f32x8<S>) -> f32x4<S> {
            let [(first_low, first_high), (second_low, second_high)] = [first.split(), second.split()];
            let (low, high) = first_low.min(first_high).interleave(second_low.min(second_high));
            low.min(high)
        }
        let [left, bottom, right, top] = self.sides;
        let (low, high) = least_pairs(left, -right).interleave(least_pairs(bottom, -top));
        let [left, bottom, right, top] = low.min(high).to_array();
        Rect::new(left, bottom, -right, -top)
    }
}
