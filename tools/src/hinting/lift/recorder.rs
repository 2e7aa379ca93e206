//! Turns the interpreter's events from one run of a glyph program into steps.
//!
//! Most moves have a Talk statement that does the same. Functions often read a control value, compute with it and move
//! a point by the result, so the recorder remembers the values that were read, and credits such a move to the latest
//! one that suits the outline. Talk cannot name twilight points, so a move relative to one becomes an anchor.

use super::control::ObservedValues;
use super::step::{Kind, Step, ValueUse};
use crate::hinting::interpreter::{self, Action, Event, Move, PointId};
use crate::hinting::vtt::{Axis, Quantity, Rounding};
use crate::limits::{MAX_RECORDED_MOVES, MAX_REMEMBERED_READS};
use crate::sfnt::Glyph;
use std::collections::BTreeMap;

/// In ems: a point nearer than this to a line is taken to lie on it.
const ON_LINE_REACH: f32 = 0.005;

pub(super) struct Recorder<'a> {
    glyph: &'a Glyph,
    values: &'a ObservedValues,
    steps: Vec<Step>,
    /// The control values read since a point of the glyph last moved.
    recent_reads: Vec<u16>,
    /// The entries that the program has used as scratch space, each with the value that it had last read by then.
    overwritten: BTreeMap<u16, Option<u16>>,
    /// The control value at which each twilight point was anchored.
    twilight_anchors: BTreeMap<u16, u16>,
}

/// How far a link sets its point from the parent.
struct Distance {
    /// The index of a control value.
    value: Option<u16>,
    rounding: Option<Rounding>,
    minimum: i32,
}

impl<'a> Recorder<'a> {
    pub fn new(glyph: &'a Glyph, values: &'a ObservedValues) -> Self {
        Self {
            glyph,
            values,
            steps: Vec::new(),
            recent_reads: Vec::new(),
            overwritten: BTreeMap::new(),
            twilight_anchors: BTreeMap::new(),
        }
    }

    /// Recording stops one step beyond `MAX_RECORDED_MOVES`, so the caller can tell that there were too many.
    pub fn into_steps(self) -> Vec<Step> {
        self.steps
    }

    pub fn watch(&mut self, event: Event) {
        if self.steps.len() > MAX_RECORDED_MOVES {
            return;
        }
        match event {
            Event::ReadControl(index) => {
                if self.recent_reads.len() < MAX_REMEMBERED_READS {
                    self.recent_reads.extend(self.original_value(index));
                }
            }
            Event::WriteControl(index) => {
                self.overwritten.insert(index, self.recent_reads.last().copied());
            }
            Event::Smooth(axis) => {
                self.steps.push(Step { point: 0, axis, kind: Kind::Smooth, is_diagonal: false });
            }
            Event::Move(Move { point: PointId::Twilight(point), action, .. }) => {
                if let Action::Anchor { control: Some(index), .. } = action {
                    self.twilight_anchors.insert(point, index);
                }
            }
            Event::Move(movement) => {
                self.steps.extend(self.step(&movement));
                self.recent_reads.clear();
            }
        }
    }

    /// Gives `None` for a move that Talk cannot express.
    fn step(&self, movement: &Move) -> Option<Step> {
        let point = self.number(movement.point)?;
        if let Action::Intersect { lines: [first, second] } = movement.action {
            let [a, b] = self.numbers(first)?;
            let [c, d] = self.numbers(second)?;
            let kind = Kind::Intersect { lines: [a, b, c, d] };
            return Some(Step { point, axis: Axis::X, kind, is_diagonal: true });
        }
        let Some(axis) = movement.projection.axis() else { return self.diagonal_step(point, movement) };
        let kind = self.straight_kind(point, axis, movement.action)?;
        Some(Step { point, axis, kind, is_diagonal: false })
    }

    /// Classifies a move that was measured along an axis.
    fn straight_kind(&self, point: u16, axis: Axis, action: Action) -> Option<Kind> {
        let kind = match action {
            Action::Anchor { control, rounding } => {
                let value = control.and_then(|index| self.original_value(index));
                anchor(axis, value, false, known_rounding(control, rounding).unwrap_or_default())
            }
            Action::Link { parent, control, rounding, minimum } => {
                self.relative_to(parent, point, axis, |parent| {
                    let value = control.and_then(|index| self.original_value(index));
                    let rounding = known_rounding(control, rounding);
                    self.link(parent, point, axis, Distance { value, rounding, minimum })
                })
            }
            Action::SetDistance { parent } if parent != PointId::Glyph(point) => {
                self.relative_to(parent, point, axis, |parent| {
                    let length = (self.coordinate(point, axis) - self.coordinate(parent, axis)).abs();
                    let value = self.latest_read_near(length);
                    self.link(parent, point, axis, Distance { value, rounding: None, minimum: 0 })
                })
            }
            Action::SetDistance { .. } | Action::SetCoordinate => {
                anchor(axis, self.latest_read_near(self.coordinate(point, axis)), false, Rounding::ToGrid)
            }
            Action::Align { parent } => self.relative_to(parent, point, axis, |parent| {
                let distance = Distance { value: None, rounding: Some(Rounding::ToGrid), minimum: 0 };
                self.link(parent, point, axis, distance)
            }),
            Action::Shift { parent } => {
                self.relative_to(parent, point, axis, |parent| Kind::Shift { parent })
            }
            Action::Interpolate { parents } => Kind::Interpolate { parents: self.numbers(parents)? },
            Action::Intersect { .. } | Action::Nudge | Action::Delta => return None,
        };
        Some(kind)
    }

    /// Gives `kind` the parent's number. If Talk cannot name the parent, the point is anchored instead: at the control
    /// value of a twilight parent, where that value suits the point.
    fn relative_to(&self, parent: PointId, point: u16, axis: Axis, kind: impl FnOnce(u16) -> Kind) -> Kind {
        if let Some(parent) = self.number(parent) {
            return kind(parent);
        }
        let value = match parent {
            PointId::Twilight(parent) => self.twilight_anchors.get(&parent).copied(),
            PointId::Glyph(_) => None,
        };
        let value = value.filter(|&index| self.values.is_near(index, self.coordinate(point, axis)));
        anchor(axis, value, false, Rounding::ToGrid)
    }

    fn link(&self, parent: u16, point: u16, axis: Axis, distance: Distance) -> Kind {
        let Distance { value, rounding, minimum } = distance;
        let is_negative = value.and_then(|index| self.values.units(index)).is_some_and(|units| units < 0);
        let is_from_side_bearing = usize::from(parent) >= self.glyph.points.len();
        if axis == Axis::Y && is_from_side_bearing {
            // Side-bearing points lie on the baseline, so a length from one is a height.
            let is_below_baseline = self.coordinate(point, axis) < 0;
            return anchor(axis, value, is_negative != is_below_baseline, rounding.unwrap_or_default());
        }
        let control =
            value.map(|index| ValueUse { quantity: Quantity::Length(axis), index, is_negated: is_negative });
        Kind::Link { parent, control, rounding, minimum }
    }

    /// Approximates a move that was measured along neither axis. A point that lies on the line which set the projection
    /// is aligned with it. Any other follows its parents, if it was moved along an axis.
    fn diagonal_step(&self, point: u16, movement: &Move) -> Option<Step> {
        let kind = match movement.action {
            Action::Link { parent, .. }
            | Action::SetDistance { parent }
            | Action::Align { parent }
            | Action::Shift { parent } => {
                let parent = self.number(parent)?;
                if let Some(line) = movement.projection_line.and_then(|line| self.numbers(line))
                    && line.contains(&parent)
                    && self.lies_on(point, line)
                {
                    return Some(Step {
                        point,
                        axis: Axis::X,
                        kind: Kind::Align { line },
                        is_diagonal: true,
                    });
                }
                Kind::Shift { parent }
            }
            Action::Interpolate { parents } => Kind::Interpolate { parents: self.numbers(parents)? },
            _ => return None,
        };
        Some(Step { point, axis: movement.freedom.axis()?, kind, is_diagonal: true })
    }

    fn lies_on(&self, point: u16, line: [u16; 2]) -> bool {
        let distance = self.glyph.distance_from_line(point, line);
        !line.contains(&point) && distance.is_some_and(|distance| distance < ON_LINE_REACH * self.values.em)
    }

    /// The control value that an entry holds a copy of, or the entry itself if the program has not written to it.
    fn original_value(&self, index: u16) -> Option<u16> {
        self.overwritten.get(&index).copied().unwrap_or(Some(index))
    }

    /// The control value, of those just read, that could stand for this position or length.
    fn latest_read_near(&self, units: i32) -> Option<u16> {
        self.recent_reads.iter().rev().copied().find(|&index| self.values.is_near(index, units))
    }

    /// The number by which Talk names a point, if it has one.
    fn number(&self, point: PointId) -> Option<u16> {
        match point {
            PointId::Glyph(number) => self.glyph.point(number).map(|_| number),
            PointId::Twilight(_) => None,
        }
    }

    fn numbers(&self, [first, second]: [PointId; 2]) -> Option<[u16; 2]> {
        Some([self.number(first)?, self.number(second)?])
    }

    /// In font units, before hinting.
    fn coordinate(&self, point: u16, axis: Axis) -> i32 {
        self.glyph.point(point).map_or(0, |point| point.on(axis))
    }
}

fn anchor(axis: Axis, value: Option<u16>, is_negated: bool, rounding: Rounding) -> Kind {
    // `XAnchor` takes no control value.
    let value = value.filter(|_| axis == Axis::Y);
    let control = value.map(|index| ValueUse { quantity: Quantity::Position(axis), index, is_negated });
    Kind::Anchor { control, rounding }
}

/// Gives `None` for a control value that the instruction does not round, since `prep` may have rounded it already.
fn known_rounding(control: Option<u16>, rounding: interpreter::Rounding) -> Option<Rounding> {
    match talk_rounding(rounding) {
        Rounding::NoRound if control.is_some() => None,
        rounding => Some(rounding),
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
