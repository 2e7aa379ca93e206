//! A cheap, cautious test for contours that cross or touch. It may see a crossing where there is none, but misses none.
//!
//! Only segments whose boxes touch are compared. Two are apart if one lies beside the strip that holds the other. If
//! that does not settle it, the rounder one is halved and its halves are tried.

use super::boxes::{Effort, touching_pairs};
use super::{Contours, Point, Rect, Segment};
use crate::error::{Result, ensure};
use crate::limits::MAX_CROSSINGS;
use crate::memory;
use crate::simd::{LANES, Lanes, vectorised};
use fearless_simd::prelude::*;

/// Up to this many segments, which is a usual glyph, a bit of a `u64` stands for each.
const FEW: usize = 64;
/// Halvings after which two curves that cannot be told apart count as touching.
const MAX_HALVINGS: u8 = 10;
/// Testing two segments is charged as this many comparisons of boxes.
const STEPS_PER_TEST: usize = 16;

/// Finds the pairs of segments that come within `gap` of each other, and gives the index of one segment of each.
///
/// Neighbours do not count at their joint. A path with few segments is cut whole, so only its first pair is found.
pub(super) fn find(contours: &Contours, gap: f32, effort: &Effort) -> Result<Vec<usize>> {
    if contours.segments.len() <= FEW {
        return Ok(vectorised!(simd => first_of_few(simd, contours, gap)).into_iter().collect());
    }
    let segments = &contours.segments;
    let successors = contours.successors();
    let mut found = Vec::new();
    let mut count = 0;
    let test = |one: usize, other: usize| {
        let a = &segments[one];
        let b = &segments[other];
        let meet = match (successors[one] as usize == other, successors[other] as usize == one) {
            (true, true) => true,
            (true, false) => neighbours_meet(a, b, gap, MAX_HALVINGS),
            (false, true) => neighbours_meet(b, a, gap, MAX_HALVINGS),
            (false, false) => may_meet(a, b, gap, 2 * MAX_HALVINGS),
        };
        if meet && found.last() != Some(&one) {
            memory::push(&mut found, one)?;
        }
        count += usize::from(meet);
        ensure!(
            count <= MAX_CROSSINGS,
            LimitExceeded,
            "the path crosses itself more than {MAX_CROSSINGS} times"
        );
        effort.spend(STEPS_PER_TEST)
    };
    let boxes = segments.iter().map(|segment| segment.bounds().grown(0.5 * gap));
    touching_pairs(boxes, |steps| effort.spend(steps), test)?;
    Ok(found)
}

/// The boxes of a few segments, laid out for vector code.
struct FewBoxes {
    x_min: [f32; FEW],
    y_min: [f32; FEW],
    x_max: [f32; FEW],
    y_max: [f32; FEW],
}

impl FewBoxes {
    #[inline(always)]
    fn new(segments: &[Segment]) -> Self {
        let mut boxes = Self { x_min: [0.0; FEW], y_min: [0.0; FEW], x_max: [0.0; FEW], y_max: [0.0; FEW] };
        for (index, bounds) in segments.iter().take(FEW).map(Segment::bounds).enumerate() {
            boxes.x_min[index] = bounds.x_min;
            boxes.y_min[index] = bounds.y_min;
            boxes.x_max[index] = bounds.x_max;
            boxes.y_max[index] = bounds.y_max;
        }
        boxes
    }

    /// A bit for each of the first `count` boxes that touches `bounds`. Later bits mean nothing.
    #[inline(always)]
    fn touching<S: Simd>(&self, simd: S, bounds: Rect, count: usize) -> u64 {
        let mut touched = 0;
        for start in (0..count).step_by(LANES) {
            let load = |sides: &[f32; FEW]| Lanes::from_slice(simd, &sides[start..start + LANES]);
            let in_x = load(&self.x_min).simd_le(bounds.x_max) & load(&self.x_max).simd_ge(bounds.x_min);
            let in_y = load(&self.y_min).simd_le(bounds.y_max) & load(&self.y_max).simd_ge(bounds.y_min);
            touched |= (in_x & in_y).to_bitmask() << start;
        }
        touched
    }
}

/// The same test for a usual glyph, whose boxes are compared sixteen at a time without sorting.
#[inline(always)]
fn first_of_few<S: Simd>(simd: S, contours: &Contours, gap: f32) -> Option<usize> {
    let segments = &contours.segments;
    let boxes = FewBoxes::new(segments);
    for ring in contours.ranges() {
        let first = ring.start;
        let last = ring.end - 1;
        if ring.len() == 2 || neighbours_meet(&segments[last], &segments[first], gap, MAX_HALVINGS) {
            return Some(first);
        }
        for index in ring {
            let segment = &segments[index];
            if index > first && neighbours_meet(&segments[index - 1], segment, gap, MAX_HALVINGS) {
                return Some(index);
            }
            // Only the earlier segments that are not its neighbours are left to test.
            let mut touched = boxes.touching(simd, segment.bounds().grown(gap), index);
            let before_previous = index - usize::from(index > first);
            touched &= (1 << before_previous) - 1;
            touched &= !(u64::from(index == last) << first);
            while touched != 0 {
                if may_meet(&segments[touched.trailing_zeros() as usize], segment, gap, 2 * MAX_HALVINGS) {
                    return Some(index);
                }
                touched &= touched - 1;
            }
        }
    }
    None
}

/// Whether `after`, which starts where `before` ends, meets it anywhere else.
#[inline]
fn neighbours_meet(before: &Segment, after: &Segment, gap: f32, halvings: u8) -> bool {
    let arriving = before.chord();
    let leaving = after.chord();
    // Monotonic segments that go on the same way in x or in y cannot meet again.
    let keeps_going = arriving.x * leaving.x > 0.0 || arriving.y * leaving.y > 0.0;
    !keeps_going && turning_neighbours_meet(before, after, gap, halvings)
}

/// The same for neighbours that turn back at their joint in both x and y.
fn turning_neighbours_meet(before: &Segment, after: &Segment, gap: f32, halvings: u8) -> bool {
    let joint = before.end;
    let back = [before.control - joint, before.start - joint];
    let ahead = [after.control - joint, after.end - joint];
    // Each lies in a cone from the joint; the cones are apart if one is wholly to one side of the other.
    let mut all_left = true;
    let mut all_right = true;
    let mut all_opposite = true;
    for one in back {
        for other in ahead {
            let turn = one.cross(other);
            let margin = 1e-4 * one.dot(other).abs();
            all_left &= turn > margin;
            all_right &= turn < -margin;
            all_opposite &= one.dot(other) < 0.0;
        }
    }
    if all_left || all_right || all_opposite {
        return false;
    }
    if halvings == 0 || (before.is_line && after.is_line) {
        return true;
    }
    let [far_before, near_before] = before.split(0.5);
    let [near_after, far_after] = after.split(0.5);
    may_meet(&far_before, after, gap, MAX_HALVINGS)
        || may_meet(&near_before, &far_after, gap, MAX_HALVINGS)
        || turning_neighbours_meet(&near_before, &near_after, gap, halvings - 1)
}

/// Whether two segments may come within `gap` of each other.
fn may_meet(a: &Segment, b: &Segment, gap: f32, halvings: u8) -> bool {
    if !a.bounds().grown(gap).touches(&b.bounds()) || lies_beside(a, b, gap) || lies_beside(b, a, gap) {
        return false;
    }
    let bulge = |segment: &Segment| segment.bend().largest();
    let (rounder, flatter) = if bulge(a) > bulge(b) { (a, b) } else { (b, a) };
    if halvings == 0 || bulge(rounder) <= gap {
        return true;
    }
    rounder.split(0.5).iter().any(|half| may_meet(half, flatter, gap, halvings - 1))
}

/// Whether `other` stays clear of the strip along `segment`'s chord that holds the whole segment.
#[inline]
fn lies_beside(segment: &Segment, other: &Segment, gap: f32) -> bool {
    let chord = segment.chord();
    let height = |point: Point| chord.cross(point - segment.start);
    let bulge = 0.5 * height(segment.control);
    let margin = gap * chord.largest();
    let heights = [other.start, other.control, other.end].map(height);
    heights.iter().all(|&height| height > bulge.max(0.0) + margin)
        || heights.iter().all(|&height| height < bulge.min(0.0) - margin)
}
