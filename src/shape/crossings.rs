//! A cheap, cautious test for contours that cross or touch. It may see a crossing where there is none.

use super::boxes::{Effort, touching_pairs};
use super::{Contours, Point, Rect, Segment};
use crate::error::{Result, ensure};
use crate::limits::MAX_CROSSINGS;
use crate::simd::{LANES, Lanes, vectorised};
use fearless_simd::prelude::*;

/// Up to this many segments, a bit of a `u64` stands for each.
const FEW: usize = 64;
/// Halvings after which two curves that cannot be told apart count as touching.
const MAX_HALVINGS: u8 = 10;

/// The index of a segment for each two that come within `gap` of each other, other than neighbours at their joint.
/// Among few segments, it stops at the first.
pub(super) fn find(contours: &Contours, gap: f32, effort: &Effort) -> Result<Vec<usize>> {
    if contours.segments.len() <= FEW {
        return Ok(vectorised!(simd => first_of_few(simd, contours, gap)).into_iter().collect());
    }
    let segments = &contours.segments;
    let successors = contours.successors();
    let mut found = Vec::new();
    let test = |one: usize, other: usize| {
        let a = &segments[one];
        let b = &segments[other];
        let meet = match (successors[one] as usize == other, successors[other] as usize == one) {
            (true, true) => true,
            (true, false) => neighbours_meet(a, b, gap, MAX_HALVINGS),
            (false, true) => neighbours_meet(b, a, gap, MAX_HALVINGS),
            (false, false) => may_meet(a, b, gap, 2 * MAX_HALVINGS),
        };
        found.extend(meet.then_some(one));
        ensure!(
            found.len() <= MAX_CROSSINGS,
            LimitExceeded,
            "the path crosses itself more than {MAX_CROSSINGS} times"
        );
        effort.spend(16)
    };
    let boxes = segments.iter().map(|segment| segment.bounds().grown(0.5 * gap));
    touching_pairs(boxes, |steps| effort.spend(steps), test)?;
    Ok(found)
}

/// The same test for a usual glyph, whose boxes are compared sixteen at a time without sorting.
#[inline(always)]
fn first_of_few<S: Simd>(simd: S, contours: &Contours, gap: f32) -> Option<usize> {
    let segments = &contours.segments;
    let mut sides = [[0.0; FEW]; 4];
    for (index, Rect { x_min, y_min, x_max, y_max }) in
        segments.iter().take(FEW).map(Segment::bounds).enumerate()
    {
        (sides[0][index], sides[1][index], sides[2][index], sides[3][index]) = (x_min, y_min, x_max, y_max);
    }
    for ring in contours.ranges() {
        let first = ring.start;
        let last = ring.end - 1;
        if ring.len() == 2 || neighbours_meet(&segments[last], &segments[first], gap, MAX_HALVINGS) {
            return Some(first);
        }
        for index in ring {
            let segment = &segments[index];
            let bounds = segments[index].bounds().grown(gap);
            if index > first && neighbours_meet(&segments[index - 1], segment, gap, MAX_HALVINGS) {
                return Some(index);
            }
            let mut touched = 0;
            for start in (0..index).step_by(LANES) {
                let side = |which: usize| Lanes::from_slice(simd, &sides[which][start..start + LANES]);
                let across = side(0).simd_le(bounds.x_max) & side(2).simd_ge(bounds.x_min);
                touched |= (across & side(1).simd_le(bounds.y_max) & side(3).simd_ge(bounds.y_min))
                    .to_bitmask()
                    << start;
            }
            // Only earlier segments that are not its neighbours are left to test.
            touched &= (1 << (index - usize::from(index > first))) - 1;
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
    let keeps_going = arriving.x * leaving.x > 0.0 || arriving.y * leaving.y > 0.0;
    !keeps_going && turning_neighbours_meet(before, after, gap, halvings)
}

fn turning_neighbours_meet(before: &Segment, after: &Segment, gap: f32, halvings: u8) -> bool {
    let joint = before.end;
    let back = [before.control, before.start];
    let ahead = [after.control, after.end];
    // Each lies in a cone from the joint; the cones are apart if one is wholly to one side of the other.
    let mut all_left = true;
    let mut all_right = true;
    let mut all_opposite = true;
    for (one, other) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let one = back[one] - joint;
        let other = ahead[other] - joint;
        let turn = one.cross(other);
        let margin = 1e-4 * one.dot(other).abs();
        (all_left, all_right) = (all_left & (turn > margin), all_right & (turn < -margin));
        all_opposite &= one.dot(other) < 0.0;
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
