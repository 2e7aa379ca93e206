//! Reads JPEG files, the way up that the camera recorded.

use anyhow::{Result, anyhow, ensure};
use glyphfield::image::{Image, PixelBox, PixelFormat};
use glyphfield::limits::MAX_BITMAP_PIXELS;
use zune_jpeg::JpegDecoder;
use zune_jpeg::errors::DecodeErrors;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

/// How stored pixels are found from those that are shown: first by swapping the axes, then by reversing them.
#[derive(Clone, Copy, Default, PartialEq)]
struct Orientation {
    swaps_axes: bool,
    reverses_x: bool,
    reverses_y: bool,
}

impl Orientation {
    /// Viewers show a picture as it is stored if its EXIF data are damaged, and so do we.
    fn from_exif(data: &[u8]) -> Option<Self> {
        let read = exif::Reader::new().continue_on_error(true).read_raw(data.to_vec());
        let fields = read.or_else(|error| error.distill_partial_result(drop)).ok()?;
        let code = fields.get_field(exif::Tag::Orientation, exif::In::PRIMARY)?.value.get_uint(0)?;
        Some(Self {
            swaps_axes: matches!(code, 5..=8),
            reverses_x: matches!(code, 2 | 3 | 7 | 8),
            reverses_y: matches!(code, 3 | 4 | 6 | 7),
        })
    }

    fn apply(self, stored: Image) -> Result<Image> {
        if self == Self::default() {
            return Ok(stored);
        }
        let mut place = stored.place();
        if self.swaps_axes {
            std::mem::swap(&mut place.width, &mut place.height);
        }
        let mut shown = Image::new(place, stored.format())?;
        let channels = stored.format().row_bytes(1);
        let stride = shown.stride();
        for (y, row) in shown.pixels_mut().chunks_exact_mut(stride).enumerate() {
            for (x, pixel) in row.chunks_exact_mut(channels).enumerate() {
                let [x, y] = if self.swaps_axes { [y, x] } else { [x, y] };
                let x = if self.reverses_x { stored.width() as usize - 1 - x } else { x };
                let y = if self.reverses_y { stored.height() as usize - 1 - y } else { y };
                pixel.copy_from_slice(&stored.pixels()[y * stored.stride() + x * channels..][..channels]);
            }
        }
        Ok(shown)
    }
}

/// A JPEG file's luma, or its RGB if it stores no luma.
pub fn decode_jpeg(bytes: &[u8]) -> Result<Image> {
    let damaged = |error: DecodeErrors| anyhow!("the JPEG image is damaged: {}", error.to_string().trim());
    let any_side = usize::from(u16::MAX);
    let options = DecoderOptions::default().set_max_width(any_side).set_max_height(any_side);
    // Cameras leave stray bytes between their headers, which are harmless.
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), options.set_strict_mode(false));
    decoder.decode_headers().map_err(damaged)?;
    let (width, height) = decoder.dimensions().unwrap_or_default();
    ensure!(width > 0 && height > 0, "the JPEG image is damaged: it has no size");
    ensure!(
        width * height <= MAX_BITMAP_PIXELS,
        "the image has {width} x {height} pixels; the limit is {MAX_BITMAP_PIXELS} in all"
    );
    let (space, format) = match decoder.input_colorspace() {
        Some(ColorSpace::YCbCr | ColorSpace::Luma) => (ColorSpace::Luma, PixelFormat::Grey8),
        _ => (ColorSpace::RGB, PixelFormat::Rgb8),
    };
    // A file that was cut short would otherwise be filled with grey, in silence.
    decoder.set_options(options.set_strict_mode(true).jpeg_set_out_colorspace(space));
    let mut image = Image::new(PixelBox::new(0, 0, width as u32, height as u32), format)?;
    decoder.decode_into(image.pixels_mut()).map_err(damaged)?;
    decoder.exif().and_then(|data| Orientation::from_exif(data)).unwrap_or_default().apply(image)
}
