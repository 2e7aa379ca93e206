//! The options that decide a glyph's coverage, their checks, and the sizes and grids that follow from them.

use crate::error::{Result, check_range, ensure};
use crate::field::PixelGrid;
use crate::hint::ANALYSIS_SIZE;
use crate::image::PixelFormat;
use crate::limits::{MAX_CUTOFF, MAX_GAMMA, MAX_SIZE, MIN_CUTOFF_GAP, MIN_GAMMA, MIN_SIZE};
use crate::shape::{ScaleRange, Transform};

/// In pixels per em.
const LEAST_MONO_FLATTENING_SIZE: f32 = 128.0;

/// What a pixel is made of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PixelMode {
    /// One level of coverage.
    #[default]
    Grey,
    /// Black or white.
    Mono,
    /// Red, green and blue stripes from left to right.
    Rgb,
    /// Blue, green and red stripes from left to right.
    Bgr,
    /// Red, green and blue stripes from top to bottom.
    VerticalRgb,
    /// Blue, green and red stripes from top to bottom.
    VerticalBgr,
}

impl PixelMode {
    /// The format that holds this mode's coverage.
    pub fn format(self) -> PixelFormat {
        match self {
            Self::Grey => PixelFormat::Grey8,
            Self::Mono => PixelFormat::Mono1,
            _ => PixelFormat::Rgb8,
        }
    }

    /// The values that a pixel's coverage has.
    #[inline]
    pub(crate) fn channels(self) -> usize {
        self.stripes().iter().product()
    }

    /// Stripes in a pixel, in x and in y.
    pub(crate) fn stripes(self) -> [usize; 2] {
        match self {
            Self::Grey | Self::Mono => [1, 1],
            Self::Rgb | Self::Bgr => [3, 1],
            Self::VerticalRgb | Self::VerticalBgr => [1, 3],
        }
    }
}

/// How density rises from the outside cutoff to the inside one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ramp {
    /// Evenly, as under a box filter.
    #[default]
    Linear,
    /// As under a Gaussian filter that is cut off at two standard deviations.
    Gaussian,
    /// Along a logistic curve, which is steeper in the middle.
    Sigmoid,
}

/// How many samples of a field a pixel gets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sampling {
    /// One from 32 px up, or from 16 px with [`FieldSource::Exact`]. Smaller sizes and thinner strokes get a finer
    /// grid, so that strokes keep their ink.
    #[default]
    Auto,
    /// Always one.
    Single,
    /// Perry and Frisken's rule: one, or a weighted mean of 5 or 13 distances where the field's cells are small.
    Adaptive,
}

/// What is drawn from the distance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Effect {
    /// The ink.
    #[default]
    Fill,
    /// A line along the edge, `effect_size` wide.
    Outline,
    /// The ink and a halo that fades over `effect_size`.
    Glow,
    /// The ink, blurred over `effect_size` on each side of the edge.
    Shadow,
}

/// What a glyph is drawn from.
///
/// A pack has only adaptive fields. A field of your own is read as it is, except that `Auto` fills an exact field's
/// outline as it does a glyph's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FieldSource {
    /// An adaptive field, built on first use and kept.
    Adf,
    /// The outline's exact field. Nothing is kept, so this suits a glyph that is drawn once.
    Exact,
    /// For a plain fill, the outline's exact area under each pixel. For what depends on distance, the cheaper field.
    #[default]
    Auto,
}

/// How a glyph is fitted to the pixel grid. Rotated glyphs never are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Hinting {
    /// Not at all.
    #[default]
    None,
    /// Automatically and only vertically. Advances and subpixel positions are kept.
    Light,
    /// Automatically in both directions. Advances and positions are whole pixels.
    Full,
    /// By the font's own TrueType or CFF hints.
    Font,
    /// As `Font` if the font has hints, or else as `Full`. FreeType does this by default.
    Fallback,
}

/// Which glyphs are drawn from a font's pictures, and not from its outlines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pictures {
    /// As `Color` in a layout or a colour atlas, and as `None` in every other call.
    #[default]
    Auto,
    /// None. A glyph that is only a picture gives [`ErrorKind::NoOutline`](crate::ErrorKind::NoOutline).
    None,
    /// Colour glyphs, and the bitmaps of a font that has no outlines.
    Color,
    /// Those, and upright black-and-white or grey bitmaps that were made for just this size.
    All,
}

/// How a glyph or a field becomes coverage.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RenderOptions {
    /// Pixels per em. The default is 16.
    pub size: f32,
    /// Applied in ems with y up, before the size.
    pub transform: Transform,
    /// What a pixel is made of.
    pub mode: PixelMode,
    /// How glyphs are fitted to the grid.
    pub hinting: Hinting,
    /// What glyphs are drawn from.
    pub source: FieldSource,
    /// How many samples a pixel gets.
    pub sampling: Sampling,
    /// The curve from distance to density.
    pub ramp: Ramp,
    /// The distance in pixels where density starts to rise, from -4 to 0. The default is -0.5.
    pub outside_cutoff: f32,
    /// The distance in pixels where density is full, from 0 to 4. The default is 0.5.
    pub inside_cutoff: f32,
    /// Density is raised to one over this, so more is darker. The default is 1.
    pub gamma: f32,
    /// Moves every edge outwards by this many pixels. Negative is thinner.
    pub embolden: f32,
    /// What is drawn from the distance.
    pub effect: Effect,
    /// The effect's width or radius in pixels. The default is 1.
    pub effect_size: f32,
    /// Extra contrast on left and bottom edges, from 0 to 1.
    pub edge_contrast: f32,
    /// Extra darkness for strokes thinner than a pixel, from 0 to 1.
    pub darkening: f32,
    /// Draws the cutoffs together, and slightly outwards, as the size falls below 32 px.
    pub cutoffs_follow_size: bool,
    /// In black and white, sets a pixel where a stroke would slip between two. On by default.
    pub dropout_control: bool,
    /// Which glyphs are drawn from the font's colour layers and bitmaps.
    pub pictures: Pictures,
    /// The index of the palette for colour layers. The first stands in for one that a font lacks.
    pub palette: u16,
}

setters!(RenderOptions {
    with_size(size: f32),
    with_transform(transform: Transform),
    with_mode(mode: PixelMode),
    with_hinting(hinting: Hinting),
    with_source(source: FieldSource),
    with_sampling(sampling: Sampling),
    with_ramp(ramp: Ramp),
    with_outside_cutoff(outside_cutoff: f32),
    with_inside_cutoff(inside_cutoff: f32),
    with_gamma(gamma: f32),
    with_embolden(embolden: f32),
    with_effect(effect: Effect),
    with_effect_size(effect_size: f32),
    with_edge_contrast(edge_contrast: f32),
    with_darkening(darkening: f32),
    with_cutoffs_follow_size(cutoffs_follow_size: bool),
    with_dropout_control(dropout_control: bool),
    with_pictures(pictures: Pictures),
    with_palette(palette: u16),
});

/// The axes along which hinting fits a glyph to the grid.
#[derive(Clone, Copy)]
pub(crate) struct FittedAxes {
    pub x: bool,
    pub y: bool,
}

impl Default for RenderOptions {
    fn default() -> Self {
        Self::new(16.0)
    }
}

impl RenderOptions {
    /// The defaults at a size.
    pub const fn new(size: f32) -> Self {
        Self {
            size,
            transform: Transform::IDENTITY,
            mode: PixelMode::Grey,
            hinting: Hinting::None,
            source: FieldSource::Auto,
            sampling: Sampling::Auto,
            ramp: Ramp::Linear,
            outside_cutoff: -0.5,
            inside_cutoff: 0.5,
            gamma: 1.0,
            embolden: 0.0,
            effect: Effect::Fill,
            effect_size: 1.0,
            edge_contrast: 0.0,
            darkening: 0.0,
            cutoffs_follow_size: false,
            dropout_control: true,
            pictures: Pictures::Auto,
            palette: 0,
        }
    }

    /// Refuses values that are not finite or out of range.
    #[inline(always)]
    pub(crate) fn check(&self) -> Result<()> {
        check_range("the size", self.size, MIN_SIZE, MAX_SIZE)?;
        if self.transform != Transform::IDENTITY {
            self.check_transform()?;
        }
        check_range("the outside cutoff", self.outside_cutoff, -MAX_CUTOFF, 0.0)?;
        check_range("the inside cutoff", self.inside_cutoff, 0.0, MAX_CUTOFF)?;
        ensure!(
            self.inside_cutoff - self.outside_cutoff >= MIN_CUTOFF_GAP,
            InvalidArgument,
            "the cutoffs must be at least {MIN_CUTOFF_GAP} px apart"
        );
        check_range("gamma", self.gamma, MIN_GAMMA, MAX_GAMMA)?;
        check_range("the emboldening", self.embolden, -MAX_SIZE, MAX_SIZE)?;
        check_range("the effect's size", self.effect_size, 0.0, MAX_SIZE)?;
        check_range("the edge contrast", self.edge_contrast, 0.0, 1.0)?;
        check_range("the darkening", self.darkening, 0.0, 1.0)
    }

    fn check_transform(&self) -> Result<()> {
        self.transform.inverse()?;
        let ScaleRange { least, most } = self.pixels_per_em();
        check_range("the size after the transform", least, MIN_SIZE, MAX_SIZE)?;
        check_range("the size after the transform", most, MIN_SIZE, MAX_SIZE)
    }

    /// The least and the most pixels that an em spans in any direction.
    #[inline]
    pub(crate) fn pixels_per_em(&self) -> ScaleRange {
        if self.transform == Transform::IDENTITY {
            return ScaleRange { least: self.size, most: self.size };
        }
        let ScaleRange { least, most } = self.transform.scale_range();
        ScaleRange { least: least * self.size, most: most * self.size }
    }

    /// The size that curves are flattened for, in pixels per em.
    ///
    /// A small auto-hinted glyph is flattened as its analysis is, so that one polygon serves both. Any other small
    /// glyph in black and white is flattened more finely, because the least error can flip a whole pixel.
    #[inline(always)]
    pub(crate) fn flattening_size(&self) -> f32 {
        let size = self.pixels_per_em().most;
        match self.mode {
            _ if self.is_auto_hinted() => size.max(ANALYSIS_SIZE),
            PixelMode::Mono => size.max(LEAST_MONO_FLATTENING_SIZE),
            _ => size,
        }
    }

    /// Hinting fits y if the transform keeps rows level and in place. It fits x if columns stay upright and in place
    /// too.
    #[inline]
    pub(crate) fn fitted_axes(&self) -> FittedAxes {
        if self.hinting == Hinting::None {
            return FittedAxes { x: false, y: false };
        }
        let Transform { yx, yy, dy, .. } = self.transform;
        let y = yx == 0.0 && yy > 0.0 && dy == 0.0;
        let x = y && self.hinting != Hinting::Light && self.keeps_columns();
        FittedAxes { x, y }
    }

    #[inline]
    pub(crate) fn keeps_columns(&self) -> bool {
        let Transform { xx, xy, dx, .. } = self.transform;
        xy == 0.0 && xx > 0.0 && dx == 0.0
    }

    #[inline]
    pub(crate) fn asks_for_pictures(&self) -> bool {
        matches!(self.pictures, Pictures::Color | Pictures::All)
    }

    /// Whether auto-hinting is asked for and the transform allows it. A font that has hints of its own has replaced
    /// [`Hinting::Fallback`] by then.
    #[inline]
    pub(crate) fn is_auto_hinted(&self) -> bool {
        self.fitted_axes().y && self.hinting != Hinting::Font
    }

    /// The grid that auto-hinting fits to, if it is on.
    #[inline]
    pub(crate) fn auto_hinting_grid(&self) -> Option<PixelGrid> {
        self.is_auto_hinted().then(|| PixelGrid {
            x_size: self.fitted_axes().x.then_some(self.size * self.transform.xx),
            y_size: self.size * self.transform.yy,
            centring: 0.0,
            is_mono: self.mode == PixelMode::Mono,
        })
    }

    /// How far the effect reaches outwards from the emboldened edge, in pixels.
    #[inline]
    pub(crate) fn effect_reach(&self) -> f32 {
        match self.effect {
            Effect::Fill => 0.0,
            Effect::Outline => 0.5 * self.effect_size,
            Effect::Glow | Effect::Shadow => self.effect_size,
        }
    }
}
