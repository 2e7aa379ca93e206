//! The `glyphfield` program.

use clap::Parser;
use std::process::ExitCode;

#[derive(Parser)]
#[command(name = "glyphfield", version, arg_required_else_help = true)]
struct Arguments {}

/// Runs the program on the process's arguments.
pub fn main() -> ExitCode {
    let Arguments {} = Arguments::parse();
    super::finish("glyphfield", Ok(()))
}
