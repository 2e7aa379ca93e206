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

pub use crate::sfnt::Axis;
pub use control::ControlProgram;
pub use delta::{Delta, DeltaMode};
pub use problem::Problem;
pub use sources::{GlyphSource, SOURCE_TABLES, Sources, Text};
pub use spelling::{LINE_END, comment};
pub use talk::{
    Argument, Measurement, Minimum, Participant, Quantity, Role, Rounding, Statement, Talk, Verb,
};
pub use variations::{AXIS_END, Master, ValueVariations};
