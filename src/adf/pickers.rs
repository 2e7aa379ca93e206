//! Two ways to pick sixteen pairs of neighbours from a row of a [lattice](super::lattice).
//!
//! Both start from each left neighbour's ascending offset in a window of the row. Both give the left level in the low
//! half of a lane, and the right level in its high half.

use crate::simd::LANES;
use fearless_simd::{i32x16, prelude::*, u8x16, u8x64, u16x32};

/// The bytes of a row that are picked from.
pub(super) const WINDOW: usize = 128;
/// The bytes that the quickest shuffle of every instruction set picks from.
const BLOCK: usize = 16;
/// The lanes that one block fills.
const LANES_PER_BLOCK: usize = 4;

pub(super) trait Picker<S: Simd>: Copy {
    fn pick(self, window: &[u8]) -> u16x32<S>;
}

/// Shuffles the whole window.
#[derive(Clone, Copy)]
pub(super) struct WindowPicker<S: Simd> {
    picks: u8x64<S>,
    /// Whether all picks lie in the window's first half.
    is_narrow: bool,
}

impl<S: Simd> WindowPicker<S> {
    #[inline(always)]
    pub fn new(offsets: i32x16<S>) -> Self {
        Self { picks: pairs_at(offsets), is_narrow: is_narrow(offsets) }
    }
}

impl<S: Simd> Picker<S> for WindowPicker<S> {
    #[inline(always)]
    fn pick(self, window: &[u8]) -> u16x32<S> {
        let simd = self.picks.simd;
        let low = u8x64::from_slice(simd, &window[..WINDOW / 2]);
        low_bytes(if self.is_narrow {
            low.swizzle_dyn(self.picks)
        } else {
            low.concat_swizzle_dyn(u8x64::from_slice(simd, &window[WINDOW / 2..WINDOW]), self.picks)
        })
    }
}

/// Loads a block for each four lanes. A shuffle of the whole window takes AVX2 eight times as many instructions.
#[derive(Clone, Copy)]
pub(super) struct BlockPicker<S: Simd> {
    starts: [usize; LANES / LANES_PER_BLOCK],
    picks: u8x64<S>,
}

impl<S: Simd> BlockPicker<S> {
    /// There is none if the picks lie too far apart, or if one instruction shuffles the whole window.
    #[inline(always)]
    pub fn new(offsets: i32x16<S>) -> Option<Self> {
        let simd = offsets.simd;
        let first_of_each_block = u8x64::from_fn(simd, |byte| byte as u8 % 4);
        let starts = offsets.swizzle_dyn_within_blocks(first_of_each_block);
        let in_blocks = offsets - starts;
        let fits = is_narrow(offsets) && in_blocks.simd_lt(BLOCK as i32 - 1).all_true();
        (fits && S::u8s::LEN < WINDOW / 2).then(
            #[inline(always)]
            || Self {
                // The remainder changes nothing, but spares each load its bounds check.
                starts: [0, 1, 2, 3].map(|block| starts[block * LANES_PER_BLOCK] as usize % (WINDOW / 2)),
                picks: pairs_at(in_blocks),
            },
        )
    }
}

impl<S: Simd> Picker<S> for BlockPicker<S> {
    #[inline(always)]
    fn pick(self, window: &[u8]) -> u16x32<S> {
        let simd = self.picks.simd;
        let [a, b, c, d] = self.starts;
        let low = u8x16::from_slice(simd, &window[a..a + BLOCK])
            .combine(u8x16::from_slice(simd, &window[b..b + BLOCK]));
        let high = u8x16::from_slice(simd, &window[c..c + BLOCK])
            .combine(u8x16::from_slice(simd, &window[d..d + BLOCK]));
        low_bytes(low.combine(high).swizzle_dyn_within_blocks(self.picks))
    }
}

#[inline(always)]
fn is_narrow<S: Simd>(offsets: i32x16<S>) -> bool {
    offsets[LANES - 1] < WINDOW as i32 / 2 - 1
}

/// The shuffle that takes each offset's byte to the low half of its lane, and the next byte to the high half.
#[inline(always)]
fn pairs_at<S: Simd>(offsets: i32x16<S>) -> u8x64<S> {
    (offsets.cast_unsigned() * 0x0001_0001 + 0x0001_0000).bitcast()
}

#[inline(always)]
fn low_bytes<S: Simd>(picked: u8x64<S>) -> u16x32<S> {
    picked.bitcast::<u16x32<S>>() & 0xFF
}
