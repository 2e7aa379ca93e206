//! The source tables. The first byte picks a table, and the rest overwrites its start.
#![no_main]

use glyphfield_tools::hinting::vtt::{SOURCE_TABLES, Sources};
use glyphfield_tools::sfnt::FontFile;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, bytes)) = data.split_first() else { return };
    let mut font = FontFile::parse(include_bytes!("../../fonts/Sample-Regular.ttf")).unwrap();
    let tag = SOURCE_TABLES[usize::from(choice) % SOURCE_TABLES.len()];
    let rest = font.table(tag).and_then(|table| table.get(bytes.len()..)).filter(|_| choice < 128);
    font.set(tag, [bytes, rest.unwrap_or_default()].concat());
    if choice & 64 != 0 {
        // One axis, which makes `TSIC` count.
        font.set(
            b"fvar",
            [&[0, 1, 0, 0, 0, 16, 0, 2, 0, 1, 0, 20, 0, 0, 0, 0][..], b"wght", &[0; 16]].concat(),
        );
    }
    if let Ok(Some(sources)) = Sources::read(&font)
        && sources.write(&mut font).is_ok()
    {
        let again = Sources::read(&font).unwrap().unwrap();
        assert_eq!(again.variations, sources.variations);
        assert_eq!(again.control_program, sources.control_program.replace("\r\n", "\r").replace('\n', "\r"));
    }
});
