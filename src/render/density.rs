//! Turns each sample's distance into its share of ink.

use super::plan::Plan;
use super::{Effect, RenderOptions, Sampling};
use crate::field::SampleGrid;
use crate::simd::{LANES, Lanes};
use fearless_simd::prelude::*;

#[inline(always)]
fn unit<S: Simd>(value: Lanes<S>) -> Lanes<S> {
    value.max(0.0).min(1.0)
}

/// The linear ramp of the first sixteen distances.
#[inline(always)]
pub(super) fn ramp<S: Simd>(simd: S, distances: &[f32], scale: f32, middle: f32) -> Lanes<S> {
    unit(Lanes::from_slice(simd, &distances[..LANES]) * scale + middle)
}

/// Whether a sample gets the same share of ink on either side of the outline.
#[inline(always)]
pub(super) fn is_symmetric(options: &RenderOptions) -> bool {
    options.effect == Effect::Outline && options.embolden == 0.0 && options.sampling != Sampling::Adaptive
}

/// `distance` is in pixels, and `steepness` is one over the ramp's width.
#[inline(always)]
fn profile<S: Simd>(plan: &Plan<'_>, distance: Lanes<S>, steepness: Lanes<S>) -> Lanes<S> {
    let distance = distance + plan.options.embolden;
    let size = plan.options.effect_size;
    let fill = unit(distance * steepness + 0.5);
    match plan.options.effect {
        Effect::Fill => fill,
        // The difference of two ramps keeps the ink of a line thinner than a sample.
        Effect::Outline => {
            let distance = if is_symmetric(plan.options) { distance.abs() } else { distance };
            unit((distance + 0.5 * size) * steepness + 0.5) - unit((distance - 0.5 * size) * steepness + 0.5)
        }
        Effect::Glow => {
            let halo = unit(distance * (1.0 / size.max(1e-3)) + 1.0);
            fill.max(halo * halo)
        }
        Effect::Shadow => {
            let along = unit(distance * steepness.min(0.5 / size.max(1e-3)) + 0.5);
            along * along * (along * -2.0 + 3.0)
        }
    }
}

/// For a plan with one scale everywhere.
#[inline(always)]
pub(super) fn uniform<S: Simd>(simd: S, plan: &Plan<'_>, ems_per_pixel: f32, grid: &mut SampleGrid) {
    let pixels_per_em = 1.0 / ems_per_pixel;
    let steepness = plan.samples[0] as f32 / plan.ramp_width;
    let values = grid.distances[..grid.rows * grid.stride].as_chunks_mut::<LANES>().0;
    for lanes in values {
        profile(plan, Lanes::load_array_ref(simd, lanes) * pixels_per_em, Lanes::splat(simd, steepness))
            .store_array(lanes);
    }
}

/// For stretched, skewed, warped or striped pixels, where the scale depends on the edge's direction.
///
/// `slopes` holds the warp's slope at each column and row, or nothing.
#[inline(always)]
pub(super) fn directional<S: Simd>(simd: S, plan: &Plan<'_>, slopes: &[Vec<f32>; 2], grid: &mut SampleGrid) {
    let to_field = plan.to_field;
    let [across, down] = plan.samples.map(|count| plan.ramp_width / count as f32);
    for row in 0..grid.rows {
        let slope_y = slopes[1].get(row).copied().unwrap_or(1.0);
        for column in (0..grid.columns).step_by(LANES) {
            let at = row * grid.stride + column;
            let load = |values: &[f32]| Lanes::from_slice(simd, &values[..LANES]);
            // The nudge gives a direction to clamped samples, which have none.
            let x = load(&grid.gradients[0][at..]) + 1e-6;
            let y = load(&grid.gradients[1][at..]);
            let length = x * x + y * y;
            let x = if slopes[0].is_empty() { x } else { x * load(&slopes[0][column..]) };
            let y = y * slope_y;
            let per_column = x * to_field.xx + y * to_field.yx;
            let per_row = x * to_field.xy + y * to_field.yy;
            let per_column = per_column * per_column;
            let per_row = per_row * per_row;
            let per_pixel = (per_column + per_row).max(1e-30);
            let distance = load(&grid.distances[at..]);
            // A warp can squeeze more than the field's range into a ramp.
            let distance = distance
                * distance
                    .abs()
                    .simd_lt(plan.saturated)
                    .select((length / per_pixel).sqrt(), Lanes::splat(simd, 1e9));
            let steepness = match across == down {
                true => Lanes::splat(simd, 1.0 / across),
                false => {
                    (per_pixel / (per_column * (across * across) + per_row * (down * down)).max(1e-33)).sqrt()
                }
            };
            profile(plan, distance, steepness).store_slice(&mut grid.distances[at..at + LANES]);
        }
    }
}
