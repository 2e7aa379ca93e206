//! What editing a font file keeps, and the damage that reading one reports.

use crate::support::{BOLD, REGULAR, id, transferred};
use glyphfield_tools::sfnt::FontFile;
use read_fonts::{FontRef, TableProvider};

/// The bold sample with one table edited.
fn bold_with(tag: &[u8; 4], edit: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut font = FontFile::parse(BOLD).unwrap();
    let mut table = font.table(tag).unwrap().to_vec();
    edit(&mut table);
    font.set(tag, table);
    font.build_unverified()
}

#[test]
fn tables_that_hints_do_not_concern_come_out_byte_for_byte() {
    // Bytes past a table's end would be lost if it were parsed and written again.
    let target = bold_with(b"hmtx", |table| table.extend(b"tail"));
    let hinted = transferred(REGULAR, &target);
    let before = FontFile::parse(&target).unwrap();
    let after = FontFile::parse(&hinted).unwrap();
    for tag in [b"cmap", b"hhea", b"hmtx", b"name", b"OS/2", b"post"] {
        assert_eq!(after.table(tag).unwrap(), before.table(tag).unwrap());
    }
}

#[test]
fn the_flags_that_apple_defines_in_head_are_kept() {
    const FLAGS: usize = 16;
    let target = bold_with(b"head", |table| table[FLAGS..FLAGS + 2].copy_from_slice(&[0x07, 0xA1]));
    let hinted = transferred(REGULAR, &target);
    let font = FontFile::parse(&hinted).unwrap();
    let head = font.table(b"head").unwrap();
    // Hinting sets bits 2 and 3, and decides bit 4.
    assert_eq!([head[FLAGS], head[FLAGS + 1] & !0x10], [0x07, 0xAD]);
}

#[test]
fn a_glyph_that_is_cut_short_is_reported() {
    let tables = FontRef::new(BOLD).unwrap();
    let loca = tables.loca(None).unwrap();
    assert_eq!(tables.head().unwrap().index_to_loc_format(), 0);
    for name in ["H", "Eacute"] {
        let glyph = id(BOLD, name);
        let [start, end] = [glyph, glyph + 1].map(|glyph| loca.get_raw(glyph).unwrap() as u16);
        // The last four bytes may be padding.
        for cut in (start + 2..end - 4).step_by(2) {
            let bytes = bold_with(b"loca", |table| {
                table[2 * glyph + 2..][..2].copy_from_slice(&(cut / 2).to_be_bytes())
            });
            let refusal = FontFile::parse(&bytes).unwrap().glyphs().unwrap_err();
            assert_eq!(format!("{refusal:#}"), format!("glyph {glyph} is damaged: the data ends too early"));
        }
    }
}

#[test]
fn a_directory_or_a_table_that_is_cut_short_is_reported() {
    let refusal = |bytes: &[u8]| format!("{:#}", FontFile::parse(bytes).err().unwrap());
    assert!(refusal(&BOLD[..8]).starts_with("the font is damaged"));
    assert!(refusal(&BOLD[..40]).starts_with("the font is damaged"));
    assert_eq!(refusal(&bold_with(b"head", |table| table.truncate(10))), "the head table is damaged");
    assert_eq!(refusal(&bold_with(b"maxp", Vec::clear)), "the font has no maxp table");
}
