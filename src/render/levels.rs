//! Turns the distances of one piece into levels from 0 to 255, and paints with them.
//!
//! In general that takes four passes. Each sample gets its [density](super::density), the samples are
//! [filtered](super::resolve) down to pixels, the pixels are [adjusted](super::perception), and the
//! [tone curve](super::tone) is applied. A grey fill with the default curve does it all in one pass.

use super::plan::Plan;
use super::resolve::{self, Plane};
use super::sampling::Samples;
use super::{Effect, PixelMode, density, perception};
use crate::field::{Field, RampedPixels, SampleGrid};
use crate::image::{Canvas, Paint, PixelBox};
use crate::simd::{LANES, Lanes, grow, to_words};
use fearless_simd::prelude::*;

/// The pixels of one piece. Their memory is reused for the next.
#[derive(Default)]
pub(super) struct Levels {
    plane: Plane,
    /// Rows of levels, top first.
    bytes: Vec<u8>,
}

impl Levels {
    /// Lets `field` make the levels of `piece` from the grid's positions, and says whether it did.
    #[inline(always)]
    pub fn shade(
        &mut self,
        field: &dyn Field,
        plan: &Plan<'_>,
        grid: &mut SampleGrid,
        piece: PixelBox,
    ) -> bool {
        let suits = plan.samples == [2, 2] && takes_one_pass(plan) && plan.to_field.is_upright();
        plan.uniform_scale.filter(|_| suits).is_some_and(|ems_per_pixel| {
            field.shade_grid(plan.query, grid, &mut self.ramped(plan, ems_per_pixel, piece))
        })
    }

    /// Paints `piece` after the field has [shaded](Self::shade) it. Painting is compiled for each instruction set.
    #[inline(always)]
    pub fn paint_shaded<S: Simd>(&self, _: S, piece: PixelBox, canvas: &mut Canvas<'_>, paint: &Paint) {
        canvas.paint_rows(piece, &self.bytes, ramped_stride(piece), 1, paint);
    }

    /// The ramp of a plain fill, and room for the levels of `piece`.
    #[inline(always)]
    fn ramped(&mut self, plan: &Plan<'_>, ems_per_pixel: f32, piece: PixelBox) -> RampedPixels<'_> {
        let stride = ramped_stride(piece);
        grow(&mut self.bytes, stride * piece.height as usize + LANES);
        let steepness = plan.samples[0] as f32 / plan.ramp_width;
        RampedPixels {
            at_edge: plan.options.embolden * steepness + 0.5,
            slope: steepness / ems_per_pixel,
            levels: &mut self.bytes,
            stride,
        }
    }

    /// Paints `piece` from its samples, which are overwritten on the way.
    #[inline(always)]
    pub fn paint<S: Simd>(
        &mut self,
        simd: S,
        plan: &Plan<'_>,
        samples: &mut Samples,
        piece: PixelBox,
        canvas: &mut Canvas<'_>,
        paint: &Paint,
    ) {
        if let Some(ems_per_pixel) = plan.uniform_scale.filter(|_| takes_one_pass(plan)) {
            let stride = self.fill_in_one_pass(simd, plan, ems_per_pixel, &samples.grid, piece);
            return canvas.paint_rows(piece, &self.bytes, stride, 1, paint);
        }
        let Samples { grid, x_slopes, y_slopes, .. } = samples;
        match plan.uniform_scale {
            Some(ems_per_pixel) => density::uniform(simd, plan, ems_per_pixel, grid),
            None => density::directional(simd, plan, x_slopes, y_slopes, grid),
        }
        let border = plan.border();
        let channels = plan.options.mode.channels();
        let width = piece.width as usize + 2 * border;
        let height = piece.height as usize + 2 * border;
        resolve::resolve(simd, plan, grid, [width, height], &mut self.plane);
        if border > 0 {
            perception::adjust(plan.options, &mut self.plane, [width, height], channels);
        }
        let stride = self.plane.stride;
        if !plan.tone.is_identity() {
            for value in &mut self.plane.values[..stride * height] {
                *value = plan.tone.apply(*value);
            }
        }
        self.fill_from_plane(simd, width * channels, height);
        let first_inside_border = border * (stride + channels);
        canvas.paint_rows(piece, &self.bytes[first_inside_border..], stride, channels, paint);
    }

    /// Rounds the plane's values to bytes, with the same stride.
    #[inline(always)]
    fn fill_from_plane<S: Simd>(&mut self, simd: S, values_per_row: usize, height: usize) {
        let stride = self.plane.stride;
        let values = &self.plane.values[..stride * height];
        grow(&mut self.bytes, values.len() + LANES);
        // The plane's rows run upwards, and the canvas's downwards.
        for row in 0..height {
            let from = row * stride;
            let to = (height - 1 - row) * stride;
            for column in (0..values_per_row).step_by(LANES) {
                let coverage = Lanes::from_slice(simd, &values[from + column..from + column + LANES]);
                self.bytes[to + column..to + column + LANES].copy_from_slice(&to_bytes(coverage));
            }
        }
    }

    /// Goes straight from distances to bytes, and gives the stride of their rows.
    #[inline(always)]
    fn fill_in_one_pass<S: Simd>(
        &mut self,
        simd: S,
        plan: &Plan<'_>,
        ems_per_pixel: f32,
        grid: &SampleGrid,
        piece: PixelBox,
    ) -> usize {
        let RampedPixels { at_edge, slope, levels: bytes, stride } = self.ramped(plan, ems_per_pixel, piece);
        let rows = piece.height as usize;
        let samples_per_side = plan.samples[0];
        let distances = &grid.distances[..];
        let grid_stride = grid.stride;
        for column in (0..stride).step_by(LANES) {
            // The grid's rows run upwards, so the bytes are written from the bottom row.
            let mut from = samples_per_side * column;
            let mut to = rows * stride + column;
            for _ in 0..rows {
                to -= stride;
                let coverage = if samples_per_side == 2 {
                    resolve::mean_of_four(
                        distances,
                        from,
                        grid_stride,
                        #[inline(always)]
                        |lanes| density::ramp(simd, lanes, slope, at_edge),
                    )
                } else {
                    density::ramp(simd, &distances[from..from + LANES], slope, at_edge)
                };
                bytes[to..to + LANES].copy_from_slice(&to_bytes(coverage));
                from += samples_per_side * grid_stride;
            }
        }
        stride
    }
}

#[inline(always)]
fn ramped_stride(piece: PixelBox) -> usize {
    (piece.width as usize).next_multiple_of(LANES)
}

/// Whether each pixel is simply the mean of one or four linear ramps.
#[inline]
fn takes_one_pass(plan: &Plan<'_>) -> bool {
    plan.options.mode == PixelMode::Grey
        && plan.options.effect == Effect::Fill
        && plan.samples[0] <= 2
        && plan.tone.is_identity()
        && plan.tone.filter_width == 1.0
        && plan.border() == 0
}

/// Rounds coverage from 0 to 1 to levels from 0 to 255.
#[inline(always)]
fn to_bytes<S: Simd>(coverage: Lanes<S>) -> [u8; LANES] {
    let (low, high) = to_words(coverage * 255.0 + 0.5).cast_unsigned().split();
    low.narrow(high).to_array()
}
