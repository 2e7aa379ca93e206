//! Writes the instructions of composites, which keep accents clear of their letters and centred on them.

use crate::hinting::interpreter::{Outline, Placement};
use crate::hinting::typeface::flatten;
use crate::hinting::vtt::assembly::Line;
use crate::hinting::vtt::compile::{Context, function};
use crate::sfnt::{Glyph, Point};
use std::ops::Range;

/// In ems: an accent at least this far from its letter keeps a pixel of white, and up to this far belongs to it.
const CLEAR_GAP: Range<f32> = 0.01..0.3;

/// How much a composite's instructions attempt.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ambition {
    /// Keeps white between the parts.
    Clear,
    /// Only brings each part onto the grid.
    Aligned,
    Nothing,
}

/// One component, among the points of the whole.
struct Part {
    contours: Range<usize>,
    /// The numbers of its leftmost, lowest, rightmost and highest points.
    extremes: [usize; 4],
    /// Its offset takes its hinted heights off the grid.
    is_off_grid: bool,
}

fn parts(outline: &Outline, drawing: &Glyph) -> Vec<Part> {
    let mut first_point = 0;
    let mut first_contour = 0;
    let mut parts = Vec::new();
    for component in outline.components() {
        let points = first_point..first_point + component.outline.on_curve().len();
        let contours = first_contour..first_contour + component.outline.contour_ends().len();
        (first_point, first_contour) = (points.end, contours.end);
        let extreme = |key: fn(Point) -> (i32, i32)| {
            let rank = |&index: &usize| {
                (key(drawing.points[index]).0, !drawing.on_curve[index], key(drawing.points[index]).1)
            };
            points.clone().min_by_key(rank).unwrap_or(0)
        };
        let extremes = [
            extreme(|p| (p.x, p.y)),
            extreme(|p| (p.y, p.x)),
            extreme(|p| (-p.x, p.y)),
            extreme(|p| (-p.y, p.x)),
        ];
        let is_off_grid =
            matches!(component.placement, Placement::Offset { offset, rounded: false } if offset.y != 0);
        if !points.is_empty() {
            parts.push(Part { contours, extremes, is_off_grid });
        }
    }
    parts
}

/// `centres` says that the letter's own hints move it sideways, so that its accents must follow.
pub(super) fn instructions(
    outline: &Outline,
    context: &Context,
    em: f32,
    ambition: Ambition,
    centres: bool,
) -> Vec<Line> {
    if ambition == Ambition::Nothing {
        return Vec::new();
    }
    let drawing = flatten(outline);
    let parts = parts(outline, &drawing);
    let x = |point: usize| drawing.points[point].x;
    let y = |point: usize| drawing.points[point].y;
    let mut vertical = Vec::new();
    let mut horizontal = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        let [left, bottom, right, top] = part.extremes;
        let shift = |reference| {
            part.contours.clone().map(move |contour| Line::new("SHC", reference, &[contour as i32]))
        };
        let beside = parts[..index]
            .iter()
            .filter(|other| x(other.extremes[0]) < x(right) && x(left) < x(other.extremes[2]));
        let gaps = beside.flat_map(|other| {
            let [_, low, _, high] = other.extremes;
            [(y(bottom) - y(high), high, bottom, other), (y(low) - y(top), low, top, other)]
        });
        let nearest = gaps.filter(|gap| CLEAR_GAP.contains(&(gap.0 as f32 / em))).min_by_key(|gap| gap.0);
        if let Some((_, parent, child, _)) = nearest.filter(|_| ambition == Ambition::Clear) {
            vertical.extend([
                Line::new("SRP0", "", &[parent as i32]),
                Line::new("MDRP", "m>RWh", &[child as i32]),
            ]);
            vertical.extend(shift("2"));
        } else if part.is_off_grid {
            vertical.push(Line::new("MDAP", "R", &[bottom as i32]));
            vertical.extend(shift("1"));
        }
        if let Some(call) =
            nearest.filter(|_| centres).and_then(|gap| centring(part, gap.3, &drawing, context))
        {
            horizontal.push(call);
            horizontal.extend(shift("2"));
        }
    }
    let along = |axis, lines: Vec<Line>| {
        (!lines.is_empty()).then(|| Line::new("SVTCA", axis, &[])).into_iter().chain(lines)
    };
    along("Y", vertical).chain(along("X", horizontal)).collect()
}

/// The call that centres an accent, in whichever of VTT's templates the font program follows.
fn centring(accent: &Part, base: &Part, drawing: &Glyph, context: &Context) -> Option<Line> {
    let points = [accent.extremes[0], accent.extremes[2], base.extremes[0], base.extremes[2]];
    let [a0, a1, b0, b1] = points.map(|point| point as i32);
    let [left, right, base_left, base_right] = points.map(|point| drawing.points[point].x);
    let arguments = if context.function(function::RES_ANCHOR).is_ok() {
        let share = (32 * (left + right - 2 * base_left)).checked_div(base_right - base_left)?;
        [a0, a1, b0, share, b1, context.function(function::CENTRE_BY_RATIO).ok()?]
    } else {
        [
            (left + right - base_left - base_right) / 2,
            a0,
            a1,
            b0,
            b1,
            context.function(function::CENTRE_BY_OFFSET).ok()?,
        ]
    };
    Some(Line::new("CALL", "", &arguments))
}
