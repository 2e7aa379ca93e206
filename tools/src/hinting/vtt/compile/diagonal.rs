//! Lowers the statements that work across lines: `Diagonal`, the aligns and `Intersect`.

use super::context::function;
use super::emitter::Direction;
use super::glyph::{Lowering, Outcome};
use crate::hinting::vtt::assembly::opcodes::{CALL, ISECT, LINK_HAS_MINIMUM, LINK_ROUNDS};
use crate::hinting::vtt::{Axis, Rounding, Statement};

/// In degrees: lines this close count as parallel.
const NEARLY_PARALLEL: f64 = 5.0;

/// The angle between two undirected lines, given and returned in degrees.
fn apart(a: f64, b: f64) -> f64 {
    let difference = (a - b).rem_euclid(180.0);
    difference.min(180.0 - difference)
}

impl Lowering<'_> {
    fn angle(&self, line: [u16; 2]) -> f64 {
        let [a, b] = line.map(|point| self.point(point));
        f64::from(b.y - a.y).atan2(f64::from(b.x - a.x)).to_degrees()
    }

    fn is_main_stroke(&self, line: [u16; 2]) -> bool {
        apart(self.angle(line), self.main_stroke_angle) <= NEARLY_PARALLEL
    }

    fn require_line(&self, [a, b]: [u16; 2]) -> Outcome {
        let [from, to] = [a, b].map(|point| self.point(point));
        if (from.x, from.y) == (to.x, to.y) {
            Err(format!("points {a} and {b} make no line"))
        } else {
            Ok(())
        }
    }

    /// The points before and after one of the outline.
    fn neighbours(&self, point: u16) -> impl Iterator<Item = u16> {
        let point = usize::from(point);
        let contour = self.glyph.contours().find(|contour| contour.contains(&point));
        contour.into_iter().flat_map(move |contour| {
            [contour.len() - 1, 1]
                .map(|step| (contour.start + (point - contour.start + step) % contour.len()) as u16)
        })
    }

    /// The direction that the outline around a point suggests for moving it.
    fn direction_from_outline(&self, child: u16, ignored: impl Fn(u16) -> bool) -> Option<Direction> {
        let runs_at = |angle| {
            self.neighbours(child)
                .any(|other| !ignored(other) && apart(self.angle([child, other]), angle) <= NEARLY_PARALLEL)
        };
        let axis = [(Axis::X, 0.0), (Axis::Y, 90.0)].into_iter().find(|&(_, angle)| runs_at(angle));
        axis.filter(|_| self.glyph.is_on_curve(child)).map(|(axis, _)| Direction::Axis(axis))
    }

    /// The axis on which a control point is exactly in line with a placed neighbour.
    fn direction_from_tangent(&self, child: u16) -> Option<Direction> {
        let is_in_line = |axis: Axis| {
            self.neighbours(child).any(|other| {
                self.states[usize::from(other)].touched[axis.other() as usize]
                    && self.point(other).on(axis.other()) == self.point(child).on(axis.other())
            })
        };
        [Axis::X, Axis::Y]
            .into_iter()
            .find(|&axis| !self.glyph.is_on_curve(child) && is_in_line(axis))
            .map(Direction::Axis)
    }

    fn across(&self, line: [u16; 2]) -> Direction {
        let is_level = |&axis: &Axis| self.point(line[0]).on(axis) == self.point(line[1]).on(axis);
        [Axis::X, Axis::Y].into_iter().find(is_level).map_or(Direction::Across(line), Direction::Axis)
    }

    fn earlier_line(&self, child: u16) -> Option<Direction> {
        let state = self.states[usize::from(child)];
        state.stroke_edge.or(state.aligned_on).map(Direction::Along)
    }

    fn touch_along(&mut self, freedom: Direction, child: u16) {
        for axis in [Axis::X, Axis::Y].into_iter().filter(|axis| freedom != Direction::Axis(axis.other())) {
            self.touch(axis, &[child]);
        }
    }

    /// Sets the rounding that flattens a distance: always, or only below the statement's size.
    fn round_down(&mut self, below: Option<(u8, i32)>) {
        match below {
            Some((size, number)) => {
                self.code.emit(CALL, [size.into(), number]);
                self.code.forget_rounding();
            }
            None => _ = self.code.round(Rounding::DownToGrid),
        }
    }

    fn size_limit(&self, statement: &Statement) -> Result<Option<(u8, i32)>, String> {
        statement.size().map(|size| Ok((size, self.function(function::ROUND_DOWN_BELOW)?))).transpose()
    }

    /// `edge` is the child's side of the stroke.
    fn stroke_freedom(&self, child: u16, [edge, opposite]: [[u16; 2]; 2], forced: Option<Axis>) -> Direction {
        let angle = self.angle(edge);
        // Sliding along the stroke's own edge could not change its weight.
        let continues_edge = |other| apart(self.angle([child, other]), angle) <= 2.0 * NEARLY_PARALLEL;
        // Whether the stroke is flat or steep goes by its centre line.
        let [run, rise] = [Axis::X, Axis::Y].map(|axis| {
            [edge, opposite]
                .map(|[from, to]| self.point(to).on(axis) - self.point(from).on(axis))
                .iter()
                .sum::<i32>()
                .abs()
        });
        let across = Direction::Axis(if rise < run { Axis::Y } else { Axis::X });
        self.earlier_line(child)
            .or(forced.or(self.is_main_stroke(edge).then_some(Axis::X)).map(Direction::Axis))
            .or_else(|| self.direction_from_outline(child, continues_edge))
            .or_else(|| self.direction_from_tangent(child))
            .unwrap_or(across)
    }

    /// `ends` holds the two points at each end of the stroke; points of the same index share an edge.
    pub(super) fn diagonal(&mut self, ends: [[u16; 2]; 2], statement: &Statement) -> Outcome {
        let fixed_sides = match statement.flags.as_bytes() {
            &[first @ (b'<' | b'>'), second @ (b'<' | b'>')] => {
                [first, second].map(|flag| usize::from(flag == b'<'))
            }
            _ => return Err("it takes two flags, each < or >".into()),
        };
        let edges = [0, 1].map(|side| [ends[0][side], ends[1][side]]);
        edges.into_iter().try_for_each(|edge| self.require_line(edge))?;
        let below = self.size_limit(statement)?;
        let tolerance = NEARLY_PARALLEL * if below.is_some() { 2.0 } else { 1.0 };
        if apart(self.angle(edges[0]), self.angle(edges[1])) > tolerance {
            return Err(format!("its edges are more than {tolerance} degrees from parallel"));
        }
        let value = statement
            .cvt()
            .map(|value| self.function(function::DIAGONAL).map(|number| (value, number)))
            .transpose()?;
        for (end, side) in fixed_sides.into_iter().enumerate() {
            let fixed = ends[end][side];
            let moved = ends[end][1 - side];
            let freedom = self.stroke_freedom(moved, [edges[1 - side], edges[side]], statement.axis);
            if let Direction::Axis(axis) = freedom
                && !self.is_smoothed
                && !self.state(moved).touched[axis.other() as usize]
            {
                let colour = self.colour([fixed, moved]);
                self.code.select_axis(axis.other());
                self.code.link([fixed, moved], None, colour as u8);
                self.touch(axis.other(), &[moved]);
            }
            self.code.select(self.across(edges[side]), freedom);
            if end == 1 {
                self.round_down(below);
                self.code.link([ends[0][1 - side], moved], None, LINK_ROUNDS);
            } else if let Some((value, number)) = value {
                self.code.round(Rounding::ToGrid);
                self.code.refer(0, fixed);
                self.code.emit(
                    CALL,
                    [moved, value, edges[side][0], edges[side][1]].map(i32::from).into_iter().chain([number]),
                );
                self.code.note_references([fixed, fixed, moved].map(Some));
            } else {
                let colour = self.colour([fixed, moved]);
                self.code.link([fixed, moved], None, LINK_HAS_MINIMUM | colour as u8);
            }
            self.touch_along(freedom, moved);
        }
        for [a, b] in edges {
            self.state(a).stroke_edge = Some([a, b]);
            self.state(b).stroke_edge = Some([b, a]);
        }
        Ok(())
    }

    /// The direction in which an align moves a child. Without one it moves straight to the line.
    fn align_freedom(&self, child: u16, line: [u16; 2], forced: Option<Axis>) -> Option<Direction> {
        let untouched = match self.states[usize::from(child)].touched {
            [false, true] => Some(Axis::X),
            [true, false] => Some(Axis::Y),
            _ => None,
        };
        // VTT takes a line for a main stroke only if it is written from the top down.
        let descends = self.point(line[0]).y > self.point(line[1]).y;
        let upright = (descends && self.is_main_stroke(line)).then_some(Axis::X);
        let freedom = self
            .earlier_line(child)
            .or(forced.or(untouched).or(upright).map(Direction::Axis))
            .or_else(|| self.direction_from_outline(child, |_| false))?;
        let runs_along =
            matches!((self.across(line), freedom), (Direction::Axis(a), Direction::Axis(b)) if a != b);
        (!runs_along).then_some(freedom)
    }

    pub(super) fn align(&mut self, line: [u16; 2], children: &[u16], statement: &Statement) -> Outcome {
        self.require_line(line)?;
        let below = self.size_limit(statement)?;
        let freedoms: Vec<_> =
            children.iter().map(|&child| self.align_freedom(child, line, statement.axis)).collect();
        for axis in [Axis::X, Axis::Y] {
            let is_loose =
                |child: u16| !self.is_smoothed && !self.states[usize::from(child)].touched[axis as usize];
            let sliding =
                children.iter().zip(&freedoms).filter(|pair| *pair.1 == Some(Direction::Axis(axis.other())));
            let loose: Vec<u16> = sliding.map(|pair| *pair.0).filter(|&child| is_loose(child)).collect();
            if !loose.is_empty() {
                self.interpolate(axis, line, &loose);
            }
        }
        self.round_down(below);
        let parent = line[usize::from(self.code.references[0] == Some(line[1]))];
        for (&child, freedom) in children.iter().zip(freedoms) {
            let freedom = freedom.unwrap_or(self.across(line));
            self.code.select(self.across(line), freedom);
            self.code.link([parent, child], None, LINK_ROUNDS);
            self.touch_along(freedom, child);
            self.state(child).aligned_on = Some(line);
        }
        Ok(())
    }

    pub(super) fn intersect(&mut self, points: &[u16], statement: &Statement) -> Outcome {
        if statement.size().is_some() {
            return Err("this compiler does not take a size here".into());
        }
        self.code.emit_on(ISECT, points);
        self.state(points[0]).touched = [true; 2];
        Ok(())
    }
}
