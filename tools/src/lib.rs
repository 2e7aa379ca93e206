//! The code behind the `glyphfield` and `hint-transfer` commands and the editor. It is not a public API.
//!
//! The core takes bytes and gives bytes. Only `cli`, behind the feature of that name, knows of files, terminals and
//! signals. docs/architecture.md gives the modules' floors.

// Those macros panic if a stream is closed or full.
#![deny(clippy::print_stdout, clippy::print_stderr)]

#[cfg(feature = "cli")]
pub mod cli;
pub mod editing;
pub mod finishing;
pub mod formats;
pub mod hinting;
pub mod limits;
pub mod scene;
pub mod sfnt;
