//! Keeps fields, hints and bitmaps within a byte budget, for any number of threads.

use super::bitmap::CachedBitmap;
use crate::adf::Adf;
use crate::error::Result;
use crate::hint::GlyphHints;
use crate::pack::BitmapKey;
// The fast hasher sends nearly all of a font's glyphs to one shard under some seeds.
use foldhash::quality as hashing;
use hashing::RandomState;
use quick_cache::sync::{Cache, DefaultLifecycle};
use quick_cache::{OptionsBuilder, Weighter};
use std::sync::Arc;

/// What an entry costs beyond its own data: its slot and its key's ghost in tables that grow by doubling, and the
/// allocator's headers.
const BOOKKEEPING_BYTES: usize = 3 * (size_of::<Key>() + size_of::<Entry>() + 32) + 64;
/// The tables of an empty shard.
const SHARD_BYTES: usize = 3072;
/// Each shard has its own lock and an equal part of the budget, which must still hold a large glyph.
const BUDGET_PER_SHARD: usize = 1 << 20;

/// Each begins with the font's id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Key {
    /// The glyph, and the classes of its error and range.
    Field(u64, u32, [u8; 2]),
    Hints(u64, u32),
    Bitmap(u64, BitmapKey),
}

#[derive(Clone)]
pub(super) enum Entry {
    Field(Arc<Adf>),
    Hints(Arc<GlyphHints>),
    Bitmap(Arc<CachedBitmap>),
}

/// Something that the store keeps.
pub(super) trait Stored: Sized {
    fn into_entry(value: Arc<Self>) -> Entry;
    fn from_entry(entry: Entry) -> Option<Arc<Self>>;
}

macro_rules! stored_as {
    ($variant:ident, $type:ty) => {
        impl Stored for $type {
            fn into_entry(value: Arc<Self>) -> Entry {
                Entry::$variant(value)
            }

            #[inline]
            fn from_entry(entry: Entry) -> Option<Arc<Self>> {
                if let Entry::$variant(value) = entry { Some(value) } else { None }
            }
        }
    };
}

stored_as!(Field, Adf);
stored_as!(Hints, GlyphHints);
stored_as!(Bitmap, CachedBitmap);

#[derive(Clone)]
pub(super) struct Bytes;

impl Weighter<Key, Entry> for Bytes {
    fn weight(&self, _: &Key, entry: &Entry) -> u64 {
        let own = match entry {
            Entry::Field(field) => field.memory(),
            Entry::Hints(hints) => hints.memory(),
            Entry::Bitmap(bitmap) => bitmap.memory(),
        };
        (own + BOOKKEEPING_BYTES) as u64
    }
}

pub(super) struct Store {
    pub entries: Cache<Key, Entry, Bytes, RandomState>,
}

impl Store {
    pub fn new(budget: usize) -> Self {
        let shards = 1 << (budget / BUDGET_PER_SHARD).clamp(1, 32).ilog2();
        // The tables never shrink, so after many small entries they stay large while few big ones fill the rest.
        let for_entries = budget.saturating_sub(shards * SHARD_BYTES) / 5 * 3;
        let mut options = OptionsBuilder::new();
        options
            .shards(shards)
            .estimated_items_capacity((budget / 8192).clamp(32 * shards, 1 << 16))
            .weight_capacity(for_entries as u64);
        let entries = match options.build() {
            Ok(options) => {
                Cache::with_options(options, Bytes, RandomState::default(), DefaultLifecycle::default())
            }
            Err(_) => {
                Cache::with(1, for_entries as u64, Bytes, RandomState::default(), DefaultLifecycle::default())
            }
        };
        Self { entries }
    }

    #[inline]
    pub fn get<T: Stored>(&self, key: &Key) -> Option<Arc<T>> {
        self.entries.get(key).and_then(T::from_entry)
    }

    pub fn keep<T: Stored>(&self, key: Key, value: T) -> Arc<T> {
        let value = Arc::new(value);
        self.entries.insert(key, T::into_entry(value.clone()));
        value
    }

    /// Two threads may both make a missing value. They make the same one, and neither waits.
    #[inline]
    pub fn get_or_make<T: Stored>(&self, key: Key, make: impl FnOnce() -> Result<T>) -> Result<Arc<T>> {
        match self.get(&key) {
            Some(value) => Ok(value),
            None => Ok(self.keep(key, make()?)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Key, hashing};
    use std::hash::BuildHasher;

    #[test]
    fn no_seed_crowds_an_alphabet_into_one_shard() {
        for seed in (0..2000u64).map(|step| step.wrapping_mul(0x9E37_79B9_7F4A_7C15)) {
            let shared = Box::leak(Box::new(foldhash::SharedSeed::from_u64(seed)));
            let (hasher, mut counts) = (hashing::SeedableRandomState::with_seed(!seed, shared), [0; 8]);
            // quick_cache takes the shard from the middle of the hash.
            (4..98).for_each(|glyph| {
                counts[(hasher.hash_one(Key::Field(1, glyph, [0; 2])) >> 32) as usize % 8] += 1
            });
            assert!(counts.iter().all(|&count| count <= 40), "{seed}: {counts:?}");
        }
    }
}
