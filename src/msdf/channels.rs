//! Fills each channel with the pseudo-distance to the nearest edge of its colour.

use super::coloring::Color;
use super::texels::TexelGrid;
use crate::field::{ExactField, Tile};
use crate::simd::{Lanes, vectorised};
use fearless_simd::prelude::*;

/// Two edges are equally near beyond their corner. This share of the sideways distance favours the one faced squarely.
const TIE_BREAK: f32 = 1.0 / 1024.0;
/// The mitre of a right angle reaches this many times further than its edges' offset.
const MITRE: f32 = 1.45;

/// Without `is_pseudo`, every channel gets the true distance.
pub(super) fn fill(grid: &mut TexelGrid, field: &ExactField, colors: &[Color], is_pseudo: bool) {
    vectorised!(simd => fill_tiles(simd, grid, field, colors, is_pseudo));
}

#[inline(always)]
fn fill_tiles<S: Simd>(simd: S, grid: &mut TexelGrid, field: &ExactField, colors: &[Color], is_pseudo: bool) {
    let centres = |first: usize| [0.5, 1.5, 2.5, 3.5].map(|offset| first as f32 + offset);
    for top in (0..grid.height).step_by(4) {
        for left in (0..grid.width).step_by(4) {
            let tile = Tile::of_grid(simd, &centres(left), &centres(top));
            let [red, green, blue, truth] = tile_values(&tile, field, colors, grid.limit, is_pseudo);
            let low = red.interleave(blue);
            let high = green.interleave(truth);
            let (first, second) = low.0.interleave(high.0);
            let (third, fourth) = low.1.interleave(high.1);
            let columns = (grid.width - left).min(4);
            for (row, values) in (top..grid.height).zip([first, second, third, fourth]) {
                let texels = &mut grid.texels[row * grid.width + left..][..columns];
                let values = values.to_array();
                match texels.as_flattened_mut() {
                    whole if columns == 4 => whole[..16].copy_from_slice(&values),
                    part => part.copy_from_slice(&values[..4 * columns]),
                }
            }
        }
    }
}

#[inline(always)]
fn tile_values<S: Simd>(
    tile: &Tile<S>,
    field: &ExactField,
    colors: &[Color],
    limit: f32,
    is_pseudo: bool,
) -> [Lanes<S>; 4] {
    let simd = tile.x.simd;
    let index = field.index();
    let reach = (MITRE * limit).max(2.0);
    let far = Lanes::splat(simd, reach * reach);
    let mut least = far;
    let mut keys = [far; 3];
    let mut values = [far; 3];
    for block in index.blocks_near(&tile.bounds, reach * reach) {
        for segment in index.near(simd, block, &tile.bounds, reach * reach) {
            let curve = &index.curves[segment];
            let foot = curve.nearest(tile.x, tile.y);
            least = least.min(foot.squared_distance);
            let pseudo = curve.pseudo_distance(&foot);
            let key = foot.squared_distance + (foot.squared_distance - pseudo * pseudo) * TIE_BREAK;
            for channel in 0..3 {
                if colors[segment] >> channel & 1 == 1 {
                    values[channel] = key.simd_lt(keys[channel]).select(pseudo, values[channel]);
                    keys[channel] = keys[channel].min(key);
                }
            }
        }
    }
    let inside = index.inside(tile);
    let unsigned = least.sqrt().min(limit);
    let truth = inside.select(unsigned, -unsigned);
    if !is_pseudo {
        return [truth; 4];
    }
    // The nearest edge sets two channels. If the third has no edge in reach, it follows them.
    let nearest = keys[0].simd_le(keys[1]).select(values[0], values[1]);
    let is_trusted = keys[0].min(keys[1]).simd_lt(far) & !(nearest.simd_gt(0.0) ^ inside);
    let mut channels = [truth; 4];
    for channel in 0..3 {
        let value = keys[channel].simd_lt(far).select(values[channel], nearest);
        channels[channel] = is_trusted.select(value.max(-limit).min(limit), truth);
    }
    channels
}
