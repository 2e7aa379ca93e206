//! A glyph's sides and a font's proportions, measured from outlines. Kerning and spacing both start from these.

mod frame;
mod kind;
mod silhouette;

pub(crate) use frame::{Frame, ROWS, Straight};
pub(crate) use kind::Kind;
pub use kind::Script;
pub(crate) use silhouette::{Silhouette, gaps, least};

use crate::error::{Result, optional};
use crate::font::Typeface;
use crate::memory;
use crate::shape::Path;

/// What a command of an outline takes once it is flattened, with the copies that profiling makes.
const SILHOUETTE_BYTES_PER_COMMAND: usize = 1024;

/// A glyph that is damaged or does not exist has an empty silhouette.
pub(crate) fn silhouette(face: &Typeface, glyph: u32) -> Result<Silhouette> {
    flattened(&optional(face.outline(glyph))?.unwrap_or_default(), face.advance(glyph))
}

pub(crate) fn flattened(outline: &Path, advance: f32) -> Result<Silhouette> {
    memory::check_room(outline.commands().len(), SILHOUETTE_BYTES_PER_COMMAND)?;
    Ok(Silhouette::new(outline.to_kurbo(), advance))
}
