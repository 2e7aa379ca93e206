//! A TrueType bytecode interpreter that places points where FreeType places them.
//!
//! A [`Size`] runs a font's [`Programs`], `fpgm` and `prep`, and keeps what they leave. To hint a glyph, put its scaled
//! points in a [`Scratch`], which is one thread's working memory, and have the size run the glyph's instructions on
//! them. It can report each move as an [`Event`].
//!
//! All arithmetic on points is in fixed point and rounds as FreeType's does. This module is public for the tools, which
//! read, transfer and check hints with it. It is not promised.

#![allow(missing_docs)]

mod code;
mod engine;
mod error;
pub mod fixed;
pub mod limits;
mod point;
mod programs;
mod round;
mod size;
mod trace;

pub use code::{Code, gives_heights_alike};
pub use engine::{GlyphProgram, Node, Ran, Scratch, Work};
pub use error::{Error, Fault, Program};
pub use point::{Axis, Point};
pub use programs::{ClearType, HintLimits, Programs, Version};
pub use round::Rounding;
pub use size::Size;
pub use trace::{Action, Event, Move, PointId};
