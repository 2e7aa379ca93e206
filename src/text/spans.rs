//! Spans, which style parts of a text, and the styles that they come to beside the layout's own options.

use super::LayoutOptions;
use crate::error::{Result, check_range, ensure};
use crate::glyphs::Font;
use crate::limits::{MAX_POSITION, MAX_SPANS};
use crate::memory;
use crate::render::RenderOptions;
use crate::shape::{Point, Transform};
use std::collections::BTreeMap;
use std::ops::Range;

/// The character that stands for an inline box.
pub(super) const OBJECT: &str = "\u{FFFC}";
/// How much wider synthetic bold makes a stem, in ems.
const BOLD_EMS: f32 = 1.0 / 24.0;
/// How far synthetic italic leans for each unit of height. It is the tangent of twelve degrees.
pub(super) const SLANT: f32 = 0.212_556_56;
/// What a style takes beside its strings, with its place in the order of the text.
const STYLE_BYTES: usize = 256;

/// Room in a line for something that the caller draws. It stands on the baseline, or in the middle of a column.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct InlineBox {
    /// In pixels.
    pub width: f32,
    /// In pixels.
    pub height: f32,
}

impl InlineBox {
    /// A box of this size.
    pub const fn new(width: f32, height: f32) -> Self {
        Self { width, height }
    }
}

/// The style of a part of a text. What it leaves out is as in the rest of the layout.
///
/// A grapheme takes the style of its first character.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Span<'a> {
    /// Its bytes of the text.
    pub text: Range<usize>,
    /// Tried before the layout's fonts.
    pub fonts: &'a [Font],
    /// Pixels per em.
    pub size: Option<f32>,
    /// Red, green, blue and alpha, in place of the paint's.
    pub color: Option<[u8; 4]>,
    /// OpenType features, which are applied after the layout's.
    pub features: &'a str,
    /// A BCP 47 language, unless it is empty.
    pub language: &'a str,
    /// Added between letters, except in scripts that join them.
    pub letter_spacing: Option<f32>,
    /// How far it is raised, in pixels. In a column, that is rightwards.
    pub baseline_shift: f32,
    /// In place of the [`Decoration`](super::Decoration)'s.
    pub underline: Option<bool>,
    /// In place of the [`Decoration`](super::Decoration)'s.
    pub strike_through: Option<bool>,
    /// Thickens the glyphs, and widens their advances to match.
    pub synthetic_bold: Option<bool>,
    /// Slants each glyph on its own baseline.
    pub synthetic_italic: Option<bool>,
    /// Room to leave in place of its text, which must be one U+FFFC.
    pub inline_box: Option<InlineBox>,
}

setters!(Span<'a> {
    with_text(text: Range<usize>),
    with_fonts(fonts: &'a [Font]),
    with_size(size: Option<f32>),
    with_color(color: Option<[u8; 4]>),
    with_features(features: &'a str),
    with_language(language: &'a str),
    with_letter_spacing(letter_spacing: Option<f32>),
    with_baseline_shift(baseline_shift: f32),
    with_underline(underline: Option<bool>),
    with_strike_through(strike_through: Option<bool>),
    with_synthetic_bold(synthetic_bold: Option<bool>),
    with_synthetic_italic(synthetic_italic: Option<bool>),
    with_inline_box(inline_box: Option<InlineBox>),
});

impl Span<'_> {
    /// A span over these bytes that changes nothing yet.
    pub fn new(text: Range<usize>) -> Self {
        Self { text, ..Self::default() }
    }

    fn check(&self, index: usize, text: &str, render: &RenderOptions) -> Result<()> {
        check_part(text, &self.text, format_args!("span {index}"))?;
        if let Some(size) = self.size {
            render.with_size(size).check()?;
        }
        check_range(
            "a span's letter spacing",
            self.letter_spacing.unwrap_or(0.0),
            -MAX_POSITION,
            MAX_POSITION,
        )?;
        check_range("a span's baseline shift", self.baseline_shift, -MAX_POSITION, MAX_POSITION)?;
        if let Some(InlineBox { width, height }) = self.inline_box {
            check_range("an inline box's width", width, 0.0, MAX_POSITION)?;
            check_range("an inline box's height", height, 0.0, MAX_POSITION)?;
            ensure!(
                &text[self.text.clone()] == OBJECT,
                InvalidArgument,
                "span {index} is an inline box, so its text must be one U+FFFC"
            );
        }
        Ok(())
    }
}

/// Refuses bytes that are not whole characters of the text.
pub(super) fn check_part(text: &str, part: &Range<usize>, name: std::fmt::Arguments<'_>) -> Result<()> {
    let &Range { start, end } = part;
    ensure!(
        start <= end && end <= text.len(),
        InvalidArgument,
        "{name} runs from byte {start} to {end}, in a text of {}",
        text.len()
    );
    ensure!(
        text.is_char_boundary(start) && text.is_char_boundary(end),
        InvalidArgument,
        "{name} runs from byte {start} to {end}, which splits a character"
    );
    Ok(())
}

/// What decides a style's glyphs and their places, apart from its fonts. Text is shaped across any other change.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Setting {
    pub size: f32,
    /// The span's own, without the layout's.
    pub features: String,
    pub language: String,
    pub letter_spacing: f32,
    pub baseline_shift: f32,
    pub is_bold: bool,
    pub is_italic: bool,
    pub inline_box: Option<InlineBox>,
}

impl Setting {
    /// How far synthetic bold moves each edge outwards, in pixels.
    pub fn thickening(&self) -> f32 {
        if self.is_bold { 0.5 * BOLD_EMS * self.size } else { 0.0 }
    }

    /// The layout's `render` options for a glyph whose baseline runs in `direction`.
    pub fn render_options(&self, render: &RenderOptions, direction: Point) -> RenderOptions {
        let mut options =
            RenderOptions { size: self.size, embolden: render.embolden + self.thickening(), ..*render };
        // The transform moves glyphs in ems, and must move those of every size alike.
        options.transform.dx *= render.size / self.size;
        options.transform.dy *= render.size / self.size;
        let own = self.transform(direction);
        if own != Transform::IDENTITY {
            options.transform = own.then(&options.transform);
        }
        options
    }

    /// The slant and the turn of such a glyph, with y up.
    pub fn transform(&self, Point { x, y }: Point) -> Transform {
        let slant = Transform { xy: if self.is_italic { SLANT } else { 0.0 }, ..Transform::IDENTITY };
        slant.then(&Transform { xx: x, xy: y, yx: -y, yy: x, ..Transform::IDENTITY })
    }
}

#[derive(Clone, Debug)]
pub(super) struct Style {
    pub setting: Setting,
    /// A span's own, among [`Styles::fonts`].
    fonts: Range<usize>,
    pub color: Option<[u8; 4]>,
    pub underline: Option<bool>,
    pub strike_through: Option<bool>,
}

impl Style {
    fn new(span: &Span<'_>, first_font: usize, size: f32, options: &LayoutOptions<'_>) -> Result<Self> {
        memory::check_room_to_keep(STYLE_BYTES + span.features.len() + span.language.len())?;
        let setting = Setting {
            size: span.size.unwrap_or(size),
            features: span.features.to_owned(),
            language: span.language.to_owned(),
            letter_spacing: span.letter_spacing.unwrap_or(options.letter_spacing),
            baseline_shift: span.baseline_shift,
            is_bold: span.synthetic_bold.unwrap_or(options.synthetic_bold),
            is_italic: span.synthetic_italic.unwrap_or(options.synthetic_italic),
            inline_box: span.inline_box,
        };
        Ok(Self {
            setting,
            fonts: first_font..first_font + span.fonts.len(),
            color: span.color,
            underline: span.underline,
            strike_through: span.strike_through,
        })
    }
}

/// The styles of a text. The first is the layout's own, and each span's follows.
#[derive(Clone, Debug)]
pub(super) struct Styles {
    pub all: Vec<Style>,
    /// The layout's, and then each span's.
    pub fonts: Vec<Font>,
    /// For each font, the first index that it has. Text is shaped across spans that name the same font.
    first_mentions: Vec<usize>,
    own_font_count: usize,
    /// The bytes and the style of each span that is not empty, in the order of the text.
    stretches: Vec<(Range<usize>, usize)>,
}

impl Styles {
    pub fn new(
        text: &str,
        spans: &[Span<'_>],
        fonts: &[Font],
        render: &RenderOptions,
        options: &LayoutOptions<'_>,
    ) -> Result<Self> {
        ensure!(
            spans.len() <= MAX_SPANS,
            LimitExceeded,
            "there are {} spans; the limit is {MAX_SPANS}",
            spans.len()
        );
        let own_font_count = fonts.len();
        let mut fonts = memory::copy(fonts)?;
        let mut all = memory::with_capacity(spans.len() + 1)?;
        all.push(Style::new(&Span::default(), 0, render.size, options)?);
        for (index, span) in spans.iter().enumerate() {
            span.check(index, text, render)?;
            all.push(Style::new(span, fonts.len(), render.size, options)?);
            memory::extend(&mut fonts, span.fonts.iter().cloned())?;
        }
        let stretches = spans.iter().map(|span| span.text.clone()).zip(1..);
        let mut stretches = memory::collect(stretches.filter(|(bytes, _)| !bytes.is_empty()))?;
        stretches.sort_unstable_by_key(|(bytes, style)| (bytes.start, *style));
        for [(before, first), (after, second)] in stretches.array_windows() {
            ensure!(
                before.end <= after.start,
                InvalidArgument,
                "spans {} and {} overlap",
                first - 1,
                second - 1
            );
        }
        let mut mentioned = BTreeMap::new();
        let first_mention = |(index, font): (usize, &Font)| *mentioned.entry(font.id()).or_insert(index);
        let first_mentions = memory::collect(fonts.iter().enumerate().map(first_mention))?;
        Ok(Self { all, fonts, first_mentions, own_font_count, stretches })
    }

    pub fn has_spans(&self) -> bool {
        !self.stretches.is_empty()
    }

    pub fn setting(&self, style: usize) -> &Setting {
        &self.all[style].setting
    }

    /// The style of a byte, and where that style ends.
    pub fn at(&self, offset: usize) -> (usize, usize) {
        match self.stretches.get(self.stretches.partition_point(|(bytes, _)| bytes.end <= offset)) {
            Some((bytes, style)) if bytes.start <= offset => (*style, bytes.end),
            Some((bytes, _)) => (0, bytes.start),
            None => (0, usize::MAX),
        }
    }

    /// Whether text can be shaped across a change from one style to the other.
    pub fn are_set_alike(&self, one: usize, other: usize) -> bool {
        one == other || (self.setting(one) == self.setting(other) && self.setting(one).inline_box.is_none())
    }

    /// The style of a grapheme in text that was shaped in the style `shaped`.
    pub fn of_grapheme(&self, offset: usize, shaped: usize) -> usize {
        let (own, _) = self.at(offset);
        if self.are_set_alike(own, shaped) { own } else { shaped }
    }

    /// The indices of a style's fonts, in the order that they are tried. There is at least one.
    pub fn fonts_of(&self, style: usize) -> impl Iterator<Item = usize> + Clone {
        self.all[style].fonts.clone().chain(0..self.own_font_count).map(|index| self.first_mentions[index])
    }

    pub fn first_font(&self, style: usize) -> usize {
        self.fonts_of(style).next().unwrap_or(0)
    }
}
