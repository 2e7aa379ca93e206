//! Keeps glyphs' polygons, since reading and flattening an outline takes longer than drawing it at a text size.
//!
//! They lie end to end in one buffer, in a compact form with four bytes to a point, and a hash table says where each
//! starts. Nothing is evicted singly: when the buffer is full, it is emptied.

use crate::coverage::Polygon;
use crate::font::{HintTarget, OwnHints};
use crate::memory;
use crate::simd::LANES;
use foldhash::HashMap;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{PoisonError, RwLock};

/// The most that an entry takes, with the table's spare room.
const TABLE_BYTES_PER_ENTRY: usize = 80;
/// The table may have one entry for this many bytes of the budget, so that it stays within an eighth of that.
const BYTES_PER_ENTRY: usize = 8 * TABLE_BYTES_PER_ENTRY;
/// The first allocation has room for this many words and entries, which holds a screen of Latin text.
const FIRST_WORDS: usize = 8192;
const FIRST_ENTRIES: usize = 112;
/// The buffer is zeroed this many words at a time.
const ZEROED_WORDS: usize = 1024;
const MARK_WORDS: usize = 32;

/// Names one polygon.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PolygonKey {
    pub font: u64,
    pub glyph: u32,
    /// It serves up to this many pixels to the em.
    pub size_class: u16,
    pub own_hints: Option<OwnHintsKey>,
}

/// [`OwnHints`] in a form that compares exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct OwnHintsKey {
    size_bits: u32,
    target: HintTarget,
}

impl From<OwnHints> for OwnHintsKey {
    #[inline]
    fn from(hints: OwnHints) -> Self {
        Self { size_bits: hints.size.to_bits(), target: hints.target }
    }
}

impl PolygonKey {
    /// A word's index and one of its bits, which the glyphs of an alphabet do not share.
    #[inline(always)]
    fn mark(&self) -> (usize, u32) {
        let number = self.glyph.wrapping_add(37 * u32::from(self.size_class));
        ((number / u32::BITS) as usize % MARK_WORDS, 1 << (number % u32::BITS))
    }
}

impl Hash for PolygonKey {
    /// Hashes one number, because hashing the fields in turn measurably slows the drawing of a small glyph.
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let hinted_size = self.own_hints.map_or(0, |hints| hints.size_bits);
        let rest = u64::from(self.glyph) | u64::from(hinted_size ^ u32::from(self.size_class)) << 32;
        hasher.write_u128(u128::from(self.font) << 64 | u128::from(rest));
    }
}

#[derive(Default)]
struct Kept {
    /// The index of each polygon's first word.
    starts: HashMap<PolygonKey, u32>,
    /// Compact polygons end to end, followed by at least [`LANES`] words that vector code may overrun.
    words: Vec<i16>,
    /// The words that polygons take.
    used: usize,
}

/// Polygons within a byte budget, for any number of threads.
///
/// A polygon is quick to make again, so a thread that finds the lock taken carries on without it and never waits.
pub(super) struct Polygons {
    kept: RwLock<Kept>,
    /// The [mark](PolygonKey::mark) of every key that has been kept. A first drawing then needs no lock to learn that
    /// its polygon is missing.
    marks: [AtomicU32; MARK_WORDS],
    max_words: usize,
    max_entries: usize,
}

impl Polygons {
    pub fn new(budget: usize) -> Self {
        let budget = budget.min(u32::MAX as usize);
        Self {
            kept: RwLock::default(),
            marks: [const { AtomicU32::new(0) }; MARK_WORDS],
            max_words: budget / 8 * 7 / size_of::<i16>(),
            max_entries: budget / BYTES_PER_ENTRY,
        }
    }

    /// Copies a kept polygon into `polygon`, and says whether there was one.
    #[inline(always)]
    pub fn fetch(&self, key: &PolygonKey, polygon: &mut Polygon) -> bool {
        let (word, bit) = key.mark();
        self.marks[word].load(Relaxed) & bit != 0 && self.look_up(key, polygon)
    }

    fn look_up(&self, key: &PolygonKey, polygon: &mut Polygon) -> bool {
        let Ok(kept) = self.kept.try_read() else { return false };
        let Some(&start) = kept.starts.get(key) else { return false };
        polygon.read_compact(&kept.words[start as usize..]);
        true
    }

    /// Keeps a copy of `polygon`, unless it is too large, memory is short or another thread holds the lock.
    pub fn keep(&self, key: PolygonKey, polygon: &Polygon) {
        let Some(length) = polygon.compact_words().filter(|length| length + LANES <= self.max_words) else {
            return;
        };
        let Ok(mut kept) = self.kept.try_write() else { return };
        let Kept { starts, words, used } = &mut *kept;
        let mut start = *used;
        if start + length + LANES > self.max_words || starts.len() >= self.max_entries {
            starts.clear();
            start = 0;
        }
        let needed = start + length + LANES;
        if needed > words.capacity() {
            let grown = needed.max(2 * words.len()).max(FIRST_WORDS).min(self.max_words);
            if memory::reserve_exact(words, grown - words.len()).is_err() {
                return;
            }
        }
        if starts.len() == starts.capacity() {
            let more = starts.len().max(FIRST_ENTRIES.min(self.max_entries));
            if memory::check_room(starts.len() + more, TABLE_BYTES_PER_ENTRY).is_err() {
                return;
            }
            starts.reserve(more);
        }
        if needed > words.len() {
            // Little more than is needed is written, so the rest of the capacity causes no page faults.
            words.resize((needed + ZEROED_WORDS).min(words.capacity()), 0);
        }
        polygon.write_compact(&mut words[start..]);
        starts.insert(key, start as u32);
        *used = start + length;
        let (word, bit) = key.mark();
        self.marks[word].store(self.marks[word].load(Relaxed) | bit, Relaxed);
    }

    /// The bytes that it holds.
    pub fn memory(&self) -> usize {
        let kept = self.kept.read().unwrap_or_else(PoisonError::into_inner);
        kept.words.capacity() * size_of::<i16>() + kept.starts.capacity() * size_of::<(PolygonKey, u32)>()
    }

    pub fn clear(&self) {
        *self.kept.write().unwrap_or_else(PoisonError::into_inner) = Kept::default();
    }
}
