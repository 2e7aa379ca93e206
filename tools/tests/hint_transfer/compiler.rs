//! Compiles small edits to the regular sample, and checks the bytes, the problems and where the points land.

use crate::support::{REGULAR, edited, heights, id, with_talk};
use glyphfield_tools::hinting::vtt::assembly::Assembler;
use glyphfield_tools::hinting::vtt::compile::GlyphCode;
use glyphfield_tools::sfnt::{Anchor, FontFile};

/// The heights of the foot, the top and the arm of an L, which is 700 units tall with an arm of 76.
fn letter_l(talk: &str, size: u16) -> [f32; 3] {
    let heights = heights(&with_talk("L", talk), "L", size);
    [heights[0], heights[1], heights[3]]
}

#[test]
fn statements_place_points_as_their_arithmetic_says() {
    assert_eq!(letter_l("YAnchor(1,22) YLink(0,3,32)", 12), [0.0, 8.0, 1.0]);
    assert_eq!(letter_l("YUpToGrid(1) YAnchor(1) YHalfGrid(3) YDist(0,3,<)", 12), [0.0, 9.0, 0.5]);
    assert_eq!(letter_l("YAnchor(1) YDelta(1,1/2@11..13) YDist(0,3,>=2)", 12), [0.0, 8.5, 2.0]);
    assert_eq!(
        letter_l("YAnchor(1) YBDelta(1,1@12) YGDelta(1,-1@12) YDist(0,3,>=(1,@12,3))", 12),
        [0.0, 7.0, 3.0]
    );
    assert_eq!(letter_l("YAnchor(1) YDist(0,3,>=(1,@13,3))", 12), [0.0, 8.0, 1.0]);
    assert_eq!(letter_l("ResYAnchor(1,22) ResYLink(0,3,32)", 25), [0.0, 18.0, 2.0]);
    assert_eq!(letter_l("ResYAnchor(1) ResYDist(1,3)", 12), [0.0, 8.0, 1.0]);
}

#[test]
fn overshoots_appear_at_their_size_and_value_deltas_at_theirs() {
    let oval = |size| heights(REGULAR, "O", size);
    assert_eq!([oval(41)[0], oval(42)[0]], [0.0, -1.0]);
    assert_eq!([17, 18, 19].map(|size| oval(size)[12]), [1.0, 2.0, 1.0]);
}

#[test]
fn faults_are_reported_by_line_and_stop_nothing_else() {
    let glyph = id(REGULAR, "L");
    let talk = "YAnchor(99)\nYAnchor(1,22)\nYLink(0,3,99)\nYAnchr(1)\nYLink(0)\nSerif>(1,2,3)\nDiagonal>>(0,5,1,3,30)\n/* open";
    let (font, problems) = edited(|sources| sources.glyphs[glyph].talk = talk.into());
    assert!(problems.iter().all(|problem| problem.0 == glyph));
    insta::assert_snapshot!(problems.iter().map(|problem| format!("{}\n", problem.1)).collect::<String>());
    assert_eq!(heights(&font, "L", 12)[1], 8.0);
    assert_eq!(heights(&font, "E", 12), heights(REGULAR, "E", 12));
}

#[test]
fn the_assembler_gathers_pushes_and_measures_jumps() {
    let bytes = |text| GlyphCode::assemble(text).unwrap().0.bytes;
    assert_eq!(bytes("SVTCA[Y] MIAP[R], 1, 2 MDRP[m>RBl], 3"), [0xB2, 3, 1, 2, 0x00, 0x3F, 0xCD]);
    assert_eq!(bytes("JMPR[], #End RTG[] #End:"), [0xB8, 0, 2, 0x1C, 0x18]);
    assert_eq!(bytes("DLTP1[(5 @2 -8)]"), [0xB2, 0x20, 5, 1, 0x5D]);
}

#[test]
fn a_composites_text_defines_its_components() {
    let glyph = id(REGULAR, "Eacute");
    let (font, _) = edited(|sources| {
        sources.glyphs[glyph].assembly = sources.glyphs[glyph].assembly.replace("190", "200")
    });
    assert_eq!(
        FontFile::parse(&font).unwrap().glyphs().unwrap()[glyph].components[1].anchor,
        Anchor::Offset { x: 20, y: 200 }
    );
    let (_, problems) =
        edited(|sources| sources.glyphs[glyph].assembly = format!("OFFSET[R], {glyph}, 0, 0"));
    assert!(problems[0].1.message.contains("cannot be a component"));
}

#[test]
fn a_moved_component_moves_the_box_and_not_the_origin() {
    let glyph = id(REGULAR, "Eacute");
    let (bytes, _) = edited(|sources| {
        sources.glyphs[glyph].assembly = sources.glyphs[glyph].assembly.replace("20, 190", "-300, 400")
    });
    let face = ttf_parser::Face::parse(&bytes, 0).unwrap();
    let font = FontFile::parse(&bytes).unwrap();
    let stored = face.tables().glyf.unwrap().bbox(ttf_parser::GlyphId(glyph as u16)).unwrap();
    // The accent's corner lies at (220, 590), and its top at 740.
    assert_eq!([stored.x_min, stored.y_min, stored.x_max, stored.y_max], [-80, 0, 520, 1140]);
    assert_eq!((face.global_bounding_box().x_min, face.global_bounding_box().y_max), (-80, 1140));
    assert_eq!(
        font.glyphs().unwrap()[glyph].sides,
        FontFile::parse(REGULAR).unwrap().glyphs().unwrap()[glyph].sides
    );
}

#[test]
fn a_link_without_a_value_takes_the_nearest_or_the_advised() {
    let arm = |talk: &str| {
        let (font, _) = edited(|sources| {
            sources.control_program += "AnyCategory 40: 20 41: 95 42: 140";
            sources.glyphs[id(REGULAR, "L")].talk = talk.into();
        });
        heights(&font, "L", 20)[3]
    };
    assert_eq!([arm("YLink(5,4) YShift(4,3)"), arm("YStem(4,5,42) YLink(5,4) YShift(4,3)")], [2.0, 3.0]);
}

#[test]
fn pasted_assembly_with_a_fault_leaves_no_trace() {
    let bytes = |pieces: &[&str]| {
        let mut assembler = Assembler::default();
        pieces.iter().for_each(|piece| _ = assembler.paste(piece));
        assembler.program.encode().unwrap()
    };
    let push = "#PUSH, V";
    let jump = "JMPR[], (V=#L) DELTAP1[(1 @12 1)] #L:";
    assert_eq!(bytes(&[push, "SDB[], 10 JMPR[], (V=#L) OOPS[]", jump]), bytes(&[push, jump]));
}

#[test]
fn a_deltas_size_cannot_overflow() {
    let problem = GlyphCode::assemble("SDB[], -1 DELTAP1[(1 @2147483647 1)]").err().unwrap();
    assert_eq!(problem.message, "DELTAP1 does not reach this size");
}

#[test]
fn anchors_that_vtt_refuses_are_reported() {
    // Point 7 of the L is its right side bearing.
    let talk =
        "XAnchor(7)\nYAnchor(7)\nResXAnchor(7)\nXAnchor(0,30)\nXUpToGrid(7) XAnchor(7) XIPAnchor(0,6,4)";
    let (_, problems) = edited(|sources| sources.glyphs[id(REGULAR, "L")].talk = talk.into());
    assert_eq!(problems.iter().map(|problem| problem.1.line).collect::<Vec<_>>(), [1, 2, 3, 4]);
}
