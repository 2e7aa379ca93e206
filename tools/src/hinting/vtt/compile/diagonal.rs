//! Lowers the statements that work across lines: `Diagonal`, the aligns and `Intersect`.
//!
//! The first two measure across a line, and Talk does not say in which direction their points should move to get there.
//! That freedom vector is chosen as VTT chooses it: from earlier statements if they constrain the point, and otherwise from
//! the outline around it.

use super::context::function;
use super::emitter::{Direction, References};
use super::glyph::{Lowering, Outcome};
use crate::hinting::vtt::assembly::opcodes::{CALL, ISECT, LINK_HAS_MINIMUM, LINK_ROUNDS};
use crate::hinting::vtt::{Axis, Rounding, Statement};

/// In degrees: lines this close count as parallel.
const NEARLY_PARALLEL: f64 = 5.0;

/// One end of a diagonal stroke, where a point on one edge is placed from the point on the other.
#[derive(Clone, Copy)]
struct StrokeEnd {
    parent: u16,
    child: u16,
    /// The edge that the parent lies on, from the stroke's first end to its second.
    parent_edge: [u16; 2],
    /// The same for the child.
    child_edge: [u16; 2],
}

impl StrokeEnd {
    /// The stroke's first end (0) or its second (1). A flag of `>` puts the parent on the first edge, and `<` on the second.
    fn new([first_edge, second_edge]: [[u16; 2]; 2], end: usize, flag: u8) -> Self {
        let parent_edge = if flag == b'>' { first_edge } else { second_edge };
        let child_edge = if flag == b'>' { second_edge } else { first_edge };
        Self { parent: parent_edge[end], child: child_edge[end], parent_edge, child_edge }
    }
}

/// The `@size` of a statement, below which it applies.
#[derive(Clone, Copy)]
struct SizeLimit {
    size: u8,
    /// The number by which `ROUND_DOWN_BELOW` is called.
    function: i32,
}

/// The control value that gives a stroke its weight.
#[derive(Clone, Copy)]
struct Weight {
    value: u16,
    /// The number by which `DIAGONAL` is called.
    function: i32,
}

/// The angle between two undirected lines, given and returned in degrees.
fn angle_between(a: f64, b: f64) -> f64 {
    let difference = (a - b).rem_euclid(180.0);
    difference.min(180.0 - difference)
}

impl Lowering<'_> {
    /// Lowers a `Diagonal`, which sets a stroke's weight at its first end and gives the second end the same.
    ///
    /// `a0` and `a1` lie at the first end, and `b0` and `b1` at the second. Points of the same digit share an edge.
    pub(super) fn diagonal(&mut self, [[a0, a1], [b0, b1]]: [[u16; 2]; 2], statement: &Statement) -> Outcome {
        let &[first_flag @ (b'<' | b'>'), second_flag @ (b'<' | b'>')] = statement.flags.as_bytes() else {
            return Err("it takes two flags, each < or >".into());
        };
        let edges = [[a0, b0], [a1, b1]];
        for edge in edges {
            self.require_line(edge)?;
        }
        let limit = self.size_limit(statement)?;
        let tolerance = if limit.is_some() { 2.0 * NEARLY_PARALLEL } else { NEARLY_PARALLEL };
        if angle_between(self.angle(edges[0]), self.angle(edges[1])) > tolerance {
            return Err(format!("its edges are more than {tolerance} degrees from parallel"));
        }
        let weight = match statement.cvt() {
            Some(value) => Some(Weight { value, function: self.function(function::DIAGONAL)? }),
            None => None,
        };

        let first = StrokeEnd::new(edges, 0, first_flag);
        let freedom = self.prepare_stroke_end(first, statement.axis);
        self.set_stroke_weight(first, weight);
        self.touch_along(freedom, first.child);

        // The second child gets no distance from the first end of its own edge, which makes the edges parallel.
        let second = StrokeEnd::new(edges, 1, second_flag);
        let freedom = self.prepare_stroke_end(second, statement.axis);
        self.round_down(limit);
        self.code.link(second.child_edge, None, LINK_ROUNDS);
        self.touch_along(freedom, second.child);

        for [a, b] in edges {
            self.state_mut(a).stroke_edge = Some([a, b]);
            self.state_mut(b).stroke_edge = Some([b, a]);
        }
        Ok(())
    }

    /// Sets the vectors for moving the child at one end of a stroke, and gives the freedom vector.
    fn prepare_stroke_end(&mut self, end: StrokeEnd, forced: Option<Axis>) -> Direction {
        let freedom = self.stroke_freedom(end, forced);
        // A child that will move along one axis first follows its parent on the other, unless it is placed there.
        if let Direction::Axis(axis) = freedom
            && self.is_loose(axis.other(), end.child)
        {
            let colour = self.colour([end.parent, end.child]);
            self.code.select_axis(axis.other());
            self.code.link([end.parent, end.child], None, colour.flag());
            self.touch(axis.other(), &[end.child]);
        }
        self.code.select(self.across(end.parent_edge), freedom);
        freedom
    }

    /// Moves the child to the stroke's weight from the parent's edge: a control value, or else the outline's own weight.
    fn set_stroke_weight(&mut self, end: StrokeEnd, weight: Option<Weight>) {
        let StrokeEnd { parent, child, parent_edge: [from, to], .. } = end;
        let Some(weight) = weight else {
            let colour = self.colour([parent, child]);
            self.code.link([parent, child], None, LINK_HAS_MINIMUM | colour.flag());
            return;
        };
        self.code.round(Rounding::ToGrid);
        self.code.set_rp0(parent);
        self.code.emit(CALL, [child.into(), weight.value.into(), from.into(), to.into(), weight.function]);
        self.code.note_references(References { rp0: Some(parent), rp1: Some(parent), rp2: Some(child) });
    }

    /// The direction in which a `Diagonal` moves a child. `forced` is the statement's axis, if it has one.
    fn stroke_freedom(&self, end: StrokeEnd, forced: Option<Axis>) -> Direction {
        if let Some(direction) = self.earlier_line(end.child) {
            return direction;
        }
        if let Some(axis) = forced {
            return Direction::Axis(axis);
        }
        if self.is_main_stroke(end.child_edge) {
            return Direction::Axis(Axis::X);
        }
        // Sliding along the stroke's own edge could not change its weight.
        let edge_angle = self.angle(end.child_edge);
        let continues_edge =
            |other| angle_between(self.angle([end.child, other]), edge_angle) <= 2.0 * NEARLY_PARALLEL;
        let suggested =
            self.axis_from_outline(end.child, continues_edge).or_else(|| self.axis_from_tangent(end.child));
        Direction::Axis(suggested.unwrap_or_else(|| self.axis_across_stroke(end)))
    }

    /// Y for a flat stroke and x for a steep one, going by its centre line.
    fn axis_across_stroke(&self, end: StrokeEnd) -> Axis {
        let vector = |[from, to]: [u16; 2]| self.point(to) - self.point(from);
        let centre_line = vector(end.child_edge) + vector(end.parent_edge);
        if centre_line.y.abs() < centre_line.x.abs() { Axis::Y } else { Axis::X }
    }

    /// Lowers an align, which puts `children` on `line`.
    pub(super) fn align(&mut self, line: [u16; 2], children: &[u16], statement: &Statement) -> Outcome {
        self.require_line(line)?;
        let limit = self.size_limit(statement)?;
        let freedoms: Vec<_> =
            children.iter().map(|&child| self.align_freedom(child, line, statement.axis)).collect();
        // A child that will move along one axis is first interpolated on the other, unless it is placed there.
        for axis in [Axis::X, Axis::Y] {
            let mut loose = Vec::new();
            for (&child, &freedom) in children.iter().zip(&freedoms) {
                if freedom == Some(Direction::Axis(axis.other())) && self.is_loose(axis, child) {
                    loose.push(child);
                }
            }
            if !loose.is_empty() {
                self.interpolate(axis, line, &loose);
            }
        }
        self.round_down(limit);
        // Either end of the line will do as the parent, so one that is rp0 already saves an instruction.
        let [start, end] = line;
        let parent = if self.code.references().rp0 == Some(end) { end } else { start };
        let across = self.across(line);
        for (&child, freedom) in children.iter().zip(freedoms) {
            let freedom = freedom.unwrap_or(across);
            self.code.select(across, freedom);
            self.code.link([parent, child], None, LINK_ROUNDS);
            self.touch_along(freedom, child);
            self.state_mut(child).aligned_on = Some(line);
        }
        Ok(())
    }

    /// The direction in which an align moves a child. Without one it moves straight to the line.
    fn align_freedom(&self, child: u16, line: [u16; 2], forced: Option<Axis>) -> Option<Direction> {
        let freedom = match self.earlier_line(child) {
            Some(direction) => direction,
            None => Direction::Axis(forced.or_else(|| self.align_axis(child, line))?),
        };
        // A child could never reach a level or upright line by moving parallel to it.
        if let Direction::Axis(across) = self.across(line)
            && freedom == Direction::Axis(across.other())
        {
            return None;
        }
        Some(freedom)
    }

    /// The axis along which an align moves a child, if neither the statement nor an earlier line decides.
    fn align_axis(&self, child: u16, line: [u16; 2]) -> Option<Axis> {
        let is_placed_in_x = self.is_touched(Axis::X, child);
        let is_placed_in_y = self.is_touched(Axis::Y, child);
        if is_placed_in_x != is_placed_in_y {
            return Some(if is_placed_in_x { Axis::Y } else { Axis::X });
        }
        // VTT takes a line for a main stroke only if it is written from the top down.
        let [start, end] = line;
        let descends = self.point(start).y > self.point(end).y;
        if descends && self.is_main_stroke(line) {
            return Some(Axis::X);
        }
        self.axis_from_outline(child, |_| false)
    }

    /// Lowers an `Intersect`, whose first point is the child.
    pub(super) fn intersect(&mut self, points: &[u16], statement: &Statement) -> Outcome {
        if statement.size().is_some() {
            return Err("this compiler does not take a size here".into());
        }
        self.code.emit_on(ISECT, points);
        self.touch(Axis::X, &points[..1]);
        self.touch(Axis::Y, &points[..1]);
        Ok(())
    }

    fn size_limit(&self, statement: &Statement) -> Result<Option<SizeLimit>, String> {
        let Some(size) = statement.size() else { return Ok(None) };
        Ok(Some(SizeLimit { size, function: self.function(function::ROUND_DOWN_BELOW)? }))
    }

    /// Sets the rounding that takes a small distance to zero: always, or only below the statement's size.
    fn round_down(&mut self, limit: Option<SizeLimit>) {
        if let Some(limit) = limit {
            self.code.emit(CALL, [limit.size.into(), limit.function]);
            self.code.forget_rounding();
        } else {
            self.code.round(Rounding::DownToGrid);
        }
    }

    /// Records that a child has been placed on every axis that `freedom` has a part in.
    fn touch_along(&mut self, freedom: Direction, child: u16) {
        for axis in [Axis::X, Axis::Y] {
            if freedom != Direction::Axis(axis.other()) {
                self.touch(axis, &[child]);
            }
        }
    }

    /// Whether nothing has placed a point on an axis yet, not even a `Smooth`.
    fn is_loose(&self, axis: Axis, point: u16) -> bool {
        !self.is_smoothed && !self.is_touched(axis, point)
    }

    /// The line that an earlier statement has put a point on, along which it can move without undoing that.
    fn earlier_line(&self, point: u16) -> Option<Direction> {
        let state = self.state(point);
        state.stroke_edge.or(state.aligned_on).map(Direction::Along)
    }

    /// The axis along which the outline runs from an on-curve point to a neighbour that is not ignored.
    fn axis_from_outline(&self, point: u16, is_ignored: impl Fn(u16) -> bool) -> Option<Axis> {
        if !self.glyph.is_on_curve(point) {
            return None;
        }
        let runs_at = |angle: f64| {
            let mut neighbours = self.neighbours(point).filter(|&other| !is_ignored(other));
            neighbours.any(|other| angle_between(self.angle([point, other]), angle) <= NEARLY_PARALLEL)
        };
        if runs_at(0.0) {
            Some(Axis::X)
        } else if runs_at(90.0) {
            Some(Axis::Y)
        } else {
            None
        }
    }

    /// The axis along which a control point is exactly in line with a neighbour that has been placed on the other axis.
    fn axis_from_tangent(&self, point: u16) -> Option<Axis> {
        if self.glyph.is_on_curve(point) {
            return None;
        }
        [Axis::X, Axis::Y].into_iter().find(|axis| {
            let fixed = axis.other();
            let mut placed = self.neighbours(point).filter(|&other| self.is_touched(fixed, other));
            placed.any(|other| self.point(other).on(fixed) == self.point(point).on(fixed))
        })
    }

    /// The points before and after one in its contour. A side-bearing point has none.
    fn neighbours(&self, point: u16) -> impl Iterator<Item = u16> {
        let point = usize::from(point);
        let contour = self.glyph.contours().find(|contour| contour.contains(&point));
        contour.into_iter().flat_map(move |contour| {
            let last = contour.end - 1;
            let previous = if point == contour.start { last } else { point - 1 };
            let next = if point == last { contour.start } else { point + 1 };
            [previous as u16, next as u16]
        })
    }

    /// The direction across a line, which is an axis if the line is upright or level.
    fn across(&self, line: [u16; 2]) -> Direction {
        let [from, to] = line.map(|point| self.point(point));
        if from.x == to.x {
            Direction::Axis(Axis::X)
        } else if from.y == to.y {
            Direction::Axis(Axis::Y)
        } else {
            Direction::Across(line)
        }
    }

    /// A line's angle from the x axis, in degrees.
    fn angle(&self, line: [u16; 2]) -> f64 {
        let [from, to] = line.map(|point| self.point(point));
        f64::from(to.y - from.y).atan2(f64::from(to.x - from.x)).to_degrees()
    }

    /// Whether a line runs as the glyph's stems do.
    fn is_main_stroke(&self, line: [u16; 2]) -> bool {
        angle_between(self.angle(line), self.main_stroke_angle) <= NEARLY_PARALLEL
    }

    fn require_line(&self, [a, b]: [u16; 2]) -> Outcome {
        if self.point(a) == self.point(b) {
            return Err(format!("points {a} and {b} make no line"));
        }
        Ok(())
    }
}
