//! A view of the caller's pixels.

use super::{Coverage, Paint, PixelBox, PixelFormat};
use crate::error::{Result, ensure};
use crate::limits::MAX_IMAGE_SIDE;

/// Borrowed pixels to draw on. Nothing outside its clip is touched, row padding included.
#[derive(Debug)]
pub struct Canvas<'a> {
    pixels: &'a mut [u8],
    place: PixelBox,
    stride: usize,
    format: PixelFormat,
    clip: PixelBox,
}

pub(super) fn check_layout(
    length: usize,
    width: u32,
    height: u32,
    stride: usize,
    format: PixelFormat,
) -> Result<()> {
    ensure!(
        width.max(height) <= MAX_IMAGE_SIDE,
        LimitExceeded,
        "{width} x {height} pixels is past the limit of {MAX_IMAGE_SIDE} a side"
    );
    let row = format.row_bytes(width);
    ensure!(stride >= row, InvalidArgument, "the stride is {stride} bytes, but a row needs {row}");
    let needed = match (width, height) {
        (0, _) | (_, 0) => 0,
        _ => stride.saturating_mul(height as usize - 1).saturating_add(row),
    };
    ensure!(length >= needed, BufferTooSmall, "the pixels need {needed} bytes, but the buffer has {length}");
    Ok(())
}

impl<'a> Canvas<'a> {
    /// A canvas whose rows start `stride` bytes apart, top row first.
    #[inline]
    pub fn new(
        pixels: &'a mut [u8],
        width: u32,
        height: u32,
        stride: usize,
        format: PixelFormat,
    ) -> Result<Self> {
        check_layout(pixels.len(), width, height, stride, format)?;
        Ok(Self::placed(pixels, PixelBox::new(0, 0, width, height), stride, format))
    }

    #[inline]
    pub(super) fn placed(pixels: &'a mut [u8], place: PixelBox, stride: usize, format: PixelFormat) -> Self {
        Self { pixels, place, stride, format, clip: place }
    }

    /// Restricts drawing to the part of the canvas inside `clip`.
    pub fn set_clip(&mut self, clip: PixelBox) {
        self.clip = self.place.intersection(&clip);
    }

    /// The pixels that drawing may change.
    #[inline]
    pub fn clip(&self) -> PixelBox {
        self.clip
    }

    /// Paints every pixel inside the clip.
    pub fn fill(&mut self, paint: &Paint) {
        let solid = vec![u8::MAX; self.clip.width as usize];
        for row in 0..self.clip.height {
            self.paint_row(self.clip.left, self.clip.top + row as i32, Coverage::Grey(&solid), paint);
        }
    }

    /// Paints a row of coverage that lies inside the clip.
    #[inline]
    pub(crate) fn paint_row(&mut self, x: i32, y: i32, coverage: Coverage<'_>, paint: &Paint) {
        if coverage.pixels() > 0 {
            let row = &mut self.pixels[(y - self.place.top) as usize * self.stride..];
            paint.apply(row, (x - self.place.left) as usize, self.format, coverage);
        }
    }
}
