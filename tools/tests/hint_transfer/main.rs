//! Tests of `hint-transfer` that need no fonts but our own samples and those of crates.

mod commands;
mod compiler;
mod damage;
mod interpreter;
mod lifting;
mod matching;
mod support;
mod talk;
mod transfer;
