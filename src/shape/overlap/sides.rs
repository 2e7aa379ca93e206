//! Finds which edges have ink on one side only, by counting the edges below a point of each.
//!
//! The points are taken in level bands, from the bottom up. Only the edges that reach into a point's band are tested
//! against it. Those of lower bands have already been added to every column that they span.

use super::curve::Curve;
use super::graph::Edge;
use crate::error::Result;
use crate::memory;
use crate::shape::bands::{Bands, heights_of};
use crate::shape::boxes::Effort;
use crate::shape::contours::PerRing;
use crate::shape::nesting::Role;
use crate::shape::winding::InkRule;
use crate::shape::{Contours, Segment};
use kurbo::{Point, Vec2};
use std::ops::Range;

/// How far along an edge its sides are found. It is the golden section, where no designer makes two curves touch.
const PROBE: f64 = 0.381_966_011;

struct Probe {
    edge: usize,
    point: Point,
    /// The winding number on the edge's right.
    winding: i32,
}

impl Probe {
    /// What must be done with its edge to have the ink on the left.
    fn role(&self, edges: &[Edge], rule: InkRule) -> Role {
        match (rule.fills(self.winding + edges[self.edge].weight), rule.fills(self.winding)) {
            (true, false) => Role::Keep,
            (false, true) => Role::Reverse,
            _ => Role::Drop,
        }
    }
}

/// The edges that bound the ink, turned to have it on their left.
pub(super) fn boundary(edges: &[Edge], rule: InkRule) -> Result<Vec<Segment>> {
    let probes = probed(edges, 0..edges.len(), &Effort::default())?;
    memory::collect(probes.iter().filter_map(|probe| match probe.role(edges, rule) {
        Role::Keep => Some(edges[probe.edge].segment),
        Role::Reverse => Some(edges[probe.edge].segment.reversed()),
        Role::Drop => None,
    }))
}

/// The roles of rings that do not meet, from the sides of each one's first segment.
pub(in crate::shape) fn ring_roles(
    contours: &Contours,
    rule: InkRule,
    effort: &Effort,
) -> Result<PerRing<Role>> {
    let edges = memory::collect(contours.segments.iter().map(|&segment| Edge::new(segment, 1)))?;
    let mut probes = probed(&edges, contours.ranges().map(|ring| ring.start), effort)?;
    probes.sort_unstable_by_key(|probe| probe.edge);
    let role = |probe: &Probe| match (probe.role(&edges, rule), edges[probe.edge].weight > 0) {
        (Role::Drop, _) => Role::Drop,
        (Role::Keep, true) | (Role::Reverse, false) => Role::Keep,
        _ => Role::Reverse,
    };
    Ok(probes.iter().map(role).collect())
}

/// A probe with its winding number for each of the `chosen` edges, from left to right.
fn probed(edges: &[Edge], chosen: impl Iterator<Item = usize>, effort: &Effort) -> Result<Vec<Probe>> {
    let probe = |edge: usize| Probe { edge, point: Curve::new(&edges[edge].segment).at(PROBE), winding: 0 };
    let mut probes = memory::collect(chosen.map(probe))?;
    probes.sort_unstable_by(|one, other| one.point.x.total_cmp(&other.point.x));
    let boxes = edges.iter().map(|edge| edge.segment.bounds());
    let bands = Bands::suiting(boxes.clone());
    if bands.count() == 1 {
        for (index, edge) in edges.iter().enumerate() {
            let span = spanned(&probes, |probe| probe.point.x, edge);
            effort.spend(span.len() / 4)?;
            probes[span].iter_mut().for_each(|probe| probe.winding += weight_below(index, edge, probe));
        }
        return Ok(probes);
    }
    let banded_edges = bands.members(boxes.map(heights_of))?;
    let banded_probes = bands.members(probes.iter().map(|probe| [probe.point.y; 2]))?;
    let columns = memory::collect(probes.iter().map(|probe| probe.point.x))?;
    let mut passed = RangeSums::new(probes.len())?;
    for band in 0..bands.count() {
        let ranks = banded_probes.of(band);
        ranks.iter().for_each(|&rank| probes[rank as usize].winding = passed.at(rank as usize));
        for index in banded_edges.of(band).iter().map(|&index| index as usize) {
            let edge = &edges[index];
            let span = spanned(ranks, |&rank| columns[rank as usize], edge);
            effort.spend(span.len() / 4)?;
            for &rank in &ranks[span] {
                let probe = &mut probes[rank as usize];
                probe.winding += weight_below(index, edge, probe);
            }
            if bands.at(edge.segment.bounds().y_max) == band {
                passed.add(spanned(&columns, |&column| column, edge), edge.weight);
            }
        }
    }
    Ok(probes)
}

/// Those of some items, which are sorted by `column`, that an edge passes above or below.
///
/// An edge holds the column of its start but not that of its end, so an upright edge is probed just to its right.
fn spanned<T>(items: &[T], column: impl Fn(&T) -> f64, edge: &Edge) -> Range<usize> {
    let before = |x: f32| items.partition_point(|item| column(item) < f64::from(x));
    let Segment { start, end, .. } = edge.segment;
    if start.x == end.x { 0..0 } else { before(start.x)..before(end.x) }
}

/// What the edge of this `index`, which crosses a probe's column, adds to its winding number.
#[inline]
fn weight_below(index: usize, edge: &Edge, probe: &Probe) -> i32 {
    if probe.edge != index && passes_below(&Curve::new(&edge.segment), probe.point) { edge.weight } else { 0 }
}

/// Whether a curve that crosses a point's column does so below it.
#[inline]
fn passes_below(curve: &Curve, point: Point) -> bool {
    let is_start_below = curve.start.y < point.y;
    if is_start_below == (curve.end.y < point.y) {
        return is_start_below;
    }
    curve.at(curve.parameter_along(Vec2::new(1.0, 0.0), point)).y < point.y
}

/// A Fenwick tree of differences: it adds to a range of numbers, or reads one, in logarithmic time.
struct RangeSums {
    /// Counted from 1. Each node sums as many differences as its lowest set bit.
    nodes: Vec<i32>,
}

impl RangeSums {
    fn new(count: usize) -> Result<Self> {
        Ok(Self { nodes: memory::filled(count + 1, 0)? })
    }

    fn add(&mut self, range: Range<usize>, amount: i32) {
        if !range.is_empty() {
            self.add_from(range.start, amount);
            self.add_from(range.end, -amount);
        }
    }

    fn add_from(&mut self, first: usize, amount: i32) {
        let mut node = first + 1;
        while let Some(sum) = self.nodes.get_mut(node) {
            *sum += amount;
            node += node & node.wrapping_neg();
        }
    }

    fn at(&self, index: usize) -> i32 {
        let mut node = index + 1;
        let mut sum = 0;
        while node > 0 {
            sum += self.nodes[node];
            node &= node - 1;
        }
        sum
    }
}
