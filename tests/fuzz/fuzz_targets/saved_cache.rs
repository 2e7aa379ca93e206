//! Saved caches, and the run-length bitmaps that they hold. Start from tests/released.
#![no_main]

mod stored;

use glyphfield::Font;
use glyphfield::glyphs::GlyphCache;
use glyphfield::render::{Pictures, RenderOptions};
use glyphfield::rle::RleBitmap;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    if let Ok(runs) = RleBitmap::from_bytes(file)
        && runs.place().width.max(runs.place().height) <= 512
    {
        let image = runs.decode().unwrap();
        assert!(RleBitmap::new(&image).unwrap().decode().unwrap() == image);
    }
    let file = stored::sealed(file);
    let cache = GlyphCache::default();
    let Ok(font) = Font::new(file.clone(), 0) else { return };
    if cache.load(&font, &file).is_ok() {
        for (_, glyph) in font.characters().into_iter().take(3) {
            stored::draw(&cache, &font, glyph, &RenderOptions::new(30.0));
            stored::draw(
                &GlyphCache::default(),
                &font,
                glyph,
                &RenderOptions::new(30.0).with_pictures(Pictures::Color),
            );
        }
        if let Ok(again) = cache.save(&font) {
            cache.load(&font, &again).unwrap();
        }
    }
});
