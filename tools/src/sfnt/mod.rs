//! Reads and writes fonts, and verifies them with a second reader.

mod composites;
mod curves;
mod file;
mod glyph;
mod hinting;
mod names;
mod reader;
mod verify;

pub use composites::{MAX_COMPONENT_DEPTH, MAX_COMPONENTS, Nesting, nesting};
pub use file::{FontFile, Tag};
pub use glyph::{Axis, Component, Glyph, Point};
pub use hinting::{HintLimits, Hinting};
pub use reader::Reader;
