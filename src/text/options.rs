//! The options that apply to a whole layout, and their checks.

use crate::error::{Result, check_range, ensure};
use crate::glyphs::KerningSource;
use crate::limits::{MAX_ELLIPSIS_BYTES, MAX_LINE_SPACING, MAX_POSITION};
use crate::shape::Path;

pub(super) const ELLIPSIS: &str = "…";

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
    /// Downwards, in columns that follow each other leftwards. Latin and other horizontal scripts lie on their side.
    TopToBottom,
}

/// How text is shaped and broken into lines.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LayoutOptions<'a> {
    /// Lines are broken to fit this length, which is a column's height in vertical text.
    /// The default, 0, breaks only at line ends.
    pub width: f32,
    /// Where lines lie within the width, or else within the path or the longest line.
    pub align: Align,
    /// The direction in which paragraphs run.
    pub direction: Direction,
    /// Added between letters, except in scripts that join them. It turns optional ligatures off.
    pub letter_spacing: f32,
    /// Multiplies the fonts' own line height. The default is 1.
    pub line_spacing: f32,
    /// Whose kerning is used.
    pub kerning: KerningSource,
    /// OpenType features in HarfBuzz's syntax, separated by commas: `smcp,-liga,salt=2`.
    pub features: &'a str,
    /// A BCP 47 language, such as `tr`.
    pub language: &'a str,
    /// The height of every line, whatever its fonts and sizes. The default, 0, fits each line to what it holds.
    pub line_height: f32,
    /// The text is cut after this many lines. The default, 0, is no limit.
    pub max_lines: u32,
    /// What ends a text that was cut. The default is `…`. Without one, the last line ends where it would have wrapped.
    pub ellipsis: &'a str,
    /// Where tabs lead, ascending, from the side where the paragraph's writing starts.
    pub tab_stops: &'a [f32],
    /// Beyond the last of those, a tab leads to the next multiple of this. The default, 0, stands for two ems.
    pub tab_width: f32,
    /// Thickens the glyphs, and widens their advances to match.
    pub synthetic_bold: bool,
    /// Slants each glyph on its own baseline.
    pub synthetic_italic: bool,
    /// One contour, in pixels with y down, that the first baseline follows.
    pub path: Option<&'a Path>,
    /// How far along the path the lines begin.
    pub path_offset: f32,
}

setters!(LayoutOptions<'a> {
    with_width(width: f32),
    with_align(align: Align),
    with_direction(direction: Direction),
    with_letter_spacing(letter_spacing: f32),
    with_line_spacing(line_spacing: f32),
    with_kerning(kerning: KerningSource),
    with_features(features: &'a str),
    with_language(language: &'a str),
    with_line_height(line_height: f32),
    with_max_lines(max_lines: u32),
    with_ellipsis(ellipsis: &'a str),
    with_tab_stops(tab_stops: &'a [f32]),
    with_tab_width(tab_width: f32),
    with_synthetic_bold(synthetic_bold: bool),
    with_synthetic_italic(synthetic_italic: bool),
    with_path(path: Option<&'a Path>),
    with_path_offset(path_offset: f32),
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
            line_height: 0.0,
            max_lines: 0,
            ellipsis: ELLIPSIS,
            tab_stops: &[],
            tab_width: 0.0,
            synthetic_bold: false,
            synthetic_italic: false,
            path: None,
            path_offset: 0.0,
        }
    }
}

impl LayoutOptions<'_> {
    pub(super) fn check(&self) -> Result<()> {
        check_range("the width", self.width, 0.0, MAX_POSITION)?;
        check_range("the letter spacing", self.letter_spacing, -MAX_POSITION, MAX_POSITION)?;
        check_range("the line spacing", self.line_spacing, 0.0, MAX_LINE_SPACING)?;
        check_range("the line height", self.line_height, 0.0, MAX_POSITION)?;
        check_range("the tab width", self.tab_width, 0.0, MAX_POSITION)?;
        check_range("the offset along the path", self.path_offset, -MAX_POSITION, MAX_POSITION)?;
        self.tab_stops.iter().try_for_each(|&stop| check_range("a tab stop", stop, 0.0, MAX_POSITION))?;
        ensure!(self.tab_stops.is_sorted(), InvalidArgument, "the tab stops must ascend");
        ensure!(
            self.ellipsis.len() <= MAX_ELLIPSIS_BYTES,
            LimitExceeded,
            "the ellipsis has {} bytes; the limit is {MAX_ELLIPSIS_BYTES}",
            self.ellipsis.len()
        );
        ensure!(
            self.path.is_none() || !self.is_vertical(),
            InvalidArgument,
            "vertical text cannot follow a path"
        );
        Ok(())
    }

    pub(super) fn is_vertical(&self) -> bool {
        self.direction == Direction::TopToBottom
    }
}
