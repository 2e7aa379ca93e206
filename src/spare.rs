//! A pool of scratch memory, since allocating it afresh would cost more than drawing a small glyph.
//!
//! The pool is a fixed array of locked slots. A thread tries a few of them, and allocates memory of its own if all are
//! taken.

use std::sync::Mutex;

const SLOTS: usize = 32;
/// Slots that a thread tries before it allocates memory of its own.
const TRIES: usize = 4;

/// Working memory whose contents never change a result.
pub(crate) trait Scratch: Default {
    /// Whether an unusual input made it so large that it should be freed.
    fn is_oversized(&self) -> bool {
        false
    }
}

/// A value on cache lines of its own, so that threads which write beside it do not slow those that use it.
#[derive(Default)]
#[repr(align(128))]
pub(crate) struct Apart<T>(pub T);

impl<T> std::ops::Deref for Apart<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> std::ops::DerefMut for Apart<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

/// Scratch memory for a few threads at once. No thread ever waits for it.
pub(crate) struct Spare<T>([Apart<Mutex<Option<Box<T>>>>; SLOTS]);

impl<T: Scratch> Spare<T> {
    pub const fn new() -> Self {
        Self([const { Apart(Mutex::new(None)) }; SLOTS])
    }

    /// Frees what no thread is using.
    #[cfg(all(feature = "ffi", any(unix, windows)))]
    pub fn release(&self) {
        for mut slot in self.0.iter().filter_map(|slot| slot.try_lock().ok()) {
            *slot = None;
        }
    }

    /// Lends scratch memory to `work`. If that panics, the memory is never lent again.
    #[inline(always)]
    pub fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        let mut own = None;
        // Each thread has its own stack, so an address on it spreads threads over the slots.
        let stack = (std::ptr::from_ref(&own).addr() >> 20) as u64;
        let first = (stack.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as usize;
        let mut shared = (0..TRIES).find_map(|step| self.0[(first % SLOTS + step) % SLOTS].0.try_lock().ok());
        let slot = shared.as_deref_mut().unwrap_or(&mut own);
        let scratch = if let Some(scratch) = slot { scratch } else { slot.insert(Box::default()) };
        let result = work(scratch);
        if scratch.is_oversized() {
            *slot = None;
        }
        result
    }
}
