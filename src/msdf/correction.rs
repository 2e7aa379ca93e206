//! Removes what interpolating three channels gets wrong, by setting a texel's channels to their median.

use super::texels::{OutlinePoint, Texel, TexelGrid, median, mix};
use crate::field::{ExactField, Tile};
use crate::simd::{Lanes, vectorised};
use fearless_simd::prelude::*;

/// Channels collide if their median, between two texels, sags this far towards the edge.
const COLLISION: f32 = 0.1;
/// Ink or paper this far on the wrong side of the outline is an artifact.
const ARTIFACT: f32 = 0.12;
/// Mending a cell can upset its neighbours, which are then looked at again.
const MAX_PASSES: usize = 4;

pub(super) fn correct(grid: &mut TexelGrid, field: &ExactField, points: &[OutlinePoint]) {
    if grid.width < 2 || grid.height < 2 {
        return;
    }
    let mut shapes_edge = vec![false; grid.texels.len()];
    points
        .iter()
        .flat_map(|point| grid.corners(point.cell as usize))
        .for_each(|texel| shapes_edge[texel] = true);
    settle_collisions(grid, &shapes_edge);
    vectorised!(simd => mend_artifacts(simd, grid, field));
}

fn flattened(texel: Texel) -> Texel {
    let value = median(texel);
    [value, value, value, texel[3]]
}

/// Away from the edge, collisions show in outlines and shadows. The texel further from the edge gives way.
fn settle_collisions(grid: &mut TexelGrid, shapes_edge: &[bool]) {
    // Which channel, if any, lies above or below the other two. Texels that agree on it interpolate cleanly.
    let odd_channel = |&[red, green, blue, _]: &Texel| {
        u8::from(red != green) | u8::from(green != blue) << 1 | u8::from(blue != red) << 2
    };
    let odd: Vec<u8> = grid.texels.iter().map(odd_channel).collect();
    for (first, &own) in odd.iter().enumerate().filter(|entry| *entry.1 != 0) {
        for second in [first + 1, first + grid.width, first + grid.width + 1, first + grid.width - 1] {
            if odd.get(second).is_none_or(|&other| other == 0 || (other == own && own != 7))
                || (shapes_edge[first] && shapes_edge[second])
            {
                continue;
            }
            let (a, b) = (grid.texels[first], grid.texels[second]);
            let side = median(a).signum();
            let nearer = (median(a) * side).min(median(b) * side);
            if nearer > 0.0
                && [0.3, 0.5, 0.7].iter().any(|&share| median(mix(a, b, share)) * side < nearer - COLLISION)
            {
                let first_yields =
                    shapes_edge[second] || (!shapes_edge[first] && median(a).abs() > median(b).abs());
                let texel = if first_yields { first } else { second };
                grid.texels[texel] = flattened(grid.texels[texel]);
            }
        }
    }
}

/// Sixteen points in a cell, with the true distance at each.
struct Probe<S: Simd> {
    across: Lanes<S>,
    down: Lanes<S>,
    truth: Lanes<S>,
}

const PROBES: [f32; 4] = [0.06, 0.35, 0.65, 0.94];

impl<S: Simd> Probe<S> {
    /// How far the points that come out on the wrong side are from the outline, summed beyond the allowance.
    #[inline(always)]
    fn damage(&self, corners: &[Texel; 4]) -> f32 {
        let mut channels = [self.truth; 3];
        for (channel, value) in channels.iter_mut().enumerate() {
            let [a, b, c, d] = corners.map(|texel| texel[channel]);
            *value = self.across * (b - a) + a + self.down * (self.across * (d - c - b + a) + (c - a));
        }
        let [red, green, blue] = channels;
        let shown = red.min(green).max(red.max(green).min(blue));
        // Values that only just keep their sign count too: between the probes they may not.
        let is_wrong = (shown * self.truth).simd_lt(self.truth * self.truth * 0.15);
        is_wrong.select((self.truth.abs() - ARTIFACT).max(0.0), Lanes::splat(shown.simd, 0.0)).reduce_sum()
    }
}

/// Compares each doubtful cell with the exact field, and flattens whichever of its texels help.
#[inline(always)]
fn mend_artifacts<S: Simd>(simd: S, grid: &mut TexelGrid, field: &ExactField) {
    let signs =
        |texel: &Texel| (0..3).fold(0u8, |signs, channel| signs | u8::from(texel[channel] > 0.0) << channel);
    let mut positive: Vec<u8> = grid.texels.iter().map(signs).collect();
    let (width, offsets) = (grid.width, Tile::of_grid(simd, &PROBES, &PROBES));
    let mut cells: Vec<usize> =
        (0..grid.height - 1).flat_map(|row| row * width..(row + 1) * width - 1).collect();
    for _ in 0..MAX_PASSES {
        let mut upset = Vec::new();
        for &cell in &cells {
            let corners = grid.corners(cell);
            let [a, b, c, d] = corners.map(|texel| positive[texel]);
            let (always, ever) = (a & b & c & d, a | b | c | d);
            // Two channels that keep one sign decide the median's.
            if always & always.wrapping_sub(1) != 0 || ever & ever.wrapping_sub(1) == 0 {
                continue;
            }
            let texels = corners.map(|texel| grid.texels[texel]);
            if (0..3).any(|channel| texels.iter().all(|texel| texel[channel] == texel[(channel + 1) % 3])) {
                continue;
            }
            let (left, top) = ((cell % width) as f32 + 0.5, (cell / width) as f32 + 0.5);
            let tile =
                Tile::of_grid(simd, &PROBES.map(|offset| left + offset), &PROBES.map(|offset| top + offset));
            let probe = Probe { across: offsets.x, down: offsets.y, truth: field.distances(&tile, 1.0) };
            let (mut least, mut best) = (probe.damage(&texels), 0);
            for chosen in [1, 2, 4, 8, 3, 5, 10, 12, 6, 9, 7, 11, 13, 14, 15] {
                if least == 0.0 {
                    break;
                }
                let damage = probe.damage(&std::array::from_fn(|corner| {
                    if chosen >> corner & 1 == 1 { flattened(texels[corner]) } else { texels[corner] }
                }));
                if damage < 0.8 * least {
                    (least, best) = (damage, chosen);
                }
            }
            for texel in (0..4).filter(|corner| best >> corner & 1 == 1).map(|corner| corners[corner]) {
                grid.texels[texel] = flattened(grid.texels[texel]);
                positive[texel] = signs(&grid.texels[texel]);
                let touching =
                    [0, 1, width, width + 1].into_iter().filter_map(|back| texel.checked_sub(back));
                upset.extend(
                    touching.filter(|&other| other % width < width - 1 && other / width < grid.height - 1),
                );
            }
        }
        upset.sort_unstable();
        upset.dedup();
        cells = upset;
    }
}
