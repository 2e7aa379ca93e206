use crate::support::*;
use glyphfield_tools::hinting::interpreter::Font;
use glyphfield_tools::hinting::vtt::ControlProgram;
use glyphfield_tools::sfnt::{FontFile, Hinting};

#[test]
fn instructions_lift_to_talk_that_gives_the_same_heights() {
    let shipped = without_sources(REGULAR);
    let lifted = try_transfer(&[&shipped], &shipped, false).unwrap();
    for (name, size) in
        ["H", "L", "O", "T", "i", "o"].into_iter().flat_map(|name| (9..50).map(move |size| (name, size)))
    {
        assert_eq!(heights(&lifted, name, size), heights(REGULAR, name, size), "{name} at {size}");
    }
    let control = sources(&lifted).control_program;
    assert!(
        ControlProgram::parse(&control)
            .unwrap()
            .entries()
            .any(|entry| entry.value == 12 && entry.inheritance.is_some())
    );
    insta::assert_snapshot!([control, talk(&lifted, "E")].join("\n").replace('\r', "\n"));
}

#[test]
fn a_real_font_without_sources_hints_ours() {
    let hinted = try_transfer(&[dejavu::sans_mono::regular()], BOLD, false).unwrap();
    assert!(heights(&hinted, "E", 13).iter().all(|height| height.fract() == 0.0));
}

#[test]
fn a_hostile_program_costs_only_its_glyph() {
    const ENDLESS: [u8; 4] = [0xB8, 0xFF, 0xFD, 0x1C];
    let mut font = FontFile::parse(REGULAR).unwrap();
    let mut glyphs: Vec<_> = font.glyphs().unwrap().into_iter().map(|glyph| glyph.instructions).collect();
    glyphs[id(REGULAR, "H")] = ENDLESS.into();
    let [font_program, pre_program] = [b"fpgm", b"prep"].map(|tag| font.table(tag).unwrap().to_vec());
    let control_values = Font::new(REGULAR)
        .unwrap()
        .programs()
        .control_values
        .iter()
        .map(|value| (value / 64) as i16)
        .collect();
    let limits = font.hint_limits().unwrap();
    font.set_hinting(&Hinting {
        font_program,
        pre_program,
        control_values,
        glyphs,
        limits,
        ..Hinting::default()
    })
    .unwrap();
    let hinted = try_transfer(&[&without_sources(&font.build().unwrap())], BOLD, false).unwrap();
    assert!(talk(&hinted, "H").contains("could not be lifted"), "{}", talk(&hinted, "H"));
    assert!(talk(&hinted, "E").contains("YLink"));
}
