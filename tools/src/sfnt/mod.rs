//! Reads, edits and verifies font files.
//!
//! read-fonts does the parsing and write-fonts the encoding. A [`FontFile`] holds each table as bytes, so a table
//! that nobody edits comes out as it went in. ttf-parser checks the result before it is saved.

mod cff;
mod composites;
mod file;
mod glyf;
mod glyph;
mod metrics;
mod moving;
mod names;
mod programs;
mod reader;
mod verify;

pub use composites::{Nesting, nesting};
pub use file::{FontFile, Tag};
pub use glyph::Glyph;
pub use glyphfield::interpreter::{Axis, HintLimits, Point};
pub use metrics::GlyphMetrics;
pub use moving::Move;
pub use programs::Hinting;
pub use reader::Reader;
pub use write_fonts::tables::glyf::{Anchor, Bbox, Component, ComponentFlags, Transform};
