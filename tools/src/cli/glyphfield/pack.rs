//! `glyphfield pack`.

use super::choices::{KERNINGS, one_of};
use super::fonts::FontArguments;
use super::selection::SelectionArguments;
use crate::cli::files::{check_output, refuse_overwriting_input, require_extension, write_atomically};
use crate::cli::{blame, progress_bar};
use anyhow::Result;
use glyphfield::glyphs::{KerningSource, PackOptions};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    font: FontArguments,
    /// The .gfld file to write.
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The most that a stored distance is wrong by.
    #[arg(long, default_value_t = PackOptions::default().error, value_name = "EMS")]
    error: f32,
    /// How far from the outline distances are kept. Effects need their reach.
    #[arg(long, default_value_t = PackOptions::default().range, value_name = "EMS")]
    range: f32,
    /// Leave out auto-hinting's analysis.
    #[arg(long)]
    no_hints: bool,
    /// Whose kerning is stored. Fallback is the font's if it has any, or else optical.
    #[arg(long, default_value = "font", value_parser = one_of(KERNINGS))]
    kerning: KerningSource,
    #[command(flatten)]
    selection: SelectionArguments,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    require_extension(&arguments.output, &["gfld"], None)?;
    check_output(&arguments.output)?;
    let font = arguments.font.open()?;
    let name = arguments.font.name();
    let selection = arguments.selection.resolve(&font, &name, false)?;
    refuse_overwriting_input(&arguments.output, selection.files.iter().chain(&arguments.font.font))?;
    let glyphs = selection.glyphs();
    let options = PackOptions::default()
        .with_error(arguments.error)
        .with_range(arguments.range)
        .with_hints(!arguments.no_hints)
        .with_kerning(arguments.kerning);
    let progress = progress_bar("Packing glyphs", glyphs.len());
    write_atomically(
        &arguments.output,
        &blame(font.pack_with_progress(&glyphs, &options, &|| progress.inc(1)), &name)?,
    )
}
