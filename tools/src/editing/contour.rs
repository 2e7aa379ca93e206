//! Cubic curves as a drawing program shows them: points with handles.

use crate::limits::MAX_SOURCE_COORDINATE;
use kurbo::{
    BezPath, CubicBez, Line, ParamCurve, ParamCurveArclen, ParamCurveNearest, PathEl, PathSeg, Point, Vec2,
};
use serde::{Deserialize, Serialize};

/// Coordinates are kept in steps of one over this.
const STEPS: f64 = 100.0;
/// In radians: a joint of a font that turns less was meant to be smooth, and was rounded to whole units.
const SMOOTH_TURN: f64 = 0.06;
/// In units: a cubic curve whose handles point to the same place within this is a quadratic one.
const QUADRATIC_SLACK: f64 = 0.05;
const ACCURACY: f64 = 0.001;

#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Node {
    pub at: [f64; 2],
    /// The handle of the curve that arrives here.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub before: Option<[f64; 2]>,
    /// The handle of the curve that leaves.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub after: Option<[f64; 2]>,
    /// Whether editing keeps the two in line.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub smooth: bool,
}

/// Its owner knows whether it is closed. Two neighbours without handles between them are joined by a line.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct Contour(pub Vec<Node>);

/// A contour with a new point, which leaves its shape as it was.
#[derive(Serialize)]
pub struct Insertion {
    pub contour: Contour,
    pub index: usize,
    /// From the place that was asked for.
    pub distance: f64,
}

fn point([x, y]: [f64; 2]) -> Point {
    Point::new(x, y)
}

fn stored(point: Point) -> [f64; 2] {
    // Adding zero turns a negative zero into a plain one.
    let round = |value: f64| (value * STEPS).round() / STEPS + 0.0;
    [point.x, point.y].map(|value| round(value.clamp(-MAX_SOURCE_COORDINATE, MAX_SOURCE_COORDINATE)))
}

/// A handle that lies on its point is none.
fn handle(handle: Point, owner: Point) -> Option<[f64; 2]> {
    Some(stored(handle)).filter(|&handle| handle != stored(owner))
}

fn segment(from: &Node, to: &Node) -> PathSeg {
    if from.after.is_none() && to.before.is_none() {
        return Line::new(point(from.at), point(to.at)).into();
    }
    let first = point(from.after.unwrap_or(from.at));
    let second = point(to.before.unwrap_or(to.at));
    CubicBez::new(point(from.at), first, second, point(to.at)).into()
}

/// The quadratic curve that a cubic one stands for, so that a TrueType glyph that is not edited keeps its points.
fn lowered(segment: PathSeg) -> PathEl {
    let PathSeg::Cubic(CubicBez { p0, p1, p2, p3 }) = segment else { return segment.as_path_el() };
    let from_start = p0.lerp(p1, 1.5);
    let from_end = p3.lerp(p2, 1.5);
    let control = from_start.midpoint(from_end).round();
    let is_quadratic = control.distance(from_start).max(control.distance(from_end)) < QUADRATIC_SLACK;
    if is_quadratic { PathEl::QuadTo(control, p3) } else { segment.as_path_el() }
}

/// The outline of closed contours.
pub fn path_of<'a>(contours: impl IntoIterator<Item = &'a Contour>) -> BezPath {
    contours.into_iter().flat_map(|contour| contour.to_path(true)).collect()
}

/// The closed contours of an outline.
pub fn contours_of(path: &BezPath) -> Vec<Contour> {
    let subpaths = path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)));
    let contours = subpaths.map(|subpath| Contour::from_subpath(subpath, true));
    contours.filter(|contour| contour.0.len() > 1).collect()
}

impl Contour {
    pub(super) fn from_subpath(elements: &[PathEl], is_closed: bool) -> Self {
        let node = |at: Point| Node { at: stored(at), ..Node::default() };
        let mut nodes: Vec<Node> =
            elements.first().and_then(PathEl::end_point).map(node).into_iter().collect();
        for segment in kurbo::segments(elements.iter().copied()) {
            let mut next = node(segment.end());
            let Some(last) = nodes.last_mut() else { break };
            if !matches!(segment, PathSeg::Line(_)) {
                let CubicBez { p0, p1, p2, p3 } = segment.to_cubic();
                last.after = handle(p1, p0);
                next.before = handle(p2, p3);
            }
            if next.at != last.at || last.after.is_some() || next.before.is_some() {
                nodes.push(next);
            }
        }
        if is_closed && nodes.len() > 1 && nodes[0].at == nodes[nodes.len() - 1].at {
            nodes[0].before = nodes.pop().and_then(|last| last.before);
        }
        let mut contour = Self(nodes);
        for index in 0..contour.0.len() {
            let node = contour.0[index];
            let is_straight = |[arriving, leaving]: [Vec2; 2]| {
                arriving.cross(leaving).atan2(arriving.dot(leaving)).abs() < SMOOTH_TURN
            };
            let has_handle = node.before.or(node.after).is_some();
            contour.0[index].smooth =
                has_handle && contour.tangents(index, is_closed).is_some_and(is_straight);
        }
        contour
    }

    /// Its points and their handles.
    pub(super) fn places(&self) -> impl Iterator<Item = [f64; 2]> {
        self.0.iter().flat_map(|node| [Some(node.at), node.before, node.after]).flatten()
    }

    /// Whether it lies on one line, and so has no ink.
    pub(super) fn is_flat(&self) -> bool {
        let Some(start) = self.places().next().map(point) else { return true };
        let arms = || self.places().map(|place| point(place) - start);
        let longest = arms().max_by(|a, b| a.hypot2().total_cmp(&b.hypot2())).unwrap_or_default();
        arms().all(|arm| arm.cross(longest).abs() <= longest.length() / STEPS)
    }

    /// The indices of the points before and after one, unless it ends an open contour.
    fn neighbours(&self, index: usize, is_closed: bool) -> Option<[usize; 2]> {
        let count = self.0.len();
        let is_inner = index > 0 && index + 1 < count;
        (is_inner || is_closed && count > 1).then(|| [(index + count - 1) % count, (index + 1) % count])
    }

    /// The directions in which the outline arrives at a point, and leaves it.
    fn tangents(&self, index: usize, is_closed: bool) -> Option<[Vec2; 2]> {
        let [previous, next] = self.neighbours(index, is_closed)?.map(|index| self.0[index]);
        let node = self.0[index];
        let from = node.before.or(previous.after).unwrap_or(previous.at);
        let to = node.after.or(next.before).unwrap_or(next.at);
        Some([point(node.at) - point(from), point(to) - point(node.at)])
    }

    fn segments(&self, is_closed: bool) -> impl Iterator<Item = PathSeg> {
        let closing = self.0.first().filter(|_| is_closed && self.0.len() > 1);
        self.0.iter().zip(self.0.iter().skip(1).chain(closing)).map(|(from, to)| segment(from, to))
    }

    pub fn to_path(&self, is_closed: bool) -> BezPath {
        let Some(first) = self.0.first() else { return BezPath::new() };
        let mut elements = vec![PathEl::MoveTo(point(first.at))];
        elements.extend(self.segments(is_closed).map(lowered));
        if is_closed {
            elements.pop_if(|last| matches!(last, PathEl::LineTo(_)));
            elements.push(PathEl::ClosePath);
        }
        BezPath::from_vec(elements)
    }

    /// Adds a point at the place on the contour that is nearest to `target`.
    pub fn with_node_near(&self, target: [f64; 2], is_closed: bool) -> Option<Insertion> {
        let measured = self.segments(is_closed).map(|it| (it, it.nearest(point(target), ACCURACY)));
        let (start, (segment, nearest)) =
            measured.enumerate().min_by(|a, b| a.1.1.distance_sq.total_cmp(&b.1.1.distance_sq))?;
        let mut nodes = self.0.clone();
        let mut added = Node { at: stored(segment.eval(nearest.t)), ..Node::default() };
        if let PathSeg::Cubic(curve) = segment {
            let first = curve.subsegment(0.0..nearest.t);
            let second = curve.subsegment(nearest.t..1.0);
            nodes[start].after = handle(first.p1, first.p0);
            added.before = handle(first.p2, first.p3);
            added.after = handle(second.p1, second.p0);
            added.smooth = true;
            nodes[(start + 1) % self.0.len()].before = handle(second.p2, second.p3);
        }
        nodes.insert(start + 1, added);
        Some(Insertion { contour: Self(nodes), index: start + 1, distance: nearest.distance_sq.sqrt() })
    }

    /// Takes points out. Their neighbours' handles grow to span the gap, so that a curve keeps its shape if it can.
    pub fn without_nodes(mut self, indices: &[usize], is_closed: bool) -> Self {
        for index in (0..self.0.len()).rev().filter(|index| indices.contains(index)) {
            if let Some([previous, next]) = self.neighbours(index, is_closed) {
                self.bridge(previous, index, next);
            }
            self.0.remove(index);
        }
        if !is_closed {
            self.0.first_mut().into_iter().for_each(|first| first.before = None);
            self.0.last_mut().into_iter().for_each(|last| last.after = None);
        }
        self
    }

    fn bridge(&mut self, previous: usize, removed: usize, next: usize) {
        // A handle that grew more would fling the curve far out.
        const LEAST_SHARE: f64 = 0.2;
        let node = self.0[removed];
        if !node.smooth {
            return;
        }
        let first = segment(&self.0[previous], &node).arclen(ACCURACY);
        let second = segment(&node, &self.0[next]).arclen(ACCURACY);
        let share = (first / (first + second).max(ACCURACY)).clamp(LEAST_SHARE, 1.0 - LEAST_SHARE);
        let grown = |owner: [f64; 2], handle: Option<[f64; 2]>, share: f64| {
            handle.map(|handle| stored(point(owner).lerp(point(handle), share.recip())))
        };
        self.0[previous].after = grown(self.0[previous].at, self.0[previous].after, share);
        self.0[next].before = grown(self.0[next].at, self.0[next].before, 1.0 - share);
    }

    /// Makes points smooth. A point with one handle has it turned into line with its straight side, and one with none
    /// gets two.
    pub fn with_smooth_nodes(mut self, indices: &[usize], is_closed: bool) -> Self {
        for index in (0..self.0.len()).filter(|index| indices.contains(index)) {
            let Some([arriving, leaving]) = self.tangents(index, is_closed) else { continue };
            let node = &mut self.0[index];
            let direction = match (node.before, node.after) {
                (Some(_), None) => leaving,
                (None, Some(_)) => arriving,
                _ => arriving.normalize() + leaving.normalize(),
            };
            let direction = direction.normalize();
            if !direction.is_finite() {
                continue;
            }
            let is_bare = node.before.or(node.after).is_none();
            let at = point(node.at);
            let turned = |own: Option<[f64; 2]>, length: f64| {
                let length = if is_bare { length / 3.0 } else { own.map(|_| length)? };
                handle(at + direction * length, at)
            };
            node.before = turned(node.before, -arriving.length());
            node.after = turned(node.after, leaving.length());
            node.smooth = true;
        }
        self
    }
}
