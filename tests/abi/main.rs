//! The C ABI, through its header and through clients in C, C++ and Python.

#![cfg(all(feature = "ffi", feature = "text", unix))]

mod clients;
#[path = "../library/damaged_font.rs"]
mod damaged_font;
mod fonts;
mod generate;
mod header;
mod host;
#[path = "../library/layered_font.rs"]
mod layered_font;
mod promises;
mod releases;
mod support;
