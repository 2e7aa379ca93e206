//! Decodes the PNG of a colour bitmap glyph.

use crate::error::{Result, error};
use crate::image::Image;

/// Fills an RGBA image, which has the size that the font states, with premultiplied pixels.
#[cfg(feature = "pictures")]
pub(super) fn decode(glyph: u32, bytes: &[u8], image: &mut Image) -> Result<()> {
    // The decoder holds a few rows and its window, and copies the chunks that it keeps.
    crate::memory::check_room(image.pixels().len() + bytes.len(), 2)?;
    let has_color = read_samples(bytes, image)
        .map_err(|cause| error!(BadFont, "the PNG of glyph {glyph} is damaged: {cause}"))?;
    let pixels = image.pixels_mut();
    if !has_color {
        // Going backwards, each pixel lands on bytes that have been read already.
        for index in (0..pixels.len() / 4).rev() {
            let [grey, alpha] = pixels.as_chunks().0[index];
            pixels.as_chunks_mut().0[index] = [grey, grey, grey, alpha];
        }
    }
    crate::image::premultiply(pixels);
    Ok(())
}

/// Puts RGBA at the start of the image and gives `true`, or grey and alpha and gives `false`.
#[cfg(feature = "pictures")]
fn read_samples(bytes: &[u8], image: &mut Image) -> Result<bool, Box<dyn std::error::Error>> {
    let mut decoder = png::Decoder::new(std::io::Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::ALPHA | png::Transformations::STRIP_16);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    if decoder.read_header_info()?.size() != (image.width(), image.height()) {
        return Err("its size is not the one that the font states".into());
    }
    let frame = decoder.read_info()?.next_frame(image.pixels_mut())?;
    Ok(frame.color_type == png::ColorType::Rgba)
}

#[cfg(not(feature = "pictures"))]
pub(super) fn decode(_: u32, _: &[u8], _: &mut Image) -> Result<()> {
    Err(error!(Unsupported, "this build leaves out pictures"))
}
