//! Reading and writing the user's files. Every error names the file.

mod interrupt;
mod output;
mod text;

pub use output::{Contents, StagedFile, commit_all, refuse_overwriting_input, resolved, write_atomically};
pub use text::{decode_text, read_bounded, read_text};

use anyhow::{Context, Result, ensure};
use std::path::Path;

/// Reads a whole file.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))
}

/// A path's extension in lower case, or the empty string.
pub fn extension(path: &Path) -> String {
    path.extension().map(|text| text.to_string_lossy().to_lowercase()).unwrap_or_default()
}

/// Fails unless an output's name has one of some extensions, which also keeps it from replacing another kind of file.
pub fn require_extension(path: &Path, allowed: &[&str]) -> Result<()> {
    ensure!(
        allowed.contains(&&*extension(path)),
        "{}: name this output .{}",
        path.display(),
        allowed.join(" or .")
    );
    Ok(())
}
