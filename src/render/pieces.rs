//! Draws a field piece by piece, so that the samples stay in the processor's cache at any size.
//!
//! Each piece is [sampled](super::sampling) and then [painted](super::levels), in memory that all pieces share.

use super::levels::Levels;
use super::placement::Pen;
use super::plan::Plan;
use super::sampling::Samples;
use crate::field::Field;
use crate::image::{Canvas, Paint, PixelBox};
use crate::simd::{LANES, vectorised};
use crate::spare::{Scratch, Spare};

/// A drawing with up to this many samples on each side is one piece.
const UNDIVIDED_SIDE: usize = 128;
/// The most samples across a piece.
const PIECE_COLUMNS: usize = 1024;
/// Roughly the most samples in a piece.
const PIECE_SAMPLES: usize = 32_768;
/// The fewest rows of pixels in a piece.
const MIN_PIECE_HEIGHT: usize = 4;

pub(super) static SPARE: Spare<PieceScratch> = Spare::new();

/// Memory that is reused from piece to piece. No pixel depends on what it held.
#[derive(Default)]
pub(super) struct PieceScratch {
    samples: Samples,
    levels: Levels,
}

impl Scratch for PieceScratch {}

/// Draws the pixels of `area`, which is not empty and lies inside the canvas's clip.
pub(super) fn draw(
    field: &dyn Field,
    plan: &Plan<'_>,
    pen: Pen,
    area: PixelBox,
    canvas: &mut Canvas<'_>,
    paint: &Paint,
) {
    let first_piece = first_piece(plan, area);
    SPARE.with(|PieceScratch { samples, levels }| {
        let mut top = 0;
        while top < area.height {
            let mut left = 0;
            while left < area.width {
                let piece = first_piece.moved(left as i32, top as i32).intersection(&area);
                samples.place(plan, piece.moved(-pen.column, -pen.row));
                if levels.shade(field, plan, &mut samples.grid, piece) {
                    vectorised!(simd => levels.paint_shaded(simd, piece, canvas, paint));
                } else {
                    samples.read(field, plan);
                    vectorised!(simd => levels.paint(simd, plan, samples, piece, canvas, paint));
                }
                left += first_piece.width;
            }
            top += first_piece.height;
        }
    });
}

/// The piece at the top left corner of `area`. The others have its size, and all are then cut to the area.
#[inline]
fn first_piece(plan: &Plan<'_>, area: PixelBox) -> PixelBox {
    let [x_samples, y_samples] = plan.samples;
    let width = area.width as usize;
    if width * x_samples <= UNDIVIDED_SIDE && area.height as usize * y_samples <= UNDIVIDED_SIDE {
        return area;
    }
    let width = width.min(PIECE_COLUMNS / x_samples);
    let samples_per_pixel_row = (width * x_samples + LANES) * y_samples;
    let height = (PIECE_SAMPLES / samples_per_pixel_row).max(MIN_PIECE_HEIGHT);
    PixelBox { width: width as u32, height: height as u32, ..area }
}
