//! `hint-transfer compile`.

use crate::files::{read_bytes, refuse_overwriting_input, write_atomically};
use crate::interpreter::{Font, Machine, Size, Version};
use crate::sfnt::FontFile;
use crate::vtt::compile::compile_font;
use crate::vtt::{GlyphSource, Problem, Sources, folder, template};
use anyhow::{Context, Result, ensure};
use std::path::PathBuf;

/// The size at which compiled programs are tried.
const TRIAL_SIZE: u16 = 16;

#[derive(clap::Args)]
pub struct Arguments {
    /// A font with TrueType outlines
    font: PathBuf,
    /// A folder from `export`, whose files take the place of the font's sources
    #[arg(long, value_name = "DIR")]
    sources: Option<PathBuf>,
    /// The font to write
    #[arg(short, long, value_name = "OUT.ttf")]
    output: PathBuf,
    /// Leave the sources out of the output
    #[arg(long)]
    ship: bool,
    /// Write nothing and fail if any statement cannot be compiled
    #[arg(long)]
    strict: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    refuse_overwriting_input(&arguments.output, [&arguments.font])?;
    let bytes = read_bytes(&arguments.font)?;
    let compiled = compile(&bytes, arguments).with_context(|| arguments.font.display().to_string())?;
    write_atomically(&arguments.output, &compiled)?;
    super::say(&format!("Wrote {}\n", arguments.output.display()))
}

fn compile(bytes: &[u8], arguments: &Arguments) -> Result<Vec<u8>> {
    let mut font = FontFile::parse(bytes)?;
    let glyphs = vec![GlyphSource::default(); font.glyphs()?.len()];
    let blank = Sources {
        glyphs,
        font_program: template::font_program(),
        limits: font.hint_limits()?,
        ..Sources::default()
    };
    let mut sources =
        Sources::read(&font)?.or(arguments.sources.as_ref().map(|_| blank)).context(super::NO_SOURCES)?;
    if let Some(folder) = &arguments.sources {
        folder::import(folder, &mut sources)?;
    }
    let mut problems = compile_font(&mut sources, &mut font)?;
    if arguments.ship {
        Sources::strip(&mut font);
    }
    let compiled = font.build()?;
    problems.extend(failures(&compiled)?);
    let names = font.glyph_names();
    for (glyph, problem) in &problems {
        eprintln!("{}: glyph {glyph} ({}): {problem}", super::PROGRAM, names[*glyph].escape_debug());
    }
    ensure!(problems.is_empty() || !arguments.strict, "the sources have faults, so nothing was written");
    Ok(compiled)
}

/// The glyphs whose programs fail when they run.
fn failures(compiled: &[u8]) -> Result<Vec<(usize, Problem)>> {
    let font = Font::new(compiled)?;
    let size = Size::new(&font.programs(), TRIAL_SIZE, Version::V35).context("the Control Program fails")?;
    let (mut machine, mut failures) = (Machine::default(), Vec::new());
    for glyph in 0..font.glyph_count() {
        if let Err(error) = machine.hint(&size, &font.outline(glyph)?) {
            failures.push((glyph.into(), Problem::new(0, format!("it fails at {TRIAL_SIZE} ppem: {error}"))));
        }
    }
    Ok(failures)
}
