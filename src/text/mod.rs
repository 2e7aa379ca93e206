//! Shapes, lays out and draws strings. Lengths are in pixels, with y down from the top of the first line.
//!
//! A [`Layout`] splits each paragraph into items of one direction, script, font and style, and shapes each once. It
//! breaks lines where Unicode's rules allow, puts each line's items in visual order, and aligns it. All of that happens
//! on straight, level lines, which are only then turned into columns or bent along a path. Drawing goes through a
//! [`GlyphCache`](crate::glyphs::GlyphCache).
//!
//! ```
//! use glyphfield::text::{Layout, LayoutOptions, Span};
//! use glyphfield::{Font, render::RenderOptions};
//!
//! let fonts = [Font::new(dejavu::sans::regular(), 0)?];
//! let warning = Span::new(0..8).with_color(Some([200, 0, 0, 255])).with_size(Some(24.0));
//! let options = LayoutOptions::default().with_width(200.0).with_max_lines(1);
//! let text = "Warning: the disk is almost full";
//! let layout = Layout::with_spans(text, &[warning], &fonts, &RenderOptions::new(16.0), &options)?;
//! assert!(layout.is_truncated());
//! # Ok::<(), glyphfield::Error>(())
//! ```

// A build without shaping keeps the types and the calls, but can make no layout to use them on.
#![cfg_attr(not(feature = "text"), allow(dead_code))]

#[cfg(feature = "text")]
mod arranging;
#[cfg(feature = "text")]
mod breaks;
mod course;
#[cfg(all(feature = "text", feature = "dictionaries"))]
mod dictionaries;
#[cfg(feature = "text")]
mod fallback;
mod frame;
mod graphemes;
#[cfg(feature = "text")]
mod items;
mod joins;
#[cfg(feature = "text")]
mod lines;
mod options;
mod painting;
mod parts;
mod pieces;
mod pointing;
mod rules;
#[cfg(feature = "text")]
mod scripts;
#[cfg(feature = "text")]
mod shaping;
mod spans;

pub use options::{Align, Direction, LayoutOptions};
pub use painting::Decoration;
pub(crate) use parts::Figure;
pub use pointing::Caret;
pub(crate) use rules::Strip;
pub use spans::{InlineBox, Span};

use crate::error::{Result, ensure};
use crate::glyphs::Font;
use crate::limits::MAX_TEXT_BYTES;
use crate::memory;
use crate::render::{Pictures, RenderOptions};
use crate::shape::{Point, Rect};
use frame::Frame;
use spans::Styles;
use std::ops::Range;
use std::sync::OnceLock;

/// One glyph of a layout.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LayoutGlyph {
    /// The index of its font among the layout's [`fonts`](Layout::fonts).
    pub font: u32,
    /// Its id in that font.
    pub glyph: u32,
    /// The byte offset of the first character that it shows.
    pub cluster: u32,
    /// Where its origin is drawn.
    pub position: Point,
    /// How far it moves the pen.
    pub advance: f32,
    /// The direction of its own baseline, at length one. It is (1, 0) unless it lies on its side or on a path.
    pub direction: Point,
    /// It belongs to right-to-left writing.
    pub is_right_to_left: bool,
    /// It has no outline to draw: a tab, an inline box, or a glyph that its font holds only as a picture.
    pub is_hidden: bool,
    /// The layout draws it from a picture, whether it is hidden or not.
    pub is_picture: bool,
    /// The text does not have it: it is the hyphen at a break, or a part of the ellipsis.
    pub is_inserted: bool,
    /// Its index among the [`Styles`].
    style: u32,
}

impl LayoutGlyph {
    /// The index of the span that gives it its size and colour.
    pub fn span(&self) -> Option<usize> {
        (self.style as usize).checked_sub(1)
    }

    fn is_drawn(&self) -> bool {
        self.is_picture || !self.is_hidden
    }
}

/// One line of a layout. A line on a path is described as if the path were straight.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Line {
    /// Its bytes of the text, without the line end.
    pub text: Range<usize>,
    /// Its glyphs, which run from left to right, or downwards.
    pub glyphs: Range<usize>,
    /// The left end of its writing, or the left side of a column. Trailing spaces hang beyond the ends.
    pub left: f32,
    /// The length of its writing, or the width of a column.
    pub width: f32,
    /// The top of its band, or of a column's writing.
    pub top: f32,
    /// The height of its band, or of a column's writing.
    pub height: f32,
    /// The y of its baseline, or the x of a column's centre line. It is a whole number.
    pub baseline: f32,
    /// The pen's position at its first glyph.
    start: f32,
}

/// The room that a layout left for an [`InlineBox`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PlacedBox {
    /// The index of its span.
    pub span: usize,
    /// Where it lies, with y down.
    pub rect: Rect,
}

/// What is measured for a line only when it is first needed.
#[derive(Clone, Debug, Default)]
struct LineDetails {
    stops: OnceLock<Vec<pointing::Stop>>,
    joined: OnceLock<Vec<joins::Joined>>,
}

/// A text's glyphs in their places.
#[derive(Clone, Debug)]
pub struct Layout {
    text: String,
    styles: Styles,
    render: RenderOptions,
    glyphs: Vec<LayoutGlyph>,
    /// The lines before the frame turns or bends them.
    lines: Vec<Line>,
    /// The same lines as columns, if the text is vertical.
    columns: Vec<Line>,
    details: Vec<LineDetails>,
    frame: Frame,
    inline_boxes: Vec<PlacedBox>,
    missing: Vec<char>,
    /// The length that lines were aligned in.
    length: f32,
    is_truncated: bool,
}

impl Layout {
    /// Lays out text. Each grapheme takes the first of `fonts` that has it, and an emoji the first that has it in
    /// colour.
    ///
    /// `render` gives the size and the hinting, and is kept for drawing. Its transform is applied only then.
    pub fn new(
        text: &str,
        fonts: &[Font],
        render: &RenderOptions,
        options: &LayoutOptions<'_>,
    ) -> Result<Self> {
        Self::with_spans(text, &[], fonts, render, options)
    }

    /// The same, with styles of their own for parts of the text. Spans may come in any order, but must not overlap.
    pub fn with_spans(
        text: &str,
        spans: &[Span<'_>],
        fonts: &[Font],
        render: &RenderOptions,
        options: &LayoutOptions<'_>,
    ) -> Result<Self> {
        render.check()?;
        ensure!(!fonts.is_empty(), InvalidArgument, "a layout needs at least one font");
        ensure!(
            text.len() <= MAX_TEXT_BYTES,
            LimitExceeded,
            "the text has {} bytes; the limit is {MAX_TEXT_BYTES}",
            text.len()
        );
        options.check()?;

        let pictures = match render.pictures {
            Pictures::Auto if cfg!(feature = "pictures") => Pictures::Color,
            asked => asked,
        };
        let render = render.with_pictures(pictures);
        let styles = Styles::new(text, spans, fonts, &render, options)?;
        memory::check_room_to_keep(text.len())?;
        Self::arranged(text, styles, render, options)
    }

    #[cfg(not(feature = "text"))]
    fn arranged(_: &str, _: Styles, _: RenderOptions, _: &LayoutOptions<'_>) -> Result<Self> {
        Err(crate::error::error!(Unsupported, "this build leaves out text layout"))
    }

    /// The lines, from the top, or the columns, from the right. Empty text has one.
    pub fn lines(&self) -> &[Line] {
        if self.frame.is_vertical() { &self.columns } else { &self.lines }
    }

    /// The glyphs of all lines.
    pub fn glyphs(&self) -> &[LayoutGlyph] {
        &self.glyphs
    }

    /// The fonts that were given, and then those of each span in turn.
    pub fn fonts(&self) -> &[Font] {
        &self.styles.fonts
    }

    /// Where the caller may draw what the inline boxes stand for, line by line. One that was cut off is left out.
    pub fn inline_boxes(&self) -> &[PlacedBox] {
        &self.inline_boxes
    }

    /// The characters that no font can draw, ascending. Each shows as the first font's sign for that, or as a gap.
    pub fn missing(&self) -> &[char] {
        &self.missing
    }

    /// Whether the limit on lines cut off some of the text.
    pub fn is_truncated(&self) -> bool {
        self.is_truncated
    }

    /// The width that lines were aligned in, or that of all columns.
    pub fn width(&self) -> f32 {
        if self.frame.is_vertical() { self.depth() } else { self.length }
    }

    /// The height of all lines, or the height that columns were aligned in.
    pub fn height(&self) -> f32 {
        if self.frame.is_vertical() { self.length } else { self.depth() }
    }

    /// The character at a byte offset of the text.
    pub(crate) fn character_at(&self, offset: u32) -> Option<char> {
        self.text.get(offset as usize..)?.chars().next()
    }

    /// How far the lines reach across their own direction.
    fn depth(&self) -> f32 {
        self.lines.last().map_or(0.0, |line| line.top + line.height)
    }
}
