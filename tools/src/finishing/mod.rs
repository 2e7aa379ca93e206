//! Puts what the library computes into a designer's font or its sources.

pub mod building;
pub mod drawings;
pub mod kerning;
pub mod sheet;
pub mod source;
pub mod spacing;
