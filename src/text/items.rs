//! Splits a paragraph into items: stretches of one direction, script and font.

use super::fallback::Coverage;
use super::{Direction, is_continuation};
use crate::error::Result;
use crate::memory;
use harfrust::Script;
use std::ops::Range;
use unicode_bidi::{Level, ParagraphBidiInfo};

/// The most that the bidirectional algorithm takes for a byte, if the direction changes at every character.
const BIDI_BYTES: usize = 96;

#[derive(Clone, Debug)]
pub(super) struct Item {
    /// Bytes of the whole text.
    pub text: Range<usize>,
    pub level: Level,
    /// Digits and punctuation alone have none.
    pub script: Option<Script>,
    pub font: usize,
    /// A tab is an item of its own.
    pub is_tab: bool,
}

/// Controls, joiners, direction marks and variation selectors, which need no glyph.
pub(super) fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{AD}' | '\u{34F}' | '\u{61C}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{206F}')
        || matches!(character, '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}' | '\u{E0000}'..='\u{E0FFF}')
}

fn script_of(character: char) -> Option<Script> {
    Some(harfrust::unicode::script(character.into()))
        .filter(|script| ![b"Zyyy", b"Zinh", b"Zzzz"].contains(&&script.tag().to_be_bytes()))
}

/// A paragraph's items in the order of the text, and its own level.
pub(super) fn itemise(
    text: &str,
    paragraph: Range<usize>,
    direction: Direction,
    coverage: &mut Coverage<'_>,
) -> Result<(Vec<Item>, Level)> {
    let base = match direction {
        Direction::Auto => None,
        Direction::LeftToRight => Some(Level::ltr()),
        Direction::RightToLeft => Some(Level::rtl()),
    };
    let first = paragraph.start;
    let text = &text[paragraph];
    memory::check_room(text.len(), BIDI_BYTES)?;
    let bidi = ParagraphBidiInfo::new(text, base);
    let mut script = text.chars().find_map(script_of);
    let mut starts = text
        .char_indices()
        .filter(|&(at, character)| at == 0 || !is_continuation(character) || text[..at].ends_with('\t'))
        .peekable();
    let mut items: Vec<Item> = Vec::new();
    let mut choices = coverage.choices(text);
    while let Some((start, base)) = starts.next() {
        let end = starts.peek().map_or(text.len(), |next| next.0);
        script = script_of(base).or(script);
        let font = choices.font_at(start).or(items.last().map(|item| item.font)).unwrap_or(0);
        let is_tab = base == '\t';
        let level = if is_tab { bidi.paragraph_level } else { bidi.levels[start] };
        match items.last_mut() {
            Some(last)
                if (last.level, last.script, last.font) == (level, script, font)
                    && !last.is_tab
                    && !is_tab =>
            {
                last.text.end = first + end
            }
            _ => memory::push(
                &mut items,
                Item { text: first + start..first + end, level, script, font, is_tab },
            )?,
        }
    }
    Ok((items, bidi.paragraph_level))
}
