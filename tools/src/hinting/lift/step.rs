//! The steps of a glyph program: what its instructions do, in the terms of Talk and independent of the size.

use crate::hinting::vtt::{Axis, Quantity, Rounding};
use std::collections::BTreeMap;

/// One way in which glyphs use a control value of the font. Each gets its own entry in the Control Program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ValueUse {
    pub quantity: Quantity,
    /// The value's place in the font's `cvt ` table.
    pub index: u16,
    /// A link flips its value's sign to suit the outline and an anchor does not, so a height may need the other sign.
    pub is_negated: bool,
}

/// The number of each use's entry in the recovered Control Program.
pub(super) type ValueNumbers = BTreeMap<ValueUse, u16>;

/// How a step places its point. Each kind is named after the Talk statement that does the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// At the point's own coordinate, or at a control value.
    Anchor { control: Option<ValueUse>, rounding: Rounding },
    /// At a distance from the parent. `rounding` is absent where the program computed the distance, until `record`
    /// infers it. `minimum` is in 64ths of a pixel, or zero.
    Link { parent: u16, control: Option<ValueUse>, rounding: Option<Rounding>, minimum: i32 },
    /// Moved as far as the parent has moved.
    Shift { parent: u16 },
    /// In proportion between two parents.
    Interpolate { parents: [u16; 2] },
    /// Onto the line through two points.
    Align { line: [u16; 2] },
    /// Where the line through the first two points crosses that through the last two.
    Intersect { lines: [u16; 4] },
    /// IUP, which moves all untouched points. The step's own point means nothing.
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
    pub fn control(&self) -> Option<ValueUse> {
        match self.kind {
            Kind::Anchor { control, .. } | Kind::Link { control, .. } => control,
            _ => None,
        }
    }
}
