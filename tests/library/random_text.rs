//! What holds for every layout, tried on random text, spans and options.

use crate::layouts::RED;
use crate::reference::{sans, seeded};
use crate::truth::serif;
use glyphfield::Font;
use glyphfield::glyphs::{GlyphCache, KerningSource};
use glyphfield::image::{Image, Paint, PixelBox, PixelFormat};
use glyphfield::render::{Effect, Hinting, RenderOptions};
use glyphfield::shape::{Path, Point, Rect};
use glyphfield::text::{Align, Decoration, Direction, InlineBox, Layout, LayoutOptions, Span};
use proptest::prelude::*;
use proptest::sample::select;
use std::sync::LazyLock;
use unicode_segmentation::UnicodeSegmentation;

const CASES: u32 = 400;
const OBJECT: &str = "\u{FFFC}";
#[rustfmt::skip]
const PIECES: &[&str] = &[
    "a", "office", "AV", "Wm", " ", " ", "  ", "-", "12", "(", ")", ".", "אב", "שָׁלוֹם", "لا", "سلام", "ـ", "٣",
    "\u{301}", "\u{64E}", "\t", "\u{AD}", OBJECT, "\n", "\r\n", "\r", "\u{2028}", "\u{2029}", "\u{1}", "\u{1C}",
    "\u{200B}", "\u{200C}", "\u{200D}", "\u{200F}", "\u{202B}", "\u{202E}", "\u{202C}", "\u{2067}", "\u{2068}",
    "\u{2069}", "\u{A0}", "\u{202F}", "\u{3000}", "\u{600}", "\u{FE0F}", "😀", "👨‍👩‍👧", "🏽", "🇩", "🇩🇪", "永", "。",
    "ภาษาไทย", "ำ", "ສະບາຍ", "क्षि", "\u{1100}", "\u{1161}", "ខ្ញុំ",
];
const TAB_STOPS: &[&[f32]] = &[&[], &[10.0, 45.0]];
const LINE_ENDS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];

static FONTS: LazyLock<[Font; 3]> =
    LazyLock::new(|| [serif(), sans(), Font::new(font_test_data::NOTO_COLOR_EMOJI_FLAGS, 0).unwrap()]);
static CACHE: LazyLock<GlyphCache> = LazyLock::new(GlyphCache::default);
static CURVE: LazyLock<Path> = LazyLock::new(|| {
    let mut path = Path::new();
    path.move_to(Point::ZERO).quad_to(Point::new(90.0, -60.0), Point::new(150.0, 40.0));
    path
});

fn styles() -> Vec<Option<Span<'static>>> {
    let span = Span::default;
    let styles = [
        span().with_color(Some(RED)),
        span().with_color(Some([0, 200, 0, 99])).with_underline(Some(true)),
        span().with_size(Some(23.0)).with_strike_through(Some(true)),
        span().with_fonts(&FONTS[1..2]).with_language("ar"),
        span().with_letter_spacing(Some(2.0)).with_features("-kern"),
        span().with_baseline_shift(4.5).with_synthetic_italic(Some(true)),
        span().with_synthetic_bold(Some(true)),
    ];
    styles.into_iter().map(Some).chain(vec![None; 7]).collect()
}

#[derive(Clone, Debug)]
struct Case {
    text: String,
    spans: Vec<Span<'static>>,
    options: LayoutOptions<'static>,
    render: RenderOptions,
    decoration: Decoration,
}

prop_compose! {
    fn any_options()(
        width in prop_oneof![Just(0), 1..30, 30..200],
        align in select(&[Align::Start, Align::Right, Align::Center, Align::Justify][..]),
        direction in select(&[Direction::Auto, Direction::Auto, Direction::RightToLeft, Direction::TopToBottom][..]),
        max_lines in select(&[0, 0, 0, 1, 3][..]),
        ellipsis in select(&["…", "…", "", " (עוד)", "\t\n\u{FFFC}a"][..]),
        line_height in select(&[0.0, 0.0, 9.5][..]),
        kerning in select(&[KerningSource::Font, KerningSource::None][..]),
        tab_stops in select(TAB_STOPS),
        is_curved in prop::bool::weighted(0.15),
    ) -> LayoutOptions<'static> {
        LayoutOptions::default()
            .with_width(width as f32)
            .with_align(align)
            .with_direction(direction)
            .with_max_lines(max_lines)
            .with_ellipsis(ellipsis)
            .with_line_height(line_height)
            .with_kerning(kerning)
            .with_tab_stops(tab_stops)
            .with_path((is_curved && direction != Direction::TopToBottom).then_some(&*CURVE))
    }
}

prop_compose! {
    fn any_case()(
        pieces in prop::collection::vec((select(PIECES), select(styles())), 0..16),
        options in any_options(),
        hinting in select(&[Hinting::None, Hinting::None, Hinting::Font][..]),
        effect in select(&[Effect::Fill, Effect::Fill, Effect::Fill, Effect::Outline][..]),
        underline: bool,
        stroke_width in select(&[0.0, 1.5][..]),
    ) -> Case {
        let mut text = String::new();
        let mut spans = Vec::new();
        for (piece, style) in pieces {
            let room = (piece == OBJECT).then_some(InlineBox::new(17.0, 25.0));
            let bytes = text.len()..text.len() + piece.len();
            spans.extend(style.map(|span| span.with_text(bytes).with_inline_box(room)));
            text += piece;
        }
        Case {
            text,
            spans,
            options,
            render: RenderOptions::new(14.0).with_hinting(hinting).with_effect(effect).with_effect_size(1.0),
            decoration: Decoration::default()
                .with_underline(underline)
                .with_stroke_width(stroke_width)
                .with_stroke_color(RED),
        }
    }
}

impl Case {
    fn bounds(&self) -> Vec<usize> {
        self.text.grapheme_indices(true).map(|(start, _)| start).chain([self.text.len()]).collect()
    }

    fn check_lines(&self, layout: &Layout) {
        let bounds = self.bounds();
        let mut end = 0;
        let mut glyphs_end = 0;
        for line in layout.lines() {
            let skipped = &self.text[end..line.text.start];
            assert!(
                skipped.chars().all(|own| LINE_ENDS.contains(&own)) && skipped.graphemes(true).count() <= 1
            );
            assert!(bounds.contains(&line.text.start) && bounds.contains(&line.text.end), "{line:?}");
            assert_eq!(line.glyphs.start, glyphs_end);
            let mut own = layout.glyphs()[line.glyphs.clone()].iter().filter(|glyph| !glyph.is_inserted);
            assert!(own.all(|glyph| line.text.contains(&(glyph.cluster as usize))));
            let is_vertical = self.options.direction == Direction::TopToBottom;
            let length = if is_vertical { line.height } else { line.width };
            let is_blank = |own: char| own.is_whitespace() || own.is_control() || is_format(own);
            let written =
                self.text[line.text.clone()].graphemes(true).filter(|own| !own.chars().all(is_blank));
            let fits = self.options.width == 0.0 || length <= self.options.width + 0.02;
            assert!(fits || written.count() <= 1, "{line:?} is too long");
            end = line.text.end;
            glyphs_end = line.glyphs.end;
        }
        assert_eq!(glyphs_end, layout.glyphs().len());
        assert_eq!(layout.is_truncated(), !self.text[end..].trim().is_empty());
        let limit = self.options.max_lines as usize;
        assert!(layout.lines().len() == limit || end == self.text.len());
        assert!(limit == 0 || layout.lines().len() <= limit);
    }

    fn check_pointing(&self, layout: &Layout) {
        let bounds = self.bounds();
        // An inline box stays apart from the rest of its grapheme, which may then lie elsewhere in the line.
        let is_parted = self.text.graphemes(true).any(|own| own.contains(OBJECT) && own != OBJECT);
        let everything = layout.selection(0..self.text.len()).unwrap();
        for &[start, end] in bounds.array_windows() {
            let caret = layout.caret(start).unwrap();
            let middle = Point::new(caret.x + 0.5 * caret.width, caret.top + 0.5 * caret.height);
            assert!(bounds.contains(&layout.hit_test(middle).unwrap()), "a click at {start}");
            if is_parted || self.options.path.is_some() || end > layout.lines()[caret.line].text.end {
                continue;
            }
            let rects = layout.selection(start..end).unwrap();
            assert!(rects.len() <= 1, "the selection of {start}");
            for rect in rects.into_iter().filter(|rect| rect.width().min(rect.height()) > 0.1) {
                let centre = Point::new(rect.x_min + rect.x_max, rect.y_min + rect.y_max) * 0.5;
                let holds = |rect: &Rect, point: Point| {
                    (rect.x_min - 0.02..rect.x_max + 0.02).contains(&point.x)
                        && (rect.y_min - 0.02..rect.y_max + 0.02).contains(&point.y)
                };
                assert!(holds(&rect, middle), "the caret at {start} is not beside its grapheme");
                assert!(everything.iter().any(|all| holds(all, centre)), "{start} is not selected");
                let hit = layout.hit_test((centre + middle) * 0.5).unwrap();
                assert_eq!(layout.caret(hit).unwrap(), caret, "a click in the grapheme at {start}");
            }
        }
    }

    fn check_ink(&self, layout: &Layout) {
        let position = Point::new(0.3, 0.6);
        let place = layout.pixel_box(&CACHE, position, &self.decoration).unwrap();
        let [tight, wide] = [0, 6].map(|margin| {
            let corner = [place.left, place.top].map(|side| side - margin as i32);
            let grown =
                PixelBox::new(corner[0], corner[1], place.width + 2 * margin, place.height + 2 * margin);
            let mut image = Image::new(grown, PixelFormat::Grey8).unwrap();
            layout.draw(&CACHE, position, &self.decoration, &mut image.canvas(), &Paint::default()).unwrap();
            image.pixels().iter().map(|&value| u32::from(value)).sum::<u32>()
        });
        assert_eq!(tight, wide);
    }
}

fn is_format(character: char) -> bool {
    matches!(character, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FE0F}')
}

proptest! {
    #![proptest_config(seeded(CASES))]

    #[test]
    fn lines_carets_and_ink_agree(case in any_case()) {
        let layout = Layout::with_spans(&case.text, &case.spans, &*FONTS, &case.render, &case.options).unwrap();
        case.check_lines(&layout);
        case.check_pointing(&layout);
        case.check_ink(&layout);
    }
}
