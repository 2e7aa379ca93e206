//! Our own walks through a damaged font's tables and outlines. Start from tests/fonts and some colour fonts.
#![no_main]

use glyphfield::Font;
use glyphfield::glyphs::KerningSource;
use glyphfield::image::{Image, Paint, PixelBox, PixelFormat};
use glyphfield::render::{Hinting, Pictures, RenderOptions};
use glyphfield::shape::Point;
use glyphfield::text::{Layout, LayoutOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(font) = Font::new(bytes.to_vec(), 0) else { return };
    let font = font.with_named_instance(0).unwrap_or(font);
    let _ =
        (font.metrics(), font.axes(), font.name(4), font.glyph_name(1), font.palette(0), font.strike_sizes());
    let mut options = RenderOptions::new(12.0).with_pictures(Pictures::All);
    let _ = Layout::new("HOAn o", std::slice::from_ref(&font), &options, &LayoutOptions::default());
    // The length picks the work, since doing it all each time is slow.
    let glyphs = [1, 2, bytes.len() as u32 / 4 % font.glyph_count()];
    let source = [KerningSource::Font, KerningSource::Optical][usize::from(bytes.len() % 4 == 1)];
    let _ = font.kerning_pairs(&glyphs, source);
    if bytes.len() % 4 == 2 {
        let _ = font.spacer(&Default::default());
    }
    options.hinting = [Hinting::Font, Hinting::None, Hinting::Light, Hinting::Full][bytes.len() % 4];
    let mut page = Image::new(
        PixelBox::new(0, 0, 16, 16),
        [PixelFormat::Grey8, PixelFormat::Rgba8][bytes.len() / 4 % 2],
    )
    .unwrap();
    for glyph in glyphs {
        let _ = font.draw(glyph, &options, Point::new(1.0, 12.0), &mut page.canvas(), &Paint::default());
    }
});
