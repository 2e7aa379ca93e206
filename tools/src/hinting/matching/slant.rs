//! How far a font leans. It is measured, because the angle that fonts declare is often wrong.

use crate::sfnt::Glyph;

/// Lines that lean more than this are diagonals, not stems.
const MAX_SLANT: f32 = 0.6;

/// The lean of the stems of `outlines`, as run over rise: the median over their steep straight
/// lines, weighted by height. `None` if they have no such line.
pub fn measure_slant<'a>(outlines: impl Iterator<Item = &'a Glyph>) -> Option<f32> {
    let mut lines = Vec::new();
    for outline in outlines {
        for range in outline.contours() {
            for (from, to) in range.clone().zip(range.cycle().skip(1)) {
                let a = outline.points[from];
                let b = outline.points[to];
                let run = b.x as f32 - a.x as f32;
                let rise = b.y as f32 - a.y as f32;
                if outline.on_curve[from] && outline.on_curve[to] && run.abs() < MAX_SLANT * rise.abs() {
                    lines.push((run / rise, rise.abs()));
                }
            }
        }
    }
    lines.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut remaining = lines.iter().map(|line| line.1).sum::<f32>() / 2.0;
    lines.into_iter().find_map(|(slant, height)| {
        remaining -= height;
        (remaining <= 0.0).then_some(slant)
    })
}
