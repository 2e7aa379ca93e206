//! Draws grey rows by spelling each distinct one out, and then painting it whole.
//!
//! A glyph's runs are short. Writing each with a few wide stores, and blending whole groups of pixels after that, is
//! several times as quick as blending each run by itself.

use super::grey::{COPIED_LITERALS, read_token};
use crate::bytes::Reader;
use crate::image::{Canvas, Coverage, Paint, PixelBox, PlainGrey, WIDE_GROUP, mix_group};
use crate::simd::vectorised;
use fearless_simd::prelude::*;

/// The widest row that is drawn this way.
pub(super) const MAX_WIDTH: usize = 1024;

/// One row's coverage, with room for what the last store spills.
struct Row([u8; MAX_WIDTH + 2 * WIDE_GROUP]);

/// A row that has been spelt out. Its pixels are right from 0 to a group past `end`.
struct Spelt {
    /// The equal rows that it stands for.
    count: usize,
    /// It is blank outside these.
    start: usize,
    end: usize,
}

impl Row {
    #[inline(always)]
    fn spell(&mut self, reader: &mut Reader<'_>) -> Option<Spelt> {
        let mut token = read_token(reader)?;
        let mut count = 1;
        if let (copies @ 1.., 0, true) = token {
            count += copies as usize;
            token = read_token(reader)?;
        }
        let start = token.0 as usize;
        let mut end = 0;
        let mut value = 0;
        loop {
            let (run, literals, is_last) = token;
            let run_end = end + run as usize;
            loop {
                self.0[end..end + WIDE_GROUP].fill(value);
                end += WIDE_GROUP;
                if end >= run_end {
                    break;
                }
            }
            end = run_end + literals as usize;
            match reader.0.first_chunk::<COPIED_LITERALS>().filter(|_| literals as usize <= COPIED_LITERALS) {
                Some(values) => self.0[run_end..run_end + COPIED_LITERALS].copy_from_slice(values),
                None => self.0[run_end..end].copy_from_slice(reader.0.get(..literals as usize)?),
            }
            reader.0 = reader.0.get(literals as usize..)?;
            if is_last {
                self.0[end..end + WIDE_GROUP].fill(0);
                return Some(Spelt { count, start, end });
            }
            value = !value;
            token = read_token(reader)?;
        }
    }
}

/// Paints checked runs over the canvas. Their `place` is at most [`MAX_WIDTH`] wide.
pub(super) fn draw(runs: &[u8], place: PixelBox, canvas: &mut Canvas<'_>, paint: &Paint) -> Option<()> {
    let mut row = Row([0; _]);
    let with_spill = PixelBox { width: place.width + WIDE_GROUP as u32, ..place };
    match canvas.plain_grey(with_spill, paint) {
        Some(PlainGrey { pixels, stride, ink }) => {
            vectorised!(simd => draw_plain(simd, runs, &mut row, pixels, stride, ink))
        }
        None => draw_clipped(runs, &mut row, place, canvas, paint),
    }
}

/// The common case: opaque ink on grey pixels, with nothing clipped.
#[inline(always)]
fn draw_plain<S: Simd>(
    simd: S,
    runs: &[u8],
    row: &mut Row,
    pixels: &mut [u8],
    stride: usize,
    ink: u8,
) -> Option<()> {
    let mut reader = Reader(runs);
    let mut first = 0;
    while !reader.0.is_empty() {
        let Spelt { count, start, end } = row.spell(&mut reader)?;
        let mut column = start;
        while column < end {
            let shares = row.0[column..].first_chunk()?;
            for copy in 0..count {
                mix_group(simd, pixels[first + copy * stride + column..].first_chunk_mut()?, ink, shares);
            }
            column += WIDE_GROUP;
        }
        first += count * stride;
    }
    Some(())
}

fn draw_clipped(
    runs: &[u8],
    row: &mut Row,
    place: PixelBox,
    canvas: &mut Canvas<'_>,
    paint: &Paint,
) -> Option<()> {
    let mut reader = Reader(runs);
    let mut top = place.top;
    while !reader.0.is_empty() && i64::from(top) < canvas.clip().bottom() {
        let Spelt { count, start, end } = row.spell(&mut reader)?;
        let inked = PixelBox::new(place.left + start as i32, top, (end - start) as u32, count as u32);
        let visible = inked.intersection(&canvas.clip());
        if !visible.is_empty() {
            let shares = &row.0[(visible.left - place.left) as usize..][..visible.width as usize];
            for y in visible.top..visible.bottom() as i32 {
                canvas.paint_row(visible.left, y, Coverage::Grey(shares), paint);
            }
        }
        top += count as i32;
    }
    Some(())
}
