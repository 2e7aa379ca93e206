//! Perry and Frisken's two perceptual adjustments: more contrast on left and bottom edges, and darker thin strokes.
//!
//! Both are read from the coverage of each pixel's four neighbours.

use super::RenderOptions;
use super::resolve::Plane;

/// A stroke with less ink than this across three pixels counts as thin.
const THIN_STROKE: f32 = 1.25;

/// Adjusts all but the outermost pixels of `plane`, which serve as their neighbours.
pub(super) fn adjust(
    options: &RenderOptions,
    plane: &mut Plane,
    [width, height]: [usize; 2],
    channels: usize,
) {
    let before = plane.values[..plane.stride * height].to_vec();
    let stride = plane.stride;
    for row in 1..height - 1 {
        for at in row * stride + channels..row * stride + (width - 1) * channels {
            let coverage = before[at];
            let left = before[at - channels];
            let right = before[at + channels];
            let below = before[at - stride];
            let above = before[at + stride];
            // Ink increases to the right of a left edge, and above a bottom edge.
            let facing = (right - left).max(above - below).clamp(0.0, 1.0);
            let contrasted =
                (0.5 + (coverage - 0.5) * (1.0 + options.edge_contrast * facing)).clamp(0.0, 1.0);
            // A stroke is crossed in the direction that has less ink.
            let stroke_ink = coverage + (left + right).min(below + above);
            let thinness = (1.0 - stroke_ink / THIN_STROKE).max(0.0);
            // The darkening is greatest at half coverage, and leaves blank and full pixels as they are.
            plane.values[at] =
                contrasted + 2.0 * options.darkening * thinness * contrasted * (1.0 - contrasted);
        }
    }
}
