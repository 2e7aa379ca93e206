//! The `hint-transfer` program.

mod compile;
mod export;
mod lift;
mod points;

use clap::{CommandFactory, Parser, Subcommand};
use std::io::Write;
use std::process::ExitCode;

const PROGRAM: &str = "hint-transfer";
const NO_SOURCES: &str = "the font has no VTT sources; recover them with `hint-transfer lift`";

/// Gives a TrueType font the hints of a hand-hinted one.
#[derive(Parser)]
#[command(name = PROGRAM, version, arg_required_else_help = true)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Write a font's VTT sources to a folder, as text
    Export(export::Arguments),
    /// Compile VTT sources into a font's instructions
    Compile(compile::Arguments),
    /// Recover VTT sources from a font's instructions
    Lift(lift::Arguments),
    /// Print where a font's instructions put each point
    Points(points::Arguments),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

/// Runs the program on the process's arguments.
pub fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Export(arguments) => export::run(&arguments),
        Command::Compile(arguments) => compile::run(&arguments),
        Command::Lift(arguments) => lift::run(&arguments),
        Command::Points(arguments) => points::run(&arguments),
        Command::Completions { shell } => print_completions(shell),
    };
    super::finish(PROGRAM, outcome)
}

/// Prints to standard output. A reader such as `head` may stop listening.
fn say(text: &str) -> anyhow::Result<()> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

fn print_completions(shell: clap_complete::Shell) -> anyhow::Result<()> {
    // The generator panics if it cannot write, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), PROGRAM, &mut script);
    Ok(std::io::stdout().write_all(&script)?)
}
