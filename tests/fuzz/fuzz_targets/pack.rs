//! A pack opens and draws, or is refused. Start from the samples in each folder of tests/released.
#![no_main]

mod stored;

use glyphfield::Font;
use glyphfield::glyphs::{GlyphCache, KerningSource};
use glyphfield::render::{Hinting, RenderOptions};
use glyphfield::text::{Layout, LayoutOptions};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let Ok(font) = Font::new(stored::sealed(file), 0) else { return };
    let cache = GlyphCache::default();
    let mut options = RenderOptions::new(14.0);
    // The last characters of a compact sample are accented, and so use its components.
    let characters = font.characters();
    let ends = characters.iter().take(3).chain(characters.iter().skip(3).rev().take(3));
    let glyphs: Vec<u32> = ends.map(|entry| entry.1).collect();
    let _ = font.name(4);
    let _ = font.kerning_pairs(&glyphs, KerningSource::Font);
    let _ = Layout::new("AVg A", std::slice::from_ref(&font), &options, &LayoutOptions::default());
    for glyph in glyphs {
        let _ = (font.advance(glyph), font.script_of(glyph), font.outline(glyph));
        // A large box is only slow.
        let bounds = font.field(glyph).map(|field| field.info().bounds).unwrap_or_default();
        if bounds.width().max(bounds.height()) <= 8.0 {
            for hinting in [Hinting::None, Hinting::Full] {
                options.hinting = hinting;
                stored::draw(&cache, &font, glyph, &options);
            }
            stored::draw(&cache, &font, glyph, &options.with_embolden(0.5));
        }
    }
});
