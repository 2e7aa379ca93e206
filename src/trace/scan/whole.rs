//! Recognises the rings that are one simple figure: a disc, or a rectangle of whole pixels.

use super::edge::Edge;
use crate::shape::{Point, Rect};
use crate::trace::cubic::Cubic;
use crate::trace::outline::{Outline, Piece};
use crate::trace::ring::area;

/// The length of the handles of a quarter circle, in radii.
const QUARTER_HANDLE: f32 = 0.551_9;
/// A circle's points may scatter by this many times their variance.
const CIRCLE_SCATTER: f32 = 1.25;

/// The rectangle that all points lie on the sides of.
pub(super) fn rectangle(points: &[Point]) -> Option<Outline> {
    let bounds = Rect::around(points.iter().copied());
    let is_on_side = |point: &Point| {
        [bounds.x_min, bounds.x_max].contains(&point.x) || [bounds.y_min, bounds.y_max].contains(&point.y)
    };
    points.iter().all(is_on_side).then(|| {
        let mut corners = bounds.corners();
        if area(points) < 0.0 {
            corners.reverse();
        }
        Outline { start: corners[3], pieces: corners.map(Piece::Line).into() }
    })
}

/// The circle that the points lie on, to within their noise.
pub(super) fn circle(edge: &Edge, tolerance: f32) -> Option<Outline> {
    let points = edge.ring.stretch(0..edge.ring.count);
    let count = points.len() as f32;
    let centre = edge.spread(0..points.len()).centre();
    let radii = || points.iter().map(|&point| (point - centre).length());
    let radius = radii().sum::<f32>() / count;
    let noise = edge.quality.noise;
    let scatter = radii().map(|own| (own - radius).powi(2)).sum::<f32>() / count;
    let is_near = radii().all(|own| (own - radius).abs() <= tolerance + 2.0 * noise);
    if !(is_near && scatter <= CIRCLE_SCATTER * noise * noise && radius > 2.0 * noise) {
        return None;
    }
    let radius = radius + edge.quality.shrinkage(1.0 / radius);
    let turn = area(points).signum();
    let mut outwards = Point::new(0.0, -radius);
    let start = centre + outwards;
    let quarter = |_| {
        let from = outwards;
        outwards = from.left() * turn;
        let offsets = [from, from + outwards * QUARTER_HANDLE, outwards + from * QUARTER_HANDLE, outwards];
        Piece::Curve(Cubic(offsets.map(|offset| centre + offset)))
    };
    Some(Outline { start, pieces: (0..4).map(quarter).collect() })
}
