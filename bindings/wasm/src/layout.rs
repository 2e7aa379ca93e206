//! Text that is shaped and broken into lines.

use crate::arguments::{Options, choices, read, read_options, read_point};
use crate::drawing::{TextStyle, render_options};
use crate::failure::{Failure, Result};
use crate::font::Font;
use crate::offsets::Offsets;
use crate::pixels::{self, Target};
use crate::records::{list, record};
use glyphfield::glyphs::{CacheOptions, GlyphCache};
use glyphfield::shape::Point;
use glyphfield::text::{self, Align, Direction, LayoutGlyph, LayoutOptions};
use std::sync::OnceLock;
use wasm_bindgen::prelude::*;

choices!(Align {
    "start" => Start,
    "left" => Left,
    "right" => Right,
    "center" => Center,
    "justify" => Justify,
});
choices!(Direction { "auto" => Auto, "ltr" => LeftToRight, "rtl" => RightToLeft });

/// The cache that all text is drawn through.
fn cache() -> Result<&'static GlyphCache> {
    static CACHE: OnceLock<GlyphCache> = OnceLock::new();
    if let Some(cache) = CACHE.get() {
        return Ok(cache);
    }
    let cache = GlyphCache::new(&CacheOptions::default())?;
    Ok(CACHE.get_or_init(|| cache))
}

/// The options that are not strings, which the result would have to borrow.
fn layout_options(options: &mut Options<'_>) -> Result<LayoutOptions<'static>> {
    let mut layout = LayoutOptions::default();
    options.update("width", &mut layout.width)?;
    options.update("align", &mut layout.align)?;
    options.update("direction", &mut layout.direction)?;
    options.update("letterSpacing", &mut layout.letter_spacing)?;
    options.update("lineSpacing", &mut layout.line_spacing)?;
    options.update("kerning", &mut layout.kerning)?;
    Ok(layout)
}

struct Settings {
    render: glyphfield::render::RenderOptions,
    layout: LayoutOptions<'static>,
    features: String,
    language: String,
}

impl Settings {
    fn read(options: &mut Options<'_>) -> Result<Self> {
        Ok(Self {
            render: render_options(options)?,
            layout: layout_options(options)?,
            features: options.get("features")?.unwrap_or_default(),
            language: options.get("language")?.unwrap_or_default(),
        })
    }
}

#[wasm_bindgen]
pub struct Layout {
    layout: text::Layout,
    offsets: Offsets,
}

impl Layout {
    fn glyph_record(&self, glyph: &LayoutGlyph) -> JsValue {
        record! {
            font: glyph.font,
            glyph: glyph.glyph,
            cluster: self.offsets.unit_at(glyph.cluster as usize),
            x: glyph.position.x,
            y: glyph.position.y,
            advance: glyph.advance,
            isRightToLeft: glyph.is_right_to_left,
            isHidden: glyph.is_hidden,
            isPicture: glyph.is_picture,
        }
    }
}

#[wasm_bindgen]
impl Layout {
    pub fn create(text: &JsValue, fonts: Vec<Font>, options: &JsValue) -> Result<Layout> {
        let text: String = read("text", text)?;
        let fonts: Vec<_> = fonts.into_iter().map(|Font(font)| font).collect();
        let settings = read_options(options, Settings::read)?;
        let options = settings.layout.with_features(&settings.features).with_language(&settings.language);
        let layout = text::Layout::new(&text, &fonts, &settings.render, &options)?;
        Ok(Self { layout, offsets: Offsets::new(&text)? })
    }

    pub fn width(&self) -> f32 {
        self.layout.width()
    }

    pub fn height(&self) -> f32 {
        self.layout.height()
    }

    pub fn missing(&self) -> String {
        self.layout.missing().iter().collect()
    }

    pub fn lines(&self) -> JsValue {
        list(self.layout.lines(), |line| {
            let glyphs = &self.layout.glyphs()[line.glyphs.clone()];
            record! {
                start: self.offsets.unit_at(line.text.start),
                end: self.offsets.unit_at(line.text.end),
                glyphs: list(glyphs, |glyph| self.glyph_record(glyph)),
                left: line.left,
                width: line.width,
                top: line.top,
                height: line.height,
                baseline: line.baseline,
            }
        })
    }

    pub fn caret(&self, offset: &JsValue) -> Result<JsValue> {
        let offset = read("offset", offset)?;
        let outside = || Failure::invalid_argument(format!("offset {offset} is outside the text"));
        let caret = self.layout.caret(self.offsets.byte_at(offset).ok_or_else(outside)?)?;
        Ok(record! { line: caret.line, x: caret.x, top: caret.top, height: caret.height })
    }

    #[wasm_bindgen(js_name = hitTest)]
    pub fn hit_test(&self, x: &JsValue, y: &JsValue) -> Result<usize> {
        Ok(self.offsets.unit_at(self.layout.hit_test(read_point(x, y)?)?))
    }

    pub fn render(&self, options: &JsValue) -> Result<JsValue> {
        let TextStyle { decoration, paint } = TextStyle::read(options)?;
        let cache = cache()?;
        let page = self.layout.page_box(cache, &decoration)?;
        pixels::render(page, |canvas| self.layout.draw(cache, Point::ZERO, &decoration, canvas, &paint))
    }

    pub fn draw(&self, target: &Target, x: &JsValue, y: &JsValue, options: &JsValue) -> Result<()> {
        let position = read_point(x, y)?;
        let TextStyle { decoration, paint } = TextStyle::read(options)?;
        let cache = cache()?;
        let touched = self.layout.pixel_box(cache, position, &decoration)?;
        target.draw(touched, |canvas| self.layout.draw(cache, position, &decoration, canvas, &paint))
    }
}
