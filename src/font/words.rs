//! Shapes running text a word at a time, so that a word which comes again is only copied.
//!
//! A word's glyphs include the space before it, and are shaped with the space after it. That gives just what shaping
//! the whole text would, if the font's rules [keep within words](super::space_rules). All the new words of a text are
//! shaped together, since each call to the shaper costs as much as several letters.

use super::Typeface;
use super::shaping::{Plan, ShapedGlyph};
use crate::error::Result;
use crate::memory;
use crate::shape::Point;
use harfrust::Buffer;
use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

/// A shorter text repeats too few words to pay for reading the font's rules.
const LEAST_BYTES: usize = 96;
/// The longest word that is kept, with its two spaces.
const KEY_BYTES: usize = 32;
/// The [`KEY_BYTES`] of this that start at `KEY_BYTES - n` blot out all but the first `n` bytes of a key.
const PADDING: [u8; 2 * KEY_BYTES] =
    *[[0; KEY_BYTES], [u8::MAX; KEY_BYTES]].as_flattened().first_chunk().unwrap();
/// A font forgets all its words once it has more of them, or of their glyphs. That keeps them within about a megabyte.
const KEPT_WORDS: usize = 3584;
const KEPT_GLYPHS: usize = 1 << 15;
/// The shaper looks beyond a word for the figures of a fraction.
const FRACTION_SLASH: char = '\u{2044}';

/// A plan's serial number, and a word's bytes. It is padded with 0xFF, which UTF-8 never has.
#[derive(PartialEq, Eq)]
struct Key(u64, [u128; KEY_BYTES / 16]);

impl Hash for Key {
    /// As numbers, the bytes are hashed several times more quickly than as a slice.
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.0);
        self.1.iter().for_each(|&half| hasher.write_u128(half));
    }
}

impl Key {
    /// The key of the first `length` bytes of `rest`, unless they are too many.
    #[inline]
    fn new(plan: &Plan, rest: &str, length: usize) -> Option<Self> {
        let padding = &PADDING[KEY_BYTES.checked_sub(length)?..][..KEY_BYTES];
        // Reading a fixed number of bytes is several times quicker than copying just the word's.
        let bytes: [u8; KEY_BYTES] =
            rest.as_bytes().first_chunk().copied().unwrap_or_else(|| {
                std::array::from_fn(|index| rest.as_bytes().get(index).copied().unwrap_or(0))
            });
        let padded: [u8; KEY_BYTES] = std::array::from_fn(|index| bytes[index] | padding[index]);
        Some(Self(plan.serial, bytemuck::cast(padded)))
    }
}

/// The words that a font has shaped.
#[derive(Default)]
pub(super) struct Words {
    /// Each word's index among `ends`.
    known: HashMap<Key, u32, foldhash::fast::RandomState>,
    /// Where each word's glyphs end, which is where the next one's begin.
    ends: Vec<u32>,
    /// Clusters count from the start of the word.
    glyphs: Vec<ShapedGlyph>,
}

impl Words {
    fn glyphs_of(&self, word: u32) -> &[ShapedGlyph] {
        let start = word.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.glyphs[start as usize..self.ends[word as usize] as usize]
    }

    /// Adds the glyphs of new words, which end at `text_ends` in the text that they were shaped in.
    fn add(&mut self, shaped: &[ShapedGlyph], text_ends: &[u32]) -> Result<()> {
        memory::reserve(&mut self.ends, text_ends.len())?;
        memory::reserve(&mut self.glyphs, shaped.len())?;
        let mut rest = shaped.iter().peekable();
        let mut start = 0;
        for &end in text_ends {
            while let Some(glyph) = rest.next_if(|glyph| glyph.cluster < end) {
                let cluster = glyph.cluster.saturating_sub(start);
                // The word before it may be any other next time.
                self.glyphs.push(ShapedGlyph { cluster, is_tied: glyph.is_tied || cluster == 0, ..*glyph });
            }
            self.ends.push(self.glyphs.len() as u32);
            start = end;
        }
        Ok(())
    }
}

/// The bytes of each word, which starts at a space unless it is the first.
fn split(text: &str) -> impl Iterator<Item = Range<usize>> {
    let spaces = text.bytes().enumerate().skip(1).filter(|&(_, byte)| byte == b' ').map(|(at, _)| at);
    spaces.chain([text.len()]).scan(0, |start, end| Some(std::mem::replace(start, end)..end))
}

impl Typeface {
    /// Appends the glyphs of `text`, whose clusters count from `first_cluster`. It gives false, and appends nothing, if
    /// the text has to be shaped whole.
    pub(super) fn shape_by_words(
        &self,
        text: &str,
        first_cluster: usize,
        plan: &Plan,
        buffer: &mut Buffer,
        glyphs: &mut Vec<ShapedGlyph>,
    ) -> Result<bool> {
        if text.len() < LEAST_BYTES
            || !plan.keeps_within_words.get_or_init(|| self.keeps_within_words(plan))
            || plan.moves_spaces.load(Relaxed)
            || text.contains(FRACTION_SLASH)
        {
            return Ok(false);
        }
        // A thread that finds the words in use does without them.
        let Ok(mut kept) = self.shaping.words.try_lock() else { return Ok(false) };
        // They are put back only when they are whole again.
        let mut words = std::mem::take(&mut *kept);
        let Some(found) = self.learn(text, plan, &mut words, buffer)? else { return Ok(false) };
        memory::reserve(glyphs, found.iter().map(|&(_, word)| words.glyphs_of(word).len()).sum())?;
        for (start, word) in found {
            let start = first_cluster as u32 + start;
            let placed = |glyph: &ShapedGlyph| ShapedGlyph { cluster: start + glyph.cluster, ..*glyph };
            glyphs.extend(words.glyphs_of(word).iter().map(placed));
        }
        if words.ends.len() <= KEPT_WORDS && words.glyphs.len() <= KEPT_GLYPHS {
            *kept = words;
        }
        Ok(true)
    }

    /// Shapes the words of `text` that are new, and gives every word's offset and index.
    fn learn(
        &self,
        text: &str,
        plan: &Plan,
        words: &mut Words,
        buffer: &mut Buffer,
    ) -> Result<Option<Vec<(u32, u32)>>> {
        let count = text.bytes().filter(|&byte| byte == b' ').count() + 1;
        let mut found = memory::with_capacity(count)?;
        let outcome = words.known.try_reserve(count.min(KEPT_WORDS).saturating_sub(words.known.len()));
        memory::reserved(outcome, words.known.capacity(), size_of::<Key>())?;
        memory::check_room(text.len(), 2)?;
        let mut new_text = String::new();
        let mut new_ends = Vec::new();
        let mut is_last_new = false;
        for word in split(text) {
            let key = Key::new(plan, &text[word.start..], text.len().min(word.end + 1) - word.start);
            let known = key.as_ref().and_then(|key| words.known.get(key)).copied();
            let index = known.unwrap_or((words.ends.len() + new_ends.len()) as u32);
            found.push((word.start as u32, index));
            is_last_new = known.is_none();
            if is_last_new {
                new_text.push_str(&text[word]);
                memory::push(&mut new_ends, new_text.len() as u32)?;
                words.known.extend(key.filter(|_| words.known.len() < KEPT_WORDS).map(|key| (key, index)));
            }
        }
        if new_ends.is_empty() {
            return Ok(Some(found));
        }
        if !is_last_new {
            new_text.push(' ');
        }
        let mut shaped = Vec::new();
        self.shape_whole(&new_text, 0..new_text.len(), plan, buffer, &mut shaped)?;
        // A `kern` table gives half of each kern to the second glyph, so a space can depend on the word before it.
        let is_moved_space = |glyph: &ShapedGlyph| {
            glyph.offset != Point::ZERO && new_text.as_bytes().get(glyph.cluster as usize) == Some(&b' ')
        };
        if shaped.chunk_by(|a, b| a.cluster == b.cluster).any(|cluster| is_moved_space(&cluster[0])) {
            plan.moves_spaces.store(true, Relaxed);
            return Ok(None);
        }
        words.add(&shaped, &new_ends).map(|()| Some(found))
    }
}
