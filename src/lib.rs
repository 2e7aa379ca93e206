//! Draws type from distance fields.

#![warn(missing_docs)]

pub mod adf;
pub mod atlas;
mod bytes;
pub mod design;
mod error;
#[cfg(feature = "ffi")]
mod ffi;
pub mod field;
mod font;
pub mod glyphs;
pub mod hint;
pub mod image;
pub mod kern;
pub mod limits;
pub mod motion;
pub mod msdf;
mod pack;
pub mod render;
pub mod rle;
pub mod shape;
mod simd;
pub mod text;
pub mod trace;

pub use error::{Error, ErrorKind, Result};
pub use glyphs::Font;
