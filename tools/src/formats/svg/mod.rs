//! SVG: reads a drawing as one shape, through usvg, and writes filled outlines.

mod check;
mod read;
mod write;

pub use read::{Drawing, parse};
pub use write::{Fill, encode};
