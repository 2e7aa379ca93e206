//! What a builder of an adaptive field aims for, and when it stops dividing cells.

use super::cell::{Address, Leaf, Patch, Square};
use super::probes::Probed;
use crate::limits::MAX_ADF_DEPTH;
use crate::shape::{Point, Rect};
use fearless_simd::prelude::*;

#[derive(Clone, Copy)]
pub(super) struct Target {
    pub root: Square,
    pub error: f32,
    pub range: f32,
}

impl Target {
    /// The root is a square that holds `bounds`, with the range and the error to spare on every side.
    pub fn new(bounds: Rect, error: f32, range: f32) -> Self {
        let half = 0.5 * bounds.longer_side() + range + error;
        let centre = Point::new(bounds.x_min, bounds.y_min) + Point::new(1.0, 1.0) * (half - range - error);
        Self { root: Square { centre, half }, error, range }
    }

    /// What becomes of a cell that no patch fits. It is divided, for which this gives `None`, unless it is too small.
    ///
    /// In a cell that small, no distance field can stray by more than the error from the patch through its `values`.
    pub fn leaf_if_finest<S: Simd>(&self, address: Address, values: &Probed<S>) -> Option<Leaf> {
        let is_finest = address.level == MAX_ADF_DEPTH || self.root.part(address).half <= self.error;
        is_finest.then(|| Leaf::Smooth(Patch::through(&std::array::from_fn(|node| values[0][node]))))
    }
}
