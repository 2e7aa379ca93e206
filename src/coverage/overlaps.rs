//! Keeps only those parts of a polygon's lines that have ink on one side and paper on the other.
//!
//! Summed signed area counts a place twice where contours overlap, and clamping the sum still darkens every pixel
//! that the overlap covers in part. But the winding number beside a contour changes only where another line crosses
//! it. So one ray finds that number at each contour's start, and a walk along the contour cuts it at its crossings.
//! The parts need not be joined up again, as they must for a [`Shape`](crate::shape::Shape), since areas add in any
//! order.

use super::boxes::{BoxIndex, OnRay, TouchList, each_touch};
use super::coarse_boxes::CoarseBoxes;
use super::jitter::{Crossing, Jittered};
use super::polygon::WORKING_BYTES_PER_POINT;
use super::{Polygon, Polylines};
use crate::error::{Result, ensure};
use crate::limits::{MAX_FILL_COMPARISONS, MAX_FILL_CROSSINGS};
use crate::memory;
use crate::shape::Point;
use crate::simd::{LANES, SetBits, vectorised};
use fearless_simd::prelude::*;
use std::ops::Range;

/// How far along a line a contour's winding number is found. It is the golden section, where no designer puts a
/// crossing.
const PROBE: f64 = 0.381_966_011;
/// Touches are listed until there are this many, and then their lines are compared.
const GATHERED_TOUCHES: usize = 128;

/// The winding number just to the left of a line, at the [`PROBE`].
#[derive(Clone, Copy)]
struct Probe {
    line: usize,
    winding: i32,
}

/// A ray that runs leftwards from a contour, and counts the lines that cross it.
struct Ray<'a> {
    jittered: Jittered<'a>,
    /// Where it starts, to within the jitter.
    start: Point,
    probe: Probe,
    steps: usize,
}

impl<'a> Ray<'a> {
    #[inline(always)]
    fn new(jittered: Jittered<'a>, contour: Range<usize>) -> Self {
        // A ray along a level line would graze many corners, each of which needs a close look.
        let ys = &jittered.contours.ys;
        let line = contour.start + usize::from(ys[contour.start] == ys[contour.start + 1]);
        let [from, to] = jittered.contours.line(line);
        let runs_down = if from.y == to.y { jittered.runs_down(line) } else { to.y < from.y };
        // The ray starts just to the left of the line, which is its right-hand side if it runs downwards.
        let probe = Probe { line, winding: i32::from(runs_down) };
        Self { jittered, start: from + (to - from) * PROBE as f32, probe, steps: 1 }
    }

    #[inline(always)]
    fn count(&mut self, lines: OnRay) {
        self.probe.winding +=
            lines.surely_downwards.count_ones() as i32 - lines.surely_upwards.count_ones() as i32;
        self.steps += 1;
        for line in SetBits::counted_from(lines.first_line, lines.doubtful) {
            if line != self.probe.line {
                let [from, to] = self.jittered.line(self.probe.line);
                self.probe.winding += self.jittered.winding_step(line, from.lerp(to, PROBE));
            }
            self.steps += 1;
        }
    }
}

/// The working memory for resolving overlaps.
#[derive(Default)]
pub(crate) struct OverlapResolver {
    coarse: Box<CoarseBoxes>,
    index: BoxIndex,
    /// Lines that touch the box round another block, and lines that touch another line's.
    near_blocks: TouchList,
    near_lines: TouchList,
    /// For each line, the point that it leads to.
    line_ends: Vec<u32>,
    crossings: Vec<Crossing>,
    /// One for each contour.
    probes: Vec<Probe>,
    boundary: Polylines,
}

impl OverlapResolver {
    /// Leaves `polygon`, whose runs are closed contours, with the boundary of what the nonzero rule fills.
    pub fn resolve(&mut self, polygon: &mut Polygon) -> Result<()> {
        self.crossings.clear();
        self.probes.clear();
        if CoarseBoxes::can_hold(polygon) {
            vectorised!(eight simd => self.examine_few(simd, polygon));
        } else {
            vectorised!(eight simd => self.examine_many(simd, polygon))?;
        }
        // Most glyphs have no crossings, and the ink on the same side of every contour. They are left as they are.
        let all_have = |left: i32| self.probes.iter().all(|probe| probe.winding == left);
        if self.crossings.is_empty() && (all_have(0) || all_have(1)) {
            return Ok(());
        }
        memory::check_room(polygon.lines.count + 2 * self.crossings.len(), WORKING_BYTES_PER_POINT)?;
        self.cut(&polygon.lines);
        std::mem::swap(&mut polygon.lines, &mut self.boundary);
        Ok(())
    }

    /// The points and crossings that there is memory for.
    pub fn capacity(&self) -> usize {
        self.boundary.capacity() + self.crossings.capacity()
    }

    /// Finds the crossings of a small polygon, and the winding numbers unless it has only one plain contour. It has too
    /// few lines to pass any limit.
    #[inline(always)]
    fn examine_few<S: Simd>(&mut self, simd: S, polygon: &Polygon) {
        let Self { coarse, line_ends, crossings, probes, .. } = self;
        let contours = &polygon.lines;
        coarse.build(simd, polygon);
        Jittered::find_line_ends(contours, line_ends);
        let jittered = Jittered { contours, line_ends };
        coarse.each_touch(
            simd,
            #[inline(always)]
            |line, other| {
                if let Some(found) = jittered.crossing(line, other) {
                    crossings.extend(found);
                }
            },
        );
        if !crossings.is_empty() || contours.run_ends.len() > 1 {
            for contour in contours.runs() {
                let mut ray = Ray::new(jittered, contour);
                coarse.each_on_ray(
                    simd,
                    ray.start,
                    #[inline(always)]
                    |lines| ray.count(lines),
                );
                probes.push(ray.probe);
            }
        }
    }

    /// The same for a polygon of any size.
    #[inline(always)]
    fn examine_many<S: Simd>(&mut self, simd: S, polygon: &Polygon) -> Result<()> {
        let contours = &polygon.lines;
        let mut effort = Effort::default();
        self.index.build(simd, polygon);
        Jittered::find_line_ends(contours, &mut self.line_ends);
        self.near_blocks.take();
        self.near_lines.take();
        // Touches are listed first and looked at later, so that the listing has few branches that depend on them.
        for later in 0..self.index.block_count() {
            self.index.list_own(simd, later, &mut self.near_lines);
            let bounds = self.index.block_bounds(later);
            let mut steps = later / LANES;
            for group in 0..later.div_ceil(LANES) {
                for earlier in self.index.blocks_near(simd, bounds, group, later) {
                    self.near_blocks.add(self.index.near_block(simd, earlier, later));
                    steps += 1;
                }
            }
            effort.spend(steps)?;
            if self.near_blocks.len() + self.near_lines.len() > GATHERED_TOUCHES
                || later + 1 == self.index.block_count()
            {
                self.find_crossings(simd, contours, &mut effort)?;
            }
        }
        if self.crossings.is_empty() && contours.run_ends.len() <= 1 {
            return Ok(());
        }
        for contour in contours.runs() {
            let mut ray = Ray::new(Jittered { contours, line_ends: &self.line_ends }, contour);
            self.index.each_on_ray(
                simd,
                ray.start,
                #[inline(always)]
                |lines| ray.count(lines),
            );
            effort.spend(ray.steps + self.index.block_count() / LANES)?;
            self.probes.push(ray.probe);
        }
        Ok(())
    }

    /// Adds the crossings among the touches that are listed, and empties the lists.
    #[inline(always)]
    fn find_crossings<S: Simd>(&mut self, simd: S, contours: &Polylines, effort: &mut Effort) -> Result<()> {
        let Self { index, near_blocks, near_lines, line_ends, crossings, .. } = self;
        let jittered = Jittered { contours, line_ends };
        let mut steps = 0;
        each_touch(
            near_blocks.take(),
            #[inline(always)]
            |line, block| near_lines.add(index.near_line(simd, line, block)),
        );
        let mut room = Ok(());
        each_touch(
            near_lines.take(),
            #[inline(always)]
            |first, second| {
                steps += 1;
                if let Some(found) = jittered.crossing(first.max(second), first.min(second))
                    && room.is_ok()
                {
                    room = memory::extend(crossings, found);
                }
            },
        );
        room?;
        ensure!(
            crossings.len() <= 2 * MAX_FILL_CROSSINGS,
            LimitExceeded,
            "the outline crosses itself more than {MAX_FILL_CROSSINGS} times"
        );
        effort.spend(steps)
    }

    /// Fills `boundary`, with the ink on the left of every line.
    fn cut(&mut self, contours: &Polylines) {
        self.boundary.clear();
        // This orders them by line and then along it, because positive floats are ordered as their bits are.
        self.crossings.sort_unstable_by_key(|crossing| {
            u64::from(crossing.line) << 32 | u64::from(crossing.along.to_bits())
        });
        let mut crossings = &self.crossings[..];
        for (contour, probe) in contours.runs().zip(&self.probes) {
            let own_count =
                crossings.iter().take_while(|crossing| (crossing.line as usize) < contour.end).count();
            let (own, later) = crossings.split_at(own_count);
            crossings = later;
            cut_contour(&mut self.boundary, contours, contour, own, probe);
        }
    }
}

/// Cuts one contour at its `crossings`, which are in order, and adds the parts that bound the ink.
fn cut_contour(
    boundary: &mut Polylines,
    contours: &Polylines,
    contour: Range<usize>,
    crossings: &[Crossing],
    probe: &Probe,
) {
    // The winding number at the contour's start is that at the probe, less the steps on the way there.
    let is_before_probe =
        |crossing: &&Crossing| (crossing.line as usize, crossing.along) < (probe.line, PROBE as f32);
    let steps_to_probe: i32 =
        crossings.iter().take_while(is_before_probe).map(|crossing| crossing.step).sum();
    let mut winding = probe.winding - steps_to_probe;
    let Some(first) = crossings.first() else {
        return add_part(boundary, winding, |part| part.extend(contours, contour));
    };
    let point_after = |crossing: &Crossing| crossing.line as usize + 1;
    for (index, from) in crossings.iter().enumerate() {
        winding += from.step;
        // The last part runs on past the contour's start, so that no part ends where the outline has no corner.
        let (to, between) = match crossings.get(index + 1) {
            Some(to) => (to, [point_after(from)..point_after(to), 0..0]),
            None => (first, [point_after(from)..contour.end - 1, contour.start..point_after(first)]),
        };
        let between = between.into_iter().flat_map(|range| contours.points(range));
        add_part(boundary, winding, |part| {
            part.push(from.point);
            between.chain([to.point]).for_each(|point| {
                if point != part.point(part.count - 1) {
                    part.push(point);
                }
            });
        });
    }
}

/// Adds a part of a contour if it bounds the ink. `winding` is the winding number on its left, which is one more
/// than that on its right.
fn add_part(boundary: &mut Polylines, winding: i32, add_points: impl FnOnce(&mut Polylines)) {
    if !matches!(winding, 0 | 1) {
        return;
    }
    let start = boundary.count;
    add_points(boundary);
    // The ink is on the right of this part, so it is turned round.
    if winding == 0 {
        boundary.xs[start..boundary.count].reverse();
        boundary.ys[start..boundary.count].reverse();
    }
    boundary.end_run(2);
}

/// Counts steps, so that a tangle past the limit is refused before it takes long.
#[derive(Default)]
struct Effort {
    steps: usize,
}

impl Effort {
    #[inline(always)]
    fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps += steps;
        ensure!(
            self.steps <= MAX_FILL_COMPARISONS,
            LimitExceeded,
            "finding where the outline overlaps itself takes more than {MAX_FILL_COMPARISONS} steps"
        );
        Ok(())
    }
}
