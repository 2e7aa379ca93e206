//! The exact field on a grid of a few dozen tiles, segment by segment.
//!
//! For a small glyph, asking each tile which segments are near costs as much as measuring them. So the grid is taken
//! in windows of up to 24 tiles, and each segment finds its tiles, and its crossings of all 16 rows, as bit masks.

use super::grid::SampleGrid;
use super::segment_index::{Boxes, SegmentIndex};
use super::tile::{TILE_SIDE, Tile, store_tile};
use crate::simd::{LANES, Lanes, SetBits};
use fearless_simd::{mask32x16, prelude::*, u32x16};
use std::ops::Range;

/// Tiles across one window. A `u32` has a bit for each of its tiles, and also for each of its columns of samples.
const TILES_ACROSS: usize = 6;
/// Tiles up one window. Each of its rows of samples has a lane.
const TILES_UP: usize = LANES / TILE_SIDE;
/// Every window looks at every segment, so larger grids are better filled tile by tile.
const MAX_WINDOWS: usize = 8;
/// So are grids on which the reach spans more samples than this, since then most segments are near most tiles.
const MAX_REACH_IN_SAMPLES: f32 = 4.0;

/// Whether this method suits a grid. It gives no gradients.
pub(super) fn is_small(grid: &SampleGrid, reach: f32) -> bool {
    let windows = grid.columns.div_ceil(TILE_SIDE * TILES_ACROSS) * grid.rows.div_ceil(TILE_SIDE * TILES_UP);
    let is_near = reach <= MAX_REACH_IN_SAMPLES * (grid.xs[1] - grid.xs[0]);
    (windows == 1 || (windows <= MAX_WINDOWS && is_near)) && !grid.has_gradients()
}

#[inline(always)]
pub(super) fn fill<S: Simd>(simd: S, index: &SegmentIndex, reach: f32, grid: &mut SampleGrid) {
    for first_row in (0..grid.rows).step_by(TILE_SIDE * TILES_UP) {
        for first_column in (0..grid.columns).step_by(TILE_SIDE * TILES_ACROSS) {
            fill_window(simd, index, reach, first_column, first_row, grid);
        }
    }
}

#[inline(always)]
fn fill_window<S: Simd>(
    simd: S,
    index: &SegmentIndex,
    reach: f32,
    first_column: usize,
    first_row: usize,
    grid: &mut SampleGrid,
) {
    let across = (grid.columns - first_column).div_ceil(TILE_SIDE).min(TILES_ACROSS);
    let up = (grid.rows - first_row).div_ceil(TILE_SIDE).min(TILES_UP);
    let xs = &grid.xs[first_column..][..TILE_SIDE * across];
    let ys = &grid.ys[first_row..][..TILE_SIDE * TILES_UP];
    let rows = Lanes::from_slice(simd, ys);
    let mut tile_xs = [rows; TILES_ACROSS];
    let mut tile_ys = [rows; TILES_UP];
    for (column, x) in tile_xs[..across].iter_mut().enumerate() {
        *x = Tile::of_grid(simd, &xs[TILE_SIDE * column..], ys).x;
    }
    for (row, y) in tile_ys.iter_mut().enumerate() {
        *y = Tile::of_grid(simd, xs, &ys[TILE_SIDE * row..]).y;
    }

    let mut squared_distances = [Lanes::splat(simd, reach * reach); TILES_ACROSS * TILES_UP];
    // For each row of samples, a bit for each column that is in the ink.
    let mut inside = u32x16::splat(simd, 0);
    for (block, curves) in index.curves.chunks(LANES).enumerate() {
        let boxes = index.boxes(simd, block);
        let near_columns = near_tile_columns(&boxes, xs, reach);
        let near_tiles = near_tiles(&boxes, near_columns, &ys.as_chunks().0[..up], reach);
        for (curve, tiles) in curves.iter().zip(near_tiles.to_array()) {
            for tile in SetBits::new(tiles) {
                let foot = curve.nearest(tile_xs[tile % TILES_ACROSS], tile_ys[tile / TILES_ACROSS]);
                squared_distances[tile] = squared_distances[tile].min(foot.squared_distance);
            }
        }
        if grid.ignores_signs {
            continue;
        }
        let is_not_level = boxes.y_min.simd_lt(boxes.y_max);
        let crosses_rows =
            is_not_level & boxes.y_min.simd_le(ys[TILE_SIDE * up - 1]) & boxes.y_max.simd_gt(ys[0]);
        let near_columns = near_columns.to_array();
        for lane in SetBits::new(crosses_rows.to_bitmask() as u32) {
            // Only the columns of tiles near a segment can have samples on both sides of it.
            let doubtful = match near_columns[lane] {
                0 => 0..across,
                bits => bits.trailing_zeros() as usize..bits.ilog2() as usize + 1,
            };
            inside ^= columns_right_of(curves[lane].crossings(rows), xs, doubtful);
        }
    }

    let inside = inside.to_array();
    for row in 0..up {
        for column in 0..across {
            let is_inside = mask32x16::from_bitmask(simd, bits_of_tile(&inside, column, row).into());
            let unsigned = squared_distances[row * TILES_ACROSS + column].sqrt().min(reach);
            let at = (first_row + TILE_SIDE * row) * grid.stride + first_column + TILE_SIDE * column;
            store_tile(is_inside.select(unsigned, -unsigned), &mut grid.distances[at..], grid.stride);
        }
    }
}

/// For each box, a bit for each column of tiles that is within `reach` of it in x.
#[inline(always)]
fn near_tile_columns<S: Simd>(boxes: &Boxes<S>, xs: &[f32], reach: f32) -> u32x16<S> {
    let mut columns = u32x16::splat(boxes.x_min.simd, 0);
    for (column, &[left, .., right]) in xs.as_chunks::<TILE_SIDE>().0.iter().enumerate() {
        let is_near = boxes.x_min.simd_le(right + reach) & boxes.x_max.simd_ge(left - reach);
        columns = is_near.select(columns | (1 << column), columns);
    }
    columns
}

/// For each box, a bit for each tile of its `columns` that is within `reach` of it in y too.
#[inline(always)]
fn near_tiles<S: Simd>(
    boxes: &Boxes<S>,
    columns: u32x16<S>,
    ys: &[[f32; TILE_SIDE]],
    reach: f32,
) -> u32x16<S> {
    let none = u32x16::splat(columns.simd, 0);
    let mut tiles = none;
    for &[bottom, .., top] in ys.iter().rev() {
        let is_near = boxes.y_min.simd_le(top + reach) & boxes.y_max.simd_ge(bottom - reach);
        tiles = (tiles << TILES_ACROSS as u32) | is_near.select(columns, none);
    }
    tiles
}

/// For each row of samples, a bit for each column to the right of where a segment crosses that row.
///
/// Only the `doubtful` columns of tiles are compared. Those before them lie to the left, and those after to the right.
#[inline(always)]
fn columns_right_of<S: Simd>(crossings: Lanes<S>, xs: &[f32], doubtful: Range<usize>) -> u32x16<S> {
    let none = u32x16::splat(crossings.simd, 0);
    let is_crossed = crossings.simd_lt(f32::INFINITY);
    let mut columns = is_crossed.select(none | (!0 << (TILE_SIDE * doubtful.end)), none);
    for tile in doubtful {
        for (column, &x) in xs.as_chunks::<TILE_SIDE>().0[tile].iter().enumerate() {
            columns = crossings.simd_lt(x).select(columns | (1 << (TILE_SIDE * tile + column)), columns);
        }
    }
    columns
}

/// Gathers one tile's sixteen bits from the masks of the window's rows of samples.
#[inline(always)]
fn bits_of_tile(rows: &[u32; LANES], tile_column: usize, tile_row: usize) -> u32 {
    let mut bits = 0;
    for row in 0..TILE_SIDE {
        let four = (rows[TILE_SIDE * tile_row + row] >> (TILE_SIDE * tile_column)) & 0xF;
        bits |= four << (TILE_SIDE * row);
    }
    bits
}
