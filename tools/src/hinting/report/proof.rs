//! Renders a glyph unhinted and hinted at text sizes, by area coverage as rasterisers do.

use crate::formats::png::encode_grey;
use crate::hinting::interpreter::{Machine, Outline, Size};
use crate::sfnt::Glyph;
use anyhow::Result;
use base64::Engine;
use kurbo::{BezPath, PathEl, Point};

pub(super) const SIZES: [u16; 6] = [10, 11, 12, 14, 16, 20];
const ROW_HEIGHT: usize = 27;
const BASELINE: f64 = 21.0;
/// Wider glyphs are cut off.
const MAX_WIDTH: usize = 400;
/// Scan lines to a pixel.
const SUBROWS: usize = 16;
const ZOOM: usize = 4;

/// Adds the ink of `path` to `coverage`, by the nonzero rule.
fn fill(path: &BezPath, width: usize, coverage: &mut [f32]) {
    let mut rows = vec![Vec::new(); coverage.len() / width * SUBROWS];
    let mut start = Point::ZERO;
    let mut from = Point::ZERO;
    kurbo::flatten(path, 0.02, |element| {
        if let PathEl::MoveTo(point) = element {
            (start, from) = (point, point);
        }
        let to = element.end_point().unwrap_or(start);
        let [first, last] =
            [from.y.min(to.y), from.y.max(to.y)].map(|y| (y * SUBROWS as f64 - 0.5).ceil() as usize);
        for (row, crossings) in rows.iter_mut().enumerate().take(last).skip(first) {
            let along = ((row as f64 + 0.5) / SUBROWS as f64 - from.y) / (to.y - from.y);
            crossings.push((from.lerp(to, along).x, if to.y > from.y { 1 } else { -1 }));
        }
        from = to;
    });
    for (row, crossings) in rows.iter_mut().enumerate() {
        crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut winding = 0;
        for pair in crossings.windows(2) {
            winding += pair[0].1;
            let left = pair[0].0;
            let right = pair[1].0;
            for column in (left as usize..width.min(right.ceil() as usize)).filter(|_| winding != 0) {
                let covered = right.min(column as f64 + 1.0) - left.max(column as f64);
                coverage[row / SUBROWS * width + column] += covered as f32 / SUBROWS as f32;
            }
        }
    }
}

/// An image with a row before hinting and a row after.
pub(super) fn proof(
    machine: &mut Machine,
    sizes: &[Size],
    outline: &Outline,
    drawing: &Glyph,
) -> Result<String> {
    let mut whole = BezPath::new();
    let mut left = 2.0;
    for size in sizes {
        // Where the program fails, its place in the lower row stays empty.
        let hinted = machine.hint(size, outline).map(<[_]>::to_vec);
        let rows: Vec<_> = [machine.unhinted(size, outline).to_vec()].into_iter().chain(hinted).collect();
        let xs = rows.iter().flatten().map(|point| f64::from(point.x) / 64.0);
        let start = xs.clone().fold(f64::MAX, f64::min).floor();
        let end = xs.fold(f64::MIN, f64::max).ceil();
        for (row, points) in rows.iter().enumerate() {
            let baseline = BASELINE + (row * ROW_HEIGHT) as f64;
            let points = points.iter().map(|point| {
                Point::new(left - start + f64::from(point.x) / 64.0, baseline - f64::from(point.y) / 64.0)
            });
            whole.extend(drawing.path(&points.collect::<Vec<_>>()));
        }
        left += (end - start).max(0.0) + 3.0;
    }
    let width = (left as usize).min(MAX_WIDTH);
    let height = 2 * ROW_HEIGHT;
    let mut coverage = vec![0.0; width * height];
    fill(&whole, width, &mut coverage);
    let greys: Vec<u8> = coverage.iter().map(|ink| (255.0 * (1.0 - ink)).round() as u8).collect();
    let data =
        base64::engine::general_purpose::STANDARD.encode(encode_grey(width as u32, height as u32, &greys)?);
    Ok(format!(
        "<img alt=\"Unhinted above, hinted below\" width=\"{}\" height=\"{}\" src=\"data:image/png;base64,{data}\">",
        ZOOM * width,
        ZOOM * height
    ))
}
