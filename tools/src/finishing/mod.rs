//! Puts what the library computes into a designer's font or its sources.

pub mod kerning;
pub mod source;
pub mod spacing;
