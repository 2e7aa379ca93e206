//! Turns each sample's distance into its density, which is its share of ink.
//!
//! The distance is converted from ems to pixels and passed through the effect's profile. For a fill, that is a linear
//! ramp across the edge. The densities replace the distances in the grid.

use super::plan::Plan;
use super::{Effect, RenderOptions, Sampling};
use crate::field::SampleGrid;
use crate::simd::{LANES, Lanes};
use fearless_simd::prelude::*;

#[inline(always)]
fn clamp_to_unit<S: Simd>(value: Lanes<S>) -> Lanes<S> {
    value.max(0.0).min(1.0)
}

/// The densities of a fill at the first sixteen distances. `at_edge` is the density at a distance of zero.
#[inline(always)]
pub(super) fn ramp<S: Simd>(simd: S, distances: &[f32], scale: f32, at_edge: f32) -> Lanes<S> {
    clamp_to_unit(Lanes::from_slice(simd, &distances[..LANES]) * scale + at_edge)
}

/// Whether a sample gets the same share of ink on either side of the outline.
#[inline(always)]
pub(super) fn is_symmetric(options: &RenderOptions) -> bool {
    options.effect == Effect::Outline && options.embolden == 0.0 && options.sampling != Sampling::Adaptive
}

/// The effect's density at a distance in pixels. `steepness` is one over the ramp's width in pixels.
#[inline(always)]
fn profile<S: Simd>(plan: &Plan<'_>, distance: Lanes<S>, steepness: Lanes<S>) -> Lanes<S> {
    let distance = distance + plan.options.embolden;
    let size = plan.options.effect_size;
    let fill = clamp_to_unit(distance * steepness + 0.5);
    match plan.options.effect {
        Effect::Fill => fill,
        // The difference of two ramps keeps the ink of a line thinner than a sample.
        Effect::Outline => {
            let distance = if is_symmetric(plan.options) { distance.abs() } else { distance };
            clamp_to_unit((distance + 0.5 * size) * steepness + 0.5)
                - clamp_to_unit((distance - 0.5 * size) * steepness + 0.5)
        }
        Effect::Glow => {
            // The halo falls off as a square, and the floor on the size avoids dividing by zero.
            let halo = clamp_to_unit(distance * (1.0 / size.max(1e-3)) + 1.0);
            fill.max(halo * halo)
        }
        Effect::Shadow => {
            // A smoothstep stands for the blur. It is never sharper than the edge of a fill.
            let along = clamp_to_unit(distance * steepness.min(0.5 / size.max(1e-3)) + 0.5);
            along * along * (along * -2.0 + 3.0)
        }
    }
}

/// Finds the densities where a pixel spans the same distance everywhere and in every direction.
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

/// Finds the densities for stretched, skewed, warped or striped pixels, where the scale depends on the edge's
/// direction.
///
/// A distance becomes pixels when it is divided by how fast it changes from one pixel to the next. That rate follows
/// from the field's gradient by the chain rule. The slopes are the warp's at each column and row, and may be empty.
#[inline(always)]
pub(super) fn directional<S: Simd>(
    simd: S,
    plan: &Plan<'_>,
    x_slopes: &[f32],
    y_slopes: &[f32],
    grid: &mut SampleGrid,
) {
    let to_field = plan.to_field;
    // The ramp's width in pixels, along each axis.
    let [x_ramp, y_ramp] = plan.samples.map(|count| plan.ramp_width / count as f32);
    for row in 0..grid.rows {
        let y_slope = y_slopes.get(row).copied().unwrap_or(1.0);
        for column in (0..grid.columns).step_by(LANES) {
            let at = row * grid.stride + column;
            let load = |values: &[f32]| Lanes::from_slice(simd, &values[..LANES]);
            // A clamped sample has no gradient. This small addition gives it a direction.
            let x = load(&grid.gradients[0][at..]) + 1e-6;
            let y = load(&grid.gradients[1][at..]);
            let squared_length = x * x + y * y;
            let x = if x_slopes.is_empty() { x } else { x * load(&x_slopes[column..]) };
            let y = y * y_slope;
            let per_column = x * to_field.xx + y * to_field.yx;
            let per_row = x * to_field.xy + y * to_field.yy;
            let squared_per_column = per_column * per_column;
            let squared_per_row = per_row * per_row;
            let squared_per_pixel = (squared_per_column + squared_per_row).max(1e-30);
            let pixels_per_em = (squared_length / squared_per_pixel).sqrt();

            // A warp can squeeze more than the field's range into one ramp, so a clamped sample is moved far away.
            let distance = load(&grid.distances[at..]);
            let is_in_range = distance.abs().simd_lt(plan.saturated);
            let distance = distance * is_in_range.select(pixels_per_em, Lanes::splat(simd, 1e9));
            let steepness = if x_ramp == y_ramp {
                Lanes::splat(simd, 1.0 / x_ramp)
            } else {
                let squared_per_ramp =
                    squared_per_column * (x_ramp * x_ramp) + squared_per_row * (y_ramp * y_ramp);
                (squared_per_pixel / squared_per_ramp.max(1e-33)).sqrt()
            };
            profile(plan, distance, steepness).store_slice(&mut grid.distances[at..at + LANES]);
        }
    }
}
