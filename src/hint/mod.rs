//! Auto-hinting: finds a glyph's edges once, then fits them to the pixel grid at any size.
//!
//! Each axis is treated by itself, in three steps.
//!
//! 1. A survey finds the stretches of outline that lie nearly at right angles to the axis. It walks round the outline
//!    where there is one, and otherwise scans the field.
//! 2. The analysis merges stretches into edges, and pairs edges into stems. Its result, [`GlyphHints`], serves every
//!    size. [`FaceHints`] add what the glyphs of a group, such as a script, share: alignment zones and standard
//!    stem widths.
//! 3. Fitting places the edges on the grid for one size. The result is a warp, which moves everything between them.
//!
//! Only unfused `f32` arithmetic is used, so every CPU makes the same decisions.

mod analysis;
mod cells;
mod face;
mod fit;
mod groups;
mod heights;
mod hinted;
mod scan;
mod survey;
mod walk;

pub(crate) use analysis::{AxisHints, Edge, EdgeKind, Link, Part};
pub use analysis::{GlyphHints, Stem};
pub(crate) use cells::{Cell, CellGrid};
pub(crate) use face::FaceKind;
pub use face::{FaceHints, Script, Zone};
pub(crate) use fit::{fit, fit_into};
pub(crate) use groups::{CellGlyphs, Group, SMALL_FORM_FEATURES, SmallForm};
pub(crate) use heights::{HeightFinder, Heights};
pub use hinted::HintedField;
pub(crate) use survey::Extent;

use crate::simd::nearest;

/// An outline is analysed as it is flattened for this size, in pixels per em. Any coarser, and short stems are lost.
pub(crate) const ANALYSIS_SIZE: f32 = 32.0;

/// Analysis rounds positions to this many steps per em, so that a pack stores them exactly.
pub(crate) const STEPS_PER_EM: f32 = 8192.0;

/// Rounds a position in ems to the nearest step.
fn quantise(position: f32) -> f32 {
    // The nudge rounds halves away from zero.
    nearest(position * (STEPS_PER_EM * (1.0 + f32::EPSILON))) / STEPS_PER_EM
}
