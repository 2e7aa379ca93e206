//! Where every box lies, and the search for the largest size that fits. `tight` and `grid` each make a layout.

use super::AtlasGrid;
use super::frame::{Extent, Ink};
use crate::shape::Rect;
use std::ops::RangeInclusive;

/// A fitted size is within this share of the largest that the search would find.
const SIZE_TOLERANCE: f32 = 1e-3;

/// A box's page and its top left corner.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub page: u32,
    pub left: u32,
    pub top: u32,
}

/// A glyph that needs a box.
pub(super) struct Item {
    pub glyph: u32,
    pub ink: Ink,
}

pub(super) struct PlacedBox {
    pub place: Place,
    pub extent: Extent,
    /// In texels from the glyph's origin, with y up.
    pub sides: Rect,
}

pub(super) struct Layout {
    /// Texels per em.
    pub size: f32,
    pub page: Extent,
    /// One for each item, in their order.
    pub boxes: Vec<PlacedBox>,
    pub grid: Option<AtlasGrid>,
}

impl Layout {
    pub fn page_count(&self) -> usize {
        self.boxes.iter().map(|placed| placed.place.page as usize + 1).fold(1, usize::max)
    }
}

/// The largest of some sizes that `fits`, by doubling and then halving the step. It is the least if no other fits.
///
/// Packing can fail at one size and succeed at a larger one, so the result fits but is not always the very largest.
pub(super) fn largest_size(sizes: &RangeInclusive<f32>, fits: impl Fn(f32) -> bool) -> f32 {
    let mut low = *sizes.start();
    let mut high = low;
    while low == high && low < *sizes.end() {
        high = sizes.end().min(2.0 * low);
        if fits(high) {
            low = high;
        }
    }
    while low < high * (1.0 - SIZE_TOLERANCE) {
        let middle = 0.5 * (low + high);
        if fits(middle) {
            low = middle;
        } else {
            high = middle;
        }
    }
    low
}
