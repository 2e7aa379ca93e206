//! A blurred thumbnail of a shape, which tells a drawn letter's likeness to its model.
//!
//! It cannot recognise a letter. But a row of letters is much more like its own text than like that text shifted by
//! one, and that is all that is asked of it.

use kurbo::{Point, Rect};

const SIDE: usize = 6;
/// A narrow shape is widened to this share of its length, or its wobbles would fill the thumbnail.
const LEAST_ASPECT: f64 = 0.4;

/// Its cells have a mean of zero and a length of one.
pub struct Thumbnail([f64; SIDE * SIDE]);

pub fn bounds_of(points: impl IntoIterator<Item = Point>) -> Rect {
    let boxes = points.into_iter().map(|point| Rect::from_points(point, point));
    boxes.reduce(|all, next| all.union(next)).unwrap_or_default()
}

impl Thumbnail {
    /// From points that are spread evenly over the ink.
    pub fn new(ink: &[Point]) -> Self {
        let bounds = bounds_of(ink.iter().copied());
        let least = (LEAST_ASPECT * bounds.size().max_side()).max(f64::EPSILON);
        let middle = bounds.center();
        let place = |offset: f64, length: f64| {
            ((offset / length.max(least) + 0.5) * (SIDE - 1) as f64).clamp(0.0, SIDE as f64 - 1.001)
        };
        let mut cells = [0.0; SIDE * SIDE];
        for point in ink {
            let x = place(point.x - middle.x, bounds.width());
            let y = place(point.y - middle.y, bounds.height());
            let at = y as usize * SIDE + x as usize;
            let right = x.fract();
            let up = y.fract();
            cells[at] += (1.0 - right) * (1.0 - up);
            cells[at + 1] += right * (1.0 - up);
            cells[at + SIDE] += (1.0 - right) * up;
            cells[at + SIDE + 1] += right * up;
        }
        // The root makes a hairline count nearly as much as a stem.
        let cells = cells.map(f64::sqrt);
        let mean = cells.iter().sum::<f64>() / cells.len() as f64;
        let cells = cells.map(|cell| cell - mean);
        let length = cells.iter().map(|cell| cell * cell).sum::<f64>().sqrt().max(f64::EPSILON);
        Self(cells.map(|cell| cell / length))
    }

    /// The correlation: one for the same shape, and about zero for unrelated ones.
    pub fn likeness(&self, other: &Self) -> f64 {
        self.0.iter().zip(&other.0).map(|(a, b)| a * b).sum()
    }
}
