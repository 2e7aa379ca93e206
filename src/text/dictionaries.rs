//! Finds the ends of words in Thai, Lao, Khmer and Myanmar, which are written without spaces.

use super::graphemes::grapheme_ends;
use crate::error::Result;
use crate::memory;
use icu_segmenter::LineSegmenter;
use unicode_linebreak::{BreakClass, break_property};

/// The segmenter's time grows with the square of its text, so it gets at most this many bytes at once.
const WINDOW_BYTES: usize = 2048;
/// A word that ends this near to the end of a window might have gone on, and is found again in the next.
const UNSURE_BYTES: usize = 256;

fn is_unspaced(character: char) -> bool {
    break_property(character.into()) == BreakClass::ComplexContext
}

/// The ends of such words within a paragraph. They ascend, and count from `first`.
pub(super) fn word_ends(paragraph: &str, first: usize) -> Result<Vec<usize>> {
    let mut breaks = Vec::new();
    if paragraph.is_ascii() {
        return Ok(breaks);
    }
    let segmenter = LineSegmenter::new_dictionary();
    let mut end = 0;
    while let Some(start) = paragraph[end..].find(is_unspaced).map(|found| end + found) {
        end =
            paragraph[start..].find(|next| !is_unspaced(next)).map_or(paragraph.len(), |found| start + found);
        add_words(&segmenter, &paragraph[start..end], first + start, &mut breaks)?;
    }
    Ok(breaks)
}

/// Adds the ends of all but the last word in a run of such letters.
fn add_words(segmenter: &LineSegmenter, run: &str, first: usize, breaks: &mut Vec<usize>) -> Result<()> {
    let mut graphemes = grapheme_ends(run).peekable();
    let mut start = 0;
    while start < run.len() {
        let end = run.floor_char_boundary(start + WINDOW_BYTES);
        let sure_end = if end == run.len() { end } else { end - UNSURE_BYTES };
        let found = segmenter.segment_str(&run[start..end]).map(|at| start + at);
        let mut next = end;
        for at in found.filter(|&at| start < at && at < sure_end) {
            while graphemes.next_if(|&grapheme_end| grapheme_end < at).is_some() {}
            memory::extend(breaks, (graphemes.peek() == Some(&at)).then_some(first + at))?;
            next = at;
        }
        start = if end == run.len() { end } else { next };
    }
    Ok(())
}
