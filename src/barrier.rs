//! Catches a panic without letting it print, at the C ABI and round dependencies that may panic on bad input.
//!
//! A panic hook is installed once. It stays silent while a thread is inside [`catch`], and otherwise calls the
//! program's own hook.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Once;

// It has no destructor, so unloading the library leaves no thread with code to run.
thread_local!(static IS_CATCHING: Cell<bool> = const { Cell::new(false) });

/// What `body` gives, or else what it panicked with.
#[inline]
pub(crate) fn catch<T>(body: impl FnOnce() -> T) -> std::thread::Result<T> {
    static SILENCE: Once = Once::new();
    // The hook cannot be changed while a thread unwinds.
    if !SILENCE.is_completed() && !std::thread::panicking() {
        SILENCE.call_once(|| {
            // A Rust program that links the library keeps its own hook for its own panics.
            let theirs = std::panic::take_hook();
            std::panic::set_hook(Box::new(move |panic| {
                if !IS_CATCHING.get() {
                    theirs(panic);
                }
            }));
        });
    }
    let was_catching = IS_CATCHING.replace(true);
    let outcome = catch_unwind(AssertUnwindSafe(body));
    IS_CATCHING.set(was_catching);
    outcome
}
