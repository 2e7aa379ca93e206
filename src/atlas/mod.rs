//! Many glyphs in one texture, made at once or while a program runs.
//!
//! An [`Atlas`] measures every glyph's ink, packs the boxes tightly or in a grid, and then draws each glyph's
//! [`Texture`](crate::msdf::Texture) into its place, on several threads if asked. A [`DynamicAtlas`] finds room for one
//! glyph at a time, and grows or evicts when it is full.

mod dynamic;
mod fixed;
mod frame;
mod grid;
mod layout;
mod options;
mod plan;
mod shelves;
mod skyline;
mod threads;
mod tight;
mod tile;

pub(crate) use dynamic::TileKey;
pub use dynamic::{AtlasBitmap, AtlasMove, Content, DynamicAtlas, DynamicAtlasOptions};
pub use fixed::{Atlas, AtlasFont, SkippedGlyph};
pub use grid::AtlasGrid;
pub use options::{AtlasOptions, Axes, Dimensions, GridOptions, Padding, Unit};
pub use tile::AtlasGlyph;
