//! Finds where a line may end: where Unicode's rules allow it, and failing that between graphemes.

#[cfg(feature = "dictionaries")]
use super::dictionaries::word_ends;
use super::graphemes::{first_grapheme, grapheme_ends};
use super::scripts::{SOFT_HYPHEN, is_breaking_space, is_invisible};
use crate::error::Result;
use std::ops::Range;
use unicode_linebreak::linebreaks;
use unicode_segmentation::GraphemeCursor;

/// A build without dictionaries breaks such scripts only at spaces, or between graphemes where a line is full.
#[cfg(not(feature = "dictionaries"))]
fn word_ends(_paragraph: &str, _first: usize) -> Result<Vec<usize>> {
    Ok(Vec::new())
}

/// The places where the lines of one paragraph may end. Offsets are those of the whole text.
pub(super) struct Breaks<'a> {
    text: &'a str,
    /// The ends of words in scripts that have no spaces, ascending.
    from_dictionaries: Vec<usize>,
}

impl<'a> Breaks<'a> {
    pub fn new(text: &'a str, paragraph: Range<usize>) -> Result<Self> {
        Ok(Self { text, from_dictionaries: word_ends(&text[paragraph.clone()], paragraph.start)? })
    }

    /// The last place that ends a line of `rest` no later than `limit`, between words if there is one.
    pub fn last(&self, rest: Range<usize>, limit: usize) -> Option<usize> {
        let known =
            self.from_dictionaries[..self.from_dictionaries.partition_point(|&at| at <= limit)].last();
        let word_end = self.last_by_rules(rest.clone(), limit).max(known.copied());
        let written = word_end.filter(|&end| has_writing(self.text, rest.start, end));
        written.or_else(|| last_inside_word(self.text, rest, limit))
    }

    /// The rules are only run from the last space between two letters, after which they remember nothing.
    fn last_by_rules(&self, rest: Range<usize>, limit: usize) -> Option<usize> {
        let end = self.text.ceil_char_boundary(limit + 1).min(rest.end);
        let parts_words = |&[before, space, after]: &[u8; 3]| {
            space == b' ' && before.is_ascii_alphabetic() && after.is_ascii_alphabetic()
        };
        let last_letter = self.text.as_bytes()[rest.start..end].array_windows().rposition(parts_words);
        let start = rest.start + last_letter.unwrap_or(0);
        let near = &self.text[start..end];
        let allowed = || linebreaks(near).map(|(at, _)| at).take_while(|at| start + at <= limit);
        // The rules would part an accent from a space, and a Thai vowel from a sign of another script.
        let found = match allowed().last() {
            Some(at) if !is_between_graphemes(near, at) => last_between_graphemes(near, allowed()),
            found => found,
        };
        found.max(last_after_soft_hyphen(near)).map(|at| start + at)
    }
}

fn is_between_graphemes(text: &str, offset: usize) -> bool {
    GraphemeCursor::new(offset, text.len(), true).is_boundary(text, 0) == Ok(true)
}

/// The last of some ascending offsets that ends a grapheme. Asking about each would read a run of flags many times.
fn last_between_graphemes(text: &str, offsets: impl Iterator<Item = usize>) -> Option<usize> {
    let mut ends = grapheme_ends(text).peekable();
    let ends_grapheme = |offset: &usize| {
        while ends.next_if(|end| end < offset).is_some() {}
        ends.peek() == Some(offset)
    };
    offsets.filter(ends_grapheme).last()
}

/// The start of the last letter that follows a soft hyphen. The rules forbid a break after any hyphen in Hebrew.
fn last_after_soft_hyphen(text: &str) -> Option<usize> {
    let mut ends = text.rmatch_indices(SOFT_HYPHEN).map(|(at, own)| at + own.len());
    ends.find(|&end| text[end..].starts_with(char::is_alphabetic))
}

/// The length of a line without the spaces that hang at its end. A sign that goes before a space keeps it.
pub(super) fn written_length(line: &str) -> usize {
    let written = line.trim_end_matches(is_breaking_space);
    written.char_indices().next_back().map_or(0, |(last, _)| last + first_grapheme(&line[last..]).len())
}

/// The last place between graphemes that ends a line of `rest` no later than `limit`.
pub(super) fn last_inside_word(text: &str, rest: Range<usize>, limit: usize) -> Option<usize> {
    let start = rest.start;
    inside_word(text, rest)
        .take_while(|&end| end <= limit)
        .last()
        .filter(|&end| has_writing(text, start, end))
}

/// Where a line ends that has room for nothing. It still takes one grapheme.
pub(super) fn first_inside_word(text: &str, rest: Range<usize>) -> usize {
    let first_written = text[rest.clone()].find(is_writing).map_or(rest.end, |at| rest.start + at);
    inside_word(text, rest.clone()).find(|&end| end > first_written).unwrap_or(rest.end)
}

/// The ends of graphemes, except that spaces and a soft hyphen stay with what is before them.
fn inside_word(text: &str, rest: Range<usize>) -> impl Iterator<Item = usize> {
    let own = &text[rest.clone()];
    let is_blank = |character: char| character == SOFT_HYPHEN || is_breaking_space(character);
    let clings =
        move |after: &str| after.starts_with(is_blank) && first_grapheme(after).chars().all(is_blank);
    grapheme_ends(own).filter(move |&end| !clings(&own[end..])).map(move |end| rest.start + end)
}

fn is_writing(character: char) -> bool {
    character == '\t' || !is_invisible(character)
}

/// Whether a line would have anything in it but joiners, direction marks and the like.
fn has_writing(text: &str, start: usize, end: usize) -> bool {
    end > start && text[start..end].chars().rev().any(is_writing)
}
