//! What a traced program reports as it runs.

use super::{Point, Rounding};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Axis {
    X,
    Y,
}

impl Axis {
    /// The axis that a vector lies on, if any.
    pub fn of(vector: Point) -> Option<Self> {
        match (vector.x, vector.y) {
            (_, 0) => Some(Self::X),
            (0, _) => Some(Self::Y),
            _ => None,
        }
    }

    pub fn coordinate(self, point: Point) -> i32 {
        match self {
            Self::X => point.x,
            Self::Y => point.y,
        }
    }

    pub(super) fn coordinate_mut(self, point: &mut Point) -> &mut i32 {
        match self {
            Self::X => &mut point.x,
            Self::Y => &mut point.y,
        }
    }
}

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
    /// Where the point is afterwards.
    pub position: Point,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Move(Move),
    /// GC or MD read a point's position.
    Measure(PointId),
    ReadControl(u16),
    WriteControl {
        index: u16,
        value: i32,
    },
    /// DELTAC changed a control value by this much.
    ControlDelta {
        index: u16,
        amount: i32,
    },
    /// IUP.
    Smooth(Axis),
    /// A function starts. Each pass of LOOPCALL is a call of its own.
    Call,
    Return,
}
