//! Lowers the statements of one glyph to instructions, one statement at a time and in their order.
//!
//! What a statement compiles to depends on earlier ones, which may have set a point's rounding, placed it, or named a
//! control value for it. Where Talk leaves a choice open, such as a link's minimum, it is made as VTT makes it.

use super::colour::Colours;
use super::context::function;
use super::deltas::point_delta_calls;
use super::emitter::{Emitter, References, axis_flag};
use super::{Colour, Context};
use crate::hinting::vtt::assembly::Program;
use crate::hinting::vtt::assembly::opcodes::*;
use crate::hinting::vtt::scanner::ONE;
use crate::hinting::vtt::{Argument, Axis, DeltaMode, Minimum, Problem, Rounding, Statement, Verb};
use crate::sfnt::{Glyph, Point};
use std::cell::RefCell;
use std::collections::BTreeMap;

/// A black link within one contour counts as a stroke if it is at least the em divided by this.
const STROKE_DIVISOR_WITHIN_CONTOUR: i32 = 100;
/// The same for a link between two contours.
const STROKE_DIVISOR_BETWEEN_CONTOURS: i32 = 50;
/// What the function behind `ResAnchor` is given in place of a control value.
const NO_CONTROL_VALUE: i32 = -1;

/// A failure is a message, to which the caller adds the statement's name and line.
pub(super) type Outcome = Result<(), String>;

/// What earlier statements have said about a point.
#[derive(Clone, Copy, Default)]
pub(super) struct PointState {
    /// In x and in y.
    rounding: [Rounding; 2],
    /// Whether it has been placed, in x and in y.
    touched: [bool; 2],
    /// The edge of a `Diagonal` that it ends, from this point to the other.
    pub stroke_edge: Option<[u16; 2]>,
    /// The line that an align has put it on.
    pub aligned_on: Option<[u16; 2]>,
}

/// Two points in either order, and an axis.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct StrokeKey {
    axis: Axis,
    lower: u16,
    higher: u16,
}

impl StrokeKey {
    fn new(axis: Axis, [a, b]: [u16; 2]) -> Self {
        Self { axis, lower: a.min(b), higher: a.max(b) }
    }
}

/// What a `Stem` or a `Round` says about the control value of a later link.
#[derive(Clone, Copy)]
struct StrokeAdvice {
    category: &'static str,
    value: Option<u16>,
}

/// One compilation of a glyph's statements, while it is under way.
pub(super) struct Lowering<'a> {
    context: &'a Context<'a>,
    pub glyph: &'a Glyph,
    group: u16,
    colours: &'a mut Colours,
    pub code: Emitter,
    /// One for each point, the side-bearing points included.
    states: Vec<PointState>,
    /// Whether a `Smooth` has come.
    pub is_smoothed: bool,
    /// In degrees from the x axis.
    pub main_stroke_angle: f64,
    /// What is added to the number of each of VTT's functions here.
    bias: u16,
    /// The control value of each point's last `Height`.
    heights: BTreeMap<u16, Option<u16>>,
    strokes: BTreeMap<StrokeKey, StrokeAdvice>,
}

/// Compiles Talk for one simple glyph, any number of times.
pub struct GlyphCompiler<'a> {
    glyph: &'a Glyph,
    group: u16,
    context: &'a Context<'a>,
    colours: RefCell<Colours>,
}

impl<'a> GlyphCompiler<'a> {
    /// `group` is the glyph's, as `GlyphSource` holds it.
    pub fn new(glyph: &'a Glyph, group: u16, context: &'a Context<'a>) -> Self {
        Self { glyph, group, context, colours: RefCell::default() }
    }

    /// Gives the program, and the index and problem of each statement that failed and was left out of it.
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
            heights: BTreeMap::new(),
            strokes: BTreeMap::new(),
        };
        let mut problems = Vec::new();
        let mut points = Vec::new();
        for (index, statement) in statements.into_iter().enumerate() {
            points.clear();
            points.extend(statement.points());
            if let Err(message) = lowering.lower(statement, &points) {
                let problem = Problem::new(statement.line, format!("{}: {message}", statement.name()));
                problems.push((index, problem));
            }
        }
        (lowering.code.assembler.program, problems)
    }
}

impl Lowering<'_> {
    /// Emits the instructions of a statement, whose points are `points`.
    fn lower(&mut self, statement: &Statement, points: &[u16]) -> Outcome {
        self.check(statement, points)?;
        let axis = statement.axis.unwrap_or(Axis::X);
        match (statement.verb, points) {
            (Verb::Anchor, &[child]) => self.anchor(axis, child, statement.cvt()),
            (Verb::Link | Verb::Dist, &[parent, child]) => self.link(axis, [parent, child], statement),
            (Verb::Shift, [parent, children @ ..]) => self.shift(axis, *parent, children),
            (Verb::Interpolate, [first, children @ .., last]) => {
                self.interpolate(axis, [*first, *last], children)
            }
            (Verb::IPAnchor, [first, children @ .., last]) => {
                self.interpolate_and_anchor(axis, [*first, *last], children);
            }
            (Verb::ResAnchor | Verb::ResDist | Verb::ResLink, _) => {
                self.call_res_function(axis, points, statement)?
            }
            (Verb::SetRounding(rounding), _) => self.set_rounding(axis, points, rounding),
            (Verb::Delta(mode), &[point]) => self.deltas(axis, point, mode, statement)?,
            (Verb::Move, _) => self.move_by(axis, points, first_number(statement))?,
            (Verb::Smooth, _) => self.smooth(statement.axis),
            (Verb::Diagonal, &[a0, a1, b0, b1]) => self.diagonal([[a0, a1], [b0, b1]], statement)?,
            (Verb::Align, [first, children @ .., last]) => {
                self.align([*first, *last], children, statement)?
            }
            (Verb::Intersect, _) => self.intersect(points, statement)?,
            (Verb::Height, &[point]) => _ = self.heights.insert(point, statement.cvt()),
            (Verb::Stem | Verb::Round, &[a, b]) => self.note_stroke(axis, [a, b], statement),
            (Verb::Asm | Verb::Inline, _) => self.paste(statement)?,
            (Verb::Call, _) => self.call(statement)?,
            (Verb::BeginCodePath, _) => {
                self.bias = first_number(statement).try_into().map_err(|_| "the bias is out of range")?;
            }
            (Verb::EndCodePath, _) => self.bias = self.context.bias,
            (Verb::MainStrokeAngle, _) => self.main_stroke_angle = f64::from(first_number(statement)) / 100.0,
            _ => return Err("this compiler does not take the statement; compile the glyph in VTT".into()),
        }
        Ok(())
    }

    /// Refuses points and values that do not exist, and what either VTT or this compiler does not take.
    fn check(&self, statement: &Statement, points: &[u16]) -> Outcome {
        if let Some(point) = points.iter().find(|&&point| usize::from(point) >= self.states.len()) {
            return Err(format!("there is no point {point}; the last is {}", self.states.len() - 1));
        }
        if let Some(value) = statement.cvts().find(|&value| !self.context.is_declared(value)) {
            return Err(format!("the Control Program does not declare value {value}"));
        }
        if matches!(statement.verb, Verb::Anchor | Verb::ResAnchor)
            && let Some(axis) = statement.axis
            && let &[point] = points
        {
            self.check_anchor(axis, point, statement)?;
        }
        let has_vector =
            statement.arguments.iter().any(|argument| matches!(argument, Argument::Directed(..)));
        let has_stray_flags = !statement.flags.is_empty() && statement.verb != Verb::Diagonal;
        if has_vector || has_stray_flags {
            return Err("this compiler does not take flags here, or vectors on points".into());
        }
        Ok(())
    }

    fn check_anchor(&self, axis: Axis, point: u16, statement: &Statement) -> Outcome {
        let is_x_anchor = statement.verb == Verb::Anchor && axis == Axis::X;
        let is_side_bearing = usize::from(point) >= self.glyph.points.len();
        let rounds_one_way = matches!(self.rounding(axis, point), Rounding::UpToGrid | Rounding::DownToGrid);
        if is_side_bearing && !(is_x_anchor && rounds_one_way) {
            return Err("VTT anchors a side-bearing point only with XAnchor, up or down to the grid".into());
        }
        if is_x_anchor && statement.cvt().is_some() {
            return Err("VTT takes no control value here".into());
        }
        Ok(())
    }

    pub fn state(&self, point: u16) -> &PointState {
        &self.states[usize::from(point)]
    }

    pub fn state_mut(&mut self, point: u16) -> &mut PointState {
        &mut self.states[usize::from(point)]
    }

    /// A point's position in font units.
    pub fn point(&self, number: u16) -> Point {
        self.glyph.point(number).unwrap_or_default()
    }

    /// Records that points have been placed on an axis.
    pub fn touch(&mut self, axis: Axis, points: &[u16]) {
        for &point in points {
            self.state_mut(point).touched[axis as usize] = true;
        }
    }

    pub fn is_touched(&self, axis: Axis, point: u16) -> bool {
        self.state(point).touched[axis as usize]
    }

    /// The number by which one of VTT's functions is called here.
    pub fn function(&self, number: u16) -> Result<i32, String> {
        self.context.function_with_bias(number, self.bias)
    }

    pub fn colour(&mut self, ends: [u16; 2]) -> Colour {
        self.colours.of(self.glyph, ends)
    }

    fn rounding(&self, axis: Axis, point: u16) -> Rounding {
        self.state(point).rounding[axis as usize]
    }

    fn set_rounding(&mut self, axis: Axis, points: &[u16], rounding: Rounding) {
        for &point in points {
            self.state_mut(point).rounding[axis as usize] = rounding;
        }
    }

    fn anchor(&mut self, axis: Axis, child: u16, mut value: Option<u16>) {
        if value.is_none() && axis == Axis::Y {
            value = self.heights.get(&child).copied().flatten();
        }
        let is_negative = self.point(child).on(axis) < 0;
        let rounding = self.rounding(axis, child).mirrored_if(is_negative);
        self.code.select_axis(axis);
        self.code.anchor(child, value, rounding);
        self.touch(axis, &[child]);
    }

    fn shift(&mut self, axis: Axis, parent: u16, children: &[u16]) {
        self.code.select_axis(axis);
        self.code.shift(parent, children);
        self.touch(axis, children);
    }

    pub fn interpolate(&mut self, axis: Axis, parents: [u16; 2], children: &[u16]) {
        self.code.select_axis(axis);
        self.code.interpolate(parents, children);
        self.touch(axis, children);
    }

    fn interpolate_and_anchor(&mut self, axis: Axis, parents: [u16; 2], children: &[u16]) {
        self.interpolate(axis, parents, children);
        for &child in children {
            if self.rounding(axis, child) != Rounding::NoRound {
                self.anchor(axis, child, None);
            }
        }
    }

    /// Lowers a `Link` or a `Dist`.
    fn link(&mut self, axis: Axis, ends: [u16; 2], statement: &Statement) {
        let [parent, child] = ends;
        let distance = self.point(child).on(axis) - self.point(parent).on(axis);
        let colour = self.colour(ends);
        self.code.select_axis(axis);
        self.touch(axis, &[child]);
        // Level points that round alike stay level, whatever value or minimum the statement names.
        if distance == 0 && self.rounding(axis, parent) == self.rounding(axis, child) {
            self.code.round(Rounding::ToGrid);
            self.code.link(ends, None, LINK_ROUNDS | colour.flag());
            return;
        }
        let length = distance.abs();
        let rounding = self.rounding(axis, child).mirrored_if(distance < 0);
        let is_stroke = colour == Colour::Black && length >= self.thinnest_stroke(ends);
        let implied_minimum = if is_stroke { minimum_of_stroke(rounding) } else { Minimum::None };
        let minimum = statement.minimum().unwrap_or(&implied_minimum);
        let mut flags = colour.flag();
        if self.set_minimum(minimum) {
            flags |= LINK_HAS_MINIMUM;
        }
        if self.code.round(rounding) {
            flags |= LINK_ROUNDS;
        }
        let value = match statement.cvt() {
            None if statement.verb == Verb::Link => self.choose_value(axis, ends, colour, length),
            written => written,
        };
        self.code.link(ends, value, flags);
    }

    /// In font units, the shortest black link between two points that keeps a minimum without being told to.
    fn thinnest_stroke(&self, [parent, child]: [u16; 2]) -> i32 {
        let is_one_contour = self.glyph.contour_of(parent) == self.glyph.contour_of(child);
        let divisor =
            if is_one_contour { STROKE_DIVISOR_WITHIN_CONTOUR } else { STROKE_DIVISOR_BETWEEN_CONTOURS };
        i32::from(self.context.units_per_em) / divisor
    }

    /// Sets the minimum distance, and tells whether a link should ask for it.
    fn set_minimum(&mut self, minimum: &Minimum) -> bool {
        match minimum {
            Minimum::None => return false,
            Minimum::OnePixel => self.code.set_minimum(ONE),
            Minimum::Pixels(length) => self.code.set_minimum(*length),
            Minimum::BySize { first, steps } => self.code.set_minimum_by_size(*first, steps),
        }
        true
    }

    /// Records a `Stem` or a `Round`.
    fn note_stroke(&mut self, axis: Axis, ends: [u16; 2], statement: &Statement) {
        let category = if statement.verb == Verb::Stem { "StraightStroke" } else { "RoundStroke" };
        self.strokes.insert(StrokeKey::new(axis, ends), StrokeAdvice { category, value: statement.cvt() });
    }

    /// The control value of a `Link` that names none: the one that was advised for it, or else the nearest of its kind.
    fn choose_value(&self, axis: Axis, ends: [u16; 2], colour: Colour, length: i32) -> Option<u16> {
        let no_advice = StrokeAdvice { category: "AnyCategory", value: None };
        let advice = self.strokes.get(&StrokeKey::new(axis, ends)).unwrap_or(&no_advice);
        advice.value.or_else(|| self.context.nearest_value(self.group, colour, axis, advice.category, length))
    }

    /// Lowers a `ResAnchor`, a `ResLink` or a `ResDist`, each of which is a call of the font program.
    fn call_res_function(&mut self, axis: Axis, points: &[u16], statement: &Statement) -> Outcome {
        // An anchor has one point, which is both.
        let parent = points[0];
        let child = points[points.len() - 1];
        let keeps_minimum = match statement.minimum() {
            Some(minimum) => *minimum != Minimum::None,
            None => statement.verb != Verb::ResAnchor && self.colour([parent, child]) == Colour::Black,
        };
        let number = match statement.verb {
            Verb::ResAnchor => function::RES_ANCHOR,
            Verb::ResLink if keeps_minimum => function::RES_LINK_WITH_MINIMUM,
            Verb::ResLink => function::RES_LINK,
            _ if keeps_minimum => function::RES_DIST_WITH_MINIMUM,
            _ => function::RES_DIST,
        };
        let number = self.function(number)?;
        let value = match statement.verb {
            Verb::ResAnchor => Some(statement.cvt().map_or(NO_CONTROL_VALUE, i32::from)),
            Verb::ResLink => statement.cvt().map(i32::from),
            _ => None,
        };
        let arguments = points.iter().copied().map(i32::from).chain(value);
        self.code.select_axis(axis);
        self.code.emit(CALL, arguments.chain([number]));
        self.code.note_references(References { rp0: Some(child), rp1: Some(parent), rp2: Some(child) });
        self.touch(axis, &[child]);
        Ok(())
    }

    fn deltas(&mut self, axis: Axis, point: u16, mode: DeltaMode, statement: &Statement) -> Outcome {
        // Every function is looked up first, so that a statement that fails emits nothing.
        let mut calls = Vec::new();
        for argument in &statement.arguments {
            let Argument::Delta(delta) = argument else { continue };
            for call in point_delta_calls(point, delta, mode) {
                let number = self.function(call.function)?;
                calls.push(call.arguments.into_iter().chain([number]));
            }
        }
        self.code.select_axis(axis);
        for operands in calls {
            self.code.emit(CALL, operands);
        }
        Ok(())
    }

    /// Lowers a `Move`, whose amount is in 64ths of a pixel.
    fn move_by(&mut self, axis: Axis, points: &[u16], amount: i32) -> Outcome {
        if i16::try_from(amount).is_err() {
            return Err("the amount is too large".into());
        }
        self.code.select_axis(axis);
        for &point in points {
            self.code.emit(SHPIX, [point.into(), amount]);
        }
        self.touch(axis, points);
        Ok(())
    }

    /// Lowers a `Smooth` of one axis, or of both.
    fn smooth(&mut self, only: Option<Axis>) {
        for axis in [Axis::Y, Axis::X] {
            if only.is_none_or(|only| only == axis) {
                self.code.emit(IUP + axis_flag(axis), []);
            }
        }
        self.is_smoothed = true;
    }

    fn call(&mut self, statement: &Statement) -> Outcome {
        let numbers = statement.arguments.iter().filter_map(Argument::number);
        if numbers.clone().any(|number| i16::try_from(number).is_err()) {
            return Err("an argument does not fit 16 bits".into());
        }
        self.code.emit(CALL, numbers);
        self.code.forget();
        Ok(())
    }

    /// Lowers an `ASM` or an `Inline`.
    fn paste(&mut self, statement: &Statement) -> Outcome {
        if let [Argument::Text(text)] = statement.arguments.as_slice() {
            self.code.assembler.paste(text).map_err(|problem| problem.message)?;
        }
        self.code.close_link();
        if statement.verb == Verb::Inline {
            self.code.forget();
        }
        Ok(())
    }
}

/// The minimum that keeps a stroke from vanishing, if its statement names none.
fn minimum_of_stroke(rounding: Rounding) -> Minimum {
    match rounding {
        Rounding::ToGrid | Rounding::HalfGrid | Rounding::UpToGrid => Minimum::OnePixel,
        Rounding::DoubleGrid => Minimum::Pixels(ONE / 2),
        Rounding::DownToGrid | Rounding::NoRound => Minimum::None,
    }
}

/// The amount or plain number of a statement that takes one.
fn first_number(statement: &Statement) -> i32 {
    statement.arguments.iter().find_map(Argument::number).unwrap_or(0)
}
