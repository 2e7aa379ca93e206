//! Reads a picture in whichever format its first bytes name.

use super::jpeg::decode_jpeg;
use super::png::decode_png;
use anyhow::{Result, bail};
use glyphfield::image::Image;

enum Format {
    Png,
    Jpeg,
    /// HEIC and AVIF, which phones save.
    Heif,
    Unsupported(&'static str),
}

fn format(bytes: &[u8]) -> Option<Format> {
    match bytes {
        [0x89, b'P', b'N', b'G', ..] => Some(Format::Png),
        [0xFF, 0xD8, ..] => Some(Format::Jpeg),
        [_, _, _, _, b'f', b't', b'y', b'p', ..] => Some(Format::Heif),
        [b'G', b'I', b'F', b'8', ..] => Some(Format::Unsupported("GIF")),
        [b'B', b'M', _, _, _, _, 0, 0, ..] => Some(Format::Unsupported("BMP")),
        [b'I', b'I', 42, 0, ..] | [b'M', b'M', 0, 42, ..] => Some(Format::Unsupported("TIFF")),
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => Some(Format::Unsupported("WebP")),
        _ => None,
    }
}

pub fn is_picture(bytes: &[u8]) -> bool {
    format(bytes).is_some()
}

/// A PNG or JPEG picture, for work that needs only its light and dark.
pub fn decode_picture(bytes: &[u8]) -> Result<Image> {
    match format(bytes) {
        Some(Format::Png) => decode_png(bytes),
        Some(Format::Jpeg) => decode_jpeg(bytes),
        Some(Format::Heif) => bail!("this is a HEIC or AVIF image; export it as a JPEG"),
        Some(Format::Unsupported(name)) => {
            bail!("this is a {name} image, not a PNG or a JPEG; export it as one of those")
        }
        None => bail!("this is not a PNG or JPEG image"),
    }
}
