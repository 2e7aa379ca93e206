//! What the targets of the stored formats share.

use glyphfield::Font;
use glyphfield::glyphs::{GlyphCache, PlacedGlyph};
use glyphfield::image::{Image, Paint, PixelBox, PixelFormat};
use glyphfield::render::RenderOptions;
use glyphfield::shape::Point;

/// The input with a true length and checksum, so that changes get past them.
pub fn sealed(file: &[u8]) -> Vec<u8> {
    let body = file.get(16..).unwrap_or_default();
    let header = [1, body.len() as u32, crc32fast::hash(body)].map(u32::to_le_bytes);
    [b"GFLD", header.as_flattened(), body].concat()
}

pub fn draw(cache: &GlyphCache, font: &Font, glyph: u32, options: &RenderOptions) {
    let mut page = Image::new(PixelBox::new(0, 0, 24, 24), PixelFormat::Rgba8).unwrap();
    let run = [PlacedGlyph { glyph, position: Point::new(-2.0, 20.0) }];
    let _ = cache.draw(font, &run, options, &mut page.canvas(), &Paint::default());
}
