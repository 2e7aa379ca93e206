//! Reduces a font's outlines to minimal contours, and shares out the allowed error.
//!
//! Points go on a grid, which is usually the font's own, so that nothing moves. What is left of the error lets the
//! model round some coordinates further. It never rounds one that two neighbouring points share, so stems keep their
//! widths, and level or upright edges and tangents stay so.

use super::contour::{Contour, GridPoint, Role, Step};
use crate::error::{Result, ensure};
use crate::limits::{MAX_PACKED_OUTLINE_UNITS, MAX_PATH_COMMANDS};
use crate::memory;
use crate::shape::{Command, Point};
use std::f32::consts::FRAC_1_SQRT_2;

/// The share of the error by which a point may miss the middle of two control points, and still be left out.
const IMPLIED_SHARE: f32 = 1.0 / 64.0;
/// A smooth join is left unrounded if one of its arms is shorter than this many times the slack.
const SHORT_ARM: u32 = 64;

#[derive(Clone, Copy)]
struct Node {
    role: Role,
    point: Point,
}

/// A glyph's contours in font units, without the points that go without saying.
pub(crate) struct Outline(Vec<Vec<Node>>);

/// How far a coordinate may move, if a point may move by `error`.
fn along_axis(error: f32) -> f32 {
    error * FRAC_1_SQRT_2
}

impl Outline {
    /// `error` is the pack's, in font units.
    pub fn new(commands: &[Command], error: f32) -> Result<Self> {
        let mut rings = Vec::new();
        let mut count = 0;
        for commands in commands.chunk_by(|_, next| !matches!(next, Command::Move(_))) {
            let mut nodes = Vec::new();
            for &command in commands {
                let node = |role: Role, point: Point| Node { role, point };
                let end = |point: Point| node(Role::OnCurve, point);
                match command {
                    Command::Move(to) | Command::Line(to) => memory::push(&mut nodes, end(to))?,
                    Command::Quad(control, to) => {
                        memory::extend(&mut nodes, [node(Role::Quadratic, control), end(to)])?
                    }
                    Command::Cubic(first, second, to) => {
                        memory::extend(
                            &mut nodes,
                            [node(Role::Cubic, first), node(Role::Cubic, second), end(to)],
                        )?;
                    }
                    Command::Close => {}
                }
            }
            ensure!(
                nodes.iter().all(|node| [node.point.x, node.point.y]
                    .iter()
                    .all(|value| value.abs() <= MAX_PACKED_OUTLINE_UNITS)),
                LimitExceeded,
                "the outline has a point more than {MAX_PACKED_OUTLINE_UNITS} units from its origin"
            );
            let ring = without_implied_points(nodes, along_axis(error) * IMPLIED_SHARE)?;
            if ring.len() > 1 {
                count += ring.len();
                memory::push(&mut rings, ring)?;
            }
        }
        ensure!(
            count <= MAX_PATH_COMMANDS,
            LimitExceeded,
            "the outline has {count} points; the limit is {MAX_PATH_COMMANDS}"
        );
        Ok(Self(rings))
    }

    fn coordinates(&self) -> impl Iterator<Item = f32> {
        self.0.iter().flatten().flat_map(|node| [node.point.x, node.point.y])
    }

    pub(super) fn into_contours(self, precision: Precision) -> Result<Vec<Contour>> {
        memory::try_collect(self.0.iter().map(|ring| contour(ring, precision)))
    }
}

/// Leaves out the ends of lines that have no length, and points in the middle of two quadratics' control points.
fn without_implied_points(mut nodes: Vec<Node>, tolerance: f32) -> Result<Vec<Node>> {
    let repeats =
        |a: &Node, b: &Node| a.role == Role::OnCurve && b.role == Role::OnCurve && a.point == b.point;
    nodes.dedup_by(|a, b| repeats(a, b));
    if let [first, .., last] = &nodes[..]
        && repeats(first, last)
    {
        nodes.pop();
    }
    let is_needed = |&index: &usize| {
        let before = nodes[(index + nodes.len() - 1) % nodes.len()];
        let after = nodes[(index + 1) % nodes.len()];
        let miss = (before.point + after.point) * 0.5 - nodes[index].point;
        before.role != Role::Quadratic
            || after.role != Role::Quadratic
            || miss.x.abs().max(miss.y.abs()) > tolerance
    };
    let mut ring = memory::with_capacity((0..nodes.len()).filter(is_needed).count())?;
    ring.extend((0..nodes.len()).filter(is_needed).map(|index| nodes[index]));
    Ok(ring)
}

/// How a pack's coordinates are rounded.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    /// The grid's steps are two to this power, in font units.
    pub exponent: i32,
    /// How many steps of the grid the model may move a coordinate by.
    pub slack: u32,
}

impl Precision {
    /// The coarsest that keeps every point within `error` font units of its place.
    pub fn new<'a>(outlines: impl Iterator<Item = &'a Outline> + Clone, error: f32) -> Self {
        let allowed = along_axis(error) * (1.0 - IMPLIED_SHARE);
        // The grid alone changes the widths of stems, so it takes only a small part of a large error.
        let coarsest = (0.25 * allowed).max(1.0) as u32;
        let mut precision = Self { exponent: coarsest.ilog2() as i32, slack: 0 };
        loop {
            let spacing = precision.spacing();
            let miss = |value: f32| ((value / spacing).round() * spacing - value).abs();
            let worst = outlines.clone().flat_map(Outline::coordinates).map(miss).fold(0.0, f32::max);
            if worst <= allowed {
                return Self { slack: ((allowed - worst) / spacing) as u32, ..precision };
            }
            precision.exponent -= 1;
        }
    }

    /// The length of a step of the grid, in font units.
    pub fn spacing(self) -> f32 {
        crate::simd::power_of_two(self.exponent)
    }

    /// Rounded coordinates come in multiples of this many steps from where they are expected.
    pub fn stride(self) -> i32 {
        2 * self.slack as i32 + 1
    }
}

fn contour(ring: &[Node], precision: Precision) -> Result<Contour> {
    let count = ring.len();
    let before = |index: usize| (index + count - 1) % count;
    let on_grid =
        |node: &Node| [node.point.x, node.point.y].map(|value| (value / precision.spacing()).round() as i32);
    let mut points = memory::with_capacity(count)?;
    points.extend(ring.iter().map(on_grid));
    let mut steps = memory::with_capacity(count)?;
    steps.extend((0..count).map(|index| Step::new(ring[index].role, points[before(index)], points[index])));

    // Contours of one form start at the same point of it, so that they can be compared. That point is on the curve if
    // any is, since such steps sort first.
    let turn = (least_rotation(&steps) + 1) % count;
    steps.rotate_left(turn);
    points.rotate_left(turn);

    let arm =
        |index: usize| -> GridPoint { [0, 1].map(|axis| points[index][axis] - points[before(index)][axis]) };
    for index in 0..count {
        let join = before(index);
        let arms = [arm(join), arm(index)];
        let is_curved = steps[index].role() != Role::OnCurve || steps[before(join)].role() != Role::OnCurve;
        let is_same_way = steps[join].is_slanted()
            && [0, 1].map(|axis| steps[join].way(axis)) == [0, 1].map(|axis| steps[index].way(axis));
        if steps[join].role() != Role::OnCurve || !is_curved || !is_same_way || !is_straight(arms) {
            continue;
        }
        // The first step has none before it when it is read.
        if index > 0 {
            steps[index] = steps[index].smoothed();
        }
        if arms.iter().any(|[x, y]| x.unsigned_abs().max(y.unsigned_abs()) < SHORT_ARM * precision.slack) {
            for point in [before(join), join, index] {
                steps[point] = steps[point].refined();
            }
        }
    }
    Ok(Contour { steps, points })
}

/// Whether the second arm goes on from the first, but for a few degrees and the font's own rounding.
fn is_straight(arms: [GridPoint; 2]) -> bool {
    let [[ax, ay], [bx, by]] = arms.map(|arm| arm.map(|value| i128::from(value).abs()));
    let first = ax.max(ay);
    let second = bx.max(by);
    (ax * by - ay * bx).abs() <= first + second + first * second / 32
}

/// Where the rotation starts that sorts first.
fn least_rotation(steps: &[Step]) -> usize {
    let count = steps.len();
    let mut best = 0;
    let mut rival = 1;
    let mut matched = 0;
    while rival < count && matched < count {
        match steps[(best + matched) % count].cmp(&steps[(rival + matched) % count]) {
            std::cmp::Ordering::Equal => {
                matched += 1;
                continue;
            }
            std::cmp::Ordering::Less => rival += matched + 1,
            std::cmp::Ordering::Greater => {
                best = rival.max(best + matched + 1);
                rival = best + 1;
            }
        }
        matched = 0;
    }
    best
}
