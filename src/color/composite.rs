//! Merges a layer into the one below, by the formulas of the W3C's Compositing and Blending, level 1.

use crate::font::display_list::CompositeMode::{self, *};
use crate::image::{over_row, scale};

type Rgb = [f32; 3];

/// Replaces a row of premultiplied `backdrop` by its composite with `source`.
pub(super) fn merge(mode: CompositeMode, source: &[u8], backdrop: &mut [u8]) {
    // Each operator of Porter and Duff keeps a share of the source and of the backdrop, which their alphas decide.
    match mode {
        SrcOver => over_row(backdrop, source, u8::MAX),
        // The specification has an unknown mode clear the backdrop.
        Clear | Unknown => backdrop.fill(0),
        Src => backdrop.copy_from_slice(source),
        Dest => {}
        DestOver => porter_duff(source, backdrop, |_, under| [!under, u8::MAX]),
        SrcIn => porter_duff(source, backdrop, |_, under| [under, 0]),
        DestIn => porter_duff(source, backdrop, |over, _| [0, over]),
        SrcOut => porter_duff(source, backdrop, |_, under| [!under, 0]),
        DestOut => porter_duff(source, backdrop, |over, _| [0, !over]),
        SrcAtop => porter_duff(source, backdrop, |over, under| [under, !over]),
        DestAtop => porter_duff(source, backdrop, |over, under| [!under, over]),
        Xor => porter_duff(source, backdrop, |over, under| [!under, !over]),
        Plus => porter_duff(source, backdrop, |_, _| [u8::MAX; 2]),
        Screen => blend_channels(source, backdrop, screen),
        Overlay => blend_channels(source, backdrop, |over, under| hard_light(under, over)),
        Darken => blend_channels(source, backdrop, f32::min),
        Lighten => blend_channels(source, backdrop, f32::max),
        ColorDodge => blend_channels(source, backdrop, dodge),
        ColorBurn => blend_channels(source, backdrop, |over, under| 1.0 - dodge(1.0 - over, 1.0 - under)),
        HardLight => blend_channels(source, backdrop, hard_light),
        SoftLight => blend_channels(source, backdrop, soft_light),
        Difference => blend_channels(source, backdrop, |over, under| (over - under).abs()),
        Exclusion => blend_channels(source, backdrop, |over, under| over + under - 2.0 * over * under),
        Multiply => blend_channels(source, backdrop, |over, under| over * under),
        HslHue => {
            blend(source, backdrop, &|over, under| with_luminosity(with_saturation(over, under), under))
        }
        HslSaturation => {
            blend(source, backdrop, &|over, under| with_luminosity(with_saturation(under, over), under))
        }
        HslColor => blend(source, backdrop, &with_luminosity),
        HslLuminosity => blend(source, backdrop, &|over, under| with_luminosity(under, over)),
    }
}

fn porter_duff(source: &[u8], backdrop: &mut [u8], shares: fn(u8, u8) -> [u8; 2]) {
    for (under, over) in backdrop.as_chunks_mut::<4>().0.iter_mut().zip(source.as_chunks::<4>().0) {
        let [of_over, of_under] = shares(over[3], under[3]);
        *under =
            std::array::from_fn(|at| scale(over[at], of_over).saturating_add(scale(under[at], of_under)));
    }
}

fn blend_channels(source: &[u8], backdrop: &mut [u8], mix: impl Fn(f32, f32) -> f32) {
    blend(source, backdrop, &|over, under| std::array::from_fn(|at| mix(over[at], under[at])));
}

/// Where both layers have ink, its colour is `mix` of theirs. Elsewhere each shows as it is.
fn blend(source: &[u8], backdrop: &mut [u8], mix: &dyn Fn(Rgb, Rgb) -> Rgb) {
    for (under, over) in backdrop.as_chunks_mut::<4>().0.iter_mut().zip(source.as_chunks::<4>().0) {
        if over[3] == 0 {
            continue;
        }
        let straight =
            |pixel: &[u8; 4]| std::array::from_fn(|at| f32::from(pixel[at]) / f32::from(pixel[3].max(1)));
        let mixed = mix(straight(over), straight(under));
        let both = f32::from(scale(over[3], under[3]));
        let alpha = over[3] + scale(under[3], !over[3]);
        let channel = |at: usize| {
            let alone = f32::from(scale(over[at], !under[3])) + f32::from(scale(under[at], !over[3]));
            ((alone + both * mixed[at] + 0.5) as u8).min(alpha)
        };
        *under = [channel(0), channel(1), channel(2), alpha];
    }
}

fn screen(over: f32, under: f32) -> f32 {
    over + under - over * under
}

fn hard_light(over: f32, under: f32) -> f32 {
    if over <= 0.5 { 2.0 * over * under } else { screen(2.0 * over - 1.0, under) }
}

fn soft_light(over: f32, under: f32) -> f32 {
    if over <= 0.5 {
        return under - (1.0 - 2.0 * over) * under * (1.0 - under);
    }
    let lightest = if under <= 0.25 { ((16.0 * under - 12.0) * under + 4.0) * under } else { under.sqrt() };
    under + (2.0 * over - 1.0) * (lightest - under)
}

fn dodge(over: f32, under: f32) -> f32 {
    if under == 0.0 { 0.0 } else { (under / (1.0 - over)).min(1.0) }
}

fn luminosity([red, green, blue]: Rgb) -> f32 {
    0.3 * red + 0.59 * green + 0.11 * blue
}

/// The least and the greatest channel.
fn extremes([red, green, blue]: Rgb) -> [f32; 2] {
    [red.min(green).min(blue), red.max(green).max(blue)]
}

/// `color` with the luminosity of `model`. If that takes a channel out of range, all are drawn towards grey.
fn with_luminosity(color: Rgb, model: Rgb) -> Rgb {
    let grey = luminosity(model);
    let tint = color.map(|channel| channel - luminosity(color));
    let [least, most] = extremes(tint);
    let for_least = if grey + least < 0.0 { grey / -least } else { 1.0 };
    let for_most = if grey + most > 1.0 { (1.0 - grey) / most } else { 1.0 };
    tint.map(|channel| grey + channel * for_least.min(for_most))
}

/// The hue of `color` with the saturation of `model`.
fn with_saturation(color: Rgb, model: Rgb) -> Rgb {
    let [least, most] = extremes(color);
    let [model_least, model_most] = extremes(model);
    let gain = if most > least { (model_most - model_least) / (most - least) } else { 0.0 };
    color.map(|channel| (channel - least) * gain)
}
