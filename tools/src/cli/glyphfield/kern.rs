//! `glyphfield kern`.

use super::choices::one_of;
use super::exclusions::Exclusions;
use super::fonts::FontArguments;
use crate::cli::files::{
    Disk, StagedFile, check_output, check_output_folder, commit_all, extension, read_bytes,
    refuse_overwriting_input, require_extension, stage_folder, stage_with_folders,
};
use crate::cli::terminal::warn;
use crate::cli::{BadUsage, blame};
use crate::finishing::kerning::{
    KernInput, KernSettings, KernedFile, Kerning, NamedSectors, PairOverride, read_overrides,
};
use crate::formats::built_in::built_in_font;
use crate::formats::files::Files;
use crate::formats::text::decode_text;
use crate::formats::ufo::Ufo;
use crate::limits::MAX_WHOLE_FONT_TEXT_BYTES;
use crate::sfnt::FontFile;
use anyhow::{Context, Result, bail, ensure};
use glyphfield::kern::{KernOptions, Method, Script};
use std::path::{Path, PathBuf};

const FONT_HELP: &str =
    "A TrueType, OpenType or WOFF font, a collection or a .ufo folder. The default is DejaVu Sans";
const METHODS: &[(&str, Method)] = &[("optical", Method::Optical), ("sector", Method::Sector)];
const SCRIPTS: &[(&str, Script)] = &[
    ("latin", Script::Latin),
    ("greek", Script::Greek),
    ("cyrillic", Script::Cyrillic),
    ("armenian", Script::Armenian),
    ("georgian", Script::Georgian),
];

#[derive(clap::Args)]
#[command(mut_arg("font", |font| font.help(FONT_HELP)))]
pub struct Arguments {
    #[command(flatten)]
    font: FontArguments,
    /// What to write: a .ttf or .otf font, a .fea feature file, a .ufo folder or a .csv table. Without
    /// this or a report, a UFO is kerned in place.
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// A page that shows the largest pairs, or for a kerned font those that look forgotten.
    #[arg(long, value_name = "OUT.html")]
    report: Option<PathBuf>,
    /// Discard the font's own kerning. Without this, its pairs win.
    #[arg(long)]
    replace: bool,
    /// Compute the other pairs from the shapes alone, and not in the taste of the font's own.
    #[arg(long)]
    no_taste: bool,
    /// Fix a pair's kern, in font units. Each glyph is a name or a character. Repeatable.
    #[arg(long, value_name = "FIRST,SECOND=UNITS", allow_hyphen_values = true)]
    pair: Vec<PairOverride>,
    /// Fix the pairs in a table with the columns first, second and kern, such as an edited .csv output. Repeatable.
    #[arg(long, value_name = "FILE.csv")]
    pairs: Vec<PathBuf>,
    /// Kern a glyph by sectors: how far a neighbour may enter its box, in ems. A side is eight numbers from the lowest
    /// sector up, with commas between, or one for all. Repeatable.
    #[arg(long, value_name = "GLYPH=LEFT/RIGHT", allow_hyphen_values = true)]
    sectors: Vec<NamedSectors>,
    /// Multiplies every kern that closes a pair up.
    #[arg(long, default_value_t = KernOptions::default().tightness, value_name = "FACTOR")]
    tightness: f32,
    /// Kerning never brings two glyphs nearer than this.
    #[arg(long, default_value_t = KernOptions::default().min_gap, value_name = "EMS")]
    min_gap: f32,
    /// Smaller kerns are dropped.
    #[arg(long, default_value_t = KernOptions::default().threshold, value_name = "EMS")]
    threshold: f32,
    /// How kerns are found. Sector kerning is crude, above all on serifs.
    #[arg(long, default_value = "optical", value_parser = one_of(METHODS))]
    method: Method,
    /// The scripts to kern, with commas between. The default is all.
    #[arg(long, value_delimiter = ',', value_parser = one_of(SCRIPTS))]
    scripts: Vec<Script>,
    #[command(flatten)]
    exclusions: Exclusions,
}

/// What `-o` asks for.
enum Format {
    Font,
    Features,
    Table,
    Ufo,
}

impl Format {
    /// The format of an output, if it can be written.
    fn of(path: &Path) -> Result<Self> {
        let format = match extension(path).as_str() {
            "ttf" | "otf" => Self::Font,
            "fea" => Self::Features,
            "csv" => Self::Table,
            "ufo" => return check_output_folder(path).map(|()| Self::Ufo),
            _ => bail!("{}: name the output .ttf, .otf, .fea, .ufo or .csv", path.display()),
        };
        check_output(path).map(|()| format)
    }
}

impl Arguments {
    fn settings(&self) -> Result<KernSettings> {
        let mut options = KernOptions::default()
            .with_method(self.method)
            .with_tightness(self.tightness)
            .with_min_gap(self.min_gap)
            .with_threshold(self.threshold);
        options.scripts.retain(|script| self.scripts.is_empty() || self.scripts.contains(script));
        let mut overrides = Vec::new();
        for path in &self.pairs {
            let bytes = Disk.read_at_most(path, MAX_WHOLE_FONT_TEXT_BYTES)?;
            let pairs = decode_text(&bytes).and_then(|text| read_overrides(&text));
            overrides.extend(pairs.with_context(|| path.display().to_string())?);
        }
        overrides.extend(self.pair.iter().cloned());
        Ok(KernSettings {
            options,
            replaces: self.replace,
            follows_taste: !self.no_taste,
            excluded_names: self.exclusions.exclude.clone(),
            excluded_characters: self.exclusions.exclude_chars.clone(),
            overrides,
            sectors: self.sectors.clone(),
        })
    }

    fn input_ufo(&self) -> Option<&Path> {
        self.font.font.as_deref().filter(|path| path.is_dir() || extension(path) == "ufo")
    }

    /// A UFO is its own output, unless only a report is asked for.
    fn output(&self) -> Result<Option<&Path>> {
        match self.output.as_deref().or(self.input_ufo().filter(|_| self.report.is_none())) {
            None if self.report.is_none() => {
                bail!(BadUsage("give --output FILE or --report OUT.html".into()))
            }
            output => Ok(output),
        }
    }

    fn open(&self) -> Result<KernInput> {
        let Some(folder) = self.input_ufo() else { return self.font.open().map(KernInput::from_font) };
        ensure!(folder.join("metainfo.plist").exists(), "{} is not a UFO", folder.display());
        ensure!(
            self.font.face == 0 && self.font.axis.is_empty(),
            "{} is a UFO, which has no faces or axes",
            folder.display()
        );
        KernInput::from_ufo(&Ufo::open(&Disk, folder)?)
    }

    fn kern_font(&self, input: &KernInput, settings: &KernSettings) -> Result<KernedFile> {
        ensure!(
            self.input_ufo().is_none(),
            "a UFO's kerning is written to .ufo, .fea or .csv, and not to a font"
        );
        ensure!(
            self.font.axis.is_empty(),
            "a variable font is kerned across all its axes; leave out --axis, or write one instance to .fea, .ufo or .csv"
        );
        let bytes = self.font.font.as_deref().map_or_else(|| Ok(built_in_font().to_vec()), read_bytes)?;
        input.write_font(FontFile::parse_face(&bytes, self.font.face)?, settings)
    }

    /// A UFO that is kerned to a new folder is copied there.
    fn kern_ufo(
        &self,
        input: &KernInput,
        settings: &KernSettings,
        output: &Path,
    ) -> Result<(Kerning, Vec<StagedFile>)> {
        let copied = self.input_ufo().filter(|_| !output.exists());
        let mut ufo = Ufo::open(&Disk, copied.unwrap_or(output))?;
        let kerning = input.write_ufo(&mut ufo, settings)?;
        let staged = match copied {
            Some(source) => stage_folder(source, ufo.into_changes(), output)?,
            None => stage_with_folders(&ufo.into_changes())?,
        };
        Ok((kerning, staged))
    }

    fn kern(
        &self,
        input: &KernInput,
        settings: &KernSettings,
        output: Option<(&Path, Format)>,
    ) -> Result<(Kerning, Vec<StagedFile>)> {
        let Some((path, format)) = output else { return Ok((input.kern(settings)?, Vec::new())) };
        let KernedFile { bytes, kerning } = match format {
            Format::Font => self.kern_font(input, settings)?,
            Format::Features => input.write_features(&Disk, path, settings)?,
            Format::Table => {
                let kerning = input.kern(settings)?;
                KernedFile { bytes: kerning.csv()?.into_bytes(), kerning }
            }
            Format::Ufo => return self.kern_ufo(input, settings, path),
        };
        Ok((kerning, vec![StagedFile::new(path, &bytes)?]))
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let output = arguments.output()?;
    let font_file = arguments.font.font.as_deref().filter(|_| arguments.input_ufo().is_none());
    for path in output.into_iter().chain(arguments.report.as_deref()) {
        refuse_overwriting_input(
            path,
            font_file.into_iter().chain(arguments.pairs.iter().map(PathBuf::as_path)),
        )?;
    }
    if let Some(path) = &arguments.report {
        require_extension(path, &["html", "htm"], None)?;
        check_output(path)?;
    }
    let format = output.map(Format::of).transpose()?;
    let settings = arguments.settings()?;
    let input = arguments.open()?;
    let name = arguments.font.name();
    let (kerning, mut staged) = blame(arguments.kern(&input, &settings, output.zip(format)), &name)?;
    if let Some(path) = &arguments.report {
        staged.push(StagedFile::new(path, kerning.report()?.as_bytes())?);
    }
    commit_all(staged)?;
    kerning.warnings.iter().for_each(|warning| warn(&format!("warning: {warning}")));
    let [firsts, seconds] = kerning.class_counts();
    match kerning.new_pairs() {
        0 => warn(&format!("{name} has nothing to kern; monospaced and joined letters are left alone")),
        pairs => warn(&format!("kerned {pairs} pairs in {firsts} x {seconds} classes")),
    }
    Ok(())
}
