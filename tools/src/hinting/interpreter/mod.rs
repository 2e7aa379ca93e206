//! A TrueType interpreter that gives numbered points, and puts them where FreeType does.
//!
//! State is split by lifetime: a [`Font`] yields [`Programs`] and [`Outline`]s, a [`Size`] holds what
//! `fpgm` and `prep` leave behind, and a [`Machine`] is one thread's scratch space.

mod code;
mod engine;
mod error;
mod fixed;
mod font;
mod limits;
mod machine;
mod outline;
mod round;
mod size;
mod trace;

use crate::sfnt::Point;
pub use code::Code;
pub use error::{Error, Fault, Program};
pub use fixed::PIXEL;
pub use font::Font;
pub use machine::Machine;
pub use outline::{Outline, Part, Placement};
pub use round::Rounding;
pub use size::{Programs, Size, Version};
pub use trace::{Action, Event, Move, PointId};
