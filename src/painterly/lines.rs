//! Contour lines and hatching. Both are the level lines of a height, which is the distance or a tilted plane plus some of
//! the distance. A pixel's offset from the nearest line is the difference in height over the slope.

use super::marks::{MarkKind, Style};
use super::nearest::load;
use super::relief::{Quantity, Relief};
use super::sheet::{Sheet, lane_numbers, levels, line_coverage, share};
use crate::error::Result;
use crate::image::Canvas;
use crate::memory;
use crate::shape::Point;
use crate::simd::{LANES, Lanes, nearest, vectorised};
use fearless_simd::prelude::*;

/// In pixels: from the first spacing down to the second, lines turn into their mean tint, which cannot make moiré.
const RESOLVED_SPACING: f32 = 2.5;
const UNRESOLVED_SPACING: f32 = 1.5;
/// A flat height has no lines to measure to, so it is taken to have at least this slope.
const MIN_SLOPE: f32 = 0.1;
/// In pixels: a fade up to this is left to the anti-aliasing of the band's side.
const NO_FADE: f32 = 0.5;

/// The field at sixteen pixels.
struct Pixels<S: Simd> {
    x: Lanes<S>,
    y: f32,
    distance: Lanes<S>,
    slope_x: Lanes<S>,
    slope_y: Lanes<S>,
}

/// The share of its full width that a line has.
#[inline(always)]
fn weight<S: Simd>(style: &Style, pixels: &Pixels<S>) -> Lanes<S> {
    let mut weight = Lanes::splat(pixels.x.simd, 1.0);
    if style.outer_fade > NO_FADE {
        weight *= share((pixels.distance - style.outer) * (1.0 / style.outer_fade));
    }
    if style.inner_fade > NO_FADE {
        weight *= share((-pixels.distance + style.inner) * (1.0 / style.inner_fade));
    }
    // The surface faces the light where it rises away from it.
    let uphill = pixels.slope_x * style.light.x + pixels.slope_y * style.light.y;
    weight * (share(uphill * -0.5 + 0.5) * -style.shading + 1.0)
}

#[inline(always)]
fn coverage<S: Simd>(style: &Style, pixels: &Pixels<S>) -> Lanes<S> {
    let mut height = pixels.distance;
    let mut spacing = Lanes::splat(pixels.x.simd, style.spacing);
    if style.kind == MarkKind::Hatching {
        let across = style.direction.left();
        height = pixels.x * across.x + pixels.y * across.y - pixels.distance * style.relief;
        let slope_x = pixels.slope_x * -style.relief + across.x;
        let slope_y = pixels.slope_y * -style.relief + across.y;
        spacing /= (slope_x * slope_x + slope_y * slope_y).sqrt().max(MIN_SLOPE);
    }
    // Lines that crowd also get thinner, so the tint stays the same.
    let tint = (weight(style, pixels) * (style.width / style.spacing)).min(1.0);
    let turns = height * (1.0 / style.spacing) - style.phase;
    let offset = (turns - nearest(turns)).abs() * spacing;
    let lines = line_coverage(offset, tint * spacing) + line_coverage(spacing - offset, tint * spacing);
    let resolved = share((spacing - UNRESOLVED_SPACING) * (1.0 / (RESOLVED_SPACING - UNRESOLVED_SPACING)));
    share(tint + (lines - tint) * resolved)
}

pub(super) fn draw(style: &Style, relief: &Relief, sheet: &Sheet, canvas: &mut Canvas<'_>) -> Result<()> {
    let needs_slopes = style.shading > 0.0 || (style.kind == MarkKind::Hatching && style.relief != 0.0);
    let [mut distances, mut slopes_x, mut slopes_y] =
        [relief.row_buffer()?, relief.row_buffer()?, relief.row_buffer()?];
    let mut row_levels = memory::zeros::<[u8; LANES]>(sheet.columns.div_ceil(LANES))?;
    for row in 0..sheet.rows {
        let start = sheet.corner() + Point::new(0.0, row as f32);
        vectorised!(simd => {
            let distances = relief.read_row(Quantity::Distance, sheet, row, &mut distances);
            let mut slopes = [&slopes_x[..], &slopes_y[..]];
            if needs_slopes {
                slopes = [
                    relief.read_row(Quantity::SlopeX, sheet, row, &mut slopes_x),
                    relief.read_row(Quantity::SlopeY, sheet, row, &mut slopes_y),
                ];
            }
            for (first, group) in (0..).step_by(LANES).zip(&mut row_levels) {
                let distance = load(simd, distances, first);
                let in_band = share(distance - style.outer + 0.5) - share(distance - style.inner + 0.5);
                *group = [0; LANES];
                if in_band.simd_gt(0.0).any_true() {
                    let pixels = Pixels {
                        x: lane_numbers(simd) + (start.x + first as f32),
                        y: start.y,
                        distance,
                        slope_x: load(simd, slopes[0], first),
                        slope_y: load(simd, slopes[1], first),
                    };
                    *group = levels(coverage(style, &pixels) * in_band);
                }
            }
        });
        sheet.paint_row(row, &row_levels, &style.paint, canvas);
    }
    Ok(())
}
