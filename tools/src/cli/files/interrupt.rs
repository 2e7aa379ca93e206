//! Removes temporary files when the program is interrupted.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

/// What shells report for a program that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

static TEMPORARY: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// The files that an interrupt removes. An interrupt waits while this is held.
pub(super) fn temporary_files() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        // This fails if a signal is ignored, as under nohup, and then it should stay so.
        let _ = ctrlc::try_set_handler(|| {
            let files = temporary_files();
            files.iter().for_each(|path| drop(std::fs::remove_file(path)));
            std::process::exit(INTERRUPTED);
        });
    });
    TEMPORARY.lock().unwrap_or_else(PoisonError::into_inner)
}
