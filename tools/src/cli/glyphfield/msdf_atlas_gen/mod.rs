//! `glyphfield msdf-atlas-gen`: that program's command line, defaults and report, over the job that `atlas` runs.

mod inputs;
mod settings;
mod words;

use super::atlas_job::{AtlasJob, Input, Outputs, least_size};
use super::texture::refuse_font_name;
use crate::cli::files::extension;
use crate::cli::terminal::{say, warn};
use crate::formats::atlas::GridOrigin;
use crate::formats::texture::TextureFormat;
use anyhow::Result;
use glyphfield::atlas::{Atlas, AtlasOptions, Dimensions, Unit};
use glyphfield::glyphs::KerningSource;
use glyphfield::msdf::TextureKind;
use settings::{Query, Settings};
use std::ffi::OsString;

pub const NAME: &str = "msdf-atlas-gen";
pub const HELP: &str = include_str!("help.txt");

/// The size that a page is chosen for, if neither it nor a cell is fixed.
const DEFAULT_MIN_SIZE: f32 = 32.0;

#[derive(clap::Args)]
pub struct Arguments {
    #[arg(value_name = "ARGUMENTS")]
    words: Vec<OsString>,
}

/// The given format, or else that of the image's name. With an Artery Font, only `-format` counts.
fn image_format(settings: &Settings) -> TextureFormat {
    let Some(image) = &settings.image else { return settings.format.unwrap_or(TextureFormat::Png) };
    let named =
        TextureFormat::with_extension(&extension(image)).filter(|&named| named != TextureFormat::Binfloat);
    let format =
        settings.format.or(named.filter(|_| settings.artery_font.is_none())).unwrap_or(TextureFormat::Png);
    let is_surprising = match (named, format) {
        (None, _) => settings.format.is_none(),
        (Some(TextureFormat::Text), TextureFormat::Textfloat) => false,
        (Some(TextureFormat::Bin), TextureFormat::Binfloat | TextureFormat::Binfloatbe) => false,
        (Some(named), _) => named != format,
    };
    if is_surprising {
        let format = format!("{format:?}").to_lowercase();
        warn(&format!("warning: {} gets the format {format}, which its name does not say", image.display()));
    }
    format
}

/// The options, with the defaults that depend on others.
fn options(settings: &Settings, inputs: &[Input]) -> AtlasOptions {
    let mut options = settings.options;
    if options.dimensions == Dimensions::Smallest && options.grid.is_none() {
        options.dimensions = Dimensions::Square;
    }
    if matches!(options.texture.kind, TextureKind::Mask | TextureKind::Coverage) {
        options = options.with_texture(options.texture.with_range(1.0)).with_range_unit(Unit::Texels);
    }
    let is_framed = options.dimensions == Dimensions::Fixed
        || options.grid.is_some_and(|grid| grid.cell_dimensions == Dimensions::Fixed);
    let least = least_size(inputs.iter().map(|input| input.scale));
    let min_size = settings.min_size.unwrap_or(if is_framed { least } else { DEFAULT_MIN_SIZE }).max(least);
    options.with_size(settings.size.unwrap_or(min_size)).with_fits_size(settings.size.is_none())
}

fn axis_lines(input: &Input) -> String {
    let axes = input.font.axes().into_iter().map(|axis| {
        let name = axis.name.replace(char::is_control, " ");
        format!("  [{}] {name}: {} to {}, default {}\n", axis.tag, axis.min, axis.max, axis.default)
    });
    let lines: String = axes.collect();
    if lines.is_empty() {
        format!("{} has no axes\n", input.label)
    } else {
        format!("{}\n{lines}", input.label)
    }
}

/// What was left to be chosen, under the labels that scripts look for.
fn report(atlas: &Atlas, job: &AtlasJob) -> String {
    let page = &atlas.pages()[0];
    let dimensions = format!("Atlas dimensions: {} x {}", page.width(), page.height());
    let mut lines = Vec::new();
    if job.options.fits_size {
        lines.push(format!("Glyph size: {} pixels/em", atlas.size()));
    }
    if let Some(grid) = atlas.grid() {
        let origin = GridOrigin::new(&grid, atlas.size(), job.options.spacing, job.outputs.is_top_down);
        let fixed = [origin.x.map(|x| format!("X = {x}")), origin.y.map(|y| format!("Y = {y}"))];
        let fixed: Vec<String> = fixed.into_iter().flatten().collect();
        if !fixed.is_empty() {
            lines.push(format!("Grid cell origin: {}", fixed.join(", ")));
        }
        lines.push(format!("Grid cell dimensions: {} x {}", grid.cell_width, grid.cell_height));
        lines.push(format!("{dimensions} ({} columns x {} rows)", grid.columns, grid.rows));
    } else if job.options.dimensions != Dimensions::Fixed {
        lines.push(dimensions);
    }
    lines.into_iter().map(|line| line + "\n").collect()
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let mut settings = Settings::read(&arguments.words)?;
    match settings.query.or(arguments.words.is_empty().then_some(Query::Help)) {
        Some(Query::Help) => return say(HELP),
        Some(Query::Version) => {
            return say(&format!("glyphfield {}, as {NAME}\n", env!("CARGO_PKG_VERSION")));
        }
        None => {}
    }
    let inputs = std::mem::take(&mut settings.fonts).open_all()?;
    if settings.prints_axes {
        say(&inputs.iter().map(axis_lines).collect::<String>())?;
    }
    let options = options(&settings, &inputs);
    let outputs = Outputs {
        format: image_format(&settings),
        image: settings.image,
        is_alpha_mask: false,
        json: settings.json,
        csv: settings.csv,
        artery_font: settings.artery_font,
        bmfont: None,
        is_top_down: settings.is_top_down,
    };
    if outputs.paths().next().is_none() {
        if !settings.prints_axes {
            warn("warning: nothing is written without -imageout, -json, -csv or -arfont");
        }
        return Ok(());
    }
    outputs.paths().try_for_each(|path| refuse_font_name(path))?;
    outputs.check(options.texture.kind)?;
    let job = AtlasJob {
        inputs,
        options: options.with_texture(options.texture.with_is_float(outputs.format.is_float())),
        kerning: (!settings.omits_kerning).then_some(KerningSource::Font),
        is_kerning_optional: !settings.is_strict,
        is_strict: settings.is_strict,
        outputs,
    };
    say(&report(&job.run()?, &job))
}
