//! A font with one glyph that cannot be read.

use read_fonts::{FontRef, TableProvider, types::Tag};

/// DejaVu Sans, in which this character's glyph is a component of itself.
pub fn sans_with_damaged(character: char) -> Vec<u8> {
    const OFFSETS_ARE_X_AND_Y: u16 = 2;
    let glyph = glyph_of(character) as u16;
    // The count of contours, an empty box, and one component.
    sans_with_glyph_of(character, &[u16::MAX, 0, 0, 0, 0, OFFSETS_ARE_X_AND_Y, glyph, 0])
}

/// DejaVu Sans, in which this character's glyph starts with other words.
pub fn sans_with_glyph_of(character: char, words: &[u16]) -> Vec<u8> {
    let font = FontRef::new(dejavu::sans::regular()).unwrap();
    let glyf = font.table_directory.table_records().iter().find(|record| record.tag() == Tag::new(b"glyf"));
    let start =
        glyf.unwrap().offset() + font.loca(None).unwrap().get_raw(glyph_of(character) as usize).unwrap();
    let mut damaged = dejavu::sans::regular().to_vec();
    let record: Vec<u8> = words.iter().flat_map(|word| word.to_be_bytes()).collect();
    damaged[start as usize..][..record.len()].copy_from_slice(&record);
    damaged
}

fn glyph_of(character: char) -> u32 {
    FontRef::new(dejavu::sans::regular()).unwrap().cmap().unwrap().map_codepoint(character).unwrap().to_u32()
}
