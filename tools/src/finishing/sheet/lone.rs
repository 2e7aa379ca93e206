//! Traces a picture that holds one glyph.

use super::cutting::trace_coverage;
use super::plane::{Histogram, Plane};
use crate::finishing::drawings::Ink;
use anyhow::Result;
use glyphfield::image::Image;
use kurbo::BezPath;

/// Levels that are nearer than this are the same colour, with noise.
const LEAST_CONTRAST: u8 = 32;
/// Specks and pinholes of up to this share of the picture's height, squared, are removed.
const SPECK_SIDE: f64 = 0.01;

/// The outline in pixels from the bottom left corner. `tolerance` is a share of the picture's height.
///
/// The ink's own darkness is found out, but not its colour: a glyph may be cropped so closely that it fills the picture.
pub fn trace_lone_glyph(image: &Image, ink: Option<Ink>, tolerance: f64) -> Result<BezPath> {
    let mut plane = Plane::from_image(image);
    let is_light = match Plane::transparent_ground(image) {
        Some(ground) => ground == 0,
        None => ink == Some(Ink::Light),
    };
    if !is_light {
        plane.invert();
    }
    let levels = Histogram::of(plane.values.iter().copied());
    let [least, most] = [0.0, 1.0].map(|share| levels.quantile(share));
    if most - least >= LEAST_CONTRAST {
        let middle = least.midpoint(most);
        let paper =
            Histogram::of(plane.values.iter().copied().filter(|&level| level <= middle)).quantile(0.3);
        let full = Histogram::of(plane.values.iter().copied().filter(|&level| level > middle)).quantile(0.7);
        for level in &mut plane.values {
            *level = (255 * u32::from(level.saturating_sub(paper)) / u32::from(full - paper)).min(255) as u8;
        }
    }
    let height = plane.height as f64;
    trace_coverage(&plane, (SPECK_SIDE * height).powi(2) as u32, tolerance * height)
}
