//! The file formats that users write and that other programs load, to and from bytes.

pub mod atlas;
pub mod built_in;
pub mod charset;
pub mod color;
pub mod files;
pub mod jpeg;
pub mod markup;
pub mod outlines;
pub mod picture;
pub mod picture_drawing;
pub mod png;
mod rounding;
pub mod svg;
pub mod text;
pub mod texture;
pub mod ufo;
pub mod whole_units;
pub mod xml;
