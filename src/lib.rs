//! Draws type from outlines and distance fields.
//!
//! Start from [`Font`]: it draws glyphs by [`render::RenderOptions`], and [`text::Layout`], [`glyphs::GlyphCache`]
//! and [`atlas::Atlas`] build on it. Your own outlines start from [`shape::Path`].
//!
//! ```
//! use glyphfield::{Font, render::RenderOptions, shape::Point};
//!
//! let font = Font::new(dejavu::sans::regular(), 0)?;
//! let image = font.render(font.glyph_for('a').unwrap_or(0), &RenderOptions::new(48.0), Point::ZERO)?;
//! assert!(image.pixels().contains(&255));
//! # Ok::<(), glyphfield::Error>(())
//! ```
//!
//! Every option struct has a `with_*` method for each of its fields. Values are checked when the options are used.
//!
//! ```
//! use glyphfield::render::{Hinting, PixelMode, RenderOptions};
//!
//! let options = RenderOptions::new(13.0).with_hinting(Hinting::Light).with_mode(PixelMode::Rgb);
//! assert_eq!((options.size, options.hinting, options.mode), (13.0, Hinting::Light, PixelMode::Rgb));
//! ```

#![warn(missing_docs)]

#[macro_use]
mod setters;

pub mod adf;
pub mod atlas;
#[cfg(any(feature = "ffi", feature = "woff"))]
mod barrier;
mod bytes;
mod color;
mod coverage;
pub mod design;
mod error;
#[cfg(feature = "ffi")]
mod ffi;
pub mod field;
mod font;
pub mod glyphs;
pub mod gpu;
pub mod hint;
pub mod image;
#[doc(hidden)]
pub mod interpreter;
pub mod kern;
pub mod limits;
mod memory;
pub mod motion;
pub mod msdf;
mod pack;
pub mod painterly;
mod profile;
mod random;
pub mod render;
pub mod rle;
pub mod shape;
mod simd;
pub mod spacing;
mod spare;
mod stack;
#[cfg(feature = "test-hooks")]
#[doc(hidden)]
pub mod test_hooks;
pub mod text;
pub mod trace;

pub use error::{Error, ErrorKind, Result};
pub use glyphs::Font;
