//! Finds how near two glyphs come, from the least white beside each in thin horizontal bands.
//!
//! This limits the kern of every method, so that no pair is made to touch.

use crate::profile::{Silhouette, gaps, least};

const BANDS: usize = 96;
/// In cap heights: the bands run from below descenders to above stacked accents.
const LOWEST: f32 = -0.45;
const HIGHEST: f32 = 1.55;

/// The least white beside one side of a glyph, in thin bands. Each band also answers for its two
/// neighbours, so that ink which passes just above or below other ink counts as facing it.
#[derive(Clone)]
pub(super) struct Clearance([f32; BANDS]);

impl Clearance {
    /// The left and right side of a glyph in a font whose cap height is `unit`.
    pub fn of(glyph: &Silhouette, unit: f32) -> [Self; 2] {
        let floor = |band: usize| unit * (LOWEST + (HIGHEST - LOWEST) * band as f32 / BANDS as f32);
        let bearings = glyph.bearings::<BANDS>(&std::array::from_fn(floor));
        // Widening one side of each pair is enough.
        let widened = |band: usize| least(&bearings.right[band.saturating_sub(1)..BANDS.min(band + 2)]);
        [Self(bearings.left), Self(std::array::from_fn(widened))]
    }

    /// Makes this side reach as far as `other` wherever that reaches farther.
    pub fn include(&mut self, other: &Self) {
        self.0.iter_mut().zip(other.0).for_each(|(own, other)| *own = own.min(other));
    }

    /// The unkerned gap from this right side to the `next` left side. It is infinite if they never face.
    pub fn gap_to(&self, next: &Self) -> f32 {
        least(&gaps(&self.0, &next.0))
    }
}

/// The most negative kern that leaves `min_gap` of a `gap`, or all of it if it is narrower already.
pub(super) fn tightest_kern(gap: f32, min_gap: f32) -> f32 {
    (min_gap - gap).min(0.0)
}
