//! Any `fpgm`, `prep` and glyph program run within their bounds.
#![no_main]

use glyphfield_tools::hinting::interpreter::{Font, Machine, Outline, Programs, Size, Version};
use glyphfield_tools::sfnt::HintLimits;
use std::sync::LazyLock;

static OUTLINES: LazyLock<Vec<Outline>> = LazyLock::new(|| {
    let font = Font::new(include_bytes!("../../fonts/Sample-Regular.ttf")).unwrap();
    (0..font.glyph_count()).map(|glyph| font.outline(glyph).unwrap()).collect()
});

/// Splits off as many bytes as the first two say.
fn counted(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (length, rest) = bytes.split_first_chunk()?;
    Some(rest.split_at(rest.len().min(u16::from_be_bytes(*length).into())))
}

// Two bytes of choices, `fpgm` and `prep` each after its length, then the glyph's program.
libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&[choices, ppem], rest)) = data.split_first_chunk() else { return };
    let Some((fpgm, rest)) = counted(rest) else { return };
    let Some((prep, program)) = counted(rest) else { return };
    let values = [0, 700, -12, 90, i16::MIN, i16::MAX].repeat(43);
    let units_per_em = if choices & 0x20 == 0 { 1000 } else { 16 };
    let mut programs = Programs::new(fpgm, prep, &values, units_per_em, HintLimits::default().generous());
    programs.lenient = choices & 0x80 != 0;
    programs.coordinates.resize(usize::from(choices & 0x10 != 0), Default::default());
    let version = if choices & 0x40 == 0 { Version::V35 } else { Version::V40 };
    let outline = &OUTLINES[usize::from(choices & 0xF) % OUTLINES.len()];
    if let Ok(size) = Size::new(&programs, u16::from(ppem) + 1, version)
        && let Ok(points) = Machine::default().trace(&size, outline, program, &mut |_| {})
    {
        assert_eq!(points.len(), outline.on_curve().len());
    }
});
