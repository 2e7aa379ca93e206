//! Fills a turned or skewed grid in cell order: each cell finds the rows and columns that may cross it.
//!
//! On such a grid, what a cell writes past its sides would not always be overwritten by a later one. So each cell
//! writes through a mask of the samples that it holds.

use super::cell::Square;
use super::surface::{Painter, Surface, Values};
use super::tree::{Kind, Tree};
use crate::field::{BLOCK_COLUMNS, SampleGrid, Turn};
use crate::shape::{Point, Rect};
use fearless_simd::{f32x8, prelude::*};
use std::ops::Range;

/// Rounding moves a sample by less than this share of its coordinates.
const ROUNDING: f32 = 1e-6;

impl Tree {
    #[inline(always)]
    pub(super) fn paint_turned<S: Simd, const GRADIENT: bool>(
        &self,
        simd: S,
        level: u8,
        reach: f32,
        turn: &Turn,
        grid: &mut SampleGrid,
    ) {
        // Samples beyond the root, and in cells outside the ink, keep this value.
        let length = grid.rows * grid.stride;
        grid.distances[..length].fill(-reach);
        if GRADIENT {
            grid.gradients.iter_mut().for_each(|plane| plane[..length].fill(0.0));
        }
        let origins = &turn.origins[..grid.rows];
        let first = origins[0];
        let last = origins[origins.len() - 1];
        // This is at right angles to the rows, so a dot product with it tells which rows pass through a cell.
        let upwards = turn.along.left() * 1f32.copysign(turn.along.cross(last - first));
        let root_corner = self.root.corner();
        let slack = ROUNDING * (Rect::around([first, last, root_corner]).magnitude() + self.root.half);
        let extent_per_half = turn.along.x.abs() + turn.along.y.abs();

        let mut next = 0;
        while let Some(cell) = self.cells.get(next) {
            next += 1;
            if cell.kind == Kind::Outside {
                continue;
            }
            let square = self.root.part(cell.address);
            let extent = (square.half + slack) * extent_per_half;
            let height = upwards.dot(square.centre);
            let rows_below = |height: f32| origins.partition_point(|&origin| upwards.dot(origin) < height);
            let rows = rows_below(height - extent)..rows_below(height + extent);
            if cell.kind == Kind::Branch {
                if !rows.is_empty() && cell.address.level < level {
                    continue;
                }
                next = self.branches[cell.link as usize].end as usize;
            }
            let painter = TurnedCell::<S, GRADIENT> {
                simd,
                square,
                root_corner,
                cells_per_unit: 0.5 / square.half,
                index: [cell.address.x, cell.address.y].map(f32::from),
                extent,
                rows,
                reach,
                turn,
                grid,
            };
            self.paint_cell(cell, square.half, reach, painter);
        }
    }
}

/// One cell, and the rows that may pass through it.
struct TurnedCell<'a, S, const GRADIENT: bool> {
    simd: S,
    square: Square,
    root_corner: Point,
    /// For cells of this one's level. Those of any two levels differ by a power of two, so all agree on a sample's
    /// cell.
    cells_per_unit: f32,
    /// The cell's column and row among the cells of its level.
    index: [f32; 2],
    /// The most that a dot product with the rows' direction differs between the cell's centre and its sides.
    extent: f32,
    rows: Range<usize>,
    reach: f32,
    turn: &'a Turn,
    grid: &'a mut SampleGrid,
}

impl<S: Simd, const GRADIENT: bool> Painter<S> for TurnedCell<'_, S, GRADIENT> {
    #[inline(always)]
    fn paint(self, surface: impl Surface<S>) {
        let Self { simd, square, root_corner, cells_per_unit, index, reach, turn, .. } = self;
        let SampleGrid { xs, columns, stride, distances, gradients: [along_x, along_y], .. } = self.grid;
        let scale = 1.0 / square.half;
        let columns_per_product = 1.0 / (turn.along.dot(turn.along) * turn.spacing);
        let first_column = xs[0] / turn.spacing;
        let half_width = self.extent * columns_per_product + 0.5;
        for row in self.rows {
            // The cell's centre, projected on the row, is the middle of the columns that may lie in it.
            let origin = turn.origins[row];
            let middle = turn.along.dot(square.centre - origin) * columns_per_product - first_column;
            let mut column = ((middle - half_width + 1.0) as i32).max(0) as usize;
            let end = (((middle + half_width + 1.0) as i32).max(0) as usize).min(*columns);
            while column < end {
                let places = f32x8::from_slice(simd, &xs[column..column + BLOCK_COLUMNS]);
                let x = (places * turn.along.x + origin.x - root_corner.x) * cells_per_unit;
                let y = (places * turn.along.y + origin.y - root_corner.y) * cells_per_unit;
                let is_own = x.simd_ge(index[0])
                    & x.simd_lt(index[0] + 1.0)
                    & y.simd_ge(index[1])
                    & y.simd_lt(index[1] + 1.0);
                let u = (x - (index[0] + 0.5)) * 2.0;
                let v = (y - (index[1] + 0.5)) * 2.0;
                let Values { distance, along_u, along_v } = surface.values(&surface.columns(u), v);
                let at = row * *stride + column;
                store_where(is_own, distance.max(-reach).min(reach), &mut distances[at..]);
                if GRADIENT {
                    store_where(is_own, along_u * scale, &mut along_x[at..]);
                    store_where(is_own, along_v * scale, &mut along_y[at..]);
                }
                column += BLOCK_COLUMNS;
            }
        }
    }
}

#[inline(always)]
fn store_where<S: Simd>(mask: fearless_simd::mask32x8<S>, values: f32x8<S>, plane: &mut [f32]) {
    let block = &mut plane[..BLOCK_COLUMNS];
    mask.select(values, f32x8::from_slice(values.simd, block)).store_slice(block);
}
