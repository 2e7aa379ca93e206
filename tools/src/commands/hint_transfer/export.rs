//! `hint-transfer export`.

use crate::files::{read_bytes, write_atomically};
use crate::sfnt::FontFile;
use crate::vtt::{Sources, folder};
use anyhow::{Context, Result, ensure};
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
    let files = texts(&bytes).with_context(|| arguments.font.display().to_string())?;
    let mut changed = Vec::new();
    for (name, text) in &files {
        let path = arguments.output.join(name);
        let earlier = std::fs::read(&path).ok();
        if earlier.as_deref() != Some(text.as_bytes()) {
            let name = path.display();
            ensure!(
                arguments.replace || earlier.is_none(),
                "{name} differs from the font's; pass --replace to overwrite it"
            );
            changed.push((path, text));
        }
    }
    for (path, text) in changed {
        if let Some(parent) = path.parent() {
            std::fs::create_dir_all(parent).with_context(|| format!("cannot create {}", parent.display()))?;
        }
        write_atomically(&path, text.as_bytes())?;
    }
    super::say(&format!("Wrote {} files to {}\n", files.len(), arguments.output.display()))
}

fn texts(bytes: &[u8]) -> Result<Vec<(PathBuf, String)>> {
    let font = FontFile::parse(bytes)?;
    let glyphs = font.glyphs()?;
    let sources = Sources::read(&font)?.context(super::NO_SOURCES)?;
    folder::export(&sources, &glyphs, &font.glyph_names())
}
