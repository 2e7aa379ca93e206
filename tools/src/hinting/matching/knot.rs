//! The features of a knot, and how alike two knots are.
//!
//! Likeness is a weighted sum. It rewards equal directions, edges, extremes and kinds of segment, and it charges for the
//! distance between the knots. Features are held as numbers, so that the sum has no branches.

use super::{X, Y};

/// A direction within about three degrees of an axis runs along it.
const FLAT_SINE: f32 = 0.05;

/// The reward, in x and in y, for bounding the ink on the same side. Opposite sides cost as much.
const EDGE_WEIGHT: [f32; 2] = [0.5, 0.75];
/// The reward, in x and in y, for being the same kind of extreme. Opposite kinds cost as much.
const EXTREMUM_WEIGHT: [f32; 2] = [0.25, 0.4];
/// The reward for each side on which both knots have a line, or both a curve.
const STRAIGHTNESS_WEIGHT: f32 = 0.2;
/// The cost of lying a whole glyph apart. Serifs and weight move knots more in x than in y.
const DISTANCE_WEIGHT: [f32; 2] = [3.5, 6.0];
/// Knots less alike than this are better left unpaired.
const THRESHOLD: f32 = 0.6;

/// An on-curve point, or an implied one at an extreme of a curve.
#[derive(Clone, Copy)]
pub(super) struct Knot {
    /// The point's number. An implied knot is represented by the control point before it.
    pub point: u16,
    /// The point's place in its contour's ring.
    pub place: usize,
    pub implied: bool,
    /// Upright, from 0 to 1 across the glyph's box.
    pub position: [f32; 2],
    /// The unit vectors along which the outline arrives and leaves.
    pub incoming: [f32; 2],
    pub outgoing: [f32; 2],
    /// 1 where the segment before, or after, is a line, and 0 where it is a curve.
    pub straight: [f32; 2],
    /// On each axis: 1 at a local maximum, -1 at a minimum, otherwise 0.
    pub extremum: [f32; 2],
    /// On each axis: 1 if the knot bounds the ink from above or from the right, -1 if from below or
    /// from the left, otherwise 0.
    pub edge: [f32; 2],
}

impl Knot {
    /// Positive if the two are worth pairing.
    pub fn likeness(&self, other: &Self) -> f32 {
        let mut score = direction_likeness(self.incoming, other.incoming)
            + direction_likeness(self.outgoing, other.outgoing);
        for axis in [X, Y] {
            let edge = EDGE_WEIGHT[axis] * self.edge[axis] * other.edge[axis];
            let extremum = EXTREMUM_WEIGHT[axis] * self.extremum[axis] * other.extremum[axis];
            let distance = DISTANCE_WEIGHT[axis] * (self.position[axis] - other.position[axis]).abs();
            // The two passes of this loop also serve the segment before the knots and the one after.
            let segment = STRAIGHTNESS_WEIGHT * (1.0 - (self.straight[axis] - other.straight[axis]).abs());
            score += edge + extremum + segment - distance;
        }
        score - THRESHOLD
    }
}

/// 1 for equal unit vectors, 0 at a right angle, and less beyond.
fn direction_likeness(a: [f32; 2], b: [f32; 2]) -> f32 {
    let chord_squared = (a[X] - b[X]).powi(2) + (a[Y] - b[Y]).powi(2);
    1.0 - (0.5 * chord_squared).sqrt()
}

/// The side of the ink that a knot of a clockwise outline bounds on `axis`, as [`Knot::edge`] holds it.
pub(super) fn edge_side(axis: usize, incoming: [f32; 2], outgoing: [f32; 2], extremum: f32) -> f32 {
    let across = 1 - axis;
    let is_flat = |direction: [f32; 2]| direction[axis].abs() < FLAT_SINE && direction[across] != 0.0;
    let travel = if is_flat(outgoing) {
        outgoing[across]
    } else if is_flat(incoming) {
        incoming[across]
    } else if extremum != 0.0 {
        // At a corner that turns right, the ink is inside the corner.
        let turn = incoming[Y] * outgoing[X] - incoming[X] * outgoing[Y];
        return extremum * turn.signum();
    } else {
        return 0.0;
    };
    // The ink is on the right, so a top edge runs rightwards and a right edge runs downwards.
    if axis == Y { travel.signum() } else { -travel.signum() }
}
