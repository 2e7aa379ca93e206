//! `hint-transfer compile`.

use super::terminal::{say, warn};
use crate::cli::files::{Disk, read_bytes, refuse_overwriting_input, write_atomically};
use crate::hinting::interpreter::{Font, Machine, Size, Version};
use crate::hinting::report::list_names;
use crate::hinting::typeface::Typeface;
use crate::hinting::vtt::compile::{GlyphProblem, compile_font};
use crate::hinting::vtt::{GlyphSource, Problem, Sources, Talk, Text, folder, template};
use crate::sfnt::FontFile;
use anyhow::{Context, Result, ensure};
use std::collections::BTreeMap;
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
    super::outputs::refuse_web_font(&arguments.output)?;
    let bytes = read_bytes(&arguments.font)?;
    let about_font = || arguments.font.display().to_string();
    let typeface = Typeface::new(&bytes).with_context(about_font)?;
    let mut sources = stored_sources(&typeface, arguments.sources.is_some()).with_context(about_font)?;
    let mut files = BTreeMap::new();
    if let Some(folder) = &arguments.sources {
        files = folder::find(&Disk, folder, &typeface.names.names)?;
        ensure!(
            !files.is_empty(),
            "{} holds no sources; write them with `hint-transfer export`",
            folder.display()
        );
    }
    refuse_overwriting_input(&arguments.output, files.values().chain([&arguments.font]))?;
    folder::import(&Disk, &files, &mut sources)?;
    let place =
        |text: Option<&Text>| text.and_then(|text| files.get(text)).unwrap_or(&arguments.font).display();
    let unsourced = without_source(&typeface, &sources, &files);
    let mut faults = idle_files(&typeface, &sources, &files);
    let (compiled, problems) =
        compile(typeface.file.clone(), &mut sources, arguments.ship).map_err(|error| {
            let place = place(error.downcast_ref()).to_string();
            error.context(place)
        })?;
    // One glyph may have thousands of problems, and finding its text means reading its Talk.
    for of_glyph in problems.chunk_by(|a, b| a.0 == b.0) {
        let id = of_glyph[0].0;
        let text = sources.glyphs[id].text_in_force(id, &typeface.glyphs[id]);
        let place = place(Some(&text));
        let name = typeface.glyph_label(id);
        faults.extend(of_glyph.iter().map(|(_, problem)| format!("{place}: glyph {id} ({name}): {problem}")));
    }
    faults.iter().for_each(|fault| warn(fault));
    ensure!(faults.is_empty() || !arguments.strict, "the sources have faults, so nothing was written");
    if !unsourced.is_empty() {
        let names = list_names(unsourced.iter().map(|&id| typeface.glyph_label(id)));
        warn(&format!(
            "{}: these glyphs lose instructions that have no Talk, which `hint-transfer lift` can recover: {names}",
            about_font()
        ));
    }
    write_atomically(&arguments.output, &compiled)?;
    say(&format!("Wrote {}\n", arguments.output.display()))
}

/// The font's sources. If it has none and `may_be_blank`, only our font program.
fn stored_sources(typeface: &Typeface, may_be_blank: bool) -> Result<Sources> {
    if let Some(sources) = Sources::read(&typeface.file)? {
        return Ok(sources);
    }
    ensure!(may_be_blank, super::NO_SOURCES);
    Ok(Sources {
        glyphs: vec![GlyphSource::default(); typeface.glyphs.len()],
        font_program: template::font_program(),
        limits: typeface.file.hint_limits()?,
        ..Sources::default()
    })
}

fn has_statements(talk: &str) -> bool {
    Talk::parse(talk).statements().next().is_some()
}

/// The glyphs that have instructions, and neither a file nor a text in the font to make them from.
fn without_source(typeface: &Typeface, sources: &Sources, files: &BTreeMap<Text, PathBuf>) -> Vec<usize> {
    let is_unsourced = |&id: &usize| {
        let glyph = &typeface.glyphs[id];
        let source = &sources.glyphs[id];
        !glyph.instructions.is_empty()
            && match glyph.is_composite() {
                true => source.assembly.trim().is_empty() && !files.contains_key(&Text::Assembly(id)),
                false => !has_statements(&source.talk) && !files.contains_key(&Text::Talk(id)),
            }
    };
    (0..typeface.glyphs.len()).filter(is_unsourced).collect()
}

/// A fault for each file that compiling would pass over.
fn idle_files(typeface: &Typeface, sources: &Sources, files: &BTreeMap<Text, PathBuf>) -> Vec<String> {
    let fault = |(text, path): (&Text, &PathBuf)| {
        let cause = match *text {
            Text::Talk(id)
                if typeface.glyphs[id].points.is_empty() && has_statements(&sources.glyphs[id].talk) =>
            {
                "only a glyph with points of its own takes Talk"
            }
            Text::Assembly(id) if sources.glyphs[id].text_in_force(id, &typeface.glyphs[id]) != *text => {
                "a simple glyph takes assembly only if its Talk says Quit()"
            }
            _ => return None,
        };
        Some(format!("{} has no effect: {cause}", path.display()))
    };
    files.iter().filter_map(fault).collect()
}

/// The font's bytes, and the faults of glyphs that cannot be compiled or that fail when they run.
fn compile(mut font: FontFile, sources: &mut Sources, ships: bool) -> Result<(Vec<u8>, Vec<GlyphProblem>)> {
    let mut problems = compile_font(sources, &mut font)?;
    if ships {
        Sources::strip(&mut font);
    }
    let bytes = font.build()?;
    let font = Font::new(&bytes)?;
    let size = Size::new(&font.programs(), TRIAL_SIZE, Version::V35).context(Text::ControlProgram)?;
    let mut machine = Machine::default();
    for glyph in 0..font.glyph_count() {
        if let Err(error) = machine.hint(&size, &font.outline(glyph)?) {
            problems.push((glyph.into(), Problem::new(0, format!("it fails at {TRIAL_SIZE} ppem: {error}"))));
        }
    }
    Ok((bytes, problems))
}
