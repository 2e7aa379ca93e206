//! Fits cells to a shape's edges.
//!
//! The true field has a fold wherever two edges are equally near, and no polynomial follows a fold. But the distance to
//! one smooth stretch of outline, called a sheet, is smooth. So a cell near one or two sheets fits a patch to each, and
//! takes the lesser or the greater of them. That keeps corners sharp and lets a cell span a whole stroke.
//!
//! Each cell measures only the segments that mattered to its parent.

use super::cell::{Address, Crease, Leaf, Patch, Square, Wedge};
use super::probes::{CENTRE, FOLDED_SHARE, Probed, Probes, SLACK, SMOOTH_SHARE, agree};
use super::target::Target;
use super::tree::CellSource;
use crate::error::Result;
use crate::field::kernel::Foot;
use crate::field::{ExactField, Tile};
use crate::shape::{Point, Segment};
use crate::simd::Lanes;
use fearless_simd::prelude::*;

/// Joints that turn by more than this sine are corners, however small the cell.
const SHARPEST_SMOOTH_JOINT: f32 = 0.2;

/// Where a segment ends and the next begins.
#[derive(Clone, Copy)]
struct Joint {
    /// The index of the next segment.
    next: u32,
    /// The outline's direction into the joint, and out of it.
    arriving: Point,
    leaving: Point,
    /// The sine of the turn, or one beyond a right angle.
    sharpness: f32,
}

pub(super) struct ShapeCells<'a, S: Simd> {
    simd: S,
    field: &'a ExactField,
    target: Target,
    /// One at the end of each segment.
    joints: Vec<Joint>,
    /// The segments that matter to each cell on the path from the root, one list after another.
    candidates: Vec<u32>,
    /// Where the list for each level's cells ends.
    list_ends: Vec<usize>,
    /// The segments that matter to the current cell, in the shape's order.
    near: Vec<NearSegment<S>>,
}

/// A segment, and its nearest point to each probe of a cell.
#[derive(Clone, Copy)]
struct NearSegment<S: Simd> {
    index: u32,
    feet: [Foot<S>; 2],
}

/// Near segments that join smoothly. A sheet is one run, or two if its contour's start lies within it.
#[derive(Clone, Copy, Default)]
struct Run {
    /// The places of its first and last segments among those that are near.
    first: usize,
    last: usize,
    /// The sheet that it belongs to.
    sheet: usize,
}

/// The runs of one cell.
struct Runs {
    runs: [Run; 4],
    count: usize,
    sheet_count: usize,
}

impl<'a, S: Simd> ShapeCells<'a, S> {
    pub fn new(simd: S, field: &'a ExactField, target: Target) -> Self {
        let segments = field.shape().segments();
        let joint = |(segment, next): (&Segment, u32)| {
            let arriving = segment.velocity(1.0).unit();
            let leaving = segments[next as usize].velocity(0.0).unit();
            let sharpness = if arriving.dot(leaving) > 0.0 { arriving.cross(leaving).abs() } else { 1.0 };
            Joint { next, arriving, leaving, sharpness }
        };
        let joints = segments.iter().zip(field.shape().contours().successors()).map(joint).collect();
        let candidates = (0..segments.len() as u32).collect();
        Self { simd, field, target, joints, candidates, list_ends: vec![0, segments.len()], near: Vec::new() }
    }

    /// Measures the parent's segments from the probes, and keeps those that can be the nearest to some point of the
    /// cell within the range. It gives each probe's unsigned distance.
    #[inline(always)]
    fn gather(&mut self, level: usize, tiles: &[Tile<S>; 2], slack: f32) -> Probed<S> {
        self.list_ends.truncate(level + 2);
        self.candidates.truncate(self.list_ends[level + 1]);
        let reached = tiles[0].bounds.grown(self.target.range);
        let segments = self.field.shape().segments();
        let curves = &self.field.index().curves;
        let mut least = [Lanes::splat(self.simd, f32::MAX); 2];
        self.near.clear();
        for &index in &self.candidates[self.list_ends[level]..] {
            if segments[index as usize].bounds().touches(&reached) {
                let curve = &curves[index as usize];
                let feet = [curve.nearest(tiles[0].x, tiles[0].y), curve.nearest(tiles[1].x, tiles[1].y)];
                least = [least[0].min(feet[0].squared_distance), least[1].min(feet[1].squared_distance)];
                self.near.push(NearSegment { index, feet });
            }
        }
        let nearest = [least[0].sqrt(), least[1].sqrt()];
        let limits = [
            (nearest[0] + slack).min(self.target.range) + slack,
            (nearest[1] + slack).min(self.target.range) + slack,
        ];
        let mut kept = 0;
        for place in 0..self.near.len() {
            let NearSegment { index, feet } = &self.near[place];
            let matters = feet[0].squared_distance.simd_le(limits[0] * limits[0])
                | feet[1].squared_distance.simd_le(limits[1] * limits[1]);
            if matters.any_true() {
                self.candidates.push(*index);
                if kept < place {
                    self.near[kept] = self.near[place];
                }
                kept += 1;
            }
        }
        self.near.truncate(kept);
        self.list_ends.push(self.candidates.len());
        nearest
    }

    /// Groups the near segments into sheets, or gives `None` if there are more than two.
    ///
    /// A slight kink counts as smooth if the cell is so small that the error it causes is allowed.
    #[inline(always)]
    fn find_runs(&self, half: f32) -> Option<Runs> {
        let smooth = (6.0 * self.target.error / half).min(SHARPEST_SMOOTH_JOINT);
        let flows_into = |from: usize, to: usize| {
            let joint = &self.joints[self.near[from].index as usize];
            joint.next == self.near[to].index && joint.sharpness <= smooth
        };
        let mut runs = [Run::default(); 4];
        let mut count = 0;
        for place in 0..self.near.len() {
            if place == 0 || !flows_into(place - 1, place) {
                runs.get_mut(count)?.first = place;
                count += 1;
            }
            runs[count - 1].last = place;
        }
        let mut sheets = 0;
        for run in 0..count {
            let continued = runs[..run].iter().find(|earlier| flows_into(runs[run].last, earlier.first));
            runs[run].sheet = continued.map_or(sheets, |earlier| earlier.sheet);
            sheets = sheets.max(runs[run].sheet + 1);
        }
        (sheets <= 2).then_some(Runs { runs, count, sheet_count: sheets })
    }

    /// The signed distance to one sheet, continued along its tangents beyond its ends.
    #[inline(always)]
    fn sheet_distance(&self, runs: &[Run], sheet: usize) -> Probed<S> {
        let mut least = [Lanes::splat(self.simd, f32::MAX); 2];
        let mut distance = least;
        for run in runs.iter().filter(|run| run.sheet == sheet) {
            for NearSegment { index, feet } in &self.near[run.first..=run.last] {
                let curve = &self.field.index().curves[*index as usize];
                for half in 0..2 {
                    let nearer = feet[half].squared_distance.simd_lt(least[half]);
                    least[half] = least[half].min(feet[half].squared_distance);
                    distance[half] = nearer.select(curve.pseudo_distance(&feet[half]), distance[half]);
                }
            }
        }
        distance
    }

    /// The corner where one sheet runs into the other, if there is one among the segments.
    #[inline(always)]
    fn corner(&self, runs: &[Run], square: &Square) -> Option<Wedge> {
        let corner_after = |run: &Run| {
            let index = self.near[run.last].index as usize;
            let Joint { next, arriving, leaving, .. } = self.joints[index];
            let tip = square.local(self.field.shape().segments()[index].end);
            let is_joined =
                runs.iter().any(|other| other.sheet != run.sheet && self.near[other.first].index == next);
            is_joined.then_some(Wedge { tip, arriving, leaving })
        };
        runs.iter().find_map(corner_after)
    }

    /// A leaf with a patch for each sheet, if that agrees with the true distances.
    #[inline(always)]
    fn fit_sheets(&self, probes: &Probes<S>, square: &Square, truth: &Probed<S>) -> Option<Leaf> {
        let Runs { runs, count, sheet_count } = self.find_runs(square.half)?;
        let runs = &runs[..count];
        let range = self.target.range;
        let tolerance = SMOOTH_SHARE * self.target.error;
        let band = range + SLACK * square.half;
        let first: Patch = probes.fit(&self.sheet_distance(runs, 0), band, tolerance)?;
        let Probes { u, v } = *probes;
        if sheet_count == 1 {
            let fitted = [first.at_lanes(u[0], v[0]), first.at_lanes(u[1], v[1])];
            return agree(&fitted, truth, range, tolerance).then_some(Leaf::Smooth(first));
        }
        let sheets = [first, probes.fit(&self.sheet_distance(runs, 1), band, tolerance)?];
        let wedge = self.corner(runs, square);
        // A corner says which way the sheets combine. Without one, both ways are tried.
        for is_convex in [true, false] {
            if wedge.is_some_and(|wedge| (wedge.arriving.cross(wedge.leaving) > 0.0) != is_convex) {
                continue;
            }
            let crease = Crease { sheets, is_convex, wedge };
            let fitted = [crease.at_lanes(u[0], v[0], square.half), crease.at_lanes(u[1], v[1], square.half)];
            if agree(&fitted, truth, band, tolerance) {
                return Some(Leaf::Crease(crease));
            }
        }
        None
    }

    /// A cell's contents, or `None` to divide it. If its sheets do not fit, one patch through the true distances may.
    #[inline(always)]
    fn fit(&mut self, address: Address) -> Option<Leaf> {
        let square = self.target.root.part(address);
        let probes = Probes::new(self.simd);

        let tiles = [probes.tile(0, &square), probes.tile(1, &square)];
        let slack = SLACK * square.half;
        let nearest = self.gather(address.level.into(), &tiles, slack);
        let inside = self.field.index().inside(&tiles[0]);
        if self.near.is_empty() {
            return Some(if inside.test(CENTRE) { Leaf::Inside } else { Leaf::Outside });
        }
        let truth = [
            inside.select(nearest[0], -nearest[0]),
            self.field.index().inside(&tiles[1]).select(nearest[1], -nearest[1]),
        ];
        if let Some(leaf) = self.fit_sheets(&probes, &square, &truth) {
            return Some(leaf);
        }
        match probes.fit(&truth, self.target.range + slack, FOLDED_SHARE * self.target.error) {
            Some(patch) => Some(Leaf::Smooth(patch)),
            None => self.target.leaf_if_finest(address, &truth),
        }
    }
}

impl<S: Simd> CellSource for ShapeCells<'_, S> {
    fn leaf(&mut self, address: Address) -> Result<Option<Leaf>> {
        Ok(self.simd.vectorize(
            #[inline(always)]
            || self.fit(address),
        ))
    }
}
