//! Outputs appear whole or not at all.

use super::interrupt::temporary_files;
use super::names::{refuse_shared_names, resolved};
use crate::formats::files::FileSet;
use anyhow::{Context, Result, bail};
use std::io::Write;
use std::path::{Path, PathBuf};
use tempfile::TempPath;

/// An output that is on disk under a temporary name. Dropping it removes it.
///
/// A command with several outputs stages them all before it commits any.
pub struct StagedFile {
    staged: TempPath,
    destination: PathBuf,
}

impl StagedFile {
    /// Writes `contents` beside `destination`.
    pub fn new(destination: &Path, contents: &[u8]) -> Result<Self> {
        Self::written_by(destination, &|file| Ok(file.write_all(contents)?))
    }

    /// The same for contents that are too large to hold twice.
    pub fn written_by(destination: &Path, contents: &Contents<'_>) -> Result<Self> {
        stage(destination, contents).with_context(|| format!("cannot write {}", destination.display()))
    }

    /// Gives the file its name, replacing any earlier one.
    pub fn commit(self) -> Result<()> {
        commit_all(vec![self])
    }
}

/// Writes a file's contents.
pub type Contents<'a> = dyn Fn(&mut dyn Write) -> Result<()> + 'a;

fn stage(destination: &Path, contents: &Contents<'_>) -> Result<StagedFile> {
    let destination = resolved(destination)?;
    let earlier = destination.metadata().ok();
    if earlier.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        bail!("it is not a regular file");
    }
    let folder = destination.parent().unwrap_or(&destination);
    let (mut file, staged) = {
        let mut temporary = temporary_files();
        // `File::create_new` gives the usual permissions; tempfile's own are private to the user.
        let made = tempfile::Builder::new()
            .prefix(".glyphfield-")
            .make_in(folder, |path| std::fs::File::create_new(path))?;
        temporary.insert(made.path().to_owned());
        made.into_parts()
    };
    contents(&mut file)?;
    file.sync_all()?;
    if let Some(metadata) = earlier {
        file.set_permissions(metadata.permissions())?;
    }
    Ok(StagedFile { staged, destination })
}

/// Stages files and makes the folders that they need. If one cannot be staged, those folders are removed again.
pub fn stage_with_folders(files: &FileSet) -> Result<Vec<StagedFile>> {
    let mut created: Vec<&Path> = Vec::new();
    let staged = files.iter().map(|(path, contents)| {
        if let Some(folder) = path.parent() {
            created.extend(folder.ancestors().take_while(|ancestor| !ancestor.exists()));
            std::fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
        }
        StagedFile::new(path, contents)
    });
    let staged: Result<Vec<StagedFile>> = staged.collect();
    if staged.is_err() {
        // In this order each folder comes before the one that holds it.
        created.sort_by(|a, b| b.cmp(a));
        for folder in created {
            _ = std::fs::remove_dir(folder);
        }
    }
    staged
}

/// Gives several files their names, unless two would get the same one. An interrupt cannot come between them.
pub fn commit_all(files: Vec<StagedFile>) -> Result<()> {
    refuse_shared_names(files.iter().map(|file| &file.destination))?;
    let mut temporary = temporary_files();
    files.into_iter().try_for_each(|StagedFile { staged, destination }| {
        temporary.remove(&*staged);
        let renamed = staged.persist(&destination).map_err(|failure| failure.error);
        renamed.with_context(|| format!("cannot write {}", destination.display()))
    })
}

/// Writes one output through a temporary file.
pub fn write_atomically(destination: &Path, contents: &[u8]) -> Result<()> {
    StagedFile::new(destination, contents)?.commit()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_set_that_cannot_be_staged_whole_leaves_nothing_behind() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("plain"), b"").unwrap();
        let files = ["new/deep/first", "plain/second"].map(|name| (folder.path().join(name), Vec::new()));
        assert!(stage_with_folders(&FileSet::from(files)).is_err());
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}
