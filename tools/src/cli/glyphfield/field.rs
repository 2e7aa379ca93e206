//! `glyphfield field`.

use super::choices::one_of;
use super::texture::TextureArguments;
use crate::cli::blame;
use crate::cli::files::{
    Disk, StagedFile, check_output, commit_all, refuse_overwriting_input, require_extension,
};
use crate::cli::terminal::{say, warn};
use crate::formats::files::Files;
use crate::formats::picture::{decode_picture, is_picture};
use crate::formats::picture_drawing::picture_drawing;
use crate::formats::png::encode_image;
use crate::formats::svg::{self, Drawing, Ink};
use crate::formats::texture::write_texture;
use anyhow::{Context, Result, ensure};
use glyphfield::msdf::Texture;
use glyphfield::shape::Transform;
use std::path::PathBuf;

/// The longer side, in texels, when no dimensions are given.
const DEFAULT_SIDE: f32 = 64.0;

const INKS: &[(&str, Ink)] = &[("any", Ink::Any), ("dark", Ink::Dark), ("light", Ink::Light)];

#[derive(clap::Args)]
pub struct Arguments {
    /// An SVG drawing, or a PNG or JPEG image, which is traced.
    drawing: PathBuf,
    /// Which paint is ink. With dark, light paint cuts holes, and with light, dark paint does. In an image that
    /// has nothing transparent, any is dark.
    #[arg(long, default_value = "any", value_parser = one_of(INKS))]
    ink: Ink,
    /// Take each pixel of an image as a square, and do not trace it. This suits icons and QR codes.
    #[arg(long)]
    pixel_art: bool,
    #[command(flatten)]
    texture: TextureArguments,
    /// The texture's size. The viewBox is mapped onto it. The default is 64 on the longer side.
    #[arg(long, num_args = 2, value_names = ["WIDTH", "HEIGHT"], value_parser = clap::value_parser!(u32).range(1..))]
    dimensions: Option<Vec<u32>>,
    /// Fit the ink and its range into the texture, whatever the viewBox.
    #[arg(long)]
    autoframe: bool,
    /// Also draw the field as a shader would, to this PNG.
    #[arg(long, value_name = "FILE")]
    preview: Option<PathBuf>,
    /// The preview's pixels to a texel.
    #[arg(long, default_value_t = 8.0, value_name = "SCALE")]
    preview_scale: f32,
    /// Print how far the sampled field is from the drawing.
    #[arg(long, alias = "estimateerror")]
    measure: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let name = || arguments.drawing.display().to_string();
    let output = &arguments.texture.output;
    let (options, format) = arguments.texture.resolve()?;
    arguments.preview.iter().try_for_each(|path| require_extension(path, &["png"], None))?;
    for path in arguments.preview.iter().chain([output]) {
        refuse_overwriting_input(path, [&arguments.drawing])?;
        check_output(path)?;
    }
    let drawing = read_drawing(arguments).with_context(name)?;
    warn_of_surprises(&drawing, &name());
    if let Some(element) = drawing.off_page.as_ref().filter(|_| arguments.autoframe) {
        warn(&format!("warning: {}: {element} is outside the viewBox, and is left out", name()));
    }
    let side = |length: f32| (DEFAULT_SIDE * length / drawing.width.max(drawing.height)).ceil() as u32;
    let (width, height) = arguments
        .dimensions
        .as_ref()
        .map_or((side(drawing.width), side(drawing.height)), |given| (given[0], given[1]));

    let mut transform = Transform::scale(width as f32 / drawing.width, height as f32 / drawing.height);
    if drawing.shape.is_empty() {
        warn(&format!("warning: {} has no ink", name()));
    } else if arguments.autoframe {
        let ink = drawing.shape.bounds();
        let scale = ((width as f32 - options.range) / ink.width())
            .min((height as f32 - options.range) / ink.height());
        ensure!(scale > 0.0, "the range leaves no room for the drawing in {width} x {height} texels");
        let centred = |texels: u32, low: f32, high: f32| 0.5 * (texels as f32 - scale * (low + high));
        transform = Transform {
            dx: centred(width, ink.x_min, ink.x_max),
            dy: centred(height, ink.y_min, ink.y_max),
            ..Transform::scale(scale, scale)
        };
    }

    let texture = blame(Texture::new(&drawing.shape, width, height, &transform, &options), &name())?;
    let mut files =
        vec![StagedFile::written_by(output, &|file| write_texture(file, &texture, format, false))?];
    if let Some(path) = &arguments.preview {
        files.push(StagedFile::new(
            path,
            &encode_image(&blame(texture.preview(arguments.preview_scale), "the preview")?)?,
        )?);
    }
    if arguments.measure {
        let found = texture.measure(&drawing.shape, &transform)?;
        say(&format!(
            "pixel-mismatch {:.3e}\nweighted-mismatch {:.3e}\nweighted-distance {:.3e}\n",
            found.pixels, found.weighted_pixels, found.weighted_distance
        ))?;
    }
    commit_all(files)
}

fn read_drawing(arguments: &Arguments) -> Result<Drawing> {
    let bytes = Disk.read(&arguments.drawing)?;
    if is_picture(&bytes) {
        return picture_drawing(&decode_picture(&bytes)?, arguments.ink, arguments.pixel_art);
    }
    ensure!(!arguments.pixel_art, "--pixel-art is for PNG and JPEG images");
    svg::parse(&bytes, arguments.ink)
}

fn warn_of_surprises(drawing: &Drawing, name: &str) {
    drawing.warnings.iter().for_each(|warning| warn(&format!("warning: {name}: {warning}")));
    if drawing.has_backdrop {
        warn(&format!(
            "warning: {name} has a background, which counts as ink; remove it, or give --ink dark or --ink light"
        ));
    }
    if drawing.has_covered_ink {
        warn(&format!(
            "warning: {name} has light paint that covers dark, and both count as ink; --ink dark lets it cut holes"
        ));
    }
}
