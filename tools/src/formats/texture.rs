//! Textures as files: PNG, BMP, TIFF, msdfgen's RGBA and FL32, text, or bare texels.

use super::png::{straight_alpha, write_png};
use anyhow::{Result, bail, ensure};
use glyphfield::msdf::{Texels, Texture, TextureKind};
use std::io::Write;

/// A file format for textures.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum TextureFormat {
    /// Eight bits to a value.
    Png,
    /// 24 bits to a texel, without alpha.
    Bmp,
    /// 32-bit floats.
    Tiff,
    /// msdfgen's four bytes to a texel, after a header.
    Rgba,
    /// msdfgen's floats, after a header.
    Fl32,
    /// Bytes in hexadecimal, with a line for each row.
    Text,
    /// Floats in decimal, with a line for each row.
    Textfloat,
    /// Bytes without a header.
    Bin,
    /// Little-endian floats without a header.
    Binfloat,
    /// Big-endian floats without a header.
    Binfloatbe,
}

impl TextureFormat {
    /// The format that an extension in lower case stands for.
    pub fn with_extension(extension: &str) -> Option<Self> {
        match extension {
            "png" => Some(Self::Png),
            "bmp" => Some(Self::Bmp),
            "tif" | "tiff" => Some(Self::Tiff),
            "rgba" => Some(Self::Rgba),
            "fl32" => Some(Self::Fl32),
            "txt" => Some(Self::Text),
            "bin" => Some(Self::Bin),
            "binfloat" => Some(Self::Binfloat),
            _ => None,
        }
    }

    pub fn is_float(self) -> bool {
        matches!(self, Self::Tiff | Self::Fl32 | Self::Textfloat | Self::Binfloat | Self::Binfloatbe)
    }

    pub fn fits_artery_font(self) -> bool {
        matches!(self, Self::Png | Self::Bin | Self::Binfloat)
    }

    pub fn check_holds(self, kind: TextureKind) -> Result<()> {
        ensure!(
            self != Self::Bmp || kind.channels() < 4,
            "a BMP has no fourth channel; choose another format"
        );
        Ok(())
    }

    /// Whether its rows run upwards, if the format settles that.
    fn is_bottom_up(self) -> Option<bool> {
        match self {
            Self::Png | Self::Tiff | Self::Rgba => Some(false),
            Self::Bmp | Self::Fl32 => Some(true),
            _ => None,
        }
    }
}

/// Writes a texture without holding its file in memory. `is_bottom_up` reverses the formats that have no header.
pub fn write_texture(
    file: &mut dyn Write,
    texture: &Texture,
    format: TextureFormat,
    is_bottom_up: bool,
) -> Result<()> {
    format.check_holds(texture.kind())?;
    let width = texture.width();
    let height = texture.height();
    let channels = texture.kind().channels();
    let length = width as usize * channels;
    file.write_all(&header(texture, format))?;
    let is_bottom_up = format.is_bottom_up().unwrap_or(is_bottom_up);
    let mut starts =
        (0..height).map(|row| length * if is_bottom_up { height - 1 - row } else { row } as usize);
    match texture.texels() {
        // PNG's colours are never premultiplied.
        Texels::Bytes(bytes) if format == TextureFormat::Png && texture.kind() == TextureKind::Color => {
            write_png(file, width, height, channels, png::BitDepth::Eight, &straight_alpha(bytes))?
        }
        Texels::Bytes(bytes) if format == TextureFormat::Png => {
            write_png(file, width, height, channels, png::BitDepth::Eight, bytes)?
        }
        Texels::Bytes(bytes) if !format.is_float() => starts
            .try_for_each(|start| file.write_all(&byte_row(&bytes[start..][..length], channels, format)))?,
        Texels::Floats(values) if format.is_float() => {
            starts.try_for_each(|start| file.write_all(&float_row(&values[start..][..length], format)))?
        }
        _ => bail!("this format does not hold these texels"),
    }
    Ok(())
}

fn byte_row(values: &[u8], channels: usize, format: TextureFormat) -> Vec<u8> {
    let colors = values.chunks(channels).map(|texel| match *texel {
        [red, green, blue, alpha] => [red, green, blue, alpha],
        [red, green, blue] => [red, green, blue, u8::MAX],
        _ => [texel[0], texel[0], texel[0], u8::MAX],
    });
    match format {
        TextureFormat::Bmp => {
            let mut row: Vec<u8> = colors.flat_map(|[red, green, blue, _]| [blue, green, red]).collect();
            row.resize(row.len().next_multiple_of(4), 0);
            row
        }
        TextureFormat::Rgba => colors.flatten().collect(),
        TextureFormat::Text => text_line(values.iter().map(|value| format!("{value:02X}"))),
        _ => values.to_vec(),
    }
}

fn float_row(values: &[f32], format: TextureFormat) -> Vec<u8> {
    match format {
        TextureFormat::Textfloat => text_line(values.iter().map(f32::to_string)),
        TextureFormat::Binfloatbe => values.iter().flat_map(|value| value.to_be_bytes()).collect(),
        _ => values.iter().flat_map(|value| value.to_le_bytes()).collect(),
    }
}

fn text_line(words: impl Iterator<Item = String>) -> Vec<u8> {
    (words.collect::<Vec<_>>().join(" ") + "\n").into_bytes()
}

/// What comes before the rows.
fn header(texture: &Texture, format: TextureFormat) -> Vec<u8> {
    let width = texture.width();
    let height = texture.height();
    let channels = texture.kind().channels() as u32;
    match format {
        TextureFormat::Bmp => bmp_header(width, height),
        TextureFormat::Tiff => tiff_header(width, height, texture.kind()),
        TextureFormat::Rgba => [*b"RGBA", width.to_be_bytes(), height.to_be_bytes()].concat(),
        TextureFormat::Fl32 => {
            [*b"FL32", height.to_le_bytes(), width.to_le_bytes(), channels.to_le_bytes()].concat()
        }
        _ => Vec::new(),
    }
}

/// A file header and a BITMAPINFOHEADER, for rows that are not compressed.
fn bmp_header(width: u32, height: u32) -> Vec<u8> {
    const INFO_BYTES: u32 = 40;
    const FIRST_ROW: u32 = 14 + INFO_BYTES;
    const ONE_PLANE_OF_24_BITS: u32 = 1 | 24 << 16;
    /// 72 dots to the inch.
    const DOTS_PER_METRE: u32 = 2835;
    let row_bytes = (3 * width).next_multiple_of(4) * height;
    let file = [FIRST_ROW + row_bytes, 0, FIRST_ROW];
    let info =
        [INFO_BYTES, width, height, ONE_PLANE_OF_24_BITS, 0, row_bytes, DOTS_PER_METRE, DOTS_PER_METRE, 0, 0];
    b"BM".iter().copied().chain(file.into_iter().chain(info).flat_map(u32::to_le_bytes)).collect()
}

/// What comes before one uncompressed strip of floats. The arrays of bit counts and sample formats lie at bytes
/// 8 and 16, and the directory at 24.
fn tiff_header(width: u32, height: u32, kind: TextureKind) -> Vec<u8> {
    const STRIP: u32 = 256;
    const SHORT: u16 = 3;
    const LONG: u16 = 4;
    let channels = kind.channels() as u32;
    // A fourth sample is called alpha, and only that of colour has been multiplied in.
    let extra_sample = if kind == TextureKind::Color { 1 } else { 2 };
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
        (338, SHORT, 1, extra_sample),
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
