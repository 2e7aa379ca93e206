//! Images and textures as files.

use crate::cli::files::extension;
use anyhow::{Result, bail};
use glyphfield::image::{Image, PixelFormat};
use glyphfield::msdf::{Texels, Texture};
use std::io::Write;
use std::path::Path;

/// A file format for textures.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum TextureFormat {
    /// Eight bits to a value.
    Png,
    /// 32-bit floats.
    Tiff,
    /// Bytes without a header.
    Bin,
    /// Little-endian floats without a header.
    Binfloat,
}

impl TextureFormat {
    /// The format that a file's name asks for.
    pub fn of(path: &Path) -> Result<Self> {
        Ok(match extension(path).as_str() {
            "png" => Self::Png,
            "tif" | "tiff" => Self::Tiff,
            "bin" => Self::Bin,
            "binfloat" => Self::Binfloat,
            _ => {
                bail!("{}: name the output .png, .tiff, .bin or .binfloat, or give --format", path.display())
            }
        })
    }

    pub fn is_float(self) -> bool {
        matches!(self, Self::Tiff | Self::Binfloat)
    }
}

fn png(width: u32, height: u32, channels: usize, depth: png::BitDepth, pixels: &[u8]) -> Result<Vec<u8>> {
    let mut file = Vec::new();
    write_png(&mut file, width, height, channels, depth, pixels)?;
    Ok(file)
}

fn write_png(
    file: &mut dyn Write,
    width: u32,
    height: u32,
    channels: usize,
    depth: png::BitDepth,
    pixels: &[u8],
) -> Result<()> {
    let mut encoder = png::Encoder::new(file, width, height);
    encoder.set_color(
        [
            png::ColorType::Grayscale,
            png::ColorType::GrayscaleAlpha,
            png::ColorType::Rgb,
            png::ColorType::Rgba,
        ][channels - 1],
    );
    encoder.set_depth(depth);
    encoder.set_compression(png::Compression::Fast);
    let mut writer = encoder.write_header()?;
    // Streaming spares a second copy of a large atlas.
    let mut stream = writer.stream_writer_with_size(1 << 16)?;
    stream.write_all(pixels)?;
    stream.finish()?;
    writer.finish()?;
    Ok(())
}

/// Premultiplied RGBA as PNG stores it.
pub fn straight_alpha(pixels: &[u8]) -> Vec<u8> {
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
        PixelFormat::Mono1 => png(width, height, 1, png::BitDepth::One, pixels),
        PixelFormat::Rgba8 => png(width, height, 4, png::BitDepth::Eight, &straight_alpha(pixels)),
        format => png(width, height, format.row_bytes(1), png::BitDepth::Eight, pixels),
    }
}

/// Rows of eight-bit greys as a PNG file.
pub fn encode_grey(width: u32, height: u32, pixels: &[u8]) -> Result<Vec<u8>> {
    png(width, height, 1, png::BitDepth::Eight, pixels)
}

/// Writes a texture without holding its file in memory. `is_bottom_up` reverses the formats that have no header.
pub fn write_texture(
    file: &mut dyn Write,
    texture: &Texture,
    format: TextureFormat,
    is_bottom_up: bool,
) -> Result<()> {
    let width = texture.width();
    let height = texture.height();
    let channels = texture.kind().channels();
    let is_tiff = format == TextureFormat::Tiff;
    let length = width as usize * channels;
    if is_tiff {
        file.write_all(&tiff_header(width, height, channels as u32))?;
    }
    let row = |row: u32| length * if is_bottom_up && !is_tiff { height - 1 - row } else { row } as usize;
    let mut starts = (0..height).map(row);
    match texture.texels() {
        Texels::Bytes(bytes) if format == TextureFormat::Png => {
            write_png(file, width, height, channels, png::BitDepth::Eight, bytes)?
        }
        Texels::Bytes(bytes) => starts.try_for_each(|start| file.write_all(&bytes[start..][..length]))?,
        Texels::Floats(values) => starts.try_for_each(|start| {
            let bytes: Vec<_> = values[start..][..length].iter().map(|value| value.to_le_bytes()).collect();
            file.write_all(bytes.as_flattened())
        })?,
        _ => bail!("no format holds these texels"),
    }
    Ok(())
}

/// What comes before one uncompressed strip of floats. The arrays of bit counts and sample formats lie at bytes
/// 8 and 16, and the directory at 24.
fn tiff_header(width: u32, height: u32, channels: u32) -> Vec<u8> {
    const STRIP: u32 = 256;
    const SHORT: u16 = 3;
    const LONG: u16 = 4;
    let per_channel = |value: u32, offset: u32| if channels == 1 { value } else { offset };
    let mut entries = vec![
        (256u16, LONG, 1, width),
        (257, LONG, 1, height),
        (258, SHORT, channels, per_channel(32, 8)),
        (259, SHORT, 1, 1),
        (262, SHORT, 1, channels.min(2)),
        (273, LONG, 1, STRIP),
        (277, SHORT, 1, channels),
        (278, LONG, 1, height),
        (279, LONG, 1, 4 * channels * width * height),
        (338, SHORT, 1, 2),
        (339, SHORT, channels, per_channel(3, 16)),
    ];
    entries.retain(|entry| entry.0 != 338 || channels == 4);
    let mut file = [b"II*\0\x18\0\0\0".as_slice(), &[32, 0].repeat(4), &[3, 0].repeat(4)].concat();
    file.extend((entries.len() as u16).to_le_bytes());
    for (tag, kind, count, value) in entries {
        file.extend(
            [&tag.to_le_bytes()[..], &kind.to_le_bytes(), &count.to_le_bytes(), &value.to_le_bytes()]
                .concat(),
        );
    }
    file.resize(STRIP as usize, 0);
    file
}
