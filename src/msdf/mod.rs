//! Fields on a regular grid, for textures: true, pseudo and multi-channel distances, after Chlumský.
//!
//! Interpolating one channel rounds off corners. So each edge of the outline gets two of three channels, each channel
//! holds the distance to its nearest edge, and a shader takes their median. A [`Texture`] is made in four steps:
//! colouring the edges, filling the channels, correcting texels that would interpolate wrongly, and fitting the texels
//! so that the interpolated edge lies on the outline.

mod channels;
mod collisions;
mod coloring;
mod correction;
mod damage;
mod fitting;
mod measure;
mod texels;
mod texture;

pub use measure::Mismatch;
pub use texture::{Texels, Texture};

use crate::error::{Result, check_range};
use crate::field::{ExactField, Field, Query, SampleGrid};
use crate::limits::{MAX_TEXTURE_RANGE, MIN_TEXTURE_RANGE};
use crate::memory;
use crate::shape::{Shape, Transform};

/// The most that colouring, correcting or fitting takes for a texel, and for a point or a segment of the outline.
const WORKING_BYTES_PER_TEXEL: usize = 8;
const WORKING_BYTES_PER_POINT: usize = 192;

/// What a texture's texels hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TextureKind {
    /// The true distance.
    Sdf,
    /// The distance to the nearest edge continued past its corners, which keeps offset corners mitred.
    Psdf,
    /// Three distances whose median keeps corners sharp.
    #[default]
    Msdf,
    /// The same, with the true distance in a fourth channel.
    Mtsdf,
    /// Anti-aliased coverage.
    Coverage,
    /// Black or white.
    Mask,
    /// Premultiplied red, green, blue and alpha. An atlas has colour glyphs as they are, and any other in white.
    Color,
}

impl TextureKind {
    /// The values in a texel.
    pub fn channels(self) -> usize {
        match self {
            Self::Msdf => 3,
            Self::Mtsdf | Self::Color => 4,
            _ => 1,
        }
    }

    pub(crate) fn is_distance(self) -> bool {
        !matches!(self, Self::Coverage | Self::Mask | Self::Color)
    }
}

/// Whether texels hold exact distances, or are adjusted so that the edge is right after bilinear sampling.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fitting {
    /// Multi-channel fields are adjusted, and the others are exact.
    #[default]
    Auto,
    /// Exact distances.
    Exact,
    /// Adjusted, by a fraction of a texel. The fourth channel stays exact.
    Edges,
}

/// How a texture is made.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TextureOptions {
    /// What the texels hold.
    pub kind: TextureKind,
    /// The span of distances, in texels, between the values 0 and 1. The default is 4.
    pub range: f32,
    /// The distance, in texels, at the value 0.5. The default, 0, puts the edge there. A negative one gives more of
    /// the range to the outside, for outlines and glows.
    pub range_middle: f32,
    /// Texels are floats from 0 to 1, not bytes.
    pub is_float: bool,
    /// A joint that turns by more than this many degrees is a corner. The default is 8.
    pub corner_angle: f32,
    /// Removes the artifacts that interpolating three channels can cause. On by default.
    pub error_correction: bool,
    /// Whether texels are adjusted for bilinear sampling.
    pub fitting: Fitting,
    /// The palette of colour glyphs in an atlas of [`TextureKind::Color`].
    pub palette: u16,
    /// The red, green and blue that those glyphs take for the text's own colour. The default is black.
    pub foreground: [u8; 3],
}

setters!(TextureOptions {
    with_kind(kind: TextureKind),
    with_range(range: f32),
    with_range_middle(range_middle: f32),
    with_is_float(is_float: bool),
    with_corner_angle(corner_angle: f32),
    with_error_correction(error_correction: bool),
    with_fitting(fitting: Fitting),
    with_palette(palette: u16),
    with_foreground(foreground: [u8; 3]),
});

impl Default for TextureOptions {
    fn default() -> Self {
        Self {
            kind: TextureKind::Msdf,
            range: 4.0,
            range_middle: 0.0,
            is_float: false,
            corner_angle: 8.0,
            error_correction: true,
            fitting: Fitting::Auto,
            palette: 0,
            foreground: [0; 3],
        }
    }
}

impl TextureOptions {
    pub(crate) fn check(&self) -> Result<()> {
        check_range("the distance range", self.range, MIN_TEXTURE_RANGE, MAX_TEXTURE_RANGE)?;
        check_range("the range's middle", self.range_middle, -MAX_TEXTURE_RANGE, MAX_TEXTURE_RANGE)?;
        check_range("the corner angle", self.corner_angle, 0.0, 180.0)
    }

    /// How far from the outline, on either side, distances must be known.
    fn distance_limit(&self) -> f32 {
        0.5 * self.range + self.range_middle.abs()
    }

    fn encoding(&self) -> fitting::Encoding {
        fitting::Encoding {
            least: self.range_middle - 0.5 * self.range,
            greatest: self.range_middle + 0.5 * self.range,
            is_float: self.is_float,
        }
    }

    /// A range that lies all on one side of the outline has no edge to fit.
    fn is_fitted(&self) -> bool {
        let is_asked =
            self.fitting == Fitting::Edges || (self.fitting == Fitting::Auto && self.kind.channels() > 1);
        is_asked && self.range_middle.abs() < 0.5 * self.range
    }
}

impl Texture {
    /// Makes a shape's texture. `transform` takes the shape to texels, with y down and the first texel's centre at 0.5,
    /// 0.5.
    pub fn new(
        shape: &Shape,
        width: u32,
        height: u32,
        transform: &Transform,
        options: &TextureOptions,
    ) -> Result<Self> {
        let mut texture = Self::blank(width, height, options)?;
        if texture.is_empty() {
            return Ok(texture);
        }
        let field = ExactField::try_new(shape.transformed(transform)?)?;
        if !options.kind.is_distance() {
            let side = if options.kind == TextureKind::Mask { 1 } else { 4 };
            texture.fill_from_bytes(
                &coverage(&field, width as usize, height as usize, side)?,
                options.kind.channels(),
            );
            return Ok(texture);
        }
        let is_multi = options.kind.channels() > 1;
        let is_fitted = options.is_fitted();
        let mut grid = texels::TexelGrid::new(width, height, options.distance_limit())?;
        let crossings = if is_multi || is_fitted { grid.outline_points(field.shape())? } else { Vec::new() };
        let per_texel = if is_multi || is_fitted { WORKING_BYTES_PER_TEXEL } else { 0 };
        let points = crossings.len() + field.shape().segments().len();
        memory::check_room(grid.texels.len() * per_texel + points * WORKING_BYTES_PER_POINT, 1)?;
        let colors = match is_multi {
            true => coloring::color_segments(field.shape(), options.corner_angle, &grid, &crossings),
            false => vec![coloring::WHITE; field.shape().segments().len()],
        };
        channels::fill(&mut grid, &field, &colors, options.kind != TextureKind::Sdf);
        let corrects = is_multi && options.error_correction;
        if corrects || is_fitted {
            let edge_texels = grid.edge_texels(&crossings);
            if corrects {
                correction::correct(&mut grid, &field, &edge_texels);
            }
            if is_fitted {
                fitting::fit_edges(&mut grid, &crossings, &edge_texels, options.encoding());
            }
        }
        if corrects && is_fitted {
            correction::correct_after_fitting(&mut grid, &field);
        }
        texture.fill_from_distances(&grid.texels);
        Ok(texture)
    }
}

/// Each texel's mean of `side` by `side` samples, as bytes. A lone sample is black or white.
fn coverage(field: &ExactField, width: usize, height: usize, side: usize) -> Result<Vec<u8>> {
    let mut grid = SampleGrid::default();
    let mut bytes = memory::with_capacity(width * height)?;
    SampleGrid::check_room(width * side, side)?;
    let spacing = 1.0 / side as f32;
    let places = |samples: std::ops::Range<usize>| samples.map(|sample| (sample as f32 + 0.5) * spacing);
    for row in 0..height {
        grid.place(places(0..width * side), places(row * side..(row + 1) * side), false);
        field.sample_grid(Query::within(0.5 * spacing), &mut grid);
        bytes.extend((0..width).map(|column| {
            let sum: f32 = (0..side).flat_map(|line| &grid.row(line)[column * side..][..side]).sum();
            if side == 1 { u8::MAX * u8::from(sum > 0.0) } else { (sum * spacing * 255.0 + 128.0) as u8 }
        }));
    }
    Ok(bytes)
}
