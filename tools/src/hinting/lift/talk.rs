//! Writes a glyph's steps as Talk.

use super::control::Control;
use super::record::{Kind, Step};
use crate::hinting::interpreter::PIXEL;
use crate::hinting::vtt::{Argument, Axis, Minimum, Rounding, Statement, Talk, Verb};
use crate::limits::MAX_ARGUMENTS;
use crate::sfnt::Glyph;
use std::collections::BTreeMap;

/// In 64ths. VTT takes no longer minimum.
const MAX_MINIMUM: i32 = 8 * PIXEL;

struct Writer<'a> {
    glyph: &'a Glyph,
    numbers: &'a BTreeMap<Control, u16>,
    statements: Vec<Statement>,
    placed: Vec<[bool; 2]>,
    /// The last step that places each point. Talk cannot take a rounding mode back, so only that one sets any.
    last_steps: Vec<[usize; 2]>,
}

pub(super) fn write(
    steps: &[Step],
    glyph: &Glyph,
    numbers: &BTreeMap<Control, u16>,
    with_diagonals: bool,
) -> Talk {
    let smoothing = |axis| steps.iter().position(|step| step.kind == Kind::Smooth && step.axis == axis);
    let smoothed_at = [Axis::X, Axis::Y].map(smoothing);
    let moves = steps
        .iter()
        .enumerate()
        .filter(|(_, step)| step.kind != Kind::Smooth && (with_diagonals || !step.is_diagonal));
    let count = glyph.points.len() + glyph.sides.len();
    let mut writer = Writer {
        glyph,
        numbers,
        statements: Vec::new(),
        placed: vec![[false; 2]; count],
        last_steps: vec![[0; 2]; count],
    };
    moves
        .clone()
        .for_each(|(index, step)| writer.last_steps[usize::from(step.point)][step.axis as usize] = index);
    let is_early = |(index, step): &(usize, &Step)| {
        smoothed_at[step.axis as usize].is_none_or(|smoothed| *index < smoothed)
    };
    let (early, late): (Vec<_>, Vec<_>) = moves.partition(is_early);
    early.into_iter().for_each(|(index, step)| writer.take(index, step));
    match smoothed_at.map(|index| index.is_some()) {
        _ if writer.statements.is_empty() => {}
        [false, false] => {}
        [true, false] => writer.statements.push(Statement::along(Axis::X, Verb::Smooth, &[])),
        [_, true] => writer.statements.push(Statement::smooth()),
    }
    late.into_iter().for_each(|(index, step)| writer.take(index, step));
    let mut talk = Talk::default();
    writer.statements.into_iter().for_each(|statement| talk.push(statement));
    talk
}

impl Writer<'_> {
    fn take(&mut self, index: usize, step: &Step) {
        let Step { point, axis, .. } = *step;
        let is_side = usize::from(point) >= self.glyph.points.len();
        let was_placed = self.placed[usize::from(point)][axis as usize];
        let is_last = self.last_steps[usize::from(point)][axis as usize] == index;
        let level = |point: u16| self.glyph.point(point).map_or(0, |point| point.on(axis));
        let value = step
            .control()
            .and_then(|control| self.numbers.get(&control))
            .map(|&number| Argument::Cvt(number));
        match step.kind {
            Kind::Anchor { rounding: Rounding::NoRound, .. } if was_placed || !is_last => return,
            Kind::Anchor { .. } if is_side => return,
            _ if is_side && axis == Axis::Y => return,
            Kind::Link { parent, .. } | Kind::Shift { parent } if parent == point => return,
            Kind::Shift { .. } if step.is_diagonal && was_placed => return,
            Kind::Interpolate { parents } if parents.contains(&point) || parents[0] == parents[1] => return,
            Kind::Anchor { rounding, .. } => {
                self.set_rounding(step, rounding, level(point) < 0, is_last);
                self.anchor(step, value);
            }
            Kind::Link { parent, control: None, rounding: Some(Rounding::NoRound), minimum: 0 }
                if !was_placed =>
            {
                self.shift(step, parent)
            }
            Kind::Link { parent, rounding, minimum, .. } => {
                let distance = level(point) - level(parent);
                let value = value.filter(|_| distance != 0);
                let mut link = Statement::along(
                    axis,
                    if value.is_some() { Verb::Link } else { Verb::Dist },
                    &[parent, point],
                );
                if distance != 0 {
                    self.set_rounding(step, rounding.unwrap_or_default(), distance < 0, is_last);
                    let minimum = match minimum {
                        PIXEL => Minimum::OnePixel,
                        1..=MAX_MINIMUM => Minimum::Pixels(minimum),
                        _ => Minimum::None,
                    };
                    link.arguments.extend(value.into_iter().chain([Argument::Minimum(minimum)]));
                }
                self.statements.push(link);
            }
            Kind::Shift { parent } => self.shift(step, parent),
            Kind::Interpolate { parents } => {
                self.between(Statement::along(axis, Verb::Interpolate, &[parents[0], point, parents[1]]))
            }
            Kind::Align { line } => self.between(Statement::new(
                Verb::Align,
                None,
                [line[0], point, line[1]].map(Argument::Point).into(),
            )),
            Kind::Intersect { lines } => {
                self.statements.push(Statement::new(
                    Verb::Intersect,
                    None,
                    [point].into_iter().chain(lines).map(Argument::Point).collect(),
                ));
            }
            Kind::Smooth => return,
        }
        self.placed[usize::from(point)][axis as usize] = true;
    }

    /// Instructions round a length's size up or down, and Talk its coordinate.
    fn set_rounding(&mut self, step: &Step, rounding: Rounding, is_negative: bool, is_last: bool) {
        if rounding != Rounding::ToGrid && is_last {
            self.statements.push(Statement::along(
                step.axis,
                Verb::SetRounding(rounding.mirrored_if(is_negative)),
                &[step.point],
            ));
        }
    }

    fn anchor(&mut self, step: &Step, value: Option<Argument>) {
        let rounds_it = |last: &&mut Statement| {
            (last.verb, last.axis) == (Verb::Interpolate, Some(step.axis))
                && matches!(last.arguments[..], [_, Argument::Point(child), _] if child == step.point)
        };
        match self.statements.last_mut().filter(rounds_it).filter(|_| value.is_none()) {
            Some(last) => last.verb = Verb::IPAnchor,
            None => {
                let mut anchor = Statement::along(step.axis, Verb::Anchor, &[step.point]);
                anchor.arguments.extend(value);
                self.statements.push(anchor);
            }
        }
    }

    /// The last statement, if it is like this one and has room for another child.
    fn extensible(&mut self, like: &Statement) -> Option<&mut Statement> {
        let is_alike = |last: &&mut Statement| {
            (last.verb, last.axis, &last.arguments.first()) == (like.verb, like.axis, &like.arguments.first())
        };
        self.statements.last_mut().filter(is_alike).filter(|last| last.arguments.len() < MAX_ARGUMENTS / 4)
    }

    fn shift(&mut self, step: &Step, parent: u16) {
        let statement = Statement::along(step.axis, Verb::Shift, &[parent, step.point]);
        match self.extensible(&statement) {
            Some(last) => last.arguments.push(Argument::Point(step.point)),
            None => self.statements.push(statement),
        }
    }

    fn between(&mut self, statement: Statement) {
        match self.extensible(&statement).filter(|last| last.arguments.last() == statement.arguments.last()) {
            Some(last) => last.arguments.insert(last.arguments.len() - 1, statement.arguments[1].clone()),
            None => self.statements.push(statement),
        }
    }
}
