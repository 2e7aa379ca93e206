//! The level stretches of an outline, by point number.

use crate::hinting::vtt::Axis;
use crate::limits::MAX_EDGES;
use crate::sfnt::Glyph;
use std::ops::Range;

/// In ems: facing edges that are closer or further apart than this bound no stroke or counter.
const FACING_EDGES: Range<f32> = 0.012..0.25;

/// A stretch of the outline, or of its control polygon, that keeps one coordinate.
#[derive(Clone, Debug)]
pub struct Edge {
    /// A point of it: on the curve, if it has one there.
    pub point: u16,
    pub level: i32,
    pub extent: Range<i32>,
    /// The ink lies at lower coordinates.
    pub is_top: bool,
}

impl Edge {
    pub fn length(&self) -> i32 {
        self.extent.end - self.extent.start
    }

    /// Every point that lies on it.
    pub fn points<'a>(&'a self, glyph: &'a Glyph) -> impl Iterator<Item = u16> + Clone {
        let is_on = |point: &crate::sfnt::Point| {
            point.y == self.level && (self.extent.start..=self.extent.end).contains(&point.x)
        };
        (0..).zip(&glyph.points).filter(move |(_, point)| is_on(point)).map(|(number, _)| number)
    }
}

/// The edges across `axis`, from the lowest up, in an order that does not depend on the numbering.
pub fn edges(glyph: &Glyph, axis: Axis) -> Vec<Edge> {
    let clockwise = glyph.is_clockwise();
    let mut edges = Vec::with_capacity(glyph.points.len() / 2);
    for (from, to) in glyph.contours().flat_map(|range| range.clone().zip(range.cycle().skip(1))) {
        let start = glyph.points[from];
        let end = glyph.points[to];
        let side = start.on(axis.other());
        let other_side = end.on(axis.other());
        if start.on(axis) == end.on(axis) && side != other_side {
            edges.push(Edge {
                point: if glyph.on_curve[from] { from } else { to } as u16,
                level: start.on(axis),
                extent: side.min(other_side)..side.max(other_side),
                is_top: ((other_side > side) == (axis == Axis::Y)) == clockwise,
            });
        }
    }
    edges.sort_unstable_by_key(|edge| (edge.level, edge.is_top, edge.extent.start));
    // The two halves of a curve's extreme are one edge.
    edges.dedup_by(|edge, kept| {
        let [own, other] = [&*edge, &*kept].map(|edge| glyph.contour_of(edge.point));
        let continues = (edge.level, edge.is_top, edge.extent.start, own)
            == (kept.level, kept.is_top, kept.extent.end, other);
        if continues {
            kept.extent.end = edge.extent.end;
            kept.point = if glyph.is_on_curve(kept.point) { kept.point } else { edge.point };
        }
        continues
    });
    edges.truncate(MAX_EDGES);
    edges
}

/// The indices of the lower and upper edge of each stroke and counter.
pub fn facing(edges: &[Edge], units_per_em: u16) -> impl Iterator<Item = (usize, usize)> {
    let pairs =
        (0..edges.len()).flat_map(move |lower| (lower + 1..edges.len()).map(move |upper| (lower, upper)));
    pairs.filter(move |&(lower, upper)| {
        let lower = &edges[lower];
        let upper = &edges[upper];
        upper.is_top != lower.is_top
            && upper.extent.start.max(lower.extent.start) < upper.extent.end.min(lower.extent.end)
            && FACING_EDGES.contains(&((upper.level - lower.level) as f32 / f32::from(units_per_em)))
    })
}
