//! Writes a glyph's steps as Talk, one statement for each step in the program's order.
//!
//! Steps that Talk would refuse or that change nothing are left out. Consecutive steps with the same parents are merged
//! into one statement, as a designer would write them.

use super::step::{Kind, Step, ValueNumbers};
use crate::hinting::interpreter::PIXEL;
use crate::hinting::vtt::{Argument, Axis, Minimum, Rounding, Statement, Talk, Verb};
use crate::limits::MAX_ARGUMENTS;
use crate::sfnt::Glyph;

/// The longest minimum that VTT takes, in 64ths of a pixel.
const LONGEST_MINIMUM: i32 = 8 * PIXEL;
/// Merging stops at this many arguments, well short of what VTT refuses.
const MERGED_ARGUMENTS: usize = MAX_ARGUMENTS / 4;

/// Talk smooths once, so the steps that follow the first IUP along their axis are written after all the others.
pub(super) fn write(steps: &[Step], glyph: &Glyph, numbers: &ValueNumbers) -> Talk {
    let mut writer = Writer::new(glyph, numbers);
    let mut is_smoothed = [false; 2];
    let mut before_smoothing = Vec::new();
    let mut after_smoothing = Vec::new();
    for step in steps {
        if step.kind == Kind::Smooth {
            is_smoothed[step.axis as usize] = true;
            continue;
        }
        writer.state(step).steps_left += 1;
        if is_smoothed[step.axis as usize] {
            after_smoothing.push(step);
        } else {
            before_smoothing.push(step);
        }
    }
    for step in before_smoothing {
        writer.write_step(step);
    }
    writer.smooth(is_smoothed);
    for step in after_smoothing {
        writer.write_step(step);
    }
    writer.into_talk()
}

/// What is known of one point along one axis.
#[derive(Clone, Copy, Default)]
struct PointState {
    /// Whether a statement has placed it.
    is_placed: bool,
    /// How many of its steps come after the one that is being written.
    steps_left: usize,
}

struct Writer<'a> {
    glyph: &'a Glyph,
    numbers: &'a ValueNumbers,
    statements: Vec<Statement>,
    /// For each point, in x and in y.
    states: Vec<[PointState; 2]>,
}

impl<'a> Writer<'a> {
    fn new(glyph: &'a Glyph, numbers: &'a ValueNumbers) -> Self {
        let states = vec![[PointState::default(); 2]; glyph.points.len() + glyph.sides.len()];
        Self { glyph, numbers, statements: Vec::new(), states }
    }

    fn into_talk(self) -> Talk {
        let mut talk = Talk::default();
        for statement in self.statements {
            talk.push(statement);
        }
        talk
    }

    fn state(&mut self, step: &Step) -> &mut PointState {
        &mut self.states[usize::from(step.point)][step.axis as usize]
    }

    fn write_step(&mut self, step: &Step) {
        self.state(step).steps_left -= 1;
        let state = *self.state(step);
        if self.is_left_out(step, state) {
            return;
        }
        let point = step.point;
        match step.kind {
            Kind::Anchor { rounding, .. } => self.anchor(step, rounding),
            // A link that keeps the outline's own distance moves a point exactly as its parent moved.
            Kind::Link { parent, control: None, rounding: Some(Rounding::NoRound), minimum: 0 }
                if !state.is_placed =>
            {
                self.shift(step, parent)
            }
            Kind::Link { parent, rounding, minimum, .. } => {
                self.link(step, parent, rounding.unwrap_or_default(), minimum)
            }
            Kind::Shift { parent } => self.shift(step, parent),
            Kind::Interpolate { parents: [first, last] } => {
                self.place_between(Statement::along(step.axis, Verb::Interpolate, &[first, point, last]))
            }
            Kind::Align { line: [first, last] } => {
                self.place_between(without_axis(Verb::Align, &[first, point, last]))
            }
            Kind::Intersect { lines: [a, b, c, d] } => {
                self.statements.push(without_axis(Verb::Intersect, &[point, a, b, c, d]))
            }
            Kind::Smooth => return,
        }
        self.state(step).is_placed = true;
    }

    fn is_left_out(&self, step: &Step, state: PointState) -> bool {
        let is_side_bearing = usize::from(step.point) >= self.glyph.points.len();
        if is_side_bearing && step.axis == Axis::Y {
            return true;
        }
        match step.kind {
            Kind::Anchor { .. } if is_side_bearing => true,
            // An unrounded anchor mostly serves to touch a point, which any other step for that point does too.
            Kind::Anchor { rounding: Rounding::NoRound, .. } => state.is_placed || state.steps_left > 0,
            Kind::Link { parent, .. } => parent == step.point,
            // A diagonal shift is only an approximation, so it must not undo a placing that is exact.
            Kind::Shift { parent } => parent == step.point || (step.is_diagonal && state.is_placed),
            Kind::Interpolate { parents } => parents.contains(&step.point) || parents[0] == parents[1],
            _ => false,
        }
    }

    /// `is_smoothed` tells whether the program has an IUP in x and in y.
    fn smooth(&mut self, is_smoothed: [bool; 2]) {
        if self.statements.is_empty() {
            return;
        }
        match is_smoothed {
            [false, false] => {}
            [true, false] => self.statements.push(Statement::along(Axis::X, Verb::Smooth, &[])),
            [_, true] => self.statements.push(Statement::smooth()),
        }
    }

    /// An anchor without a control value joins an interpolation of its point just before it, to make an `IPAnchor`.
    fn anchor(&mut self, step: &Step, rounding: Rounding) {
        let is_negative = self.coordinate(step.point, step.axis) < 0;
        self.set_rounding(step, rounding, is_negative);
        let value = self.value_argument(step);
        if value.is_none()
            && let Some(last) = self.statements.last_mut()
            && interpolates_only(last, step.point, step.axis)
        {
            last.verb = Verb::IPAnchor;
            return;
        }
        let mut anchor = Statement::along(step.axis, Verb::Anchor, &[step.point]);
        anchor.arguments.extend(value);
        self.statements.push(anchor);
    }

    fn link(&mut self, step: &Step, parent: u16, rounding: Rounding, minimum: i32) {
        let points = [parent, step.point];
        let distance = self.coordinate(step.point, step.axis) - self.coordinate(parent, step.axis);
        if distance == 0 {
            // Points that are level in the outline stay level, whatever the instruction asked for.
            self.statements.push(Statement::along(step.axis, Verb::Dist, &points));
            return;
        }
        self.set_rounding(step, rounding, distance < 0);
        let link = match self.value_argument(step) {
            Some(value) => Statement::along(step.axis, Verb::Link, &points).with(value),
            None => Statement::along(step.axis, Verb::Dist, &points),
        };
        let minimum = match minimum {
            PIXEL => Minimum::OnePixel,
            1..=LONGEST_MINIMUM => Minimum::Pixels(minimum),
            _ => Minimum::None,
        };
        self.statements.push(link.with(Argument::Minimum(minimum)));
    }

    fn shift(&mut self, step: &Step, parent: u16) {
        let statement = Statement::along(step.axis, Verb::Shift, &[parent, step.point]);
        match self.last_if_mergeable(&statement) {
            Some(last) => last.arguments.push(Argument::Point(step.point)),
            None => self.statements.push(statement),
        }
    }

    /// Adds a statement whose arguments are a parent, the child and another parent.
    fn place_between(&mut self, statement: Statement) {
        match self.last_if_mergeable(&statement) {
            Some(last) if last.arguments.last() == statement.arguments.last() => {
                let child = statement.arguments[1].clone();
                last.arguments.insert(last.arguments.len() - 1, child);
            }
            _ => self.statements.push(statement),
        }
    }

    /// Talk cannot take a point's rounding mode back, so only the point's last step sets one.
    ///
    /// Instructions round the magnitude of a length up or down, and Talk the coordinate, so the mode is mirrored where
    /// the length is negative.
    fn set_rounding(&mut self, step: &Step, rounding: Rounding, is_negative: bool) {
        if rounding != Rounding::ToGrid && self.state(step).steps_left == 0 {
            let verb = Verb::SetRounding(rounding.mirrored_if(is_negative));
            self.statements.push(Statement::along(step.axis, verb, &[step.point]));
        }
    }

    /// The last statement, if it has the verb, axis and first parent of `next`, and room for another child.
    fn last_if_mergeable(&mut self, next: &Statement) -> Option<&mut Statement> {
        let last = self.statements.last_mut()?;
        let is_alike = last.verb == next.verb
            && last.axis == next.axis
            && last.arguments.first() == next.arguments.first();
        (is_alike && last.arguments.len() < MERGED_ARGUMENTS).then_some(last)
    }

    /// The step's control value, if it has one and the Control Program declares it.
    fn value_argument(&self, step: &Step) -> Option<Argument> {
        let number = self.numbers.get(&step.control()?)?;
        Some(Argument::Cvt(*number))
    }

    /// In font units, before hinting.
    fn coordinate(&self, point: u16, axis: Axis) -> i32 {
        self.glyph.point(point).map_or(0, |point| point.on(axis))
    }
}

fn without_axis(verb: Verb, points: &[u16]) -> Statement {
    Statement::new(verb, None, points.iter().copied().map(Argument::Point).collect())
}

/// Whether the statement interpolates this point along this axis, and no other point.
fn interpolates_only(statement: &Statement, point: u16, axis: Axis) -> bool {
    statement.verb == Verb::Interpolate
        && statement.axis == Some(axis)
        && matches!(statement.arguments[..], [_, Argument::Point(child), _] if child == point)
}
