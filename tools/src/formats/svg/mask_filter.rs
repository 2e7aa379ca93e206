//! The filters that editors put in masks. Illustrator floods a mask's background, and it and cairo change its colours.

use super::paint::{Rgba, from_linear, to_linear};
use anyhow::{Result, bail};
use usvg::filtra_types::{BlendMode, ColorInterpolation, ColorMatrix, Input, Primitive};

/// A matrix that changes colours and leaves alpha as it is.
#[derive(Clone, Copy)]
pub struct Recoloring {
    matrix: [f32; 20],
    is_linear: bool,
}

#[derive(Default)]
pub struct MaskFilter {
    pub recoloring: Option<Recoloring>,
    /// The colour behind the content, throughout the filter's region.
    pub flood: Option<Rgba>,
}

impl MaskFilter {
    /// Reads a filter that changes colours, or puts a flood behind its input, or does the one and then the other.
    pub fn new(filter: &usvg::filter::Filter) -> Result<Self> {
        let mut read = Self::default();
        let mut content = Input::SourceGraphic;
        let mut nodes = filter.nodes();
        if let [first, rest @ ..] = nodes
            && let Primitive::ColorMatrix(ColorMatrix::Matrix(matrix)) = first.primitive
            && first.inputs == [content]
            && matrix[15..] == ColorMatrix::IDENTITY[15..]
        {
            let is_linear = first.color_interpolation == ColorInterpolation::LinearRgb;
            read.recoloring = Some(Recoloring { matrix, is_linear });
            content = Input::Result(0);
            nodes = rest;
        }
        if let [behind, over] = nodes
            && let Primitive::Flood(flood) = &behind.primitive
            && matches!(&over.primitive, Primitive::Blend(blend) if blend.mode == BlendMode::Normal)
            && over.inputs == [content, Input::Result(filter.nodes().len() - 2)]
        {
            read.flood = Some([flood.color.r, flood.color.g, flood.color.b, flood.color.a * flood.opacity]);
        } else if !nodes.is_empty() {
            bail!(
                "a mask has a filter that is not supported; remove the filter, or make the mask a plain shape"
            );
        }
        Ok(read)
    }
}

impl Recoloring {
    pub fn apply(&self, [red, green, blue, alpha]: Rgba) -> Rgba {
        let levels = [red, green, blue].map(|level| if self.is_linear { to_linear(level) } else { level });
        let [red, green, blue] = [0, 5, 10].map(|row| {
            let weights = &self.matrix[row..row + 5];
            let sum: f32 =
                levels.iter().chain(&[alpha, 1.0]).zip(weights).map(|(level, weight)| level * weight).sum();
            let level = sum.clamp(0.0, 1.0);
            if self.is_linear { from_linear(level) } else { level }
        });
        [red, green, blue, alpha]
    }
}
