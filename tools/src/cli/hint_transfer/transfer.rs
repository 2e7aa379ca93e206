//! `hint-transfer SOURCE... TARGET`.

use super::outputs::{Job, Outputs, file_name};
use crate::cli::files::{Disk, extension, read_bytes};
use crate::formats::files::Files;
use crate::hinting::transfer::{Donor, Options};
use crate::hinting::typeface::Typeface;
use anyhow::{Context, Result, bail, ensure};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    /// Hand-hinted TrueType fonts, or folders of them; then the font to hint
    #[arg(value_name = "FONT", required = true, num_args = 1..)]
    pub fonts: Vec<PathBuf>,
    #[command(flatten)]
    outputs: Outputs,
    /// Replace the hints and sources that the target has
    #[arg(long)]
    replace: bool,
    /// Write no hints of our own where the sources leave a glyph, a height or a bar unfitted
    #[arg(long)]
    no_generate: bool,
}

/// The fonts of a folder in order of name, without the target.
fn fonts_in(folder: &Path, target: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = Disk.list(folder)?;
    let target = target.canonicalize().ok();
    paths.retain(|path| extension(path) == "ttf" && path.canonicalize().ok() != target);
    ensure!(!paths.is_empty(), "{} holds no .ttf fonts to take hints from", folder.display());
    Ok(paths)
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let (target_path, named) = arguments.fonts.split_last().context("no target is named")?;
    let mut paths = Vec::new();
    for path in named {
        if path.is_dir() { paths.extend(fonts_in(path, target_path)?) } else { paths.push(path.clone()) }
    }
    arguments.outputs.check(&[&paths[..], std::slice::from_ref(target_path)].concat())?;
    let contents = paths.iter().map(|path| read_bytes(path)).collect::<Result<Vec<_>>>()?;
    let target_bytes = read_bytes(target_path)?;
    let target = Typeface::new(&target_bytes).with_context(|| target_path.display().to_string())?;
    ensure!(
        arguments.replace || !target.is_hinted() && !target.has_talk(),
        "{} is hinted already; name the font to hint last, or pass --replace to discard its hints",
        target_path.display()
    );
    let mut donors = Vec::new();
    let mut source_paths = Vec::new();
    for (path, bytes) in paths.iter().zip(&contents) {
        match Donor::new(bytes, &file_name(path)).with_context(|| path.display().to_string()) {
            Ok(donor) => {
                donors.push(donor);
                source_paths.push(path.as_path());
            }
            Err(error) if named.contains(path) => return Err(error),
            Err(error) => super::terminal::warn(&format!("skipping {error:#}")),
        }
    }
    if let (Some(folder), []) = (named.first(), &donors[..]) {
        bail!("{} holds no hand-hinted TrueType font", folder.display());
    }
    let options = Options { generates: !arguments.no_generate };
    arguments.outputs.produce(Job {
        donors: &donors,
        source_paths: &source_paths,
        target: &target,
        target_path,
        options,
        compares: false,
    })
}
