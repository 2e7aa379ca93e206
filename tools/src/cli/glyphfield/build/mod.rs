//! `glyphfield build`.

mod inputs;
mod sheets;

use super::choices::one_of;
use crate::cli::files::{
    Disk, check_output, check_output_folder, commit_all, extension, refuse_overwriting_input,
    require_extension, stage_with_folders, write_atomically,
};
use crate::cli::terminal::warn;
use crate::cli::{BadUsage, blame};
use crate::finishing::building::{BuildOptions, Built, DEFAULT_TOLERANCE, Step};
use crate::finishing::drawings::{CAP_HEIGHT, Ink};
use crate::finishing::sheet::counted;
use crate::finishing::source::FontInfo;
use crate::formats::files::Files;
use crate::formats::ufo::Ufo;
use crate::limits::MAX_BUILD_TOLERANCE;
use anyhow::{Result, bail, ensure};
use glyphfield::spacing::SpacingOptions;
use std::path::PathBuf;

const INKS: &[(&str, Ink)] = &[("dark", Ink::Dark), ("light", Ink::Light)];
const STEPS: &[(&str, Step)] = &[
    ("aligning", Step::Aligning),
    ("spacing", Step::Spacing),
    ("accents", Step::Accents),
    ("kerning", Step::Kerning),
    ("hinting", Step::Hinting),
];

#[derive(clap::Args)]
pub struct Arguments {
    /// Sheets of letters as JPEG or PNG; SVG or PNG files named by character, or folders of them; a .gfld pack; a .toml scene.
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// What to write: a .ttf font or a .ufo folder.
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// A sheet's characters, with a line for each of its rows. Give it once for each sheet.
    #[arg(long, value_name = "ROWS", allow_hyphen_values = true)]
    chars: Vec<String>,
    /// The same in a text file. One file may hold the rows of all sheets, with an empty line between sheets.
    #[arg(long, value_name = "FILE", conflicts_with = "chars")]
    chars_file: Vec<PathBuf>,
    /// Write a picture of what was found on the sheet. It is written unasked if something is wrong or doubtful.
    #[arg(long, value_name = "OUT.png")]
    found: Option<PathBuf>,
    /// Fail if a sheet raises a doubt, or a file is left out.
    #[arg(long)]
    strict: bool,
    /// The colour of the ink. By default it is found out on a sheet, and dark in a glyph's own file.
    #[arg(long, value_parser = one_of(INKS))]
    ink: Option<Ink>,
    /// How far a traced outline may stray, in thousandths of an em. More gives smoother outlines with fewer points.
    #[arg(long, default_value_t = DEFAULT_TOLERANCE, value_name = "UNITS")]
    tolerance: f64,
    /// From 0 to 2. Larger sets the letters closer.
    #[arg(long, default_value_t = SpacingOptions::default().tightness, value_name = "FACTOR")]
    tightness: f32,
    /// Steps to leave out, with commas between.
    #[arg(long, value_delimiter = ',', value_parser = one_of(STEPS), value_name = "STEPS")]
    skip: Vec<Step>,
    /// The moment at which a scene's components are taken.
    #[arg(long, default_value_t = 0.0, value_name = "SECONDS")]
    time: f32,
    /// Build a UFO that exists again. Its glyphs and metrics are replaced, and the pairs that you kerned stay.
    #[arg(long)]
    replace: bool,
    #[command(flatten)]
    names: NameArguments,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Names")]
struct NameArguments {
    /// The name in font menus. The default is the output's.
    #[arg(long, value_name = "NAME")]
    family: Option<String>,
    /// Such as Bold, Italic or Light. The default is Regular.
    #[arg(long, value_name = "NAME")]
    style: Option<String>,
    /// Who drew the letters.
    #[arg(long, value_name = "NAME")]
    designer: Option<String>,
    /// The copyright notice.
    #[arg(long, value_name = "TEXT")]
    copyright: Option<String>,
}

impl Arguments {
    fn options(&self) -> Result<BuildOptions> {
        let check = |holds: bool, message: String| if holds { Ok(()) } else { Err(BadUsage(message)) };
        let is_tolerance = self.tolerance > 0.0 && self.tolerance <= MAX_BUILD_TOLERANCE;
        check(is_tolerance, format!("--tolerance must be above 0 and at most {MAX_BUILD_TOLERANCE}"))?;
        check(self.time.is_finite() && self.time >= 0.0, "--time must be 0 or more".into())?;

        let NameArguments { family, style, designer, copyright } = &self.names;
        let is_rebuilt = self.replace && Disk.exists(&self.output.join("fontinfo.plist"));
        let earlier = is_rebuilt.then(|| FontInfo::from_ufo(&Ufo::open(&Disk, &self.output)?)).transpose()?;
        let style = style.as_deref().or(earlier.as_ref().map(|info| &*info.style)).unwrap_or("Regular");
        let stem = self.output.file_stem().unwrap_or_default().to_string_lossy();
        let family = family.as_deref().or(earlier.as_ref().map(|info| &*info.family));
        let family = family.unwrap_or(stem.strip_suffix(&format!("-{style}")).unwrap_or(&stem));
        for (option, name) in [("--family", family), ("--style", style)] {
            let is_name = !name.trim().is_empty() && !name.contains(char::is_control);
            check(is_name, format!("{option} must be a name on one line"))?;
        }
        let info = FontInfo {
            family: family.trim().into(),
            style: style.trim().into(),
            designer: designer.clone().unwrap_or_default(),
            copyright: copyright.clone().unwrap_or_default(),
            ..FontInfo::default()
        };
        let spacing = SpacingOptions::default().with_tightness(self.tightness);
        Ok(BuildOptions { info, spacing, skipped: self.skip.clone() })
    }

    /// How far a traced outline may stray, in cap heights.
    fn tolerance(&self) -> f64 {
        self.tolerance / CAP_HEIGHT
    }

    fn check_outputs(&self) -> Result<()> {
        let output = &self.output;
        refuse_overwriting_input(output, self.inputs.iter().chain(&self.chars_file))?;
        self.found.iter().try_for_each(|path| require_extension(path, &["png"], Some("--found")))?;
        match extension(output).as_str() {
            "ttf" => check_output(output),
            "ufo" => {
                let is_new = !Disk.is_folder(output) || Disk.list(output)?.is_empty();
                ensure!(
                    is_new || self.replace,
                    "{} exists; give --replace to write over its glyphs",
                    output.display()
                );
                check_output_folder(output)
            }
            _ => bail!("{}: name the output .ttf or .ufo", output.display()),
        }
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let output = &arguments.output;
    let options = arguments.options()?;
    arguments.check_outputs()?;
    let built =
        blame(Built::new(inputs::read(arguments)?, &options), &format!("cannot build {}", output.display()))?;
    if extension(output) == "ufo" {
        let mut ufo = Ufo::open(&Disk, output)?;
        built.write_ufo(&mut ufo)?;
        commit_all(stage_with_folders(&ufo.into_changes())?)?;
    } else {
        write_atomically(output, &built.to_truetype()?)?;
    }
    if !built.redrawn.is_empty() {
        warn(&format!("the last of several drawings was taken for {}", String::from_iter(&built.redrawn)));
    }
    let FontInfo { family, style, .. } = &options.info;
    let drawn = counted(built.drawn, "character");
    warn(&format!("built {family} {style}: {drawn} drawn, {} composed", built.composed));
    Ok(())
}
