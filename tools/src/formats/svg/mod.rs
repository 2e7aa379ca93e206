//! SVG pictures.

mod check;
mod read;

pub use read::*;
