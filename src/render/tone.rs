//! The tone curve, which takes a pixel's filtered coverage to its final level by the cutoffs, the ramp and gamma.
//!
//! The cutoffs are distances from the edge, but pixels are filtered before the curve is applied. That works because,
//! beside a straight edge, a box filter's coverage is linear in the distance, which can therefore be read back from it.

use super::{PixelMode, Ramp, RenderOptions};

/// Below this size, cutoffs that follow the size start to move.
const FOLLOWING_STARTS: f32 = 32.0;
/// At this size and below they have moved all the way.
const FOLLOWING_ENDS: f32 = 8.0;

/// The curve of one drawing.
#[derive(Clone, Copy)]
pub(super) struct Tone {
    /// The width of the box filter that spans both cutoffs, in pixels.
    pub filter_width: f32,
    /// The distances at which the level starts to rise and is full, in pixels.
    outside: f32,
    inside: f32,
    ramp: Ramp,
    gamma: f32,
}

impl Tone {
    #[inline]
    pub fn new(options: &RenderOptions) -> Self {
        let mut outside = options.outside_cutoff;
        let mut inside = options.inside_cutoff;
        if options.cutoffs_follow_size {
            let size = options.pixels_per_em().least;
            let smallness = ((FOLLOWING_STARTS - size) / (FOLLOWING_STARTS - FOLLOWING_ENDS)).clamp(0.0, 1.0);
            outside *= 1.0 - 0.1 * smallness;
            inside *= 1.0 - 0.4 * smallness;
        }
        let filter_width =
            if options.mode == PixelMode::Mono { 1.0 } else { (2.0 * inside.max(-outside)).max(1.0) };
        Self { filter_width, outside, inside, ramp: options.ramp, gamma: options.gamma }
    }

    /// Whether the curve leaves coverage as it is.
    #[inline]
    pub fn is_identity(&self) -> bool {
        self.inside - self.outside == self.filter_width && self.ramp == Ramp::Linear && self.gamma == 1.0
    }

    /// The level for some coverage. Both run from 0 to 1.
    pub fn apply(&self, coverage: f32) -> f32 {
        let distance = (coverage - 0.5) * self.filter_width;
        let along = (distance - self.outside) / (self.inside - self.outside);
        // What is nearly blank becomes blank, because gamma would raise rounding noise to a visible level.
        if along <= 1e-4 {
            return 0.0;
        }
        if along >= 1.0 {
            return 1.0;
        }
        let centred = 2.0 * along - 1.0;
        let density = match self.ramp {
            Ramp::Linear => along,
            Ramp::Gaussian => 0.5 + 0.5 * gaussian_integral(2.0 * centred) / gaussian_integral(2.0),
            Ramp::Sigmoid => 0.5 + 0.5 * (2.5 * centred).tanh() / 2.5f32.tanh(),
        };
        if self.gamma == 1.0 { density } else { density.powf(1.0 / self.gamma) }
    }
}

/// The integral of exp(-t²/2) from 0 to `x`, by its Taylor series. Twelve terms reach 1e-6 at 2.
fn gaussian_integral(x: f32) -> f32 {
    let mut term = x;
    let mut sum = x;
    for order in 1..12 {
        term *= -0.5 * x * x / order as f32;
        sum += term / (2 * order + 1) as f32;
    }
    sum
}
