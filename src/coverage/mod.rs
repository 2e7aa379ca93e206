//! The exact area of an outline under each pixel.
//!
//! An outline is flattened to a [`Polygon`] on a fine grid, and lines that do not bound the ink are taken out of
//! it. That polygon serves every position and transform at sizes near the one it was made for. To draw it, its lines
//! are cut at the pixels' sides and the signed area under each piece is summed down the columns.
//!
//! The sums are whole numbers and the rest is unfused `f32` arithmetic, so every instruction set gives the same bytes.

mod area;
mod boxes;
mod cells;
mod centres;
mod clip;
mod coarse_boxes;
mod curves;
mod cuts;
mod fixed;
mod flatten;
mod jitter;
mod overlaps;
mod polygon;
mod polylines;
mod segments;
mod spread;
mod stash;

pub(crate) use area::{AreaRasteriser, TILE_HEIGHT, TILE_WIDTH};
pub(crate) use cells::{SPILL, fits_one_tile};
pub(crate) use centres::CentreRasteriser;
pub(crate) use flatten::Flattener;
pub(crate) use overlaps::OverlapResolver;
pub(crate) use polygon::Polygon;
pub(crate) use polylines::Polylines;
pub(crate) use segments::Segments;
pub(crate) use stash::{Stash, Stashed};
