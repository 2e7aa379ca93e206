//! A tile: the sixteen samples that the exact field measures at once, one in each lane.

use super::grid::Turn;
use crate::shape::Rect;
use crate::simd::Lanes;
use fearless_simd::{f32x4, prelude::*};

/// A tile of a grid has this many columns and rows.
pub(super) const TILE_SIDE: usize = 4;

/// Sixteen samples and the box round them.
#[derive(Clone, Copy)]
pub(crate) struct Tile<S: Simd> {
    pub x: Lanes<S>,
    pub y: Lanes<S>,
    pub bounds: Rect,
}

impl<S: Simd> Tile<S> {
    #[inline(always)]
    pub fn new(x: Lanes<S>, y: Lanes<S>) -> Self {
        Self { x, y, bounds: Rect::new(x.reduce_min(), y.reduce_min(), x.reduce_max(), y.reduce_max()) }
    }

    /// The first four columns and rows of an upright grid, row after row. Both must ascend.
    #[inline(always)]
    pub fn of_grid(simd: S, xs: &[f32], ys: &[f32]) -> Self {
        let row = |index: usize| f32x4::splat(simd, ys[index]);
        Self {
            x: Lanes::block_splat(f32x4::from_slice(simd, &xs[..4])),
            y: row(0).combine(row(1)).combine(row(2).combine(row(3))),
            bounds: Rect::new(xs[0], ys[0], xs[3], ys[3]),
        }
    }

    /// The same for the four rows from `row` of a turned grid.
    #[inline(always)]
    pub fn of_turned_grid(simd: S, xs: &[f32], turn: &Turn, row: usize) -> Self {
        let origins = &turn.origins[row..row + 4];
        let origin_xs = [0, 1, 2, 3].map(|row| origins[row].x);
        let origin_ys = [0, 1, 2, 3].map(|row| origins[row].y);
        let Self { x: places, y: origin_x, .. } = Self::of_grid(simd, xs, &origin_xs);
        let origin_y = Self::of_grid(simd, xs, &origin_ys).y;
        let corners = [(0, row), (3, row), (0, row + 3), (3, row + 3)];
        Self {
            x: places * turn.along.x + origin_x,
            y: places * turn.along.y + origin_y,
            bounds: Rect::around(corners.map(|(column, row)| turn.point(xs[column], row))),
        }
    }
}

/// Writes a tile's values to four rows of `plane` that start `stride` apart.
#[inline(always)]
pub(super) fn store_tile<S: Simd>(values: Lanes<S>, plane: &mut [f32], stride: usize) {
    for (row, four) in values.to_array().as_chunks::<TILE_SIDE>().0.iter().enumerate() {
        plane[row * stride..][..TILE_SIDE].copy_from_slice(four);
    }
}
