//! `glyphfield pack`.

use super::choices::{KERNINGS, one_of};
use super::fonts::FontArguments;
use super::selection::SelectionArguments;
use crate::commands::progress_bar;
use crate::files::{refuse_overwriting_input, write_atomically};
use anyhow::{Context, Result};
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
    refuse_overwriting_input(
        &arguments.output,
        arguments.selection.inputs().chain(arguments.font.font.as_deref()),
    )?;
    let (font, name) = (arguments.font.open()?, arguments.font.name());
    let glyphs = arguments.selection.resolve(&font, &name)?.glyphs();
    let mut options = PackOptions::default();
    (options.error, options.range, options.hints, options.kerning) =
        (arguments.error, arguments.range, !arguments.no_hints, arguments.kerning);
    let progress = progress_bar("Packing glyphs", glyphs.len());
    write_atomically(
        &arguments.output,
        &font.pack_with_progress(&glyphs, &options, &|| progress.inc(1)).context(name)?,
    )
}
