//! `glyphfield trace`.

use super::choices::one_of;
use crate::cli::files::{
    Disk, check_output, check_output_folder, commit_all, extension, read_bytes, refuse_overwriting_input,
    stage_with_folders, write_atomically,
};
use crate::cli::terminal::warn;
use crate::cli::{BadUsage, blame};
use crate::formats::picture::decode_picture;
use crate::formats::svg::{self, Fill};
use crate::formats::ufo::{Glif, Ufo};
use crate::formats::whole_units::in_whole_units;
use crate::limits::MAX_TRACED_HEIGHT;
use anyhow::{Context, Result, bail, ensure};
use glyphfield::field::BitmapOptions;
use glyphfield::image::Image;
use glyphfield::limits::MAX_POSITION;
use glyphfield::shape::{Path, Transform};
use glyphfield::trace::{Curves, TraceOptions, trace_image};
use std::path::PathBuf;

const CURVES: &[(&str, Curves)] = &[("cubic", Curves::Cubic), ("quadratic", Curves::Quadratic)];

#[derive(clap::Args)]
pub struct Arguments {
    /// A JPEG, or a PNG of any depth, with dark ink on a light or transparent ground.
    image: PathBuf,
    /// What to write: an .svg picture, a .glif glyph, or a .ufo folder that gets the glyph.
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The level of the edge, from 0 for black to 1 for white.
    #[arg(long, default_value_t = BitmapOptions::default().threshold, value_name = "LEVEL")]
    threshold: f32,
    /// The ink is lighter than its ground.
    #[arg(long)]
    invert: bool,
    /// Specks and pinholes of up to this many pixels are removed.
    #[arg(long, default_value_t = BitmapOptions::default().speck_area, value_name = "PIXELS")]
    specks: u32,
    /// How far the outline may stray, beyond what the pixels leave open. The default is 0.3.
    #[arg(long, value_name = "PX")]
    tolerance: Option<f32>,
    /// The kind of curves.
    #[arg(long, default_value = "cubic", value_parser = one_of(CURVES))]
    curves: Curves,
    #[command(flatten)]
    glyph: GlyphArguments,
}

#[derive(clap::Args)]
#[command(next_help_heading = "UFO glyphs")]
struct GlyphArguments {
    /// The glyph's name. The default is the image's.
    #[arg(long)]
    name: Option<String>,
    /// The character that it shows.
    #[arg(long = "char", value_name = "CHARACTER")]
    character: Option<char>,
    /// The image's height in font units. Its width becomes the advance.
    #[arg(long, default_value_t = 1000.0, value_name = "UNITS")]
    height: f32,
    /// How far the baseline lies above the image's bottom.
    #[arg(long, default_value_t = 0.0, value_name = "PX", allow_negative_numbers = true)]
    baseline: f32,
    /// Keep hundredths of font units. By default the outline is rounded to whole ones.
    #[arg(long)]
    fractional: bool,
    /// Overwrite a glyph of that name in the UFO.
    #[arg(long)]
    replace: bool,
}

impl Arguments {
    fn traced(&self) -> Result<(Image, Path)> {
        let ink = BitmapOptions::default()
            .with_threshold(self.threshold)
            .with_invert(self.invert)
            .with_speck_area(self.specks);
        let options =
            TraceOptions::default().with_tolerance(self.tolerance.unwrap_or(0.0)).with_curves(self.curves);
        let bytes = read_bytes(&self.image)?;
        let name = || self.image.display().to_string();
        let image = decode_picture(&bytes).with_context(name)?;
        let path = blame(trace_image(&image, &ink, &options), &name())?;
        if path.commands().is_empty() {
            warn(&format!("warning: {} has no ink; see --threshold and --invert", name()));
        }
        Ok((image, path))
    }

    fn glyph_name(&self) -> Result<String> {
        let stem = || self.image.file_stem().unwrap_or_default().to_string_lossy().into();
        let name = self.glyph.name.clone().unwrap_or_else(stem);
        // XML cannot hold these, even as references.
        let is_unusable =
            |character: char| character.is_control() || matches!(character, '\u{FFFE}' | '\u{FFFF}');
        ensure!(!name.is_empty() && !name.contains(is_unusable), "{name:?} cannot be a glyph's name");
        Ok(name)
    }

    /// The traced outline in font units, and its advance.
    fn outline(&self) -> Result<(Path, f32)> {
        let GlyphArguments { height, baseline, .. } = &self.glyph;
        ensure!(
            (1.0..=MAX_TRACED_HEIGHT).contains(height),
            BadUsage(format!("--height must be from 1 to {MAX_TRACED_HEIGHT}"))
        );
        ensure!(baseline.abs() <= MAX_POSITION, BadUsage("--baseline is not a place in the image".into()));
        let (image, path) = self.traced()?;
        let scale = height / image.height() as f32;
        let path = path.transformed(&Transform { dy: -baseline * scale, ..Transform::scale(scale, scale) });
        let path = if self.glyph.fractional { path } else { in_whole_units(&path) };
        Ok((path, image.width() as f32 * scale))
    }

    fn write_picture(&self) -> Result<()> {
        const BLACK: [u8; 4] = [0, 0, 0, u8::MAX];
        let (image, path) = self.traced()?;
        let picture = svg::encode(image.width(), image.height(), &[Fill { path, color: BLACK }]);
        write_atomically(&self.output, picture.as_bytes())
    }

    fn write_glif(&self) -> Result<()> {
        let name = self.glyph_name()?;
        let (path, advance) = self.outline()?;
        let glyph = Glif { name: &name, characters: self.glyph.character.as_slice(), advance, path: &path };
        write_atomically(&self.output, &glyph.encode()?)
    }

    fn write_into_ufo(&self) -> Result<()> {
        let name = self.glyph_name()?;
        let mut ufo = Ufo::open(&Disk, &self.output)?;
        let mut characters = Vec::from_iter(self.glyph.character);
        if let Some(earlier) = ufo.glyph_file(&name)? {
            ensure!(
                self.glyph.replace,
                "{} already has a glyph {name}; give --replace to overwrite it",
                self.output.display()
            );
            if characters.is_empty() {
                characters = ufo.characters_in(&earlier);
            }
        }
        let (path, advance) = self.outline()?;
        ufo.set_glyph(&Glif { name: &name, characters: &characters, advance, path: &path })?;
        commit_all(stage_with_folders(&ufo.into_changes())?)
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let output = &arguments.output;
    refuse_overwriting_input(output, [&arguments.image])?;
    match extension(output).as_str() {
        "svg" => check_output(output).and_then(|()| arguments.write_picture()),
        "glif" => check_output(output).and_then(|()| arguments.write_glif()),
        "ufo" => check_output_folder(output).and_then(|()| arguments.write_into_ufo()),
        _ => bail!("{}: name the output .svg, .glif or .ufo", output.display()),
    }
}
