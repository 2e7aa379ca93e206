//! Filters the samples of a piece of the picture down to its pixels.

use super::PixelMode;
use super::plan::Plan;
use crate::field::{Aligned, SampleGrid};
use crate::simd::{LANES, Lanes};
use fearless_simd::prelude::*;

/// Coverage from 0 to 1, bottom row first. LCD pixels have three values each, red first.
#[derive(Default)]
pub(super) struct Plane {
    pub values: Aligned,
    pub stride: usize,
}

impl Plane {
    #[inline(always)]
    fn reset(&mut self, values_per_row: usize, rows: usize) {
        self.stride = values_per_row.next_multiple_of(LANES);
        self.values.grow(self.stride * rows);
    }
}

/// Samples needed beyond each side of the pixels, on one axis.
#[inline]
pub(super) fn apron(plan: &Plan<'_>, axis: usize) -> usize {
    let samples = plan.samples[axis];
    match plan.options.mode {
        _ if plan.samples == [1, 1] => 0,
        PixelMode::Mono => samples,
        PixelMode::Grey if plan.tone.filter_width == 1.0 => 0,
        mode => (0.5 * (plan.tone.filter_width * samples as f32 - (samples / mode.stripes()[axis]) as f32))
            .ceil() as usize,
    }
}

/// The weights of a box filter round one stripe of a pixel, from the start of its apron.
fn taps(plan: &Plan<'_>, axis: usize) -> Vec<f32> {
    let count = plan.samples[axis] / plan.options.mode.stripes()[axis] + 2 * apron(plan, axis);
    let width = plan.tone.filter_width * plan.samples[axis] as f32;
    let low = 0.5 * (count as f32 - width);
    let high = 0.5 * (count as f32 + width);
    (0..count).map(|tap| (high.min(tap as f32 + 1.0) - low.max(tap as f32)).max(0.0) / width).collect()
}

/// Fills `plane` with `width` by `height` pixels. It may take the grid's memory.
#[inline(always)]
pub(super) fn resolve<S: Simd>(
    simd: S,
    plan: &Plan<'_>,
    grid: &mut SampleGrid,
    [width, height]: [usize; 2],
    plane: &mut Plane,
) {
    match (plan.options.mode, plan.samples) {
        (PixelMode::Mono, _) => threshold(grid, plan.samples[0], [width, height], plane),
        (_, [1, 1]) => {
            std::mem::swap(&mut plane.values, &mut grid.distances);
            plane.stride = grid.stride;
        }
        (PixelMode::Grey, [2, 2]) if plan.tone.filter_width == 1.0 => {
            halve(simd, grid, [width, height], plane)
        }
        _ => filter(simd, plan, grid, [width, height], plane),
    }
}

/// The means of sixteen 2 x 2 squares of samples from `at`, each sample taken through `read`.
#[inline(always)]
pub(super) fn mean_of_four<S: Simd>(
    samples: &[f32],
    at: usize,
    stride: usize,
    read: impl Fn(&[f32]) -> Lanes<S>,
) -> Lanes<S> {
    // A row's last block may read on into the next row; those lanes lie beyond the pixels.
    let lower = &samples[at..at + 2 * LANES];
    let upper = &samples[at + stride..at + stride + 2 * LANES];
    let left = read(&lower[..LANES]) + read(&upper[..LANES]);
    let right = read(&lower[LANES..]) + read(&upper[LANES..]);
    (left.unzip_low(right) + left.unzip_high(right)) * 0.25
}

#[inline(always)]
fn halve<S: Simd>(simd: S, grid: &SampleGrid, [width, height]: [usize; 2], plane: &mut Plane) {
    plane.reset(width, height);
    for row in 0..height {
        let pixels = &mut plane.values[row * plane.stride..][..plane.stride];
        for (block, lanes) in pixels.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
            let at = 2 * (row * grid.stride + block * LANES);
            mean_of_four(
                &grid.distances,
                at,
                grid.stride,
                #[inline(always)]
                |values| Lanes::from_slice(simd, values),
            )
            .store_array(lanes);
        }
    }
}

#[inline(always)]
fn filter<S: Simd>(
    simd: S,
    plan: &Plan<'_>,
    grid: &SampleGrid,
    [width, height]: [usize; 2],
    plane: &mut Plane,
) {
    let mode = plan.options.mode;
    let across = taps(plan, 0);
    let down = taps(plan, 1);
    let [stripes_across, stripes_down] = mode.stripes();
    let channels = stripes_across * stripes_down;
    // Rows run upwards, so the first vertical stripe is the lowest.
    let is_reversed = matches!(mode, PixelMode::Bgr | PixelMode::VerticalRgb);
    plane.reset(width * channels, height);
    let mut summed = vec![0.0; grid.stride];
    for line in 0..height * stripes_down {
        let first = line * plan.samples[1] / stripes_down * grid.stride;
        for (block, lanes) in summed.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
            let mut sum = Lanes::splat(simd, 0.0);
            for (tap, &weight) in down.iter().enumerate() {
                sum += Lanes::from_slice(
                    simd,
                    &grid.distances[first + tap * grid.stride + block * LANES..][..LANES],
                ) * weight;
            }
            sum.store_array(lanes);
        }
        let pixels =
            plane.values[line / stripes_down * plane.stride..][..width * channels].chunks_exact_mut(channels);
        let mut windows = summed.windows(across.len()).step_by(plan.samples[0] / stripes_across);
        for pixel in pixels {
            for (stripe, window) in (0..stripes_across).zip(&mut windows) {
                let stripe = stripe + line % stripes_down;
                pixel[if is_reversed { 2 - stripe } else { stripe }] =
                    window.iter().zip(&across).map(|(value, weight)| value * weight).sum();
            }
        }
    }
}

/// Sets a pixel if its centre is in the ink, or if a stroke passes nearer to it than to a neighbour that is clear too.
fn threshold(grid: &SampleGrid, samples: usize, [width, height]: [usize; 2], plane: &mut Plane) {
    plane.reset(width, height);
    let first = if samples == 1 { 0 } else { samples + samples / 2 };
    let is_ink = |at: usize| grid.distances[at] >= 0.5;
    // Twice the middle of the ink between the centre at `from` and the next one, in samples.
    let stroke_after = |from: usize, step: usize| {
        let mut inked = (1..samples).filter(|offset| is_ink(from + offset * step));
        let start = inked.next().filter(|_| !is_ink(from) && !is_ink(from + samples * step))?;
        Some(start + inked.next_back().unwrap_or(start))
    };
    for (row, pixels) in plane.values.chunks_exact_mut(plane.stride).take(height).enumerate() {
        for (column, pixel) in pixels[..width].iter_mut().enumerate() {
            let centre = (first + row * samples) * grid.stride + first + column * samples;
            let catches_stroke = |step: usize| {
                stroke_after(centre, step).is_some_and(|middle| middle <= samples)
                    || stroke_after(centre - samples * step, step).is_some_and(|middle| middle > samples)
            };
            *pixel = f32::from(
                is_ink(centre) || (samples > 1 && (catches_stroke(1) || catches_stroke(grid.stride))),
            );
        }
    }
}
