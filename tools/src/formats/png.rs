//! Reads PNG files of every depth and colour type.

use anyhow::{Context, Result, ensure};
use glyphfield::image::{Image, PixelBox, PixelFormat};
use glyphfield::limits::MAX_BITMAP_PIXELS;
use png::{ColorType, Decoder, Limits, Transformations};

/// A PNG file's first picture: grey if it is that and opaque, or else RGBA.
pub fn decode_png(bytes: &[u8]) -> Result<Image> {
    ensure!(bytes.starts_with(b"\x89PNG"), "this is not a PNG image");
    let mut decoder = Decoder::new_with_limits(std::io::Cursor::new(bytes), Limits::default());
    decoder.set_transformations(Transformations::normalize_to_color8());
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let (width, height) = decoder.read_header_info().context("the PNG image is damaged")?.size();
    ensure!(
        u64::from(width) * u64::from(height) <= MAX_BITMAP_PIXELS as u64,
        "the image has {width} x {height} pixels; the limit is {MAX_BITMAP_PIXELS} in all"
    );
    let mut reader = decoder.read_info().context("the PNG image is damaged")?;
    let color = reader.output_color_type().0;
    let format = if color == ColorType::Grayscale { PixelFormat::Grey8 } else { PixelFormat::Rgba8Straight };
    let mut image = Image::new(PixelBox::new(0, 0, width, height), format)?;
    let pixels = image.pixels_mut();
    let frame = reader.next_frame(pixels).context("the PNG image is damaged")?;
    ensure!(frame.width == width && frame.height == height, "the PNG image's first frame does not fill it");
    if format == PixelFormat::Rgba8Straight && color != ColorType::Rgba {
        // Pixels are widened in place, from the last, so that none is overwritten before it is read.
        for pixel in (0..pixels.len() / 4).rev() {
            let wide = match pixels[pixel * color.samples()..][..color.samples()] {
                [grey, alpha] => [grey, grey, grey, alpha],
                ref rgb => [rgb[0], rgb[1], rgb[2], u8::MAX],
            };
            pixels[4 * pixel..][..4].copy_from_slice(&wide);
        }
    }
    Ok(image)
}
