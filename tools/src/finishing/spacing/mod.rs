//! Gives a font, a UFO or a source the side bearings that the library computes.
//!
//! A [`Plan`] says how far each glyph moves and how wide it becomes. Each form of font then has a function that carries
//! it out.

mod font;
mod hint_sources;
mod plan;
mod report;
mod source;

pub use font::space_font;
pub use report::{SAMPLE_TEXT, report};
pub use source::{space_source, space_ufo};

use glyphfield::Font;
use glyphfield::spacing::SpacingOptions;
use plan::Plan;
use std::collections::HashSet;

#[derive(Clone, Debug, Default)]
pub struct SpaceOptions {
    pub bearings: SpacingOptions,
    /// The ids of glyphs that keep their places and widths.
    pub kept: HashSet<u32>,
}

/// What spacing did.
pub struct Spaced {
    pub before: Font,
    pub after: Font,
    /// The glyphs that moved or changed their widths, in ascending order.
    pub changed: Vec<u32>,
    /// Sentences on what could not follow the glyphs.
    pub cautions: Vec<String>,
}
