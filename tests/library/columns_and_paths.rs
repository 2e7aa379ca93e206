//! Vertical text, and text along a path.

use crate::layouts::{SIZE, assert_near, coverage, glyph_ids, lay_out, options, width_of, within};
use crate::reference::{ink, largest_difference, pixel, sans};
use crate::truth::length;
use glyphfield::render::RenderOptions;
use glyphfield::shape::{Path, Point};
use glyphfield::text::{Align, Direction, Layout, LayoutOptions};
use glyphfield::{ErrorKind, Font};
use harfrust::{Buffer, ShapeOptions, ShaperFont};

const RADIUS: f32 = 100.0;

fn vertical<'a>() -> LayoutOptions<'a> {
    options().with_direction(Direction::TopToBottom)
}

fn line(from: (f32, f32), to: (f32, f32)) -> Path {
    let mut path = Path::new();
    path.move_to(Point::new(from.0, from.1)).line_to(Point::new(to.0, to.1));
    path
}

/// It runs clockwise from the top.
fn circle() -> Path {
    let mut path = Path::new();
    path.move_to(Point::new(0.0, -RADIUS));
    for angle in (1..360).map(|degrees| (degrees as f32).to_radians()) {
        path.line_to(Point::new(angle.sin(), -angle.cos()) * RADIUS);
    }
    path.close();
    path
}

#[test]
fn upright_glyphs_have_the_vertical_forms_and_metrics_of_their_font() {
    let mut compared = 0;
    let files = [
        font_test_data::MPLUS1CODE_VERTICAL_SUBSET,
        font_test_data::NOTO_SANS_JP_CFF,
        font_test_data::NOTOSERIFTC_AUTOHINT_METRICS,
    ];
    for bytes in files {
        let fonts = [Font::new(bytes, 0).unwrap()];
        let truth = harfrust::Font::new(bytes.to_vec(), 0).unwrap();
        let render = RenderOptions::new(truth.units_per_em().into());
        let characters = fonts[0].characters().into_iter().map(|(character, _)| character);
        for character in characters.filter(|character| ('\u{3001}'..'\u{A000}').contains(character)).take(20)
        {
            let mut buffer = Buffer::new();
            buffer.push(character.into(), 0);
            buffer.set_direction(harfrust::Direction::TopToBottom);
            buffer.guess_segment_properties();
            harfrust::shape(&ShaperFont::new(&truth), &mut buffer, ShapeOptions::new()).unwrap();
            let wanted = buffer.glyph_positions()[0];
            let layout = Layout::new(&character.to_string(), &fonts, &render, &vertical()).unwrap();
            let glyph = layout.glyphs()[0];
            assert_eq!(glyph.glyph, buffer.glyph_infos()[0].glyph_id);
            assert_eq!(glyph.direction, Point::new(1.0, 0.0));
            assert_near(glyph.advance, -wanted.y_advance as f32);
            assert_near(glyph.position.x, layout.lines()[0].baseline + wanted.x_offset as f32);
            assert_near(glyph.position.y, -wanted.y_offset as f32);
            compared += 1;
        }
    }
    assert!(compared >= 20);
}

#[test]
fn latin_lies_on_its_side_in_columns_that_run_leftwards() {
    let layout = lay_out("Lift off", vertical().with_width(50.0));
    let [first, second] = layout.lines() else { panic!("there are two columns") };
    assert_eq!([second.left, second.width, layout.height()], [0.0, first.left, 50.0]);
    assert_near(first.height, width_of("Lift"));
    assert!(layout.glyphs().iter().all(|glyph| glyph.direction == Point::new(0.0, 1.0)));
    let caret = layout.caret(1).unwrap();
    assert_eq!([caret.x, caret.width, caret.height], [first.left, first.width, 0.0]);
    assert_eq!(layout.hit_test(Point::new(first.baseline, caret.top + 1.0)).unwrap(), 1);
    assert_near(layout.selection(0..1).unwrap()[0].y_max, caret.top);

    let level = lay_out("L", options());
    let turned = lay_out("L", vertical());
    let [level_ink, turned_ink] = [&level, &turned].map(coverage);
    let baseline = level.glyphs()[0].position.y as i32;
    let column = turned.glyphs()[0].position.x as i32;
    for (along, up) in (0..SIZE as i32).flat_map(|along| (0..SIZE as i32).map(move |up| (along, up))) {
        assert!(
            pixel(&level_ink, along, baseline - 1 - up).abs_diff(pixel(&turned_ink, column + up, along)) < 24
        );
    }
}

#[test]
fn a_level_path_changes_nothing() {
    let text = "Wave אב q\u{301}";
    let plain = lay_out(text, options().with_direction(Direction::LeftToRight));
    let baseline = plain.lines()[0].baseline;
    let path = line((0.0, baseline), (30.0, baseline));
    let bent = lay_out(text, options().with_path(Some(&path)));
    assert_eq!(glyph_ids(&bent), glyph_ids(&plain));
    assert!(largest_difference(&coverage(&bent), &coverage(&plain)) <= 1);
}

#[test]
fn glyphs_stand_on_a_circle_and_lean_with_it() {
    let text = "Round and round it goes";
    let path = circle();
    let layout = lay_out(text, options().with_path(Some(&path)).with_path_offset(500.0));
    let mut along = 500.0;
    for glyph in layout.glyphs() {
        let angle = (along + 0.5 * glyph.advance) / RADIUS;
        let middle = glyph.position + glyph.direction * (0.5 * glyph.advance);
        assert!(length(middle - Point::new(angle.sin(), -angle.cos()) * RADIUS) < 0.05);
        assert!(length(glyph.direction - Point::new(angle.cos(), angle.sin())) < 0.01);
        let inside = glyph.position + glyph.direction * (0.25 * glyph.advance);
        assert_eq!(layout.hit_test(inside).unwrap(), glyph.cluster as usize);
        along += glyph.advance;
    }
    assert!((ink(&coverage(&layout)) / ink(&coverage(&lay_out(text, options()))) - 1.0).abs() < 0.03);
    assert_eq!(layout.selection(0..5).unwrap().len(), 5);
}

#[test]
fn text_is_aligned_within_its_path() {
    let path = line((10.0, 0.0), (10.0, 200.0));
    let layout = lay_out("ab", options().with_path(Some(&path)).with_align(Align::Center));
    assert_near(layout.glyphs()[0].position.y, 100.0 - 0.5 * width_of("ab"));
}

#[test]
fn paths_that_cannot_be_followed_are_refused() {
    let good = line((0.0, 0.0), (9.0, 0.0));
    let mut two = good.clone();
    two.move_to(Point::ZERO).line_to(Point::new(1.0, 1.0));
    let bad = [Path::new(), line((1.0, 1.0), (1.0, 1.0)), line((0.0, 0.0), (f32::NAN, 0.0)), two];
    for options in
        bad.iter().map(|path| within(9.0).with_path(Some(path))).chain([vertical().with_path(Some(&good))])
    {
        let outcome = Layout::new("a", &[sans()], &RenderOptions::default(), &options);
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::InvalidArgument, "{options:?}");
    }
}
