//! What a traced program reports as it runs.

use super::round::Rounding;
use crate::interpreter::{Axis, Point};

/// A point, by its zone and its number there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum PointId {
    /// A point of the outline, or a phantom point after them.
    Glyph(u16),
    Twilight(u16),
}

/// The way in which an instruction placed a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// MDAP, or MIAP with a control value.
    Anchor { control: Option<u16>, rounding: Rounding },
    /// MDRP, or MIRP with a control value. `minimum` is the least distance in 1/64 pixel, or zero.
    Link { parent: PointId, control: Option<u16>, rounding: Rounding, minimum: i32 },
    /// MSIRP: to a distance that the program computed.
    SetDistance { parent: PointId },
    /// ALIGNRP and ALIGNPTS.
    Align { parent: PointId },
    /// SHP, SHC and SHZ.
    Shift { parent: PointId },
    /// IP.
    Interpolate { parents: [PointId; 2] },
    /// ISECT.
    Intersect { lines: [[PointId; 2]; 2] },
    /// SCFS: to a coordinate that the program computed.
    SetCoordinate,
    /// SHPIX.
    Nudge,
    /// DELTAP, at a size where it applies.
    Delta,
}

/// One instruction's placing of one point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    pub point: PointId,
    pub action: Action,
    /// The direction of movement, in 2.14.
    pub freedom: Point,
    /// The direction of measurement, in 2.14.
    pub projection: Point,
    /// The points whose line set the projection vector, if a line did.
    pub projection_line: Option<[PointId; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Move(Move),
    /// RCVT read the control value with this index.
    ReadControl(u16),
    /// WCVTP or WCVTF wrote the control value with this index.
    WriteControl(u16),
    /// IUP moved the untouched points along this axis.
    Smooth(Axis),
}
