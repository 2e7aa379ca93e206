//! The short cuts for plain TrueType and CFF glyphs, against skrifa's scaler, which reads every other glyph.

use crate::damaged_font::sans_with_glyph_of;
use crate::reference::seeded;
use glyphfield::render::{PixelMode, RenderOptions};
use glyphfield::shape::{Command, Point};
use glyphfield::test_hooks::{read_both_ways, read_cff_both_ways};
use glyphfield::{ErrorKind, Font};
use proptest::prelude::*;
use read_fonts::{FontRef, types::Tag};
use write_fonts::FontBuilder;

/// skrifa rounds the points between two curves to a 64th of a pixel, and a diagonal's direction a little differently.
const HINTED_PIXELS: f32 = 2.0 / 64.0;

fn open(bytes: &[u8]) -> Font {
    Font::new(bytes.to_vec(), 0).unwrap()
}

/// The share of the first `most` glyphs that took the short cut. Each must agree with the scaler.
fn compare_truetype(font: &Font, most: u32, hints: Option<(f32, PixelMode)>) -> f32 {
    let glyphs = font.glyph_count().min(most);
    let mut taken = 0;
    for glyph in 0..glyphs {
        let Some([(short, short_advance), (general, advance)]) = read_both_ways(font, glyph, hints).unwrap()
        else {
            continue;
        };
        taken += 1;
        let case = format!("glyph {glyph} of {font:?} with {hints:?}");
        assert_eq!((short.len(), short_advance), (general.len(), advance), "{case}");
        let points =
            |commands: &[Command]| commands.iter().flat_map(|command| command.points()).collect::<Vec<_>>();
        assert_eq!(points(&short).len(), points(&general).len(), "{case}");
        for (ours, theirs) in points(&short).into_iter().zip(points(&general)) {
            let distance = (ours.x - theirs.x).abs().max((ours.y - theirs.y).abs());
            assert!(distance <= hints.map_or(0.0, |_| HINTED_PIXELS), "{case}: {ours:?} and {theirs:?}");
        }
    }
    taken as f32 / glyphs as f32
}

/// The commands that draw something. The scaler drops the others, and the short cut leaves that to flattening.
fn drawing(commands: Vec<Command>) -> Vec<Command> {
    let mut kept = Vec::new();
    for contour in commands.chunk_by(|_, next| !matches!(next, Command::Move(_))) {
        let start = contour[0].points().next().unwrap_or(Point::ZERO);
        let mut pen = start;
        let mut own = contour[1..].to_vec();
        own.retain(|&command| {
            let from = std::mem::replace(&mut pen, command.points().last().unwrap_or(start));
            command != Command::Close && command != Command::Line(from)
        });
        own.pop_if(|last| *last == Command::Line(start));
        kept.extend((!own.is_empty()).then_some(contour[0]).into_iter().chain(own));
    }
    kept
}

fn compare_cff(font: &Font) -> f32 {
    let both =
        (0..font.glyph_count()).filter_map(|glyph| Some((glyph, read_cff_both_ways(font, glyph).unwrap()?)));
    let mut taken = 0;
    for (glyph, [short, general]) in both {
        assert_eq!(drawing(short), drawing(general), "glyph {glyph} of {font:?}");
        taken += 1;
    }
    taken as f32 / font.glyph_count() as f32
}

#[test]
fn truetype_glyphs_have_the_scalers_points() {
    for bytes in [dejavu::sans::regular(), dejavu::serif::italic(), font_test_data::VAZIRMATN_VAR] {
        assert!(compare_truetype(&open(bytes), 4000, None) > 0.95);
    }
    for bytes in [
        font_test_data::STARTING_OFF_CURVE,
        font_test_data::MOSTLY_OFF_CURVE,
        font_test_data::GLYF_COMPONENTS,
        font_test_data::CUBIC_GLYF,
    ] {
        assert!(compare_truetype(&open(bytes), 100, None) > 0.0);
    }
}

#[test]
fn hinted_truetype_glyphs_have_the_scalers_points_and_advances() {
    let fonts = [
        dejavu::sans::regular(),
        dejavu::serif::bold(),
        font_test_data::TINOS_SUBSET,
        font_test_data::COUSINE_HINT_SUBSET,
    ];
    let sizes = [
        (16.0, PixelMode::Grey),
        (11.0, PixelMode::Mono),
        (13.4, PixelMode::Rgb),
        (21.5, PixelMode::VerticalBgr),
    ];
    for font in fonts.map(open) {
        for hints in sizes {
            assert!(compare_truetype(&font, 400, Some(hints)) > 0.9, "{font:?} with {hints:?}");
        }
    }
}

#[test]
fn an_instance_away_from_the_default_is_left_to_the_scaler() {
    let bold = open(font_test_data::VAZIRMATN_VAR).with_axes(&[("wght", 700.0)]).unwrap();
    assert_eq!(compare_truetype(&bold, 100, None), 0.0);
}

#[test]
fn cff_glyphs_have_the_scalers_points() {
    for bytes in [
        font_test_data::CHARSTRING_PATH_OPS,
        font_test_data::NOTO_SANS_JP_CFF,
        font_test_data::NOTO_SERIF_DISPLAY_TRIMMED,
    ] {
        assert!(compare_cff(&open(bytes)) >= 0.8);
    }
    assert_eq!(compare_cff(&open(font_test_data::MATERIAL_ICONS_SUBSET_MATRIX)), 0.0);
}

#[test]
fn a_glyph_that_claims_more_contours_than_it_holds_is_no_blank() {
    let font = open(&sans_with_glyph_of('O', &[20_000]));
    for character in ['O', 'Ö'] {
        let glyph = font.glyph_for(character).unwrap();
        assert_eq!(font.outline(glyph).unwrap_err().kind(), ErrorKind::BadFont);
        let drawn = font.render(glyph, &RenderOptions::new(16.0), Point::ZERO);
        assert_eq!(drawn.unwrap_err().kind(), ErrorKind::BadFont);
    }
}

#[test]
fn a_function_with_a_very_high_number_is_left_to_the_scaler() {
    const DEFINES_32767: [u8; 5] = [0xB8, 0x7F, 0xFF, 0x2C, 0x2D];
    let file = FontRef::new(dejavu::sans::regular()).unwrap();
    let fpgm = file.table_data(Tag::new(b"fpgm")).unwrap();
    let mut builder = FontBuilder::new();
    builder.add_raw(Tag::new(b"fpgm"), [fpgm.as_bytes(), &DEFINES_32767].concat());
    let font = open(&builder.copy_missing_tables(file).build());
    assert_eq!(compare_truetype(&font, 100, Some((16.0, PixelMode::Grey))), 0.0);
}

/// A font with some bytes of one table replaced.
fn damaged(bytes: &[u8], tag: &[u8; 4], changes: &[(prop::sample::Index, u8)]) -> Option<Font> {
    let file = FontRef::new(bytes).unwrap();
    let record = file.table_directory.table_records().iter().find(|record| record.tag() == *tag).unwrap();
    let mut bytes = bytes.to_vec();
    for (place, value) in changes {
        bytes[record.offset() as usize + place.index(record.length() as usize)] = *value;
    }
    Font::new(bytes, 0).ok()
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_damaged_truetype_glyph_is_read_as_the_scaler_reads_it_or_left_to_it(
        changes in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..8),
        tag in prop::sample::select(&[b"glyf", b"glyf", b"loca", b"hmtx"][..]),
    ) {
        let font = damaged(include_bytes!("../fonts/Sample-Regular.ttf"), tag, &changes).unwrap();
        compare_truetype(&font, 100, None);
    }

    #[test]
    fn a_damaged_cff_glyph_is_read_as_the_scaler_reads_it_or_left_to_it(
        changes in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..8),
    ) {
        let font = damaged(font_test_data::NOTO_SANS_JP_CFF, b"CFF ", &changes).unwrap();
        compare_cff(&font);
    }
}
