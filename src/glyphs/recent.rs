//! The bitmaps that one long run of glyphs has used so far.
//!
//! A paragraph draws a few hundred bitmaps thousands of times. Finding one here takes a multiplication, where the store
//! hashes and compares all of its options.

use super::bitmap::CachedBitmap;
use std::sync::Arc;

/// A shorter run repeats too few bitmaps to pay for the table.
pub(super) const RECENT_FROM_GLYPHS: usize = 512;
/// The table has two to this power slots.
const SLOT_BITS: u32 = 10;

/// A glyph and its phases, which tell the bitmaps of one run apart.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Variant(u64);

impl Variant {
    #[inline(always)]
    pub fn new(glyph: u32, phase: u8, row_phase: u8) -> Self {
        Self(u64::from(glyph) << 16 | u64::from(phase) << 8 | u64::from(row_phase))
    }

    #[inline(always)]
    fn slot(self) -> usize {
        (self.0.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - SLOT_BITS)) as usize
    }
}

/// A bitmap takes the place of any other in its slot.
pub(super) struct Recent(Vec<Option<(Variant, Arc<CachedBitmap>)>>);

impl Recent {
    pub fn new() -> Self {
        Self(vec![None; 1 << SLOT_BITS])
    }

    #[inline(always)]
    pub fn get(&self, variant: Variant) -> Option<&CachedBitmap> {
        self.0[variant.slot()].as_ref().filter(|(kept, _)| *kept == variant).map(|(_, bitmap)| &**bitmap)
    }

    pub fn keep(&mut self, variant: Variant, bitmap: &Arc<CachedBitmap>) {
        self.0[variant.slot()] = Some((variant, bitmap.clone()));
    }
}
