//! Finds the points that give a glyph its height where no level edge does.

use crate::hinting::typeface::vertical_extent;
use crate::sfnt::Glyph;

/// In ems: a tip this near to the glyph's top or bottom is meant to reach it.
const NEAR_EXTREME: f32 = 0.012;

/// The points where the outline turns back at the glyph's top or bottom, from left to right. A u has two at its top.
pub(super) fn tips(glyph: &Glyph, em: f32) -> Vec<u16> {
    let Some([bottom, top]) = vertical_extent(glyph) else { return Vec::new() };
    let mut tips = Vec::new();
    for contour in glyph.contours() {
        // Control points may overshoot the curve, so a tip is compared with its neighbours on the curve.
        let on_curve: Vec<usize> = contour.filter(|&point| glyph.on_curve[point]).collect();
        let height = |index: usize| glyph.points[on_curve[index % on_curve.len()]].y;
        for (index, &point) in on_curve.iter().enumerate() {
            let own = height(index);
            let neighbours = [height(index + on_curve.len() - 1), height(index + 1)];
            let is_near = |extreme: i32| own.abs_diff(extreme) as f32 <= NEAR_EXTREME * em;
            let is_peak = is_near(top) && neighbours.iter().all(|&other| other <= own);
            let is_trough = is_near(bottom) && neighbours.iter().all(|&other| other >= own);
            if is_peak || is_trough {
                tips.push(point as u16);
            }
        }
    }
    tips.sort_by_key(|&point| glyph.points[usize::from(point)].x);
    tips
}
