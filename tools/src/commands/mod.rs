//! The command lines: a folder for each program, and a file for each of its commands.

pub mod glyphfield;
pub mod hint_transfer;

use indicatif::{ProgressBar, ProgressStyle};
use std::process::ExitCode;

/// Prints a command's failure and gives the exit code: 1 for bad input. Clap exits with 2 for bad usage.
fn finish(program: &str, outcome: anyhow::Result<()>) -> ExitCode {
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{program}: {error:#}");
            ExitCode::FAILURE
        }
    }
}

/// A progress bar on standard error, drawn only if that is a terminal.
pub fn progress_bar(label: &'static str, steps: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(steps as u64)
        .with_style(style)
        .with_message(label)
        .with_finish(indicatif::ProgressFinish::AndClear)
}
