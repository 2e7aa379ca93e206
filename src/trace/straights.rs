//! Finds the straight parts of the stretch between two corners.
//!
//! The stretch is cut into a coarse polygon, and each side is grown along its line for as long as the points stay on
//! it.

use super::ring::{Gauge, Line};
use crate::shape::Point;
use std::ops::Range;

/// A straight part between curves has at least this many points for each of the gauge's reach.
const LEAST_REACHES: usize = 3;
/// Past the end of a straight part, the edge moves this many times its slack off the line within
/// [`LEAVING_SHARE`] of the part's length. A gentle curve that only seems straight takes longer.
const LEAVING_SLACKS: f32 = 3.0;
const LEAVING_SHARE: f32 = 0.16;
/// Points at a corner that its blunting may have moved.
const BLUNTED: usize = 1;

/// A run of points on one line.
pub(super) struct Straight {
    pub range: Range<usize>,
    pub line: Line,
}

/// How far points of a straight part may be from its line.
fn slack(gauge: &Gauge) -> f32 {
    gauge.noise + 0.35 * (gauge.tolerance - gauge.noise)
}

/// The line through `points`, made level or upright if they cannot tell the difference.
fn snapped(points: &[Point], gauge: &Gauge) -> Line {
    let mut line = Line::fitted(points);
    let Point { x, y } = line.direction;
    let length = (points[points.len() - 1] - points[0]).length();
    if x.abs().min(y.abs()) * length <= slack(gauge) - gauge.noise && length > 1.0 {
        line.direction =
            if x.abs() < y.abs() { Point::new(0.0, y.signum()) } else { Point::new(x.signum(), 0.0) };
    }
    line
}

/// The line that all of a stretch between corners lies on, if there is one.
pub(super) fn whole(points: &[Point], gauge: &Gauge) -> Option<Line> {
    let skip = (BLUNTED + usize::from(gauge.noise > 0.0)).min((points.len() - 2) / 3);
    let inner = &points[skip..points.len() - skip];
    let chord = (inner[inner.len() - 1] - inner[0]).unit();
    let slack = slack(gauge);
    if chord.cross(inner[inner.len() / 2] - inner[0]).abs() > 3.0 * slack {
        return None;
    }
    let line = snapped(inner, gauge);
    inner.iter().all(|&point| line.offset(point).abs() <= 1.2 * slack).then_some(line)
}

/// Cuts `range` at its farthest point from the chord until each part is nearly straight.
fn polygon(points: &[Point], range: Range<usize>, slack: f32, least: usize, edges: &mut Vec<Range<usize>>) {
    let mut pending = vec![range];
    while let Some(range) = pending.pop() {
        if range.len() < least {
            continue;
        }
        let first = points[range.start];
        let chord = (points[range.end - 1] - points[range.start]).unit();
        let mut farthest = range.start + range.len() / 2;
        let mut most = 0.0;
        for index in range.clone().step_by(1 + range.len() / 24) {
            let offset = chord.cross(points[index] - first).abs();
            if offset > most {
                farthest = index;
                most = offset;
            }
        }
        if most <= 2.0 * slack && chord != Point::ZERO {
            edges.push(range);
        } else {
            let farthest = farthest.clamp(range.start + 1, range.end - 2);
            pending.extend([range.start..farthest + 1, farthest..range.end]);
        }
    }
}

/// How many of `points` lie within `slack` of `line` before one does not.
fn staying<'a>(points: impl Iterator<Item = &'a Point>, line: &Line, slack: f32) -> usize {
    points.take_while(|&&point| line.offset(point).abs() <= slack).count()
}

/// Grows a seed along its line within `free`, and keeps it if the edge then leaves the line briskly.
fn grow(points: &[Point], seed: Range<usize>, free: Range<usize>, gauge: &Gauge) -> Option<Straight> {
    let slack = slack(gauge);
    let middle = seed.start.midpoint(seed.end);
    let core = |range: &Range<usize>| &points[range.start + range.len() / 8..range.end - range.len() / 8];
    let mut range = seed;
    for _ in 0..2 {
        let line = Line::fitted(core(&range));
        let before = staying(points[free.start..middle].iter().rev(), &line, slack);
        range = middle - before..middle + staying(points[middle..free.end].iter(), &line, slack);
        if range.len() < LEAST_REACHES * gauge.reach {
            return None;
        }
    }
    let line = snapped(core(&range), gauge);
    let leaving = [
        staying(points[..range.start].iter().rev(), &line, LEAVING_SLACKS * slack),
        staying(points[range.end..].iter(), &line, LEAVING_SLACKS * slack),
    ];
    // An end that reaches a corner says nothing, so the other must speak for both.
    if leaving[0].max(leaving[1]) as f32 > LEAVING_SHARE * range.len() as f32 {
        return None;
    }
    // A curve that leaves the line has begun before it shows. By a parabola, that is as far again.
    let near_corner = gauge.reach;
    let start = if range.start <= near_corner { 0 } else { range.start + leaving[0] };
    let end = if range.end + near_corner >= points.len() { points.len() } else { range.end - leaving[1] };
    Some(Straight { range: start..end, line })
}

/// The straight parts of a stretch, in order and apart from each other.
pub(super) fn straights(points: &[Point], gauge: &Gauge) -> Vec<Straight> {
    let mut seeds = Vec::new();
    polygon(points, 0..points.len(), slack(gauge), LEAST_REACHES * gauge.reach, &mut seeds);
    seeds.sort_by_key(|seed| std::cmp::Reverse(seed.len()));
    let mut found: Vec<Straight> = Vec::new();
    for seed in seeds {
        let middle = seed.start.midpoint(seed.end);
        let next = found.partition_point(|straight| straight.range.end <= middle);
        let start = next.checked_sub(1).map_or(0, |last| found[last].range.end);
        let free = start..found.get(next).map_or(points.len(), |straight| straight.range.start);
        if free.contains(&middle)
            && let Some(straight) = grow(points, seed, free, gauge)
        {
            found.insert(next, straight);
        }
    }
    found
}
