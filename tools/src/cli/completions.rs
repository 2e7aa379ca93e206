//! The `completions` command of both programs.

use super::terminal;
use anyhow::Result;

/// Prints a script that completes `program`'s commands and options.
pub fn run(shell: clap_complete::Shell, mut program: clap::Command) -> Result<()> {
    let name = program.get_name().to_owned();
    // The generator panics if it cannot write, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut program, name, &mut script);
    terminal::print(|out| out.write_all(&script))
}
