//! A statement on its way into the target, and what became of it.

use crate::sfnt::Glyph;
use crate::vtt::template::Quantity;
use crate::vtt::{Argument, Axis, LINE_END, Statement, Verb, comment};
use std::fmt::Write;

#[derive(Clone, Debug, PartialEq)]
pub enum Fate {
    Kept,
    /// In force, but not as the source had it.
    Changed(String),
    Generated,
    Dropped(String),
    /// Dropped before it was renumbered, so its points are the source's.
    Unmatched(String),
}

#[derive(Clone, Debug)]
pub struct Hint {
    pub statement: Statement,
    pub fate: Fate,
    /// The source's comments before the statement.
    pub remarks: String,
    /// What its control value stood for in the source glyph, in the target's units.
    pub source_measure: Option<f32>,
}

impl Hint {
    pub fn new(statement: Statement, fate: Fate) -> Self {
        Self { statement, fate, remarks: String::new(), source_measure: None }
    }

    pub fn is_active(&self) -> bool {
        !matches!(self.fate, Fate::Dropped(_) | Fate::Unmatched(_))
    }

    pub fn mark_changed(&mut self, reason: String) {
        if self.fate != Fate::Generated {
            self.fate = Fate::Changed(reason);
        }
    }

    /// Lets the outline give the position or the length. False if the statement cannot do without its value.
    pub fn release_value(&mut self) -> bool {
        self.statement.verb = match self.statement.verb {
            Verb::Link => Verb::Dist,
            Verb::ResLink => Verb::ResDist,
            verb @ (Verb::Anchor | Verb::ResAnchor) if self.statement.cvt().is_some() => verb,
            _ => return false,
        };
        self.statement.arguments.retain(|argument| !matches!(argument, Argument::Cvt(_)));
        true
    }
}

/// The statements in force.
pub fn active(hints: &[Hint]) -> impl Iterator<Item = &Statement> + Clone {
    hints.iter().filter(|hint| hint.is_active()).map(|hint| &hint.statement)
}

/// The Talk of `hints`.
pub fn write_talk(heading: &str, hints: &[Hint]) -> String {
    let mut text = comment(heading) + LINE_END;
    text.reserve(24 * hints.len());
    for Hint { statement, fate, remarks, .. } in hints {
        text += remarks;
        // Writing to a string cannot fail.
        _ = match fate {
            Fate::Kept => write!(text, "{statement}"),
            Fate::Changed(reason) => write!(text, "{statement} {}", comment(&format!("changed: {reason}"))),
            Fate::Generated => write!(text, "{statement} /* generated */"),
            Fate::Dropped(reason) => text.write_str(&comment(&format!("{statement} -- dropped: {reason}"))),
            Fate::Unmatched(reason) => {
                text.write_str(&comment(&format!("{statement} -- in the source's numbers: {reason}")))
            }
        };
        text += LINE_END;
    }
    text
}

/// The part that a point plays in a statement.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Parent,
    Child,
}

/// The points that a statement places or hangs them from, each with its index among the statement's points.
pub fn roles(statement: &Statement) -> impl Iterator<Item = (usize, u16, Role)> + Clone {
    let last = statement.arguments.len().saturating_sub(1 + usize::from(statement.size().is_some()));
    statement.points().enumerate().filter_map(move |(index, point)| {
        let is_child = match statement.verb {
            Verb::Anchor | Verb::ResAnchor | Verb::Move => true,
            Verb::Link | Verb::Dist | Verb::ResLink | Verb::ResDist | Verb::Shift => index > 0,
            Verb::Interpolate | Verb::IPAnchor | Verb::Align => index > 0 && index < last,
            Verb::Intersect => index == 0,
            Verb::Diagonal => (statement.flags.as_bytes().get(index / 2) == Some(&b'>')) == (index % 2 == 1),
            _ => return None,
        };
        Some((index, point, if is_child { Role::Child } else { Role::Parent }))
    })
}

pub fn with_role(statement: &Statement, role: Role) -> impl Iterator<Item = u16> + Clone {
    roles(statement).filter(move |entry| entry.2 == role).map(|entry| entry.1)
}

/// The axes on which a statement may move its children.
pub fn axes(statement: &Statement) -> &'static [Axis] {
    match statement.axis {
        _ if matches!(statement.verb, Verb::Diagonal | Verb::Align) => &[Axis::X, Axis::Y],
        Some(Axis::X) => &[Axis::X],
        Some(Axis::Y) => &[Axis::Y],
        None => &[Axis::X, Axis::Y],
    }
}

/// How far a point lies from a line, in font units.
pub fn distance_from_line(glyph: &Glyph, point: u16, line: [u16; 2]) -> Option<f32> {
    let point = glyph.point(point)?;
    let a = glyph.point(line[0])?;
    let b = glyph.point(line[1])?;
    let run = (b.x - a.x) as f32;
    let rise = (b.y - a.y) as f32;
    let area = run * (point.y - a.y) as f32 - rise * (point.x - a.x) as f32;
    Some(area.abs() / (run * run + rise * rise).sqrt()).filter(|distance| distance.is_finite())
}

/// What a statement's control value stands for in `glyph`.
pub fn measure(statement: &Statement, glyph: &Glyph) -> Option<(Quantity, f32)> {
    statement.cvt()?;
    let mut points = statement.points();
    let first = points.next()?;
    match (statement.verb, statement.axis) {
        (Verb::Anchor | Verb::ResAnchor, Some(axis)) => {
            Some((Quantity::Position(axis), axis.of(glyph.point(first)?) as f32))
        }
        (Verb::Link | Verb::ResLink, Some(axis)) => {
            let length = axis.of(glyph.point(points.next()?)?) - axis.of(glyph.point(first)?);
            Some((Quantity::Length(axis), length.abs() as f32))
        }
        (Verb::Diagonal, _) => {
            let width = distance_from_line(glyph, points.next()?, [first, points.next()?])?;
            Some((Quantity::Length(Axis::X), width))
        }
        _ => None,
    }
}
