//! The code behind the `glyphfield` and `hint-transfer` commands. It is not a public API.

// Those macros panic if a stream is closed or full.
#![deny(clippy::print_stdout, clippy::print_stderr)]

pub mod commands;
pub mod export;
pub mod files;
pub mod import;
pub mod interpreter;
pub mod lift;
pub mod matching;
pub mod report;
pub mod scene;
pub mod sfnt;
pub mod transfer;
pub mod vtt;
