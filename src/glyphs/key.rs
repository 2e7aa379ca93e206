//! What tells one cached bitmap from another: its options, and the pen's place within a pixel.

use crate::pack::{BitmapKey, Style};
use crate::render::{FieldSource, RenderOptions, floor_to_int};
use crate::shape::{Point, Transform};

/// Where the source's code lies in a style's first word.
const SOURCE_BITS: u32 = 0xF00;

/// The layout is part of the saved format.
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
    style[1..=numbers.len()].copy_from_slice(&numbers.map(|number| (number + 0.0).to_bits()));
    style
}

/// The first release wrote 0 for its default source, the adaptive one. No bitmap that is drawn now has that code.
fn source_code(source: FieldSource) -> u8 {
    match source {
        FieldSource::Exact => 1,
        FieldSource::Auto => 2,
        FieldSource::Adf => 3,
    }
}

/// The key under which the first release saved the bitmap that serves for `key`.
///
/// Programs reached its adaptive source both by default and by name, so those bitmaps serve `auto` and `adf` alike.
pub(super) fn first_release_key(key: &BitmapKey) -> Option<BitmapKey> {
    let mut released = *key;
    released.style[0] &= !SOURCE_BITS;
    let source = (key.style[0] & SOURCE_BITS) >> SOURCE_BITS.trailing_zeros();
    (source != u32::from(source_code(FieldSource::Exact))).then_some(released)
}

/// The whole pixel and the 256ths of the nearest of `phases` places in a pixel.
#[inline]
pub(super) fn snap(whole: i32, fraction: f32, phases: u32) -> (i32, u8) {
    match floor_to_int(fraction * phases as f32 + 0.5) as u32 {
        step if step >= phases => (whole + 1, 0),
        0 => (whole, 0),
        step => (whole, (step * 256 / phases) as u8),
    }
}

pub(super) fn within_pixel(phase: u8, row_phase: u8) -> Point {
    Point::new(phase.into(), row_phase.into()) * (1.0 / 256.0)
}
