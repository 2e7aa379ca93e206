//! Joins a ring's knots with lines and curves: splits what strays, then merges what fits as one.

use super::cubic::{Cubic, fit};
use super::knots::{Knot, smooth_knot};
use super::ring::{Gauge, Line, Ring};
use crate::shape::Point;

/// One piece of an outline, from the end of the piece before.
#[derive(Clone, Copy, Debug)]
pub(super) enum Piece {
    Line(Point),
    Curve(Cubic),
}

/// One closed contour.
pub(super) struct Outline {
    pub start: Point,
    pub pieces: Vec<Piece>,
}

struct Outliner<'a> {
    ring: &'a Ring,
    gauge: &'a Gauge<'a>,
}

impl Outliner<'_> {
    /// The one piece between two knots, or else the index at which to split.
    fn join(&self, from: &Knot, to: &Knot) -> Result<Piece, usize> {
        let is_bar_end =
            from.starts_line && from.tangent.is_none() && to.tangent.is_none() && self.gauge.noise > 0.0;
        if to.index <= from.index + if is_bar_end { 4 } else { 1 } {
            return Ok(Piece::Line(to.point));
        }
        let points = self.ring.stretch(from.index + 1..to.index);
        let gauge = self.gauge;
        let shares = (1..=points.len()).map(|step| step as f32 / (points.len() + 1) as f32);
        let chord = Line { through: from.point, direction: (to.point - from.point).unit() };
        let may_be_line = from.starts_line
            || (from.tangent.is_none() && to.tangent.is_none())
            || (points.len() < 3 && gauge.noise == 0.0);
        // The grid blunts corners, so the point next to one says nothing.
        let skip = usize::from(gauge.noise > 0.0 && points.len() > 2);
        if may_be_line
            && chord.direction != Point::ZERO
            && points[skip..points.len() - skip]
                .iter()
                .all(|&point| chord.offset(point).abs() <= gauge.tolerance)
            && gauge.confirms(shares.clone().map(|share| from.point.lerp(to.point, share)))
        {
            return Ok(Piece::Line(to.point));
        }
        let fit = fit(from, to, points, gauge);
        if fit.error <= gauge.tolerance && gauge.confirms(shares.map(|t| fit.curve.at(t).0)) {
            return Ok(Piece::Curve(fit.curve));
        }
        Err(from.index + 1 + fit.worst.clamp(points.len() / 4, 3 * points.len() / 4))
    }

    /// Adds the pieces between two knots, each with the knot that starts it.
    fn split(&self, from: Knot, to: Knot, pieces: &mut Vec<(Knot, Piece)>) {
        match self.join(&from, &to) {
            Ok(piece) => pieces.push((from, piece)),
            Err(index) => {
                let room = (index - from.index).min(to.index - index);
                let reach = if self.gauge.noise > 0.0 { 4 * self.gauge.reach } else { self.gauge.reach };
                let mut middle = smooth_knot(self.ring, index, room.min(reach));
                // Where so few points do not fit, the edge is rough, and a smooth joint would only add more.
                if to.index - from.index <= 4 {
                    middle.point = self.ring.at(index);
                    middle.tangent = None;
                }
                self.split(from, middle, pieces);
                self.split(middle, to, pieces);
            }
        }
    }

    fn between(&self, from: Knot, to: Knot, outline: &mut Vec<Piece>) {
        let mut pieces = Vec::new();
        self.split(from, to, &mut pieces);
        let (mut start, mut current) = pieces[0];
        for (at, &(knot, piece)) in pieces.iter().enumerate().skip(1) {
            let end = pieces.get(at + 1).map_or(&to, |next| &next.0);
            // Two pieces are there because one did not fit.
            match (pieces.len() > 2).then(|| self.join(&start, end)) {
                Some(Ok(merged)) => current = merged,
                _ => {
                    outline.push(current);
                    start = knot;
                    current = piece;
                }
            }
        }
        outline.push(current);
    }
}

/// The closed outline through a ring's knots, of which the last repeats the first.
pub(super) fn outline(ring: &Ring, knots: &[Knot], gauge: &Gauge) -> Outline {
    let mut pieces = Vec::new();
    for pair in knots.windows(2) {
        Outliner { ring, gauge }.between(pair[0], pair[1], &mut pieces);
    }
    Outline { start: knots[0].point, pieces }
}
