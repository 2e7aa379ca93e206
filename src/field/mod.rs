//! Distance fields: for each point, how far it is from the outline, positive inside the ink.
//!
//! Whatever reads distances does so through the [`Field`] trait, at single points or on a whole grid. Two fields are
//! made here. An [`ExactField`] measures each sample to the nearby segments of a shape, sixteen samples at a time. A
//! [`SampledField`] holds distances on a regular grid, found from an image by a distance transform, and interpolates
//! between them.

mod bitmap;
pub(crate) mod boundary;
mod euclidean;
mod exact;
mod grid;
mod ink;
pub(crate) mod kernel;
mod neighbourhood;
mod sampled;
mod segment_index;
mod small_grid;
mod tile;
mod warp;

pub(crate) use bitmap::BitmapEdges;
pub use bitmap::BitmapOptions;
pub use exact::ExactField;
pub(crate) use grid::{Aligned, BLOCK_COLUMNS, BLOCK_ROWS, RampedPixels, SampleGrid, Turn};
pub(crate) use neighbourhood::Neighbourhood;
pub(crate) use sampled::Nodes;
pub use sampled::SampledField;
pub(crate) use tile::Tile;
pub(crate) use warp::{AxisWarp, Knot, Knots, PixelGrid, Warp, push_knot};

use crate::shape::{Point, Rect};
use std::sync::Arc;

/// What a field promises about its values. Lengths are in the field's units, which for glyphs are ems.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FieldInfo {
    /// A box that holds all the ink. It is empty if there is none.
    pub bounds: Rect,
    /// How far a value may be from the true distance.
    pub error: f32,
    /// Values are clamped to this distance from the outline. It may be infinite.
    pub range: f32,
    /// The width of the thinner strokes, from which drawing picks how finely to sample.
    pub stroke_width: f32,
    /// Values may be nearer zero than the true distance, as after a union or a deformation.
    pub is_bound: bool,
}

impl FieldInfo {
    /// The promises of an exact field whose ink lies in `bounds`.
    pub fn exact(bounds: Rect, stroke_width: f32) -> Self {
        Self { bounds, error: 0.0, range: f32::INFINITY, stroke_width, is_bound: false }
    }
}

/// How much of a field a reader needs. Asking for less is faster.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Query {
    /// Distances are clamped to this.
    pub reach: f32,
    /// Detail smaller than this may be left out.
    pub detail: f32,
}

setters!(Query {
    with_reach(reach: f32),
    with_detail(detail: f32),
});

impl Query {
    /// Everything that the field holds.
    pub const FULL: Self = Self::within(f32::INFINITY);

    /// Full detail, up to `reach` from the outline.
    pub const fn within(reach: f32) -> Self {
        Self { reach, detail: 0.0 }
    }
}

/// A field's value at one point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Sample {
    /// Positive inside the ink.
    pub distance: f32,
    /// Points into the ink, with a length near one. It may be zero where the distance is clamped.
    pub gradient: Point,
}

/// A signed distance field.
pub trait Field: Send + Sync {
    /// What the field promises.
    fn info(&self) -> FieldInfo;

    /// Fills one sample for each point. Batches of neighbouring points are fastest.
    fn sample(&self, points: &[Point], query: Query, samples: &mut [Sample]);

    /// The value at one point.
    fn sample_at(&self, point: Point) -> Sample {
        let mut sample = [Sample::default()];
        self.sample(&[point], Query::FULL, &mut sample);
        sample[0]
    }

    /// Fills a whole grid. The library's own fields do this faster than point by point.
    #[doc(hidden)]
    fn sample_grid(&self, query: Query, grid: &mut SampleGrid) {
        grid.fill_by_points(self, query, None);
    }

    /// Fills `pixels` from an upright grid's positions, if the field can do that without storing distances. It says
    /// whether it did.
    #[doc(hidden)]
    fn shade_grid(&self, _query: Query, _grid: &mut SampleGrid, _pixels: &mut RampedPixels<'_>) -> bool {
        false
    }

    /// The same for a grid that is turned or skewed.
    #[doc(hidden)]
    fn sample_turned_grid(&self, query: Query, turn: &Turn, grid: &mut SampleGrid) {
        grid.fill_by_points(self, query, Some(turn));
    }

    /// The side of the cell at `point`, which is small where the field has detail. Zero if it has no cells.
    #[doc(hidden)]
    fn cell_side(&self, _point: Point) -> f32 {
        0.0
    }

    /// The warp that fits the field to `grid`, if it carries hints of its own. Drawing analyses any other field.
    #[doc(hidden)]
    fn hinted_warp(&self, _grid: PixelGrid) -> Option<Warp> {
        None
    }

    /// How many fields are read for each sample of this one. Combining fields uses it to bound their cost.
    #[doc(hidden)]
    fn operands(&self) -> usize {
        1
    }

    /// The field inside, if this one only adds hints to it.
    #[doc(hidden)]
    fn without_hints(&self) -> Option<&SharedField> {
        None
    }

    /// The exact field behind this one, if that is what it is.
    #[doc(hidden)]
    fn as_exact(&self) -> Option<&ExactField> {
        None
    }
}

/// A field that several owners can share.
pub type SharedField = Arc<dyn Field>;
