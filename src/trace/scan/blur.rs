//! Tells how well a sharp outline explains points that were found after it was blurred.
//!
//! The points lie where the blurred ink was at half its strength, so the outline is blurred in the same way, and its
//! level there says by how much it misses. The blur is the kernel `(1 - r²)²` on a disc, whose mass over the triangle
//! between a point and a line has a closed form.

use super::edge::Quality;
use crate::shape::Point;
use std::f32::consts::{FRAC_PI_2, PI, TAU};

/// The kernel's radius, in deviations.
const RADIUS: f32 = 2.83;
/// In radii. Farther from the outline than this, the level says little.
const SATURATION: f32 = 0.55;

/// The angle from one direction to another, to 1e-5. The system's `atan2` may differ between platforms.
pub(super) fn angle(from: Point, to: Point) -> f32 {
    let sine = from.cross(to);
    let cosine = from.dot(to);
    let ratio = sine.abs().min(cosine.abs()) / sine.abs().max(cosine.abs()).max(f32::MIN_POSITIVE);
    let terms = [0.020_835_1, -0.085_133, 0.180_141, -0.330_299_5, 0.999_866];
    let octant = ratio * terms.iter().fold(0.0, |sum, term| sum * ratio * ratio + term);
    let quadrant = if sine.abs() > cosine.abs() { FRAC_PI_2 - octant } else { octant };
    (if cosine < 0.0 { PI - quadrant } else { quadrant }).copysign(sine)
}

/// What a blurred outline is like at one point.
struct Reading {
    /// The distance to the sharp outline, in radii.
    nearest: f32,
    /// From 0 to 1. It means nothing where the kernel does not reach the outline.
    level: f32,
}

/// The ends of the `chain` of lines must lie well away from the point.
fn read(chain: &[Point], point: Point, quality: &Quality) -> Reading {
    let radius = RADIUS * quality.blur;
    let mut nearest = f32::MAX;
    // Apart from whole turns, only what lies under the kernel counts.
    let mut mass = 0.0;
    for ends in chain.windows(2) {
        let from = (ends[0] - point) * (1.0 / radius);
        let step = (ends[1] - ends[0]) * (1.0 / radius);
        let length = step.length().max(1e-6);
        let height = from.cross(step) / length;
        let start = from.dot(step) / length;
        let along = 0.0_f32.clamp(start, start + length);
        let square = height * height + along * along;
        nearest = nearest.min(square);
        if square < 1.0 && !quality.is_bilevel && length > 1e-5 {
            let squared = height * height;
            let half_chord = (1.0 - squared).sqrt();
            let integral = |u: f32| {
                let cubic = (2.0 * squared - 3.0) / 3.0 + 0.2 * u * u;
                height * u * (3.0 - 3.0 * squared + squared * squared + u * u * cubic)
            };
            let [enters, leaves] = [start.max(-half_chord), (start + length).min(half_chord)];
            let seen = angle(Point::new(height, enters), Point::new(height, leaves));
            mass += integral(leaves) - integral(enters) - seen;
        }
    }
    Reading { nearest: nearest.sqrt(), level: (mass / TAU).rem_euclid(1.0) }
}

/// How far the edge of a blurred `chain` of lines passes from `point`.
pub(super) fn miss(chain: &[Point], point: Point, quality: &Quality) -> f32 {
    let radius = RADIUS * quality.blur;
    let Reading { nearest, level } = read(chain, point, quality);
    if quality.is_bilevel || nearest > SATURATION {
        return nearest * radius;
    }
    // This undoes the level's profile across a straight edge.
    let excess = level - 0.5;
    radius * excess.abs() / (1.04 - 2.3 * excess * excess).sqrt()
}

/// The level that a blurred `chain` of lines has at a point near it.
pub(super) fn level(chain: &[Point], point: Point, quality: &Quality) -> f32 {
    read(chain, point, quality).level
}
