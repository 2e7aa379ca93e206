//! `glyphfield animate`.

use crate::cli::files::{
    StagedFile, commit_all, extension, read_bytes, read_text, refuse_overwriting_input, write_atomically,
};
use crate::cli::progress_bar;
use crate::formats::outline::svg;
use crate::formats::picture::{encode_image, straight_alpha};
use crate::scene::{Film, Player, Scene};
use anyhow::{Context, Result, bail, ensure};
use glyphfield::image::Image;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// The scene, in TOML. Fonts and images are found beside it.
    scene: PathBuf,
    /// What to write: an animated .png, numbered frames such as frame-%04d.png, or a still .svg.
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Write only this moment.
    #[arg(long, value_name = "SECONDS")]
    time: Option<f32>,
}

/// What stands before and after the `%d` or `%04d` in a file's name, and the least number of digits.
fn numbering(path: &Path) -> Option<(&str, usize, &str)> {
    let (before, rest) = path.file_name()?.to_str()?.rsplit_once('%')?;
    let (digits, after) = rest.split_once('d')?;
    Some((before, if digits.is_empty() { 0 } else { digits.parse::<u8>().ok()?.into() }, after))
}

fn animated_png(film: &Film, frames: impl Iterator<Item = Result<Image>>) -> Result<Vec<u8>> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, film.width, film.height);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(png::Compression::Fast);
    encoder.set_animated(film.frames, 0)?;
    encoder.set_frame_delay(1, film.frames_per_second as u16)?;
    let mut writer = encoder.write_header()?;
    let mut previous = Vec::new();
    let stride = 4 * film.width as usize;
    for frame in frames {
        let pixels = straight_alpha(frame?.pixels());
        // A frame holds only the rows from the first that changed to the last.
        let has_changed = |&row: &usize| {
            previous.get(row * stride..(row + 1) * stride) != Some(&pixels[row * stride..][..stride])
        };
        let mut changed = (0..film.height as usize).filter(has_changed);
        let top = changed.next().unwrap_or(0);
        let bottom = changed.next_back().unwrap_or(top) + 1;
        writer.reset_frame_position()?;
        writer.set_frame_dimension(film.width, (bottom - top) as u32)?;
        writer.set_frame_position(0, top as u32)?;
        writer.write_image_data(&pixels[top * stride..bottom * stride])?;
        previous = pixels;
    }
    writer.finish()?;
    Ok(file)
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let output = &arguments.output;
    let name = || arguments.scene.display().to_string();
    refuse_overwriting_input(output, [&arguments.scene])?;
    let load = |file: &str| {
        let path = arguments.scene.with_file_name("").join(file);
        ensure!(!path.exists() || path.is_file(), "{} is not a plain file", path.display());
        refuse_overwriting_input(output, [&path])?;
        read_bytes(&path)
    };
    let scene = Scene::parse(&read_text(&arguments.scene)?, &load).with_context(name)?;
    let film = &scene.film;
    let mut player = Player::new(&scene).with_context(name)?;
    let count = if arguments.time.is_some() { 1 } else { film.frames };
    match extension(output).as_str() {
        "png" => {}
        "svg" => {
            ensure!(count == 1, "{} moves, and an SVG is still; choose a moment with --time", name());
            let outlines = player.seek(arguments.time.unwrap_or(0.0)).and_then(|()| player.outlines());
            return write_atomically(
                output,
                svg(film.width, film.height, &outlines.with_context(name)?).as_bytes(),
            );
        }
        _ => bail!("{}: name the output .png or .svg", output.display()),
    }

    let time = |frame: u32| arguments.time.unwrap_or(frame as f32 / film.frames_per_second as f32);
    let frames = (0..count).map(|frame| player.frame(time(frame)).with_context(name));
    let mut frames = progress_bar("Drawing frames", count as usize).wrap_iter(frames);
    match numbering(output) {
        Some((before, digits, after)) => {
            let staged = frames.enumerate().map(|(number, frame)| {
                let path = output.with_file_name(format!("{before}{number:0digits$}{after}"));
                StagedFile::new(&path, &encode_image(&frame?)?)
            });
            commit_all(staged.collect::<Result<_>>()?)
        }
        None if count == 1 => frames.try_for_each(|frame| write_atomically(output, &encode_image(&frame?)?)),
        None => write_atomically(output, &animated_png(film, frames)?),
    }
}
