//! Splits a paragraph into items: stretches that are shaped together, since they have one direction, script, font and
//! setting.

use super::Direction;
use super::fallback::{Coverage, is_emoji};
use super::graphemes::first_grapheme;
use super::scripts::{ends_only_line, script_of};
use super::spans::{OBJECT, Styles};
use crate::error::Result;
use crate::glyphs::Font;
use crate::memory;
use harfrust::Script;
use std::ops::Range;
use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo};
use unicode_vo::Orientation;

/// The most that the bidirectional algorithm takes for a byte, if the direction changes at every character.
const BIDI_BYTES: usize = 96;
/// No character before Hebrew is written from right to left.
const FIRST_RIGHT_TO_LEFT: char = '\u{590}';

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// Letters along the line. In a column they lie on their side.
    Letters,
    /// Letters that stand upright in a column.
    Upright,
    /// Each tab is an item of its own.
    Tab,
    /// So is each inline box.
    InlineBox,
}

#[derive(Clone, Debug)]
pub(super) struct Item {
    /// Bytes of the whole text.
    pub text: Range<usize>,
    pub level: Level,
    pub script: Option<Script>,
    pub font: usize,
    /// The style that it starts in. Any others in it are set alike.
    pub style: usize,
    pub kind: Kind,
}

impl Item {
    fn continues_in(&self, next: &Self, styles: &Styles) -> bool {
        (self.level, self.script, self.font, self.kind) == (next.level, next.script, next.font, next.kind)
            && matches!(self.kind, Kind::Letters | Kind::Upright)
            && self.text.end == next.text.start
            && styles.are_set_alike(self.style, next.style)
    }
}

/// The level of a paragraph, and that of each byte unless all of them run from left to right.
fn levels(paragraph: &str, direction: Direction) -> Result<(Level, Option<Vec<Level>>)> {
    use BidiClass::{AL, AN, R, RLE, RLI, RLO};
    let reverses = |character: char| {
        character >= FIRST_RIGHT_TO_LEFT
            && matches!(unicode_bidi::bidi_class(character), R | AL | AN | RLE | RLO | RLI)
    };
    if direction != Direction::RightToLeft && (paragraph.is_ascii() || !paragraph.contains(reverses)) {
        return Ok((Level::ltr(), None));
    }
    let base = match direction {
        Direction::Auto => None,
        Direction::LeftToRight | Direction::TopToBottom => Some(Level::ltr()),
        Direction::RightToLeft => Some(Level::rtl()),
    };
    memory::check_room(paragraph.len(), BIDI_BYTES)?;
    let bidi = ParagraphBidiInfo::new(paragraph, base);
    // This gives tabs, and the spaces before them, the paragraph's own level.
    Ok((bidi.paragraph_level, Some(bidi.reordered_levels(0..paragraph.len()))))
}

/// Whether a character stands upright in a column. A bracket does only if the font has a turned glyph for it.
fn is_upright(character: char, font: &Font) -> Result<bool> {
    match unicode_vo::char_orientation(character) {
        // These kana and emoji are newer than the crate's table.
        Orientation::Rotated => {
            Ok(matches!(character, '\u{1AFF0}'..='\u{1B2FF}' | '\u{1FA00}'..='\u{1FAFF}'))
        }
        Orientation::TransformedOrRotated => {
            font.shaper()?.map_or(Ok(false), |shaper| shaper.has_vertical_form(character))
        }
        _ => Ok(true),
    }
}

/// A paragraph's items in the order of the text, and its own level. Line ends are in none of them.
///
/// `style_at` gives a byte's style, and where that ends.
pub(super) fn itemise(
    text: &str,
    paragraph: Range<usize>,
    direction: Direction,
    style_at: &dyn Fn(usize) -> (usize, usize),
    coverage: &mut Coverage<'_>,
) -> Result<(Vec<Item>, Level)> {
    let styles = coverage.styles;
    let (paragraph_level, levels) = levels(&text[paragraph.clone()], direction)?;
    let mut last_script = text[paragraph.clone()].chars().find_map(script_of);
    let mut items: Vec<Item> = Vec::new();
    let (mut style, mut style_end) = (0, 0);
    let mut start = paragraph.start;
    while let Some(base) = text[start..paragraph.end].chars().next() {
        if ends_only_line(base) {
            start += base.len_utf8();
            continue;
        }
        if start >= style_end {
            (style, style_end) = style_at(start);
        }
        let rest = &text[start..paragraph.end];
        let is_box = styles.setting(style).inline_box.is_some();
        let grapheme = if is_box { OBJECT } else { before_object(first_grapheme(rest)) };
        let neighbour = items.last().map(|item| (&text[item.text.clone()], item.font, item.style));
        let font = match is_box {
            true => styles.first_font(style),
            false => coverage.choose(grapheme, style, neighbour, &rest[grapheme.len()..]),
        };
        let kind = match base {
            _ if is_box => Kind::InlineBox,
            '\t' => Kind::Tab,
            _ if direction == Direction::TopToBottom && is_upright(base, &styles.fonts[font])? => {
                Kind::Upright
            }
            _ => Kind::Letters,
        };
        let own_script = script_of(base);
        last_script = own_script.or(last_script);
        // The rules of a script such as Khmer would keep the parts of a flag or a family from joining.
        let script = last_script.filter(|_| own_script.is_some() || !is_emoji(grapheme));
        let mut end = start + grapheme.len();
        if (kind, script) == (Kind::Letters, Some(Script::LATIN)) && levels.is_none() {
            let alike = &text[end..style_end.clamp(end, paragraph.end)];
            end += coverage.plain_ascii(alike, style, font);
        }
        let level = levels.as_ref().map_or(paragraph_level, |levels| levels[start - paragraph.start]);
        let item = Item { text: start..end, level, script, font, style, kind };
        match items.last_mut() {
            Some(last) if last.continues_in(&item, styles) => last.text.end = end,
            _ => memory::push(&mut items, item)?,
        }
        start = end;
    }
    Ok((items, paragraph_level))
}

/// A few signs make one grapheme with whatever follows them, but an inline box must stay apart.
fn before_object(grapheme: &str) -> &str {
    match grapheme.len() > OBJECT.len() {
        true => grapheme.find(OBJECT).filter(|&at| at > 0).map_or(grapheme, |at| &grapheme[..at]),
        false => grapheme,
    }
}
