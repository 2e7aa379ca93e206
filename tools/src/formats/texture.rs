//! Textures as files: PNG, TIFF, or bare texels.

use super::png::{straight_alpha, write_png};
use anyhow::{Result, bail};
use glyphfield::msdf::{Texels, Texture, TextureKind};
use std::io::Write;

/// A file format for textures.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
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
    /// The format that an extension in lower case stands for.
    pub fn with_extension(extension: &str) -> Option<Self> {
        match extension {
            "png" => Some(Self::Png),
            "tif" | "tiff" => Some(Self::Tiff),
            "bin" => Some(Self::Bin),
            "binfloat" => Some(Self::Binfloat),
            _ => None,
        }
    }

    pub fn is_float(self) -> bool {
        matches!(self, Self::Tiff | Self::Binfloat)
    }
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
        file.write_all(&tiff_header(width, height, texture.kind()))?;
    }
    let row = |row: u32| length * if is_bottom_up && !is_tiff { height - 1 - row } else { row } as usize;
    let mut starts = (0..height).map(row);
    match texture.texels() {
        // PNG's colours are never premultiplied.
        Texels::Bytes(bytes) if format == TextureFormat::Png && texture.kind() == TextureKind::Color => {
            write_png(file, width, height, channels, png::BitDepth::Eight, &straight_alpha(bytes))?
        }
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
