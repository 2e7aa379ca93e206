//! A view of the caller's pixels, and the painting of areas of coverage on it.
//!
//! A glyph's rows are short, so painting them one by one would spend most of its time between rows. Opaque ink on grey
//! pixels is therefore painted in groups of a fixed width, wherever the clip has room for a whole group.

use super::groups::{WIDE_GROUP, mix_rows};
use super::{Blend, Coverage, Paint, PixelBox, PixelFormat, mix};
use crate::error::{Result, ensure};
use crate::limits::MAX_IMAGE_SIDE;

/// Narrow rows are painted this many pixels at a time, which needs as many bytes of padding after the coverage.
pub(super) const GROUP: usize = 16;
/// The [`GROUP`] bytes of this that start at `GROUP - n` are a mask for the first `n` pixels of a group.
pub(super) const KEEP_FIRST: [u8; 2 * GROUP] =
    *[[u8::MAX; GROUP], [0; GROUP]].as_flattened().first_chunk().unwrap();

/// Borrowed pixels to draw on. Nothing outside its clip is touched, row padding included.
#[derive(Debug)]
pub struct Canvas<'a> {
    pixels: &'a mut [u8],
    place: PixelBox,
    stride: usize,
    format: PixelFormat,
    clip: PixelBox,
    /// The bytes after any row that a painter may write over, because they are spare or will be painted later.
    slack: usize,
}

/// An area of a grey canvas on which painting is a plain [`mix`] of bytes.
pub(crate) struct PlainGrey<'a> {
    /// From the area's top left corner to the canvas's end.
    pub pixels: &'a mut [u8],
    pub stride: usize,
    /// The paint's grey level.
    pub ink: u8,
}

/// Refuses a size and a stride that are impossible, or that need more than `length` bytes.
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
        Self { pixels, place, stride, format, clip: place, slack: 0 }
    }

    /// A canvas without padding that will be painted whole, from the top down. A [`GROUP`] of spare bytes follows it.
    #[inline]
    pub(super) fn with_slack(pixels: &'a mut [u8], place: PixelBox, format: PixelFormat) -> Self {
        Self { slack: GROUP, ..Self::placed(pixels, place, format.row_bytes(place.width), format) }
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

    #[inline]
    pub(super) fn format(&self) -> PixelFormat {
        self.format
    }

    #[inline]
    pub(super) fn stride(&self) -> usize {
        self.stride
    }

    /// Paints every pixel inside the clip.
    pub fn fill(&mut self, paint: &Paint) {
        self.paint_area(self.clip, [u8::MAX; 3], paint);
    }

    /// Paints an area inside the clip with one coverage for red, green and blue.
    pub(crate) fn paint_area(&mut self, area: PixelBox, coverage: [u8; 3], paint: &Paint) {
        const PIECE: usize = 64;
        let grey = [coverage[0]; PIECE];
        let lcd = [coverage; PIECE];
        let is_grey = coverage == [coverage[0]; 3];
        for row in 0..area.height {
            for first in (0..area.width).step_by(PIECE) {
                let count = PIECE.min((area.width - first) as usize);
                let piece = if is_grey {
                    Coverage::Grey(&grey[..count])
                } else {
                    Coverage::Lcd(lcd[..count].as_flattened())
                };
                self.paint_row(area.left + first as i32, area.top + row as i32, piece, paint);
            }
        }
    }

    /// Direct access to `area`, if it lies inside the clip of a grey canvas and the paint is opaque and not in linear
    /// light.
    #[inline]
    pub(crate) fn plain_grey(&mut self, area: PixelBox, paint: &Paint) -> Option<PlainGrey<'_>> {
        let is_plain = self.format == PixelFormat::Grey8 && !paint.linear_light && paint.color[3] == u8::MAX;
        (is_plain && !area.is_empty() && area.intersection(&self.clip) == area).then(|| {
            let first =
                (area.top - self.place.top) as usize * self.stride + (area.left - self.place.left) as usize;
            PlainGrey { pixels: &mut self.pixels[first..], stride: self.stride, ink: paint.luma() }
        })
    }

    /// Paints an area inside the clip from rows of coverage that start `stride` bytes apart, with one or three
    /// `channels`.
    #[inline(always)]
    pub(crate) fn paint_rows(
        &mut self,
        area: PixelBox,
        coverage: &[u8],
        stride: usize,
        channels: usize,
        paint: &Paint,
    ) {
        let width = area.width as usize;
        let rows = area.height as usize;
        let is_whole_rows = self.stride == width;
        let slack = self.slack;
        // Whole groups need room for the last one, both inside the clip and at the end of the coverage.
        let room = self.clip.right() - i64::from(area.left);
        let has_room = |group: usize| width.next_multiple_of(group) as i64 <= room;
        let is_padded =
            |group: usize| coverage.len() >= rows.saturating_sub(1) * stride + width.next_multiple_of(group);
        let is_wide = width > GROUP && has_room(WIDE_GROUP) && is_padded(WIDE_GROUP);
        match self.plain_grey(area, paint).filter(|_| channels == 1 && is_padded(GROUP)) {
            Some(PlainGrey { pixels, ink: u8::MAX, .. })
                if paint.blend == Blend::Replace && is_whole_rows =>
            {
                copy_rows(&mut pixels[..width * rows + slack], coverage, stride, [width, rows]);
            }
            Some(grey) if paint.blend == Blend::Over && is_wide => {
                mix_rows(grey.pixels, grey.stride, grey.ink, coverage, stride, [width, rows]);
            }
            Some(grey) if paint.blend == Blend::Over && has_room(GROUP) => {
                mix_narrow_rows(grey, coverage, stride, [width, rows]);
            }
            _ => {
                for row in 0..rows {
                    let values = &coverage[row * stride..][..width * channels];
                    let values = if channels == 1 { Coverage::Grey(values) } else { Coverage::Lcd(values) };
                    self.paint_row(area.left, area.top + row as i32, values, paint);
                }
            }
        }
    }

    /// Paints a row of coverage that lies inside the clip.
    #[inline]
    pub(crate) fn paint_row(&mut self, x: i32, y: i32, coverage: Coverage<'_>, paint: &Paint) {
        if coverage.pixels() > 0 {
            let (row, first, format) = self.row_at(x, y);
            paint.apply(row, first, format, coverage);
        }
    }

    /// The bytes from the start of a pixel's row on, the pixel's index in that row, and their format.
    #[inline(always)]
    pub(super) fn row_at(&mut self, x: i32, y: i32) -> (&mut [u8], usize, PixelFormat) {
        let row = &mut self.pixels[(y - self.place.top) as usize * self.stride..];
        (row, (x - self.place.left) as usize, self.format)
    }
}

/// Copies coverage to rows of pixels that have no padding.
///
/// A row's last group runs on into the rows below, which does no harm because they are written afterwards.
#[inline(always)]
fn copy_rows(pixels: &mut [u8], coverage: &[u8], stride: usize, [width, rows]: [usize; 2]) {
    // Inlined, this is merged with the copy of a whole group, and every group then costs a call.
    #[inline(never)]
    fn copy_part(to: &mut [u8], from: &[u8]) {
        to.copy_from_slice(&from[..to.len()]);
    }
    for row in 0..rows {
        for column in (0..width).step_by(GROUP) {
            let from = &coverage[row * stride + column..][..GROUP];
            let to = &mut pixels[row * width + column..];
            match to.first_chunk_mut::<GROUP>() {
                Some(group) => group.copy_from_slice(from),
                None => copy_part(to, from),
            }
        }
    }
}

/// Puts opaque ink over grey pixels. Those past the end of a row get a share of zero, and so keep their values.
#[inline(always)]
fn mix_narrow_rows(grey: PlainGrey<'_>, coverage: &[u8], stride: usize, [width, rows]: [usize; 2]) {
    for column in (0..width).step_by(GROUP) {
        let keep = &KEEP_FIRST[GROUP - (width - column).min(GROUP)..][..GROUP];
        for row in 0..rows {
            let from = &coverage[row * stride + column..][..GROUP];
            let to = &mut grey.pixels[row * grey.stride + column..][..GROUP];
            let mixed: [u8; GROUP] =
                std::array::from_fn(|lane| mix(to[lane], grey.ink, from[lane] & keep[lane]));
            to.copy_from_slice(&mixed);
        }
    }
}
