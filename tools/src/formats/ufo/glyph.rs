//! A glyph as a designer edits it.

use kurbo::{Affine, BezPath, Point};

/// Another glyph, drawn as a part of this one.
#[derive(Clone, Debug, PartialEq)]
pub struct ComponentSource {
    /// That glyph's name.
    pub base: String,
    pub transform: Affine,
}

/// A place where marks attach. A mark's own anchor has the same name after an underscore.
#[derive(Clone, Debug, PartialEq)]
pub struct AnchorSource {
    pub name: String,
    pub position: Point,
}

/// A glyph in font units.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct GlyphSource {
    pub name: String,
    pub characters: Vec<char>,
    pub advance: f64,
    /// Closed contours, filled by their winding.
    pub outline: BezPath,
    pub components: Vec<ComponentSource>,
    pub anchors: Vec<AnchorSource>,
}
