//! Rendering options.

use super::pictures::palette_index;
use super::pointers::{borrow_options, choice, flag, init_options};
use super::status::gfld_status;
use super::values::gfld_transform;
use crate::error::Result;
use crate::render::{Effect, FieldSource, Hinting, Pictures, PixelMode, Ramp, RenderOptions, Sampling};

/// One level of coverage.
pub const GFLD_MODE_GREY: u32 = 0;
/// Black or white.
pub const GFLD_MODE_MONO: u32 = 1;
/// Red, green and blue stripes from left to right.
pub const GFLD_MODE_RGB: u32 = 2;
/// Blue, green and red stripes from left to right.
pub const GFLD_MODE_BGR: u32 = 3;
/// Red, green and blue stripes from top to bottom.
pub const GFLD_MODE_VERTICAL_RGB: u32 = 4;
/// Blue, green and red stripes from top to bottom.
pub const GFLD_MODE_VERTICAL_BGR: u32 = 5;
const MODES: [(u32, PixelMode); 6] = [
    (GFLD_MODE_GREY, PixelMode::Grey),
    (GFLD_MODE_MONO, PixelMode::Mono),
    (GFLD_MODE_RGB, PixelMode::Rgb),
    (GFLD_MODE_BGR, PixelMode::Bgr),
    (GFLD_MODE_VERTICAL_RGB, PixelMode::VerticalRgb),
    (GFLD_MODE_VERTICAL_BGR, PixelMode::VerticalBgr),
];

/// No grid fitting.
pub const GFLD_HINTING_NONE: u32 = 0;
/// Automatic and only vertical. Advances and subpixel positions are kept.
pub const GFLD_HINTING_LIGHT: u32 = 1;
/// Automatic in both directions. Advances and positions are whole pixels.
pub const GFLD_HINTING_FULL: u32 = 2;
/// The font's own TrueType or CFF hints.
pub const GFLD_HINTING_FONT: u32 = 3;
/// The font's own hints if it has any, or else `GFLD_HINTING_FULL`, as with FreeType's `FT_LOAD_DEFAULT`.
pub const GFLD_HINTING_FALLBACK: u32 = 4;
const HINTINGS: [(u32, Hinting); 5] = [
    (GFLD_HINTING_NONE, Hinting::None),
    (GFLD_HINTING_LIGHT, Hinting::Light),
    (GFLD_HINTING_FULL, Hinting::Full),
    (GFLD_HINTING_FONT, Hinting::Font),
    (GFLD_HINTING_FALLBACK, Hinting::Fallback),
];

/// The default: as `GFLD_PICTURES_COLOR` in a layout or a colour atlas, and as `GFLD_PICTURES_NONE` in every other call.
pub const GFLD_PICTURES_AUTO: u32 = 0;
/// Only outlines are drawn. A glyph that is only a picture gives `GFLD_NO_OUTLINE`.
pub const GFLD_PICTURES_NONE: u32 = 1;
/// Colour glyphs are drawn, and the bitmaps of a font that has no outlines.
pub const GFLD_PICTURES_COLOR: u32 = 2;
/// Those, and upright black-and-white or grey bitmaps that were made for just this size.
pub const GFLD_PICTURES_ALL: u32 = 3;
const PICTURES: [(u32, Pictures); 4] = [
    (GFLD_PICTURES_AUTO, Pictures::Auto),
    (GFLD_PICTURES_NONE, Pictures::None),
    (GFLD_PICTURES_COLOR, Pictures::Color),
    (GFLD_PICTURES_ALL, Pictures::All),
];

/// An adaptive field, built on first use and kept.
pub const GFLD_SOURCE_ADF: u32 = 0;
/// The outline's exact field, for a glyph that is drawn once.
pub const GFLD_SOURCE_EXACT: u32 = 1;
/// The default. A plain fill is the outline's exact area under each pixel, and the rest reads the cheaper field.
pub const GFLD_SOURCE_AUTO: u32 = 2;
const SOURCES: [(u32, FieldSource); 3] = [
    (GFLD_SOURCE_ADF, FieldSource::Adf),
    (GFLD_SOURCE_EXACT, FieldSource::Exact),
    (GFLD_SOURCE_AUTO, FieldSource::Auto),
];

/// One sample per pixel from 32 px up, and more for smaller sizes and thinner strokes.
pub const GFLD_SAMPLING_AUTO: u32 = 0;
/// Always one sample.
pub const GFLD_SAMPLING_SINGLE: u32 = 1;
/// One sample, or a weighted mean of 5 or 13 where the field's cells are small.
pub const GFLD_SAMPLING_ADAPTIVE: u32 = 2;
const SAMPLINGS: [(u32, Sampling); 3] = [
    (GFLD_SAMPLING_AUTO, Sampling::Auto),
    (GFLD_SAMPLING_SINGLE, Sampling::Single),
    (GFLD_SAMPLING_ADAPTIVE, Sampling::Adaptive),
];

/// Density rises evenly between the cutoffs.
pub const GFLD_RAMP_LINEAR: u32 = 0;
/// Density rises as under a Gaussian filter.
pub const GFLD_RAMP_GAUSSIAN: u32 = 1;
/// Density rises along a logistic curve.
pub const GFLD_RAMP_SIGMOID: u32 = 2;
const RAMPS: [(u32, Ramp); 3] = [
    (GFLD_RAMP_LINEAR, Ramp::Linear),
    (GFLD_RAMP_GAUSSIAN, Ramp::Gaussian),
    (GFLD_RAMP_SIGMOID, Ramp::Sigmoid),
];

/// The ink.
pub const GFLD_EFFECT_FILL: u32 = 0;
/// A line along the edge, `effect_size` wide.
pub const GFLD_EFFECT_OUTLINE: u32 = 1;
/// The ink and a halo that fades over `effect_size`.
pub const GFLD_EFFECT_GLOW: u32 = 2;
/// The ink, blurred over `effect_size` on each side of the edge.
pub const GFLD_EFFECT_SHADOW: u32 = 3;
const EFFECTS: [(u32, Effect); 4] = [
    (GFLD_EFFECT_FILL, Effect::Fill),
    (GFLD_EFFECT_OUTLINE, Effect::Outline),
    (GFLD_EFFECT_GLOW, Effect::Glow),
    (GFLD_EFFECT_SHADOW, Effect::Shadow),
];

/// How a glyph or a field becomes coverage.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_render_options {
    pub struct_size: u32,
    /// Pixels per em. The default is 16.
    pub size: f32,
    /// Applied in ems with y up, before the size.
    pub transform: gfld_transform,
    /// A `GFLD_MODE_` value.
    pub mode: u32,
    /// A `GFLD_HINTING_` value.
    pub hinting: u32,
    /// A `GFLD_SOURCE_` value.
    pub source: u32,
    /// A `GFLD_SAMPLING_` value.
    pub sampling: u32,
    /// A `GFLD_RAMP_` value.
    pub ramp: u32,
    /// The distance in pixels where density starts to rise, from -4 to 0. The default is -0.5.
    pub outside_cutoff: f32,
    /// The distance in pixels where density is full, from 0 to 4. The default is 0.5.
    pub inside_cutoff: f32,
    /// Density is raised to one over this, so more is darker. The default is 1.
    pub gamma: f32,
    /// Moves every edge outwards by this many pixels. Negative is thinner.
    pub embolden: f32,
    /// A `GFLD_EFFECT_` value.
    pub effect: u32,
    /// The effect's width or radius in pixels. The default is 1.
    pub effect_size: f32,
    /// Extra contrast on left and bottom edges, from 0 to 1.
    pub edge_contrast: f32,
    /// Extra darkness for strokes thinner than a pixel, from 0 to 1.
    pub darkening: f32,
    /// 1 draws the cutoffs together as the size falls below 32 px.
    pub cutoffs_follow_size: u32,
    /// 1, the default, keeps thin strokes whole in black and white.
    pub dropout_control: u32,
    /// A `GFLD_PICTURES_` value.
    pub pictures: u32,
    /// The index of the palette for colour layers. The first stands in for one that a font lacks.
    pub palette: u32,
}

impl Default for gfld_render_options {
    #[inline]
    fn default() -> Self {
        let usual = RenderOptions::default();
        Self {
            struct_size: 0,
            size: usual.size,
            transform: usual.transform.into(),
            mode: usual.mode as u32,
            hinting: usual.hinting as u32,
            source: usual.source as u32,
            sampling: usual.sampling as u32,
            ramp: usual.ramp as u32,
            outside_cutoff: usual.outside_cutoff,
            inside_cutoff: usual.inside_cutoff,
            gamma: usual.gamma,
            embolden: usual.embolden,
            effect: usual.effect as u32,
            effect_size: usual.effect_size,
            edge_contrast: usual.edge_contrast,
            darkening: usual.darkening,
            cutoffs_follow_size: usual.cutoffs_follow_size.into(),
            dropout_control: usual.dropout_control.into(),
            pictures: usual.pictures as u32,
            palette: usual.palette.into(),
        }
    }
}

#[inline(always)]
pub(super) unsafe fn read_render_options(options: *const gfld_render_options) -> Result<RenderOptions> {
    let mut spare = None;
    let given = borrow_options(options, &mut spare, "the render options")?;
    Ok(RenderOptions {
        size: given.size,
        transform: given.transform.into(),
        mode: choice(given.mode, "pixel mode", &MODES)?,
        hinting: choice(given.hinting, "hinting", &HINTINGS)?,
        source: choice(given.source, "field source", &SOURCES)?,
        sampling: choice(given.sampling, "sampling", &SAMPLINGS)?,
        ramp: choice(given.ramp, "ramp", &RAMPS)?,
        outside_cutoff: given.outside_cutoff,
        inside_cutoff: given.inside_cutoff,
        gamma: given.gamma,
        embolden: given.embolden,
        effect: choice(given.effect, "effect", &EFFECTS)?,
        effect_size: given.effect_size,
        edge_contrast: given.edge_contrast,
        darkening: given.darkening,
        cutoffs_follow_size: flag(given.cutoffs_follow_size, "cutoffs_follow_size")?,
        dropout_control: flag(given.dropout_control, "dropout_control")?,
        pictures: choice(given.pictures, "choice of pictures", &PICTURES)?,
        palette: palette_index(given.palette),
    })
}

/// Fills in the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_render_options_init(
    options: *mut gfld_render_options,
    size: usize,
) -> gfld_status {
    init_options(options, size)
}
