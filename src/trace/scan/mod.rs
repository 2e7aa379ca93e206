//! Outlines from the edges in an image, which its pixels, its blur and its noise have moved.
//!
//! Local measures of turning fail where corners lie a few pixels apart, or where noise turns as much as they do. So the
//! noise and the blur are measured, and each ring gets the briefest description that explains its points.
//!
//! 1. `parts` cuts the ring into lines and arcs.
//! 2. `sharpen` takes out those that blur made, and puts in the short sides that it hid.
//! 3. `frame` makes knots of the corners and of the lines' ends. Curves are fitted between them, as for a field.
//! 4. `check` holds a small ring's outline against its points. If it fails, plainer outlines are tried.

mod arc;
mod blur;
mod check;
mod edge;
mod frame;
mod joints;
mod noise;
mod parts;
mod refit;
mod sharpen;
mod whole;

use super::knots::{frame as local_frame, with_extrema};
use super::outline::{Outline, outline};
use super::ring::{Gauge, Ring};
use crate::error::Result;
use crate::field::{BitmapEdges, BitmapOptions};
use crate::image::Image;
use crate::shape::Point;
use check::verdict;
use edge::{Edge, Quality};

/// In pixels: how far a point of a clean black-and-white image may be from the edge, and its deviation.
const BILEVEL_ERROR: f32 = 0.5;
const BILEVEL_NOISE: f32 = 0.27;
/// The points of a clean grey image count as having this share of the tolerance as their noise.
const TOLERATED_NOISE: f32 = 0.2;
const LEAST_NOISE: f32 = 0.04;
/// In pixels. An edge that is noisier is too ragged to follow, so the image is smoothed first.
const RAGGED: f32 = 0.13;
const ROUGHNESS_PER_PASS: f32 = 0.25;
/// A ragged black-and-white scan was blurred before it was thresholded, by about this much, which no longer shows.
const THRESHOLDED_BLUR: f32 = 1.0;
/// Where an image has shades, its outline follows one level, and no more blur than this is undone.
const SHADED_BLUR: f32 = 0.6;
const MAX_SMOOTHING_PASSES: usize = 8;
/// A black-and-white ring with more points has long steps, whose errors are bounded and far from independent. Least
/// squares would keep those steps, so its knots are found as a field's are.
const MAX_BILEVEL_POINTS: usize = 160;
/// So are those of an image with more points in all, which would take minutes.
const MAX_POINTS: usize = 1 << 21;
/// Checking an outline takes quadratic time, and a ring with more points has few details as small as the blur.
const MAX_CHECKED_POINTS: usize = 600;
/// The searches for short sides that an image's rings share. A letter needs a few dozen, and a photograph would use
/// millions.
const SEARCHES: u64 = 20_000;

/// The edges of an image, and what is known of their errors.
pub(super) struct Scan<'a> {
    pub edges: BitmapEdges<'a>,
    quality: Quality,
    tolerance: f32,
    /// In all rings.
    points: usize,
}

impl<'a> Scan<'a> {
    pub fn new(image: &'a Image, ink: &BitmapOptions, tolerance: f32) -> Result<Self> {
        let mut edges = BitmapEdges::new(image, ink)?;
        let ceiling = noise::ceiling(&edges);
        // Smoothing spreads the bumps and the steps of a black-and-white edge, but they are still there.
        let least_noise = if edges.is_bilevel { BILEVEL_NOISE } else { LEAST_NOISE };
        let is_clean = edges.is_bilevel && !noise::is_bumpy(&edges.rings);
        let roughness = if is_clean { 0.0 } else { noise::roughness(&edges).max(least_noise).min(ceiling) };
        if roughness > RAGGED {
            let passes = roughness * edges.blur.max(1.0) / ROUGHNESS_PER_PASS;
            let passes = (passes.ceil() as usize).min(MAX_SMOOTHING_PASSES);
            let hidden = if edges.is_bilevel { THRESHOLDED_BLUR } else { 0.0 };
            drop(edges);
            edges = BitmapEdges::smoothed(image, ink, passes)?;
            edges.blur = (edges.blur * edges.blur + hidden * hidden).sqrt();
        }
        let mut quality = Quality { noise: BILEVEL_NOISE, blur: edges.blur, is_bilevel: edges.is_bilevel };
        if !edges.is_bilevel {
            quality.noise = noise::deviation(&edges.rings, quality.reach() + 2).min(ceiling).max(least_noise);
        }
        if edges.is_shaded && !edges.is_bilevel {
            quality.blur = quality.blur.min(SHADED_BLUR);
            quality.noise = quality.noise.min(BILEVEL_NOISE);
        }
        quality.noise = quality.noise.max(TOLERATED_NOISE * tolerance);
        let points = edges.rings.iter().map(Vec::len).sum();
        Ok(Self { edges, quality, tolerance, points })
    }

    fn gauge(&self, quality: &Quality) -> Gauge<'static> {
        let Quality { noise, is_bilevel, .. } = *quality;
        let noise = if is_bilevel { BILEVEL_ERROR } else { 1.6 * noise };
        let reach = if is_bilevel { 4 } else { quality.reach() + 2 };
        Gauge { noise, tolerance: self.tolerance + noise, reach, least_corner: 0.6, field: None }
    }

    pub fn outline(&self, points: &[Point]) -> Outline {
        if let Some(rectangle) = whole::rectangle(points) {
            return rectangle;
        }
        if self.quality.is_bilevel && points.len() > MAX_BILEVEL_POINTS || self.points > MAX_POINTS {
            return by_turning(&Ring::new(points), &self.gauge(&self.quality));
        }
        let quality = self.quality.of_ring(points);
        let gauge = self.gauge(&quality);
        let searches = points.len() as u64 * SEARCHES / self.points as u64;
        let edge = Edge::new(&self.edges, points, quality, searches as usize);
        if let Some(circle) = whole::circle(&edge, self.tolerance) {
            return circle;
        }
        let by_parts = |parts| {
            let (knots, points) = frame::frame(&edge, parts, self.tolerance);
            let ring = Ring::new(&points);
            outline(&ring, &with_extrema(&ring, knots, &gauge), &gauge)
        };
        let blunt = parts::parts(&edge);
        let sharpened = by_parts(sharpen::sharpen(&edge, blunt.clone()));
        if points.len() > MAX_CHECKED_POINTS || verdict(&edge, &sharpened).is_sound {
            return sharpened;
        }
        let priced = |outline: Outline| (verdict(&edge, &outline).cost, outline);
        let others =
            [by_parts(blunt), by_turning(&edge.ring, &gauge), smooth(&edge.ring, &gauge)].map(priced);
        others
            .into_iter()
            .fold(priced(sharpened), |best, other| if other.0 < best.0 { other } else { best })
            .1
    }
}

/// The outline whose knots are found from how the points turn, as a field's are.
fn by_turning(ring: &Ring, gauge: &Gauge) -> Outline {
    outline(ring, &with_extrema(ring, local_frame(ring, gauge), gauge), gauge)
}

/// The outline without corners, which keeps closest to the points.
fn smooth(ring: &Ring, gauge: &Gauge) -> Outline {
    outline(ring, &with_extrema(ring, Vec::new(), gauge), gauge)
}
