//! Removes what interpolating three channels gets wrong, mostly by setting a texel's channels to their median.

use super::texels::{OutlinePoint, Texel, TexelGrid, median, mix};
use crate::field::{ExactField, Tile};
use crate::shape::{Point, Rect};
use crate::simd::{Lanes, vectorised};
use fearless_simd::prelude::*;

/// Channels collide if their median, between two texels, sags this far towards the edge.
const COLLISION: f32 = 0.1;
/// Ink or paper this far on the wrong side of the outline is an artifact.
const ARTIFACT: f32 = 0.2;
const FITTED_ARTIFACT: f32 = 0.35;
/// A value this near zero may change its sign when it is rounded to a byte.
const CLEAR: f32 = 0.02;
/// Mending a cell can upset its neighbours, which are then looked at again.
const MAX_PASSES: usize = 4;
const NUDGES: usize = 2;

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
    mend(grid, field, ARTIFACT);
}

/// Mends what fitting has upset. Fitting chose its small errors, so only larger ones count.
pub(super) fn correct_after_fitting(grid: &mut TexelGrid, field: &ExactField) {
    if grid.width >= 2 && grid.height >= 2 {
        mend(grid, field, FITTED_ARTIFACT);
    }
}

fn mend(grid: &mut TexelGrid, field: &ExactField, allowance: f32) {
    vectorised!(simd => mend_artifacts(simd, grid, field, allowance));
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
            let a = grid.texels[first];
            let b = grid.texels[second];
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

/// A texel that has given up its corner. A median far short of the true distance would drag the edge outwards.
fn mended(texel: Texel) -> Texel {
    if is_understated(&texel) { [texel[3]; 4] } else { flattened(texel) }
}

fn is_understated(texel: &Texel) -> bool {
    median(*texel).abs() < 0.5 * texel[3].abs()
}

/// How far the places in a cell that come out on the wrong side are from the outline, beyond `allowance`.
///
/// The median peaks where two channels cross, so those places on the cell's sides are probed. Inside it, a patch of
/// ink or paper reaches furthest where two channels are both zero.
#[inline(always)]
fn damage<S: Simd>(
    simd: S,
    field: &ExactField,
    corner: Point,
    texels: &[Texel; 4],
    allowance: f32,
) -> Damage {
    let sides = |order: [usize; 4]| Lanes::from_slice(simd, order.map(|index| texels[index]).as_flattened());
    let turned = |order: [usize; 4]| {
        Lanes::from_slice(
            simd,
            order.map(|index| [1, 2, 0, 3].map(|channel| texels[index][channel])).as_flattened(),
        )
    };
    let starts = [0, 2, 0, 1];
    let ends = [1, 3, 2, 3];
    let from = sides(starts) - turned(starts);
    let to = sides(ends) - turned(ends);
    let crossing = (from * to).simd_lt(0.0).select(from / (from - to), Lanes::splat(simd, 0.5));
    let place = |fixed: [f32; 16]| {
        let fixed = Lanes::load_array(simd, fixed);
        fixed.simd_lt(0.0).select(crossing, fixed)
    };
    let mut across = ACROSS;
    let mut down = DOWN;
    for channel in 0..3 {
        Point { x: across[4 * channel + 3], y: down[4 * channel + 3] } =
            common_zero(texels, channel, (channel + 1) % 3);
    }
    let across = place(across);
    let down = place(down);
    let mut channels = [across; 3];
    for (channel, value) in channels.iter_mut().enumerate() {
        let [a, b, c, d] = texels.map(|texel| texel[channel]);
        *value = across * (b - a) + a + down * (across * (d - c - b + a) + (c - a));
    }
    let [red, green, blue] = channels;
    let shown = red.min(green).max(red.max(green).min(blue));
    let tile = Tile {
        x: across + corner.x,
        y: down + corner.y,
        bounds: Rect::spanning(corner, corner + Point::new(1.0, 1.0)),
    };
    let truth = field.distances(&tile, 0.75);
    // Values that only just keep their sign count too: rounding may take it from them.
    let is_wrong = (shown * truth).simd_lt(truth * truth * 0.1);
    let depths = is_wrong.select((truth.abs() - allowance).max(0.0), Lanes::splat(simd, 0.0));
    let deepest = depths.reduce_max();
    if deepest == 0.0 {
        return Damage::default();
    }
    let worst = depths.simd_eq(deepest).to_bitmask().trailing_zeros() as usize % 16;
    let total = depths.to_array().iter().map(|depth| depth * depth).sum();
    Damage { total, place: Point::new(across[worst], down[worst]), truth: truth[worst] }
}

/// Where in the cell two channels are both zero, by Newton's method, or some other place if they never are.
#[inline(always)]
fn common_zero(texels: &[Texel; 4], first: usize, second: usize) -> Point {
    let mut place = Point::new(0.5, 0.5);
    for _ in 0..2 {
        let [(one, one_slope), (other, other_slope)] = [first, second].map(|channel| {
            let a = texels[0][channel];
            let b = texels[1][channel];
            let c = texels[2][channel];
            let d = texels[3][channel];
            let twist = d - c - b + a;
            let slope = Point::new(b - a + twist * place.y, c - a + twist * place.x);
            (a + (b - a) * place.x + slope.y * place.y, slope)
        });
        let determinant = one_slope.cross(other_slope);
        if determinant.abs() > 1e-3 {
            place += (other_slope * one - one_slope * other).left() * (1.0 / determinant);
            place = Point::new(place.x.clamp(0.0, 1.0), place.y.clamp(0.0, 1.0));
        }
    }
    place
}

#[derive(Clone, Copy, Default)]
struct Damage {
    total: f32,
    /// The worst place in the cell, and the true distance there.
    place: Point,
    truth: f32,
}

/// Moves the channel that is the median at the worst place just far enough for that place to come out right.
fn nudged(
    mut texels: [Texel; 4],
    Damage { place: Point { x, y }, truth, .. }: Damage,
    limit: f32,
) -> [Texel; 4] {
    let shares = [(1.0 - x) * (1.0 - y), x * (1.0 - y), (1.0 - x) * y, x * y];
    let sampled = mix(mix(texels[0], texels[1], x), mix(texels[2], texels[3], x), y);
    let step = (0.2 * truth - median(sampled)) / shares.iter().map(|share| share * share).sum::<f32>();
    for channel in (0..3).filter(|&channel| (sampled[channel] - median(sampled)).abs() < CLEAR) {
        for (texel, share) in texels.iter_mut().zip(shares) {
            texel[channel] = (texel[channel] + step * share).clamp(-limit, limit);
        }
    }
    texels
}

/// The probes of the top, bottom, left and right sides, each followed by one inside. A negative place is a crossing.
const ACROSS: [f32; 16] =
    [-1.0, -1.0, -1.0, 0.5, -1.0, -1.0, -1.0, 0.5, 0.0, 0.0, 0.0, 0.5, 1.0, 1.0, 1.0, 0.5];
const DOWN: [f32; 16] =
    [0.0, 0.0, 0.0, 0.5, 1.0, 1.0, 1.0, 0.5, -1.0, -1.0, -1.0, 0.5, -1.0, -1.0, -1.0, 0.5];

/// Compares each doubtful cell with the exact field, and flattens whichever of its texels help.
#[inline(always)]
fn mend_artifacts<S: Simd>(simd: S, grid: &mut TexelGrid, field: &ExactField, allowance: f32) {
    // Each channel's bit in the low half says that it is clearly positive, and in the high half clearly negative.
    let signs = |texel: &Texel| {
        (0..3).fold(0u8, |signs, channel| {
            signs
                | u8::from(texel[channel] > CLEAR) << channel
                | u8::from(texel[channel] < -CLEAR) << (channel + 4)
        })
    };
    let mut known: Vec<u8> = grid.texels.iter().map(signs).collect();
    let is_doubtful = |known: &[u8], corners: [usize; 4]| {
        // Two channels that keep one sign decide the median's.
        let kept = corners.iter().fold(u8::MAX, |kept, &texel| kept & known[texel]);
        kept & (kept >> 1 | kept >> 2) & 0x33 == 0
    };
    let width = grid.width;
    let mut cells = Vec::with_capacity(256);
    for row in 0..grid.height - 1 {
        cells.extend(
            (row * width..(row + 1) * width - 1).filter(|&cell| is_doubtful(&known, grid.corners(cell))),
        );
    }
    for _ in 0..MAX_PASSES {
        let mut upset = Vec::new();
        for &cell in &cells {
            let corners = grid.corners(cell);
            let texels = corners.map(|texel| grid.texels[texel]);
            let is_plain = (0..3).any(|channel| {
                texels.iter().all(|texel| (texel[channel] - texel[(channel + 1) % 3]).abs() < CLEAR)
            });
            if (is_plain && !texels.iter().any(is_understated)) || !is_doubtful(&known, corners) {
                continue;
            }
            let corner = Point::new((cell % width) as f32 + 0.5, (cell / width) as f32 + 0.5);
            let mut least = Damage { total: f32::MAX, ..Damage::default() };
            let mut best = texels;
            // Each set of corners is flattened in turn, fewest first. What is still wrong after that is nudged.
            for chosen in [0, 1, 2, 4, 8, 3, 5, 10, 12, 6, 9, 7, 11, 13, 14, 15]
                .map(Some)
                .into_iter()
                .chain([None; NUDGES])
            {
                let flatten = |chosen: u8| {
                    std::array::from_fn(|index| {
                        if chosen >> index & 1 == 1 { mended(texels[index]) } else { texels[index] }
                    })
                };
                let trial = chosen.map_or_else(|| nudged(best, least, grid.limit), flatten);
                let damage = damage(simd, field, corner, &trial, allowance);
                if damage.total < 0.8 * least.total || chosen.is_none() {
                    least = damage;
                    best = trial;
                }
                if least.total == 0.0 {
                    break;
                }
            }
            for index in (0..4).filter(|&index| best[index] != texels[index]) {
                let texel = corners[index];
                grid.texels[texel] = best[index];
                known[texel] = signs(&grid.texels[texel]);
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
