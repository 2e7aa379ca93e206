//! Packs and saved caches. The input is the part under the checksum, which is sealed so that it gets past it.
#![no_main]

use glyphfield::Font;
use glyphfield::glyphs::{GlyphCache, PlacedGlyph};
use glyphfield::render::{Hinting, RenderOptions};

libfuzzer_sys::fuzz_target!(|body: &[u8]| {
    let header = [1, body.len() as u32, crc32fast::hash(body)].map(u32::to_le_bytes);
    let file = [b"GFLD", header.as_flattened(), body].concat();
    let Ok(font) = Font::new(file.clone(), 0) else { return };
    let (cache, mut options) = (GlyphCache::default(), RenderOptions::new(30.0));
    for (_, glyph) in font.characters().into_iter().take(3) {
        // A large box is only slow.
        if font
            .field(glyph)
            .is_ok_and(|field| field.info().bounds.width().max(field.info().bounds.height()) > 8.0)
        {
            continue;
        }
        for hinting in [Hinting::None, Hinting::Full] {
            options.hinting = hinting;
            let _ = cache.pixel_box(&font, &[PlacedGlyph { glyph, ..PlacedGlyph::default() }], &options);
        }
    }
    let _ = cache.load(&font, &file);
});
