//! `glyphfield proof`.

use super::choices::{HINTINGS, MODES, one_of};
use super::fonts::{FontArguments, list_characters};
use crate::cli::blame;
use crate::cli::files::{check_output, refuse_overwriting_input, require_extension, write_atomically};
use crate::cli::terminal::warn;
use crate::formats::built_in::built_in_font;
use crate::formats::png::encode_image;
use crate::limits::MAX_PROOF_ZOOM;
use anyhow::{Result, ensure};
use glyphfield::glyphs::GlyphCache;
use glyphfield::image::{Image, Paint, PixelBox, PixelFormat};
use glyphfield::render::{Hinting, PixelMode, RenderOptions};
use glyphfield::shape::Point;
use glyphfield::text::{Decoration, Layout, LayoutOptions};
use glyphfield::{ErrorKind, Font};
use std::path::PathBuf;

const GUTTER: f32 = 12.0;

#[derive(clap::Args)]
pub struct Arguments {
    /// The text of each line.
    #[arg(default_value = "Hamburgefonstiv Éé 0123")]
    text: String,
    /// The PNG to write.
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    font: FontArguments,
    /// The sizes, in pixels per em.
    #[arg(long, value_delimiter = ',', default_value = "9,10,11,12,13,14,16,18,20,24", value_name = "LIST")]
    sizes: Vec<f32>,
    /// Greyscale, or black and white.
    #[arg(long, default_value = "grey", value_parser = one_of(&MODES[..2]))]
    mode: PixelMode,
    /// Enlarge each pixel this many times.
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=MAX_PROOF_ZOOM), value_name = "N")]
    zoom: u32,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    require_extension(&arguments.output, &["png"], None)?;
    check_output(&arguments.output)?;
    refuse_overwriting_input(&arguments.output, &arguments.font.font)?;
    let columns = blame(columns(arguments, arguments.font.open()?), &arguments.font.name())?;
    let picture = blame(draw(&columns), &arguments.font.name())?;
    write_atomically(&arguments.output, &encode_image(&enlarged(&picture, arguments.zoom)?)?)
}

/// The sizes, then a column for each kind of hinting that the font allows. Each begins with its heading.
fn columns(arguments: &Arguments, font: Font) -> Result<Vec<Vec<Layout>>> {
    let lay_out = |text: &str, font: &Font, size: f32, hinting: Hinting| {
        let options = RenderOptions::new(size).with_hinting(hinting).with_mode(arguments.mode);
        Layout::new(text, std::slice::from_ref(font), &options, &LayoutOptions::default())
    };
    let labels = Font::new(built_in_font(), 0)?;
    let label = |text: &str| lay_out(text, &labels, 10.0, Hinting::Full);
    let sizes = arguments.sizes.iter().map(|size| label(&size.to_string()));
    let mut columns = vec![[label("px")].into_iter().chain(sizes).collect::<Result<Vec<_>, _>>()?];
    // The fallback level would only repeat another column.
    for &(name, hinting) in HINTINGS.iter().filter(|(_, hinting)| *hinting != Hinting::Fallback) {
        let lines = arguments.sizes.iter().map(|&size| lay_out(&arguments.text, &font, size, hinting));
        match [label(name)].into_iter().chain(lines).collect() {
            Ok(column) => columns.push(column),
            Err(error) if error.kind() == ErrorKind::Unsupported => {
                warn(&format!("warning: no column for {name}: {error}"))
            }
            Err(error) => return Err(error.into()),
        }
    }
    if let Some(line) =
        columns.get(1).and_then(|column| column.get(1)).filter(|line| !line.missing().is_empty())
    {
        let report = format!(
            "no outline for {}",
            list_characters(&line.missing().iter().copied().map(u32::from).collect::<Vec<_>>())
        );
        ensure!(!line.glyphs().iter().all(|glyph| glyph.is_hidden && !glyph.is_picture), report);
        warn(&format!("warning: {report}"));
    }
    Ok(columns)
}

fn draw(columns: &[Vec<Layout>]) -> Result<Image> {
    let most = |lengths: &mut dyn Iterator<Item = f32>| lengths.fold(0.0, f32::max).ceil();
    let widths: Vec<f32> =
        columns.iter().map(|column| GUTTER + most(&mut column.iter().map(Layout::width))).collect();
    let heights: Vec<f32> = (0..columns[0].len())
        .map(|row| 1.0 + most(&mut columns.iter().map(|column| column[row].height())))
        .collect();
    let [width, height] =
        [widths.iter().sum::<f32>(), heights.iter().sum::<f32>() + GUTTER].map(|length| length as u32);
    let mut image = Image::new(PixelBox::new(0, 0, width, height), PixelFormat::Grey8)?;
    let cache = GlyphCache::default();
    image.canvas().fill(&Paint::default());
    let mut top = 0.5 * GUTTER;
    for (row, height) in heights.iter().enumerate() {
        let mut left = 0.5 * GUTTER;
        let baseline = most(&mut columns.iter().map(|column| column[row].lines()[0].baseline));
        for (layout, width) in columns.iter().map(|column| &column[row]).zip(&widths) {
            let corner = Point::new(left, top + baseline - layout.lines()[0].baseline);
            layout.draw(
                &cache,
                corner,
                &Decoration::default(),
                &mut image.canvas(),
                &Paint::new([0, 0, 0, 255]),
            )?;
            left += width;
        }
        top += height;
    }
    Ok(image)
}

fn enlarged(picture: &Image, zoom: u32) -> Result<Image> {
    let mut image =
        Image::new(PixelBox::new(0, 0, picture.width() * zoom, picture.height() * zoom), PixelFormat::Grey8)?;
    let stride = image.stride();
    let zoom = zoom as usize;
    for (index, pixel) in image.pixels_mut().iter_mut().enumerate() {
        *pixel = picture.pixels()[index / stride / zoom * picture.stride() + index % stride / zoom];
    }
    Ok(image)
}
