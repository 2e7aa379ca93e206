//! SVG: reads a drawing as one shape, and writes filled outlines.
//!
//! Reading has three steps.
//!
//! 1. `plain` writes the file again with only what it shows, and with its `css` turned into attributes. Whatever usvg
//!    would skip or misread is applied or refused here.
//! 2. usvg reduces that to groups of paths, and `collect` makes a clean shape of each fill and stroke.
//! 3. `layers` adds them up, or cuts one from another, as their `paint` says.

mod check;
mod collect;
mod css;
mod gradient;
mod layers;
mod mask_filter;
mod paint;
mod plain;
mod read;
mod stand_in;
mod write;

pub use read::{Drawing, Ink, parse};
pub use write::{Fill, encode};
