//! The sizes that the report cares about, in pixels per em, and lists of sizes in words.

use crate::hinting::transfer::READING_SIZES;
use std::ops::RangeInclusive;

/// The sizes at which hints decide how text looks.
pub(super) const TEXT_SIZES: RangeInclusive<u16> = READING_SIZES;
/// The sizes of most running text.
pub(super) const PARAGRAPH_SIZES: RangeInclusive<u16> = 11..=16;

/// In rising order, and each once.
pub(super) fn sorted(sizes: &[u16]) -> Vec<u16> {
    let mut sizes = sizes.to_vec();
    sizes.sort_unstable();
    sizes.dedup();
    sizes
}

/// Sorted sizes as in "9, 11–13 ppem".
pub(super) fn in_words(sizes: &[u16]) -> String {
    let runs = sizes.chunk_by(|size, next| size.checked_add(1) == Some(*next)).map(|run| match run {
        [first, _, .., last] => format!("{first}–{last}"),
        _ => run.iter().map(u16::to_string).collect::<Vec<_>>().join(", "),
    });
    runs.collect::<Vec<_>>().join(", ") + " ppem"
}
