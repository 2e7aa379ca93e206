//! Turns a [`Layout`](crate::text::Layout) into what a GPU draws.
//!
//! [`Layout::quads`](crate::text::Layout::quads) gives a quad for each glyph, which reads its texels from an atlas.
//! [`Layout::field_quads`](crate::text::Layout::field_quads) gives quads that need none, but read a [`FieldBuffer`].
//!
//! ```
//! use glyphfield::atlas::{DynamicAtlas, DynamicAtlasOptions};
//! use glyphfield::gpu::QuadOptions;
//! use glyphfield::text::{Decoration, Layout, LayoutOptions};
//! use glyphfield::{Font, render::RenderOptions, shape::Point};
//!
//! let fonts = [Font::new(dejavu::sans::regular(), 0)?];
//! let layout = Layout::new("Game over", &fonts, &RenderOptions::new(48.0), &LayoutOptions::default())?;
//! let mut atlas = DynamicAtlas::new(&DynamicAtlasOptions::default())?;
//! let quads = layout.quads(&mut atlas, Point::ZERO, &Decoration::default(), &QuadOptions::default())?;
//! assert_eq!(quads.len(), 8);
//! # Ok::<(), glyphfield::Error>(())
//! ```

mod buffer;
mod cells;
mod field_quads;
mod placed;
mod quad;
mod quads;
mod record;

pub use buffer::{FIELD_ROW_WORDS, FieldBuffer, FieldBufferOptions};
pub use field_quads::FieldQuad;
pub use quad::Quad;
pub use quads::{AnyAtlas, QuadOptions, Selection};
