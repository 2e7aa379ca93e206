//! Cuts segments until they meet only at their ends.
//!
//! A cut moves a segment slightly, which may bring it to another. So the new pieces are compared again, in rounds.
//! Whatever is cut or merged, the edges stay closed, and so every place keeps a winding number.

use super::curve::Curve;
use super::meetings::{Meetings, is_end_of};
use crate::error::{Result, ensure};
use crate::limits::MAX_OVERLAPPING_SEGMENTS;
use crate::memory;
use crate::shape::boxes::{Effort, touching_pairs};
use crate::shape::winding::InkRule;
use crate::shape::{Contours, Point, Segment};
use foldhash::HashMap;
use std::cmp::Ordering;

/// Nearly every outline needs two or three. Edges that still cross after these are noticed when they are joined.
const MAX_ROUNDS: usize = 12;
/// The most that comparing or merging takes for an edge or a cut.
const WORKING_BYTES: usize = 128;

/// A segment that runs rightwards or straight up.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub segment: Segment,
    /// How much greater the winding number is on its left than on its right.
    pub weight: i32,
    /// It has not yet been compared with the others.
    is_new: bool,
}

impl Edge {
    pub fn new(segment: Segment, weight: i32) -> Self {
        let is_forward = compare_points(segment.start, segment.end).is_lt();
        let (segment, weight) = if is_forward { (segment, weight) } else { (segment.reversed(), -weight) };
        Self { segment, weight, is_new: true }
    }

    fn has_ends_of(&self, other: &Self) -> bool {
        self.segment.start == other.segment.start && self.segment.end == other.segment.end
    }
}

/// Orders points by x and then by y.
pub(super) fn compare_points(one: Point, other: Point) -> Ordering {
    (one.x, one.y).partial_cmp(&(other.x, other.y)).unwrap_or(Ordering::Equal)
}

/// Orders segments fully, so that no result depends on how a sort treats ties.
pub(super) fn compare_segments(one: &Segment, other: &Segment) -> Ordering {
    compare_points(one.start, other.start)
        .then_with(|| compare_points(one.end, other.end))
        .then_with(|| compare_points(one.control, other.control))
        .then(one.is_line.cmp(&other.is_line))
}

/// The ends of all edges. They are more than `reach` apart in x or y, so a square of that side holds one at most.
struct Vertices {
    reach: f32,
    by_square: HashMap<(i32, i32), Point>,
}

impl Vertices {
    /// The nearest vertex within reach, or else `point`, which becomes one.
    fn merged(&mut self, point: Point) -> Point {
        let [column, row] =
            [point.x, point.y].map(|place| (f64::from(place) / f64::from(self.reach)).floor() as i32);
        if self.by_square.get(&(column, row)) == Some(&point) {
            return point;
        }
        let distance = |vertex: &Point| (*vertex - point).largest();
        let squares = (column - 1..=column + 1).flat_map(|x| (row - 1..=row + 1).map(move |y| (x, y)));
        let nearest = squares
            .filter_map(|square| self.by_square.get(&square).copied())
            .filter(|vertex| distance(vertex) <= self.reach)
            .min_by(|one, other| distance(one).total_cmp(&distance(other)));
        nearest.unwrap_or_else(|| *self.by_square.entry((column, row)).or_insert(point))
    }
}

/// A vertex that an edge must pass through.
struct Cut {
    edge: usize,
    parameter: f64,
    vertex: Point,
}

struct Graph {
    vertices: Vertices,
    edges: Vec<Edge>,
    rule: InkRule,
}

/// The edges that closed contours are cut into, sorted by their starts. Points within `reach` are merged.
pub(super) fn planar_edges(contours: &Contours, rule: InkRule, reach: f32) -> Result<Vec<Edge>> {
    let segments = &contours.segments;
    memory::check_room(segments.len(), WORKING_BYTES)?;
    let vertices = Vertices { reach, by_square: HashMap::default() };
    let mut graph = Graph { vertices, edges: Vec::with_capacity(segments.len()), rule };
    graph.vertices.by_square.reserve(segments.len());
    for ring in contours.rings() {
        // Each point is merged only once. A second time it might find a nearer vertex, and leave the ring open.
        let first = graph.vertices.merged(ring[0].start);
        let mut start = first;
        for (index, segment) in ring.iter().enumerate() {
            let end = if index + 1 == ring.len() { first } else { graph.vertices.merged(segment.end) };
            graph.add(start, (!segment.is_line).then_some(segment.control), end, 1)?;
            start = end;
        }
    }
    graph.merge_twins();
    for _ in 0..MAX_ROUNDS {
        let cuts = graph.find_cuts()?;
        if cuts.is_empty() {
            break;
        }
        graph.apply(&cuts)?;
        graph.merge_twins();
    }
    Ok(graph.edges)
}

impl Graph {
    /// Adds an edge between two vertices, unless they are one.
    fn add(&mut self, start: Point, control: Option<Point>, end: Point, weight: i32) -> Result<()> {
        if start == end {
            return Ok(());
        }
        let flatness = f64::from(self.vertices.reach) / 8.0;
        let curve = control.map(|control| Segment::curve(start, control, end));
        let curve = curve.filter(|curve| Curve::new(curve).squared_bulge() > flatness * flatness);
        memory::push(&mut self.edges, Edge::new(curve.unwrap_or(Segment::line(start, end)), weight))
    }

    /// Makes one edge of those that coincide, and drops it if they cancel.
    fn merge_twins(&mut self) {
        let meetings = Meetings { reach: self.vertices.reach.into(), effort: &Effort::default() };
        self.edges.sort_unstable_by(|one, other| {
            compare_segments(&one.segment, &other.segment).then(one.is_new.cmp(&other.is_new))
        });
        for sharing_ends in self.edges.chunk_by_mut(Edge::has_ends_of) {
            for index in 1..sharing_ends.len() {
                let Edge { segment, weight, .. } = sharing_ends[index];
                let is_twin = |edge: &&mut Edge| meetings.coincide(&edge.segment, &segment);
                if let Some(twin) = sharing_ends[..index].iter_mut().find(is_twin) {
                    twin.weight += weight;
                    sharing_ends[index].weight = 0;
                }
            }
        }
        self.edges.retain(|edge| self.rule.notices(edge.weight));
    }

    /// Compares the new edges with all others, and gives the cuts in order along each edge.
    fn find_cuts(&mut self) -> Result<Vec<Cut>> {
        memory::check_room(self.edges.len(), WORKING_BYTES)?;
        let effort = Effort::default();
        let meetings = Meetings { reach: self.vertices.reach.into(), effort: &effort };
        let mut places = Vec::new();
        let mut found = Vec::new();
        let compare = |one: usize, other: usize| {
            let pair = [one.min(other), one.max(other)];
            let [one, other] = pair.map(|index| &self.edges[index]);
            if one.is_new || other.is_new {
                meetings.find(&one.segment, &other.segment, &mut places)?;
            }
            check_pieces(found.len() / 2)?;
            memory::extend(&mut found, places.drain(..).map(|place| (pair, place)))
        };
        let boxes = self.edges.iter().map(|edge| edge.segment.bounds().grown(0.25 * self.vertices.reach));
        // The search that found the contours to cross was held to the limit, and cutting them adds few pairs.
        touching_pairs(boxes, |steps| effort.spend(steps / 4), compare)?;
        // The first of several places that lie together becomes their vertex, so their order must not be the search's.
        found.sort_unstable_by(|one, other| one.0.cmp(&other.0).then(compare_points(one.1, other.1)));

        memory::check_room(self.vertices.by_square.len() + 2 * found.len(), WORKING_BYTES)?;
        let mut cuts = Vec::new();
        for (pair, place) in found {
            let vertex = self.vertices.merged(place);
            for edge in pair.into_iter().filter(|&edge| !is_end_of(&self.edges[edge].segment, vertex)) {
                let parameter = Curve::new(&self.edges[edge].segment).parameter_beside(vertex.to_kurbo());
                memory::push(&mut cuts, Cut { edge, parameter, vertex })?;
            }
        }
        cuts.sort_unstable_by(|one, other| {
            let along = one.edge.cmp(&other.edge).then(one.parameter.total_cmp(&other.parameter));
            along.then(compare_points(one.vertex, other.vertex))
        });
        Ok(cuts)
    }

    fn apply(&mut self, cuts: &[Cut]) -> Result<()> {
        self.edges.iter_mut().for_each(|edge| edge.is_new = false);
        for cuts in cuts.chunk_by(|one, other| one.edge == other.edge) {
            let Edge { segment, weight, .. } = self.edges[cuts[0].edge];
            self.edges[cuts[0].edge].weight = 0;
            let curve = Curve::new(&segment);
            let mut start = (0.0, segment.start);
            for end in cuts.iter().map(|cut| (cut.parameter, cut.vertex)).chain([(1.0, segment.end)]) {
                let control = (!segment.is_line).then(|| Point::from_kurbo(curve.blossom(start.0, end.0)));
                self.add(start.1, control, end.1, weight)?;
                start = end;
            }
            check_pieces(self.edges.len() / 2)?;
        }
        self.edges.retain(|edge| edge.weight != 0);
        check_pieces(self.edges.len())
    }
}

fn check_pieces(count: usize) -> Result<()> {
    ensure!(
        count <= MAX_OVERLAPPING_SEGMENTS,
        LimitExceeded,
        "the path crosses itself so often that it falls into more than {MAX_OVERLAPPING_SEGMENTS} segments"
    );
    Ok(())
}
