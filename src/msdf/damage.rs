//! Measures how wrongly one cell interpolates, by comparing sixteen probes with the exact field.
//!
//! The median peaks where two channels cross, so those places on the cell's sides are probed. Inside it, a patch of
//! ink or paper reaches furthest where two channels are both zero.

use super::texels::{Texel, medians, next_channels};
use crate::field::Neighbourhood;
use crate::shape::Point;
use crate::simd::{LANES, Lanes, sum_lanes};
use fearless_simd::{f32x4, mask32x16, prelude::*};

/// Each side of a cell has four lanes: one for each two channels, and then one of these, for a probe inside the cell.
const INNER_PROBES: u64 = 0x8888;
/// Below this determinant, two channels slope so alike that where both are zero means nothing.
const LEAST_DETERMINANT: f32 = 1e-3;
const NEWTON_STEPS: usize = 3;

/// How far the places in a cell that come out on the wrong side are from the outline, beyond an allowance.
#[derive(Clone, Copy, Default)]
pub(super) struct Damage {
    pub total: f32,
    /// The worst place in the cell, and the true distance there.
    pub place: Point,
    pub truth: f32,
}

impl Damage {
    /// `cell` is the exact field between the four `texels`.
    #[inline(always)]
    pub fn new<S: Simd>(simd: S, cell: &Neighbourhood<'_>, texels: &[Texel; 4], allowance: f32) -> Self {
        let corners = [
            f32x4::load_array(simd, texels[0]),
            f32x4::load_array(simd, texels[1]),
            f32x4::load_array(simd, texels[2]),
            f32x4::load_array(simd, texels[3]),
        ];
        let [across, down] = probes(corners);
        let mut channels = [across; 3];
        for (channel, value) in channels.iter_mut().enumerate() {
            let [a, b, c, d] =
                [texels[0][channel], texels[1][channel], texels[2][channel], texels[3][channel]];
            *value = across * (b - a) + a + down * (across * (d - c - b + a) + (c - a));
        }
        let shown = medians(channels[0], channels[1], channels[2]);
        let truth = cell.distances(across, down);
        // Values that only just keep their sign count too: rounding may take it from them.
        let is_wrong = (shown * truth).simd_lt(truth * truth * 0.1) & truth.abs().simd_gt(allowance);
        if is_wrong.all_false() {
            return Self::default();
        }
        let depths = is_wrong.select(truth.abs() - allowance, Lanes::splat(simd, 0.0));
        let worst = depths.simd_eq(depths.reduce_max()).to_bitmask().trailing_zeros() as usize % LANES;
        Self {
            total: sum_lanes(depths * depths),
            place: Point::new(across[worst], down[worst]),
            truth: truth[worst],
        }
    }
}

/// The x and the y of the probes: those of the top, bottom, left and right sides in turn.
#[inline(always)]
fn probes<S: Simd>(corners: [f32x4<S>; 4]) -> [Lanes<S>; 2] {
    let simd = corners[0].simd;
    let mut next = corners;
    let mut gaps = corners;
    for corner in 0..4 {
        next[corner] = next_channels(corners[corner]);
        gaps[corner] = corners[corner] - next[corner];
    }
    let from = gaps[0].combine(gaps[2]).combine(gaps[0].combine(gaps[1]));
    let to = gaps[1].combine(gaps[3]).combine(gaps[2].combine(gaps[3]));
    let crossings = (from * to).simd_lt(0.0).select(from / (from - to), Lanes::splat(simd, 0.5));
    let (on_level_sides, on_upright_sides) = crossings.split();
    let both_ends = f32x4::splat(simd, 0.0).combine(f32x4::splat(simd, 1.0));
    let [inner_x, inner_y] = common_zeros(corners, next);
    let is_inner = mask32x16::from_bitmask(simd, INNER_PROBES);
    [
        is_inner.select(four_of_each(inner_x), on_level_sides.combine(both_ends)),
        is_inner.select(four_of_each(inner_y), both_ends.combine(on_upright_sides)),
    ]
}

#[inline(always)]
fn four_of_each<S: Simd>(values: f32x4<S>) -> Lanes<S> {
    let simd = values.simd;
    let low = f32x4::splat(simd, values[0]).combine(f32x4::splat(simd, values[1]));
    low.combine(f32x4::splat(simd, values[2]).combine(f32x4::splat(simd, values[3])))
}

/// For each lane, where in the cell two fields are both zero, by Newton's method, or some other place if they never
/// are. Two that are the same, as in the fourth lane, give the cell's centre.
#[inline(always)]
fn common_zeros<S: Simd>(one: [f32x4<S>; 4], other: [f32x4<S>; 4]) -> [f32x4<S>; 2] {
    let mut x = f32x4::splat(one[0].simd, 0.5);
    let mut y = x;
    for _ in 0..NEWTON_STEPS {
        let one = Tangent::new(one, x, y);
        let other = Tangent::new(other, x, y);
        let determinant = one.slope_x * other.slope_y - one.slope_y * other.slope_x;
        let moves = determinant.abs().simd_gt(LEAST_DETERMINANT);
        let step_x = (one.slope_y * other.value - other.slope_y * one.value) / determinant;
        let step_y = (other.slope_x * one.value - one.slope_x * other.value) / determinant;
        x = moves.select((x + step_x).max(0.0).min(1.0), x);
        y = moves.select((y + step_y).max(0.0).min(1.0), y);
    }
    [x, y]
}

/// The tangent plane of a bilinear field at one place.
struct Tangent<S: Simd> {
    value: f32x4<S>,
    slope_x: f32x4<S>,
    slope_y: f32x4<S>,
}

impl<S: Simd> Tangent<S> {
    #[inline(always)]
    fn new([a, b, c, d]: [f32x4<S>; 4], x: f32x4<S>, y: f32x4<S>) -> Self {
        let twist = d - c - b + a;
        let slope_y = c - a + twist * x;
        Self { value: a + (b - a) * x + slope_y * y, slope_x: b - a + twist * y, slope_y }
    }
}
