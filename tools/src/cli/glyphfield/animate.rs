//! `glyphfield animate`.

use crate::cli::files::{
    Disk, StagedFile, check_output, commit_all, extension, read_bytes, refuse_overwriting_input,
    write_atomically,
};
use crate::cli::progress_bar;
use crate::cli::terminal::print;
use crate::formats::files::Files;
use crate::formats::png::{Animation, encode_animation, encode_image, straight_alpha};
use crate::formats::svg;
use crate::formats::text::decode_source_text;
use crate::scene::{Player, Scene};
use anyhow::{Context, Result, ensure};
use glyphfield::image::Image;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// The scene, in TOML. Fonts and images are found beside it.
    scene: PathBuf,
    /// What to write: an animated .png, numbered frames such as frame-%04d.png, or a still .svg.
    /// With -, frames go to standard output as raw RGBA, for a video encoder.
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Write only this moment.
    #[arg(long, value_name = "SECONDS")]
    time: Option<f32>,
    /// Draw the same view at this width, for a quick look or a larger film.
    #[arg(long, value_name = "PIXELS")]
    width: Option<u32>,
}

/// A file's name with a `%d` or `%04d` in it, which stands for the frame's number.
struct Numbering<'a> {
    before: &'a str,
    least_digits: usize,
    after: &'a str,
}

impl<'a> Numbering<'a> {
    fn of(path: &'a Path) -> Option<Self> {
        let (before, rest) = path.file_name()?.to_str()?.rsplit_once('%')?;
        let (digits, after) = rest.split_once('d')?;
        let least_digits = if digits.is_empty() { 0 } else { digits.parse::<u8>().ok()?.into() };
        Some(Self { before, least_digits, after })
    }

    fn name(&self, number: usize) -> String {
        let Self { before, least_digits, after } = *self;
        format!("{before}{number:0least_digits$}{after}")
    }
}

/// Writes each frame's pixels to standard output, with alpha not premultiplied.
fn write_raw(frames: impl Iterator<Item = Result<Image>>, is_opaque: bool) -> Result<()> {
    let mut outcome = Ok(());
    print(|out| {
        for frame in frames.map_while(|frame| frame.map_err(|error| outcome = Err(error)).ok()) {
            match is_opaque {
                true => out.write_all(frame.pixels())?,
                false => out.write_all(&straight_alpha(frame.pixels()))?,
            }
        }
        Ok(())
    })?;
    outcome
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let output = &arguments.output;
    let name = || arguments.scene.display().to_string();
    refuse_overwriting_input(output, [&arguments.scene])?;
    let is_raw = output.as_os_str() == "-";
    let is_svg = extension(output) == "svg";
    ensure!(
        is_raw || is_svg || extension(output) == "png",
        "{}: name the output .png or .svg",
        output.display()
    );
    let numbering = Numbering::of(output).filter(|_| !is_svg);
    let first_frame = numbering.as_ref().map(|numbering| output.with_file_name(numbering.name(0)));
    if is_raw {
        ensure!(
            !std::io::stdout().is_terminal(),
            "raw frames cannot be shown here; pipe them to a video encoder"
        );
    } else {
        check_output(first_frame.as_ref().unwrap_or(output))?;
    }
    let load = |file: &str| {
        let path = arguments.scene.with_file_name("").join(file);
        ensure!(!path.exists() || path.is_file(), "{} is not a plain file", path.display());
        refuse_overwriting_input(output, [&path])?;
        read_bytes(&path)
    };
    let text = decode_source_text(&Disk.read(&arguments.scene)?).with_context(name)?;
    let mut scene = Scene::parse(&text, &load).with_context(name)?;
    if let Some(width) = arguments.width {
        scene.film.resize(width).with_context(name)?;
    }
    let film = &scene.film;
    let mut player = Player::new(&scene).with_context(name)?;
    let count = if arguments.time.is_some() { 1 } else { film.frames };
    if is_svg {
        ensure!(count == 1, "{} moves, and an SVG is still; choose a moment with --time", name());
        let outlines = player.seek(arguments.time.unwrap_or(0.0)).and_then(|()| player.outlines());
        return write_atomically(
            output,
            svg::encode(film.width, film.height, &outlines.with_context(name)?).as_bytes(),
        );
    }

    let time = |frame: u32| arguments.time.unwrap_or(frame as f32 / film.frames_per_second as f32);
    let frames = (0..count).map(|frame| player.frame(time(frame)).with_context(name));
    let mut frames = progress_bar("Drawing frames", count as usize).wrap_iter(frames);
    match numbering {
        None if is_raw => write_raw(frames, film.background[3] == u8::MAX),
        Some(numbering) => {
            let paths = (0..count as usize).map(|number| output.with_file_name(numbering.name(number)));
            paths.clone().filter(|path| path.exists()).try_for_each(|path| check_output(&path))?;
            let staged =
                paths.zip(frames).map(|(path, frame)| StagedFile::new(&path, &encode_image(&frame?)?));
            commit_all(staged.collect::<Result<_>>()?)
        }
        None if count == 1 => frames.try_for_each(|frame| write_atomically(output, &encode_image(&frame?)?)),
        None => {
            let animation = Animation {
                width: film.width,
                height: film.height,
                frames: film.frames,
                frames_per_second: film.frames_per_second as u16,
            };
            write_atomically(output, &encode_animation(&animation, frames)?)
        }
    }
}
