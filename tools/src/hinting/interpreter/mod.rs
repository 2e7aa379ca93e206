//! Hints a glyph with the library's interpreter, and gives each of its points by its number.
//!
//! Read the [`Programs`] and an [`Outline`] from a [`Font`]. Make a [`Size`], which runs `fpgm` and `prep` and keeps what
//! they leave. Then give both to a [`Machine`], which is one thread's working memory. It scales the outline, places its
//! components and runs their instructions, and it can report each move as an [`Event`].

mod components;
mod font;
mod machine;
mod outline;

pub use components::HintedComponents;
pub use font::Font;
pub use glyphfield::interpreter::fixed::PIXEL;
pub use glyphfield::interpreter::{
    Action, Code, Error, Event, Fault, Move, PointId, Program, Programs, Rounding, Size, Version,
    gives_heights_alike,
};
pub use machine::Machine;
pub use outline::{Outline, Part, Placement};
