//! Colour glyphs: each side opens the font, draws each glyph once to a fresh bitmap and closes it.

use crate::fonts;
use crate::freetype::Face;
use crate::harfbuzz::{HarfBuzz, Rasteriser};
use crate::timing::Race;
use glyphfield::Font;
use glyphfield::glyphs::PictureKind;
use glyphfield::render::{Pictures, RenderOptions};
use glyphfield::shape::Point;
use std::path::PathBuf;

const MOST_GLYPHS: usize = 100;

pub const FIGURES: &[crate::Figure] = &[
    ("colr0-20", |name| Sheet::new(fonts::bytes("AmiriQuranColored.ttf"), 20).against_freetype(name)),
    ("colr0-128", |name| Sheet::new(fonts::bytes("AmiriQuranColored.ttf"), 128).against_freetype(name)),
    // FreeType does not scale bitmaps, so this is the size of the font's own.
    ("cbdt-109", |name| Sheet::new(fonts::bytes("NotoColorEmoji.ttf"), 109).against_freetype(name)),
    ("colr1-20", |name| emoji(name, 20)),
    ("colr1-128", |name| emoji(name, 128)),
    ("colr1-flags-20", |name| Sheet::new(font_test_data::NOTO_COLOR_EMOJI_FLAGS, 20).against_harfbuzz(name)),
    ("colr1-flags-128", |name| {
        Sheet::new(font_test_data::NOTO_COLOR_EMOJI_FLAGS, 128).against_harfbuzz(name)
    }),
];

fn emoji(name: &str, size: u32) {
    let Some(corpus) = std::env::var_os("GLYPHFIELD_CORPUS").map(PathBuf::from) else {
        return eprintln!("{name} is not measured, since it needs GLYPHFIELD_CORPUS");
    };
    let bytes = std::fs::read(corpus.join("colour/colr1-noto-part.ttf")).unwrap().leak();
    Sheet::new(bytes, size).against_harfbuzz(name);
}

/// Colour glyphs from all through a font.
struct Sheet {
    bytes: &'static [u8],
    glyphs: Vec<u32>,
    size: u32,
}

impl Sheet {
    fn new(bytes: &'static [u8], size: u32) -> Self {
        let font = Font::new(bytes, 0).unwrap();
        let colored: Vec<u32> = (0..font.glyph_count())
            .filter(|&glyph| font.picture_kind(glyph) == Some(PictureKind::Color))
            .collect();
        let glyphs = colored.iter().copied().step_by(colored.len().div_ceil(MOST_GLYPHS)).collect();
        Self { bytes, glyphs, size }
    }

    /// Gives the pixels that it made.
    fn draw(&self) -> u64 {
        let font = Font::new(self.bytes, 0).unwrap();
        let options = RenderOptions::new(self.size as f32).with_pictures(Pictures::Color);
        let bytes = self
            .glyphs
            .iter()
            .map(|&glyph| font.render(glyph, &options, Point::ZERO).unwrap().pixels().len());
        bytes.sum::<usize>() as u64 / 4
    }

    fn race(&self, name: &str, peer: &str, theirs: impl Fn() -> u64) {
        // A peer may take the font's clip box for the bitmap, which is a little larger than the ink.
        let share = theirs() as f64 / self.draw() as f64;
        assert!((0.8..1.5).contains(&share), "{peer} draws {share} times our pixels");
        Race::run(|| self.draw(), theirs).report(name, peer, self.glyphs.len());
    }

    fn against_freetype(&self, name: &str) {
        self.race(name, "FreeType", || {
            let mut face = Face::new(self.bytes, self.size);
            self.glyphs.iter().map(|&glyph| face.render_picture(glyph)).sum()
        });
    }

    fn against_harfbuzz(&self, name: &str) {
        match HarfBuzz::load(Rasteriser::Color) {
            Ok(peer) => self.race(name, "HarfBuzz", peer.first_draw(self.bytes, self.size, &self.glyphs)),
            Err(cause) => eprintln!("{name} is not measured, since it needs HarfBuzz 14: {cause}"),
        }
    }
}
