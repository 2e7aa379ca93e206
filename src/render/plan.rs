//! Decides how a field is sampled for one drawing.
//!
//! Each sample's distance becomes a share of ink along a ramp that is one sample wide, and a pixel is the mean of its
//! samples. One sample per pixel is enough for a large glyph. A finer grid is chosen where the glyph is small, where
//! its strokes are thin, or where the field holds too short a range for a wider ramp.

use super::placement::{Pen, box_around, ceil_to_int, to_pixels};
use super::tone::Tone;
use super::{Effect, FieldSource, PixelMode, RenderOptions, Sampling, adaptive};
use crate::error::{Result, ensure};
use crate::field::{FieldInfo, Query, Warp};
use crate::image::PixelBox;
use crate::shape::{Rect, ScaleRange, Transform, greater, lesser};

/// Small glyphs get at least this many samples per em, which resolves their corners and joins.
const MIN_SAMPLES_PER_EM: f32 = 32.0;
/// A stroke keeps its ink to within 2% if it is this many samples wide.
const MIN_SAMPLES_PER_STROKE: f32 = 0.75;
/// Samples along a pixel's side. More would cost much and show nothing.
const MAX_SAMPLES_PER_PIXEL: f32 = 12.0;
/// Detail below this share of a sample is left to a field's coarser levels.
const FINEST_DETAIL: f32 = 0.25;
/// In black and white, only strokes thinner than this many pixels are searched for between the pixels' centres.
const DROPOUT_STROKE_WIDTH: f32 = 4.0;
/// Two lengths whose ratio is below this differ only by rounding.
const ROUNDING_RATIO: f32 = 1.001;

/// The pixels that a field's ink within `bounds` can touch. The options have been checked.
#[inline]
pub(super) fn pixel_box(
    bounds: Rect,
    warp: Option<&Warp>,
    options: &RenderOptions,
    pen: Pen,
) -> Result<PixelBox> {
    if bounds.is_empty() {
        return Ok(pen.empty_box());
    }
    let bounds = warp.map_or(bounds, |Warp { x, y }| {
        Rect::new(x.fit(bounds.x_min), y.fit(bounds.y_min), x.fit(bounds.x_max), y.fit(bounds.y_max))
    });
    let ink = to_pixels(options, pen).apply_to_rect(bounds);
    let growth = (options.embolden + options.effect_reach()).max(0.0);
    let filter_width = Tone::new(options).filter_width;
    // The filter is centred on a stripe, and spreads ink by as much as it overhangs that stripe.
    let margins = options.mode.stripes().map(|stripes| growth + 0.5 * (filter_width - 1.0 / stripes as f32));
    box_around(ink, margins, pen)
}

/// How far from the outline emboldening, the effect and the sampling pattern read, in pixels. The ramp comes on top.
#[inline]
fn reach_without_ramp(options: &RenderOptions) -> f32 {
    let pattern = if options.sampling == Sampling::Adaptive { 2.0 * adaptive::RADIUS } else { 0.0 };
    options.embolden.abs() + options.effect_reach() + pattern
}

/// The range, in ems, that a field must hold to be drawn with these options.
#[inline(always)]
pub(crate) fn wanted_range(options: &RenderOptions) -> f32 {
    let ramp = match options.sampling {
        // Automatic sampling makes its grid finer, and so its ramp narrower, to suit the field's range.
        Sampling::Auto => 0.0,
        Sampling::Single | Sampling::Adaptive => 0.5 * Tone::new(options).filter_width,
    };
    (reach_without_ramp(options) + ramp) / options.pixels_per_em().least
}

/// How one field is sampled for one drawing.
pub(super) struct Plan<'a> {
    pub options: &'a RenderOptions,
    pub tone: Tone,
    pub warp: Option<&'a Warp>,
    /// From pixels with y up to fitted ems. The warp then takes those back to the field's own.
    pub to_field: Transform,
    /// Samples in a pixel, in x and in y.
    pub samples: [usize; 2],
    /// The distance between samples in pixels, in x and in y.
    pub spacing: [f32; 2],
    /// Distances from this up may have been clamped, so they only say which side of the outline a sample is on.
    pub saturated: f32,
    /// The width of a sample's own ramp, in samples.
    pub ramp_width: f32,
    /// Ems per pixel, if that is the same everywhere and in every direction and the samples are square.
    pub uniform_scale: Option<f32>,
    /// How much of the field is needed.
    pub query: Query,
}

impl<'a> Plan<'a> {
    #[inline]
    pub fn new(
        info: &FieldInfo,
        warp: Option<&'a Warp>,
        options: &'a RenderOptions,
        pen: Pen,
    ) -> Result<Self> {
        let ScaleRange { least, most } = options.pixels_per_em();
        let tone = Tone::new(options);
        let reach = reach_without_ramp(options);
        let suits_any_range = reach == 0.0 && options.sampling == Sampling::Auto;
        ensure!(
            suits_any_range || wanted_range(options) <= info.range * ROUNDING_RATIO,
            FieldRange,
            "this drawing reads distances up to {:.4} from the outline, but the field holds {:.4}, in ems for a glyph; \
             make the field or the pack with a larger range, or make a compact pack",
            wanted_range(options),
            info.range
        );
        let ramp_room = info.range * least - reach;
        let per_side = samples_per_side(info, options, least, ramp_room, tone.filter_width);
        let spacing = 1.0 / per_side as f32;
        // Each of an LCD's three stripes needs a whole number of samples.
        let samples = options
            .mode
            .stripes()
            .map(|stripes| if stripes == 1 { per_side } else { per_side.next_multiple_of(3) });
        let is_square = samples[0] == samples[1];

        // A lone sample is not filtered afterwards, so its ramp stands for the whole filter.
        let ramp_width = if samples == [1, 1] { tone.filter_width } else { 1.0 };
        // Where the field is clamped short of the ramp's end, a steeper ramp still reaches black and white.
        let ramp_width = ramp_width.min((2.0 * ramp_room / spacing).max(1e-3));

        // A pixel spans most ems where the warp squeezes the design most.
        let least_warped = warp.map_or(least, |warp| least / warp.x.steepest().max(warp.y.steepest()));
        let query = Query {
            reach: (reach + 0.501 * ramp_width * spacing) / least_warped,
            detail: FINEST_DETAIL / (most * samples[0].max(samples[1]) as f32),
        };
        let is_uniform = warp.is_none() && most <= least * ROUNDING_RATIO && is_square;
        Ok(Self {
            options,
            tone,
            warp,
            to_field: to_pixels(options, pen).inverse()?,
            samples,
            spacing: if is_square { [spacing; 2] } else { samples.map(|count| 1.0 / count as f32) },
            saturated: 0.995 * info.range,
            ramp_width,
            uniform_scale: is_uniform.then_some(1.0 / least),
            query,
        })
    }

    /// The pixels that are computed beyond each side of a piece, for adjustments that read a pixel's neighbours.
    #[inline]
    pub fn border(&self) -> usize {
        let is_adjusted = self.options.edge_contrast > 0.0 || self.options.darkening > 0.0;
        usize::from(self.options.mode != PixelMode::Mono && is_adjusted)
    }
}

/// The samples along a pixel's side.
///
/// `ramp_room` is how much of the field's range is left for the ramp after the effects, in pixels.
#[inline]
fn samples_per_side(
    info: &FieldInfo,
    options: &RenderOptions,
    pixels_per_em: f32,
    ramp_room: f32,
    filter_width: f32,
) -> usize {
    if options.sampling != Sampling::Auto {
        return 1;
    }
    let stroke = drawn_stroke_width(info.stroke_width * pixels_per_em, options);
    if options.mode == PixelMode::Mono {
        if options.dropout_control && stroke < DROPOUT_STROKE_WIDTH {
            // An odd count puts a sample at the pixel's centre. The others look for strokes between centres.
            return sample_count(1.5 / stroke).max(5) | 1;
        }
        return 1;
    }
    let for_size = min_samples_per_em(options) / pixels_per_em;
    let for_strokes = MIN_SAMPLES_PER_STROKE / stroke;
    // A sample's ramp reaches half a sample from the edge.
    let for_range = 0.499 / greater(ramp_room, 1e-3);
    let count = sample_count(greater(greater(for_size, for_strokes), for_range));
    // A lone sample has the whole filter as its ramp, which needs wider strokes and more range.
    let needs_two = filter_width > 1.0
        && (stroke < MIN_SAMPLES_PER_STROKE * filter_width || ramp_room < 0.5 * filter_width);
    count.max(if needs_two { 2 } else { 1 })
}

/// The width of the thinnest line that is drawn from a stroke of the `designed` width, in pixels.
#[inline]
fn drawn_stroke_width(designed: f32, options: &RenderOptions) -> f32 {
    match options.effect {
        Effect::Outline => designed.min(options.effect_size.max(0.5)),
        _ => greater(designed + 2.0 * options.embolden, 0.5 * designed),
    }
}

#[inline]
fn min_samples_per_em(options: &RenderOptions) -> f32 {
    // Sampling the exact field is the larger part of a one-off drawing, so it gets half as fine a grid.
    if options.source == FieldSource::Exact { 0.5 * MIN_SAMPLES_PER_EM } else { MIN_SAMPLES_PER_EM }
}

/// Rounds a wanted number of samples up, within what a pixel may have.
#[inline]
fn sample_count(wanted: f32) -> usize {
    ceil_to_int(lesser(wanted, MAX_SAMPLES_PER_PIXEL)).max(1) as usize
}
