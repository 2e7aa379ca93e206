//! Fits parts again once their corners are known, and joins those that are one.

use super::arc::{Fitted, Moments};
use super::edge::{Edge, Part};
use super::joints::Joint;
use std::collections::VecDeque;

/// In squared deviations: what an arc must gain over a line, and two parts over one.
const BEND_PRICE: f32 = 12.0;
const SPLIT_PRICE: f32 = 30.0;
/// In deviations. A bend or a split that moves the points less is too slight to keep, however many points show it.
const LEAST_GAIN: f32 = 0.9;
/// In deviations, of at most `CLOSE_NOISE` pixels each: how near to a line two parts must stay for it to replace them.
const CLOSE: f32 = 4.0;
const CLOSE_NOISE: f32 = 0.12;
/// Fewer points than this do not place a part better than the blur's model did.
const LEAST_POINTS: usize = 4;

/// A part's line or arc, from those of its points that are clear of the corners with its neighbours.
pub(super) fn refit(edge: &Edge, before: &Part, part: &Part, after: &Part) -> Option<Fitted> {
    let quality = &edge.quality;
    let clearance = if quality.is_bilevel { 0.7 } else { 1.9 * quality.blur };
    let blunted = |other: &Part, joint: Joint, indices: &mut dyn Iterator<Item = usize>| {
        let line = other.arc.tangent(joint.seen);
        // At a gentle corner the other side stays near for long, but moves the points only within the blur's reach.
        let most = if joint.turn.abs() < 1.6 { quality.reach() } else { 4 * quality.reach() + 2 };
        let near = indices.take(most).take_while(|&index| line.offset(edge.ring.at(index)).abs() < clearance);
        if joint.turn.abs() > 0.5 { near.count() } else { 0 }
    };
    let start = part.start + blunted(before, Joint::new(edge, before, part), &mut part.range());
    let end = part.end() - blunted(after, Joint::new(edge, part, after), &mut part.range().rev());
    if end < start + LEAST_POINTS * if part.arc.is_straight() { 1 } else { 2 } {
        return None;
    }
    let mut moments = Moments::about(edge.ring.at(start));
    (start..end).for_each(|index| moments.add(edge.ring.at(index), quality.noise.powi(-2)));
    let chord = edge.chord(start..end);
    let way: f32 = edge.ring.stretch(start..end).windows(2).map(|pair| (pair[1] - pair[0]).length()).sum();
    let spread = moments.spread(chord);
    let line = spread.line();
    let Fitted { arc, misfit } = spread.arc();
    let misfit = misfit + price(BEND_PRICE, end - start);
    let arc = arc.shifted(-quality.shrinkage(arc.curvature));
    let best =
        if misfit < line.misfit && end >= start + 2 * LEAST_POINTS { Fitted { arc, misfit } } else { line };
    // Each point is expected to miss by one deviation, so that fits to more and fewer points can be compared.
    let misfit = best.misfit - (end - start) as f32;
    (way < super::parts::detour(&best.arc) * chord.length()).then_some(Fitted { misfit, ..best })
}

fn price(least: f32, count: usize) -> f32 {
    least.max(LEAST_GAIN * LEAST_GAIN * count as f32)
}

/// Joins the second and third of four parts, if one line or arc will do for both.
fn joined(edge: &Edge, [before, first, second, after]: [&Part; 4]) -> Option<Part> {
    if Joint::new(edge, first, second).turn.abs() > 0.6 {
        return None;
    }
    let longer = if first.count > second.count { first } else { second };
    let both = Part { start: first.start, count: first.count + second.count, arc: longer.arc };
    let Fitted { arc, misfit } = refit(edge, before, &both, after)?;
    let apart = [refit(edge, before, first, second), refit(edge, first, second, after)];
    let apart: f32 = apart.iter().flatten().map(|fitted| fitted.misfit).sum();
    // A line and a curve are not made one curve for a slight gain.
    let is_bending = !arc.is_straight() && (first.arc.is_straight() || second.arc.is_straight());
    let allowed = if is_bending { BEND_PRICE } else { price(SPLIT_PRICE, both.count) };
    // Noise that many points share passes for a bend, so a line also takes the place of whatever stays close to it.
    let is_close = |part: &Part| {
        let places =
            [part.start, part.start + part.count / 2, part.end() - 1].map(|index| edge.ring.at(index));
        places.iter().all(|&place| {
            arc.offset(part.arc.foot(place)).abs() < CLOSE * edge.quality.noise.min(CLOSE_NOISE)
        })
    };
    let is_line = arc.is_straight() && is_close(first) && is_close(second);
    (is_line || misfit < apart + allowed).then_some(Part { arc, ..both })
}

/// Fits every part again, and joins what it can.
pub(super) fn refit_all(edge: &Edge, parts: &mut VecDeque<Part>) {
    let mut left = parts.len();
    while left > 0 && parts.len() >= 3 {
        left -= 1;
        let [before, part, after, beyond] = [0, 1, 2, 3].map(|at| parts[at % parts.len()]);
        if let Some(both) =
            (parts.len() > 3).then(|| joined(edge, [&before, &part, &after, &beyond])).flatten()
        {
            parts.remove(2);
            parts[1] = both;
        } else if let Some(fitted) = refit(edge, &before, &part, &after) {
            parts[1].arc = fitted.arc;
        }
        parts.rotate_left(1);
    }
}
