//! One font type, over a font file or a pack, and the caches that make drawing its glyphs fast.
//!
//! To draw a glyph, a [`Font`] checks the options, finds the warp if the glyph is auto-hinted, and fetches what the
//! pixels are made from: a polygon for a plain fill, or a field for anything else. [`render`](crate::render) does the
//! rest. Colour glyphs and embedded bitmaps go to `color` instead. Polygons, fields and hints are made on first use
//! and kept within a byte budget.
//!
//! A [`GlyphCache`] keeps finished bitmaps as well, so that drawing a glyph again is only a copy. Nothing that is kept
//! ever changes the pixels.

mod bitmap;
mod cache;
mod cached_pictures;
mod designed;
mod draw;
mod face_analysis;
mod face_hints;
mod faults;
mod font;
mod grouping;
mod hinting;
mod kerning;
mod key;
mod long_runs;
mod packing;
mod pictures;
mod polygons;
mod saving;
mod selection;
#[cfg(feature = "text")]
mod shaping;
mod single;
mod sources;
mod spacing;
mod store;

#[doc(hidden)]
pub use crate::font::GlyphScript;
pub use crate::font::{Axis, FontMetrics, KerningPair, NamedInstance, Palette, PictureKind};
pub use cache::{CacheOptions, CacheStats, GlyphCache, PlacedGlyph};
pub use designed::pack_fields;
pub use draw::GlyphMetrics;
#[cfg(feature = "test-hooks")]
pub(crate) use draw::hints_for;
pub(crate) use faults::is_glyph_fault;
pub use font::Font;
pub(crate) use font::ascending;
pub use kerning::KerningSource;
pub use packing::PackOptions;
pub use selection::PackSelection;
#[cfg(feature = "text")]
pub(crate) use shaping::FontShaper;
pub(crate) use single::BitmapId;
