//! Finds where a line may end: where Unicode's rules allow it, and failing that between graphemes.

use super::graphemes::grapheme_ends;
use super::scripts::{SOFT_HYPHEN, is_breaking_space, is_invisible};
use crate::error::Result;
use crate::memory;
use std::ops::Range;

/// The places where the lines of one paragraph may end. Offsets are those of the whole text.
pub(super) struct Breaks<'a> {
    text: &'a str,
    /// Ascending.
    between_words: Vec<usize>,
}

impl<'a> Breaks<'a> {
    pub fn new(text: &'a str, paragraph: Range<usize>) -> Result<Self> {
        let own = &text[paragraph.clone()];
        let found = unicode_linebreak::linebreaks(own).map(|(at, _)| paragraph.start + at);
        let between_words = memory::collect(found)?;
        #[cfg(feature = "dictionaries")]
        let between_words = super::dictionaries::with_word_ends(between_words, own, paragraph.start)?;
        Ok(Self { text, between_words })
    }

    /// For a line that may end inside any word.
    pub fn between_graphemes(text: &'a str) -> Self {
        Self { text, between_words: Vec::new() }
    }

    /// The last place that ends a line from `start` no later than `limit`.
    pub fn last(&self, start: usize, limit: usize, paragraph_end: usize) -> Option<usize> {
        let word_end = self.between_words[..self.between_words.partition_point(|&at| at <= limit)].last();
        let has_writing = |&end: &usize| end > start && !self.text[start..end].chars().all(is_unseen);
        word_end.copied().filter(has_writing).or_else(|| {
            self.inside_word(start..paragraph_end).take_while(|&end| end <= limit).last().filter(has_writing)
        })
    }

    /// Where a line ends that has room for nothing. It still takes one grapheme.
    pub fn first(&self, rest: Range<usize>) -> usize {
        self.inside_word(rest.clone()).next().unwrap_or(rest.end)
    }

    /// The ends of graphemes, except that spaces and a soft hyphen stay with what is before them.
    fn inside_word(&self, rest: Range<usize>) -> impl Iterator<Item = usize> {
        let own = &self.text[rest.clone()];
        let clings = |character: char| character == SOFT_HYPHEN || is_breaking_space(character);
        grapheme_ends(own)
            .filter(move |&end| !own[end..].starts_with(clings))
            .map(move |end| rest.start + end)
    }
}

fn is_unseen(character: char) -> bool {
    is_invisible(character) && character != '\t'
}
