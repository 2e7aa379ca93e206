//! What a reader sees at text sizes: open gaps, even weights, and hints in the source's style.

use crate::redraw::redrawn_bold;
use crate::support::*;
use glyphfield_tools::hinting::interpreter::{Font, Machine, Size, Version};
use glyphfield_tools::hinting::transfer::READING_SIZES;
use glyphfield_tools::hinting::vtt::compile::compile_font;
use glyphfield_tools::sfnt::FontFile;

/// The levels of a glyph in ascending order, in pixels, as the interpreter of most readers hints them.
fn levels(font: &[u8], name: &str, size: u16) -> Vec<f32> {
    let outline = Font::new(font).unwrap().outline(id(font, name) as u16).unwrap();
    let size = Size::new(&Font::new(font).unwrap().programs(), size, Version::V40).unwrap();
    let hinted = Machine::default().hint(&size, &outline).unwrap().to_vec();
    let mut pairs: Vec<_> =
        outline.flattened_points().iter().zip(hinted).map(|(design, hinted)| (design.y, hinted.y)).collect();
    pairs.sort_unstable();
    pairs.dedup_by_key(|&mut (design, _)| design);
    pairs.into_iter().map(|(_, hinted)| hinted as f32 / 64.0).collect()
}

/// The reading sizes at which a stroke or a gap of the glyph is under this many pixels tall.
fn sizes_under(least: f32, font: &[u8], name: &str) -> Vec<u16> {
    let is_under = |&size: &u16| levels(font, name, size).windows(2).any(|pair| pair[1] - pair[0] < least);
    READING_SIZES.filter(is_under).collect()
}

/// Its E has bars of 170 units with 95 between them.
fn crowded() -> Vec<u8> {
    redrawn_bold(|name, height| match (name, height) {
        ("E", 130) => 170,
        ("E", 295) => 265,
        ("E", 425) => 435,
        ("E", 570) => 530,
        ("H" | "L", 130) => 170,
        ("T", 570) => 530,
        _ => height,
    })
}

#[test]
fn three_heavy_bars_keep_a_pixel_between_them_at_every_reading_size() {
    let unmended = try_transfer(&[REGULAR], &crowded(), false).unwrap();
    assert_ne!(sizes_under(1.0, &unmended, "E"), [0; 0]);
    for sources in [&[REGULAR][..], &[]] {
        let hinted = try_transfer(sources, &crowded(), true).unwrap();
        assert_eq!(sizes_under(1.0, &hinted, "E"), [0; 0], "{}", talk(&hinted, "E"));
        // The L has room, and keeps its weight. The E keeps its height.
        assert_eq!(levels(&hinted, "L", 10), [0.0, 2.0, 7.0]);
        assert_eq!(levels(&hinted, "E", 10).last(), Some(&7.0));
    }
}

#[test]
fn what_is_added_is_plain_talk_that_compiles_to_the_same_font() {
    let hinted = transferred(REGULAR, &crowded());
    let mut font = FontFile::parse(&hinted).unwrap();
    assert_eq!(compile_font(&mut sources(&hinted), &mut font).unwrap(), []);
    assert!(font.build().unwrap() == hinted);
    let control = sources(&hinted).control_program.replace('\r', "\n");
    insta::assert_snapshot!([&control[control.find("Black").unwrap()..], &talk(&hinted, "E")].join("\n"));
}

#[test]
fn a_dot_that_hangs_from_a_height_is_built_up_from_its_letter() {
    let (source, _) = edited(|sources| {
        sources.control_program += "\rGrey SquareHeight\r34: 706\r";
        sources.glyphs[id(REGULAR, "i")].talk =
            "YAnchor(0,21) YAnchor(1,23) YAnchor(5,34) YDist(5,4,>=) Smooth()".into();
    });
    let unmended = try_transfer(&[&source], BOLD, false).unwrap();
    assert_ne!(sizes_under(1.0, &unmended, "i"), [0; 0]);
    let hinted = transferred(&source, BOLD);
    assert_eq!(sizes_under(1.0, &hinted, "i"), [0; 0]);
    insta::assert_snapshot!(talk(&hinted, "i"));
}

#[test]
fn an_accent_stays_above_a_letter_that_has_grown_past_it() {
    let (source, _) = edited(|sources| {
        sources.control_program = sources.control_program.replace("23: 510", "23: 510 Delta(1@9..14)");
    });
    let hinted = transferred(&source, BOLD);
    for size in READING_SIZES {
        let heights = heights(&hinted, "oacute", size);
        let (letter, accent) = heights.split_at(24);
        let top = letter.iter().copied().fold(f32::MIN, f32::max);
        assert!(accent.iter().all(|&height| height >= top + 0.5), "at {size}: {heights:?}");
    }
}

#[test]
fn stems_that_step_together_in_the_source_do_in_the_target() {
    let (source, _) = edited(|sources| {
        sources.control_program += "\rStraightStroke\r34: 77 = 31 @255\r";
        sources.glyphs[id(REGULAR, "T")].talk =
            "YAnchor(0,21) YAnchor(3,22) YLink(3,2,34) YShift(2,6) Smooth()".into();
    });
    // The bar of the T is now 8% heavier than that of the L, and would step a size or two earlier.
    let target = redrawn_bold(|name, height| if (name, height) == ("T", 570) { 560 } else { height });
    let hinted = transferred(&source, &target);
    for size in READING_SIZES {
        let of_t = levels(&hinted, "T", size);
        assert_eq!(of_t[2] - of_t[1], levels(&hinted, "L", size)[1], "at {size}");
    }
}

#[test]
fn bars_stay_unrounded_if_the_source_leaves_them_so() {
    let (source, _) = edited(|sources| {
        for glyph in &mut sources.glyphs {
            glyph.talk = glyph.talk.replace("YLink", "YShift").replace(",32)", ")").replace(",33)", ")");
        }
    });
    let hinted = transferred(&source, BOLD);
    assert!(!talk(&hinted, "L").contains("generated"));
    // No source has the F.
    let generated = talk(&hinted, "F");
    assert!(generated.contains("YShift") && !generated.contains(">="), "{generated}");
    assert!(talk(&transferred(REGULAR, BOLD), "F").contains(">="));
}

#[test]
fn a_repair_for_a_large_size_leaves_the_glyph_at_the_fonts_height() {
    // The source pulls the top of its L to the ascender, which passes at text sizes and strays at large ones.
    let (source, _) = edited(|sources| {
        sources.control_program = sources.control_program.replace("22: 700", "22: 700 Delta(1@12)");
        sources.glyphs[id(REGULAR, "L")].talk =
            "YAnchor(0,21) YLink(0,3,32) ResYAnchor(1,24) Smooth()".into();
    });
    let hinted = transferred(&source, BOLD);
    assert!(talk(&hinted, "L").contains("dropped"), "{}", talk(&hinted, "L"));
    for size in READING_SIZES {
        assert_eq!(levels(&hinted, "L", size).last(), levels(&hinted, "H", size).last(), "at {size}");
    }
}

#[test]
fn a_font_without_a_source_gets_values_and_talk_that_can_be_read() {
    let hinted = try_transfer(&[], BOLD, true).unwrap();
    for (name, size) in ["E", "F", "H", "L", "T", "i"]
        .into_iter()
        .flat_map(|name| READING_SIZES.map(move |size| (name, size)))
    {
        assert!(levels(&hinted, name, size).iter().all(|level| level.fract() == 0.0), "{name} at {size}");
    }
    let control = sources(&hinted).control_program.replace('\r', "\n");
    insta::assert_snapshot!([control, talk(&hinted, "E"), talk(&hinted, "o")].join("\n"));
    assert!(try_transfer(&[], BOLD, false).is_err());
}

#[test]
fn a_variable_font_without_a_source_gets_values_for_its_masters() {
    let hinted = try_transfer(&[], font_test_data::VAZIRMATN_VAR, true).unwrap();
    let masters = sources(&hinted).variations.masters;
    assert_eq!(masters.len(), 2);
    assert_ne!(masters[0].values, masters[1].values);
}
