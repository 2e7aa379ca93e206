//! The separate parts of an outline.

use kurbo::{BezPath, PathEl, Rect, Shape};

/// A piece of ink that touches no other: an outer contour, and its holes.
pub struct Part {
    pub outline: BezPath,
    pub bounds: Rect,
    /// The area within its outer contour.
    area: f64,
}

/// The parts of an outline without overlaps, the largest first.
pub fn parts(outline: &BezPath) -> Vec<Part> {
    let contours = outline.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)));
    let mut contours: Vec<Part> = contours
        .map(|contour| BezPath::from_vec(contour.to_vec()))
        .map(|outline| Part { bounds: outline.bounding_box(), area: outline.area(), outline })
        .collect();
    contours.sort_by(|a, b| b.area.abs().total_cmp(&a.area.abs()));
    let mut parts: Vec<Part> = Vec::new();
    for contour in contours {
        // The largest contour is an outer one, whichever way the outline runs.
        let is_hole = parts.first().is_some_and(|largest| largest.area * contour.area < 0.0);
        match parts.iter_mut().rev().find(|part| is_hole && part.bounds.contains_rect(contour.bounds)) {
            Some(part) => part.outline.extend(contour.outline),
            None => parts.push(contour),
        }
    }
    parts
}
