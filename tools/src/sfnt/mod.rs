//! Writes fonts, and verifies them with a second reader.

mod curves;
mod file;
mod glyph;
mod hinting;
mod names;
mod reader;
mod verify;

pub use file::{FontFile, Tag};
pub use glyph::{Component, Glyph, Point};
pub use hinting::{HintLimits, Hinting};
pub use reader::Reader;
