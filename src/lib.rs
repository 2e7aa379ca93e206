//! Draws type from distance fields.

#![warn(missing_docs)]

mod error;
pub mod field;
pub mod limits;
pub mod shape;
mod simd;

pub use error::{Error, ErrorKind, Result};
