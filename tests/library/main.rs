//! Tests of the library through its public Rust interface.

mod atlas;
mod color;
mod coverage;
mod design;
mod drawn_font;
mod fields;
mod floors;
mod hint;
mod instruction_sets;
mod kern;
mod layered_font;
mod motion;
mod options;
mod overlaps;
mod pictures;
mod reference;
mod render;
mod status;
mod storage;
mod strikes;
mod text;
mod trace;
mod truth;
mod zones;
