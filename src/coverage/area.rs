//! Sums the signed area under a polygon's lines, down each column of pixels.
//!
//! Each line is cut where it crosses a pixel's side. A piece gives its own pixel the area between it and the pixel's
//! bottom, and gives the pixel below the rest of its width. A running sum down a column is then the column's coverage.
//! Summing downwards, and not along rows as is usual, makes that one vector addition for 32 pixels, and lets upright
//! stems cost nothing.
//!
//! The work goes in three passes, of which only the second is scalar: lines to [pieces](super::cuts), pieces to cells,
//! and [cells](super::cells) to bytes.

use super::Polylines;
use super::cells::{Cells, fits_one_tile};
use super::clip::clip_to_tile;
use super::cuts::Cutter;
use crate::image::PixelBox;
use crate::simd::vectorised;

/// A glyph that does not [fit one tile](fits_one_tile) is drawn in tiles of this size, in pixels.
pub(crate) const TILE_WIDTH: u32 = 256;
pub(crate) const TILE_HEIGHT: u32 = 126;

/// The working memory for turning lines into coverage.
#[derive(Default)]
pub(crate) struct AreaRasteriser {
    cutter: Cutter,
    cells: Cells,
    clipped: Polylines,
}

impl AreaRasteriser {
    /// Writes the coverage of `tile`, which holds all the lines, in rows that start `stride` bytes apart.
    ///
    /// The lines are in pixels with y down. There must be room for [`SPILL`](super::SPILL) bytes after the last row.
    #[inline]
    pub fn fill_whole(&mut self, lines: &Polylines, tile: PixelBox, coverage: &mut [u8], stride: usize) {
        debug_assert!(fits_one_tile(tile.width, tile.height));
        self.cells.resize(tile.width, tile.height);
        fill(&mut self.cutter, &mut self.cells, lines, tile, coverage, stride);
    }

    /// The same for one tile of a larger polygon. If the tile is blank it writes nothing, and gives `false`.
    pub fn fill_part(
        &mut self,
        lines: &Polylines,
        tile: PixelBox,
        coverage: &mut [u8],
        stride: usize,
    ) -> bool {
        let top_row = self.cells.resize_with_top_row(tile.width, tile.height);
        clip_to_tile(lines, tile, &mut self.clipped, top_row);
        let at_corner = PixelBox { left: 0, top: 0, ..tile };
        if !self.clipped.is_empty() {
            fill(&mut self.cutter, &mut self.cells, &self.clipped, at_corner, coverage, stride);
            return true;
        }
        if top_row.iter().all(|&cell| cell == 0) {
            return false;
        }
        // No line enters the tile, so every row is like the first.
        self.cells.resize_with_top_row(tile.width, 1);
        fill(&mut self.cutter, &mut self.cells, &self.clipped, at_corner, coverage, stride);
        for row in 1..tile.height as usize {
            coverage.copy_within(..tile.width as usize, row * stride);
        }
        true
    }
}

/// Adds the areas under `lines` to the cells, and sums those into rows of `coverage`.
fn fill(
    cutter: &mut Cutter,
    cells: &mut Cells,
    lines: &Polylines,
    tile: PixelBox,
    coverage: &mut [u8],
    stride: usize,
) {
    vectorised!(eight simd => {
        cutter.cut(simd, lines, tile, cells.stride(), #[inline(always)] |pieces| cells.add(pieces));
        cells.sum(simd, coverage, stride);
    });
}
