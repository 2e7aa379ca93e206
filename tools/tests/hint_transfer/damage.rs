use crate::support::{BOLD, REGULAR, seeded, try_transfer, without_sources};
use glyphfield_tools::hinting::interpreter::Font;
use glyphfield_tools::sfnt::FontFile;
use proptest::prelude::*;

const TABLES: [&[u8; 4]; 14] = [
    b"TSI0", b"TSI1", b"TSI2", b"TSI3", b"glyf", b"loca", b"head", b"maxp", b"hmtx", b"cmap", b"post",
    b"fpgm", b"prep", b"cvt ",
];

fn damaged(font: &[u8], tag: &[u8; 4], edits: &[(usize, u8)]) -> Vec<u8> {
    let mut font = FontFile::parse(font).unwrap();
    if let Some(mut table) = font.table(tag).map(<[u8]>::to_vec) {
        let length = table.len();
        edits.iter().for_each(|&(place, byte)| table[place % length] = byte);
        font.set(tag, table);
    }
    font.build_unverified()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_damaged_font_gives_an_error_or_a_readable_result(
        tag in prop::sample::select(&TABLES[..]), edits in prop::collection::vec((0..9999usize, any::<u8>()), 1..4), victim in 0..3,
    ) {
        let outcome = match victim {
            0 => try_transfer(&[&damaged(REGULAR, tag, &edits)], BOLD, true),
            1 => try_transfer(&[&damaged(&without_sources(REGULAR), tag, &edits)], BOLD, true),
            _ => try_transfer(&[REGULAR], &damaged(BOLD, tag, &edits), true),
        };
        if let Ok(bytes) = outcome {
            prop_assert!(Font::new(&bytes).is_ok());
        }
    }
}
