//! The curve from filtered coverage to density: ramp, cutoffs and gamma.

use super::{PixelMode, Ramp, RenderOptions};

/// Below this size, cutoffs that follow the size start to move.
const FOLLOWING_STARTS: f32 = 32.0;
/// At this size and below they have moved all the way.
const FOLLOWING_ENDS: f32 = 8.0;

#[derive(Clone, Copy)]
pub(super) struct Tone {
    /// The width of the box filter that spans both cutoffs, in pixels.
    pub filter_width: f32,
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
            let smallness = ((FOLLOWING_STARTS - options.pixels_per_em().0)
                / (FOLLOWING_STARTS - FOLLOWING_ENDS))
                .clamp(0.0, 1.0);
            outside *= 1.0 - 0.1 * smallness;
            inside *= 1.0 - 0.4 * smallness;
        }
        let filter_width =
            if options.mode == PixelMode::Mono { 1.0 } else { (2.0 * inside.max(-outside)).max(1.0) };
        Self { filter_width, outside, inside, ramp: options.ramp, gamma: options.gamma }
    }

    #[inline]
    pub fn is_identity(&self) -> bool {
        self.inside - self.outside == self.filter_width && self.ramp == Ramp::Linear && self.gamma == 1.0
    }

    /// Beside a straight edge, coverage is linear in the distance, so the distance can be read back from it.
    pub fn apply(&self, coverage: f32) -> f32 {
        let along = ((coverage - 0.5) * self.filter_width - self.outside) / (self.inside - self.outside);
        // Gamma would raise rounding noise to a visible level.
        if along <= 1e-4 || along >= 1.0 {
            return if along >= 1.0 { 1.0 } else { 0.0 };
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
