//! Checks the names of outputs, so that a slip on the command line cannot destroy a file.

use crate::limits::MAX_SYMBOLIC_LINKS;
use anyhow::{Result, bail, ensure};
use std::collections::HashSet;
use std::path::{Path, PathBuf};

/// A path's extension in lower case, or the empty string.
pub fn extension(path: &Path) -> String {
    path.extension().map(|text| text.to_string_lossy().to_lowercase()).unwrap_or_default()
}

/// Fails unless an output's name has one of some extensions, which also keeps it from replacing another kind of file.
///
/// Name the `option` where fonts are plain arguments: if its file is forgotten there, it takes a font's name instead.
pub fn require_extension(path: &Path, allowed: &[&str], option: Option<&str>) -> Result<()> {
    match option {
        _ if allowed.contains(&&*extension(path)) => Ok(()),
        Some(option) => bail!("{}: the file for {option} must end in .{}", path.display(), allowed[0]),
        None => bail!("{}: name this output .{}", path.display(), allowed.join(" or .")),
    }
}

/// The one name of the file that `path` leads to, which need not exist. Renaming onto a link would replace the link.
pub fn resolved(path: &Path) -> Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_SYMBOLIC_LINKS {
        let folder = path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."));
        let Some(real_folder) = folder.canonicalize().ok().filter(|real| real.is_dir()) else {
            bail!("there is no folder {}", folder.display());
        };
        let Ok(target) = path.read_link() else {
            return Ok(path.canonicalize().unwrap_or(real_folder.join(path.file_name().unwrap_or_default())));
        };
        path = real_folder.join(target);
    }
    bail!("its links lead round in a circle")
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

/// Fails if two outputs lead to one file. One that leads nowhere is reported when it is written.
pub fn refuse_shared_names<'a>(outputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
    let mut files = HashSet::new();
    for output in outputs {
        if let Ok(file) = resolved(output) {
            ensure!(files.insert(file), "{} is named for two outputs", output.display());
        }
    }
    Ok(())
}
