//! The instruction set that vector code runs on.
//!
//! Vector code has a fixed number of lanes and uses no fused or approximate operation, so every
//! instruction set gives the same bits.

use fearless_simd::Level;

/// Samples in one tile.
pub(crate) const LANES: usize = 16;

/// One number for each sample of a tile.
pub(crate) type Lanes<S> = fearless_simd::f32x16<S>;

/// The best instruction set of this CPU.
#[inline]
pub(crate) fn level() -> Level {
    #[cfg(test)]
    if let Some(level) = testing::FORCED.get() {
        return level;
    }
    Level::new()
}

/// Runs a function that is generic over `Simd` on the best instruction set.
macro_rules! vectorised {
    ($simd:ident => $call:expr) => {
        fearless_simd::dispatch!($crate::simd::level(), $simd => $call)
    };
}

pub(crate) use vectorised;

#[cfg(test)]
pub(crate) mod testing {
    use fearless_simd::Level;
    use std::cell::Cell;

    thread_local!(pub(super) static FORCED: Cell<Option<Level>> = const { Cell::new(None) });

    /// Runs `work` on the portable path, then on each instruction set that this CPU has.
    pub(crate) fn on_every_level<T>(work: impl Fn() -> T) -> Vec<T> {
        let mut levels = vec![Level::fallback(), Level::new()];
        #[cfg(target_arch = "x86_64")]
        {
            levels.extend(Level::new().as_sse2().map(Level::Sse2));
            levels.extend(Level::new().as_sse4_2().map(Level::Sse4_2));
            levels.extend(Level::new().as_avx2().map(Level::Avx2));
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
