//! Finds the edges of a glyph, and the pairs of them that bound a stroke or a counter.
//!
//! An edge is a run of neighbouring points with the same coordinate. Control points count, so the extreme of a curve
//! is an edge just as a straight side is.

use crate::hinting::vtt::Axis;
use crate::limits::MAX_EDGES;
use crate::sfnt::{Glyph, Point};
use std::ops::Range;

/// In ems: facing edges that are closer or further apart than this bound no stroke or counter.
const FACING_DISTANCES: Range<f32> = 0.012..0.25;

/// A stretch of the outline, or of its control polygon, that keeps its coordinate on one axis.
#[derive(Clone, Debug)]
pub struct Edge {
    /// One of its points: on the curve, if it has one there.
    pub point: u16,
    /// The coordinate that it keeps.
    pub level: i32,
    /// The coordinates that it spans on the other axis.
    pub extent: Range<i32>,
    /// The ink lies at lower levels.
    pub is_top: bool,
}

impl Edge {
    pub fn length(&self) -> i32 {
        self.extent.end - self.extent.start
    }

    /// How far two edges run beside each other. It is negative if there is a gap between their extents.
    pub fn overlap(&self, other: &Self) -> i32 {
        self.extent.end.min(other.extent.end) - self.extent.start.max(other.extent.start)
    }

    /// Every point that lies on a horizontal edge.
    pub fn points<'a>(&'a self, glyph: &'a Glyph) -> impl Iterator<Item = u16> + Clone {
        let is_on_edge =
            |point: &Point| point.y == self.level && (self.extent.start..=self.extent.end).contains(&point.x);
        (0..).zip(&glyph.points).filter(move |(_, point)| is_on_edge(point)).map(|(number, _)| number)
    }

    /// Whether `next` takes up where this ends, as the second half of a curve's extreme does.
    fn is_continued_by(&self, next: &Self, glyph: &Glyph) -> bool {
        self.level == next.level
            && self.is_top == next.is_top
            && self.extent.end == next.extent.start
            && glyph.contour_of(self.point) == glyph.contour_of(next.point)
    }
}

/// The two sides of a stroke or a counter, as indices into a glyph's edges.
#[derive(Clone, Copy)]
pub struct EdgePair {
    pub lower: usize,
    pub upper: usize,
}

/// Whether the point before this one, or the one after, is on the curve and at the same height.
pub fn is_on_level_line(glyph: &Glyph, point: u16) -> bool {
    let height = glyph.point(point).map(|point| point.y);
    let is_level = |other: &u16| {
        glyph.on_curve.get(usize::from(*other)) == Some(&true)
            && glyph.point(*other).map(|point| point.y) == height
    };
    [point.wrapping_sub(1), point.wrapping_add(1)].iter().any(is_level)
}

/// The two sides of each horizontal stroke.
pub fn strokes(edges: &[Edge], units_per_em: u16) -> Vec<EdgePair> {
    let mut pairs = facing_pairs(edges, units_per_em);
    pairs.retain(|pair| edges[pair.upper].is_top);
    pairs
}

/// The edges that keep their coordinate on `axis`, from the lowest up. The order does not depend on the numbering.
pub fn find_edges(glyph: &Glyph, axis: Axis) -> Vec<Edge> {
    let is_clockwise = glyph.is_clockwise();
    let mut edges = Vec::with_capacity(glyph.points.len() / 2);
    for (from, to) in glyph.neighbours() {
        let level = glyph.points[from].on(axis);
        let start = glyph.points[from].on(axis.other());
        let end = glyph.points[to].on(axis.other());
        if glyph.points[to].on(axis) != level || start == end {
            continue;
        }
        // A clockwise contour runs rightwards along its top, and downwards along its right side.
        let is_top_if_clockwise = match axis {
            Axis::Y => end > start,
            Axis::X => end < start,
        };
        edges.push(Edge {
            point: if glyph.on_curve[from] { from } else { to } as u16,
            level,
            extent: start.min(end)..start.max(end),
            is_top: is_top_if_clockwise == is_clockwise,
        });
    }
    edges.sort_unstable_by_key(|edge| (edge.level, edge.is_top, edge.extent.start));
    edges.dedup_by(|next, kept| {
        if !kept.is_continued_by(next, glyph) {
            return false;
        }
        kept.extent.end = next.extent.end;
        if !glyph.is_on_curve(kept.point) {
            kept.point = next.point;
        }
        true
    });
    edges.truncate(MAX_EDGES);
    edges
}

/// The edges that face each other across ink or across white. It is ink if the upper one is a top.
pub fn facing_pairs(edges: &[Edge], units_per_em: u16) -> Vec<EdgePair> {
    let mut pairs = Vec::new();
    for (lower, lower_edge) in edges.iter().enumerate() {
        for (upper, upper_edge) in edges.iter().enumerate().skip(lower + 1) {
            let distance = (upper_edge.level - lower_edge.level) as f32 / f32::from(units_per_em);
            if upper_edge.is_top != lower_edge.is_top
                && upper_edge.overlap(lower_edge) > 0
                && FACING_DISTANCES.contains(&distance)
            {
                pairs.push(EdgePair { lower, upper });
            }
        }
    }
    pairs
}

/// The share of the edges' length that misses the grid. `unfitted` gives the share of sizes at which each one does.
pub fn unfitted_share(edges: &[Edge], unfitted: &[f32]) -> f32 {
    let lengths = edges.iter().map(|edge| edge.length() as f32);
    let total_length: f32 = lengths.clone().sum();
    let unfitted_length: f32 = lengths.zip(unfitted).map(|(length, share)| length * share).sum();
    unfitted_length / total_length.max(1.0)
}
