//! Any text, spans and options are laid out, pointed at and drawn, or are refused. It needs no starting inputs.
#![no_main]

use glyphfield::Font;
use glyphfield::glyphs::GlyphCache;
use glyphfield::image::{Image, Paint, PixelBox, PixelFormat};
use glyphfield::render::{Effect, Hinting, RenderOptions};
use glyphfield::shape::{Path, Point};
use glyphfield::text::{Align, Decoration, Direction, InlineBox, Layout, LayoutOptions, Span};
use libfuzzer_sys::arbitrary::{Result, Unstructured};
use std::sync::LazyLock;

static FONTS: LazyLock<[Font; 2]> = LazyLock::new(|| {
    [dejavu::serif::regular(), dejavu::sans::regular()].map(|bytes| Font::new(bytes, 0).unwrap())
});
static CACHE: LazyLock<GlyphCache> = LazyLock::new(GlyphCache::default);

/// Random bytes would seldom spell these.
const CHARACTERS: &[char] = &[
    'f', 'i', ' ', '\t', '\n', '\u{AD}', '\u{301}', 'א', 'ل', 'ا', '\u{600}', 'ก', 'ำ', '\u{200D}',
    '\u{2028}', '\u{202B}', '\u{202F}', '\u{2067}', '\u{2069}', '永', '\u{FFFC}', '🇩',
];
const LENGTHS: &[f32] = &[0.0, 0.0, 1e-30, 0.3, 3.0, 17.0, 60.5, 200.0, 8e6];
const FEATURES: &[&str] = &["", "-liga", "dlig,-kern", "salt[1:3]"];

fn text(input: &mut Unstructured<'_>, most: usize) -> Result<String> {
    let count = input.int_in_range(0..=most)?;
    (0..count)
        .map(|_| if input.ratio(1, 4)? { input.arbitrary() } else { input.choose(CHARACTERS).copied() })
        .collect()
}

fn length(input: &mut Unstructured<'_>) -> Result<f32> {
    input.choose(LENGTHS).copied()
}

fn shift(input: &mut Unstructured<'_>) -> Result<f32> {
    input.choose(&[0.0, 0.0, 2.5, -4.0, -30.0, 900.0]).copied()
}

fn point(input: &mut Unstructured<'_>) -> Result<Point> {
    Ok(Point::new(shift(input)?, shift(input)?))
}

fn spans(input: &mut Unstructured<'_>, text: &str) -> Result<Vec<Span<'static>>> {
    let mut spans = Vec::new();
    for (start, character) in text.char_indices() {
        if !input.arbitrary()? {
            continue;
        }
        let room = InlineBox::new(length(input)?, length(input)?);
        let span = Span::new(start..start + character.len_utf8())
            .with_fonts(&FONTS[input.int_in_range(0..=2)?..])
            .with_size(*input.choose(&[None, Some(2.0), Some(30.0)])?)
            .with_color(input.arbitrary()?)
            .with_features(input.choose(FEATURES)?)
            .with_baseline_shift(shift(input)?)
            .with_underline(input.arbitrary()?)
            .with_strike_through(input.arbitrary()?)
            .with_synthetic_bold(input.arbitrary()?)
            .with_inline_box((character == '\u{FFFC}').then_some(room));
        spans.push(span);
    }
    Ok(spans)
}

fn run(input: &mut Unstructured<'_>) -> Result<()> {
    let ellipsis = text(input, 3)?;
    let tab_stops = [length(input)?];
    let mut path = Path::new();
    path.move_to(point(input)?).quad_to(point(input)?, point(input)?);
    if input.arbitrary()? {
        path.close();
    }
    let options = LayoutOptions::default()
        .with_width(length(input)?)
        .with_align(*input.choose(&[Align::Start, Align::Center, Align::Justify])?)
        .with_direction(*input.choose(&[Direction::Auto, Direction::RightToLeft, Direction::TopToBottom])?)
        .with_letter_spacing(shift(input)?)
        .with_line_height(length(input)?)
        .with_max_lines(input.int_in_range(0..=3)?)
        .with_ellipsis(&ellipsis)
        .with_tab_stops(&tab_stops)
        .with_tab_width(length(input)?)
        .with_synthetic_italic(input.arbitrary()?)
        .with_path(input.arbitrary::<bool>()?.then_some(&path))
        .with_path_offset(shift(input)?);
    let render = RenderOptions::new(12.0)
        .with_hinting(*input.choose(&[Hinting::None, Hinting::Font])?)
        .with_effect(*input.choose(&[Effect::Fill, Effect::Outline])?);
    let decoration = Decoration::default().with_stroke_width(1.0).with_stroke_color(input.arbitrary()?);
    let text = text(input, 60)?;
    let spans = spans(input, &text)?;
    let Ok(layout) = Layout::with_spans(&text, &spans, &*FONTS, &render, &options) else { return Ok(()) };
    for (offset, _) in text.char_indices() {
        let caret = layout.caret(offset).unwrap();
        assert!(caret.x.is_finite() && caret.top.is_finite());
        if let Ok(hit) = layout.hit_test(Point::new(caret.x, caret.top)) {
            layout.selection(hit.min(offset)..hit.max(offset)).unwrap();
        }
    }
    let mut page = Image::new(PixelBox::new(0, 0, 64, 48), PixelFormat::Rgba8).unwrap();
    let _ = layout.draw(&CACHE, Point::ZERO, &decoration, &mut page.canvas(), &Paint::default());
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = run(&mut Unstructured::new(bytes));
});
