//! Drawn characters, wherever they come from, on their way to one baseline and one scale.

mod model;
mod outline;
mod placing;
mod statistics;

pub use model::{Level, Model, Models};
pub use outline::{Part, parts};
pub use placing::{CAP_HEIGHT, UNITS_PER_EM, place};
pub use statistics::{median, quantile};

use kurbo::BezPath;

/// A character's outline, with y up and the ink on its left.
#[derive(Clone)]
pub struct Drawing {
    pub character: char,
    pub outline: BezPath,
    /// Its width, if the drawing came with one.
    pub advance: Option<f64>,
}

/// What the heights of a batch's drawings mean.
#[derive(Clone, Copy, PartialEq)]
pub enum Footing {
    /// Each row was written along a line that may slope and waver.
    Written,
    /// The drawings of a row share an exact baseline, at an unknown height.
    Shared,
    /// Each drawing was cropped, so its height above the baseline is lost.
    Lost,
    /// The drawings are in ems, on their baseline.
    Designed,
}

/// Rows of drawings that share a scale, such as those of one sheet.
pub struct Batch {
    pub rows: Vec<Vec<Drawing>>,
    pub footing: Footing,
}

/// The colour of the ink, against its ground.
#[derive(Clone, Copy, PartialEq)]
pub enum Ink {
    Dark,
    Light,
}
