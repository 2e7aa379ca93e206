//! Draws type from distance fields.

#![warn(missing_docs)]

pub mod adf;
mod bytes;
mod error;
#[cfg(feature = "ffi")]
mod ffi;
pub mod field;
mod font;
pub mod glyphs;
pub mod hint;
pub mod image;
pub mod limits;
mod pack;
pub mod render;
pub mod rle;
pub mod shape;
mod simd;

pub use error::{Error, ErrorKind, Result};
pub use glyphs::Font;
