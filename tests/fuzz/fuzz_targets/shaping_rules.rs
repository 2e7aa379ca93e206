//! Cutting a damaged font's layout tables down, and shaping by what a pack or a cache keeps of them. Start from
//! tests/fonts and small fonts with `GSUB`. The rules of any input that is not a font are put in a sample cache.
#![no_main]

use glyphfield::Font;
use glyphfield::glyphs::{GlyphCache, KerningSource, PackOptions, PackSelection};
use glyphfield::render::RenderOptions;
use glyphfield::test_hooks::compress;
use glyphfield::text::{Direction, Layout, LayoutOptions};

const SAMPLE: &[u8] = include_bytes!("../../released/0.2/shaped-16.cache");

/// The sample with these rules before its own, since the first section with a tag counts.
fn with_rules(rules: &[u8]) -> Vec<u8> {
    let coded = compress(rules).unwrap();
    let length = [coded.len() as u8 | 0x80, (coded.len() >> 7) as u8 | 0x80, (coded.len() >> 14) as u8];
    let body = [b"SHAP", &length[..], &coded, &SAMPLE[16..]].concat();
    let seal = [body.len() as u32, crc32fast::hash(&body)].map(u32::to_le_bytes);
    [&SAMPLE[..8], seal.as_flattened(), &body].concat()
}

fn lay_out(file: Vec<u8>, text: &str) {
    let Ok(font) = Font::new(file, 0) else { return };
    let _ = font.kerning_pairs(&[1, 2, 3, 36, 57], KerningSource::Font);
    for direction in [Direction::Auto, Direction::TopToBottom] {
        let options = LayoutOptions::default().with_direction(direction);
        let _ = Layout::new(text, std::slice::from_ref(&font), &RenderOptions::new(16.0), &options);
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(font) = Font::new(bytes.to_vec(), 0) else {
        return lay_out(with_rules(bytes), "office e\u{301}\u{323} (שָׁל] لا سَلام §\u{FE00}");
    };
    let font = font.with_named_instance(0).unwrap_or(font);
    let text: String = font.characters().iter().take(8).map(|entry| entry.0).collect();
    let selection = PackSelection::default().with_text(&text).with_features("*");
    let options =
        PackOptions::default().with_error(1.0 / 16.0).with_hints(false).with_skips_faulty_glyphs(true);
    for file in [font.pack_with_report(&selection, &options, &|_, _| {}), GlyphCache::default().save(&font)] {
        file.into_iter().for_each(|file| lay_out(file, &text));
    }
});
