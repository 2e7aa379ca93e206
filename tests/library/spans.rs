//! Spans, inline boxes and synthetic styles.

use crate::layouts::{
    BLUE, RED, SIZE, assert_near, colored_pixels, coverage, glyph_ids, lay_out, lines_of, options, picture,
    shaped_whole, width_of, with_spans, within,
};
use crate::reference::{id, ink, largest_difference, pixel, sans};
use crate::truth::serif;
use glyphfield::image::{Image, PixelFormat};
use glyphfield::render::RenderOptions;
use glyphfield::text::{Decoration, InlineBox, Layout, Span};
use glyphfield::{ErrorKind, Font};
use std::ops::Range;

fn red(text: Range<usize>) -> Span<'static> {
    Span::new(text).with_color(Some(RED))
}

fn inline_box(start: usize, width: f32, height: f32) -> Span<'static> {
    Span::new(start..start + 3).with_inline_box(Some(InlineBox::new(width, height)))
}

#[test]
fn each_property_applies_to_its_own_text_alone() {
    let text = "fiб fiб fiб";
    let span = || Span::new(5..9);
    let plain = lay_out(text, options());
    let middle = |span: Span<'_>| {
        let layout = with_spans(text, &[span], options());
        assert_eq!(glyph_ids(&layout)[..3], glyph_ids(&plain)[..3]);
        assert_near(layout.width() - layout.caret(9).unwrap().x, width_of(" fiб"));
        let own: Vec<_> = layout.glyphs().iter().filter(|glyph| glyph.span() == Some(0)).copied().collect();
        (own, layout.lines()[0].baseline)
    };
    let usual = &plain.glyphs()[3..5];
    assert_near(middle(span().with_size(Some(2.0 * SIZE))).0[0].advance, 2.0 * usual[0].advance);
    assert_eq!(middle(span().with_features("-liga")).0.len(), 3);
    assert_ne!(middle(span().with_language("sr")).0[1].glyph, usual[1].glyph);
    assert_near(middle(span().with_letter_spacing(Some(3.0))).0[2].advance, usual[1].advance + 3.0);
    assert!(middle(span().with_synthetic_bold(Some(true))).0[0].advance > usual[0].advance);
    let fonts = [serif()];
    let (in_serif, _) = middle(span().with_fonts(&fonts));
    assert_eq!((in_serif[1].font, in_serif[1].glyph), (1, id(&fonts[0], 'б')));
    let (raised, baseline) = middle(span().with_baseline_shift(6.0));
    assert_eq!(raised[0].position.y, baseline - 6.0);
    assert_eq!(baseline, plain.lines()[0].baseline + 6.0);
}

#[test]
fn spans_may_come_in_any_order() {
    let mut spans = [red(0..2), Span::new(2..6).with_size(Some(30.0)), red(6..10), red(3..3)];
    let drawn = |spans: &[Span<'_>]| {
        let layout = with_spans("one אב two", spans, within(70.0));
        picture(&layout, Decoration::default(), PixelFormat::Rgba8, BLUE)
    };
    let forwards = drawn(&spans);
    spans.reverse();
    assert!(forwards.pixels() == drawn(&spans).pixels());
}

#[test]
fn bad_spans_are_refused() {
    let refused = [
        vec![red(0..3), red(1..4)],
        vec![red(3..4), red(0..4)],
        vec![red(0..2)],
        vec![red(2..3)],
        vec![red(0..8)],
        vec![red(8..8)],
        vec![red(Range { start: 3, end: 1 })],
        vec![red(0..1).with_size(Some(f32::NAN))],
        vec![red(0..1).with_baseline_shift(f32::INFINITY)],
        vec![red(0..1).with_features("not a feature")],
        vec![inline_box(0, 5.0, 5.0)],
        vec![inline_box(4, -1.0, 5.0)],
    ];
    for spans in refused {
        let outcome =
            Layout::with_spans("aéb\u{FFFC}", &spans, &[sans()], &RenderOptions::default(), &options());
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::InvalidArgument, "{spans:?}");
    }
}

#[test]
fn arabic_joins_across_changes_of_style() {
    let text = "مستشفى";
    let whole = shaped_whole(dejavu::sans::regular(), text, "");
    let wanted: Vec<u32> = whole.iter().map(|shaped| shaped.glyph).collect();
    // The same file opened again is another font, with the same glyph ids.
    let fonts = [Font::new(dejavu::sans::regular(), 0).unwrap()];
    for start in (0..text.len()).step_by(2) {
        let span = || Span::new(start..start + 2);
        for span in [red(start..start + 2), span().with_size(Some(31.0)), span().with_fonts(&fonts)] {
            assert_eq!(glyph_ids(&with_spans(text, &[span], options())), wanted, "{start}");
        }
    }
}

#[test]
fn a_change_of_colour_moves_nothing() {
    let text = "AVATAR office لا";
    let spans: Vec<_> =
        text.char_indices().step_by(2).map(|(at, own)| red(at..at + own.len_utf8())).collect();
    let places =
        |layout: Layout| layout.glyphs().iter().map(|own| (own.glyph, own.position)).collect::<Vec<_>>();
    assert_eq!(places(with_spans(text, &spans, options())), places(lay_out(text, options())));
}

#[test]
fn a_ligature_takes_the_colour_of_each_grapheme() {
    for (text, colored) in [("office", 2..3), ("office", 3..4), ("fin fin", 1..2), ("لا", 2..4), ("لا", 0..2)]
    {
        let layout = with_spans(text, &[red(colored.clone())], options());
        assert!(layout.glyphs().len() < text.chars().count());
        let columns = layout.selection(colored).unwrap()[0];
        let image = picture(&layout, Decoration::default(), PixelFormat::Rgba8, BLUE);
        let plain = coverage(&lay_out(text, options()));
        for (x, y, [red, _, blue, alpha]) in colored_pixels(&image) {
            assert!(alpha.abs_diff(pixel(&plain, x, y)) <= 1, "{text} at {x}, {y}");
            let depth = (x as f32 + 0.5 - columns.x_min).min(columns.x_max - x as f32 - 0.5);
            assert!((depth < 1.0 || blue == 0) && (depth > -1.0 || red == 0), "{text} at {x}, {y}");
        }
    }
}

#[test]
fn a_mask_ignores_the_colours_of_spans() {
    let layout = with_spans("office", &[red(0..3)], options());
    let masked = Decoration::default().with_ignore_span_colors(true);
    assert_eq!(
        largest_difference(
            &picture(&layout, masked, PixelFormat::Grey8, [255; 4]),
            &coverage(&lay_out("office", options()))
        ),
        0
    );
}

#[test]
fn rules_follow_their_spans() {
    let text = "nnn nnn nnn";
    let ruled_columns = |span: Span<'_>, decoration, above_baseline: i32| {
        let layout = with_spans(text, &[span], options());
        let image = picture(&layout, decoration, PixelFormat::Grey8, [255; 4]);
        let y = layout.lines()[0].baseline as i32 - above_baseline;
        [1, 5, 9].map(|offset| pixel(&image, layout.caret(offset).unwrap().x as i32, y) == 255)
    };
    let none = Decoration::default();
    let span = || Span::new(4..7);
    assert_eq!(ruled_columns(span().with_underline(Some(true)), none, -1), [false, true, false]);
    assert_eq!(
        ruled_columns(span().with_underline(Some(false)), none.with_underline(true), -1),
        [true, false, true]
    );
    assert_eq!(ruled_columns(span().with_strike_through(Some(true)), none, 5), [false, true, false]);
}

#[test]
fn an_inline_box_takes_its_room_and_draws_nothing() {
    let text = "ab\u{FFFC}cd";
    let layout = with_spans(text, &[red(0..0), inline_box(2, 33.0, 50.0)], options());
    let [placed] = layout.inline_boxes() else { panic!("there is one box") };
    assert_eq!(placed.span, 1);
    assert_near(placed.rect.x_min, width_of("ab"));
    assert_near(placed.rect.width(), 33.0);
    assert_eq!([placed.rect.y_min, placed.rect.y_max], [0.0, layout.lines()[0].baseline]);
    assert_near(layout.width(), width_of("abcd") + 33.0);
    assert!((ink(&coverage(&layout)) - ink(&coverage(&lay_out("abcd", options())))).abs() < 1.0);
    assert_eq!(layout.missing(), []);
}

#[test]
fn inline_boxes_wrap_reorder_and_are_cut_off() {
    let text = "א\u{FFFC}\u{FFFC}\u{FFFC}";
    let spans = [2, 5, 8].map(|start| inline_box(start, 30.0, 10.0));
    let layout = with_spans(text, &spans, within(80.0));
    assert_eq!(lines_of(text, &layout), [&text[..8], &text[8..]]);
    let order = |layout: &Layout| layout.inline_boxes().iter().map(|placed| placed.span).collect::<Vec<_>>();
    assert_eq!(order(&layout), [1, 0, 2]);
    assert_eq!(order(&with_spans(text, &spans, within(80.0).with_max_lines(1))), [0]);
}

#[test]
fn synthetic_bold_widens_letters_and_not_marks() {
    let text = "Hq\u{301}H";
    let plain = lay_out(text, options());
    let bold = lay_out(text, options().with_synthetic_bold(true));
    assert_near(bold.width() - plain.width(), 3.0 * SIZE / 24.0);
    let mark_from_letter = |layout: &Layout| layout.glyphs()[2].position.x - layout.glyphs()[1].position.x;
    assert_near(mark_from_letter(&bold), mark_from_letter(&plain));
    assert!(ink(&coverage(&bold)) > 1.25 * ink(&coverage(&plain)));
    let undone =
        with_spans(text, &[red(0..5).with_synthetic_bold(Some(false))], options().with_synthetic_bold(true));
    assert_eq!(undone.width(), plain.width());
}

#[test]
fn synthetic_italic_slants_each_line_on_its_own_baseline() {
    let middle_of_row = |image: &Image, y: i32| {
        let sum =
            |weigh: fn(i32) -> f32| (-9..30).map(|x| weigh(x) * f32::from(pixel(image, x, y))).sum::<f32>();
        sum(|x| x as f32) / sum(|_| 1.0)
    };
    let text = "I\nI\nI";
    let upright = coverage(&lay_out(text, options()));
    let layout = lay_out(text, options().with_synthetic_italic(true));
    let slanted = coverage(&layout);
    for line in layout.lines() {
        for height in [2, 12] {
            let y = line.baseline as i32 - height;
            let lean = middle_of_row(&slanted, y) - middle_of_row(&upright, y);
            assert!((lean - (height as f32 - 0.5) * 12_f32.to_radians().tan()).abs() < 0.1, "{lean}");
        }
    }
    let by_span = with_spans(text, &[Span::new(0..5).with_synthetic_italic(Some(true))], options());
    assert_eq!(largest_difference(&coverage(&by_span), &slanted), 0);
}
