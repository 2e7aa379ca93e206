//! A picture of one glyph at text sizes, unhinted and hinted. The interpreter places the points, and the library fills
//! the outline.

use crate::formats::png::encode_image;
use crate::hinting::interpreter::{Machine, Outline, PIXEL, Size};
use crate::hinting::typeface::library_path;
use crate::sfnt::{Glyph, Point};
use anyhow::Result;
use base64::Engine;
use glyphfield::field::ExactField;
use glyphfield::image::{Canvas, Image, Paint, PixelBox, PixelFormat};
use glyphfield::render::{self, RenderOptions};
use glyphfield::shape::{self, FillRule, Shape};

pub(super) const SIZES: [u16; 6] = [10, 11, 12, 14, 16, 20];
// These are in pixels.
const ROW_HEIGHT: u32 = 27;
const BASELINE: f32 = 21.0;
const MARGIN: f32 = 2.0;
const GAP: f32 = 3.0;
/// Wider glyphs are cut off.
const MAX_WIDTH: u32 = 400;
const ZOOM: u32 = 4;
const BLACK: [u8; 4] = [0, 0, 0, 255];

/// A glyph's points at one size, and where its origin goes in the picture.
struct Placed {
    size: u16,
    points: Vec<Point>,
    pen: shape::Point,
}

impl Placed {
    fn draw(&self, glyph: &Glyph, canvas: &mut Canvas) -> glyphfield::Result<()> {
        let size = f32::from(self.size);
        let points: Vec<_> =
            self.points.iter().map(|point| kurbo::Point::new(point.x.into(), point.y.into())).collect();
        let path = library_path(&glyph.path(&points), size * PIXEL as f32);
        let field = ExactField::new(Shape::new(&path, FillRule::NonZero)?);
        render::draw(&field, &RenderOptions::new(size), self.pen, canvas, &Paint::new(BLACK))
    }
}

/// An `img` element with a row before hinting and a row after. `sizes` are those of [`SIZES`].
pub(super) fn proof(
    machine: &mut Machine,
    sizes: &[Size],
    outline: &Outline,
    glyph: &Glyph,
) -> Result<String> {
    let mut placed = Vec::new();
    let mut left = MARGIN;
    for (prepared, size) in sizes.iter().zip(SIZES) {
        let mut rows = vec![machine.unhinted(prepared, outline).to_vec()];
        // Where the program fails, its place in the lower row stays empty.
        rows.extend(machine.hint(prepared, outline).map(<[_]>::to_vec));
        let xs = rows.iter().flatten().map(|point| point.x as f32 / PIXEL as f32);
        let start = xs.clone().fold(f32::MAX, f32::min).floor();
        let end = xs.fold(f32::MIN, f32::max).ceil();
        for (row, points) in (0..).zip(rows) {
            let pen = shape::Point::new(left - start, BASELINE + (row * ROW_HEIGHT) as f32);
            placed.push(Placed { size, points, pen });
        }
        left += (end - start).max(0.0) + GAP;
    }

    let place = PixelBox::new(0, 0, (left as u32).min(MAX_WIDTH), 2 * ROW_HEIGHT);
    let mut image = Image::new(place, PixelFormat::Grey8)?;
    image.canvas().fill(&Paint::default());
    for each in placed {
        // So does the place of an outline that is past the library's limits. The other glyphs still need their report.
        _ = each.draw(glyph, &mut image.canvas());
    }
    let data = base64::engine::general_purpose::STANDARD.encode(encode_image(&image)?);
    Ok(format!(
        "<img alt=\"Unhinted above, hinted below\" width=\"{}\" height=\"{}\" src=\"data:image/png;base64,{data}\">",
        ZOOM * place.width,
        ZOOM * place.height
    ))
}
