//! Auto-hinting: finds a glyph's edges in its field once, then fits them to the grid at any size.
//!
//! Only unfused `f32` arithmetic is used, so every CPU makes the same decisions.

mod analysis;
mod face;
mod fit;
mod hinted;
mod scan;
mod warp;

pub(crate) use analysis::{AxisHints, Edge, EdgeKind, Link};
pub use analysis::{GlyphHints, Stem};
pub use face::{FaceHints, Script, Zone};
pub(crate) use fit::{Grid, fit};
pub use hinted::HintedField;
pub(crate) use warp::Warp;

/// Analysis rounds positions to this many steps per em, so that a pack stores them exactly.
pub(crate) const STEPS_PER_EM: f32 = 8192.0;

fn quantise(position: f32) -> f32 {
    (position * STEPS_PER_EM).round() / STEPS_PER_EM
}
