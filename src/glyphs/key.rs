//! What tells one cached bitmap from another: its options, and the pen's place within a pixel.

use crate::pack::Style;
use crate::render::{RenderOptions, floor_to_int};
use crate::shape::{Point, Transform};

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
        source as u8,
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
