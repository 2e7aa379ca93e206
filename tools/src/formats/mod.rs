//! The file formats that users write and that other programs load, to and from bytes.

pub mod atlas;
pub mod charset;
pub mod color;
pub mod markup;
pub mod outline;
pub mod picture;
pub mod png;
pub mod svg;
pub mod ufo;
