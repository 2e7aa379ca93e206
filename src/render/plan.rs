//! Decides where a field is sampled, and which pixels it can touch.

use super::tone::Tone;
use super::{Effect, FieldSource, PixelMode, RenderOptions, Sampling, adaptive};
use crate::error::{Result, check_range, ensure};
use crate::field::{FieldInfo, Query};
use crate::hint::Warp;
use crate::image::PixelBox;
use crate::limits::MAX_POSITION;
use crate::shape::{Point, Rect, Transform, greater, lesser};

/// Small glyphs get at least this many samples per em, which resolves their corners and joins.
const MIN_SAMPLES_PER_EM: f32 = 32.0;
/// A stroke keeps its ink to within 2% if it is this many samples wide.
const MIN_SAMPLES_PER_STROKE: f32 = 0.75;
/// Samples along a pixel's side. More would cost much and show nothing.
const MAX_SAMPLES_PER_PIXEL: f32 = 12.0;
/// Detail below this share of a sample is left to a field's coarser levels.
const FINEST_DETAIL: f32 = 0.25;
/// Ink that reaches less than this into a pixel rounds to nothing.
const NEGLIGIBLE_PIXELS: f32 = 1.0 / 1024.0;

/// `value.floor() as i32` for values that fit, without the call that `floor` is on baseline x86-64.
#[inline]
pub(crate) fn floor_to_int(value: f32) -> i32 {
    // The sum has no room for a fraction, so its low bits are the nearest whole number.
    let nearest = (f64::from(value) + 6_755_399_441_055_744.0).to_bits() as i32;
    nearest.wrapping_sub(i32::from(nearest as f32 > value))
}

#[inline]
fn ceil_to_int(value: f32) -> i32 {
    floor_to_int(-value).wrapping_neg()
}

/// A pen position as whole pixels and the fraction that is left. Y is down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pen {
    pub whole: [i32; 2],
    pub fraction: Point,
}

impl Pen {
    #[inline(always)]
    pub fn check(position: Point) -> Result<()> {
        check_range("the position's x", position.x, -MAX_POSITION, MAX_POSITION)?;
        check_range("the position's y", position.y, -MAX_POSITION, MAX_POSITION)
    }

    /// Rounds a checked position along each axis that the options fit to the grid.
    #[inline(always)]
    pub fn new(position: Point, options: &RenderOptions) -> Self {
        let snap =
            |value: f32, is_fitted: bool| if is_fitted { floor_to_int(value + 0.5) as f32 } else { value };
        let [across, up] = options.fitted_axes();
        let position = Point::new(snap(position.x, across), snap(position.y, up));
        let whole = [floor_to_int(position.x), floor_to_int(position.y)];
        Self { whole, fraction: position - Point::new(whole[0] as f32, whole[1] as f32) }
    }
}

/// The pixels that ink within `bounds` can touch. The options have been checked.
#[inline]
pub(crate) fn pixel_box(
    bounds: Rect,
    warp: Option<&Warp>,
    options: &RenderOptions,
    pen: Pen,
) -> Result<PixelBox> {
    if bounds.is_empty() {
        return Ok(PixelBox::new(pen.whole[0], pen.whole[1], 0, 0));
    }
    let bounds = warp.map_or(bounds, |[x, y]| {
        Rect::new(x.fit(bounds.x_min), y.fit(bounds.y_min), x.fit(bounds.x_max), y.fit(bounds.y_max))
    });
    let ink = to_pixels(options, pen).apply_to_rect(bounds);
    let filter = Tone::new(options).filter_width;
    let margin = |stripes: usize| {
        (options.embolden + options.effect_reach()).max(0.0) + 0.5 * (filter - 1.0 / stripes as f32)
    };
    box_round(ink, options.mode.stripes().map(margin), pen)
}

/// The pixels within `margins` of `ink`, which counts rightwards and upwards from the pen's whole pixel.
#[inline(always)]
pub(super) fn box_round(ink: Rect, margins: [f32; 2], pen: Pen) -> Result<PixelBox> {
    let nothing = PixelBox::new(pen.whole[0], pen.whole[1], 0, 0);
    let [across, down] = margins.map(|margin| margin - NEGLIGIBLE_PIXELS);
    ensure!(
        ink.grown(across.max(down)).magnitude() <= MAX_POSITION,
        LimitExceeded,
        "the ink reaches more than {MAX_POSITION} pixels from the pen"
    );
    let left = floor_to_int(ink.x_min - across);
    let top = -ceil_to_int(ink.y_max + down);
    let right = ceil_to_int(ink.x_max + across);
    let bottom = -floor_to_int(ink.y_min - down);
    let found = PixelBox::new(left, top, (right - left).max(0) as u32, (bottom - top).max(0) as u32);
    Ok(if found.is_empty() { nothing } else { found.moved(pen.whole[0], pen.whole[1]) })
}

/// From ems to pixels that count rightwards and upwards from the pen's whole pixel.
#[inline]
pub(super) fn to_pixels(options: &RenderOptions, pen: Pen) -> Transform {
    let size = options.size;
    options.transform.then(&Transform {
        dx: pen.fraction.x,
        dy: -pen.fraction.y,
        ..Transform::scale(size, size)
    })
}

/// Samples along a pixel's side before the field's own needs are known.
#[inline]
fn least_samples(options: &RenderOptions, pixels_per_em: f32) -> f32 {
    // Sampling the exact field is the larger part of a one-off drawing, so it gets half as fine a grid.
    let per_em =
        if options.source == FieldSource::Exact { 0.5 * MIN_SAMPLES_PER_EM } else { MIN_SAMPLES_PER_EM };
    per_em / pixels_per_em
}

/// How far from the outline effects and sampling patterns read, in pixels.
#[inline]
fn fixed_reach(options: &RenderOptions) -> f32 {
    let pattern = if options.sampling == Sampling::Adaptive { 2.0 * adaptive::RADIUS } else { 0.0 };
    options.embolden.abs() + options.effect_reach() + pattern
}

/// The range, in ems, that a field should hold to be drawn with these options.
#[inline(always)]
pub(crate) fn wanted_range(options: &RenderOptions) -> f32 {
    let (least, _) = options.pixels_per_em();
    let ramp = match options.sampling {
        // The grid is made finer if the field holds less.
        Sampling::Auto => 0.0,
        Sampling::Single | Sampling::Adaptive => 0.5 * Tone::new(options).filter_width,
    };
    (fixed_reach(options) + ramp) / least
}

/// How one field is sampled for one drawing.
pub(super) struct Plan<'a> {
    pub options: &'a RenderOptions,
    pub tone: Tone,
    pub warp: Option<&'a Warp>,
    /// From upward pixels to ems, before the warp.
    pub to_field: Transform,
    /// Samples in a pixel, across and down.
    pub samples: [usize; 2],
    /// The distance between samples in pixels, across and down.
    pub spacing: [f32; 2],
    /// Distances from this up may have been clamped, so they only say which side a sample is on.
    pub saturated: f32,
    /// The width of a sample's own ramp, in samples.
    pub ramp_width: f32,
    /// Ems per pixel, if that is the same everywhere and in every direction and the samples are square.
    pub uniform_scale: Option<f32>,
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
        let (least, most) = options.pixels_per_em();
        let squeezed = warp.map_or(least, |[x, y]| least / x.steepest().max(y.steepest()));
        let tone = Tone::new(options);
        let fixed = fixed_reach(options);
        ensure!(
            (fixed == 0.0 && options.sampling == Sampling::Auto)
                || wanted_range(options) <= info.range * 1.001,
            FieldRange,
            "this drawing reads distances up to {:.4} from the outline, but the field holds {:.4}",
            wanted_range(options),
            info.range
        );
        let spare = info.range * least - fixed;
        let side = samples_per_side(info, options, least, spare, tone.filter_width);
        let [across, down] = options.mode.stripes();
        let striped = side.next_multiple_of(3);
        let samples = [if across == 1 { side } else { striped }, if down == 1 { side } else { striped }];
        let spacing = 1.0 / side as f32;
        let ramp_width = if samples == [1, 1] { tone.filter_width } else { 1.0 };
        // Where the field is clamped short of the ramp's end, a steeper ramp still reaches black and white.
        let ramp_width = ramp_width.min((2.0 * spare / spacing).max(1e-3));
        let is_uniform = warp.is_none() && most <= least * 1.001 && samples[0] == samples[1];
        Ok(Self {
            options,
            tone,
            warp,
            to_field: to_pixels(options, pen).inverse()?,
            samples,
            spacing: if samples[0] == samples[1] {
                [spacing; 2]
            } else {
                [1.0 / samples[0] as f32, 1.0 / samples[1] as f32]
            },
            saturated: 0.995 * info.range,
            ramp_width,
            uniform_scale: is_uniform.then_some(1.0 / least),
            query: Query {
                reach: (fixed + 0.501 * ramp_width * spacing) / squeezed,
                detail: FINEST_DETAIL / (most * samples[0].max(samples[1]) as f32),
            },
        })
    }
}

/// `spare` is how far beyond the effects the field holds distances, in pixels.
#[inline]
fn samples_per_side(
    info: &FieldInfo,
    options: &RenderOptions,
    pixels_per_em: f32,
    spare: f32,
    filter: f32,
) -> usize {
    if options.sampling != Sampling::Auto {
        return 1;
    }
    let designed = info.stroke_width * pixels_per_em;
    let stroke = match options.effect {
        Effect::Outline => designed.min(options.effect_size.max(0.5)),
        _ => greater(designed + 2.0 * options.embolden, 0.5 * designed),
    };
    let count = |wanted: f32| ceil_to_int(lesser(wanted, MAX_SAMPLES_PER_PIXEL)).max(1) as usize;
    if options.mode == PixelMode::Mono {
        // An odd count puts a sample at the pixel's centre; the others look for strokes between centres.
        return if options.dropout_control && stroke < 4.0 { count(1.5 / stroke).max(5) | 1 } else { 1 };
    }
    let for_strokes = MIN_SAMPLES_PER_STROKE / stroke;
    let wanted =
        greater(greater(least_samples(options, pixels_per_em), for_strokes), 0.499 / greater(spare, 1e-3));
    // A lone sample has the whole filter as its ramp, which needs wider strokes and more range.
    let needs_two = filter > 1.0 && (stroke < MIN_SAMPLES_PER_STROKE * filter || spare < 0.5 * filter);
    count(wanted).max(if needs_two { 2 } else { 1 })
}
