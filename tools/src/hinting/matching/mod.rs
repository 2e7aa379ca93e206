//! Finds which glyph, contour and point of a target font corresponds to each of a source font.
//!
//! The method follows Zongker, Wade and Salesin, "Example-Based Hinting of TrueType Fonts" (2000). Glyphs are paired by
//! character or name (`glyphs`). Each outline is brought into a standard form (`figure`), in which its knots, the points
//! on the curve, have features that can be compared (`knot`). Contours are paired by their boxes (`assignment`), and then
//! the knots of each pair of contours (`alignment`). `correspondence` runs these steps and pairs the points that are left.
//!
//! It departs from the paper in three ways, so that letters of different construction still match: knots are aligned by
//! dynamic programming, contours may go unpaired, and a point without a partner of its own can borrow one that lies on
//! the same edge.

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

/// Something of the source, and its counterpart in the target.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Pair<T> {
    source: T,
    target: T,
}
