//! Chlumský's measures of how well a texture keeps its shape.
//!
//! The texture is sampled as a shader would, many times in each texel, and compared with the exact field.

use super::Texture;
use crate::error::{Result, ensure};
use crate::field::{ExactField, Field, Query, SampleGrid};
use crate::limits::MAX_MEASURED_TEXELS;
use crate::shape::{Shape, Transform};

/// Samples along a texel's side.
const SAMPLES: u32 = 16;
/// The distance, in samples, over which the weight of a difference falls by a factor of e.
const FALLOFF: f32 = 60.0;

/// A texture's errors after bilinear sampling, as means over its area. Distances are in texels.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Mismatch {
    /// The share of the area that comes out on the wrong side of the outline.
    pub pixels: f32,
    /// The same, with each place weighted by its distance from the outline.
    pub weighted_pixels: f32,
    /// The difference from the true distance, weighted to fade with distance from the outline.
    pub weighted_distance: f32,
}

impl Texture {
    /// Compares the texture with the shape and the transform that it was made from.
    pub fn measure(&self, shape: &Shape, transform: &Transform) -> Result<Mismatch> {
        ensure!(
            self.kind().is_distance() && !self.is_empty(),
            InvalidArgument,
            "only a texture with distances can be measured"
        );
        ensure!(
            u64::from(self.width()) * u64::from(self.height()) <= MAX_MEASURED_TEXELS,
            LimitExceeded,
            "a texture of more than {MAX_MEASURED_TEXELS} texels cannot be measured"
        );
        let field = ExactField::try_new(shape.transformed(transform)?)?;
        SampleGrid::check_room((self.width() * SAMPLES) as usize, SAMPLES as usize)?;
        let outermost = self.range_middle() - 0.5 * self.range();
        let innermost = self.range_middle() + 0.5 * self.range();
        let limit = innermost.max(-outermost);
        let places =
            |samples: std::ops::Range<u32>| samples.map(|sample| (sample as f32 + 0.5) / SAMPLES as f32);
        let mut grid = SampleGrid::default();
        let mut sums = [0.0f64; 3];
        for texel_row in 0..self.height() {
            grid.place(
                places(0..self.width() * SAMPLES),
                places(texel_row * SAMPLES..(texel_row + 1) * SAMPLES),
                false,
            );
            field.sample_grid(Query::within(limit), &mut grid);
            for row in 0..grid.rows {
                for (&truth, &x) in grid.row(row).iter().zip(&grid.xs) {
                    let truth = truth.clamp(outermost, innermost);
                    let shown = (self.value_at(x, grid.ys[row]) - self.edge_value()) * self.range();
                    let wrong = f32::from((shown > 0.0) != (truth > 0.0));
                    let terms = [
                        wrong,
                        wrong * truth.abs(),
                        (shown - truth).abs() * (-truth.abs() * SAMPLES as f32 / FALLOFF).exp(),
                    ];
                    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += f64::from(term));
                }
            }
        }
        let count = f64::from(self.width() * SAMPLES) * f64::from(self.height() * SAMPLES);
        let [pixels, weighted_pixels, weighted_distance] = sums.map(|sum| (sum / count) as f32);
        Ok(Mismatch { pixels, weighted_pixels, weighted_distance })
    }
}
