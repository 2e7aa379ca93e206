//! Gives each part of many items a lane of its own: each point of some curves, or each piece of some lines.
//!
//! Items have from one part to a thousand. A loop over each item's parts would leave most lanes idle, and would end
//! at a branch that cannot be predicted. Instead all parts are numbered in one row and taken eight at a time. Eight
//! parts come from at most eight neighbouring items, so one load and one shuffle fetch a value for each.

use crate::simd::{EIGHT, grow, pick, running_sums, widen_bytes};
use fearless_simd::{f32x8, i32x8, prelude::*};

/// The most items that are spread at once, so that a byte numbers them.
pub(super) const MAX_ITEMS: usize = 256 - EIGHT;

/// One value for each item. It is long enough for a load from any item's number, which then needs no check.
#[derive(Clone)]
#[repr(align(32))]
pub(super) struct Column(pub [f32; 256 + EIGHT]);

impl Default for Column {
    fn default() -> Self {
        Self([0.0; _])
    }
}

impl Column {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, first: u8) -> f32x8<S> {
        f32x8::from_slice(simd, &self.0[first.into()..][..EIGHT])
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, first: u8, values: f32x8<S>) {
        values.store_slice(&mut self.0[first.into()..][..EIGHT]);
    }
}

/// Eight parts that follow each other.
#[derive(Clone, Copy)]
pub(super) struct Parts<S: Simd> {
    /// Their numbers among the parts of all items.
    pub numbers: f32x8<S>,
    first_item: u8,
    /// Each one's item, counted from the first.
    items: i32x8<S>,
}

impl<S: Simd> Parts<S> {
    /// For each part, its item's value. Lanes past the last part may get anything.
    #[inline(always)]
    pub fn of(&self, column: &Column) -> f32x8<S> {
        pick(column.load(self.items.simd, self.first_item), self.items)
    }
}

/// Numbers the parts of items as they are added.
#[derive(Default)]
pub(super) struct Spread {
    /// The number of each item's last part.
    lasts: [[u32; EIGHT]; 256 / EIGHT],
    /// The eights of `lasts` that are in use.
    eights: usize,
    parts: usize,
    /// A byte for each part, which is 1 for an item's last. All are zero between uses.
    is_last: Vec<[u8; EIGHT]>,
}

impl Spread {
    /// Forgets items that were never drained.
    #[inline(always)]
    pub fn clear(&mut self) {
        self.eights = 0;
        self.parts = 0;
    }

    #[inline(always)]
    pub fn parts(&self) -> usize {
        self.parts
    }

    /// The number of an item's last part. It can still be asked after the parts are drained.
    #[inline(always)]
    pub fn last_part(&self, item: u8) -> usize {
        self.lasts.as_flattened()[usize::from(item)] as usize
    }

    /// Adds eight items with these numbers of parts, and gives the number of each one's last part.
    ///
    /// Every item has at least one. Lanes after the last item have none.
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, counts: i32x8<S>) -> i32x8<S> {
        let sums = running_sums(counts);
        let lasts = sums + (self.parts as i32 - 1);
        self.parts += sums[EIGHT - 1] as u32 as usize;
        lasts.cast_unsigned().store_array(&mut self.lasts[self.eights]);
        self.eights += 1;
        lasts
    }

    /// Passes all parts to `visit`, eight at a time and each eight with the next of `outputs`, and forgets the items.
    #[inline(always)]
    pub fn drain<S: Simd, T>(
        &mut self,
        simd: S,
        outputs: impl Iterator<Item = T>,
        mut visit: impl FnMut(Parts<S>, T),
    ) {
        const EVERY_BYTE: u64 = u64::MAX / 0xFF;
        let used = std::mem::take(&mut self.parts).div_ceil(EIGHT);
        grow(&mut self.is_last, used);
        let is_last = self.is_last.as_flattened_mut();
        for lasts in &self.lasts[..std::mem::take(&mut self.eights)] {
            lasts.iter().for_each(|&last| is_last[last as usize] = 1);
        }
        let mut numbers = f32x8::from_fn(simd, |lane| lane as f32);
        let mut first_item = 0u8;
        for (is_last, output) in self.is_last[..used].iter_mut().zip(outputs) {
            // The product has in each byte the sum of the bytes up to it.
            let finished = u64::from_le_bytes(std::mem::take(is_last)).wrapping_mul(EVERY_BYTE);
            visit(Parts { numbers, first_item, items: widen_bytes(simd, finished << 8) }, output);
            first_item = first_item.wrapping_add((finished >> 56) as u8);
            numbers += EIGHT as f32;
        }
    }
}
