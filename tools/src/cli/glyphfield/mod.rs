//! The `glyphfield` program.

mod animate;
mod atlas;
mod atlas_job;
mod build;
mod choices;
mod exclusions;
mod field;
mod fonts;
mod kern;
mod msdf_atlas_gen;
mod pack;
mod packed_text;
mod proof;
mod render;
mod selection;
mod space;
mod texture;
mod trace;

use anyhow::Result;
use clap::{CommandFactory, Parser};
use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

/// Draws type from distance fields.
#[derive(Parser)]
#[command(name = "glyphfield", version, arg_required_else_help = true)]
enum Command {
    /// Draw text to a PNG.
    Render(Box<render::Arguments>),
    /// Draw a waterfall that compares the kinds of hinting.
    Proof(proof::Arguments),
    /// Make the distance field of an SVG drawing or an image.
    Field(field::Arguments),
    /// Make a texture atlas of a font's glyphs.
    Atlas(Box<atlas::Arguments>),
    /// Make an atlas from msdf-atlas-gen's own command line.
    #[command(override_help = msdf_atlas_gen::HELP)]
    MsdfAtlasGen(msdf_atlas_gen::Arguments),
    /// Store a font's glyphs as adaptive fields or compact outlines, to be drawn without the font.
    Pack(pack::Arguments),
    /// Set a font's side bearings from the shapes of its glyphs.
    Space(space::Arguments),
    /// Kern a font from the shapes of its glyphs.
    Kern(kern::Arguments),
    /// Turn a scan or a bitmap into outlines.
    Trace(trace::Arguments),
    /// Make a font from sheets of drawn letters, or from a file for each.
    Build(build::Arguments),
    /// Draw a scene of letters that are designed, moved and simulated.
    Animate(animate::Arguments),
    /// Print a script that completes these commands in a shell.
    Completions { shell: clap_complete::Shell },
}

/// Every subcommand and option.
pub fn interface() -> clap::Command {
    Command::command()
}

/// Runs the program on the process's arguments.
pub fn main() -> ExitCode {
    super::execute(|| run(Command::parse_from(for_clap(std::env::args_os().collect()))))
}

fn run(command: Command) -> Result<()> {
    match command {
        Command::Render(arguments) => render::run(&arguments),
        Command::Proof(arguments) => proof::run(&arguments),
        Command::Field(arguments) => field::run(&arguments),
        Command::Atlas(arguments) => atlas::run(&arguments),
        Command::MsdfAtlasGen(arguments) => msdf_atlas_gen::run(&arguments),
        Command::Pack(arguments) => pack::run(&arguments),
        Command::Space(arguments) => space::run(&arguments),
        Command::Kern(arguments) => kern::run(&arguments),
        Command::Trace(arguments) => trace::run(&arguments),
        Command::Build(arguments) => build::run(&arguments),
        Command::Animate(arguments) => animate::run(&arguments),
        Command::Completions { shell } => super::completions::run(shell, interface()),
    }
}

/// Rewrites the command lines that clap could not read as they are.
fn for_clap(mut words: Vec<OsString>) -> Vec<OsString> {
    let program = words.first().and_then(|path| Path::new(path).file_name()).unwrap_or_default();
    if program.to_string_lossy().to_lowercase().trim_end_matches(".exe") == msdf_atlas_gen::NAME {
        words.insert(1, msdf_atlas_gen::NAME.into());
    }
    match words.get(1).and_then(|command| command.to_str()) {
        Some(msdf_atlas_gen::NAME) => {
            words.insert(2, "--".into());
            words
        }
        Some("field") => with_double_dashes(words),
        Some("atlas") => atlas::with_further_fonts_last(with_double_dashes(words)),
        _ => words,
    }
}

/// msdfgen and msdf-atlas-gen spell long options with one dash, so `field` and `atlas` take that too.
fn with_double_dashes(mut words: Vec<OsString>) -> Vec<OsString> {
    for at in 2..words.len() {
        let name = words[at].to_str().and_then(|word| word.strip_prefix('-')).unwrap_or_default();
        let is_long = name.len() > 2 && name.bytes().all(|letter| letter.is_ascii_alphanumeric());
        if is_long && name.starts_with(char::is_alphabetic) && words[at - 1] != "--chars" {
            words[at] = format!("--{name}").into();
        }
    }
    words
}
