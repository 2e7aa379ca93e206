//! Transfers between the sample fonts, after a few bytes of one table have been overwritten.

use crate::support::{BOLD, REGULAR, seeded, try_transfer, without_sources};
use glyphfield_tools::hinting::interpreter::Font;
use glyphfield_tools::sfnt::FontFile;
use proptest::prelude::*;
use std::cell::Cell;

const TABLES: [&[u8; 4]; 14] = [
    b"TSI0", b"TSI1", b"TSI2", b"TSI3", b"glyf", b"loca", b"head", b"maxp", b"hmtx", b"cmap", b"post",
    b"fpgm", b"prep", b"cvt ",
];

const CASES: u32 = 100;

/// One byte to overwrite. Its place wraps round the table.
#[derive(Debug)]
struct Edit {
    place: usize,
    byte: u8,
}

fn edits() -> impl Strategy<Value = Vec<Edit>> {
    let edit = (0..9999usize, any::<u8>()).prop_map(|(place, byte)| Edit { place, byte });
    prop::collection::vec(edit, 1..4)
}

fn damaged(font: &[u8], tag: &[u8; 4], edits: &[Edit]) -> Vec<u8> {
    let mut font = FontFile::parse(font).unwrap();
    if let Some(mut table) = font.table(tag).map(<[u8]>::to_vec) {
        let length = table.len();
        for edit in edits {
            table[edit.place % length] = edit.byte;
        }
        font.set(tag, table);
    }
    font.build_unverified()
}

/// Gives damaged copies of `font` to `transfer`, which must refuse each or give a readable font.
///
/// Most damage harms one glyph or nothing, so many must succeed. Some must be refused, or the damage reaches no check.
fn check_damaged_copies(font: &[u8], transfer: impl Fn(&[u8]) -> anyhow::Result<Vec<u8>>) {
    let successes = Cell::new(0);
    proptest!(seeded(CASES), |(tag in prop::sample::select(&TABLES[..]), edits in edits())| {
        if let Ok(bytes) = transfer(&damaged(font, tag, &edits)) {
            prop_assert!(Font::new(&bytes).is_ok());
            successes.set(successes.get() + 1);
        }
    });
    let successes = successes.get();
    assert!(successes >= CASES / 3, "only {successes} of {CASES} transfers succeeded");
    assert!(
        CASES - successes >= CASES / 20,
        "{successes} of {CASES} transfers succeeded, so too few were refused"
    );
}

#[test]
fn a_damaged_source_gives_an_error_or_a_readable_result() {
    check_damaged_copies(REGULAR, |source| try_transfer(&[source], BOLD, true));
}

#[test]
fn a_damaged_source_without_talk_gives_an_error_or_a_readable_result() {
    check_damaged_copies(&without_sources(REGULAR), |source| try_transfer(&[source], BOLD, true));
}

#[test]
fn a_damaged_target_gives_an_error_or_a_readable_result() {
    check_damaged_copies(BOLD, |target| try_transfer(&[REGULAR], target, true));
}
