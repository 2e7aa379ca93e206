//! `hint-transfer export`.

use super::terminal::say;
use crate::cli::files::{Disk, commit_all, read_bytes, refuse_overwriting_input, stage_with_folders};
use crate::formats::files::FileSet;
use crate::formats::text::decode_source_text;
use crate::hinting::typeface::Typeface;
use crate::hinting::vtt::folder::SourceFile;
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
    let files = folder::export(&sources.with_context(about_font)?, &glyphs, &names.names)?;
    let folder = &arguments.output;
    let mut earlier =
        if folder.exists() { folder::find(&Disk, folder, &names.names)? } else { BTreeMap::new() };
    refuse_overwriting_input(&arguments.font, earlier.values())?;
    let mut changed = FileSet::new();
    for SourceFile { text, name, contents } in &files {
        let path = match earlier.remove(text) {
            None => folder.join(name),
            Some(path) if decode_source_text(&read_bytes(&path)?).is_ok_and(|saved| saved == *contents) => {
                continue;
            }
            Some(path) if arguments.replace => path,
            Some(path) => bail!("{} differs from the font's; pass --replace to overwrite it", path.display()),
        };
        changed.insert(path, contents.clone().into_bytes());
    }
    // `compile` would take a leftover file along with the others.
    if let Some(path) = earlier.values().next() {
        bail!("{} is not among the font's sources; remove it, or export to another folder", path.display());
    }
    commit_all(stage_with_folders(&changed)?)?;
    say(&format!("Wrote {} files to {}\n", files.len(), folder.display()))
}
