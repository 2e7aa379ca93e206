//! An adaptive binary range coder, in integers only.
//!
//! A model is written once, against [`Coder`], and serves both directions: each call takes the value to write, and
//! gives back the value that was written or read. Any bytes decode to something, so a model must bound its own loops.

use crate::error::{Result, ensure};
use crate::memory;

/// Chances are in this many bits.
pub(super) const CHANCE_BITS: u32 = 12;
/// A byte leaves the coder whenever its range falls below this.
const LEAST_RANGE: u32 = 1 << 24;
/// The coder works on this many bytes at a time. Those of the last window that are zero are not stored.
const WINDOW_BYTES: usize = 4;

/// The learnt chance that a bit is set, above four bits that count how often it has been seen.
#[derive(Clone, Copy)]
pub(super) struct Chance(u16);

impl Default for Chance {
    fn default() -> Self {
        Self(1 << 15)
    }
}

impl Chance {
    /// The share of the way that each sighting moves the chance, in 256ths. The first ones take a plain average.
    const RATES: [i32; 16] = [128, 85, 64, 51, 43, 37, 32, 28, 25, 22, 19, 17, 15, 13, 11, 8];

    /// From 1 to 4,095.
    #[inline]
    pub fn get(self) -> u32 {
        u32::from(self.0 >> 4)
    }

    #[inline]
    pub fn learn(&mut self, bit: bool) {
        let sightings = self.0 & 15;
        let chance = i32::from(self.0 >> 4);
        let goal = if bit { (1 << CHANCE_BITS) - 1 } else { 1 };
        let moved = chance + (goal - chance) * Self::RATES[usize::from(sightings)] / 256;
        self.0 = (moved as u16) << 4 | (sightings + 1).min(15);
    }
}

/// An [`Encoder`], or a [`Decoder`], which ignores the values that it is given.
pub(super) trait Coder {
    /// Codes a bit that is set with a chance of 1 to 4,095 in 4,096.
    fn bit_at(&mut self, chance: u32, bit: bool) -> bool;

    #[inline]
    fn bit(&mut self, chance: &mut Chance, bit: bool) -> bool {
        let bit = self.bit_at(chance.get(), bit);
        chance.learn(bit);
        bit
    }
}

pub(super) struct Encoder {
    bytes: Vec<u8>,
    low: u32,
    range: u32,
    shortage: Result<()>,
}

impl Default for Encoder {
    fn default() -> Self {
        Self { bytes: Vec::new(), low: 0, range: u32::MAX, shortage: Ok(()) }
    }
}

impl Encoder {
    fn raise(&mut self, amount: u32) {
        let mut carries;
        (self.low, carries) = self.low.overflowing_add(amount);
        let mut earlier = self.bytes.iter_mut().rev();
        while carries && let Some(byte) = earlier.next() {
            (*byte, carries) = byte.overflowing_add(1);
        }
    }

    fn shift(&mut self) {
        if self.shortage.is_ok() {
            self.shortage = memory::push(&mut self.bytes, (self.low >> 24) as u8);
        }
        self.low <<= 8;
    }

    pub fn finish(mut self) -> Result<Vec<u8>> {
        // The range always holds a number whose last three bytes are zero.
        self.raise(LEAST_RANGE - 1);
        self.shift();
        self.shortage.map(|()| self.bytes)
    }
}

impl Coder for Encoder {
    #[inline]
    fn bit_at(&mut self, chance: u32, bit: bool) -> bool {
        let split = (self.range >> CHANCE_BITS) * chance;
        if bit {
            self.range = split;
        } else {
            self.raise(split);
            self.range -= split;
        }
        while self.range < LEAST_RANGE {
            self.shift();
            self.range <<= 8;
        }
        bit
    }
}

pub(super) struct Decoder<'a> {
    bytes: &'a [u8],
    next: usize,
    /// How far the stored number lies above the low end of the range.
    code: u32,
    range: u32,
}

impl<'a> Decoder<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let mut decoder = Self { bytes, next: 0, code: 0, range: u32::MAX };
        (0..WINDOW_BYTES).for_each(|_| decoder.shift());
        decoder
    }

    #[inline]
    fn shift(&mut self) {
        self.code = self.code << 8 | u32::from(self.bytes.get(self.next).copied().unwrap_or(0));
        self.next += 1;
    }

    /// Fails if more has been read than an encoder can have written.
    #[inline]
    pub fn check(&self) -> Result<()> {
        ensure!(self.next < self.bytes.len() + WINDOW_BYTES, BadData, "the coded data ends too soon");
        Ok(())
    }
}

impl Coder for Decoder<'_> {
    #[inline]
    fn bit_at(&mut self, chance: u32, _: bool) -> bool {
        let split = (self.range >> CHANCE_BITS) * chance;
        let bit = self.code < split;
        self.code -= if bit { 0 } else { split };
        self.range = if bit { split } else { self.range - split };
        while self.range < LEAST_RANGE {
            self.shift();
            self.range <<= 8;
        }
        bit
    }
}
