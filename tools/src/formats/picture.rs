//! Reads a picture in whichever format its first bytes name.

use super::jpeg::decode_jpeg;
use super::png::decode_png;
use anyhow::{Result, bail};
use glyphfield::image::Image;

/// A PNG or JPEG picture, for work that needs only its light and dark.
pub fn decode_picture(bytes: &[u8]) -> Result<Image> {
    match bytes {
        [0x89, b'P', b'N', b'G', ..] => decode_png(bytes),
        [0xFF, 0xD8, ..] => decode_jpeg(bytes),
        [_, _, _, _, b'f', b't', b'y', b'p', ..] => {
            bail!("this is a HEIC or AVIF image; export it as a JPEG")
        }
        _ => bail!("this is not a PNG or JPEG image"),
    }
}
