//! Chooses the instruction set that vector code runs on, and holds the helpers that such code shares.
//!
//! Vector code is generic over fearless_simd's `Simd`, and [`vectorised`] compiles it once for each instruction set and
//! picks one at run time. Everything that it calls must be `#[inline(always)]`, or it is compiled for the baseline
//! only.
//!
//! Vector code has a fixed number of lanes and uses no fused or approximate operation, so every instruction set gives
//! the same bits.

use fearless_simd::{Level, f32x8, i16x16, i32x4, i32x8, i32x16, prelude::*};
use std::ops::{Add, Sub};

/// Samples in one tile.
pub(crate) const LANES: usize = 16;

/// The lanes of the code that fills outlines. A letter has too few points to keep more of them busy.
pub(crate) const EIGHT: usize = 8;

/// One number for each sample of a tile.
pub(crate) type Lanes<S> = fearless_simd::f32x16<S>;

/// The sum of all lanes. A fixed order of additions gives the same bits on every instruction set.
#[inline(always)]
pub(crate) fn sum_lanes<S: Simd>(values: Lanes<S>) -> f32 {
    values.to_array().as_chunks::<4>().0.iter().map(|[a, b, c, d]| (a + b) + (c + d)).sum()
}

/// Rounds an `f32`, or each lane, to even in two additions. `round` is a library call on baseline x86-64.
///
/// It holds up to 2²² in either direction.
#[inline(always)]
pub(crate) fn nearest<V: Add<f32, Output = V> + Sub<f32, Output = V>>(values: V) -> V {
    // A sum of this size has no room for a fraction.
    const WHOLE_NUMBERS_ONLY: f32 = (3 << 22) as f32;
    values + WHOLE_NUMBERS_ONLY - WHOLE_NUMBERS_ONLY
}

/// Two to the power `exponent`, from -126 to 127, made from its bits. `powi` is a library call.
#[inline(always)]
pub(crate) fn power_of_two(exponent: i32) -> f32 {
    f32::from_bits(((127 + exponent) as u32) << 23)
}

/// Sixteen whole numbers in sixteen bits each. One that does not fit gives anything.
#[inline(always)]
pub(crate) fn to_words<S: Simd>(values: Lanes<S>) -> i16x16<S> {
    let (low, high) = values.to_int::<i32x16<S>>().split();
    low.saturating_narrow(high)
}

/// Each lane's sum with all before it.
#[inline(always)]
pub(crate) fn running_sums<S: Simd>(values: i32x8<S>) -> i32x8<S> {
    let zero = i32x8::splat(values.simd, 0);
    let pairs = values + zero.slide_within_blocks::<3>(values);
    let fours = pairs + zero.slide_within_blocks::<2>(pairs);
    fours + i32x4::splat(values.simd, 0).combine(i32x4::splat(values.simd, fours[3]))
}

/// A word's bytes, the lowest first.
#[inline(always)]
pub(crate) fn widen_bytes<S: Simd>(simd: S, word: u64) -> i32x8<S> {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = simd.level().as_avx2() {
        return i32x8::load_array(simd, avx2::widen_bytes(avx2, word));
    }
    i32x8::from_fn(simd, |lane| word.to_le_bytes()[lane].into())
}

/// For each of `lanes`, the value in the lane that it numbers.
#[inline(always)]
pub(crate) fn pick<S: Simd>(values: f32x8<S>, lanes: i32x8<S>) -> f32x8<S> {
    let simd = values.simd;
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = simd.level().as_avx2() {
        return f32x8::load_array(simd, avx2::pick(avx2, values.to_array(), lanes.to_array()));
    }
    if cfg!(any(target_arch = "aarch64", target_feature = "simd128")) {
        return values.swizzle_dyn((lanes * 0x0404_0404 + 0x0302_0100).to_bytes());
    }
    f32x8::from_fn(simd, |lane| values[lanes[lane] as usize % EIGHT])
}

/// What AVX2 does in one instruction, and the portable operations in five or more.
#[cfg(target_arch = "x86_64")]
mod avx2 {
    use fearless_simd::{f32x8, i32x8, kernel, prelude::*};
    use std::arch::x86_64::{_mm_cvtsi64_si128, _mm256_cvtepu8_epi32, _mm256_permutevar8x32_ps};

    kernel!(
        #[inline(always)]
        pub fn widen_bytes(avx2: Avx2, word: u64) -> [i32; 8] {
            i32x8::simd_from(avx2, _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(word.cast_signed()))).to_array()
        }
    );

    kernel!(
        #[inline(always)]
        pub fn pick(avx2: Avx2, values: [f32; 8], lanes: [i32; 8]) -> [f32; 8] {
            let values = f32x8::load_array(avx2, values).into();
            let lanes = i32x8::load_array(avx2, lanes).into();
            f32x8::simd_from(avx2, _mm256_permutevar8x32_ps(values, lanes)).to_array()
        }
    );
}

/// The indices of a mask's set bits.
pub(crate) struct SetBits {
    mask: u32,
    base: usize,
}

impl SetBits {
    #[inline(always)]
    pub fn new(mask: u32) -> Self {
        Self { mask, base: 0 }
    }

    /// The lowest bit stands for `base`.
    #[inline(always)]
    pub fn counted_from(base: usize, mask: u32) -> Self {
        Self { mask, base }
    }
}

impl Iterator for SetBits {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        (self.mask != 0).then(|| {
            let bit = self.mask.trailing_zeros() as usize;
            self.mask &= self.mask - 1;
            self.base.wrapping_add(bit)
        })
    }
}

/// Makes a reused buffer long enough. What it holds is left as it is.
#[inline(always)]
pub(crate) fn grow<T: Copy + Default>(buffer: &mut Vec<T>, length: usize) {
    #[cold]
    fn lengthen<T: Copy + Default>(buffer: &mut Vec<T>, length: usize) {
        buffer.resize(length, T::default());
    }
    if buffer.len() < length {
        lengthen(buffer, length);
    }
}

/// The best instruction set of this CPU.
#[inline]
pub(crate) fn level() -> Level {
    #[cfg(feature = "test-hooks")]
    if let Some(Some(level)) = testing::FORCED.get() {
        return level;
    }
    Level::new()
}

/// Runs a function that is generic over `Simd` on the best instruction set.
///
/// On x86-64 this leaves out SSE4.2, whose copy of the kernels would add a third to their size for little gain. With
/// `eight` it leaves out AVX-512 too, for code whose vectors AVX2 holds whole.
macro_rules! vectorised {
    ($simd:ident => $call:expr) => {
        $crate::simd::vectorised!(@with_avx512 [as_avx512] $simd => $call)
    };
    (eight $simd:ident => $call:expr) => {
        $crate::simd::vectorised!(@with_avx512 [] $simd => $call)
    };
    (@with_avx512 [$($as_avx512:ident)?] $simd:ident => $call:expr) => {
        'chosen: {
            #[cfg(feature = "test-portable")]
            if let Some(None) = $crate::simd::testing::FORCED.get() {
                let $simd = fearless_simd::Fallback::new();
                break 'chosen ($call);
            }
            let level = $crate::simd::level();
            $(
                #[cfg(all(target_arch = "x86_64", not(feature = "without-avx512")))]
                if let Some($simd) = level.$as_avx512() {
                    break 'chosen fearless_simd::Simd::vectorize($simd, #[inline(always)] || $call);
                }
            )?
            #[cfg(target_arch = "x86_64")]
            if let Some($simd) = level.as_avx2() {
                break 'chosen fearless_simd::Simd::vectorize($simd, #[inline(always)] || $call);
            } else {
                let Some($simd) = level.as_sse2() else { unreachable!("every x86-64 CPU has SSE2") };
                break 'chosen fearless_simd::Simd::vectorize($simd, #[inline(always)] || $call);
            }
            #[cfg(not(target_arch = "x86_64"))]
            break 'chosen fearless_simd::dispatch!(level, $simd => $call);
        }
    };
}

pub(crate) use vectorised;

#[cfg(feature = "test-hooks")]
pub(crate) mod testing {
    use fearless_simd::Level;
    use std::cell::Cell;

    // The inner `None` forces the portable path.
    thread_local!(pub(crate) static FORCED: Cell<Option<Option<Level>>> = const { Cell::new(None) });

    /// Runs `work` on each instruction set that this CPU has, and on the portable path if that is built.
    pub fn on_every_level<T>(work: impl Fn() -> T) -> Vec<T> {
        let mut levels = vec![Some(Level::new())];
        levels.extend(cfg!(feature = "test-portable").then_some(None));
        #[cfg(target_arch = "x86_64")]
        {
            levels.extend(Level::new().as_sse2().map(|simd| Some(Level::Sse2(simd))));
            levels.extend(Level::new().as_avx2().map(|simd| Some(Level::Avx2(simd))));
        }
        let run = |level| {
            FORCED.set(Some(level));
            let result = work();
            FORCED.set(None);
            result
        };
        levels.into_iter().map(run).collect()
    }
}
