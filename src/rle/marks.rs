//! A bit for each byte of an image that says what a run-length coder needs to know of it.
//!
//! They are found 64 bytes at a time. The end of any run is then the next set bit, and no pixel is looked at again.

use crate::simd::{grow, vectorised};
use fearless_simd::{prelude::*, u8x64};

/// Bytes that are marked at once. Twice as many zeros must follow the pixels.
pub(super) const WORD: usize = 64;
/// The bits that one unaligned read is sure to hold.
pub(super) const WINDOW: usize = 56;

/// A string of bits, followed by a word of ones so that every search ends.
#[derive(Default)]
pub(super) struct Bits(Vec<[u8; 8]>);

impl Bits {
    /// At least [`WINDOW`] bits from `from` on.
    #[inline(always)]
    pub fn window(&self, from: usize) -> u64 {
        let bytes = self.0.as_flattened()[from / 8..].first_chunk().copied().unwrap_or([u8::MAX; 8]);
        u64::from_le_bytes(bytes) >> (from % 8)
    }

    /// The first set bit from `from` on, or `end` if that comes first.
    #[inline(always)]
    pub fn next(&self, mut from: usize, end: usize) -> usize {
        loop {
            let window = self.window(from);
            if window != 0 || from >= end {
                return end.min(from + window.trailing_zeros() as usize);
            }
            from += WINDOW;
        }
    }

    /// The place after the last set bit before `end`, or `start` if that comes later.
    #[inline(always)]
    pub fn after_last(&self, start: usize, mut end: usize) -> usize {
        while end > start {
            let from = start.max(end.saturating_sub(WINDOW));
            let window = self.window(from) & ((1 << (end - from)) - 1);
            if let Some(last) = window.checked_ilog2() {
                return from + last as usize + 1;
            }
            end = from;
        }
        start
    }
}

/// Each pair has the marks for a blank run, then those for a full one.
#[derive(Default)]
pub(super) struct Marks {
    /// The bytes that end such a run.
    pub run_ends: [Bits; 2],
    /// The pixels that end the literals after such a run, because a run that pays for its token starts there.
    pub literal_ends: [Bits; 2],
    /// The bytes that differ from the one a line later.
    pub changes: Bits,
}

impl Marks {
    /// Marks the first `count` bytes of `pixels`, which a line and two words of zeros follow.
    pub fn find(&mut self, pixels: &[u8], count: usize, line_bytes: usize, channels: usize) {
        vectorised!(simd => self.find_lanes(simd, pixels, count.div_ceil(WORD), line_bytes, channels));
    }

    #[inline(always)]
    fn find_lanes<S: Simd>(
        &mut self,
        simd: S,
        pixels: &[u8],
        words: usize,
        line_bytes: usize,
        channels: usize,
    ) {
        let Self { run_ends: [not_blank, not_full], literal_ends: [after_blank, after_full], changes } = self;
        let [not_blank, not_full, after_blank, after_full, changes] =
            [not_blank, not_full, after_blank, after_full, changes].map(|bits| {
                grow(&mut bits.0, words + 2);
                bits.0[words..words + 2].fill([u8::MAX; 8]);
                &mut bits.0[..words]
            });
        for word in 0..words {
            let bytes = &pixels[word * WORD..];
            let own = u8x64::from_slice(simd, &bytes[..WORD]);
            let second = u8x64::from_slice(simd, &bytes[1..1 + WORD]);
            let third = u8x64::from_slice(simd, &bytes[2..2 + WORD]);
            let three_blank = (own | second | third).simd_eq(0).to_bitmask();
            let three_full = (own & second & third).simd_eq(u8::MAX).to_bitmask();
            // A run of the next token's kind pays from two bytes. One of the same kind needs an empty token first.
            let ends = if channels == 1 {
                let two_blank = (own | second).simd_eq(0).to_bitmask();
                let two_full = (own & second).simd_eq(u8::MAX).to_bitmask();
                [two_full | three_blank, two_blank | three_full]
            } else {
                const EVERY_THIRD: u64 = 0x9249_2492_4924_9249;
                [(three_blank | three_full) & EVERY_THIRD << (2 * word % 3); 2]
            };
            let below = u8x64::from_slice(simd, &bytes[line_bytes..line_bytes + WORD]);
            not_blank[word] = (!own.simd_eq(0).to_bitmask()).to_le_bytes();
            not_full[word] = (!own.simd_eq(u8::MAX).to_bitmask()).to_le_bytes();
            after_blank[word] = ends[0].to_le_bytes();
            after_full[word] = ends[1].to_le_bytes();
            changes[word] = (!own.simd_eq(below).to_bitmask()).to_le_bytes();
        }
    }
}
