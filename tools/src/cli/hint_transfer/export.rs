//! `hint-transfer export`.

use super::terminal::say;
use crate::cli::files::{decode_text, read_bytes, refuse_overwriting_input, write_atomically};
use crate::hinting::typeface::Typeface;
use crate::hinting::vtt::{Sources, folder};
use anyhow::{Context, Result, bail};
use std::collections::BTreeMap;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// A font with VTT sources
    font: PathBuf,
    /// The folder to write
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Overwrite sources in the folder that differ from the font's
    #[arg(long)]
    replace: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let bytes = read_bytes(&arguments.font)?;
    let about_font = || arguments.font.display().to_string();
    let Typeface { file, glyphs, names, .. } = Typeface::new(&bytes).with_context(about_font)?;
    let sources = Sources::read(&file).and_then(|sources| sources.context(super::NO_SOURCES));
    let texts = folder::export(&sources.with_context(about_font)?, &glyphs, &names.names)?;
    let folder = &arguments.output;
    let mut earlier = if folder.exists() { folder::find(folder, &names.names)? } else { BTreeMap::new() };
    refuse_overwriting_input(&arguments.font, earlier.values())?;
    let mut changed = Vec::new();
    for (text, name, contents) in &texts {
        match earlier.remove(text) {
            None => changed.push((folder.join(name), contents)),
            Some(path) if decode_text(&read_bytes(&path)?).is_ok_and(|saved| saved == *contents) => {}
            Some(path) if arguments.replace => changed.push((path, contents)),
            Some(path) => bail!("{} differs from the font's; pass --replace to overwrite it", path.display()),
        }
    }
    // `compile` would take it along with the others.
    if let Some(path) = earlier.values().next() {
        bail!("{} is not among the font's sources; remove it, or export to another folder", path.display());
    }
    for (path, contents) in changed {
        if let Some(parent) = path.parent() {
            std::fs::create_dir_all(parent).with_context(|| format!("cannot create {}", parent.display()))?;
        }
        write_atomically(&path, contents.as_bytes())?;
    }
    say(&format!("Wrote {} files to {}\n", texts.len(), folder.display()))
}
