//! Makes a drawing of a picture, as `svg` does of an SVG file.

use super::svg::{Drawing, Ink};
use crate::limits::MAX_PIXEL_ART_RUNS;
use anyhow::{Result, ensure};
use glyphfield::field::BitmapOptions;
use glyphfield::image::{Image, PixelFormat};
use glyphfield::shape::{FillRule, Path, Shape, Transform};
use glyphfield::trace::{TraceOptions, trace_image};

const HALF: u8 = 128;

struct Pixel {
    luma: u8,
    alpha: u8,
}

fn pixels(image: &Image) -> impl Iterator<Item = Pixel> {
    let luma =
        |rgb: &[u8]| ((54 * u32::from(rgb[0]) + 183 * u32::from(rgb[1]) + 19 * u32::from(rgb[2])) >> 8) as u8;
    image.pixels().chunks_exact(image.format().row_bytes(1)).map(move |pixel| match *pixel {
        [luma] => Pixel { luma, alpha: u8::MAX },
        _ => Pixel { luma: luma(pixel), alpha: pixel.get(3).copied().unwrap_or(u8::MAX) },
    })
}

/// How much of each pixel is ink.
fn coverage(image: &Image, ink: Ink) -> Vec<u8> {
    let share = |Pixel { luma, alpha }| {
        let paint = match ink {
            Ink::Any => u8::MAX,
            Ink::Dark => !luma,
            Ink::Light => luma,
        };
        (u32::from(paint) * u32::from(alpha) / 255) as u8
    };
    pixels(image).map(share).collect()
}

/// A rectangle for each run of inked pixels, with y down. Equal rows, as in enlarged art, share theirs.
fn squares(coverage: &[u8], width: usize) -> Result<Path> {
    let inked: Vec<bool> = coverage.iter().map(|&share| share >= HALF).collect();
    let rows: Vec<&[bool]> = inked.chunks_exact(width).collect();
    let mut path = Path::new();
    let mut runs = 0;
    let mut top = 0;
    for band in rows.chunk_by(PartialEq::eq) {
        let mut left = 0;
        for run in band[0].chunk_by(PartialEq::eq) {
            if run[0] {
                runs += 1;
                ensure!(
                    runs <= MAX_PIXEL_ART_RUNS,
                    "pixel art may have {MAX_PIXEL_ART_RUNS} level runs of ink; trace this image instead"
                );
                let [x0, x1, y0, y1] = [left, left + run.len(), top, top + band.len()].map(|at| at as f32);
                path.move_to((x0, y0)).line_to((x1, y0)).line_to((x1, y1)).line_to((x0, y1)).close();
            }
            left += run.len();
        }
        top += band.len();
    }
    Ok(path)
}

/// The picture's pixels are the drawing's units. Any paint is ink only if there is a transparent ground to tell it from.
pub fn picture_drawing(image: &Image, ink: Ink, is_pixel_art: bool) -> Result<Drawing> {
    let has_ground = pixels(image).any(|pixel| pixel.alpha < HALF);
    let ink = if ink == Ink::Any && !has_ground { Ink::Dark } else { ink };
    let has_paint =
        |is_light: bool| pixels(image).any(|pixel| pixel.alpha >= HALF && (pixel.luma >= HALF) == is_light);
    let coverage = coverage(image, ink);
    let width = image.width() as usize;
    let height = image.height() as f32;
    let outline = if is_pixel_art {
        squares(&coverage, width)?
    } else {
        let grey = Image::from_pixels(&coverage, width, image.place(), PixelFormat::Grey8)?;
        let traced =
            trace_image(&grey, &BitmapOptions::default().with_invert(true), &TraceOptions::default())?;
        traced.transformed(&Transform { dy: height, ..Transform::scale(1.0, -1.0) })
    };
    Ok(Drawing {
        shape: Shape::new(&outline, FillRule::NonZero)?,
        width: width as f32,
        height,
        has_backdrop: false,
        has_covered_ink: ink == Ink::Any && has_paint(true) && has_paint(false),
        warnings: Vec::new(),
        off_page: None,
    })
}
