//! A colour glyph as a flat list of steps, in which every transform, variation and palette entry has been resolved.
//!
//! Both versions of `COLR` become the same list. Lengths are in ems.

use crate::shape::{Point, Rect, Transform};
use std::ops::Range;

pub(crate) use read_fonts::model::glyph::color::{CompositeMode, Extend};

/// Red, green, blue and alpha from 0 to 1, not premultiplied.
pub(crate) type Color = [f32; 4];

#[derive(Default)]
pub(crate) struct DisplayList {
    /// Every push has its pop, and they nest.
    pub steps: Vec<Step>,
    /// The stops of all the gradients.
    pub stops: Vec<Stop>,
    /// Whether any of its colours is the text's own.
    pub uses_foreground: bool,
}

pub(crate) enum Step {
    /// Fills a region, or else all that the clips allow.
    Fill(Option<Region>, Brush),
    /// Restricts later fills to a region.
    PushClip(Region),
    PopClip,
    /// Sends later fills to a new, transparent layer.
    PushLayer,
    /// Merges that layer into the one below.
    PopLayer(CompositeMode),
}

#[derive(Clone, Copy)]
pub(crate) struct Region {
    pub boundary: Boundary,
    pub transform: Transform,
}

#[derive(Clone, Copy)]
pub(crate) enum Boundary {
    /// The outline of a glyph.
    Glyph(u32),
    Box(Rect),
}

pub(crate) enum Brush {
    Solid(Color),
    Gradient(Gradient),
}

pub(crate) struct Gradient {
    pub geometry: Geometry,
    /// Takes the geometry into the glyph.
    pub transform: Transform,
    /// Its stops among the list's, ascending from 0 to 1. There is at least one.
    pub stops: Range<usize>,
    /// How it goes on before 0 and after 1.
    pub extend: Extend,
}

/// Where a gradient is at 0, and where it is at 1.
#[derive(Clone, Copy)]
pub(crate) enum Geometry {
    Linear {
        from: Point,
        to: Point,
    },
    Radial {
        from: Point,
        from_radius: f32,
        to: Point,
        to_radius: f32,
    },
    /// The angles are in turns, clockwise from the x axis.
    Sweep {
        centre: Point,
        from: f32,
        to: f32,
    },
}

#[derive(Clone, Copy)]
pub(crate) struct Stop {
    pub offset: f32,
    pub color: Color,
}
