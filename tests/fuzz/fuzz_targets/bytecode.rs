//! Any `fpgm`, `prep` and glyph program run within their bounds.
#![no_main]

use glyphfield_tools::interpreter::{Font, Limits, Machine, Programs, Size, Version};

libfuzzer_sys::fuzz_target!(|input: (bool, u8, &[u8], &[u8], &[u8])| {
    let (lenient, glyph, fpgm, prep, program) = input;
    let programs =
        Programs { lenient, ..Programs::new(fpgm, prep, &[0, 700, -12, i16::MIN], 1000, Limits::GENEROUS) };
    let font = Font::new(include_bytes!("../../fonts/Sample-Regular.ttf")).unwrap();
    let outline = font.outline(u16::from(glyph) % font.glyph_count()).unwrap();
    for version in [Version::V35, Version::V40] {
        if let Ok(size) = Size::new(&programs, 13, version)
            && let Ok(points) = Machine::default().trace(&size, &outline, program, &mut |_| {})
        {
            assert_eq!(points.len(), outline.on_curve().len());
        }
    }
});
