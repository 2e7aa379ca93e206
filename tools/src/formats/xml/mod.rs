//! XML, for the formats that are built on it. roxmltree does the parsing.

mod edits;
mod read;
mod update;

pub use edits::Edits;
pub use read::{Malformed, decode, elements, encode, parse, text_of};
pub use update::{Update, update};
pub use usvg::roxmltree::{Document, Node, ParsingOptions};
