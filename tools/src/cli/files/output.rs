//! Outputs appear whole or not at all.

use super::interrupt::temporary_files;
use crate::limits::MAX_SYMBOLIC_LINKS;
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

/// The one name of the file that `path` leads to, which need not exist. Renaming onto a link would replace the link.
pub fn resolved(path: &Path) -> Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_SYMBOLIC_LINKS {
        let folder = path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."));
        let Some(real) = folder.canonicalize().ok().filter(|real| real.is_dir()) else {
            bail!("there is no folder {}", folder.display());
        };
        match path.read_link() {
            Ok(target) => path = real.join(target),
            Err(_) => {
                return Ok(path.canonicalize().unwrap_or(real.join(path.file_name().unwrap_or_default())));
            }
        }
    }
    bail!("its links lead round in a circle")
}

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

/// Gives several files their names, unless two would get the same one. An interrupt cannot come between them.
pub fn commit_all(files: Vec<StagedFile>) -> Result<()> {
    let mut names = std::collections::HashSet::new();
    if let Some(twice) = files.iter().find(|file| !names.insert(&file.destination)) {
        bail!("{} is named for two outputs", twice.destination.display());
    }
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

/// Fails if `output` is one of `inputs` under any name.
pub fn refuse_overwriting_input<P: AsRef<Path>>(
    output: &Path,
    inputs: impl IntoIterator<Item = P>,
) -> Result<()> {
    let Ok(resolved) = output.canonicalize() else { return Ok(()) };
    if inputs.into_iter().any(|input| input.as_ref().canonicalize().is_ok_and(|path| path == resolved)) {
        bail!("{} is also an input; choose another name for the output", output.display());
    }
    Ok(())
}
