//! Perry and Frisken's two perceptual hints, read from the slope of the coverage.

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
            let [left, right, below, above] =
                [at - channels, at + channels, at - stride, at + stride].map(|at| before[at]);
            // Ink increases to the right of a left edge, and above a bottom edge.
            let facing = (right - left).max(above - below).clamp(0.0, 1.0);
            let contrasted =
                (0.5 + (coverage - 0.5) * (1.0 + options.edge_contrast * facing)).clamp(0.0, 1.0);
            let thinness = (1.0 - (coverage + (left + right).min(below + above)) / THIN_STROKE).max(0.0);
            plane.values[at] =
                contrasted + 2.0 * options.darkening * thinness * contrasted * (1.0 - contrasted);
        }
    }
}
