//! Filters the densities of a piece's samples down to its pixels.
//!
//! Grey and LCD pixels use a box filter, applied to the rows and then to the columns. Black-and-white pixels take the
//! sample at their centre, and use the others to find strokes that would drop out.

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

/// The apron: the samples that are needed beyond each side of the pixels along one axis.
#[inline]
pub(super) fn apron(plan: &Plan<'_>, axis: usize) -> usize {
    let per_pixel = plan.samples[axis];
    match plan.options.mode {
        _ if plan.samples == [1, 1] => 0,
        // Dropout control looks as far as the next pixel's centre.
        PixelMode::Mono => per_pixel,
        PixelMode::Grey if plan.tone.filter_width == 1.0 => 0,
        mode => {
            let per_stripe = per_pixel / mode.stripes()[axis];
            let per_filter = plan.tone.filter_width * per_pixel as f32;
            (0.5 * (per_filter - per_stripe as f32)).ceil() as usize
        }
    }
}

/// The weights of a box filter round one stripe of a pixel, from the start of its apron.
fn filter_weights(plan: &Plan<'_>, axis: usize) -> Vec<f32> {
    let count = plan.samples[axis] / plan.options.mode.stripes()[axis] + 2 * apron(plan, axis);
    let width = plan.tone.filter_width * plan.samples[axis] as f32;
    let low = 0.5 * (count as f32 - width);
    let high = 0.5 * (count as f32 + width);
    let overlap = |sample: usize| (high.min(sample as f32 + 1.0) - low.max(sample as f32)).max(0.0);
    (0..count).map(|sample| overlap(sample) / width).collect()
}

/// Fills `plane` with `width` by `height` pixels. If each has one sample, the plane swaps its memory with the grid.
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

/// Makes each pixel the mean of its four samples.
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

/// Applies the box filter for any number of samples and stripes.
#[inline(always)]
fn filter<S: Simd>(
    simd: S,
    plan: &Plan<'_>,
    grid: &SampleGrid,
    [width, height]: [usize; 2],
    plane: &mut Plane,
) {
    let mode = plan.options.mode;
    let x_weights = filter_weights(plan, 0);
    let y_weights = filter_weights(plan, 1);
    let [x_stripes, y_stripes] = mode.stripes();
    let channels = x_stripes * y_stripes;
    // Rows run upwards, so the first vertical stripe is the lowest.
    let is_reversed = matches!(mode, PixelMode::Bgr | PixelMode::VerticalRgb);
    plane.reset(width * channels, height);
    let mut column_sums = vec![0.0; grid.stride];
    // A line is a row of pixels, or one stripe of that row if the stripes lie above each other.
    for line in 0..height * y_stripes {
        let first = line * plan.samples[1] / y_stripes * grid.stride;
        for (block, sums) in column_sums.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
            let mut sum = Lanes::splat(simd, 0.0);
            for (row, &weight) in y_weights.iter().enumerate() {
                let at = first + row * grid.stride + block * LANES;
                sum += Lanes::from_slice(simd, &grid.distances[at..][..LANES]) * weight;
            }
            sum.store_array(sums);
        }
        let pixel_row = &mut plane.values[line / y_stripes * plane.stride..][..width * channels];
        let mut windows = column_sums.windows(x_weights.len()).step_by(plan.samples[0] / x_stripes);
        for pixel in pixel_row.chunks_exact_mut(channels) {
            for (x_stripe, window) in (0..x_stripes).zip(&mut windows) {
                let stripe = x_stripe + line % y_stripes;
                let channel = if is_reversed { 2 - stripe } else { stripe };
                pixel[channel] = window.iter().zip(&x_weights).map(|(value, weight)| value * weight).sum();
            }
        }
    }
}

/// Sets a pixel if its centre is in the ink, or if it is the nearer of two clear pixels that a stroke passes between.
fn threshold(grid: &SampleGrid, per_pixel: usize, [width, height]: [usize; 2], plane: &mut Plane) {
    plane.reset(width, height);
    let samples = MonoSamples { densities: &grid.distances, per_pixel };
    let has_dropout_control = per_pixel > 1;
    // The first centre lies half a pixel past the apron.
    let first = if has_dropout_control { per_pixel + per_pixel / 2 } else { 0 };
    for (row, pixels) in plane.values.chunks_exact_mut(plane.stride).take(height).enumerate() {
        for (column, pixel) in pixels[..width].iter_mut().enumerate() {
            let centre = (first + row * per_pixel) * grid.stride + first + column * per_pixel;
            let fills_dropout =
                |step: usize| has_dropout_control && samples.is_nearest_to_stroke(centre, step);
            *pixel = f32::from(samples.is_ink(centre) || fills_dropout(1) || fills_dropout(grid.stride));
        }
    }
}

/// The samples of a black-and-white drawing. In its methods, `step` leads to the next sample in a row or a column.
struct MonoSamples<'a> {
    densities: &'a [f32],
    per_pixel: usize,
}

impl MonoSamples<'_> {
    fn is_ink(&self, sample: usize) -> bool {
        self.densities[sample] >= 0.5
    }

    /// Finds ink between the pixel centre `centre` and the next, if both are clear. It gives twice the distance from
    /// `centre` to the middle of that ink, in samples, which is a whole number.
    fn stroke_after(&self, centre: usize, step: usize) -> Option<usize> {
        let mut inked = (1..self.per_pixel).filter(|offset| self.is_ink(centre + offset * step));
        let first = inked.next()?;
        if self.is_ink(centre) || self.is_ink(centre + self.per_pixel * step) {
            return None;
        }
        Some(first + inked.next_back().unwrap_or(first))
    }

    /// Whether a stroke passes on either side of `centre`, nearer to it than to the neighbour on that side.
    fn is_nearest_to_stroke(&self, centre: usize, step: usize) -> bool {
        let previous = centre - self.per_pixel * step;
        self.stroke_after(centre, step).is_some_and(|twice_middle| twice_middle <= self.per_pixel)
            || self.stroke_after(previous, step).is_some_and(|twice_middle| twice_middle > self.per_pixel)
    }
}
