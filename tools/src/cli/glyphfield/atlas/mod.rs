//! `glyphfield atlas`.

mod inputs;
mod layout;

pub use inputs::with_further_fonts_last;

use super::atlas_job::{AtlasJob, Outputs, is_png_mask, thread_count};
use super::choices::{KERNINGS, one_of};
use super::fonts::check_palette;
use super::texture::TextureArguments;
use crate::cli::files::{extension, require_extension};
use crate::formats::color;
use anyhow::{Result, ensure};
use glyphfield::Font;
use glyphfield::atlas::{AtlasOptions, Unit};
use glyphfield::glyphs::KerningSource;
use inputs::InputArguments;
use layout::LayoutArguments;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("range").args(["pxrange", "emrange", "apxrange", "aemrange"])))]
pub struct Arguments {
    #[command(flatten)]
    texture: TextureArguments,
    /// The span of distances in ems, instead of --pxrange.
    #[arg(long, value_name = "EMS")]
    emrange: Option<f32>,
    /// The distances, in texels, at the least value and at the greatest. Outside is negative.
    #[arg(long, num_args = 2, allow_negative_numbers = true, value_names = ["OUTER", "INNER"])]
    apxrange: Option<Vec<f32>>,
    /// The same in ems.
    #[arg(long, num_args = 2, allow_negative_numbers = true, value_names = ["OUTER", "INNER"])]
    aemrange: Option<Vec<f32>>,
    /// With --type color, the palette for colour glyphs, counted from 0.
    #[arg(long, default_value_t = 0, value_name = "INDEX")]
    palette: u16,
    /// With --type color, what colour glyphs take for the text's own colour: #RRGGBB or a CSS name.
    #[arg(long, default_value = "black", value_parser = color::parse, value_name = "COLOR")]
    foreground: [u8; 4],
    /// Write the layout as msdf-atlas-gen's JSON.
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// Write the layout as msdf-atlas-gen's CSV.
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write the layout and the pages as an Artery Font, to an .arfont.
    #[arg(long, value_name = "FILE")]
    arfont: Option<PathBuf>,
    /// Write the layout as BMFont: text to a .fnt or .txt, XML for PixiJS to an .xml, or JSON for three.js to a .json.
    #[arg(long, value_name = "FILE")]
    bmfont: Option<PathBuf>,
    /// Write a mask's PNG as white with alpha, as BMFont loaders need, and not as grey. BMFont's XML implies it.
    #[arg(long)]
    alpha: bool,
    /// Where y is zero in the JSON, in the CSV and in raw images.
    #[arg(long, default_value = "bottom", value_parser = ["bottom", "top"])]
    yorigin: String,
    /// Whose kerning is listed. Fallback is the font's if it has any, or else optical.
    #[arg(long, default_value = "font", value_parser = one_of(KERNINGS))]
    kerning: KerningSource,
    /// The same as --kerning none.
    #[arg(long, conflicts_with = "kerning")]
    nokerning: bool,
    /// Threads to work on, or 0 for one on each core, up to eight. The output is the same.
    #[arg(long, default_value_t = 0, value_name = "N")]
    threads: u32,
    /// Fail if a glyph is missing, damaged or too intricate, and write nothing.
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    layout: LayoutArguments,
    #[command(flatten)]
    input: InputArguments,
}

impl Arguments {
    /// The options for everything but the layout.
    fn options(&self) -> Result<AtlasOptions> {
        let (mut texture, _) = self.texture.resolve()?;
        texture.range = self.emrange.unwrap_or(texture.range);
        if let Some(&[outer, inner]) = self.apxrange.as_deref().or(self.aemrange.as_deref()) {
            texture = texture.with_range(inner - outer).with_range_middle(0.5 * (outer + inner));
        }
        let is_in_ems = self.emrange.is_some() || self.aemrange.is_some();
        let [foreground @ .., _] = self.foreground;
        Ok(AtlasOptions::default()
            .with_texture(texture.with_palette(self.palette).with_foreground(foreground))
            .with_range_unit(if is_in_ems { Unit::Ems } else { Unit::Texels })
            .with_threads(thread_count(self.threads)))
    }

    fn outputs(&self) -> Result<Outputs> {
        for (path, extensions) in [
            (&self.json, &["json"][..]),
            (&self.csv, &["csv"]),
            (&self.arfont, &["arfont"]),
            (&self.bmfont, &["fnt", "txt", "xml", "json"]),
        ] {
            path.iter().try_for_each(|path| require_extension(path, extensions, None))?;
        }
        let (texture, format) = self.texture.resolve()?;
        let is_png_mask = is_png_mask(format, texture.kind);
        ensure!(is_png_mask || !self.alpha, "--alpha is for a softmask or a hardmask in a PNG");
        let is_xml = self.bmfont.as_ref().is_some_and(|path| extension(path) == "xml");
        let outputs = Outputs {
            image: Some(self.texture.output.clone()),
            format,
            is_alpha_mask: is_png_mask && (self.alpha || is_xml),
            json: self.json.clone(),
            csv: self.csv.clone(),
            artery_font: self.arfont.clone(),
            bmfont: self.bmfont.clone(),
            is_top_down: self.yorigin == "top",
        };
        outputs.check(texture.kind)?;
        Ok(outputs)
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let outputs = arguments.outputs()?;
    let inputs = arguments.input.open_all()?;
    let fonts: Vec<Font> = inputs.iter().map(|input| input.font.clone()).collect();
    check_palette(&fonts, arguments.palette, &inputs[0].label)?;
    let job = AtlasJob {
        options: arguments.layout.apply(arguments.options()?, &inputs)?,
        inputs,
        kerning: Some(if arguments.nokerning { KerningSource::None } else { arguments.kerning }),
        is_kerning_optional: false,
        is_strict: arguments.strict,
        outputs,
    };
    job.run().map(drop)
}
