//! Puts scaled glyphs on a white picture, and writes it as an `img` element that holds its own PNG.

use super::drawable::ONLY_GLYPH;
use super::scaler::ScaledGlyph;
use crate::formats::markup::escape_markup;
use crate::formats::png::encode_image;
use crate::limits::MAX_REPORT_PICTURE_SIDE;
use anyhow::Result;
use base64::Engine;
use glyphfield::image::{Image, Paint, PixelBox, PixelFormat};
use glyphfield::shape::Point;

const BLACK: [u8; 4] = [0, 0, 0, 255];

pub(super) struct Picture {
    image: Image,
}

impl Picture {
    /// `frame` says which pixels it shows. What lies past the limit on its sides is cut off.
    pub fn new(frame: PixelBox, format: PixelFormat) -> Result<Self> {
        let width = frame.width.clamp(1, MAX_REPORT_PICTURE_SIDE);
        let height = frame.height.clamp(1, MAX_REPORT_PICTURE_SIDE);
        let mut image = Image::new(PixelBox { width, height, ..frame }, format)?;
        image.pixels_mut().fill(u8::MAX);
        Ok(Self { image })
    }

    /// Draws a glyph with its origin at `x` on the line `baseline`.
    pub fn draw(&mut self, glyph: &ScaledGlyph, x: i32, baseline: i32) {
        let pen = Point::new(x as f32, baseline as f32);
        // A glyph that the library refuses leaves its place empty. The others still need their report.
        _ = glyph.font.draw(ONLY_GLYPH, &glyph.options, pen, &mut self.image.canvas(), &Paint::new(BLACK));
    }

    /// The element has the picture's own size. The page's style enlarges it.
    pub fn into_element(self, description: &str) -> Result<String> {
        let data = base64::engine::general_purpose::STANDARD.encode(encode_image(&self.image)?);
        Ok(format!(
            "<img alt=\"{}\" width=\"{}\" height=\"{}\" src=\"data:image/png;base64,{data}\">",
            escape_markup(description),
            self.image.width(),
            self.image.height()
        ))
    }
}

/// The pixels that some glyphs can touch when they share an origin.
pub(super) fn ink_of<'a>(glyphs: impl IntoIterator<Item = &'a ScaledGlyph>) -> PixelBox {
    glyphs.into_iter().fold(PixelBox::default(), |ink, glyph| ink.union(&glyph.ink))
}
