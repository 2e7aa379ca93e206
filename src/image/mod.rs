//! Pixels: borrowed canvases, owned images, and all blending. Y is down.
//!
//! Every way of drawing, but for colour glyphs, ends in rows of coverage, which a [`Canvas`] mixes with a
//! [`Paint`]'s colour. Mixing is done in whole numbers, unless it is in linear light or on translucent pixels that are
//! not premultiplied. The commonest cases have vector code that gives the same bytes.

mod blend;
mod canvas;
mod groups;
mod once;
mod pictures;
mod shares;
mod srgb;
mod stamps;

pub(crate) use blend::Coverage;
pub use blend::{Blend, Paint};
pub use canvas::Canvas;
pub(crate) use canvas::PlainGrey;
#[cfg(feature = "pictures")]
pub(crate) use groups::premultiply;
pub(crate) use groups::{COLOUR_PIXELS, WIDE_GROUP, mix_group, over_group, over_row};
pub(crate) use once::{Overlap, Painted};
pub(crate) use pictures::Ink;
pub(crate) use shares::{luma, mix, scale};
#[cfg(all(feature = "ffi", unix))]
pub(crate) use srgb::fill_tables as fill_srgb_tables;
pub(crate) use stamps::{Stamp, Stamps};

use crate::error::{Result, ensure};
use crate::limits::{MAX_IMAGE_BYTES, MAX_IMAGE_OFFSET, MAX_IMAGE_SIDE};
use crate::memory;

/// Up to this size, glibc serves an allocation from its per-thread cache.
const SMALL_IMAGE_BYTES: usize = 1024;
/// This holds most letters at text sizes.
const TINY_IMAGE_BYTES: usize = 192;

/// How pixels lie in memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PixelFormat {
    /// One byte: a grey level, or coverage.
    #[default]
    Grey8,
    /// One bit, the leftmost pixel in the highest.
    Mono1,
    /// Red, green and blue bytes, or coverage for each.
    Rgb8,
    /// Red, green, blue and alpha bytes, premultiplied.
    Rgba8,
    /// Blue, green, red and alpha bytes, premultiplied.
    Bgra8,
    /// Red, green, blue and alpha bytes, not premultiplied, as in PNG.
    Rgba8Straight,
}

impl PixelFormat {
    /// The bytes that a row of `width` pixels needs.
    pub fn row_bytes(self, width: u32) -> usize {
        let width = width as usize;
        match self {
            Self::Mono1 => width.div_ceil(8),
            Self::Grey8 => width,
            Self::Rgb8 => width.saturating_mul(3),
            Self::Rgba8 | Self::Bgra8 | Self::Rgba8Straight => width.saturating_mul(4),
        }
    }
}

/// A rectangle of whole pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(C)]
pub struct PixelBox {
    /// The first column.
    pub left: i32,
    /// The first row.
    pub top: i32,
    /// The number of columns.
    pub width: u32,
    /// The number of rows.
    pub height: u32,
}

impl PixelBox {
    /// A box from its corner and size.
    pub const fn new(left: i32, top: i32, width: u32, height: u32) -> Self {
        Self { left, top, width, height }
    }

    /// Whether it holds no pixel.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.width == 0 || self.height == 0
    }

    #[inline]
    pub(crate) fn area(&self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    #[inline]
    pub(crate) fn right(&self) -> i64 {
        i64::from(self.left) + i64::from(self.width)
    }

    #[inline]
    pub(crate) fn bottom(&self) -> i64 {
        i64::from(self.top) + i64::from(self.height)
    }

    /// The box between four sides. It is empty if they are in the wrong order.
    #[inline]
    fn from_sides(left: i32, top: i32, right: i64, bottom: i64) -> Self {
        let length = |from: i32, to: i64| (to - i64::from(from)).clamp(0, u32::MAX.into()) as u32;
        Self::new(left, top, length(left, right), length(top, bottom))
    }

    #[inline(always)]
    pub(crate) fn contains(&self, other: &Self) -> bool {
        (self.left <= other.left)
            & (self.top <= other.top)
            & (other.right() <= self.right())
            & (other.bottom() <= self.bottom())
    }

    /// The pixels that are in both.
    #[inline]
    pub fn intersection(&self, other: &Self) -> Self {
        let right = self.right().min(other.right());
        let bottom = self.bottom().min(other.bottom());
        Self::from_sides(self.left.max(other.left), self.top.max(other.top), right, bottom)
    }

    /// The least box that holds the pixels of both.
    pub fn union(&self, other: &Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return if self.is_empty() { *other } else { *self };
        }
        let right = self.right().max(other.right());
        let bottom = self.bottom().max(other.bottom());
        Self::from_sides(self.left.min(other.left), self.top.min(other.top), right, bottom)
    }

    #[inline]
    pub(crate) fn moved(&self, dx: i32, dy: i32) -> Self {
        Self { left: self.left.saturating_add(dx), top: self.top.saturating_add(dy), ..*self }
    }
}

/// Refuses an image that is too large to allocate, and gives its bytes.
#[inline]
pub(crate) fn checked_image_bytes(width: u32, height: u32, row_bytes: usize) -> Result<usize> {
    let bytes = row_bytes.saturating_mul(height as usize);
    ensure!(
        width.max(height) <= MAX_IMAGE_SIDE && bytes <= MAX_IMAGE_BYTES,
        LimitExceeded,
        "an image of {width} x {height} pixels is past the limit of {MAX_IMAGE_SIDE} a side or {} MiB",
        MAX_IMAGE_BYTES >> 20
    );
    Ok(bytes)
}

/// The same for an image with a place, which must also lie near enough to the origin.
#[inline(always)]
pub(crate) fn checked_place(place: PixelBox, format: PixelFormat) -> Result<usize> {
    let PixelBox { left, top, width, height } = place;
    ensure!(
        left.unsigned_abs().max(top.unsigned_abs()) <= MAX_IMAGE_OFFSET,
        LimitExceeded,
        "an image at {left}, {top} is past the limit of {MAX_IMAGE_OFFSET} pixels from the origin"
    );
    checked_image_bytes(width, height, format.row_bytes(width))
}

#[inline(always)]
fn zeros(bytes: usize) -> Result<Vec<u8>> {
    if bytes > SMALL_IMAGE_BYTES {
        return memory::zeros(bytes);
    }
    // Asking for zeroed memory skips glibc's per-thread cache, which costs a small glyph a twentieth of its time.
    let mut pixels = std::hint::black_box(Vec::with_capacity(bytes.max(TINY_IMAGE_BYTES)));
    if bytes <= TINY_IMAGE_BYTES {
        // A length that is known needs no call to clear it.
        pixels.extend_from_slice(&[0; TINY_IMAGE_BYTES]);
        pixels.truncate(bytes);
    } else {
        pixels.resize(bytes, 0);
    }
    Ok(pixels)
}

/// Pixels that the library owns, in rows without padding, and the place where they belong.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Image {
    place: PixelBox,
    format: PixelFormat,
    pixels: Vec<u8>,
}

impl Image {
    /// An image of zeros that covers `place`.
    #[inline(always)]
    pub fn new(place: PixelBox, format: PixelFormat) -> Result<Self> {
        Self::written_by(place, format, 0, |_| {})
    }

    /// An image that `write` fills. It starts as zeros, with `spare_bytes` more after the last row to write over.
    #[inline(always)]
    pub(crate) fn written_by(
        place: PixelBox,
        format: PixelFormat,
        spare_bytes: usize,
        write: impl FnOnce(&mut [u8]),
    ) -> Result<Self> {
        let bytes = checked_place(place, format)?;
        let mut pixels = zeros(bytes + spare_bytes)?;
        write(&mut pixels);
        pixels.truncate(bytes);
        Ok(Self { place, format, pixels })
    }

    /// An image whose every pixel `paint` replaces, from the top down.
    #[inline(always)]
    pub(crate) fn painted_by(
        place: PixelBox,
        format: PixelFormat,
        paint: impl FnOnce(&mut Canvas<'_>) -> Result<()>,
    ) -> Result<Self> {
        let mut outcome = Ok(());
        let image = Self::written_by(place, format, canvas::GROUP, |pixels| {
            outcome = paint(&mut Canvas::with_slack(pixels, place, format));
        })?;
        outcome.map(|()| image)
    }

    /// An image copied from rows that start `stride` bytes apart.
    pub fn from_pixels(pixels: &[u8], stride: usize, place: PixelBox, format: PixelFormat) -> Result<Self> {
        canvas::check_layout(pixels.len(), place.width, place.height, stride, format)?;
        let mut image = Self::new(place, format)?;
        let length = image.stride();
        for (index, row) in image.pixels.chunks_exact_mut(length.max(1)).enumerate() {
            row.copy_from_slice(&pixels[index * stride..][..length]);
        }
        Ok(image)
    }

    /// Where it belongs. A glyph's image is placed relative to the pen.
    pub fn place(&self) -> PixelBox {
        self.place
    }

    /// The number of columns.
    pub fn width(&self) -> u32 {
        self.place.width
    }

    /// The number of rows.
    pub fn height(&self) -> u32 {
        self.place.height
    }

    /// How its pixels lie in memory.
    pub fn format(&self) -> PixelFormat {
        self.format
    }

    /// The bytes in a row.
    pub fn stride(&self) -> usize {
        self.format.row_bytes(self.place.width)
    }

    /// All rows, top first.
    pub fn pixels(&self) -> &[u8] {
        &self.pixels
    }

    /// The same pixels in another place.
    pub(crate) fn moved(self, dx: i32, dy: i32) -> Self {
        Self { place: self.place.moved(dx, dy), ..self }
    }

    pub(crate) fn into_pixels(self) -> Vec<u8> {
        self.pixels
    }

    /// All rows, to change.
    pub fn pixels_mut(&mut self) -> &mut [u8] {
        &mut self.pixels
    }

    /// A canvas over the image, in the coordinates of its place.
    pub fn canvas(&mut self) -> Canvas<'_> {
        let stride = self.stride();
        Canvas::placed(&mut self.pixels, self.place, stride, self.format)
    }
}
