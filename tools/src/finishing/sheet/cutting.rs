//! Cuts a glyph out of the photograph, square on, and traces it.

use super::blots::{Blot, Inking};
use super::plane::Plane;
use super::view::{View, pixel_bounds};
use crate::formats::outlines::to_bez_path;
use anyhow::Result;
use glyphfield::field::BitmapOptions;
use glyphfield::image::{Image, PixelBox, PixelFormat};
use glyphfield::trace::{TraceOptions, trace_image};
use kurbo::{Affine, BezPath, Point, Rect, Vec2};

/// Larger writing is reduced to this cap height, in pixels, since finer detail is the paper's and not the letter's.
const TRACED_CAP_HEIGHT: f64 = 110.0;
/// But strokes are not reduced to fewer pixels than this.
const LEAST_STROKE_WIDTH: f64 = 5.0;
/// Pixels round a blot that hold the blurred rest of its edge.
const FRINGE: usize = 3;
/// A glyph's own darkness sets the level of its edge, unless it is less than this share of the sheet's.
const FAINTEST_GLYPH: f64 = 0.75;
/// Holes of up to this many square stroke widths are grain.
const PINHOLE_AREA: f64 = 0.12;

pub struct Cutter<'a> {
    pub darkness: &'a Plane,
    pub inking: &'a Inking,
    pub view: &'a View,
    /// On the levelled sheet.
    pub cap_height: f64,
    /// How far outlines may stray, in cap heights.
    pub tolerance: f64,
}

impl Cutter<'_> {
    /// Some blots and their fringes without any other ink, and the pixel at which that cutting starts.
    fn isolated(&self, blots: &[&Blot]) -> (Plane, Vec2) {
        let bounds = blots
            .iter()
            .map(|blot| pixel_bounds(blot))
            .reduce(|all, next| all.union(next))
            .unwrap_or_default();
        let left = (bounds.x0 as usize).saturating_sub(FRINGE);
        let top = (bounds.y0 as usize).saturating_sub(FRINGE);
        let width = (bounds.x1 as usize + FRINGE + 1).min(self.darkness.width) - left;
        let height = (bounds.y1 as usize + FRINGE + 1).min(self.darkness.height) - top;
        let mut own = Plane { width, height, values: vec![0; width * height] };
        for [x, y] in blots.iter().flat_map(|blot| blot.pixels()) {
            own.values[(y - top) * width + x - left] = 1;
        }
        let near = own.dilated(FRINGE);
        let value = |x, y| {
            let darkness = self.darkness.at(left + x, top + y);
            let is_fringe = near.at(x, y) == 1 && f64::from(darkness) <= self.inking.threshold;
            if own.at(x, y) == 1 || is_fringe { darkness } else { 0 }
        };
        (Plane::from_fn(width, height, value), Vec2::new(left as f64, top as f64))
    }

    /// The outline, on the levelled sheet, of some blots that lie within `bounds` there.
    pub fn trace(&self, blots: &[&Blot], bounds: Rect) -> Result<BezPath> {
        let (cutting, origin) = self.isolated(blots);
        let scale =
            (TRACED_CAP_HEIGHT / self.cap_height).max(LEAST_STROKE_WIDTH / self.inking.stroke_width).min(1.0);
        let frame = bounds.inflate(FRINGE as f64 / scale, FRINGE as f64 / scale);
        let width = (frame.width() * scale).ceil() as usize;
        let height = (frame.height() * scale).ceil() as usize;
        let to_sheet = Affine::translate(frame.origin().to_vec2()) * Affine::scale(1.0 / scale);

        let own_darkness = blots.iter().map(|blot| blot.darkness).fold(0.0, f64::max);
        let full = own_darkness.max(FAINTEST_GLYPH * self.inking.darkness);
        let samples = (1.0 / scale).round() as usize;
        let coverage = Plane::from_fn(width, height, |x, y| {
            let sample = |index: usize| {
                let within = Vec2::new((index % samples) as f64 + 0.5, (index / samples) as f64 + 0.5)
                    / samples as f64;
                let point = to_sheet * (Point::new(x as f64, (height - 1 - y) as f64) + within);
                cutting.sample(self.view.pixel(point) - origin)
            };
            let darkness = (0..samples * samples).map(sample).sum::<f64>() / (samples * samples) as f64;
            (255.0 * darkness / full + 0.5) as u8
        });
        let pinhole = PINHOLE_AREA * (self.inking.stroke_width * scale).powi(2);
        let coverage = with_faint_strokes(&coverage);
        let traced = trace_coverage(&coverage, pinhole as u32, self.tolerance * self.cap_height * scale)?;
        Ok(to_sheet * traced)
    }
}

/// Darkens hairlines and light strokes, which would otherwise break where they fall below half of the ink's darkness.
fn with_faint_strokes(coverage: &Plane) -> Plane {
    /// A stroke whose middle is fainter than this is darkened to it, by a factor of at most the second.
    const LEAST_PEAK: f64 = 0.7 * 255.0;
    const MOST_GAIN: f64 = 1.6;
    let peaks = coverage.dilated(FRINGE - 1);
    Plane::from_fn(coverage.width, coverage.height, |x, y| {
        let gain = (LEAST_PEAK / f64::from(peaks.at(x, y))).clamp(1.0, MOST_GAIN);
        (f64::from(coverage.at(x, y)) * gain) as u8
    })
}

/// The outline of a picture in which ink is 255, in pixels from its bottom left corner.
pub fn trace_coverage(coverage: &Plane, speck_area: u32, tolerance: f64) -> Result<BezPath> {
    /// Pixels cannot show anything finer.
    const LEAST_TOLERANCE: f64 = 0.25;
    let place = PixelBox::new(0, 0, coverage.width as u32, coverage.height as u32);
    let image = Image::from_pixels(&coverage.values, coverage.width, place, PixelFormat::Grey8)?;
    let ink = BitmapOptions::default().with_invert(true).with_speck_area(speck_area.max(2));
    let options = TraceOptions::default().with_tolerance(tolerance.max(LEAST_TOLERANCE) as f32);
    Ok(to_bez_path(&trace_image(&image, &ink, &options)?))
}
