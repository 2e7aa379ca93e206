//! Shares a list of jobs among threads.

use crate::error::{Result, error};
use crate::memory;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// What a new thread takes of the address space: its stack, and twice the heap that glibc reserves for it.
const THREAD_BYTES: usize =
    if cfg!(all(target_os = "linux", target_env = "gnu")) { 130 << 20 } else { 2 << 20 };

/// Gives the failure of the earliest item, so that the outcome does not depend on the threads.
pub(super) fn for_each_on_threads<T: Sync>(
    items: &[T],
    threads: usize,
    work: &(dyn Fn(&T) -> Result<()> + Sync),
) -> Result<()> {
    let next = AtomicUsize::new(0);
    let run = || {
        loop {
            let index = next.fetch_add(1, Relaxed);
            if let Err(error) = work(items.get(index)?) {
                next.store(items.len(), Relaxed);
                return Some((index, error));
            }
        }
    };
    // A thread that gets its stack but nothing more ends the process as it starts.
    let mut threads = threads.min(items.len());
    while threads > 1 && memory::check_room(threads - 1, THREAD_BYTES).is_err() {
        threads /= 2;
    }
    // Even an empty scope leaves a handle for the caller's thread, which leak checkers report.
    if threads <= 1 {
        return items.iter().try_for_each(work);
    }
    let failure = std::thread::scope(|scope| {
        // If the system refuses a thread, the others do its share.
        let others: Vec<_> =
            (1..threads).filter_map(|_| std::thread::Builder::new().spawn_scoped(scope, run).ok()).collect();
        let own = run();
        let joined = others.into_iter().map(|thread| {
            thread.join().unwrap_or_else(|_| Some((0, error!(Internal, "an atlas thread failed"))))
        });
        joined.chain([own]).flatten().min_by_key(|failure| failure.0)
    });
    failure.map_or(Ok(()), |failure| Err(failure.1))
}
