//! Printing that never panics.

use crate::hinting::report::plain;
use anyhow::{Context, Result};
use std::io::{BufWriter, ErrorKind, Write};
use std::path::PathBuf;

/// Gives `write` standard output. A reader such as `head` may stop listening.
pub fn print(write: impl FnOnce(&mut dyn Write) -> std::io::Result<()>) -> Result<()> {
    let mut out = BufWriter::new(std::io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome.context("cannot write to standard output"),
    }
}

pub fn say(text: &str) -> Result<()> {
    print(|out| out.write_all(text.as_bytes()))
}

/// Prints a line to standard error. The work goes on even if nobody reads it.
pub fn warn(text: &str) {
    let path = PathBuf::from(std::env::args_os().next().unwrap_or_default());
    let program = path.file_stem().unwrap_or_default().display();
    _ = std::io::stderr().write_all(format!("{program}: {}\n", plain(text, usize::MAX)).as_bytes());
}
