//! Finds where a ring turns sharply, and restores the tips that the grid cut off.
//!
//! A corner is a point that turns more than its neighbours. Its tip is where the lines of its two edges meet.

use super::ring::{Gauge, Line, Ring};
use crate::shape::Point;

/// In radians. A turn this sharp is a corner even among other turns.
const SHARP_TURN: f32 = 1.15;
/// Beside a gentler corner, the ring turns by at most this share as much. On a tight curve it keeps turning.
const SIDE_TURN: f32 = 0.5;
/// In cells: how much the grid can cut off a right angle, and off the sharpest tip.
const BLUNTING: f32 = 0.9;
const MAX_BLUNTING: f32 = 12.0;
/// The same where there is no field to confirm the tip.
const MAX_GUESS: f32 = 2.5;
/// A small ring is looked at over a shorter reach, so that its corners do not hide each other.
const RING_REACHES: usize = 12;

/// The cosine of the turn from one side of a bar to the other, at most.
const BAR_COSINE: f32 = -0.95;

/// The indices of the corners, ascending in the ring's middle lap.
pub(super) fn corners(ring: &Ring, gauge: &Gauge) -> Vec<usize> {
    let count = ring.count;
    let reach = gauge.reach.min(ring.count / RING_REACHES).max(1);
    let straightness: Vec<f32> = (count..2 * count).map(|index| ring.straightness(index, reach)).collect();
    let at = |index: usize| straightness[index % count];
    let turn = |index: usize| at(index).clamp(-1.0, 1.0).acos();
    let least = gauge.least_corner.cos();
    let is_corner = |&index: &usize| {
        let here = straightness[index - count];
        here < least && (1..=reach).all(|step| here < at(index - step) && here <= at(index + step)) && {
            let own = turn(index);
            let before = turn(index - reach - 1);
            let after = turn(index + reach + 1);
            own > SHARP_TURN || before.min(after) + 0.25 * before.max(after) < SIDE_TURN * own
        }
    };
    (count..2 * count).filter(is_corner).collect()
}

/// The two corners of a bar that is too thin for them to be seen apart, each with the ring's point that it stands for.
pub(super) fn bar_end(
    ring: &Ring,
    index: usize,
    [before, after]: [&Line; 2],
    gauge: &Gauge,
) -> Option<[(usize, Point); 2]> {
    let outwards = (before.direction - after.direction).unit();
    let near = index + 1 - gauge.reach..index + gauge.reach;
    let end = near
        .clone()
        .map(|index| ring.at(index))
        .max_by(|a, b| a.dot(outwards).total_cmp(&b.dot(outwards)))?;
    let is_on = |line: &Line, index: usize| line.offset(ring.at(index)).abs() < gauge.noise;
    let leaves = (near.start..index).rev().find(|&index| is_on(before, index)).unwrap_or(near.start);
    let arrives = (index + 1..near.end).find(|&index| is_on(after, index)).unwrap_or(near.end - 1);
    let corners = [(leaves, before.foot(end)), (arrives, after.foot(end))];
    let width = (corners[1].1 - corners[0].1).length();
    (before.direction.dot(after.direction) < BAR_COSINE && width > gauge.noise).then_some(corners)
}

/// Where the edges `before` and `after` meet, if that can be the tip of the corner seen at `seen`.
pub(super) fn tip(before: &Line, after: &Line, seen: Point, gauge: &Gauge) -> Option<Point> {
    let tip = before.meet(after)?;
    let half_angle_sine = 0.5 * (before.direction + after.direction).length();
    let cut = ((BLUNTING + gauge.noise) / half_angle_sine).min(if gauge.field.is_some() {
        MAX_BLUNTING
    } else {
        MAX_GUESS
    });
    // A shallow corner is placed well across the edge, but only roughly along it.
    let along = (before.direction + after.direction).unit();
    let slid = (tip - seen).dot(along).abs();
    let risen = (tip - seen).cross(along).abs();
    (risen <= cut && slid <= cut.max(gauge.reach as f32) && gauge.confirms([tip].into_iter())).then_some(tip)
}
