//! Layouts, their pictures, and what HarfRust makes of the same text.

use crate::reference::sans;
use glyphfield::Font;
use glyphfield::glyphs::GlyphCache;
use glyphfield::image::{Image, Paint, PixelFormat};
use glyphfield::render::RenderOptions;
use glyphfield::shape::Point;
use glyphfield::text::{Decoration, Layout, LayoutOptions, Span};
use harfrust::{Buffer, Feature, ShapeOptions, ShaperFont};

pub const SIZE: f32 = 20.0;
pub const RED: [u8; 4] = [255, 0, 0, 255];
pub const BLUE: [u8; 4] = [0, 0, 255, 255];

pub fn options<'a>() -> LayoutOptions<'a> {
    LayoutOptions::default()
}

pub fn within<'a>(width: f32) -> LayoutOptions<'a> {
    options().with_width(width)
}

pub fn lay_out(text: &str, options: LayoutOptions<'_>) -> Layout {
    with_spans(text, &[], options)
}

pub fn with_spans(text: &str, spans: &[Span<'_>], options: LayoutOptions<'_>) -> Layout {
    Layout::with_spans(text, spans, &[sans()], &RenderOptions::new(SIZE), &options).unwrap()
}

pub fn width_of(text: &str) -> f32 {
    lay_out(text, options()).width()
}

pub fn lines_of<'a>(text: &'a str, layout: &Layout) -> Vec<&'a str> {
    layout.lines().iter().map(|line| &text[line.text.clone()]).collect()
}

pub fn glyph_ids(layout: &Layout) -> Vec<u32> {
    layout.glyphs().iter().map(|glyph| glyph.glyph).collect()
}

#[track_caller]
pub fn assert_near(found: f32, wanted: f32) {
    assert!((found - wanted).abs() < 0.01, "{found} is not {wanted}");
}

pub fn picture(layout: &Layout, decoration: Decoration, format: PixelFormat, color: [u8; 4]) -> Image {
    let cache = GlyphCache::default();
    let mut image = Image::new(layout.page_box(&cache, &decoration).unwrap(), format).unwrap();
    layout.draw(&cache, Point::ZERO, &decoration, &mut image.canvas(), &Paint::new(color)).unwrap();
    image
}

pub fn coverage(layout: &Layout) -> Image {
    picture(layout, Decoration::default(), PixelFormat::Grey8, [255; 4])
}

/// Each pixel of a four-byte image, after its x and y.
pub fn colored_pixels(image: &Image) -> impl Iterator<Item = (i32, i32, [u8; 4])> {
    let place = image.place();
    let width = place.width as i32;
    let pixels = image.pixels().as_chunks().0.iter().zip(0..);
    pixels.map(move |(&color, index)| (place.left + index % width, place.top + index / width, color))
}

/// A glyph in font units, with y up.
#[derive(Debug, PartialEq)]
pub struct Shaped {
    pub glyph: u32,
    pub cluster: u32,
    pub advance: i32,
    pub offset: [i32; 2],
}

/// Shapes a whole text in one call.
pub fn shaped_whole(font: &[u8], text: &str, features: &str) -> Vec<Shaped> {
    let font = harfrust::Font::new(font.to_vec(), 0).unwrap();
    let features: Vec<Feature> = features.split_terminator(',').map(|one| one.parse().unwrap()).collect();
    let mut buffer = Buffer::new();
    text.char_indices().for_each(|(offset, character)| buffer.push(character.into(), offset as u32));
    buffer.guess_segment_properties();
    harfrust::shape(&ShaperFont::new(&font), &mut buffer, ShapeOptions::new().features(&features)).unwrap();
    let glyphs = buffer.glyph_infos().iter().zip(buffer.glyph_positions());
    glyphs
        .map(|(info, place)| Shaped {
            glyph: info.glyph_id,
            cluster: info.cluster,
            advance: place.x_advance,
            offset: [place.x_offset, place.y_offset],
        })
        .collect()
}

/// Lays out one line at a pixel to the unit, so that it can be compared exactly.
pub fn shaped_by_layout(font: &Font, units_per_em: f32, text: &str, features: &str) -> Vec<Shaped> {
    let render = RenderOptions::new(units_per_em);
    let options = options().with_features(features);
    let layout = Layout::new(text, std::slice::from_ref(font), &render, &options).unwrap();
    let baseline = layout.lines()[0].baseline;
    let mut pen = 0.0;
    let glyphs = layout.glyphs().iter().map(|glyph| {
        let offset = [glyph.position.x - pen, baseline - glyph.position.y].map(|length| length as i32);
        pen += glyph.advance;
        Shaped { glyph: glyph.glyph, cluster: glyph.cluster, advance: glyph.advance as i32, offset }
    });
    glyphs.collect()
}
