//! Tests of the library through its public Rust interface.

mod design;
mod kern;
mod motion;
mod trace;
mod truth;
