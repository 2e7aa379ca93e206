//! Shapes, lays out and draws strings. Lengths are in pixels, with y down from the top of the first line.
//!
//! A [`Layout`] splits each paragraph into items of one direction, script and font, and shapes them with HarfRust. It
//! breaks lines where Unicode's rules allow, puts each line's items in visual order, and aligns it. Drawing goes
//! through a [`GlyphCache`](crate::glyphs::GlyphCache).

#[cfg(feature = "text")]
mod fallback;
#[cfg(feature = "text")]
mod items;
#[cfg(feature = "text")]
mod lines;
mod painting;
mod pointing;
#[cfg(feature = "text")]
mod shaping;

pub use painting::Decoration;
pub use pointing::Caret;

use crate::error::{Result, check_range, ensure};
use crate::glyphs::Font;
use crate::limits::{MAX_LINE_SPACING, MAX_POSITION, MAX_TEXT_BYTES};
use crate::memory;
use crate::render::{Pictures, RenderOptions};
use crate::shape::Point;
use std::ops::Range;
use std::sync::OnceLock;

/// Where lines lie within the width.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Align {
    /// On the side where each paragraph's writing starts.
    #[default]
    Start,
    /// On the left.
    Left,
    /// On the right.
    Right,
    /// In the middle.
    Center,
    /// Spread over the width, except for each paragraph's last.
    Justify,
}

/// The direction in which paragraphs run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Direction {
    /// That of each paragraph's first letter.
    #[default]
    Auto,
    /// Left to right.
    LeftToRight,
    /// Right to left.
    RightToLeft,
}

/// How text is shaped and broken into lines.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LayoutOptions<'a> {
    /// Lines are broken to fit this. The default, 0, breaks only at line ends.
    pub width: f32,
    /// Where lines lie within the width, or within the longest line if there is none.
    pub align: Align,
    /// The direction in which paragraphs run.
    pub direction: Direction,
    /// Added between letters, except in scripts that join them. It turns optional ligatures off.
    pub letter_spacing: f32,
    /// Multiplies the fonts' own line height. The default is 1.
    pub line_spacing: f32,
    /// Whose kerning is used.
    pub kerning: crate::glyphs::KerningSource,
    /// OpenType features in HarfBuzz's syntax, separated by commas: `smcp,-liga,salt=2`.
    pub features: &'a str,
    /// A BCP 47 language, such as `tr`.
    pub language: &'a str,
}

setters!(LayoutOptions<'a> {
    with_width(width: f32),
    with_align(align: Align),
    with_direction(direction: Direction),
    with_letter_spacing(letter_spacing: f32),
    with_line_spacing(line_spacing: f32),
    with_kerning(kerning: crate::glyphs::KerningSource),
    with_features(features: &'a str),
    with_language(language: &'a str),
});

impl Default for LayoutOptions<'_> {
    fn default() -> Self {
        Self {
            width: 0.0,
            align: Align::Start,
            direction: Direction::Auto,
            letter_spacing: 0.0,
            line_spacing: 1.0,
            kerning: Default::default(),
            features: "",
            language: "",
        }
    }
}

/// One glyph of a layout.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LayoutGlyph {
    /// The index of its font among those given.
    pub font: u32,
    /// Its id in that font.
    pub glyph: u32,
    /// The byte offset of the first character that it shows.
    pub cluster: u32,
    /// Where its origin is drawn.
    pub position: Point,
    /// How far it moves the pen.
    pub advance: f32,
    /// It belongs to right-to-left writing.
    pub is_right_to_left: bool,
    /// It has no outline to draw: a tab, or a glyph that its font holds only as a picture.
    pub is_hidden: bool,
    /// The layout draws it from a picture, whether it is hidden or not.
    pub is_picture: bool,
}

/// One line of a layout.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Line {
    /// Its bytes of the text, without the line end.
    pub text: Range<usize>,
    /// Its glyphs, which run from left to right.
    pub glyphs: Range<usize>,
    /// The left end of its writing. Trailing spaces hang beyond the ends.
    pub left: f32,
    /// The length of its writing.
    pub width: f32,
    /// The top of its band.
    pub top: f32,
    /// The height of its band.
    pub height: f32,
    /// The y of its baseline, a whole number.
    pub baseline: f32,
    /// The pen's position at its leftmost glyph.
    start: f32,
}

/// A text's glyphs in their places.
#[derive(Clone, Debug)]
pub struct Layout {
    text: String,
    fonts: Vec<Font>,
    render: RenderOptions,
    glyphs: Vec<LayoutGlyph>,
    lines: Vec<Line>,
    /// For each line, once it has been pointed at.
    stops: Vec<OnceLock<Vec<pointing::Stop>>>,
    missing: Vec<char>,
    width: f32,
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
        render.check()?;
        ensure!(!fonts.is_empty(), InvalidArgument, "a layout needs at least one font");
        ensure!(
            text.len() <= MAX_TEXT_BYTES,
            LimitExceeded,
            "the text has {} bytes; the limit is {MAX_TEXT_BYTES}",
            text.len()
        );
        check_range("the width", options.width, 0.0, MAX_POSITION)?;
        check_range("the letter spacing", options.letter_spacing, -MAX_POSITION, MAX_POSITION)?;
        check_range("the line spacing", options.line_spacing, 0.0, MAX_LINE_SPACING)?;

        let pictures = match render.pictures {
            Pictures::Auto if cfg!(feature = "pictures") => Pictures::Color,
            asked => asked,
        };
        memory::check_room_to_keep(text.len())?;
        Self {
            text: text.to_owned(),
            fonts: memory::copy(fonts)?,
            render: render.with_pictures(pictures),
            glyphs: Vec::new(),
            lines: Vec::new(),
            stops: Vec::new(),
            missing: Vec::new(),
            width: 0.0,
        }
        .flowed(options)
    }

    #[cfg(not(feature = "text"))]
    fn flowed(self, _: &LayoutOptions<'_>) -> Result<Self> {
        Err(crate::error::error!(Unsupported, "this build leaves out text layout"))
    }

    /// The lines, from the top. Empty text has one.
    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// The glyphs of all lines.
    pub fn glyphs(&self) -> &[LayoutGlyph] {
        &self.glyphs
    }

    /// The characters that no font can draw, ascending. Each shows as the first font's sign for that, or as a gap.
    pub fn missing(&self) -> &[char] {
        &self.missing
    }

    /// The width that lines were aligned in.
    pub fn width(&self) -> f32 {
        self.width
    }

    /// The height of all lines.
    pub fn height(&self) -> f32 {
        self.lines.last().map_or(0.0, |line| line.top + line.height)
    }
}

/// Whether a character only modifies the one before it, so that no caret or change of font comes between them.
fn is_continuation(character: char) -> bool {
    #[cfg(feature = "text")]
    if unicode_bidi::bidi_class(character) == unicode_bidi::BidiClass::NSM
        || (character.is_alphabetic()
            && unicode_linebreak::break_property(character.into())
                == unicode_linebreak::BreakClass::CombiningMark)
    {
        return true;
    }
    matches!(character, '\u{200C}' | '\u{200D}' | '\u{1F3FB}'..='\u{1F3FF}' | '\u{E0020}'..='\u{E007F}')
}
