//! Graphemes, separators and directions, as carets, selections and fonts meet them.

use crate::layouts::{SIZE, assert_near, glyph_ids, lay_out, lines_of, options, width_of, within};
use crate::reference::sans;
use glyphfield::ErrorKind;
use glyphfield::Font;
use glyphfield::render::RenderOptions;
use glyphfield::shape::{Point, Rect};
use glyphfield::text::{Direction, Layout};
use std::collections::BTreeSet;
use unicode_segmentation::UnicodeSegmentation;

#[test]
fn carets_and_clicks_keep_to_graphemes() {
    let texts =
        ["🇩🇪🇫🇷🇯", "\u{1112}\u{1161}\u{11AB}\u{1100}\u{1173}", "क्षत्रिय", "น้ำที่", "ខ្ញុំស្រ", "👨‍👩‍👧a👍🏽", "ffi\u{301}x"];
    for text in texts {
        let layout = lay_out(text, options());
        let mut bounds = BTreeSet::from([text.len()]);
        for (start, grapheme) in text.grapheme_indices(true) {
            bounds.insert(start);
            for (inner, _) in grapheme.char_indices() {
                assert_eq!(layout.caret(start + inner).unwrap(), layout.caret(start).unwrap(), "{text}");
            }
        }
        let clicks =
            (-5..layout.width() as i32 + 5).map(|x| layout.hit_test(Point::new(x as f32, 5.0)).unwrap());
        assert_eq!(clicks.collect::<BTreeSet<_>>(), bounds, "{text}");
    }
}

#[test]
fn a_selection_has_a_rectangle_for_each_line_and_direction() {
    let layout = lay_out("ab אבג cd\nef", options());
    let x = |offset| layout.caret(offset).unwrap().x;
    let height = layout.lines()[0].height;
    assert_eq!(layout.selection(0..2).unwrap(), [Rect::new(0.0, 0.0, x(2), height)]);
    let parted = [
        Rect::new(x(1), 0.0, width_of("ab אבג") - width_of("אבג"), height),
        Rect::new(x(5), 0.0, x(3), height),
    ];
    let found = layout.selection(1..5).unwrap();
    assert_eq!(found.len(), 2);
    for (found, wanted) in found.iter().zip(parted) {
        assert_near(found.x_min, wanted.x_min);
        assert_near(found.x_max, wanted.x_max);
    }
    let all: Vec<_> =
        layout.lines().iter().map(|line| Rect::new(0.0, line.top, line.width, line.top + height)).collect();
    assert_eq!(layout.selection(0..15).unwrap(), all);
    assert_eq!(layout.selection(1..1).unwrap(), []);
    for bad in [0..4, 0..16] {
        assert_eq!(layout.selection(bad).unwrap_err().kind(), ErrorKind::InvalidArgument);
    }
}

#[test]
fn a_line_separator_keeps_the_direction_of_its_paragraph() {
    let text = "אב\u{2028}ab!\u{2029}ab!";
    let layout = lay_out(text, within(100.0));
    assert_eq!(lines_of(text, &layout), ["אב", "ab!", "ab!"]);
    let [_, same, next] = layout.lines() else { panic!("there are three lines") };
    assert_near(same.left + same.width, 100.0);
    assert_eq!(layout.glyphs()[same.glyphs.start].cluster, 9);
    assert_eq!(next.left, 0.0);
}

#[test]
fn spaces_before_a_tab_take_the_level_of_the_paragraph() {
    let layout = lay_out("א \tב", options().with_direction(Direction::LeftToRight));
    assert_eq!(layout.glyphs().iter().map(|glyph| glyph.cluster).collect::<Vec<_>>(), [0, 2, 3, 4]);
}

#[test]
fn a_narrow_space_takes_the_font_of_its_word() {
    let fonts = [Font::new(dejavu::serif::regular(), 0).unwrap(), sans()];
    assert!(fonts[0].glyph_for('\u{202F}').is_some());
    for (text, font) in [("א\u{202F}ב", 1), ("\u{202F}ב", 1), ("a\u{202F}b", 0)] {
        let layout = Layout::new(text, &fonts, &RenderOptions::new(SIZE), &options()).unwrap();
        assert!(layout.glyphs().iter().all(|glyph| glyph.font == font), "{text}");
    }
}

#[test]
fn letter_spacing_leaves_joined_scripts_and_their_ligatures_alone() {
    let spaced = options().with_letter_spacing(4.0);
    for text in ["لا\u{651}\u{64E} سلام", "ߒߞߏ", "नमस्ते"] {
        assert_eq!(lay_out(text, spaced).glyphs(), lay_out(text, options()).glyphs(), "{text}");
    }
    let mixed = glyph_ids(&lay_out("fiلا", spaced));
    assert_eq!(mixed[2..], glyph_ids(&lay_out("لا", options())));
}
