//! The fonts that the C, C++ and Python clients open.

use crate::damaged_font::sans_with_damaged;
use crate::layered_font::{layered_font, nested};
use crate::support::scratch;
use read_fonts::{FontRef, TableProvider, types::Tag};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

/// The folder that the clients run in.
pub fn fonts() -> &'static Path {
    static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
        let folder = scratch("fonts");
        std::fs::create_dir_all(&folder).unwrap();
        let sans = dejavu::sans::regular();
        for (name, bytes) in [
            ("sans.ttf", sans),
            ("serif.ttf", dejavu::serif::regular()),
            ("variable.ttf", font_test_data::VAZIRMATN_VAR),
            ("bitmap.ttf", font_test_data::CBDT),
            ("hands.ttf", font_test_data::NOTO_HANDWRITING_SBIX),
            ("flags.ttf", font_test_data::NOTO_COLOR_EMOJI_FLAGS),
            ("layered.ttf", &layered_font(&nested(glyphfield::limits::MAX_PAINT_DEPTH), &[])),
            ("symbol.ttf", font_test_data::CMAP4_SYMBOL_PUA),
            ("compressed.woff2", include_bytes!("../fonts/Sample-Bold.woff2")),
            ("sans.woff", &as_woff(sans)),
            ("damaged.ttf", &sans_with_damaged('x')),
            ("nested.ttf", &with_nested_letters(sans)),
        ] {
            // Renaming keeps the file whole for a test in another process.
            let partial = folder.join(format!("{name}.{}", std::process::id()));
            std::fs::write(&partial, bytes).unwrap();
            std::fs::rename(partial, folder.join(name)).unwrap();
        }
        folder
    });
    &FOLDER
}

fn as_woff(bytes: &[u8]) -> Vec<u8> {
    const HEADER_BYTES: usize = 44;
    const ENTRY_BYTES: usize = 20;
    let font = FontRef::new(bytes).unwrap();
    let records = font.table_directory.table_records();
    let start = HEADER_BYTES + ENTRY_BYTES * records.len();
    let mut directory = Vec::new();
    let mut tables = Vec::new();
    for record in records {
        let table = font.table_data(record.tag()).unwrap().as_bytes();
        let compressed = miniz_oxide::deflate::compress_to_vec_zlib(table, 1);
        let stored = if compressed.len() < table.len() { &compressed } else { table };
        let tag = u32::from_be_bytes(record.tag().to_be_bytes());
        let offset = (start + tables.len()) as u32;
        directory.extend([tag, offset, stored.len() as u32, record.length(), record.checksum()]);
        tables.extend(stored);
        tables.resize(tables.len().next_multiple_of(4), 0);
    }
    let mut header = [0; HEADER_BYTES / 4];
    header[..5].copy_from_slice(&[
        u32::from_be_bytes(*b"wOFF"),
        font.table_directory.sfnt_version(),
        (start + tables.len()) as u32,
        (records.len() as u32) << 16,
        bytes.len().next_multiple_of(4) as u32,
    ]);
    header.into_iter().chain(directory).flat_map(u32::to_be_bytes).chain(tables).collect()
}

/// Makes n and H into copies of the snowman, which has many points, inside 3 and 64 levels of components.
fn with_nested_letters(bytes: &[u8]) -> Vec<u8> {
    const OFFSETS_ARE_X_AND_Y: u16 = 2;
    let font = FontRef::new(bytes).unwrap();
    let glyph_for = |character: char| font.cmap().unwrap().map_codepoint(character).unwrap().to_u32() as u16;
    let glyf = font.table_directory.table_records().iter().find(|record| record.tag() == Tag::new(b"glyf"));
    let loca = font.loca(None).unwrap();
    let mut nested = bytes.to_vec();
    // Mathematical signs are given up for the levels in between.
    let mut spare = ('\u{2200}'..).map(glyph_for);
    for (letter, levels) in [('n', 3), ('H', 64)] {
        let mut component = glyph_for('☃');
        for glyph in spare.by_ref().take(levels - 1).chain([glyph_for(letter)]) {
            // The glyph keeps its box, which lies between its count of contours and its first component.
            let start = (glyf.unwrap().offset() + loca.get_raw(glyph.into()).unwrap()) as usize;
            nested[start..][..2].copy_from_slice(&(-1i16).to_be_bytes());
            let record = [OFFSETS_ARE_X_AND_Y, component, 0].map(u16::to_be_bytes);
            nested[start + 10..][..6].copy_from_slice(record.as_flattened());
            component = glyph;
        }
    }
    nested
}
