//! Turns the parts of an edge into the knots at its corners and at the ends of its straight parts.

use super::arc::Arc;
use super::edge::{Edge, Part};
use super::joints::Joint;
use crate::shape::Point;
use crate::trace::knots::Knot;
use crate::trace::ring::Line;

/// A line runs smoothly into a curve only if that curve would bulge this many pixels, and this many deviations more,
/// over the line's length. Otherwise it is the curve's flattest piece.
const LEAST_BULGE: f32 = 0.6;
const LEAST_BULGE_DEVIATIONS: f32 = 6.0;

/// A line is cut back further, by the length over which half this many deviations hide a bend.
const HIDDEN_BEND: f32 = 1.0;
/// In pixels. Parts that end farther apart, and do not cross, are joined by a line.
const NARROWEST_END: f32 = 0.5;

/// Makes a line level or upright if that moves its ends by less than the edge leaves open.
pub(super) fn snap(edge: &Edge, part: &mut Part, tolerance: f32) {
    let Line { through, direction: Point { x, y } } = part.arc.line;
    let span = edge.span(part);
    let noise = edge.quality.noise;
    let slack = (1.5 * noise + 3.5 * noise / (part.count as f32).sqrt()).min(tolerance);
    if part.arc.is_straight() && x.abs().min(y.abs()) * 0.5 * span.max(4.0) <= slack {
        let direction =
            if x.abs() < y.abs() { Point::new(0.0, y.signum()) } else { Point::new(x.signum(), 0.0) };
        part.arc = Arc::straight(Line { through, direction });
    }
}

/// The knot where a line runs smoothly into `curve`, at the line's end if `sign` is 1 and at its start if -1.
fn tangent_knot(edge: &Edge, line: &Part, curve: &Part, joint: &Joint, sign: f32) -> Knot {
    let Line { direction, .. } = line.arc.line;
    // The curve has begun before it shows: where it still ran along the line.
    let arrival = curve.arc.tangent(joint.seen).direction;
    let turned = sign * direction.cross(arrival);
    let back = if curve.arc.is_straight() { 2.0 * edge.quality.blur } else { turned / curve.arc.curvature };
    let hidden = (HIDDEN_BEND * edge.quality.noise / curve.arc.curvature.abs().max(0.02)).sqrt();
    let back = (back.max(0.0) + hidden).min(edge.span(line) / 3.0);
    let point = line.arc.foot(joint.seen - direction * (sign * back));
    let half = line.count / 2;
    let range = if sign > 0.0 { line.start + half..line.end() } else { line.start..line.start + half + 1 };
    Knot { index: edge.nearest(range, point), point, tangent: Some(direction), starts_line: sign < 0.0 }
}

/// The knots of an edge, and its points as they were before blur moved them. Those of lines lose their noise too.
pub(super) fn frame(edge: &Edge, mut parts: Vec<Part>, tolerance: f32) -> (Vec<Knot>, Vec<Point>) {
    let count = parts.len();
    let quality = &edge.quality;
    (1..count).for_each(|at| parts[at].start = parts[at - 1].end());
    let previous = |at: usize| (at + count - 1) % count;
    let next = |at: usize| (at + 1) % count;
    let joint_before = |parts: &[Part], at: usize| Joint::new(edge, &parts[previous(at)], &parts[at]);
    let joints: Vec<Joint> = (0..count).map(|at| joint_before(&parts, at)).collect();
    let corners: Vec<bool> = (0..count)
        .map(|at| count > 1 && joints[at].is_corner(edge, &parts[previous(at)], &parts[at]))
        .collect();
    // Two lines make a corner, unless they are among the short chords of a curve.
    let is_chord = |at: usize, near: usize, far: usize| {
        let is_short = edge.span(&parts[at]) * joints[near].turn.abs() < 8.0 * (0.3 + quality.noise);
        is_short && !corners[far] && joints[near].turn * joints[far].turn > -0.05
    };
    let is_polygonal = |at: usize| {
        let before = previous(at);
        let are_lines = parts[before].arc.is_straight() && parts[at].arc.is_straight();
        let is_plain = joints[at].turn.abs() > 0.4 && joints[at].tip.is_some();
        are_lines && is_plain && !is_chord(before, at, before) && !is_chord(at, at, next(at))
    };
    let mut corners: Vec<bool> = (0..count).map(|at| corners[at] || is_polygonal(at)).collect();
    let is_line = |at: usize| {
        let span = edge.span(&parts[at]);
        let bulge = |joint: usize, other: &Part| match other.arc.is_straight() {
            _ if corners[joint] => f32::MAX,
            true => joints[joint].turn.abs() * span / 4.0,
            false => span * span * other.arc.curvature.abs() / 8.0,
        };
        let least = bulge(at, &parts[previous(at)]).min(bulge(next(at), &parts[next(at)]));
        let share = if corners[at] || corners[next(at)] { 0.5 } else { 1.0 };
        parts[at].arc.is_straight() && least > share * (LEAST_BULGE + LEAST_BULGE_DEVIATIONS * quality.noise)
    };
    let lines: Vec<bool> = (0..count).map(is_line).collect();
    (0..count).filter(|&at| lines[at]).for_each(|at| snap(edge, &mut parts[at], tolerance));

    let mut knots = Vec::new();
    let mut points = edge.ring.stretch(0..edge.ring.count).to_vec();
    let mut tips = Vec::with_capacity(count);
    for (at, after) in parts.iter().enumerate() {
        let before =
            &Part { start: after.start + edge.ring.count - parts[previous(at)].count, ..parts[previous(at)] };
        let joint = Joint::new(edge, before, after);
        let ends_line = lines[previous(at)];
        corners[at] |= ends_line && lines[at] && joint.tip.is_some();
        tips.push(joint.tip.filter(|_| corners[at]));
        if corners[at] {
            let corner =
                |point: Point| Knot { index: after.start, point, tangent: None, starts_line: lines[at] };
            let [arrives, leaves] = [before, after].map(|part| part.arc.foot(joint.seen));
            // A step that doubles back on either part would be a spike.
            let step = leaves - arrives;
            let is_onward = |part: &Part| step.unit().dot(part.arc.tangent(joint.seen).direction) > -0.4;
            let is_end = step.length() > NARROWEST_END && is_onward(before) && is_onward(after);
            match joint.tip {
                Some(tip) => {
                    // Blur may have left some points of either part on the other side of the tip.
                    let reach = |part: &Part| ((part.count - 1) / 2).min(2 * quality.reach());
                    let index =
                        edge.nearest(after.start - reach(before)..after.start + reach(after) + 1, tip);
                    knots.push(Knot { index, ..corner(tip) });
                }
                None if is_end => knots.extend([arrives, leaves].map(corner)),
                None => knots.push(corner(if ends_line { arrives } else { leaves })),
            }
            continue;
        }
        if ends_line {
            let knot = tangent_knot(edge, before, after, &joint, 1.0);
            knots.push(Knot { index: knot.index - edge.ring.count, ..knot });
        }
        if lines[at] {
            knots.push(tangent_knot(edge, after, before, &joint, -1.0));
        }
    }
    for (at, part) in parts.iter().enumerate() {
        let reach = quality.reach() + 1;
        let first = part.start + if tips[at].is_some() { reach } else { 0 };
        let last = part.end() - if tips[next(at)].is_some() { reach.min(part.end()) } else { 0 };
        for index in part.range() {
            let point = &mut points[index % edge.ring.count];
            let tangent = part.arc.tangent(*point);
            let is_blunted =
                !(first..last).contains(&index) && part.arc.offset(*point).abs() <= quality.blur + tolerance;
            if is_blunted {
                // No point is moved past the corner.
                let passed = [tips[at].map(|tip| (tip, -1.0)), tips[next(at)].map(|tip| (tip, 1.0))];
                let is_passed = |&(tip, sign): &(Point, f32)| {
                    let away = tangent.through - tip;
                    away.length() < 2.0 + quality.blur && sign * away.dot(tangent.direction) > 0.0
                };
                *point = passed.into_iter().flatten().find(is_passed).map_or(tangent.through, |(tip, _)| tip);
            } else {
                *point -= tangent.direction.left() * quality.shrinkage(part.arc.curvature);
            }
        }
    }
    for (at, from) in knots.iter().enumerate().filter(|(_, knot)| knot.starts_line) {
        let to = knots
            .get(at + 1)
            .copied()
            .unwrap_or(Knot { index: knots[0].index + edge.ring.count, ..knots[0] });
        let line = Line { through: from.point, direction: (to.point - from.point).unit() };
        for index in from.index..=to.index {
            let point = &mut points[index % edge.ring.count];
            if line.offset(*point).abs() <= tolerance + 3.0 * quality.noise {
                *point = line.foot(*point);
            }
        }
    }
    knots.iter_mut().for_each(|knot| knot.index += edge.ring.count);
    (knots, points)
}
