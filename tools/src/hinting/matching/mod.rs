//! Matches the glyphs, contours and knots of two fonts.
//!
//! The method follows Zongker, Wade and Salesin, "Example-Based Hinting of TrueType Fonts" (2000).
//! It departs from the paper in three ways, so that different constructions still match: knots are
//! aligned by dynamic programming, contours may go unpaired, and a point without a partner of its
//! own can borrow one that lies on the same edge.

mod alignment;
mod assignment;
mod correspondence;
mod figure;
mod glyphs;
mod knot;
mod slant;

pub use correspondence::Correspondence;
pub use figure::{Figure, Frame};
pub use glyphs::{GlyphNames, pair_glyphs};
pub use slant::measure_slant;

/// The indices of x and y in a coordinate pair.
const X: usize = 0;
const Y: usize = 1;
