//! A field of the caller's own that carries its hints, so that it is analysed only once. It passes every query on to
//! the field inside.

use super::{FaceHints, GlyphHints, fit};
use crate::field::{
    ExactField, Field, FieldInfo, PixelGrid, Query, RampedPixels, Sample, SampleGrid, SharedField, Turn, Warp,
};
use crate::shape::Point;

/// A field with its analysis and the zones of its design. Any other field is analysed each time it is drawn hinted.
#[derive(Clone)]
pub struct HintedField {
    field: SharedField,
    glyph: GlyphHints,
    face: FaceHints,
}

impl HintedField {
    /// Analyses a field whose units are ems.
    pub fn new(field: SharedField, face: FaceHints) -> Self {
        let glyph = GlyphHints::new(&*field);
        Self::analysed(field, glyph, face)
    }

    /// The same with the field's analysis already done.
    pub(crate) fn analysed(field: SharedField, glyph: GlyphHints, face: FaceHints) -> Self {
        // Hints replace earlier ones, so that hinting a field again and again builds no chain to overflow the stack.
        Self { glyph, field: field.without_hints().cloned().unwrap_or(field), face }
    }
}

impl Field for HintedField {
    fn info(&self) -> FieldInfo {
        self.field.info()
    }

    fn sample(&self, points: &[Point], query: Query, samples: &mut [Sample]) {
        self.field.sample(points, query, samples);
    }

    fn sample_grid(&self, query: Query, grid: &mut SampleGrid) {
        self.field.sample_grid(query, grid);
    }

    fn shade_grid(&self, query: Query, grid: &mut SampleGrid, pixels: &mut RampedPixels<'_>) -> bool {
        self.field.shade_grid(query, grid, pixels)
    }

    fn sample_turned_grid(&self, query: Query, turn: &Turn, grid: &mut SampleGrid) {
        self.field.sample_turned_grid(query, turn, grid);
    }

    fn cell_side(&self, point: Point) -> f32 {
        self.field.cell_side(point)
    }

    fn as_exact(&self) -> Option<&ExactField> {
        self.field.as_exact()
    }

    fn operands(&self) -> usize {
        1 + self.field.operands()
    }

    fn without_hints(&self) -> Option<&SharedField> {
        Some(&self.field)
    }

    fn hinted_warp(&self, grid: PixelGrid) -> Option<Warp> {
        Some(fit(&self.glyph, &self.face, grid))
    }
}
