//! Writes the changes to a folder of sources, in place or in a copy.

use super::input::{Disk, read_bytes};
use super::output::{StagedFile, stage_with_folders};
use crate::formats::files::{FileSet, Files};
use crate::limits::MAX_FOLDER_DEPTH;
use anyhow::{Result, ensure};
use std::path::Path;

/// Stages `changes`, whose paths lie in `folder`. If `output` is another folder, it must be new, and gets a copy of
/// the other files too.
pub fn stage_folder(folder: &Path, changes: FileSet, output: &Path) -> Result<Vec<StagedFile>> {
    if output.canonicalize().is_ok_and(|output| folder.canonicalize().is_ok_and(|folder| folder == output)) {
        return stage_with_folders(&changes);
    }
    ensure!(
        !output.exists() || Disk.list(output)?.is_empty(),
        "{} exists; name a new folder, or {} itself to change it in place",
        output.display(),
        folder.display()
    );
    let mut files = FileSet::new();
    read_all(folder, 0, &mut files)?;
    files.extend(changes);
    let copy = files.into_iter().map(|(path, bytes)| Ok((output.join(path.strip_prefix(folder)?), bytes)));
    stage_with_folders(&copy.collect::<Result<_>>()?)
}

fn read_all(folder: &Path, depth: usize, files: &mut FileSet) -> Result<()> {
    ensure!(depth <= MAX_FOLDER_DEPTH, "{} lies over {MAX_FOLDER_DEPTH} folders deep", folder.display());
    for path in Disk.list(folder)? {
        if path.is_dir() {
            read_all(&path, depth + 1, files)?;
        } else {
            files.insert(path.clone(), read_bytes(&path)?);
        }
    }
    Ok(())
}
