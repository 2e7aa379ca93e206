//! A font with one glyph that cannot be read.

use read_fonts::{FontRef, TableProvider, types::Tag};

/// DejaVu Sans, in which this character's glyph is a component of itself.
pub fn sans_with_damaged(character: char) -> Vec<u8> {
    const OFFSETS_ARE_X_AND_Y: u16 = 2;
    let bytes = dejavu::sans::regular();
    let font = FontRef::new(bytes).unwrap();
    let glyph = font.cmap().unwrap().map_codepoint(character).unwrap().to_u32();
    let glyf = font.table_directory.table_records().iter().find(|record| record.tag() == Tag::new(b"glyf"));
    let start = glyf.unwrap().offset() + font.loca(None).unwrap().get_raw(glyph as usize).unwrap();
    let mut damaged = bytes.to_vec();
    // The count of contours, an empty box, and one component.
    let record = [u16::MAX, 0, 0, 0, 0, OFFSETS_ARE_X_AND_Y, glyph as u16, 0].map(u16::to_be_bytes);
    damaged[start as usize..][..16].copy_from_slice(record.as_flattened());
    damaged
}
