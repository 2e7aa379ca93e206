use crate::support::{BOLD, REGULAR, edited, sources, transferred, try_transfer};
use glyphfield_tools::hinting::vtt::{GlyphSource, Sources, Talk};
use glyphfield_tools::sfnt::{Anchor, Component, ComponentFlags, FontFile, Glyph, Transform, nesting};
use read_fonts::types::GlyphId;

fn words(values: impl IntoIterator<Item = u16>) -> Vec<u8> {
    values.into_iter().flat_map(u16::to_be_bytes).collect()
}

/// The bold sample with other glyphs.
fn with_records(records: &[Vec<u8>]) -> FontFile<'static> {
    let mut font = FontFile::parse(BOLD).unwrap();
    let ends = records.iter().scan(0, |end, record| {
        *end += record.len() as u32;
        Some(*end)
    });
    font.set(b"loca", [0].into_iter().chain(ends).flat_map(u32::to_be_bytes).collect());
    font.set(b"glyf", records.concat());
    for (tag, offset, value) in [(b"maxp", 4, records.len() as u16), (b"head", 50, 1)] {
        let mut table = font.table(tag).unwrap().to_vec();
        table[offset..offset + 2].copy_from_slice(&value.to_be_bytes());
        font.set(tag, table);
    }
    font
}

#[test]
fn a_small_file_cannot_claim_too_many_points() {
    let record = [words([1, 0, 0, 0, 0, 59_999, 0]), [0x39, 255].repeat(235)].concat();
    assert_eq!(with_records(&vec![record.clone(); 2]).glyphs().unwrap()[1].points.len(), 60_000);
    let refusal = with_records(&vec![record; 501]).glyphs().unwrap_err();
    assert_eq!(refusal.to_string(), "the font has over 30000000 points");
}

#[test]
fn composites_that_double_at_each_level_are_not_drawn() {
    let twice = |part| words([0xFFFF, 0, 0, 0, 0, 0x22, part, 0, 0x02, part, 0]);
    let records: Vec<_> = [Vec::new()].into_iter().chain((0..30).map(twice)).collect();
    assert!(with_records(&records[..10]).build().is_ok());
    assert!(
        format!("{:#}", with_records(&records).build().unwrap_err())
            .contains("glyph 10 contains itself, or has over 1024")
    );
}

#[test]
fn composites_that_contain_each_other_are_refused() {
    let holding = |glyph| Glyph {
        components: vec![Component::new(
            GlyphId::new(glyph),
            Anchor::Offset { x: 0, y: 0 },
            Transform::default(),
            ComponentFlags::default(),
        )],
        ..Glyph::default()
    };
    assert_eq!(nesting(&[holding(1), holding(2), Glyph::default()]).unwrap()[0].depth, 2);
    assert!(nesting(&[holding(1), holding(0)]).is_err());
}

#[test]
fn the_last_of_65535_glyphs_keeps_its_talk() {
    let mut font = with_records(&vec![Vec::new(); 0xFFFF]);
    let mut sources = Sources { glyphs: vec![GlyphSource::default(); 0xFFFF], ..sources(REGULAR) };
    sources.glyphs[0xFFFE].talk = "Smooth()".into();
    sources.write(&mut font).unwrap();
    let read = Sources::read(&font).unwrap().unwrap();
    assert!(read.glyphs == sources.glyphs && read.control_program == sources.control_program);
}

#[test]
fn a_target_with_too_many_axes_is_refused() {
    let mut target = FontFile::parse(BOLD).unwrap();
    let axis = [&b"wght"[..], &words([1, 0, 2, 0, 3, 0, 0, 256])].concat();
    target.set(b"fvar", [words([1, 0, 16, 2, 129, 20, 0, 0]), axis.repeat(129)].concat());
    let refusal = try_transfer(&[REGULAR], &target.build_unverified(), true).unwrap_err();
    assert_eq!(refusal.to_string(), "the target has over 128 axes");
}

#[test]
fn a_source_gets_the_storage_that_it_declares() {
    let (source, _) = edited(|sources| {
        sources.limits.storage = 1000;
        sources.control_program += "ASM(\"WS[], 999, 1\")";
    });
    assert_eq!(FontFile::parse(&transferred(&source, BOLD)).unwrap().hint_limits().unwrap().storage, 1000);
}

#[test]
fn statements_past_the_limit_are_one_problem() {
    let text = "YAnchor(1)\n".repeat(70_000);
    let talk = Talk::parse(&text);
    assert_eq!(talk.problems().map(|problem| problem.line).collect::<Vec<_>>(), [65_536]);
    assert!(talk.statements().count() == 65_535 && talk.to_string() == text);
}
