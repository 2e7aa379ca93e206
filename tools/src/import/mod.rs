//! Formats that users write, read into the library's terms.

pub mod charset;
pub mod color;
pub mod svg;
mod svg_markup;
