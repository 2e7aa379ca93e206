//! `glyphfield pack`.

use super::choices::{KERNINGS, one_of};
use super::fonts::FontArguments;
use super::packed_text::{first_difference, take_unmapped, text_to_pack};
use super::selection::{SelectionArguments, report_shortfalls};
use crate::cli::files::{check_output, refuse_overwriting_input, require_extension, write_atomically};
use crate::cli::terminal::warn;
use crate::cli::{blame, progress_bar};
use anyhow::{Result, ensure};
use glyphfield::glyphs::{KerningSource, PackOptions, PackSelection};
use glyphfield::{Error, Font};
use std::cell::RefCell;
use std::path::PathBuf;
use std::sync::Arc;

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
    /// OpenType features to keep besides those that apply unasked, or to leave out: smcp,-locl. * stands for all.
    #[arg(
        long,
        default_value = "",
        hide_default_value = true,
        value_name = "LIST",
        allow_hyphen_values = true
    )]
    features: String,
    /// Fail if a glyph is missing, damaged or too intricate, or if the pack would draw --chars otherwise than the font,
    /// and write nothing.
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    selection: SelectionArguments,
}

/// A pack's bytes, which can be too many to copy for opening them.
#[derive(Clone)]
struct Shared(Arc<Vec<u8>>);

impl AsRef<[u8]> for Shared {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    require_extension(&arguments.output, &["gfld"], None)?;
    check_output(&arguments.output)?;
    let font = arguments.font.open()?;
    let name = arguments.font.name();
    let mut request = arguments.selection.request()?;
    blame(font.glyphs_to_pack(&PackSelection::default()), &name)?;
    let unmapped = blame(take_unmapped(&mut request, &font), &name)?;
    let selection = request.resolve(&font, &name, false);
    if request.takes_all || !request.codes.is_empty() {
        report_shortfalls(std::slice::from_ref(&selection), arguments.strict)?;
    }
    refuse_overwriting_input(&arguments.output, request.files.iter().chain(&arguments.font.font))?;
    let glyphs = selection.glyphs();
    let text = text_to_pack(arguments.selection.text(), &selection, &unmapped);
    let wanted =
        PackSelection::default().with_glyphs(&glyphs).with_text(&text).with_features(&arguments.features);
    let options = PackOptions::default()
        .with_compact(arguments.compact)
        .with_shares_components(!arguments.no_sharing)
        .with_format_version(arguments.format_version)
        .with_error(arguments.error)
        .with_range(arguments.range)
        .with_hints(!arguments.no_hints)
        .with_kerning(arguments.kerning)
        .with_skips_faulty_glyphs(!arguments.strict);
    let progress = progress_bar("Packing glyphs", blame(font.glyphs_to_pack(&wanted), &name)?.len());
    let left_out = RefCell::new(Vec::new());
    let on_glyph = |glyph: u32, fault: Option<&Error>| {
        if let Some(error) = fault {
            progress.suspend(|| selection.warn_of_skipped(&font, &name, glyph, error));
            left_out.borrow_mut().push(glyph);
        }
        progress.inc(1);
    };
    let bytes = Shared(Arc::new(blame(font.pack_with_report(&wanted, &options, &on_glyph), &name)?));
    progress.finish_and_clear();
    let left_out = left_out.into_inner();
    ensure!(
        left_out.is_empty() || !arguments.strict,
        "{name}: the text can need glyphs {left_out:?}, which are faulty"
    );
    // Whoever leaves out a feature or a character knows that the text will differ.
    if selection.shortfall.is_none() && !arguments.features.contains(['-', '=']) {
        let pack = Font::new(bytes.clone(), 0)?;
        if let Some(word) = first_difference(arguments.selection.text(), &font, &pack, arguments.kerning)? {
            let message = format!("{name}: the pack does not draw {word:?} as the font does");
            ensure!(!arguments.strict, message);
            warn(&format!("warning: {message}"));
        }
    }
    write_atomically(&arguments.output, bytes.as_ref())
}
