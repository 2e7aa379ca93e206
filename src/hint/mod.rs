//! Auto-hinting: finds a glyph's edges once, then fits them to the grid at any size.
//!
//! Edges come from the outline where there is one, and else from a scan of the field.
//!
//! Only unfused `f32` arithmetic is used, so every CPU makes the same decisions.

mod analysis;
mod face;
mod fit;
mod hinted;
mod scan;
mod survey;
mod walk;
mod warp;

pub(crate) use analysis::{AxisHints, Edge, EdgeKind, Link};
pub use analysis::{GlyphHints, Stem};
pub use face::{FaceHints, Script, Zone};
pub(crate) use fit::{Grid, fit};
pub use hinted::HintedField;
pub(crate) use warp::Warp;

/// An outline is analysed as it is flattened for this size, in pixels per em. Any coarser, and short stems are lost.
pub(crate) const ANALYSIS_SIZE: f32 = 32.0;

/// Analysis rounds positions to this many steps per em, so that a pack stores them exactly.
pub(crate) const STEPS_PER_EM: f32 = 8192.0;

fn quantise(position: f32) -> f32 {
    // This rounds halves away from zero, without the call that `round` is on baseline x86-64.
    (position * STEPS_PER_EM + 0.5f32.copysign(position)) as i64 as f32 / STEPS_PER_EM
}
