//! Decides how two parts of an edge meet, and restores the corner that blur took from between them.

use super::blur::angle;
use super::edge::{Edge, Part};
use crate::shape::Point;

/// In radians. A gentler turn between curves is smooth, and a sharper one is a corner however noisy the edge is.
const LEAST_CORNER: f32 = 0.22;
const LEAST_CORNER_IN_BEND: f32 = 0.4;
const SURE_CORNER: f32 = 1.05;
/// In squared deviations: what a gentle corner must gain over a curve.
const CORNER_PRICE: f32 = 8.0;
/// In radians. Sides that turn back by more are those of a bar, and have no tip.
const SHARPEST_TIP: f32 = 2.97;

/// The least strength of ink, or of paper, on the way to a tip.
const FAINTEST_TIP: f32 = 0.14;
/// The farthest that a tip reaches past the edge, in widths of the blur.
const LONGEST_TIP: f32 = 3.0;
/// In pixels, where no grey levels confirm it.
const LONGEST_BILEVEL_TIP: f32 = 2.5;

/// Where two parts meet.
#[derive(Clone, Copy, Debug)]
pub(super) struct Joint {
    /// Where the parts cross, if they do so near enough.
    pub tip: Option<Point>,
    /// Where the edge passes from one to the other.
    pub seen: Point,
    /// In radians, positive to the left.
    pub turn: f32,
}

impl Joint {
    pub fn new(edge: &Edge, before: &Part, after: &Part) -> Self {
        let seen = edge.start_of(after);
        let turn_at =
            |point: Point| angle(before.arc.tangent(point).direction, after.arc.tangent(point).direction);
        let tip = before.arc.meet(&after.arc, seen).filter(|&tip| {
            let arriving = before.arc.tangent(tip).direction;
            let leaving = after.arc.tangent(tip).direction;
            let along = (arriving + leaving).unit();
            // Blur cuts a tip back to where it is about as wide as the blur.
            let slenderness = (arriving - leaving).length() / (arriving + leaving).length();
            let quality = &edge.quality;
            let cut = (quality.blur + 0.55) * slenderness.min(LONGEST_TIP) + 2.0 * quality.noise + 0.15;
            let slide = 2.0 * quality.blur + 1.5;
            let reach = edge.quality.reach() + 1;
            let near = after.start - reach.min(before.count)..after.start + reach.min(after.count);
            let away = tip - edge.ring.at(edge.nearest(near, tip));
            let turn = turn_at(tip);
            // Where a long tip passes, the image shows at least a faint trace of it.
            let trace = || 0.5 + (edge.image.strength(tip - away * 0.6) - 0.5) * turn.signum();
            let rise = away.cross(along).abs();
            let is_shown = || match quality.is_bilevel {
                true => rise <= LONGEST_BILEVEL_TIP,
                false => rise <= 1.3 * quality.blur + 0.3 || trace() > FAINTEST_TIP,
            };
            let is_borne = turn.abs() < 2.0 || before.count.min(after.count) as f32 >= rise;
            turn.abs() < SHARPEST_TIP
                && is_borne
                && rise <= cut
                && away.dot(along).abs() <= slide
                && is_shown()
        });
        Self { tip, seen, turn: turn_at(tip.unwrap_or(seen)) }
    }

    /// Whether the turn is too sharp to be a smooth curve that noise or its own changing curvature broke in two.
    pub fn is_corner(&self, edge: &Edge, before: &Part, after: &Part) -> bool {
        let variance = |part: &Part| {
            let own = edge.spread(part.range()).direction_variance();
            // An arc's direction is less sure at its ends, and a short line may be a piece of a curve.
            if part.arc.is_straight() { 2.0 * own } else { 16.0 * own }
        };
        let doubt = (variance(before) + variance(after)).sqrt();
        let turn = self.turn.abs();
        let is_bending =
            [before, after].iter().any(|part| part.arc.curvature * self.turn * edge.span(part) > 0.15);
        let least = if is_bending { LEAST_CORNER_IN_BEND } else { LEAST_CORNER };
        turn > SURE_CORNER || turn > least + 2.5 * doubt && !is_one_arc(edge, before, after)
    }
}

/// Whether an arc across the joint fits the points there about as well as the two parts do.
fn is_one_arc(edge: &Edge, before: &Part, after: &Part) -> bool {
    let quality = &edge.quality;
    let reach = (before.count.min(after.count) / 2).clamp(quality.reach() + 2, 4 * quality.reach() + 6);
    let near = after.start - reach.min(before.count)..after.start + reach.min(after.count);
    let apart = near.clone().map(|index| {
        let arc = if index < after.start { &before.arc } else { &after.arc };
        edge.weight(index) * arc.offset(edge.ring.at(index)).powi(2)
    });
    let apart = apart.sum::<f32>().min(near.len() as f32);
    edge.spread(near).arc().misfit < apart + CORNER_PRICE
}
