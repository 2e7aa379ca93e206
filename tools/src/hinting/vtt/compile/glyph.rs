//! Lowers the statements of one glyph.

use super::colour::Colours;
use super::context::function;
use super::deltas::delta_calls;
use super::emitter::Emitter;
use super::{Colour, Context};
use crate::hinting::vtt::assembly::Program;
use crate::hinting::vtt::assembly::opcodes::*;
use crate::hinting::vtt::scanner::ONE;
use crate::hinting::vtt::{Argument, Axis, DeltaMode, Minimum, Problem, Rounding, Statement, Verb};
use crate::sfnt::{Glyph, Point};
use std::cell::RefCell;
use std::collections::BTreeMap;

/// With no minimum written, a black link keeps one from this share of the em on: within a contour, and between two.
const KEEPS_MINIMUM_FROM: [i32; 2] = [100, 50];

pub(super) type Outcome = Result<(), String>;

/// What earlier statements have said about a point.
#[derive(Clone, Copy, Default)]
pub(super) struct PointState {
    pub rounding: [Rounding; 2],
    pub touched: [bool; 2],
    pub stroke_edge: Option<[u16; 2]>,
    pub aligned_on: Option<[u16; 2]>,
}

pub(super) struct Lowering<'a> {
    context: &'a Context<'a>,
    pub glyph: &'a Glyph,
    group: u16,
    colours: &'a mut Colours,
    pub code: Emitter,
    pub states: Vec<PointState>,
    pub is_smoothed: bool,
    /// In degrees from the x axis.
    pub main_stroke_angle: f64,
    bias: u16,
    /// The last `Height` of each point, and the last `Stem` or `Round` of each pair, lower number first.
    advice: BTreeMap<(Option<Axis>, [u16; 2]), &'a Statement>,
}

/// Compiles Talk for one simple glyph, any number of times.
pub struct GlyphCompiler<'a> {
    glyph: &'a Glyph,
    group: u16,
    context: &'a Context<'a>,
    colours: RefCell<Colours>,
}

impl<'a> GlyphCompiler<'a> {
    pub fn new(glyph: &'a Glyph, group: u16, context: &'a Context<'a>) -> Self {
        Self { glyph, group, context, colours: RefCell::default() }
    }

    /// A statement that fails is left out, and given back with its index.
    pub fn compile<'s>(
        &self,
        statements: impl IntoIterator<Item = &'s Statement>,
    ) -> (Program, Vec<(usize, Problem)>) {
        let Self { glyph, group, context, .. } = *self;
        let mut lowering = Lowering {
            context,
            glyph,
            group,
            colours: &mut self.colours.borrow_mut(),
            code: Emitter::new(),
            states: vec![PointState::default(); glyph.points.len() + glyph.sides.len()],
            is_smoothed: false,
            main_stroke_angle: 90.0,
            bias: context.bias,
            advice: BTreeMap::new(),
        };
        let mut problems = Vec::new();
        let mut points = Vec::new();
        for (index, statement) in statements.into_iter().enumerate() {
            points.clear();
            points.extend(statement.points());
            if let Err(message) =
                lowering.check(statement, &points).and_then(|()| lowering.lower(statement, &points))
            {
                problems
                    .push((index, Problem::new(statement.line, format!("{}: {message}", statement.name()))));
            }
        }
        (lowering.code.assembler.program, problems)
    }
}

impl<'a> Lowering<'a> {
    fn check(&self, statement: &Statement, points: &[u16]) -> Outcome {
        if let Some(point) = points.iter().find(|&&point| usize::from(point) >= self.states.len()) {
            return Err(format!("there is no point {point}; the last is {}", self.states.len() - 1));
        }
        if let Some(value) = statement.cvts().find(|&value| !self.context.is_declared(value)) {
            return Err(format!("the Control Program does not declare value {value}"));
        }
        if let (Verb::Anchor | Verb::ResAnchor, Some(axis), &[point]) =
            (statement.verb, statement.axis, points)
        {
            let is_plain_x = (statement.verb, axis) == (Verb::Anchor, Axis::X);
            let rounds_one_way =
                matches!(self.rounding(axis, point), Rounding::UpToGrid | Rounding::DownToGrid);
            if usize::from(point) >= self.glyph.points.len() && !(is_plain_x && rounds_one_way) {
                return Err(
                    "VTT anchors a side-bearing point only with XAnchor, up or down to the grid".into()
                );
            }
            if is_plain_x && statement.cvt().is_some() {
                return Err("VTT takes no control value here".into());
            }
        }
        let has_vector =
            statement.arguments.iter().any(|argument| matches!(argument, Argument::Directed(..)));
        if has_vector || !statement.flags.is_empty() && statement.verb != Verb::Diagonal {
            return Err("this compiler does not take flags here, or vectors on points".into());
        }
        Ok(())
    }

    fn lower(&mut self, statement: &'a Statement, points: &[u16]) -> Outcome {
        let axis = statement.axis.unwrap_or(Axis::X);
        let numbers = || statement.arguments.iter().filter_map(Argument::number);
        match (statement.verb, points) {
            (Verb::Anchor, &[child]) => self.anchor(axis, child, statement.cvt()),
            (Verb::Link | Verb::Dist, &[parent, child]) => self.link(axis, [parent, child], statement),
            (Verb::Shift, [parent, children @ ..]) => {
                self.code.select_axis(axis);
                self.code.shift(*parent, children);
                self.touch(axis, children);
            }
            (Verb::Interpolate | Verb::IPAnchor, [first, children @ .., last]) => {
                self.interpolate(axis, [*first, *last], children);
                for &child in children.iter().filter(|_| statement.verb == Verb::IPAnchor) {
                    if self.rounding(axis, child) != Rounding::NoRound {
                        self.anchor(axis, child, None);
                    }
                }
            }
            (Verb::ResAnchor | Verb::ResDist | Verb::ResLink, _) => {
                self.resolution_aware(axis, points, statement)?
            }
            (Verb::SetRounding(rounding), _) => {
                points.iter().for_each(|&point| self.state(point).rounding[axis as usize] = rounding);
            }
            (Verb::Delta(mode), &[point]) => self.deltas(axis, point, mode, statement)?,
            (Verb::Move, _) => self.nudge(axis, points, numbers().next().unwrap_or(0))?,
            (Verb::Smooth, _) => {
                for each in
                    [Axis::Y, Axis::X].into_iter().filter(|&each| statement.axis != Some(each.other()))
                {
                    self.code.emit(IUP + u8::from(each == Axis::X), []);
                }
                self.is_smoothed = true;
            }
            (Verb::Diagonal, &[a0, a1, b0, b1]) => self.diagonal([[a0, a1], [b0, b1]], statement)?,
            (Verb::Align, [first, children @ .., last]) => {
                self.align([*first, *last], children, statement)?
            }
            (Verb::Intersect, _) => self.intersect(points, statement)?,
            (Verb::Height, &[point]) => _ = self.advice.insert((None, [point; 2]), statement),
            (Verb::Stem | Verb::Round, &[a, b]) => {
                _ = self.advice.insert((Some(axis), [a.min(b), a.max(b)]), statement)
            }
            (Verb::Asm | Verb::Inline, _) => self.paste(statement)?,
            (Verb::Call, _) => {
                if numbers().any(|number| i16::try_from(number).is_err()) {
                    return Err("an argument does not fit 16 bits".into());
                }
                self.code.emit(CALL, numbers());
                self.code.forget();
            }
            (Verb::BeginCodePath, _) => {
                self.bias = numbers().sum::<i32>().try_into().map_err(|_| "the bias is out of range")?;
            }
            (Verb::EndCodePath, _) => self.bias = self.context.bias,
            (Verb::MainStrokeAngle, _) => self.main_stroke_angle = f64::from(numbers().sum::<i32>()) / 100.0,
            _ => return Err("this compiler does not take the statement; compile the glyph in VTT".into()),
        }
        Ok(())
    }

    pub fn state(&mut self, point: u16) -> &mut PointState {
        &mut self.states[usize::from(point)]
    }

    pub fn point(&self, number: u16) -> Point {
        self.glyph.point(number).unwrap_or_default()
    }

    pub fn touch(&mut self, axis: Axis, points: &[u16]) {
        points.iter().for_each(|&point| self.state(point).touched[axis as usize] = true);
    }

    pub fn function(&self, number: u16) -> Result<i32, String> {
        self.context.function_with_bias(number, self.bias)
    }

    fn rounding(&self, axis: Axis, point: u16) -> Rounding {
        self.states[usize::from(point)].rounding[axis as usize]
    }

    pub fn colour(&mut self, ends: [u16; 2]) -> Colour {
        self.colours.of(self.glyph, ends)
    }

    fn anchor(&mut self, axis: Axis, child: u16, value: Option<u16>) {
        let value = value.or_else(|| self.advice.get(&(None, [child; 2])).filter(|_| axis == Axis::Y)?.cvt());
        self.code.select_axis(axis);
        self.code.anchor(
            child,
            value,
            self.rounding(axis, child).mirrored_if(self.point(child).on(axis) < 0),
        );
        self.touch(axis, &[child]);
    }

    pub fn interpolate(&mut self, axis: Axis, parents: [u16; 2], children: &[u16]) {
        self.code.select_axis(axis);
        self.code.interpolate(parents, children);
        self.touch(axis, children);
    }

    fn link(&mut self, axis: Axis, ends: [u16; 2], statement: &Statement) {
        let [parent, child] = ends;
        let distance = self.point(child).on(axis) - self.point(parent).on(axis);
        let colour = self.colour(ends);
        self.code.select_axis(axis);
        self.touch(axis, &[child]);
        if distance == 0 && self.rounding(axis, parent) == self.rounding(axis, child) {
            self.code.round(Rounding::ToGrid);
            return self.code.link(ends, None, LINK_ROUNDS | colour as u8);
        }
        let rounding = self.rounding(axis, child).mirrored_if(distance < 0);
        let share =
            KEEPS_MINIMUM_FROM[usize::from(self.glyph.contour_of(parent) != self.glyph.contour_of(child))];
        let is_stroke =
            colour == Colour::Black && distance.abs() >= i32::from(self.context.units_per_em) / share;
        let minimum = statement.minimum().cloned().unwrap_or(match rounding {
            Rounding::ToGrid | Rounding::HalfGrid | Rounding::UpToGrid if is_stroke => Minimum::OnePixel,
            Rounding::DoubleGrid if is_stroke => Minimum::Pixels(ONE / 2),
            _ => Minimum::None,
        });
        match &minimum {
            Minimum::None => {}
            Minimum::OnePixel => self.code.set_minimum(ONE),
            Minimum::Pixels(length) => self.code.set_minimum(*length),
            Minimum::BySize(first, steps) => self.code.set_minimum_by_size(*first, steps),
        }
        let value = match statement.cvt() {
            None if statement.verb == Verb::Link => self.chosen_value(axis, ends, colour, distance.abs()),
            written => written,
        };
        let rounds = if self.code.round(rounding) { LINK_ROUNDS } else { 0 };
        let keeps = if minimum == Minimum::None { 0 } else { LINK_HAS_MINIMUM };
        self.code.link(ends, value, rounds | keeps | colour as u8);
    }

    fn chosen_value(&self, axis: Axis, [a, b]: [u16; 2], colour: Colour, length: i32) -> Option<u16> {
        let advice = self.advice.get(&(Some(axis), [a.min(b), a.max(b)]));
        let category = match advice.map(|advice| advice.verb) {
            Some(Verb::Stem) => "StraightStroke",
            Some(_) => "RoundStroke",
            None => "AnyCategory",
        };
        let nearest = || self.context.nearest_value(self.group, colour, axis, category, length);
        advice.and_then(|advice| advice.cvt()).or_else(nearest)
    }

    fn resolution_aware(&mut self, axis: Axis, points: &[u16], statement: &Statement) -> Outcome {
        let parent = points[0];
        let child = points[points.len() - 1];
        let mut keeps_minimum = || match statement.minimum() {
            Some(minimum) => u16::from(*minimum != Minimum::None),
            None => u16::from(self.colour([parent, child]) == Colour::Black),
        };
        let value = statement.cvt().map(i32::from);
        let (number, value) = match statement.verb {
            Verb::ResAnchor => (function::RES_ANCHOR, value.or(Some(-1))),
            Verb::ResLink => (function::RES_LINK + keeps_minimum(), value),
            _ => (function::RES_DIST + keeps_minimum(), None),
        };
        let number = self.function(number)?;
        self.code.select_axis(axis);
        self.code.emit(CALL, points.iter().map(|&point| point.into()).chain(value).chain([number]));
        self.code.note_references([child, parent, child].map(Some));
        self.touch(axis, &[child]);
        Ok(())
    }

    fn deltas(&mut self, axis: Axis, point: u16, mode: DeltaMode, statement: &Statement) -> Outcome {
        let mut calls = Vec::new();
        for argument in &statement.arguments {
            let Argument::Delta(delta) = argument else { continue };
            for (rest, number) in delta_calls(delta, mode, function::POINT_DELTA) {
                calls.push(
                    [point.into(), delta.amount].into_iter().chain(rest).chain([self.function(number)?]),
                );
            }
        }
        self.code.select_axis(axis);
        calls.into_iter().for_each(|call| self.code.emit(CALL, call));
        Ok(())
    }

    fn nudge(&mut self, axis: Axis, points: &[u16], amount: i32) -> Outcome {
        i16::try_from(amount).map_err(|_| "the amount is too large")?;
        self.code.select_axis(axis);
        points.iter().for_each(|&point| self.code.emit(SHPIX, [point.into(), amount]));
        self.touch(axis, points);
        Ok(())
    }

    fn paste(&mut self, statement: &Statement) -> Outcome {
        if let [Argument::Text(text)] = statement.arguments.as_slice() {
            self.code.assembler.paste(text).map_err(|problem| problem.message)?;
        }
        // The text may use `rp0`, so no earlier link may be changed to move it.
        self.code.note_references(self.code.references);
        if statement.verb == Verb::Inline {
            self.code.forget();
        }
        Ok(())
    }
}
