//! A glyph's distances, and the cells that a pack would hold them in, for a designer to look at.

use super::ink::field_of;
use anyhow::Result;
use glyphfield::adf::{Adf, AdfOptions};
use glyphfield::field::{Query, Sample};
use glyphfield::glyphs::PackOptions;
use glyphfield::shape::Point;
use kurbo::{BezPath, Rect};

pub struct FieldView {
    /// In font units, and positive in the ink. The rows run from the top.
    pub distances: Vec<f32>,
    /// The left, bottom, right and top of each cell.
    pub cells: Vec<[f32; 4]>,
}

/// Samples an outline's field at the centres of a grid over `area`.
pub fn view_field(outline: &BezPath, em: f64, area: Rect, columns: usize, rows: usize) -> Result<FieldView> {
    let field = field_of(outline)?;
    let mut distances = Vec::new();
    let mut samples = vec![Sample::default(); columns];
    for row in 0..rows {
        let y = area.y1 - area.height() * (row as f64 + 0.5) / rows as f64;
        let x = |column: usize| area.x0 + area.width() * (column as f64 + 0.5) / columns as f64;
        let points: Vec<Point> = (0..columns).map(|column| Point::new(x(column) as f32, y as f32)).collect();
        field.sample(&points, Query::within(em as f32), &mut samples);
        distances.extend(samples.iter().map(|sample| sample.distance));
    }
    let PackOptions { error, range, .. } = PackOptions::default();
    let adaptive = Adf::new(&*field, &AdfOptions::new(error * em as f32, range * em as f32))?;
    let cells = adaptive.leaf_squares().map(|cell| [cell.x_min, cell.y_min, cell.x_max, cell.y_max]);
    Ok(FieldView { distances, cells: cells.collect() })
}
