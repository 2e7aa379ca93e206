//! What a statement does: which points it places, from which others, along which axes, and what its value measures.

use super::{Argument, Statement, Verb};
use crate::sfnt::{Axis, Glyph};

/// The part that a point plays in a statement.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The statement measures from it.
    Parent,
    /// The statement places it.
    Child,
}

/// A point that a statement names.
#[derive(Clone, Copy)]
pub struct Participant {
    /// Its place among the statement's points.
    pub index: usize,
    pub point: u16,
    pub role: Role,
}

/// What a control value measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Quantity {
    /// A coordinate, such as the height of capitals.
    Position(Axis),
    /// A distance without a sign, such as the weight of a stem.
    Length(Axis),
}

/// What a statement's control value stands for in one glyph.
#[derive(Clone, Copy)]
pub struct Measurement {
    pub quantity: Quantity,
    /// In font units.
    pub units: f32,
}

impl Statement {
    /// The points that this places, and those that it places them from.
    pub fn participants(&self) -> impl Iterator<Item = Participant> + Clone {
        let points = self.points().enumerate();
        points.filter_map(|(index, point)| Some(Participant { index, point, role: self.role_at(index)? }))
    }

    /// The role of the point at `index`, if the verb places any.
    fn role_at(&self, index: usize) -> Option<Role> {
        let is_child = match self.verb {
            Verb::Anchor | Verb::ResAnchor | Verb::Move => true,
            Verb::Link | Verb::Dist | Verb::ResLink | Verb::ResDist | Verb::Shift => index > 0,
            Verb::Interpolate | Verb::IPAnchor | Verb::Align => {
                // The last point is a parent too. Only a size may follow it.
                let point_count = self.arguments.len() - usize::from(self.size().is_some());
                index > 0 && index + 1 < point_count
            }
            Verb::Intersect => index == 0,
            Verb::Diagonal => {
                // Each pair of points has an arrow among the flags, which points at its child.
                let points_forwards = self.flags.as_bytes().get(index / 2) == Some(&b'>');
                points_forwards == (index % 2 == 1)
            }
            _ => return None,
        };
        Some(if is_child { Role::Child } else { Role::Parent })
    }

    fn points_as(&self, role: Role) -> impl Iterator<Item = u16> + Clone {
        self.participants().filter(move |each| each.role == role).map(|each| each.point)
    }

    /// The points that this places.
    pub fn children(&self) -> impl Iterator<Item = u16> + Clone {
        self.points_as(Role::Child)
    }

    /// The points that this measures from.
    pub fn parents(&self) -> impl Iterator<Item = u16> + Clone {
        self.points_as(Role::Parent)
    }

    /// The axes on which this may move its children.
    pub fn axes(&self) -> &'static [Axis] {
        match self.axis {
            _ if matches!(self.verb, Verb::Diagonal | Verb::Align) => &[Axis::X, Axis::Y],
            Some(Axis::X) => &[Axis::X],
            Some(Axis::Y) => &[Axis::Y],
            None => &[Axis::X, Axis::Y],
        }
    }

    /// Whether it puts a point at a position that a control value gives.
    pub fn anchors_at_value(&self) -> bool {
        matches!(self.verb, Verb::Anchor | Verb::ResAnchor) && self.cvt().is_some()
    }

    /// What the control value, if there is one, stands for in `glyph`.
    pub fn measure(&self, glyph: &Glyph) -> Option<Measurement> {
        self.cvt()?;
        let mut points = self.points();
        let first = points.next()?;
        match (self.verb, self.axis) {
            (Verb::Anchor | Verb::ResAnchor, Some(axis)) => {
                let position = glyph.point(first)?.on(axis);
                Some(Measurement { quantity: Quantity::Position(axis), units: position as f32 })
            }
            (Verb::Link | Verb::ResLink, Some(axis)) => {
                let child = points.next()?;
                let length = glyph.point(child)?.on(axis) - glyph.point(first)?.on(axis);
                Some(Measurement { quantity: Quantity::Length(axis), units: length.abs() as f32 })
            }
            (Verb::Diagonal, _) => {
                // The first and third points lie on one edge of the stroke, and the second on the other.
                let opposite = points.next()?;
                let edge = [first, points.next()?];
                let width = glyph.distance_from_line(opposite, edge)?;
                Some(Measurement { quantity: Quantity::Length(Axis::X), units: width })
            }
            _ => None,
        }
    }

    /// Drops the control value, so that the outline gives the position or the length. Tells whether that could be done.
    pub fn release_value(&mut self) -> bool {
        self.verb = match self.verb {
            Verb::Link => Verb::Dist,
            Verb::ResLink => Verb::ResDist,
            verb @ (Verb::Anchor | Verb::ResAnchor) if self.cvt().is_some() => verb,
            _ => return false,
        };
        self.arguments.retain(|argument| !matches!(argument, Argument::Cvt(_)));
        true
    }
}
