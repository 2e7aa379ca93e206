//! Cuts one tile out of a large polygon, so that a tile costs the same wherever it lies and depends on no other.
//!
//! Areas are summed downwards, so lines beside or below the tile do not affect it. A line above it covers the columns
//! beneath it from the tile's first row on. Clipping is done in `f64`, since the polygon may be far larger than the
//! tile.

use super::Polylines;
use super::fixed::FULL;
use crate::image::PixelBox;
use crate::shape::Point;
use kurbo::Vec2;

/// Puts the parts of `lines` that lie in `tile` into `inside`, measured from its corner.
///
/// The parts above the tile cover whole columns of it, which is added to the cells of `top_row`.
pub(super) fn clip_to_tile(lines: &Polylines, tile: PixelBox, inside: &mut Polylines, top_row: &mut [i16]) {
    let corner = Vec2::new(tile.left.into(), tile.top.into());
    let width = f64::from(tile.width);
    let height = f64::from(tile.height);
    inside.clear();
    for ends in lines.lines() {
        let [from, to] = ends.map(|end| end.to_kurbo().to_vec2() - corner);
        if from.x.max(to.x) <= 0.0
            || from.x.min(to.x) >= width
            || from.y.min(to.y) >= height
            || from.x == to.x
        {
            continue;
        }
        let slope = (to.y - from.y) / (to.x - from.x);
        let [from, to] = [from, to].map(|end| {
            let x = end.x.clamp(0.0, width);
            Vec2::new(x, end.y + (x - end.x) * slope)
        });
        if from.y.max(to.y) <= 0.0 {
            cover_columns(top_row, from.x, to.x);
        } else if from.y.min(to.y) < height {
            let [entry, exit] = [from, to].map(|end| match end.y.clamp(0.0, height) {
                y if y == end.y => end,
                y => Vec2::new((end.x + (y - end.y) / slope).clamp(0.0, width), y),
            });
            if from.y < 0.0 {
                cover_columns(top_row, from.x, entry.x);
            }
            if to.y < 0.0 {
                cover_columns(top_row, exit.x, to.x);
            }
            add_line(inside, entry, exit);
        }
    }
    inside.end_run(2);
}

/// The nearest whole step. Rounding here, once, makes a part above the tile meet one inside it exactly.
fn to_steps(x: f64) -> i32 {
    (x * f64::from(FULL) + 0.5) as i32
}

/// Adds the coverage of a line that runs between two values of x above the tile. Its direction gives the sign.
fn cover_columns(top_row: &mut [i16], from: f64, to: f64) {
    let from = to_steps(from);
    let to = to_steps(to);
    let first = from.min(to) / FULL;
    let end = (from.max(to) + FULL - 1) / FULL;
    for (column, cell) in (first..).zip(&mut top_row[first as usize..end as usize]) {
        let within = |x: i32| (x - column * FULL).clamp(0, FULL);
        *cell = cell.wrapping_add((within(to) - within(from)) as i16);
    }
}

/// Adds a line, which continues the last run if it starts where that ends.
fn add_line(inside: &mut Polylines, from: Vec2, to: Vec2) {
    let [from, to] = [from, to].map(|end| Point::new(to_steps(end.x) as f32 / FULL as f32, end.y as f32));
    if inside.is_empty() || inside.point(inside.count - 1) != from {
        inside.end_run(2);
        inside.push(from);
    }
    inside.push(to);
}
