//! What a program would write around FreeType: a hash map of raw bitmaps, with no lock, budget or clipping.

use crate::freetype::{Face, UNHINTED};
use glyphfield::glyphs::PlacedGlyph;
use glyphfield::image::Image;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

/// Positions within a pixel, as many as a `GlyphCache` has by default.
const PHASES: i32 = 4;

/// One multiplication, since the standard hash would slow the peer more than a C program's does.
#[derive(Default)]
struct FibonacciHasher(u64);

impl Hasher for FibonacciHasher {
    fn write(&mut self, _: &[u8]) {
        unreachable!("every key is a u32");
    }

    fn write_u32(&mut self, key: u32) {
        self.0 = u64::from(key).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

pub struct PlainCache {
    face: Face,
    /// By glyph and phase. A glyph without ink has no bitmap.
    bitmaps: HashMap<u32, Option<Image>, BuildHasherDefault<FibonacciHasher>>,
}

impl PlainCache {
    pub fn new(face: Face) -> Self {
        Self { face, bitmaps: HashMap::default() }
    }

    /// The glyphs must lie within the page, whose corner is the origin.
    pub fn draw(&mut self, glyphs: &[PlacedGlyph], page: &mut Image) {
        let stride = page.stride();
        let pixels = page.pixels_mut();
        for &PlacedGlyph { glyph, position } in glyphs {
            let steps = (position.x * PHASES as f32 + 0.5) as i32;
            let phase = steps % PHASES;
            let key = glyph * PHASES as u32 + phase as u32;
            let render = || self.face.inked_image(glyph, UNHINTED, phase as f32 / PHASES as f32);
            if let Some(bitmap) = self.bitmaps.entry(key).or_insert_with(render) {
                blend(bitmap, steps / PHASES, (position.y + 0.5) as i32, pixels, stride);
            }
        }
    }
}

/// Adds a bitmap's ink to a grey page, with the pen at the pixel (`x`, `y`).
#[inline]
pub fn blend(bitmap: &Image, x: i32, y: i32, page: &mut [u8], stride: usize) {
    let corner = (y + bitmap.place().top) * stride as i32 + x + bitmap.place().left;
    for (row, shares) in
        page[corner as usize..].chunks_mut(stride).zip(bitmap.pixels().chunks(bitmap.stride()))
    {
        for (pixel, &share) in row.iter_mut().zip(shares) {
            *pixel += (u16::from(!*pixel) * u16::from(share) / 255) as u8;
        }
    }
}
