//! Glyphs to fresh bitmaps from a font that stays open, with no pixel cache on any side.
//!
//! These figures are warm. We keep each glyph's polygon or adaptive field, fontdue flattens every glyph when it opens
//! the font, and FreeType keeps nothing.

use crate::fonts::{self, OPEN_SANS};
use crate::freetype::{self, Face};
use crate::timing::Race;
use glyphfield::Font;
use glyphfield::render::{Effect, FieldSource, RenderOptions};
use glyphfield::shape::{Point, Transform};
use std::hint::black_box;

pub const FIGURES: &[crate::Figure] = &[
    ("warm-16", |name| from_source(name, FieldSource::Auto, 16.0)),
    ("warm-48", |name| from_source(name, FieldSource::Auto, 48.0)),
    ("warm-200", |name| from_source(name, FieldSource::Auto, 200.0)),
    ("fontdue-16", |name| against_fontdue(name, 16.0)),
    ("fontdue-48", |name| against_fontdue(name, 48.0)),
    ("fontdue-200", |name| against_fontdue(name, 200.0)),
    ("adf-16", |name| from_source(name, FieldSource::Adf, 16.0)),
    ("adf-48", |name| from_source(name, FieldSource::Adf, 48.0)),
    ("adf-200", |name| from_source(name, FieldSource::Adf, 200.0)),
    ("adf-turned-48", |name| turned(name, 48.0)),
    ("adf-turned-200", |name| turned(name, 200.0)),
    ("adf-outline-32", outline),
    ("exact-16", |name| from_source(name, FieldSource::Exact, 16.0)),
];

pub fn render_all(font: &Font, glyphs: &[u32], options: &RenderOptions) {
    glyphs.iter().for_each(|&glyph| drop(black_box(font.render(glyph, options, Point::ZERO).unwrap())));
}

pub fn against_freetype(name: &str, options: &RenderOptions, flags: i32) {
    let font = fonts::open(OPEN_SANS);
    let glyphs = fonts::ascii(&font);
    let mut face = Face::new(fonts::bytes(OPEN_SANS), options.size as u32);
    face.set_transform(&options.transform);
    let race = Race::run(
        || render_all(&font, &glyphs, options),
        || glyphs.iter().for_each(|&glyph| face.render(glyph, flags)),
    );
    // The exact field is made afresh for every drawing.
    let peer = if options.source == FieldSource::Exact { "FreeType" } else { "FreeType, warm" };
    race.report(name, peer, glyphs.len());
}

fn from_source(name: &str, source: FieldSource, size: f32) {
    let mut options = RenderOptions::new(size);
    options.source = source;
    against_freetype(name, &options, freetype::UNHINTED);
}

fn turned(name: &str, size: f32) {
    let (sine, cosine) = 20f32.to_radians().sin_cos();
    let mut options = RenderOptions::new(size);
    options.source = FieldSource::Adf;
    options.transform = Transform { xx: cosine, xy: -sine, yx: sine, yy: cosine, dx: 0.0, dy: 0.0 };
    against_freetype(name, &options, freetype::UNHINTED);
}

/// Both sides draw a line 2 px wide along the outline.
fn outline(name: &str) {
    let mut options = RenderOptions::new(32.0);
    options.source = FieldSource::Adf;
    options.effect = Effect::Outline;
    options.effect_size = 2.0;
    let font = fonts::open(OPEN_SANS);
    let glyphs = fonts::ascii(&font);
    let mut face = Face::new(fonts::bytes(OPEN_SANS), 32);
    let race =
        Race::run(|| render_all(&font, &glyphs, &options), || face.stroke(&glyphs, options.effect_size));
    race.report(name, "FreeType's stroker, warm", glyphs.len());
}

fn against_fontdue(name: &str, size: f32) {
    let font = fonts::open(OPEN_SANS);
    let glyphs = fonts::ascii(&font);
    let settings = fontdue::FontSettings { scale: size, ..Default::default() };
    let peer = fontdue::Font::from_bytes(fonts::bytes(OPEN_SANS), settings).unwrap();
    let ours = || render_all(&font, &glyphs, &RenderOptions::new(size));
    let theirs =
        || glyphs.iter().for_each(|&glyph| drop(black_box(peer.rasterize_indexed(glyph as u16, size))));
    Race::run(ours, theirs).report(name, "fontdue, both warm", glyphs.len());
}
