//! The C ABI. Each function checks its arguments, converts them and calls the library.
//!
//! Every function trusts that a pointer which is not NULL is valid as the header describes it.

#![allow(unsafe_code, unsafe_op_in_unsafe_fn, non_camel_case_types)]
#![allow(clippy::missing_safety_doc, clippy::too_many_arguments)]

mod atlas;
mod atlas_options;
mod bodies;
mod cache;
mod design;
mod dynamic_atlas;
mod field;
mod field_buffer;
mod font;
mod glyph;
mod hint;
mod image;
mod kern;
mod motion;
mod pack;
mod painterly;
mod path;
mod pictures;
mod pointers;
mod process;
mod quads;
mod render;
mod rle;
mod spacing;
pub mod status;
mod text;
mod text_options;
mod texture;
mod trace;
mod values;
mod variations;
