//! The file formats that other programs load.

pub mod atlas;
pub mod kerning;
pub mod outline;
pub mod picture;
pub mod ufo;
