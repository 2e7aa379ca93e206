//! Glyphs to fresh bitmaps, with no pixel cache on any side.

use crate::fonts::{self, CJK, OPEN_SANS};
use crate::freetype::{self, Face};
use crate::timing::Race;
use glyphfield::Font;
use glyphfield::render::{FieldSource, RenderOptions};
use glyphfield::shape::{Point, Transform};
use std::hint::black_box;

pub const FIGURES: &[crate::Figure] = &[
    ("adf-16", |name| against_freetype(name, &RenderOptions::new(16.0), freetype::UNHINTED)),
    ("adf-48", |name| against_freetype(name, &RenderOptions::new(48.0), freetype::UNHINTED)),
    ("adf-200", |name| against_freetype(name, &RenderOptions::new(200.0), freetype::UNHINTED)),
    ("fontdue-16", |name| against_fontdue(name, 16.0)),
    ("fontdue-48", |name| against_fontdue(name, 48.0)),
    ("fontdue-200", |name| against_fontdue(name, 200.0)),
    ("exact-16", exact),
    ("cell-order-48", cell_order),
    ("font-open", font_open),
];

fn render_all(font: &Font, glyphs: &[u32], options: &RenderOptions) {
    glyphs.iter().for_each(|&glyph| drop(black_box(font.render(glyph, options, Point::ZERO).unwrap())));
}

pub fn against_freetype(name: &str, options: &RenderOptions, flags: i32) {
    let (font, mut face) = (fonts::open(OPEN_SANS), Face::new(fonts::bytes(OPEN_SANS), options.size as u32));
    let glyphs = fonts::ascii(&font);
    let race = Race::run(
        || render_all(&font, &glyphs, options),
        || glyphs.iter().for_each(|&glyph| face.render(glyph, flags)),
    );
    race.report(name, "FreeType", glyphs.len());
}

fn against_fontdue(name: &str, size: f32) {
    let settings = fontdue::FontSettings { scale: size, ..Default::default() };
    let (font, peer) =
        (fonts::open(OPEN_SANS), fontdue::Font::from_bytes(fonts::bytes(OPEN_SANS), settings).unwrap());
    let glyphs = fonts::ascii(&font);
    let theirs =
        || glyphs.iter().for_each(|&glyph| drop(black_box(peer.rasterize_indexed(glyph as u16, size))));
    Race::run(|| render_all(&font, &glyphs, &RenderOptions::new(size)), theirs).report(
        name,
        "fontdue",
        glyphs.len(),
    );
}

fn exact(name: &str) {
    let mut options = RenderOptions::new(16.0);
    options.source = FieldSource::Exact;
    against_freetype(name, &options, freetype::UNHINTED);
}

/// A skew too slight to see forces image order.
fn cell_order(name: &str) {
    let (font, upright) = (fonts::open(OPEN_SANS), RenderOptions::new(48.0));
    let (glyphs, mut skewed) = (fonts::ascii(&font), upright);
    skewed.transform = Transform { xy: 1e-6, ..Transform::IDENTITY };
    Race::run(|| render_all(&font, &glyphs, &upright), || render_all(&font, &glyphs, &skewed)).report(
        name,
        "image order",
        glyphs.len(),
    );
}

fn font_open(name: &str) {
    let bytes = fonts::bytes(CJK);
    let ours = || {
        let font = Font::new(bytes, 0).unwrap();
        render_all(&font, &fonts::glyphs(&font, ['永']), &RenderOptions::new(16.0));
    };
    let theirs = || {
        let mut face = Face::new(bytes, 16);
        face.render(face.glyph_for('永'), freetype::UNHINTED);
    };
    Race::run(ours, theirs).report(name, "FreeType", 1);
}
