//! Rounds an outline to whole font units.
//!
//! Rounding each point by itself puts a kink into every smooth joint that is not level or upright. So the points round
//! such a joint then try the places near them, chiefly along the outline, for those that keep it straight.

use glyphfield::shape::{Command, Path};
use kurbo::{ParamCurve, ParamCurveExtrema, PathSeg, Point, Rect, Vec2};

/// In units. A curve that passes its ends by more gets a point at its extreme, and a line that slopes less is level.
const SLACK: f64 = 0.5;
/// In radians: the most that a smooth joint turns.
const SMOOTH_TURN: f64 = 0.02;
/// In radians: the kink that is as bad as moving a point one unit off the outline.
const KINK_PER_UNIT: f64 = 0.004;
/// What a move along the outline costs, beside one across it.
const SLIDING_COST: f64 = 0.04;
/// In units: how far a point may move across the outline, and in all.
const MAX_OFFSET: f64 = 1.0;
const SEARCH_RADIUS: i32 = 4;
const PASSES: usize = 3;

#[derive(Clone, Copy)]
struct Node {
    exact: Point,
    /// In whole units.
    placed: Point,
    is_on_curve: bool,
    /// The direction through a smooth joint.
    tangent: Option<Vec2>,
}

fn segments(contour: &[Command]) -> Vec<PathSeg> {
    let mut path = kurbo::BezPath::new();
    let point = |point: glyphfield::shape::Point| Point::new(point.x.into(), point.y.into());
    for &command in contour {
        match command {
            Command::Move(to) => path.move_to(point(to)),
            _ if path.elements().is_empty() => {}
            Command::Line(to) => path.line_to(point(to)),
            Command::Quad(control, to) => path.quad_to(point(control), point(to)),
            Command::Cubic(first, second, to) => path.curve_to(point(first), point(second), point(to)),
            Command::Close => path.close_path(),
        }
    }
    if contour.last() != Some(&Command::Close) && !path.elements().is_empty() {
        path.close_path();
    }
    path.segments().collect()
}

/// The pieces of a segment between those of its extremes that stand out.
fn cut_at_extremes(segment: PathSeg) -> Vec<PathSeg> {
    let mut pieces = Vec::new();
    let mut start = 0.0;
    for t in segment.extrema() {
        let ends = Rect::from_points(segment.eval(start), segment.end()).inflate(SLACK, SLACK);
        if !ends.contains(segment.eval(t)) {
            pieces.push(segment.subsegment(start..t));
            start = t;
        }
    }
    pieces.push(if start > 0.0 { segment.subsegment(start..1.0) } else { segment });
    pieces
}

/// The points of a contour as a cycle that starts on the curve.
fn nodes(contour: &[Command]) -> Vec<Node> {
    let mut nodes = Vec::new();
    let node = |exact: Point, is_on_curve| Node { exact, placed: exact.round(), is_on_curve, tangent: None };
    for segment in segments(contour).into_iter().flat_map(cut_at_extremes) {
        // A segment that rounds to a point would leave two points in one place.
        if segment.start().round() == segment.end().round() && segment.bounding_box().size().max_side() < 2.0
        {
            continue;
        }
        nodes.push(node(segment.start(), true));
        match segment {
            PathSeg::Line(_) => {}
            PathSeg::Quad(quad) => nodes.push(node(quad.p1, false)),
            PathSeg::Cubic(cubic) => nodes.extend([node(cubic.p1, false), node(cubic.p2, false)]),
        }
    }
    nodes
}

/// The angle between two directions, or a large one if either is missing.
fn kink(arriving: Vec2, leaving: Vec2) -> f64 {
    let cosine = arriving.dot(leaving);
    if cosine > 0.0 { (arriving.cross(leaving) / cosine).abs().min(1.0) } else { 1.0 }
}

struct Contour(Vec<Node>);

impl Contour {
    /// The indices before, at and after `at`.
    fn around(&self, at: usize) -> [usize; 3] {
        [(at + self.0.len() - 1) % self.0.len(), at, (at + 1) % self.0.len()]
    }

    fn mark_smooth_joints(&mut self) {
        for at in 0..self.0.len() {
            let [before, own, after] = self.around(at).map(|at| self.0[at]);
            let has_curve = !before.is_on_curve || !after.is_on_curve;
            if own.is_on_curve
                && has_curve
                && kink(own.exact - before.exact, after.exact - own.exact) < SMOOTH_TURN
            {
                self.0[at].tangent = Some((after.exact - before.exact).normalize());
            }
        }
    }

    /// Gives one coordinate to each run of points that is level, or upright, to within the slack. It returns the
    /// points that are in such runs.
    fn align(&mut self, coordinate: fn(&mut Point) -> &mut f64) -> Vec<bool> {
        let count = self.0.len();
        let exact = |node: &Node| *coordinate(&mut { node.exact });
        let is_tied = |at: usize| {
            let [own, next] = [&self.0[at % count], &self.0[(at + 1) % count]];
            let rise = (exact(own) - exact(next)).abs();
            (own.is_on_curve || next.is_on_curve)
                && rise < SLACK.min(SMOOTH_TURN * own.exact.distance(next.exact))
        };
        let first = (0..count).find(|&at| !is_tied(at)).map_or(0, |at| at + 1);
        let indices: Vec<usize> = (first..first + count).map(|at| at % count).collect();
        let runs: Vec<&[usize]> =
            indices.chunk_by(|&at, _| is_tied(at)).filter(|run| run.len() > 1).collect();
        let mut is_aligned = vec![false; count];
        for run in runs {
            let values: Vec<f64> = run.iter().map(|&at| exact(&self.0[at])).collect();
            let mean = values.iter().sum::<f64>() / values.len() as f64;
            // Many slight slopes may add up to a real one.
            if values.iter().all(|value| (value - mean).abs() < SLACK) {
                for &at in run {
                    *coordinate(&mut self.0[at].placed) = mean.round();
                    is_aligned[at] = true;
                }
            }
        }
        is_aligned
    }

    /// The squared kinks of the smooth joints that a point takes part in.
    fn kinks(&self, at: usize) -> f64 {
        let joints = self.around(at).into_iter().filter(|&joint| self.0[joint].tangent.is_some());
        let square = |joint: usize| {
            let [before, own, after] = self.around(joint).map(|at| self.0[at].placed);
            (kink(own - before, after - own) / KINK_PER_UNIT).powi(2)
        };
        joints.map(square).sum()
    }

    /// Moves a smooth joint or one of its handles to the best place nearby, along the axes that are free.
    fn settle(&mut self, at: usize, is_fixed: [bool; 2]) {
        let [before, own, after] = self.around(at).map(|at| self.0[at]);
        let tangents = if own.is_on_curve { [own.tangent, None] } else { [before.tangent, after.tangent] };
        if tangents == [None; 2] || self.kinks(at) == 0.0 {
            return;
        }
        let steps = |is_fixed: bool| if is_fixed { 0..=0 } else { -SEARCH_RADIUS..=SEARCH_RADIUS };
        let centre = Point::new(
            if is_fixed[0] { own.placed.x } else { own.exact.x.round() },
            if is_fixed[1] { own.placed.y } else { own.exact.y.round() },
        );
        let mut best = own.placed;
        let mut least = f64::MAX;
        for [x, y] in steps(is_fixed[0]).flat_map(|x| steps(is_fixed[1]).map(move |y| [x, y])) {
            let place = centre + Vec2::new(x.into(), y.into());
            let moved = place - own.exact;
            let offset =
                tangents.iter().flatten().map(|tangent| tangent.cross(moved).abs()).fold(0.0, f64::max);
            self.0[at].placed = place;
            let cost = self.kinks(at) + offset * offset + SLIDING_COST * moved.hypot2();
            if cost < least && (offset <= MAX_OFFSET || place == own.placed) {
                least = cost;
                best = place;
            }
        }
        self.0[at].placed = best;
    }

    fn write(&self, path: &mut Path) {
        // Adding zero turns a negative zero into a plain one.
        let point = |node: &Node| {
            glyphfield::shape::Point::new(node.placed.x as f32 + 0.0, node.placed.y as f32 + 0.0)
        };
        path.move_to(point(&self.0[0]));
        let cycle: Vec<Node> = self.0[1..].iter().chain(&self.0[..1]).copied().collect();
        let mut segments = cycle.split_inclusive(|node| node.is_on_curve).peekable();
        while let Some(segment) = segments.next() {
            match segment {
                [first, second, to] => path.cubic_to(point(first), point(second), point(to)),
                [control, to] => path.quad_to(point(control), point(to)),
                [to] if segments.peek().is_some() => path.line_to(point(to)),
                _ => path,
            };
        }
        path.close();
    }
}

/// The outline with whole coordinates and with points at its extremes. Level and upright lines and handles stay so,
/// and smooth joints stay smooth. Contours are closed, and those that shrink to nothing are left out.
pub fn in_whole_units(path: &Path) -> Path {
    let mut rounded = Path::new();
    for commands in path.commands().chunk_by(|_, next| !matches!(next, Command::Move(_))) {
        let mut contour = Contour(nodes(commands));
        if contour.0.len() < 3 {
            continue;
        }
        contour.mark_smooth_joints();
        let upright = contour.align(|point| &mut point.x);
        let level = contour.align(|point| &mut point.y);
        for at in (0..PASSES).flat_map(|_| 0..upright.len()) {
            contour.settle(at, [upright[at], level[at]]);
        }
        contour.write(&mut rounded);
    }
    rounded
}
