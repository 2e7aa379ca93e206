//! Reads PNG files of every depth and colour type, and writes still and animated ones.

use anyhow::{Context, Result, ensure};
use glyphfield::image::{Image, PixelBox, PixelFormat};
use glyphfield::limits::MAX_BITMAP_PIXELS;
use png::{BitDepth, ColorType, Compression, Decoder, Encoder, Limits, Transformations};
use std::io::Write;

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

fn encode(width: u32, height: u32, channels: usize, depth: BitDepth, pixels: &[u8]) -> Result<Vec<u8>> {
    let mut file = Vec::new();
    write_png(&mut file, width, height, channels, depth, pixels)?;
    Ok(file)
}

pub(super) fn write_png(
    file: &mut dyn Write,
    width: u32,
    height: u32,
    channels: usize,
    depth: BitDepth,
    pixels: &[u8],
) -> Result<()> {
    let mut encoder = Encoder::new(file, width, height);
    const BY_CHANNELS: [ColorType; 4] =
        [ColorType::Grayscale, ColorType::GrayscaleAlpha, ColorType::Rgb, ColorType::Rgba];
    encoder.set_color(BY_CHANNELS[channels - 1]);
    encoder.set_depth(depth);
    encoder.set_compression(Compression::Fast);
    let mut writer = encoder.write_header()?;
    // Streaming spares a second copy of a large atlas.
    let mut stream = writer.stream_writer_with_size(1 << 16)?;
    stream.write_all(pixels)?;
    stream.finish()?;
    writer.finish()?;
    Ok(())
}

/// Premultiplied RGBA as PNG stores it.
pub(crate) fn straight_alpha(pixels: &[u8]) -> Vec<u8> {
    let straight = |value: u8, alpha: u8| {
        ((u32::from(value) * 255 + u32::from(alpha) / 2) / u32::from(alpha.max(1))).min(255) as u8
    };
    let mut pixels = pixels.to_vec();
    for pixel in pixels.as_chunks_mut::<4>().0.iter_mut().filter(|pixel| pixel[3] < u8::MAX) {
        let [r, g, b, a] = *pixel;
        *pixel = [straight(r, a), straight(g, a), straight(b, a), a];
    }
    pixels
}

/// An image as a PNG file, whose alpha is not premultiplied.
pub fn encode_image(image: &Image) -> Result<Vec<u8>> {
    let width = image.width();
    let height = image.height();
    let pixels = image.pixels();
    match image.format() {
        PixelFormat::Mono1 => encode(width, height, 1, BitDepth::One, pixels),
        PixelFormat::Rgba8 => encode(width, height, 4, BitDepth::Eight, &straight_alpha(pixels)),
        format => encode(width, height, format.row_bytes(1), BitDepth::Eight, pixels),
    }
}

/// The size and the length of an animation.
pub struct Animation {
    pub width: u32,
    pub height: u32,
    pub frames: u32,
    pub frames_per_second: u16,
}

/// Premultiplied RGBA frames as an animated PNG that loops. Each holds only the rows from the first that changed to
/// the last.
pub fn encode_animation(
    animation: &Animation,
    frames: impl Iterator<Item = Result<Image>>,
) -> Result<Vec<u8>> {
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, animation.width, animation.height);
    encoder.set_color(ColorType::Rgba);
    encoder.set_compression(Compression::Fast);
    encoder.set_animated(animation.frames, 0)?;
    encoder.set_frame_delay(1, animation.frames_per_second)?;
    let mut writer = encoder.write_header()?;
    let mut previous = Vec::new();
    let stride = 4 * animation.width as usize;
    for frame in frames {
        let pixels = straight_alpha(frame?.pixels());
        let has_changed = |&row: &usize| {
            let bytes = row * stride..(row + 1) * stride;
            previous.get(bytes.clone()) != Some(&pixels[bytes])
        };
        let mut changed = (0..animation.height as usize).filter(has_changed);
        let top = changed.next().unwrap_or(0);
        let bottom = changed.next_back().unwrap_or(top) + 1;
        writer.reset_frame_position()?;
        writer.set_frame_dimension(animation.width, (bottom - top) as u32)?;
        writer.set_frame_position(0, top as u32)?;
        writer.write_image_data(&pixels[top * stride..bottom * stride])?;
        previous = pixels;
    }
    writer.finish()?;
    Ok(file)
}
