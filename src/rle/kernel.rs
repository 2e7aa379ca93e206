//! The weighting functions that a master can be filtered with, as their integrals.
//!
//! Only arithmetic is used, so that every platform gives the same bytes.

/// How a master's ink near a pixel's centre counts towards that pixel. The reaches are those at a width of 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Filter {
    /// The area under the pixel, as in a plain fill.
    #[default]
    Box,
    /// Falls evenly to nothing at one pixel. Thin strokes change less with their phase.
    Triangle,
    /// A bell whose standard deviation is half a pixel, cut off at two pixels. It is the softest.
    Gaussian,
    /// Mitchell and Netravali's cubic, which reaches two pixels. It is about as sharp as the triangle, and smoother.
    Mitchell,
    /// A cubic that reaches two pixels. It sharpens edges, and what it overshoots by is clipped.
    CatmullRom,
}

impl Filter {
    /// How far from the centre it has any weight.
    pub(super) fn radius(self) -> f64 {
        match self {
            Self::Box => 0.5,
            Self::Triangle => 1.0,
            Self::Gaussian | Self::Mitchell | Self::CatmullRom => 2.0,
        }
    }

    /// The weight between the centre and `place`, from -0.5 to 0.5.
    pub(super) fn integral(self, place: f64) -> f64 {
        let distance = place.abs();
        let weight = match self {
            _ if distance >= self.radius() => 0.5,
            Self::Box => distance,
            Self::Triangle => distance - 0.5 * distance * distance,
            Self::Gaussian => 0.5 * erf(distance * std::f64::consts::SQRT_2) / ERF_AT_CUTOFF,
            Self::Mitchell => cubic_integral(distance, 1.0 / 3.0, 1.0 / 3.0),
            Self::CatmullRom => cubic_integral(distance, 0.0, 0.5),
        };
        weight * place.signum()
    }
}

const ERF_AT_CUTOFF: f64 = erf(2.0 * std::f64::consts::SQRT_2);

/// The error function of a positive number to within 3e-7, by formula 7.1.28 of Abramowitz and Stegun.
const fn erf(x: f64) -> f64 {
    let high_terms = 0.000_152_014_3 + x * (0.000_276_567_2 + x * 0.000_043_063_8);
    let base = 1.0 + x * (0.070_523_078_4 + x * (0.042_282_012_3 + x * (0.009_270_527_2 + x * high_terms)));
    let fourth_power = (base * base) * (base * base);
    1.0 - 1.0 / ((fourth_power * fourth_power) * (fourth_power * fourth_power))
}

/// The integral from 0 to `x`, which is under 2, of Mitchell and Netravali's cubic with the parameters B and C.
fn cubic_integral(x: f64, b: f64, c: f64) -> f64 {
    let of =
        |[k0, k1, k2, k3]: [f64; 4], x: f64| x * (k0 + x * (k1 / 2.0 + x * (k2 / 3.0 + x * k3 / 4.0))) / 6.0;
    let inner = [6.0 - 2.0 * b, 0.0, -18.0 + 12.0 * b + 6.0 * c, 12.0 - 9.0 * b - 6.0 * c];
    let outer = [8.0 * b + 24.0 * c, -12.0 * b - 48.0 * c, 6.0 * b + 30.0 * c, -b - 6.0 * c];
    if x <= 1.0 { of(inner, x) } else { 0.5 - (of(outer, 2.0) - of(outer, x)) }
}
