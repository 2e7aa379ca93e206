//! Visual TrueType sources: their tables, their languages and our compiler for them.

pub mod assembly;
pub mod compile;
pub mod control;
mod delta;
pub mod folder;
mod problem;
mod scanner;
mod sources;
mod spelling;
pub mod talk;
pub mod template;
mod variations;

pub use control::ControlProgram;
pub use delta::{Delta, DeltaMode};
pub use problem::Problem;
pub use sources::{GlyphSource, SOURCE_TABLES, Sources};
pub use spelling::{LINE_END, comment};
pub use talk::{Argument, Minimum, Rounding, Statement, Talk, Verb};
pub use variations::{AXIS_END, Master, ValueVariations};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Axis {
    X,
    Y,
}

impl Axis {
    pub fn letter(self) -> &'static str {
        match self {
            Self::X => "X",
            Self::Y => "Y",
        }
    }

    /// A point's coordinate on this axis.
    pub fn of(self, point: crate::sfnt::Point) -> i32 {
        match self {
            Self::X => point.x,
            Self::Y => point.y,
        }
    }

    pub fn other(self) -> Self {
        match self {
            Self::X => Self::Y,
            Self::Y => Self::X,
        }
    }
}
