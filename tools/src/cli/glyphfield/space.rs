//! `glyphfield space`.

use super::exclusions::Exclusions;
use crate::cli::blame;
use crate::cli::files::{
    Disk, StagedFile, check_output, check_output_folder, commit_all, read_bytes, read_text,
    refuse_overwriting_input, require_extension, stage_folder,
};
use crate::cli::terminal::warn;
use crate::finishing::source::FontSource;
use crate::finishing::spacing::{SAMPLE_TEXT, SpaceOptions, Spaced, report, space_font, space_ufo};
use crate::formats::ufo::Ufo;
use crate::sfnt::FontFile;
use anyhow::{Context, Result, ensure};
use glyphfield::Font;
use glyphfield::spacing::SpacingOptions;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// A TrueType or CFF font, a collection or a UFO.
    #[arg(long, value_name = "FILE")]
    font: PathBuf,
    /// The face of a collection, counted from 0.
    #[arg(long, default_value_t = 0, value_name = "N")]
    face: u32,
    /// What to write: a .ttf or .otf for a font. For a UFO, a new .ufo, or itself to change it in place.
    #[arg(short, long, value_name = "FILE", required_unless_present = "report")]
    output: Option<PathBuf>,
    /// A page that shows running text before and after, and lists the bearings.
    #[arg(long, value_name = "OUT.html")]
    report: Option<PathBuf>,
    /// The text of the report, with a line for each paragraph.
    #[arg(long, value_name = "FILE", requires = "report")]
    report_text: Option<PathBuf>,
    /// From 0 to 2. Larger is tighter.
    #[arg(long, default_value_t = SpacingOptions::default().tightness, value_name = "FACTOR")]
    tightness: f32,
    /// Also change the widths of monospaced letters, tabular figures and connected handwriting.
    #[arg(long)]
    ignore_widths: bool,
    #[command(flatten)]
    exclusions: Exclusions,
}

/// What spacing did, and the output that waits for its name.
struct Outcome {
    spaced: Spaced,
    staged: Vec<StagedFile>,
    has_kerning: bool,
}

impl Arguments {
    fn name(&self) -> String {
        self.font.display().to_string()
    }

    fn options(&self, font: Vec<u8>) -> Result<SpaceOptions> {
        let bearings =
            SpacingOptions::default().with_tightness(self.tightness).with_ignore_widths(self.ignore_widths);
        Ok(SpaceOptions { bearings, kept: self.exclusions.glyphs(&Font::new(font, 0)?)? })
    }

    fn space_font(&self) -> Result<Outcome> {
        if let Some(output) = &self.output {
            refuse_overwriting_input(output, [&self.font])?;
            require_extension(output, &["ttf", "otf"], None)?;
            check_output(output)?;
        }
        let bytes = read_bytes(&self.font)?;
        let spacing = FontFile::parse_face(&bytes, self.face).and_then(|file| {
            let options = self.options(file.build_unverified())?;
            space_font(file, &options)
        });
        let (bytes, spaced) = blame(spacing, &self.name())?;
        let staged =
            self.output.iter().map(|output| StagedFile::new(output, &bytes)).collect::<Result<_>>()?;
        Ok(Outcome { has_kerning: spaced.before.has_kerning(), spaced, staged })
    }

    fn space_ufo(&self) -> Result<Outcome> {
        ensure!(self.font.join("metainfo.plist").exists(), "{} is a folder, but not a UFO", self.name());
        if let Some(output) = &self.output {
            require_extension(output, &["ufo"], None)?;
            check_output_folder(output)?;
        }
        let mut ufo = Ufo::open(&Disk, &self.font)?;
        let has_kerning = !ufo.dictionary("kerning.plist")?.is_empty();
        let source = FontSource::from_ufo(&ufo)?;
        let options =
            source.to_truetype().and_then(|font| self.options(font)).with_context(|| self.name())?;
        let spaced = blame(space_ufo(&mut ufo, &source, &options), &self.name())?;
        let stage = |output: &Path| stage_folder(&self.font, ufo.into_changes(), output);
        let staged = self.output.as_deref().map(stage).transpose()?.unwrap_or_default();
        Ok(Outcome { spaced, staged, has_kerning })
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    if let Some(path) = &arguments.report {
        refuse_overwriting_input(path, arguments.report_text.iter().chain([&arguments.font]))?;
        require_extension(path, &["html", "htm"], None)?;
        check_output(path)?;
    }
    let text = arguments.report_text.as_deref().map(read_text).transpose()?;
    let outcome = if arguments.font.is_dir() { arguments.space_ufo() } else { arguments.space_font() };
    let Outcome { spaced, mut staged, has_kerning } = outcome?;
    if let Some(path) = &arguments.report {
        staged.push(StagedFile::new(
            path,
            report(&spaced, text.as_deref().unwrap_or(SAMPLE_TEXT))?.as_bytes(),
        )?);
    }
    commit_all(staged)?;
    let name = arguments.name();
    spaced.cautions.iter().for_each(|caution| warn(&format!("warning: {name}: {caution}")));
    match spaced.changed.len() {
        0 => warn(&format!(
            "nothing in {name} changed; it is spaced already, or its glyphs are of kinds that are left alone"
        )),
        count if has_kerning => warn(&format!(
            "spaced {count} glyphs; the font's kerning was made for its old spacing, and `glyphfield kern --replace` redoes it"
        )),
        count => warn(&format!("spaced {count} glyphs")),
    }
    Ok(())
}
