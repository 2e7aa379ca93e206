//! Measures how far a font leans, from the straight lines of its outlines. The angle that fonts declare is often wrong.

use crate::sfnt::Glyph;

/// Lines that lean more than this are diagonals, not stems.
const MAX_STEM_SLANT: f32 = 0.6;

/// A straight line that is steep enough to be the side of a stem.
struct SteepLine {
    /// Run over rise.
    slant: f32,
    height: f32,
}

/// The lean of the stems of `outlines`, as run over rise: the median over their steep straight lines, weighted by height.
/// It is `None` if they have no such line.
pub fn measure_slant<'a>(outlines: impl Iterator<Item = &'a Glyph>) -> Option<f32> {
    let mut lines = Vec::new();
    for outline in outlines {
        for contour in outline.contours() {
            for from in contour.clone() {
                let to = if from + 1 == contour.end { contour.start } else { from + 1 };
                lines.extend(steep_line(outline, from, to));
            }
        }
    }
    lines.sort_by(|a, b| a.slant.total_cmp(&b.slant));
    let total_height: f32 = lines.iter().map(|line| line.height).sum();
    let mut height_to_median = total_height / 2.0;
    for line in lines {
        height_to_median -= line.height;
        if height_to_median <= 0.0 {
            return Some(line.slant);
        }
    }
    None
}

fn steep_line(outline: &Glyph, from: usize, to: usize) -> Option<SteepLine> {
    let run = outline.points[to].x as f32 - outline.points[from].x as f32;
    let rise = outline.points[to].y as f32 - outline.points[from].y as f32;
    let is_straight = outline.on_curve[from] && outline.on_curve[to];
    let is_steep = run.abs() < MAX_STEM_SLANT * rise.abs();
    (is_straight && is_steep).then(|| SteepLine { slant: run / rise, height: rise.abs() })
}
