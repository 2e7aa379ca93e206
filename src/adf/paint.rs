//! Fills an upright grid in cell order: each cell writes the samples that fall inside it.
//!
//! Cells write whole blocks with no mask. What spills up or to the right belongs to a later cell in Z order, which
//! overwrites it.

use super::cell::Square;
use super::surface::{Painter, Surface, Values};
use super::tree::{Kind, Tree};
use crate::field::{BLOCK_COLUMNS, BLOCK_ROWS, SampleGrid};
use fearless_simd::{f32x4, f32x8, prelude::*};
use std::ops::Range;

/// For each boundary between cells along one axis, finds the first sample at or past it.
///
/// `boundaries` starts as zeros. The samples in each cell are counted, and the counts are then summed.
#[inline(always)]
fn fill_boundaries(boundaries: &mut [u32], positions: &[f32], low: f32, cells_per_unit: f32) {
    let last = boundaries.len() - 2;
    for &position in positions {
        boundaries[(((position - low) * cells_per_unit) as u32 as usize).min(last) + 1] += 1;
    }
    let mut total = 0;
    for boundary in boundaries {
        total += *boundary;
        *boundary = total;
    }
}

impl Tree {
    /// Fills `grid` from the cells down to `level`.
    #[inline(always)]
    pub(super) fn paint<S: Simd, const GRADIENT: bool>(
        &self,
        simd: S,
        level: u8,
        reach: f32,
        grid: &mut SampleGrid,
    ) {
        let count = 1usize << level;
        let mut boundaries = std::mem::take(&mut grid.scratch);
        boundaries.clear();
        boundaries.resize(2 * (count + 1), 0);
        let (first_columns, first_rows) = boundaries.split_at_mut(count + 1);
        let cells_per_unit = 0.5 * count as f32 / self.root.half;
        let corner = self.root.corner();
        fill_boundaries(first_columns, &grid.xs[..grid.columns], corner.x, cells_per_unit);
        fill_boundaries(first_rows, &grid.ys[..grid.rows], corner.y, cells_per_unit);

        let mut next = 0;
        while let Some(cell) = self.cells.get(next) {
            next += 1;
            // The boundaries are those of the finest level, of which this cell spans a power of two.
            let shift = level - cell.address.level;
            let span = |firsts: &[u32], index: u16| {
                firsts[usize::from(index) << shift] as usize
                    ..firsts[(usize::from(index) + 1) << shift] as usize
            };
            let columns = span(first_columns, cell.address.x);
            let rows = span(first_rows, cell.address.y);
            let is_missed = columns.is_empty() | rows.is_empty();
            if cell.kind == Kind::Branch {
                if !is_missed && shift > 0 {
                    continue;
                }
                // The branch has no samples or is fine enough itself, so its descendants are skipped.
                next = self.branches[cell.link as usize].end as usize;
            }
            if !is_missed {
                let square = self.root.part(cell.address);
                let painter = UprightCell::<S, GRADIENT> { simd, square, columns, rows, reach, grid };
                self.paint_cell(cell, square.half, reach, painter);
            }
        }
        grid.scratch = boundaries;
    }
}

/// One cell, and the samples that lie in it.
struct UprightCell<'a, S, const GRADIENT: bool> {
    simd: S,
    square: Square,
    columns: Range<usize>,
    rows: Range<usize>,
    reach: f32,
    grid: &'a mut SampleGrid,
}

impl<S: Simd, const GRADIENT: bool> Painter<S> for UprightCell<'_, S, GRADIENT> {
    #[inline(always)]
    fn paint(self, surface: impl Surface<S>) {
        let Self { simd, square, columns, rows, reach, grid } = self;
        let SampleGrid { xs, ys, stride, distances, gradients: [along_x, along_y], .. } = grid;
        let stride = *stride;
        let scale = 1.0 / square.half;
        let mut column = columns.start;
        while column < columns.end {
            let x = f32x8::from_slice(simd, &xs[column..column + BLOCK_COLUMNS]);
            let prepared = surface.columns(((x - square.centre.x) * scale).max(-1.0).min(1.0));
            let mut row = rows.start;
            while row < rows.end {
                let y = f32x4::from_slice(simd, &ys[row..row + BLOCK_ROWS]);
                let vs = ((y - square.centre.y) * scale).max(-1.0).min(1.0).to_array();
                for (offset, v) in vs.into_iter().enumerate() {
                    let Values { distance, along_u, along_v } =
                        surface.values(&prepared, f32x8::splat(simd, v));
                    let at = (row + offset) * stride + column;
                    distance.max(-reach).min(reach).store_slice(&mut distances[at..at + BLOCK_COLUMNS]);
                    if GRADIENT {
                        (along_u * scale).store_slice(&mut along_x[at..at + BLOCK_COLUMNS]);
                        (along_v * scale).store_slice(&mut along_y[at..at + BLOCK_COLUMNS]);
                    }
                }
                row += BLOCK_ROWS;
            }
            column += BLOCK_COLUMNS;
        }
    }
}
