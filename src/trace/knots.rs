//! The points that an outline must pass through: corners, the ends of straight parts, and extrema.

use super::corners::{bar_end, corners, tip};
use super::ring::{Gauge, Line, Ring, parabola};
use super::straights::{Straight, straights, whole};
use crate::shape::Point;
use std::ops::Range;

/// Where two pieces of the outline meet.
#[derive(Clone, Copy, Debug)]
pub(super) struct Knot {
    /// The ring's point that it stands for.
    pub index: usize,
    pub point: Point,
    /// The direction of a smooth joint. A corner has none.
    pub tangent: Option<Point>,
    /// Whether the piece after it is a line.
    pub starts_line: bool,
}

/// The stretch from one corner to the next.
struct Span {
    range: Range<usize>,
    straights: Vec<Straight>,
}

impl Span {
    fn new(ring: &Ring, range: Range<usize>, gauge: &Gauge) -> Self {
        let points = ring.stretch(range.clone());
        let straights = match whole(points, gauge) {
            Some(line) => vec![Straight { range: 0..points.len(), line }],
            None => straights(points, gauge),
        };
        Self { range, straights }
    }

    /// The edge's line at the span's start or end, and whether the edge is straight there.
    fn edge(&self, ring: &Ring, at_end: bool, gauge: &Gauge) -> (Line, bool) {
        let points = ring.stretch(self.range.clone());
        let straight = match at_end {
            true => self.straights.last().filter(|last| last.range.end == points.len()),
            false => self.straights.first().filter(|first| first.range.start == 0),
        };
        if let Some(straight) = straight {
            return (straight.line, true);
        }
        let inner = if points.len() > 3 { &points[1..points.len() - 1] } else { points };
        let count = (2 * gauge.reach).min(inner.len());
        (Line::fitted(if at_end { &inner[inner.len() - count..] } else { &inner[..count] }), false)
    }
}

/// A smooth joint at `index`, placed by a parabola through up to `reach` points on each side.
pub(super) fn smooth_knot(ring: &Ring, index: usize, reach: usize) -> Knot {
    let points = ring.stretch(index - reach..index + reach + 1);
    let here = ring.at(index);
    let along = (points[2 * reach] - points[0]).unit();
    let fitted = parabola(points.iter().map(|&point| (along.dot(point - here), along.cross(point - here))));
    let [offset, slope, _] = fitted.filter(|[offset, ..]| offset.abs() < 1.0).unwrap_or_default();
    let tangent = (along != Point::ZERO).then(|| (along + along.left() * slope).unit());
    Knot { index, point: here + along.left() * offset, tangent, starts_line: false }
}

/// The knot where a curve is farthest in the direction `outwards`, near the point `index` of `range`.
fn extremum(ring: &Ring, index: usize, range: &Range<usize>, outwards: Point, gauge: &Gauge) -> Knot {
    let peak = ring.at(index);
    let along = outwards.left();
    let depth = 3.0 * gauge.noise + 0.1;
    let is_near = |&index: &usize| (peak - ring.at(index)).dot(outwards) <= depth;
    let start = (range.start..index).rev().take_while(is_near).last().unwrap_or(index).min(index - 1);
    let end = (index..range.end).take_while(is_near).last().unwrap_or(index).max(index + 1);
    let points = ring.stretch(start..end + 1);
    let place = |point: Point| (along.dot(point - peak), outwards.dot(point - peak));
    let first = place(points[0]).0;
    let last = place(points[points.len() - 1]).0;
    let vertex = parabola(points.iter().map(|&point| place(point)))
        .map(|[a, b, c]| (-b / (2.0 * c), a - b * b / (4.0 * c)))
        .filter(|&(u, v)| (u - first) * (u - last) < 0.0 && v.abs() <= gauge.tolerance);
    let (u, v) = vertex.unwrap_or_default();
    let nearest = (start..=end).min_by_key(|&index| (place(ring.at(index)).0 - u).abs().to_bits());
    let tangent = Some(along * (last - first).signum());
    Knot {
        index: nearest.unwrap_or(index),
        point: peak + along * u + outwards * v,
        tangent,
        starts_line: false,
    }
}

/// The extrema of the curve over `range` that stand out from its noise, in order.
fn extrema(ring: &Ring, range: Range<usize>, gauge: &Gauge) -> Vec<Knot> {
    let points = ring.stretch(range.clone());
    let mut found = Vec::new();
    let prominence = gauge.tolerance + gauge.noise;
    for axis in [Point::new(1.0, 0.0), Point::new(0.0, 1.0)] {
        let origin = points[0].dot(axis);
        let Some(start) = points.iter().position(|point| (point.dot(axis) - origin).abs() > prominence)
        else {
            continue;
        };
        let mut outwards = axis * (points[start].dot(axis) - origin).signum();
        let mut peak = start;
        let mut height = points[start].dot(outwards);
        for (index, point) in points.iter().enumerate().skip(start) {
            let own = point.dot(outwards);
            if own > height {
                peak = index;
                height = own;
            } else if own < height - prominence {
                found.push(extremum(ring, range.start + peak, &range, outwards, gauge));
                outwards = -outwards;
                peak = index;
                height = -own;
            }
        }
    }
    found.sort_by_key(|knot| knot.index);
    found
}

/// Adds the ends of a span's straight parts, after the knot that starts it.
fn add_straights(ring: &Ring, span: &Span, gauge: &Gauge, knots: &mut Vec<Knot>) {
    let mut previous: Option<&Straight> = None;
    for straight in &span.straights {
        let line = &straight.line;
        let range = &straight.range;
        let on_line = |offset: usize, starts_line: bool| {
            let index = span.range.start + offset;
            Knot { index, point: line.foot(ring.at(index)), tangent: Some(line.direction), starts_line }
        };
        // Two lines that meet with no curve between them make a corner too shallow to see from nearby.
        let shallow = previous.and_then(|previous| {
            let between = previous.range.end - 1..range.start + 1;
            let point = previous.line.meet(line)?;
            let indices = span.range.start + between.start..span.range.start + between.end;
            let index = indices.clone().min_by_key(|&index| (ring.at(index) - point).length().to_bits())?;
            let is_on = |at: usize| {
                (if at < index { &previous.line } else { line }).offset(ring.at(at)).abs() <= gauge.tolerance
            };
            let point = tip(&previous.line, line, ring.at(index), gauge)?;
            indices.into_iter().all(is_on).then_some(Knot { index, point, tangent: None, starts_line: true })
        });
        if let Some(corner) = shallow {
            knots.pop();
            knots.push(corner);
        } else if range.start > 0 {
            knots.push(on_line(range.start, true));
        }
        if range.end < span.range.len() {
            knots.push(on_line(range.end - 1, false));
        }
        previous = Some(straight);
    }
}

/// Where a ring without corners is opened: at its tightest bend, which no straight part passes.
fn seam(ring: &Ring, gauge: &Gauge) -> usize {
    let reach = (4 * gauge.reach).min(ring.count / 4).max(1);
    let indices = (ring.count..2 * ring.count).step_by(gauge.reach);
    indices
        .min_by(|&a, &b| ring.straightness(a, reach).total_cmp(&ring.straightness(b, reach)))
        .unwrap_or(ring.count)
}

/// The knots at corners and at the ends of straight parts.
pub(super) fn frame(ring: &Ring, gauge: &Gauge) -> Vec<Knot> {
    let corners = corners(ring, gauge);
    let mut knots = Vec::new();
    let Some(&first) = corners.first() else {
        let seam = seam(ring, gauge);
        let mut span = Span { range: seam..seam + ring.count + 1, straights: Vec::new() };
        span.straights = straights(ring.stretch(span.range.clone()), gauge);
        // The seam hides how a part ends there, so only a long one is believed.
        let is_inner = |range: &Range<usize>| range.start > 0 && range.end <= ring.count;
        span.straights.retain(|Straight { range, .. }| is_inner(range) || range.len() > ring.count / 8);
        for Straight { range, .. } in &mut span.straights {
            *range = range.start.max(1)..range.end.min(ring.count);
        }
        add_straights(ring, &span, gauge, &mut knots);
        return knots;
    };
    let ends = corners[1..].iter().copied().chain([first + ring.count]);
    let spans: Vec<_> =
        corners.iter().zip(ends).map(|(&start, end)| Span::new(ring, start..end + 1, gauge)).collect();
    for (span, previous) in spans.iter().zip(spans.iter().cycle().skip(spans.len() - 1)) {
        let (before, ends_line) = previous.edge(ring, true, gauge);
        let (after, starts_line) = span.edge(ring, false, gauge);
        let index = span.range.start;
        let seen = ring.at(span.range.start);
        let blunt = match (ends_line, starts_line) {
            (true, false) => before.foot(seen),
            (false, true) => after.foot(seen),
            _ => seen,
        };
        let corner = |(index, point): (usize, Point)| Knot { index, point, tangent: None, starts_line };
        let tip = tip(&before, &after, seen, gauge);
        // A field's cells are much finer than its strokes, but an image's pixels need not be.
        let may_be_bar = tip.is_none() && gauge.field.is_none();
        match may_be_bar.then(|| bar_end(ring, index, [&before, &after], gauge)).flatten() {
            Some([first, second]) => {
                knots.extend([Knot { starts_line: true, ..corner(first) }, corner(second)])
            }
            None => knots.push(corner((index, tip.unwrap_or(blunt)))),
        }
        add_straights(ring, span, gauge, &mut knots);
    }
    knots
}

/// The knots of a `frame` and the extrema between them, in order, with the first repeated a lap on.
pub(super) fn with_extrema(ring: &Ring, mut frame: Vec<Knot>, gauge: &Gauge) -> Vec<Knot> {
    if frame.is_empty() {
        let lap = ring.count..2 * ring.count;
        let lowest =
            lap.min_by(|&a, &b| ring.at(a).y.total_cmp(&ring.at(b).y)).unwrap_or(ring.count) + ring.count;
        let around = lowest - ring.count / 3..lowest + ring.count / 3;
        frame.push(extremum(ring, lowest, &around, Point::new(0.0, -1.0), gauge));
    }
    let closing = Knot { index: frame[0].index + ring.count, ..frame[0] };
    let mut knots = Vec::with_capacity(2 * frame.len() + 4);
    for (knot, next) in frame.iter().zip(frame[1..].iter().chain([&closing])) {
        knots.push(*knot);
        if !knot.starts_line && next.index > knot.index {
            for extremum in extrema(ring, knot.index..next.index + 1, gauge) {
                // In noisy points, a piece that short would have no direction to go by.
                let room = usize::from(gauge.noise > 0.0);
                if extremum.index > knots[knots.len() - 1].index + room && extremum.index + room < next.index
                {
                    knots.push(extremum);
                }
            }
        }
    }
    knots.push(closing);
    knots
}
