//! Brings an outline into a form that does not depend on its numbering, direction, size or slant.
//!
//! Each contour becomes a ring that runs with the ink on its right and starts at its lowest point, and the rings are
//! sorted. Positions are sheared upright and measured across the glyph's box. Then each ring's knots are described.

use super::knot::{Knot, edge_side};
use super::{X, Y};
use crate::limits::{MAX_MATCHED_CONTOURS, MAX_MATCHED_POINTS};
use crate::sfnt::{Glyph, Point};
use std::ops::Range;

/// In ems, coordinates this close are equal. It is less than a unit of any font, yet more than the error of taking the
/// slant out.
const SAME_COORDINATE: f32 = 3e-5;
/// In ems, the least width and height that a glyph's box is taken to have, since positions are divided by them.
const LEAST_EXTENT: f32 = 1e-3;

/// What all glyphs of a font share.
#[derive(Clone, Copy)]
pub struct Frame {
    pub units_per_em: u16,
    /// How far stems lean to the right, per unit of height.
    pub slant: f32,
}

/// A point of a contour.
#[derive(Clone, Copy)]
pub(super) struct RingPoint {
    pub number: u16,
    pub on_curve: bool,
    /// In font units, as the font stores it.
    pub units: [i32; 2],
    /// In ems, with the slant taken out.
    upright: [f32; 2],
}

pub(super) struct Contour {
    /// Every point, with the ink on the right, from the lowest one on.
    pub ring: Vec<RingPoint>,
    pub knots: Vec<Knot>,
    /// From 0 to 1 across the glyph's box.
    pub bounds: Bounds,
    pub is_hole: bool,
}

/// A box along the axes.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    low: [f32; 2],
    high: [f32; 2],
}

/// A contour whose points are in their standard order, before it is measured against the glyph's box.
struct Ring {
    points: Vec<RingPoint>,
    is_hole: bool,
}

/// An outline prepared for matching.
pub struct Figure {
    pub(super) contours: Vec<Contour>,
    pub(super) point_count: usize,
}

impl Figure {
    /// Prepares `outline`. One too complex to match gives a figure that matches nothing.
    pub fn new(outline: &Glyph, frame: Frame) -> Self {
        let point_count = outline.points.len();
        if point_count > MAX_MATCHED_POINTS || outline.contour_ends.len() > MAX_MATCHED_CONTOURS {
            return Self { contours: Vec::new(), point_count };
        }
        let is_clockwise = outline.is_clockwise();
        let mut rings: Vec<Ring> =
            outline.contours().map(|range| Ring::new(outline, range, frame, is_clockwise)).collect();
        rings.sort_by(|a, b| a.order_keys().cmp(b.order_keys()));
        let drawn_points = rings.iter().filter(|ring| is_drawn(&ring.points)).flat_map(|ring| &ring.points);
        let glyph_bounds = Bounds::around(drawn_points.map(|point| point.upright));
        let contours = rings.into_iter().map(|ring| Contour::new(ring, glyph_bounds)).collect();
        Self { contours, point_count }
    }

    pub(super) fn knots(&self) -> impl Iterator<Item = &Knot> + Clone {
        self.contours.iter().flat_map(|contour| &contour.knots)
    }
}

impl RingPoint {
    fn new(outline: &Glyph, number: usize, frame: Frame) -> Self {
        let em = f32::from(frame.units_per_em);
        let Point { x, y } = outline.points[number];
        let upright = [(x as f32 - frame.slant * y as f32) / em, y as f32 / em];
        Self { number: number as u16, on_curve: outline.on_curve[number], units: [x, y], upright }
    }

    /// Orders points from the bottom up, and then from the left.
    fn order_key(&self) -> impl Ord + use<> {
        (self.units[Y], self.units[X], self.on_curve)
    }
}

impl Ring {
    /// `is_clockwise` tells which way the glyph's outer contours run.
    fn new(outline: &Glyph, range: Range<usize>, frame: Frame, is_clockwise: bool) -> Self {
        let runs_anticlockwise = outline.doubled_area(range.clone()) > 0;
        let mut points: Vec<_> = range.map(|number| RingPoint::new(outline, number, frame)).collect();
        if !is_clockwise {
            points.reverse();
        }
        // Where two points coincide, the points after them decide which comes first.
        let lowest = (0..points.len()).min_by_key(|&place| {
            let next = (place + 1) % points.len();
            [points[place].order_key(), points[next].order_key()]
        });
        points.rotate_left(lowest.unwrap_or(0));
        Self { points, is_hole: runs_anticlockwise == is_clockwise }
    }

    fn order_keys(&self) -> impl Iterator<Item = impl Ord> {
        self.points.iter().map(RingPoint::order_key)
    }
}

impl Contour {
    fn new(ring: Ring, glyph_bounds: Bounds) -> Self {
        let Ring { points, is_hole } = ring;
        let mut knots = Vec::with_capacity(points.len());
        knots.extend((0..points.len()).filter_map(|place| knot_at(&points, place, glyph_bounds)));
        let bounds = Bounds::around(points.iter().map(|point| glyph_bounds.share_of(point.upright)));
        Self { ring: points, knots, bounds, is_hole }
    }

    pub fn is_drawn(&self) -> bool {
        is_drawn(&self.ring)
    }
}

/// Whether a contour can enclose ink. Stray points that mark where accents attach cannot.
fn is_drawn(ring: &[RingPoint]) -> bool {
    ring.len() > 2
}

impl Bounds {
    /// The least box that holds the positions, or the unit square if there are none.
    fn around(mut positions: impl Iterator<Item = [f32; 2]>) -> Self {
        let Some(first) = positions.next() else { return Self { low: [0.0; 2], high: [1.0; 2] } };
        let mut bounds = Self { low: first, high: first };
        for position in positions {
            for axis in [X, Y] {
                bounds.low[axis] = bounds.low[axis].min(position[axis]);
                bounds.high[axis] = bounds.high[axis].max(position[axis]);
            }
        }
        bounds
    }

    /// Left, bottom, right and top.
    pub fn sides(self) -> [f32; 4] {
        [self.low[X], self.low[Y], self.high[X], self.high[Y]]
    }

    /// A position as a share of this box, from 0 to 1 across it.
    fn share_of(self, position: [f32; 2]) -> [f32; 2] {
        [X, Y].map(|axis| {
            let scale = 1.0 / (self.high[axis] - self.low[axis]).max(LEAST_EXTENT);
            (position[axis] - self.low[axis]) * scale
        })
    }
}

/// The other points of a ring, from the one after `place` round to the one before it.
fn points_after(ring: &[RingPoint], place: usize) -> impl DoubleEndedIterator<Item = &RingPoint> {
    ring[place + 1..].iter().chain(&ring[..place])
}

/// The knot at a place of the ring, if there is one.
fn knot_at(ring: &[RingPoint], place: usize, glyph_bounds: Bounds) -> Option<Knot> {
    let here = &ring[place];
    let is_elsewhere = |point: &&RingPoint| point.units != here.units;
    let next = points_after(ring, place).find(is_elsewhere).unwrap_or(here);
    let outgoing = direction(here.upright, next.upright);
    let position;
    let incoming;
    let follows_line;
    if here.on_curve {
        let previous = points_after(ring, place).rfind(is_elsewhere).unwrap_or(here);
        position = here.upright;
        incoming = direction(previous.upright, here.upright);
        follows_line = previous.on_curve;
    } else if !next.on_curve && (next.units[X] == here.units[X] || next.units[Y] == here.units[Y]) {
        // Two control points imply a point on the curve half way between them. It is an extreme if they are level.
        position = [X, Y].map(|axis| here.upright[axis].midpoint(next.upright[axis]));
        incoming = outgoing;
        follows_line = false;
    } else {
        return None;
    }
    let extremum = [X, Y].map(|axis| extremum_at(ring, place, axis));
    Some(Knot {
        point: here.number,
        place,
        implied: !here.on_curve,
        position: glyph_bounds.share_of(position),
        incoming,
        outgoing,
        straight: [follows_line, next.on_curve].map(f32::from),
        extremum,
        edge: [X, Y].map(|axis| edge_side(axis, incoming, outgoing, extremum[axis])),
    })
}

/// 1 if the ring has a local maximum of `axis` at `place`, -1 at a minimum, and otherwise 0. A level run counts as one
/// point.
fn extremum_at(ring: &[RingPoint], place: usize, axis: usize) -> f32 {
    let rise_from = |other: &RingPoint| {
        let rise = ring[place].upright[axis] - other.upright[axis];
        (rise.abs() > SAME_COORDINATE).then_some(rise.signum())
    };
    let from_previous = points_after(ring, place).rev().find_map(rise_from);
    let from_next = points_after(ring, place).find_map(rise_from);
    if from_previous == from_next { from_next.unwrap_or(0.0) } else { 0.0 }
}

/// The unit vector from one position to another, or zero if they coincide.
fn direction(from: [f32; 2], to: [f32; 2]) -> [f32; 2] {
    let x = to[X] - from[X];
    let y = to[Y] - from[Y];
    let length = (x * x + y * y).sqrt();
    if length > 0.0 { [x / length, y / length] } else { [0.0; 2] }
}
