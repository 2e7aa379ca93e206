//! Reduces the traces of a glyph program to the steps that it takes at every size.

use super::control::{Behaviour, Control};
use crate::hinting::interpreter::{self, Action, Event, Machine, Move, Outline, PIXEL, PointId, Size};
use crate::hinting::vtt::Quantity;
use crate::hinting::vtt::{Axis, Rounding};
use crate::limits::MAX_RECORDED_MOVES;
use crate::sfnt::Glyph;
use crate::sfnt::Point;
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Anchor {
        control: Option<Control>,
        rounding: Rounding,
    },
    /// `rounding` is absent where the program computed the distance.
    Link {
        parent: u16,
        control: Option<Control>,
        rounding: Option<Rounding>,
        minimum: i32,
    },
    Shift {
        parent: u16,
    },
    Interpolate {
        parents: [u16; 2],
    },
    /// Onto the line through two points.
    Align {
        line: [u16; 2],
    },
    Intersect {
        lines: [u16; 4],
    },
    Smooth,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Step {
    pub point: u16,
    pub axis: Axis,
    pub kind: Kind,
    /// The move was measured along neither axis, so `kind` only approximates it.
    pub is_diagonal: bool,
}

impl Step {
    pub fn control(&self) -> Option<Control> {
        match self.kind {
            Kind::Anchor { control, .. } | Kind::Link { control, .. } => control,
            _ => None,
        }
    }
}

fn talk_rounding(rounding: interpreter::Rounding) -> Rounding {
    match rounding {
        interpreter::Rounding::Grid | interpreter::Rounding::Super { .. } => Rounding::ToGrid,
        interpreter::Rounding::HalfGrid => Rounding::HalfGrid,
        interpreter::Rounding::DoubleGrid => Rounding::DoubleGrid,
        interpreter::Rounding::Down => Rounding::DownToGrid,
        interpreter::Rounding::Up => Rounding::UpToGrid,
        interpreter::Rounding::Off => Rounding::NoRound,
    }
}

/// Absent for a control value that is taken as it is, since the Control Program may have rounded it.
fn rounding_with(control: Option<u16>, rounding: interpreter::Rounding) -> Option<Rounding> {
    Some(talk_rounding(rounding)).filter(|&rounding| control.is_none() || rounding != Rounding::NoRound)
}

struct Recorder<'a> {
    glyph: &'a Glyph,
    behaviour: &'a Behaviour,
    steps: Vec<Step>,
    /// The control values read since the last step, and those that the program has used as scratch space.
    read: Vec<u16>,
    overwritten: BTreeMap<u16, Option<u16>>,
    twilight_controls: BTreeMap<u16, u16>,
}

impl Recorder<'_> {
    fn watch(&mut self, event: Event) {
        /// Enough for any function that chooses among values.
        const MAX_REMEMBERED: usize = 16;
        match event {
            _ if self.steps.len() > MAX_RECORDED_MOVES => {}
            Event::ReadControl(index) if self.read.len() < MAX_REMEMBERED => {
                self.read.extend(self.original(index))
            }
            Event::WriteControl(index) => _ = self.overwritten.insert(index, self.read.last().copied()),
            Event::Smooth(axis) => {
                self.steps.push(Step { point: 0, axis, kind: Kind::Smooth, is_diagonal: false });
            }
            Event::Move(Move {
                point: PointId::Twilight(point),
                action: Action::Anchor { control: Some(control), .. },
                ..
            }) => {
                self.twilight_controls.insert(point, control);
            }
            Event::Move(Move { point: PointId::Twilight(_), .. }) => {}
            Event::Move(step) => {
                self.steps.extend(self.step(&step));
                self.read.clear();
            }
            _ => {}
        }
    }

    /// The value that an entry holds a copy of, or the entry itself.
    fn original(&self, index: u16) -> Option<u16> {
        self.overwritten.get(&index).copied().unwrap_or(Some(index))
    }

    /// A point that Talk can name.
    fn named(&self, point: PointId) -> Option<u16> {
        match point {
            PointId::Glyph(number) => self.glyph.point(number).map(|_| number),
            PointId::Twilight(_) => None,
        }
    }

    fn step(&self, step: &Move) -> Option<Step> {
        let point = self.named(step.point)?;
        if let Action::Intersect { lines: [[a, b], [c, d]] } = step.action {
            let lines = [self.named(a)?, self.named(b)?, self.named(c)?, self.named(d)?];
            return Some(Step { point, axis: Axis::X, kind: Kind::Intersect { lines }, is_diagonal: true });
        }
        match step.projection.axis() {
            Some(axis) => {
                Some(Step { point, axis, kind: self.straight(point, axis, step.action)?, is_diagonal: false })
            }
            None => self.diagonal(point, step),
        }
    }

    fn straight(&self, point: u16, axis: Axis, action: Action) -> Option<Kind> {
        let level = |point: u16| self.glyph.point(point).map_or(0, |point| point.on(axis));
        let read_for =
            |units: i32| self.read.iter().rev().copied().find(|&index| self.behaviour.is_near(index, units));
        let is_negative = |index: u16| self.behaviour.units(index).is_some_and(|units| units < 0);
        let anchor = |index: Option<u16>, is_negated: bool, rounding| Kind::Anchor {
            // `XAnchor` takes no control value.
            control: index.filter(|_| axis == Axis::Y).map(|index| Control {
                quantity: Quantity::Position(axis),
                index,
                is_negated,
            }),
            rounding,
        };
        let link = |parent: u16, index: Option<u16>, rounding: Option<Rounding>, minimum| {
            if axis == Axis::Y && usize::from(parent) >= self.glyph.points.len() {
                // Side-bearing points lie on the baseline, so a length from one is a height.
                let is_negated = index.is_some_and(|index| is_negative(index) != (level(point) < 0));
                return anchor(index, is_negated, rounding.unwrap_or_default());
            }
            let control = index.map(|index| Control {
                quantity: Quantity::Length(axis),
                index,
                is_negated: is_negative(index),
            });
            Kind::Link { parent, control, rounding, minimum }
        };
        let or_anchor = |parent: PointId, kind: &dyn Fn(u16) -> Kind| {
            let index = if let PointId::Twilight(parent) = parent {
                self.twilight_controls.get(&parent).copied()
            } else {
                None
            };
            let index = index.filter(|&index| self.behaviour.is_near(index, level(point)));
            Some(self.named(parent).map_or(anchor(index, false, Rounding::ToGrid), kind))
        };
        match action {
            Action::Anchor { control, rounding } => {
                let rounding = rounding_with(control, rounding).unwrap_or_default();
                Some(anchor(control.and_then(|index| self.original(index)), false, rounding))
            }
            Action::Link { parent, control, rounding, minimum } => or_anchor(parent, &|parent| {
                link(
                    parent,
                    control.and_then(|index| self.original(index)),
                    rounding_with(control, rounding),
                    minimum,
                )
            }),
            Action::SetDistance { parent } if parent != PointId::Glyph(point) => {
                or_anchor(parent, &|parent| {
                    link(parent, read_for((level(point) - level(parent)).abs()), None, 0)
                })
            }
            Action::SetDistance { .. } | Action::SetCoordinate => {
                Some(anchor(read_for(level(point)), false, Rounding::ToGrid))
            }
            Action::Align { parent } => {
                or_anchor(parent, &|parent| link(parent, None, Some(Rounding::ToGrid), 0))
            }
            Action::Shift { parent } => or_anchor(parent, &|parent| Kind::Shift { parent }),
            Action::Interpolate { parents: [a, b] } => {
                Some(Kind::Interpolate { parents: [self.named(a)?, self.named(b)?] })
            }
            Action::Intersect { .. } | Action::Nudge | Action::Delta => None,
        }
    }

    fn diagonal(&self, point: u16, step: &Move) -> Option<Step> {
        let line = step.projection_line.and_then(|[a, b]| Some([self.named(a)?, self.named(b)?]));
        let (kind, axis) = match step.action {
            Action::Link { parent, .. }
            | Action::SetDistance { parent }
            | Action::Align { parent }
            | Action::Shift { parent } => {
                let parent = self.named(parent)?;
                match line.filter(|&line| line.contains(&parent) && self.lies_on(point, line)) {
                    Some(line) => (Kind::Align { line }, Axis::X),
                    None => (Kind::Shift { parent }, step.freedom.axis()?),
                }
            }
            Action::Interpolate { parents: [a, b] } => {
                (Kind::Interpolate { parents: [self.named(a)?, self.named(b)?] }, step.freedom.axis()?)
            }
            _ => return None,
        };
        Some(Step { point, axis, kind, is_diagonal: true })
    }

    fn lies_on(&self, point: u16, line: [u16; 2]) -> bool {
        /// In ems.
        const REACH: f32 = 0.005;
        let distance = self.glyph.distance_from_line(point, line);
        !line.contains(&point) && distance.is_some_and(|distance| distance < REACH * self.behaviour.em)
    }
}

/// The steps of a glyph's program, with the roundings that it computes for itself read from its results.
pub(super) fn steps(
    machine: &mut Machine,
    sizes: &[Size],
    outline: &Outline,
    glyph: &Glyph,
    behaviour: &Behaviour,
) -> Result<Vec<Step>, String> {
    let mut traces = Vec::new();
    let mut results = Vec::new();
    for size in sizes.iter().filter(|size| size.is_hinted()) {
        let (overwritten, twilight_controls) = Default::default();
        let mut recorder = Recorder {
            glyph,
            behaviour,
            steps: Vec::new(),
            read: Vec::new(),
            overwritten,
            twilight_controls,
        };
        let points = machine.trace(size, outline, &outline.program, &mut |event| recorder.watch(event));
        let mut points = points.map_err(|error| error.to_string())?.to_vec();
        if recorder.steps.len() > MAX_RECORDED_MOVES {
            return Err(format!("it makes over {MAX_RECORDED_MOVES} moves"));
        }
        points.extend([Point::default(), Point::new(machine.advance(), 0)]);
        results.push(points);
        traces.push(recorder.steps);
    }
    let commonest = (0..traces.len())
        .rev()
        .max_by_key(|&index| traces.iter().filter(|other| **other == traces[index]).count());
    let mut steps = commonest.map(|index| traces.swap_remove(index)).unwrap_or_default();
    for step in &mut steps {
        let Kind::Link { parent, rounding: rounding @ None, minimum, .. } = &mut step.kind else { continue };
        let lengths = results
            .iter()
            .map(|points| (points[usize::from(step.point)] - points[usize::from(*parent)]).on(step.axis));
        let is_whole = 2 * lengths.clone().filter(|length| length % PIXEL == 0).count() > results.len();
        *rounding = Some(if is_whole { Rounding::ToGrid } else { Rounding::NoRound });
        if is_whole && lengths.into_iter().all(|length| length != 0) {
            *minimum = PIXEL.max(*minimum);
        }
    }
    Ok(steps)
}
