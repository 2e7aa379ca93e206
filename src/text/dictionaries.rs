//! Finds the ends of words in Thai, Lao, Khmer and Myanmar, which are written without spaces.
//!
//! The words are those of ICU's dictionaries. Its own segmenter always takes the longest word that matches, which
//! leaves scraps of the next, and puts about one break in twelve inside a word. Here a run of letters is instead divided
//! so that it has the fewest letters outside any word, and then the fewest words.

use super::graphemes::grapheme_ends;
use crate::error::Result;
use crate::memory;
use icu_collections::char16trie::{Char16TrieIterator, TrieResult};
use icu_provider::{DataPayload, DataProvider, DataRequest};
use icu_segmenter::provider::{Baked, DictionaryForWordLineExtendedV1Marker};
use unicode_linebreak::{BreakClass, break_property};

/// Beside letters that are in no word, a word of fewer graphemes is taken for a part of the same unknown name.
const LEAST_SURE_GRAPHEMES: usize = 3;

type Dictionary = DataPayload<DictionaryForWordLineExtendedV1Marker>;

/// The language whose dictionary has a letter. Digits and punctuation have none.
fn language_of(character: char) -> Option<&'static str> {
    let language = match character {
        '\u{E00}'..='\u{E7F}' => "th",
        '\u{E80}'..='\u{EFF}' => "lo",
        '\u{1000}'..='\u{109F}' => "my",
        '\u{1780}'..='\u{17FF}' => "km",
        _ => return None,
    };
    (break_property(character.into()) == BreakClass::ComplexContext).then_some(language)
}

fn dictionary(language: &str) -> Option<Dictionary> {
    let request = DataRequest { locale: &language.parse().ok()?, metadata: Default::default() };
    Baked.load(request).ok()?.payload
}

/// The ends of such words within a paragraph. They ascend, and count from `first`.
pub(super) fn word_ends(paragraph: &str, first: usize) -> Result<Vec<usize>> {
    let mut ends = Vec::new();
    let mut end = if paragraph.is_ascii() { paragraph.len() } else { 0 };
    while let Some((start, language)) =
        paragraph[end..].char_indices().find_map(|(at, character)| Some((end + at, language_of(character)?)))
    {
        let rest = &paragraph[start..];
        end = start + rest.find(|next| language_of(next) != Some(language)).unwrap_or(rest.len());
        if let Some(dictionary) = dictionary(language) {
            let words = divide(&paragraph[start..end], &dictionary)?;
            memory::extend(&mut ends, sure_ends(&words).map(|at| first + start + at))?;
        }
    }
    Ok(ends)
}

/// The best way to divide the text from one grapheme on.
#[derive(Clone, Copy, Default)]
struct Division {
    /// The graphemes in no word, and the number of parts.
    cost: (u32, u32),
    /// The graphemes of the first part.
    length: usize,
    is_word: bool,
}

/// A word, or a grapheme that is in none.
struct Part {
    end: usize,
    graphemes: usize,
    is_word: bool,
}

fn divide(run: &str, dictionary: &Dictionary) -> Result<Vec<Part>> {
    let bounds = memory::collect([0].into_iter().chain(grapheme_ends(run)))?;
    let count = bounds.len() - 1;
    let mut best = memory::filled(count + 1, Division::default())?;
    for start in (0..count).rev() {
        let (unknown, parts) = best[start + 1].cost;
        best[start] = Division { cost: (unknown + 1, parts + 1), length: 1, is_word: false };
        let mut words = Char16TrieIterator::new(&dictionary.get().trie_data);
        for end in start + 1..=count {
            let (unknown, parts) = best[end].cost;
            match run[bounds[end - 1]..bounds[end]].chars().map(|letter| words.next(letter)).last() {
                None | Some(TrieResult::NoMatch) => break,
                // Of two divisions that are as good, the one with the longer first word is likelier.
                Some(TrieResult::Intermediate(_) | TrieResult::FinalValue(_))
                    if (unknown, parts + 1) <= best[start].cost =>
                {
                    best[start] = Division { cost: (unknown, parts + 1), length: end - start, is_word: true };
                }
                Some(_) => {}
            }
        }
    }
    let starts = std::iter::successors(Some(0), |&start| Some(start + best[start].length));
    memory::collect(starts.take_while(|&start| start < count).map(|start| {
        let Division { length, is_word, .. } = best[start];
        Part { end: bounds[start + length], graphemes: length, is_word }
    }))
}

/// The ends of all but the last part. Letters that are in no word, such as a sign of repetition, stay with the word
/// before them.
fn sure_ends(parts: &[Part]) -> impl Iterator<Item = usize> {
    let is_sure = |index: usize| {
        let is_beside_unknown =
            !parts[index - 1].is_word || parts.get(index + 1).is_some_and(|next| !next.is_word);
        parts[index].is_word && (parts[index].graphemes >= LEAST_SURE_GRAPHEMES || !is_beside_unknown)
    };
    (1..parts.len()).filter(move |&index| is_sure(index)).map(|index| parts[index - 1].end)
}
