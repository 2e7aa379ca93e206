//! One font type, over a font file or a pack, and the caches that make drawing its glyphs fast.

mod bitmap;
mod cache;
mod designed;
mod draw;
mod font;
mod hinting;
mod kerning;
mod key;
mod packing;
mod polygons;
mod sources;
mod store;

pub use crate::font::{Axis, FontMetrics, KerningPair, NamedInstance};
pub use cache::{CacheOptions, CacheStats, GlyphCache, PlacedGlyph};
pub use designed::pack_fields;
pub use draw::GlyphMetrics;
pub use font::Font;
pub(crate) use font::ascending;
pub use kerning::KerningSource;
pub use packing::PackOptions;
