//! What tells one cached bitmap from another: its options, and the pen's place within a pixel.

use crate::pack::{BitmapKey, Fitting, Style};
use crate::render::{FieldSource, Hinting, PixelMode, RenderOptions, floor_to_int};
use crate::shape::{Point, Transform};

/// Where the source's code lies in a style's first word.
const SOURCE_BITS: u32 = 0xF00;
/// Where the mode and the hinting lie.
const FITTING_BITS: u32 = 0xFF;
/// The places within a pixel that a cache keeps by default.
pub(super) const USUAL_PHASES: u32 = 4;

/// Packs the options into words that compare exactly. The layout is part of the saved format.
///
/// The first word has four bits for each choice, and each number follows in a word of its own.
#[inline]
pub(super) fn style(options: &RenderOptions) -> Style {
    let &RenderOptions {
        size,
        transform: Transform { xx, xy, yx, yy, dx, dy },
        mode,
        hinting,
        source,
        sampling,
        ramp,
        outside_cutoff,
        inside_cutoff,
        gamma,
        embolden,
        effect,
        effect_size,
        edge_contrast,
        darkening,
        cutoffs_follow_size,
        dropout_control,
        // These choose among a glyph's pictures, which have keys of their own.
        pictures: _,
        palette: _,
    } = options;
    let choices = [
        mode as u8,
        hinting as u8,
        source_code(source),
        sampling as u8,
        ramp as u8,
        effect as u8,
        cutoffs_follow_size.into(),
        dropout_control.into(),
    ];
    let numbers = [
        size,
        xx,
        xy,
        yx,
        yy,
        dx,
        dy,
        outside_cutoff,
        inside_cutoff,
        gamma,
        embolden,
        effect_size,
        edge_contrast,
        darkening,
    ];
    let mut style = Style::default();
    style[0] = choices.iter().rev().fold(0, |word, &choice| word << 4 | u32::from(choice));
    // Adding zero turns -0 into 0, so that equal numbers have equal bits.
    style[1..=numbers.len()].copy_from_slice(&numbers.map(|number| (number + 0.0).to_bits()));
    style
}

/// The part of the options' style that decides a glyph's hinted metrics.
pub(super) fn fitting(options: &RenderOptions) -> Fitting {
    let [choices, size, xx, _, _, yy, ..] = style(options);
    [choices & FITTING_BITS, size, xx, yy]
}

/// Options with the same [`fitting`] as a style, unless it has values that no options give.
pub(super) fn fitting_options(style: &Style) -> Option<RenderOptions> {
    use PixelMode::*;
    let [choices, size, xx, _, _, yy, ..] = *style;
    let hintings = [Hinting::None, Hinting::Light, Hinting::Full, Hinting::Font, Hinting::Fallback];
    Some(RenderOptions {
        mode: *[Grey, Mono, Rgb, Bgr, VerticalRgb, VerticalBgr].get(choices as usize & 15)?,
        hinting: *hintings.get(choices as usize >> 4 & 15)?,
        size: f32::from_bits(size),
        transform: Transform { xx: f32::from_bits(xx), yy: f32::from_bits(yy), ..Transform::IDENTITY },
        ..RenderOptions::default()
    })
}

/// The code 0 is reserved for bitmaps that the first release saved from its default source, the adaptive one.
fn source_code(source: FieldSource) -> u8 {
    match source {
        FieldSource::Exact => 1,
        FieldSource::Auto => 2,
        FieldSource::Adf => 3,
    }
}

/// The key under which the first release saved the bitmap that serves for `key`.
///
/// That release's adaptive source was also its default, so its bitmaps serve both `Auto` and `Adf`.
pub(super) fn first_release_key(key: &BitmapKey) -> Option<BitmapKey> {
    let mut released = *key;
    released.style[0] &= !SOURCE_BITS;
    let source = (key.style[0] & SOURCE_BITS) >> SOURCE_BITS.trailing_zeros();
    (source != u32::from(source_code(FieldSource::Exact))).then_some(released)
}

/// One coordinate of the pen, rounded to a place that the cache keeps bitmaps for.
#[derive(Clone, Copy)]
pub(super) struct Snapped {
    pub pixel: i32,
    /// In 256ths of a pixel.
    pub phase: u8,
}

impl Snapped {
    /// The nearest of `phases` evenly spaced places in each pixel.
    #[inline]
    pub fn new(pixel: i32, fraction: f32, phases: u32) -> Self {
        // The last step is the next pixel's first. Nothing here branches, since a glyph's phase is as good as random.
        let step = (floor_to_int(fraction * phases as f32 + 0.5) as u32).min(phases);
        let in_256ths =
            if phases == USUAL_PHASES { step * (256 / USUAL_PHASES) } else { step * 256 / phases };
        Self { pixel: pixel + (in_256ths >> 8) as i32, phase: in_256ths as u8 }
    }
}

/// The pen's place within its pixel, from its phases in x and in y.
pub(super) fn within_pixel(phase: u8, row_phase: u8) -> Point {
    Point::new(phase.into(), row_phase.into()) * (1.0 / 256.0)
}
