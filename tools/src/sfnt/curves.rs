//! A glyph's points as curves.

use super::Glyph;
use kurbo::{BezPath, Point};

impl Glyph {
    /// The curves through `points`, which are the glyph's own wherever they have been moved.
    pub fn path(&self, points: &[Point]) -> BezPath {
        let mut path = BezPath::new();
        for contour in self.contours().filter(|contour| contour.len() > 2) {
            let is_on_curve = |index: usize| self.points[index].on_curve;
            // Where the segment that `index` begins or controls ends.
            let end = |index: usize, next: usize| match (is_on_curve(index), is_on_curve(next)) {
                (true, _) => points[index],
                (false, true) => points[next],
                (false, false) => points[index].midpoint(points[next]),
            };
            path.move_to(end(contour.end - 1, contour.start));
            for (index, next) in contour.clone().zip(contour.cycle().skip(1)) {
                if is_on_curve(index) {
                    path.line_to(points[index])
                } else {
                    path.quad_to(points[index], end(index, next))
                }
            }
            path.close_path();
        }
        path
    }
}
