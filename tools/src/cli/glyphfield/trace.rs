//! `glyphfield trace`.

use super::choices::one_of;
use crate::cli::files::{commit_all, extension, read_bytes, refuse_overwriting_input, write_atomically};
use crate::cli::terminal::warn;
use crate::cli::{BadUsage, blame};
use crate::formats::outline::{glif, svg};
use crate::formats::png::decode_png;
use crate::formats::ufo;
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
    /// A PNG of any depth, with dark ink on a light or transparent ground.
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
    /// Overwrite a glyph of that name in the UFO.
    #[arg(long)]
    replace: bool,
}

impl Arguments {
    fn traced(&self) -> Result<(Image, Path)> {
        let mut ink = BitmapOptions::default();
        let mut options = TraceOptions::default();
        (ink.threshold, ink.invert, ink.speck_area) = (self.threshold, self.invert, self.specks);
        (options.tolerance, options.curves) = (self.tolerance.unwrap_or(0.0), self.curves);
        let bytes = read_bytes(&self.image)?;
        let name = || self.image.display().to_string();
        let image = decode_png(&bytes).with_context(name)?;
        let path = blame(trace_image(&image, &ink, &options), &name())?;
        if path.commands().is_empty() {
            warn(&format!("warning: {} has no ink; see --threshold and --invert", name()));
        }
        Ok((image, path))
    }

    fn glyph_name(&self) -> Result<String> {
        let stem = || self.image.file_stem().unwrap_or_default().to_string_lossy().into();
        let name = self.glyph.name.clone().unwrap_or_else(stem);
        ensure!(!name.is_empty() && !name.contains(char::is_control), "{name:?} cannot be a glyph's name");
        Ok(name)
    }

    /// The glyph's GLIF text. Without --char, it shows `earlier` characters.
    fn glyph(&self, name: &str, earlier: &[char]) -> Result<String> {
        let GlyphArguments { character, height, baseline, .. } = &self.glyph;
        ensure!(
            (1.0..=MAX_TRACED_HEIGHT).contains(height),
            BadUsage(format!("--height must be from 1 to {MAX_TRACED_HEIGHT}"))
        );
        ensure!(baseline.abs() <= MAX_POSITION, BadUsage("--baseline is not a place in the image".into()));
        let (image, path) = self.traced()?;
        let scale = height / image.height() as f32;
        let path = path.transformed(&Transform { dy: -baseline * scale, ..Transform::scale(scale, scale) });
        let characters = if character.is_some() { character.as_slice() } else { earlier };
        Ok(glif(name, characters, image.width() as f32 * scale, &path))
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let output = &arguments.output;
    refuse_overwriting_input(output, [&arguments.image])?;
    match extension(output).as_str() {
        "svg" => {
            let (image, path) = arguments.traced()?;
            write_atomically(
                output,
                svg(image.width(), image.height(), &[(path, [0, 0, 0, u8::MAX])]).as_bytes(),
            )
        }
        "glif" => write_atomically(output, arguments.glyph(&arguments.glyph_name()?, &[])?.as_bytes()),
        "ufo" => {
            let name = arguments.glyph_name()?;
            let text = |earlier: &[char]| arguments.glyph(&name, earlier);
            let files = ufo::glyph_files(output, &name, &text, arguments.glyph.replace)?;
            commit_all(ufo::stage(output, files)?)
        }
        _ => bail!("{}: name the output .svg, .glif or .ufo", output.display()),
    }
}
