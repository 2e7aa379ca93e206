//! An outline in a form that does not depend on its numbering, direction, size or slant.

use super::knot::{Knot, edge_side};
use super::{X, Y};
use crate::limits::{MAX_MATCHED_CONTOURS, MAX_MATCHED_POINTS};
use crate::sfnt::{Glyph, Point};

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
    pub units: [i32; 2],
    upright: [f32; 2],
}

pub(super) struct Contour {
    /// Every point, with the ink on the right, from the lowest one on.
    pub ring: Vec<RingPoint>,
    pub knots: Vec<Knot>,
    /// Left, bottom, right and top, from 0 to 1 across the glyph's box.
    pub bounds: [f32; 4],
    pub is_hole: bool,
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
        let clockwise = outline.is_clockwise();
        let mut rings: Vec<_> = outline
            .contours()
            .map(|range| {
                let is_hole = (outline.doubled_area(range.clone()) > 0) == clockwise;
                (ring(outline, range, frame, clockwise), is_hole)
            })
            .collect();
        rings.sort_by(|(a, _), (b, _)| a.iter().map(order_key).cmp(b.iter().map(order_key)));
        // Stray points that mark where accents attach are no part of the drawing.
        let drawn = rings.iter().filter(|(ring, _)| ring.len() > 2).flat_map(|(ring, _)| ring);
        let glyph_bounds = bounds(drawn.map(|point| point.upright));
        let contours = rings.into_iter().map(|(ring, is_hole)| contour(ring, is_hole, glyph_bounds));
        Self { contours: contours.collect(), point_count }
    }

    pub(super) fn knots(&self) -> impl Iterator<Item = &Knot> + Clone {
        self.contours.iter().flat_map(|contour| &contour.knots)
    }
}

fn order_key(point: &RingPoint) -> (i32, i32, bool) {
    (point.units[Y], point.units[X], point.on_curve)
}

fn ring(outline: &Glyph, range: std::ops::Range<usize>, frame: Frame, clockwise: bool) -> Vec<RingPoint> {
    let em = f32::from(frame.units_per_em);
    let mut ring: Vec<_> = range
        .map(|index| {
            let Point { x, y } = outline.points[index];
            let on_curve = outline.on_curve[index];
            let upright = [(x as f32 - frame.slant * y as f32) / em, y as f32 / em];
            RingPoint { number: index as u16, on_curve, units: [x, y], upright }
        })
        .collect();
    if !clockwise {
        ring.reverse();
    }
    let key = |place: &usize| (order_key(&ring[*place]), order_key(&ring[(place + 1) % ring.len()]));
    let lowest = (0..ring.len()).min_by_key(key).unwrap_or(0);
    ring.rotate_left(lowest);
    ring
}

fn bounds(positions: impl Iterator<Item = [f32; 2]>) -> [f32; 4] {
    positions
        .map(|[x, y]| [x, y, x, y])
        .reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])])
        .unwrap_or([0.0, 0.0, 1.0, 1.0])
}

fn contour(ring: Vec<RingPoint>, is_hole: bool, glyph_bounds: [f32; 4]) -> Contour {
    let scale = [X, Y].map(|axis| 1.0 / (glyph_bounds[axis + 2] - glyph_bounds[axis]).max(1e-3));
    let in_box = |position: [f32; 2]| [X, Y].map(|axis| (position[axis] - glyph_bounds[axis]) * scale[axis]);
    let mut knots = Vec::with_capacity(ring.len());
    knots.extend(
        (0..ring.len())
            .filter_map(|place| knot(&ring, place))
            .map(|knot| Knot { position: in_box(knot.position), ..knot }),
    );
    let bounds = bounds(ring.iter().map(|point| in_box(point.upright)));
    Contour { ring, knots, bounds, is_hole }
}

/// The knot at a place of the ring, with its position in ems.
fn knot(ring: &[RingPoint], place: usize) -> Option<Knot> {
    let here = &ring[place];
    let head = &ring[..place];
    let tail = &ring[place + 1..];
    let after = || tail.iter().chain(head);
    let next = after().find(|point| point.units != here.units).unwrap_or(here);
    let outgoing = direction(here.upright, next.upright);
    let (position, incoming, previous) = if here.on_curve {
        let previous = after().rev().find(|point| point.units != here.units).unwrap_or(here);
        (here.upright, direction(previous.upright, here.upright), previous)
    } else if !next.on_curve && (next.units[X] == here.units[X] || next.units[Y] == here.units[Y]) {
        ([X, Y].map(|axis| here.upright[axis].midpoint(next.upright[axis])), outgoing, here)
    } else {
        return None;
    };
    let extremum = [X, Y].map(|axis| {
        // Less than a unit of any font, yet more than the error of taking the slant out.
        let rise =
            |point: &RingPoint| Some(here.upright[axis] - point.upright[axis]).filter(|d| d.abs() > 3e-5);
        match (after().rev().find_map(rise), after().find_map(rise)) {
            (Some(before), Some(beyond)) if before.signum() == beyond.signum() => before.signum(),
            _ => 0.0,
        }
    });
    Some(Knot {
        point: here.number,
        place,
        implied: !here.on_curve,
        position,
        incoming,
        outgoing,
        straight: [previous, next].map(|point| f32::from(u8::from(point.on_curve))),
        extremum,
        edge: [X, Y].map(|axis| edge_side(axis, incoming, outgoing, extremum[axis])),
    })
}

fn direction(from: [f32; 2], to: [f32; 2]) -> [f32; 2] {
    let x = to[X] - from[X];
    let y = to[Y] - from[Y];
    let length = (x * x + y * y).sqrt();
    if length > 0.0 { [x / length, y / length] } else { [0.0; 2] }
}
