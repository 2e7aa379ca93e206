//! `glyphfield pack`.

use super::choices::{KERNINGS, one_of};
use super::fonts::FontArguments;
use super::selection::{SelectionArguments, report_shortfalls};
use crate::cli::files::{check_output, refuse_overwriting_input, require_extension, write_atomically};
use crate::cli::{blame, progress_bar};
use anyhow::Result;
use glyphfield::Error;
use glyphfield::glyphs::{KerningSource, PackOptions};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    font: FontArguments,
    /// The .gfld file to write.
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Store outlines in place of fields. The pack is many times smaller, and allows every effect at any reach.
    #[arg(long, conflicts_with = "range")]
    compact: bool,
    /// Do not look for strokes and radicals that recur. The pack is larger, and quicker to make and to read.
    #[arg(long, requires = "compact")]
    no_sharing: bool,
    /// The version of the file format. Version 1 is larger and cannot be compact, but Glyphfield 0.1 reads it.
    #[arg(long, default_value_t = PackOptions::default().format_version, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=2))]
    format_version: u32,
    /// The most that a stored distance or point is wrong by.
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
    /// Fail if a glyph is missing, damaged or too intricate, and write nothing.
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    selection: SelectionArguments,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    require_extension(&arguments.output, &["gfld"], None)?;
    check_output(&arguments.output)?;
    let font = arguments.font.open()?;
    let name = arguments.font.name();
    let request = arguments.selection.request()?;
    let selection = request.resolve(&font, &name, false);
    report_shortfalls(std::slice::from_ref(&selection), arguments.strict)?;
    refuse_overwriting_input(&arguments.output, request.files.iter().chain(&arguments.font.font))?;
    let glyphs = selection.glyphs();
    let options = PackOptions::default()
        .with_compact(arguments.compact)
        .with_shares_components(!arguments.no_sharing)
        .with_format_version(arguments.format_version)
        .with_error(arguments.error)
        .with_range(arguments.range)
        .with_hints(!arguments.no_hints)
        .with_kerning(arguments.kerning)
        .with_skips_faulty_glyphs(!arguments.strict);
    let progress = progress_bar("Packing glyphs", glyphs.len());
    let on_glyph = |glyph: u32, fault: Option<&Error>| {
        if let Some(error) = fault {
            progress.suspend(|| selection.warn_of_skipped(&font, &name, glyph, error));
        }
        progress.inc(1);
    };
    write_atomically(&arguments.output, &blame(font.pack_with_report(&glyphs, &options, &on_glyph), &name)?)
}
