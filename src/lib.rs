//! Draws type from distance fields.

#![warn(missing_docs)]

pub mod adf;
mod error;
pub mod field;
pub mod hint;
pub mod image;
pub mod limits;
pub mod render;
pub mod shape;
mod simd;

pub use error::{Error, ErrorKind, Result};
