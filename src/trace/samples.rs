//! Fits few curves to the samples of a pen.
//!
//! The track is cut at its corners. Between them, a line or a cubic is tried, and split at a smooth joint until every
//! sample is near it. Neighbours that fit as one are then merged. Lengths are in tolerances.

use super::cubic::{Cubic, fit};
use super::knots::{Knot, smooth_knot};
use super::ring::{Gauge, Line, Ring};
use crate::error::{Result, check_range, ensure};
use crate::limits::{MAX_COORDINATE, MAX_STROKE_STAMPS};
use crate::memory;
use crate::shape::{Path, Point, Rect};

/// Samples that lie closer together differ mostly by their noise, and give no direction.
const LEAST_STEP: f32 = 2.5;
/// A turn is measured between chords of this length.
const CORNER_REACH: f32 = 7.0;
/// The cosines of the gentlest corner, and of a turn that is a corner even on a tight curve.
const LEAST_CORNER: f32 = 0.7;
const SURE_CORNER: f32 = -0.3;
/// Over a longer reach a curve turns more, and a corner does not. A turn that grows by this factor is a curve's.
const CURVE_GROWTH: f32 = 1.3;
/// A finer tolerance, as a share of the track's size, is lost in the rounding of an `f32`.
const FINEST_TOLERANCE: f32 = 1e-5;
const WORKING_BYTES_PER_SAMPLE: usize = 256;

const GAUGE: Gauge = Gauge { noise: 0.0, tolerance: 1.0, reach: 2, least_corner: 0.0, field: None };

/// One curve of a fitted track.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    /// A line has its handles at its thirds.
    pub points: [Point; 4],
    pub is_line: bool,
    /// The index of the sample that it ends at.
    pub end: usize,
}

impl Span {
    pub fn at(&self, t: f32) -> Point {
        Cubic(self.points).at(t).0
    }
}

/// The indices of the samples at corners, in order.
fn corners(points: &[Point]) -> Vec<usize> {
    let mut spaced = vec![0];
    for (index, &point) in points.iter().enumerate() {
        if (point - points[spaced[spaced.len() - 1]]).length() >= LEAST_STEP {
            spaced.push(index);
        }
    }
    // The directions in which the track arrives at a spaced sample and leaves it.
    let chords = |at: usize, reach: f32| {
        let here = points[spaced[at]];
        let far = |others: &mut dyn Iterator<Item = &usize>| {
            let others = others.take(reach as usize).map(|&index| points[index] - here);
            others.reduce(|chord, next| if chord.length() < reach { next } else { chord }).unwrap_or_default()
        };
        [-far(&mut spaced[..at].iter().rev()), far(&mut spaced[at + 1..].iter())]
    };
    let turn = |[arriving, leaving]: [Point; 2]| (arriving.unit() - leaving.unit()).length();
    let turns: Vec<f32> = (0..spaced.len()).map(|at| turn(chords(at, CORNER_REACH))).collect();
    let mut corners = Vec::new();
    for at in 1..spaced.len().saturating_sub(1) {
        let [arriving, leaving] = chords(at, CORNER_REACH);
        let cosine = arriving.unit().dot(leaving.unit());
        let is_near = |other: &usize| (points[spaced[*other]] - points[spaced[at]]).length() < CORNER_REACH;
        let mut rivals = (at.saturating_sub(4)..spaced.len().min(at + 5)).filter(is_near);
        let is_sharpest = rivals.all(|other| (turns[other], other) <= (turns[at], at));
        // Another corner may lie on one side, so each side is lengthened by itself.
        let [far_before, far_after] = chords(at, 2.0 * CORNER_REACH);
        let is_lone = turn([far_before, leaving]).min(turn([arriving, far_after])) < CURVE_GROWTH * turns[at]
            && CURVE_GROWTH * turn(chords(at, 0.5 * CORNER_REACH)) > turns[at];
        let is_measured = arriving.length().min(leaving.length()) > 2.0 * LEAST_STEP;
        if is_measured && is_sharpest && (cosine < SURE_CORNER || cosine < LEAST_CORNER && is_lone) {
            let outwards = arriving.unit() - leaving.unit();
            // Where the pen turns right back, all samples near the tip seem to turn as much.
            let steps = if cosine < SURE_CORNER { 3 } else { 1 };
            let near = spaced[at.saturating_sub(steps)] + 1..spaced[(at + steps).min(spaced.len() - 1)];
            let height = |index: &usize| (points[*index] - points[spaced[at]]).dot(outwards);
            corners.extend(near.max_by(|a, b| height(a).total_cmp(&height(b))));
        }
    }
    corners.sort_unstable();
    corners.dedup();
    corners
}

/// The one span between two knots, or else the index at which to split.
fn join(track: &Ring, from: &Knot, to: &Knot) -> Result<Span, usize> {
    let points = track.stretch(from.index + 1..to.index);
    let chord = to.point - from.point;
    let is_on_chord = |&point: &Point| {
        let share = (point - from.point).dot(chord) / chord.dot(chord).max(f32::MIN_POSITIVE);
        (from.point + chord * share.clamp(0.0, 1.0) - point).length() <= 1.0
    };
    if from.tangent.is_none() && to.tangent.is_none() && points.iter().all(is_on_chord) {
        let points = [0.0, 1.0 / 3.0, 2.0 / 3.0, 1.0].map(|share| from.point.lerp(to.point, share));
        return Ok(Span { points, is_line: true, end: to.index });
    }
    if points.is_empty() {
        let handle = |knot: &Knot| knot.tangent.unwrap_or(chord.unit()) * (chord.length() / 3.0);
        let points = [from.point, from.point + handle(from), to.point - handle(to), to.point];
        return Ok(Span { points, is_line: false, end: to.index });
    }
    let fit = fit(from, to, points, &GAUGE);
    if fit.error <= 1.0 {
        return Ok(Span { points: fit.curve.0, is_line: false, end: to.index });
    }
    Err(from.index + 1 + fit.worst.clamp(points.len() / 3, 2 * points.len() / 3))
}

/// A smooth joint near a sample, placed by as many of the `room` samples on each side as run nearly straight.
fn joint(track: &Ring, index: usize, room: usize) -> Knot {
    let is_gentle = |&reach: &usize| track.straightness(index, reach) > 0.93;
    let mut reaches =
        std::iter::successors(Some(room.div_ceil(2)), |&reach| (reach > 1).then_some(2 * reach / 3));
    smooth_knot(track, index, reaches.find(is_gentle).unwrap_or(1))
}

/// A corner or an end, moved onto the lines that the samples beside it follow, if that is within the tolerance.
fn corner(track: &Ring, index: usize, [start, end]: [usize; 2]) -> Knot {
    let seen = track.at(index);
    let side = |indices: &mut dyn Iterator<Item = usize>| {
        let near = indices
            .map(|index| track.at(index))
            .take_while(|&point| (point - seen).length() < 2.0 * CORNER_REACH);
        Some(near.collect::<Vec<_>>()).filter(|near| near.len() >= 4).map(|near| Line::fitted(&near))
    };
    let point = match [side(&mut (start..=index).rev()), side(&mut (index..=end))] {
        [Some(before), Some(after)] => before.meet(&after),
        [Some(line), None] | [None, Some(line)] => Some(line.foot(seen)),
        [None, None] => None,
    };
    let moved = point.map_or(Point::ZERO, |point| point - seen);
    Knot { index, point: seen + moved * (0.9 / moved.length().max(0.9)), tangent: None, starts_line: false }
}

/// Adds the spans between two corners.
fn add_spans(track: &Ring, from: Knot, to: Knot, spans: &mut Vec<Span>) {
    let mut pieces: Vec<(Knot, Span)> = Vec::new();
    let mut start = from;
    let mut pending = vec![to];
    while let Some(&end) = pending.last() {
        match join(track, &start, &end) {
            Ok(mut span) => {
                while let Some(Ok(merged)) = pieces.last().map(|(earlier, _)| join(track, earlier, &end)) {
                    span = merged;
                    start = pieces.pop().map_or(start, |(earlier, _)| earlier);
                }
                pieces.push((start, span));
                start = end;
                pending.pop();
            }
            Err(index) => pending.push(joint(track, index, (index - start.index).min(end.index - index))),
        }
    }
    spans.extend(pieces.into_iter().map(|(_, span)| span));
}

/// The curves that pass within `tolerance` of all `points`. There are none for fewer than two points.
pub(crate) fn fit_spans(points: &[Point], tolerance: f32) -> Result<Vec<Span>> {
    check_range("the tolerance", tolerance, 0.0, MAX_COORDINATE)?;
    ensure!(
        points.len() <= MAX_STROKE_STAMPS,
        LimitExceeded,
        "there are {} samples; the limit is {MAX_STROKE_STAMPS}",
        points.len()
    );
    points.iter().try_for_each(|point| point.checked().map(drop))?;
    let [origin, _, ..] = *points else { return Ok(Vec::new()) };
    memory::check_room(points.len(), WORKING_BYTES_PER_SAMPLE)?;
    let unit =
        tolerance.max(Rect::around(points.iter().copied()).longer_side() * FINEST_TOLERANCE).max(1e-20);
    let points: Vec<Point> = points.iter().map(|&point| (point - origin) * (1.0 / unit)).collect();
    let track = Ring::new(&points);
    let cuts: Vec<usize> = [0].into_iter().chain(corners(&points)).chain([points.len() - 1]).collect();
    let knot = |at: usize| {
        corner(&track, cuts[at], [cuts[at.saturating_sub(1)], cuts[(at + 1).min(cuts.len() - 1)]])
    };
    let mut spans = Vec::new();
    (1..cuts.len()).for_each(|at| add_spans(&track, knot(at - 1), knot(at), &mut spans));
    spans.iter_mut().for_each(|span| span.points = span.points.map(|point| origin + point * unit));
    Ok(spans)
}

/// An open path of few lines and curves that passes within `tolerance` of each of a pen's samples, and keeps their
/// corners. The tolerance should be about twice the most that the pen shakes.
pub fn fit_curves(points: &[Point], tolerance: f32) -> Result<Path> {
    let spans = fit_spans(points, tolerance)?;
    let mut path = Path::new();
    if let Some(start) = spans.first().map(|span| span.points[0]).or(points.first().copied()) {
        path.move_to(start);
    }
    for Span { points: [_, first, second, end], is_line, .. } in spans {
        if is_line {
            path.line_to(end)
        } else {
            path.cubic_to(first, second, end)
        };
    }
    Ok(path)
}
