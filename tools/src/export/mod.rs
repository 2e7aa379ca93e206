//! The file formats that other programs load.

pub mod atlas;
pub mod kerning;
