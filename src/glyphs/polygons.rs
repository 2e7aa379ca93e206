//! Keeps glyphs' polygons in compact form, since reading an outline takes longer than drawing it small.

use crate::coverage::Polygon;
use crate::font::HintTarget;
use crate::simd::LANES;
use foldhash::HashMap;
use std::hash::{Hash, Hasher};
use std::sync::{PoisonError, RwLock};

/// The budget for each entry of the table. With the table's spare room, the entries take an eighth of it at most.
const BYTES_PER_ENTRY: usize = 8 * 80;
/// A first screen of Latin text fits in this many words and entries, so that it causes no copying.
const FIRST_WORDS: usize = 8192;
const FIRST_ENTRIES: usize = 112;

/// Names one polygon.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PolygonKey {
    pub font: u64,
    pub glyph: u32,
    /// It serves up to this many pixels to the em.
    pub size_class: u16,
    /// The bits of the size that the font's own hints ran at, and their kind of pixel.
    pub hinted: Option<(u32, HintTarget)>,
}

impl Hash for PolygonKey {
    /// One word, because hashing the fields in turn shows in a small glyph's time.
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        let hinted_size = self.hinted.map_or(0, |(size, _)| size);
        let rest = u64::from(self.glyph) | u64::from(hinted_size ^ u32::from(self.size_class)) << 32;
        hasher.write_u128(u128::from(self.font) << 64 | u128::from(rest));
    }
}

#[derive(Default)]
struct Kept {
    starts: HashMap<PolygonKey, u32>,
    /// Compact polygons end to end, and after the last [`LANES`] words that are free.
    words: Vec<i16>,
}

/// Polygons within a byte budget, for any number of threads. When it is full it starts afresh.
///
/// A polygon is quick to make again, so a thread that finds it busy goes without and never waits.
pub(super) struct Polygons {
    kept: RwLock<Kept>,
    max_words: usize,
    max_entries: usize,
}

impl Polygons {
    pub fn new(budget: usize) -> Self {
        let budget = budget.min(u32::MAX as usize);
        Self {
            kept: RwLock::default(),
            max_words: budget / 8 * 7 / size_of::<i16>(),
            max_entries: budget / BYTES_PER_ENTRY,
        }
    }

    /// Copies a kept polygon into `polygon`, and says whether there was one.
    #[inline]
    pub fn fetch(&self, key: &PolygonKey, polygon: &mut Polygon) -> bool {
        let Ok(kept) = self.kept.try_read() else { return false };
        let Some(&start) = kept.starts.get(key) else { return false };
        polygon.read_compact(&kept.words[start as usize..]);
        true
    }

    pub fn keep(&self, key: PolygonKey, polygon: &Polygon) {
        let Some(length) = polygon.compact_words().filter(|length| length + LANES <= self.max_words) else {
            return;
        };
        let Ok(mut kept) = self.kept.try_write() else { return };
        let Kept { starts, words } = &mut *kept;
        let mut start = words.len().saturating_sub(LANES);
        if start + length + LANES > self.max_words || starts.len() >= self.max_entries {
            starts.clear();
            start = 0;
        }
        let needed = start + length + LANES;
        if needed > words.capacity() {
            let grown = needed.max(2 * words.len()).max(FIRST_WORDS).min(self.max_words);
            words.reserve_exact(grown - words.len());
            starts.reserve(FIRST_ENTRIES.min(self.max_entries).saturating_sub(starts.len()));
        }
        // Memory that is not written yet costs no page faults.
        words.resize(needed, 0);
        polygon.write_compact(&mut words[start..]);
        starts.insert(key, start as u32);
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
