//! Cuts an edge into the lines and arcs that describe it most briefly.
//!
//! A cut costs its points' squared misses, in units of their noise, plus a price for each part. Dynamic programming
//! finds the cheapest, and drops the starts that can no longer win, as in Killick, Fearnhead and Eckley's PELT.

use super::arc::{Arc, Fitted, Moments, Spread};
use super::edge::{Edge, Part};
use crate::shape::Point;
use crate::trace::ring::Line;
use std::ops::Range;

const LINE_PRICE: f32 = 14.0;
const ARC_PRICE: f32 = 21.0;
/// The most starts that are kept open, which bounds the work for each point.
const OPEN_STARTS: usize = 24;
/// Away from corners, parts end only at one point in this many.
const STRIDE: usize = 3;
/// The longest way along a line and along an arc, for each pixel of its chord. A fit knows nothing of the points'
/// order, and could otherwise take both sides of a hairline for one.
const LINE_DETOUR: f32 = 1.3;
const ARC_DETOUR: f32 = 1.75;

/// A place where the last part may start.
struct Start {
    index: usize,
    /// Of the cheapest cut up to there.
    cost: f32,
    /// The same, with a last part from there to the latest point.
    total: f32,
    moments: Moments,
    way: f32,
}

pub(super) fn detour(arc: &Arc) -> f32 {
    if arc.is_straight() { LINE_DETOUR } else { ARC_DETOUR }
}

/// The cheaper of a line and an arc, with its price added to its misfit.
fn cheapest(spread: &Spread, count: usize, way: f32, chord: Point) -> Option<Fitted> {
    let detour = (way - 0.5) / chord.length().max(1e-3);
    let line = spread.line();
    let line = (detour <= LINE_DETOUR).then_some(Fitted { misfit: line.misfit + LINE_PRICE, ..line });
    if count < 4 || detour > ARC_DETOUR || line.is_some_and(|line| line.misfit <= ARC_PRICE) {
        return line;
    }
    let arc = spread.arc();
    let arc = Fitted { misfit: arc.misfit + ARC_PRICE, ..arc };
    Some(line.filter(|line| line.misfit <= arc.misfit).unwrap_or(arc))
}

fn fit(edge: &Edge, range: Range<usize>) -> Option<Fitted> {
    let way = edge.ring.stretch(range.clone()).windows(2).map(|pair| (pair[1] - pair[0]).length()).sum();
    cheapest(&edge.spread(range.clone()), range.len(), way, edge.chord(range))
}

/// The ranges of the cheapest cut of one lap from `seam`.
fn cut(edge: &Edge, seam: usize) -> Vec<Range<usize>> {
    let ring = &edge.ring;
    let end = seam + ring.count;
    let is_blunted = |index: usize| edge.weight(index) * edge.quality.noise * edge.quality.noise < 0.7;
    let open = |index: usize, cost: f32| Start {
        index,
        cost,
        total: cost,
        moments: Moments::about(ring.at(index)),
        way: 0.0,
    };
    let mut starts = vec![open(seam, 0.0)];
    let mut last_starts = vec![seam; ring.count];
    for index in seam..end {
        let point = ring.at(index);
        let weight = edge.weight(index);
        let step = (point - ring.at(index - 1)).length();
        for start in &mut starts {
            start.moments.add(point, weight);
            start.way += if index > start.index { step } else { 0.0 };
        }
        let is_due = (index + 1 - seam).is_multiple_of(STRIDE) || index + 1 == end;
        if !is_due && ring.count > 64 && !is_blunted(index) && !is_blunted(index + 1) {
            continue;
        }
        for start in &mut starts {
            let chord = point - ring.at(start.index);
            let fitted = cheapest(&start.moments.spread(chord), index + 1 - start.index, start.way, chord);
            start.total = start.cost + fitted.map_or(1e9, |fitted| fitted.misfit);
        }
        starts.sort_by(|a, b| a.total.total_cmp(&b.total));
        let best = starts[0].total;
        last_starts[index - seam] = starts[0].index;
        starts.retain(|start| start.total <= best + ARC_PRICE);
        starts.truncate(OPEN_STARTS);
        starts.push(open(index + 1, best));
    }
    let earlier = |end: usize| (end > seam).then(|| last_starts[end - 1 - seam]..end);
    let mut ranges: Vec<_> = std::iter::successors(earlier(end), |range| earlier(range.start)).collect();
    ranges.reverse();
    ranges
}

/// The parts of an edge, in order.
pub(super) fn parts(edge: &Edge) -> Vec<Part> {
    let ring = &edge.ring;
    let reach = (2 * edge.quality.reach()).min(ring.count / 4).max(1);
    let straightness = |index: &usize| ring.straightness(*index, reach);
    let lap = ring.count..2 * ring.count;
    let seam = lap.min_by(|a, b| straightness(a).total_cmp(&straightness(b))).unwrap_or(ring.count);
    let mut ranges = cut(edge, seam);
    // The seam was forced, so the parts on both sides of it may be one.
    if let [first, _, .., last] = &ranges[..] {
        let joined = last.start..last.end + first.len();
        let cost = |range: &Range<usize>| fit(edge, range.clone()).map_or(f32::MAX, |fitted| fitted.misfit);
        if cost(&joined) < cost(first) + cost(last) {
            ranges[0] = joined;
            ranges.pop();
        }
    }
    let part = |range: Range<usize>| {
        let direction = edge.chord(range.start - 1..range.end + 1).unit();
        let lone = Arc::straight(Line { through: ring.at(range.start), direction });
        let arc = fit(edge, range.clone()).filter(|_| range.len() > 1).map_or(lone, |fitted| fitted.arc);
        edge.part(range, arc.shifted(-edge.quality.shrinkage(arc.curvature)))
    };
    ranges.into_iter().map(part).collect()
}
