//! The exact field on a grid of a few dozen tiles, segment by segment.
//!
//! For a small glyph, asking each tile which segments are near costs as much as measuring them. Here each segment
//! finds its tiles, and its crossings of all rows, at once.

use super::segment_index::{SegmentIndex, Tile};
use super::{SampleGrid, exact::store_tile};
use crate::simd::{LANES, Lanes, SetBits};
use fearless_simd::{prelude::*, u32x16};

/// Tiles across and up in one window of the grid. A bit of a `u32` stands for each.
const ACROSS: usize = 6;
const UP: usize = 4;
/// Every window looks at every segment, so larger grids are better filled tile by tile.
const MAX_WINDOWS: usize = 8;
/// Likewise if the reach spans more samples than this, since then most segments are near most tiles.
const MAX_REACH_IN_SAMPLES: f32 = 4.0;

pub(super) fn is_small(grid: &SampleGrid, reach: f32) -> bool {
    let windows = grid.columns.div_ceil(4 * ACROSS) * grid.rows.div_ceil(4 * UP);
    let is_near = reach <= MAX_REACH_IN_SAMPLES * (grid.xs[1] - grid.xs[0]);
    (windows == 1 || (windows <= MAX_WINDOWS && is_near)) && !grid.has_gradients()
}

#[inline(always)]
pub(super) fn fill<S: Simd>(simd: S, index: &SegmentIndex, reach: f32, grid: &mut SampleGrid) {
    for first_row in (0..grid.rows).step_by(4 * UP) {
        for first_column in (0..grid.columns).step_by(4 * ACROSS) {
            fill_window(simd, index, reach, [first_column, first_row], grid);
        }
    }
}

#[inline(always)]
fn fill_window<S: Simd>(
    simd: S,
    index: &SegmentIndex,
    reach: f32,
    [first_column, first_row]: [usize; 2],
    grid: &mut SampleGrid,
) {
    let across = (grid.columns - first_column).div_ceil(4).min(ACROSS);
    let up = (grid.rows - first_row).div_ceil(4).min(UP);
    let xs = &grid.xs[first_column..][..4 * across];
    let ys = &grid.ys[first_row..][..4 * UP];
    let nothing = u32x16::splat(simd, 0);
    let rows = Lanes::from_slice(simd, ys);
    let mut tile_xs = [rows; ACROSS];
    let mut tile_ys = [rows; UP];
    for (column, x) in tile_xs[..across].iter_mut().enumerate() {
        *x = Tile::of_grid(simd, &xs[4 * column..], ys).x;
    }
    for (row, y) in tile_ys.iter_mut().enumerate() {
        *y = Tile::of_grid(simd, xs, &ys[4 * row..]).y;
    }

    let mut least = [Lanes::splat(simd, reach * reach); ACROSS * UP];
    // For each row, a bit for each column that is in the ink.
    let mut inside = nothing;
    for (block, curves) in index.curves.chunks(LANES).enumerate() {
        let [x_min, y_min, x_max, y_max] = index.boxes(simd, block);
        let mut columns = nothing;
        let mut tiles = nothing;
        for (column, four) in xs.as_chunks::<4>().0.iter().enumerate() {
            columns = (x_min.simd_le(four[3] + reach) & x_max.simd_ge(four[0] - reach))
                .select(columns | (1 << column), columns);
        }
        for four in ys.as_chunks::<4>().0[..up].iter().rev() {
            tiles = (tiles << ACROSS as u32)
                | (y_min.simd_le(four[3] + reach) & y_max.simd_ge(four[0] - reach)).select(columns, nothing);
        }
        for (curve, mask) in curves.iter().zip(tiles.to_array()) {
            for tile in SetBits::new(mask) {
                least[tile] = least[tile]
                    .min(curve.nearest(tile_xs[tile % ACROSS], tile_ys[tile / ACROSS]).squared_distance);
            }
        }
        if grid.ignores_signs {
            continue;
        }
        // A level segment crosses no row, and only the columns near a segment can lie on either side of it.
        let crosses_rows = y_min.simd_lt(y_max) & y_min.simd_le(ys[4 * up - 1]) & y_max.simd_gt(ys[0]);
        let rising = crosses_rows.to_bitmask() as u32;
        let columns = columns.to_array();
        for lane in SetBits::new(rising) {
            let crossings = curves[lane].crossings(rows);
            let near = match columns[lane] {
                0 => 0..across,
                bits => bits.trailing_zeros() as usize..bits.ilog2() as usize + 1,
            };
            let mut right_of_it =
                crossings.simd_lt(f32::INFINITY).select(nothing | (!0 << (4 * near.end)), nothing);
            for group in near {
                for (column, &x) in xs.as_chunks::<4>().0[group].iter().enumerate() {
                    right_of_it =
                        crossings.simd_lt(x).select(right_of_it | (1 << (4 * group + column)), right_of_it);
                }
            }
            inside ^= right_of_it;
        }
    }

    let inside = inside.to_array();
    for row in 0..up {
        for column in 0..across {
            let bits = (0..4)
                .fold(0, |bits, line| bits | (inside[4 * row + line] >> (4 * column) & 0xF) << (4 * line));
            let unsigned = least[row * ACROSS + column].sqrt().min(reach);
            let signed =
                fearless_simd::mask32x16::from_bitmask(simd, bits.into()).select(unsigned, -unsigned);
            let at = (first_row + 4 * row) * grid.stride + first_column + 4 * column;
            store_tile(signed, &mut grid.distances[at..], grid.stride);
        }
    }
}
