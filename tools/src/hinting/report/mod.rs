//! Tells what a transfer did: on the terminal, as JSON, and as a page to review it by.
//!
//! `summary` gathers the facts, and `harm` ranks the glyphs by their `concern`s and their `exposure` to readers.
//! `terminal` and `page` present them. The page has a `specimen` of text, a `glyph_list` and a `value_table`. Each glyph
//! in the list has a `drawing` of its outline, with its hints as `arrows`, and a `proof` in pixels. All pixels come from
//! `scaler`, `drawable` and `picture`.

mod arrows;
mod concern;
mod controls;
mod drawable;
mod drawing;
mod exposure;
mod glyph_list;
mod harm;
mod page;
mod picture;
mod proof;
mod samples;
mod scaler;
mod sizes;
mod specimen;
mod summary;
mod terminal;
mod value_table;

pub use page::page;
pub use summary::Summary;
pub use terminal::{list_names, plain};
