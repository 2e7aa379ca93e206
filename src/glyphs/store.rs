//! Keeps polygons, fields, hints and bitmaps within a byte budget, for any number of threads.
//!
//! One lock covers the entries, so that a reader can look up a whole run of glyphs while it holds that. A hit then
//! writes to no memory that another thread reads, which is what lets threads draw side by side.

use super::bitmap::CachedBitmap;
use super::polygons::Polygons;
use crate::adf::Adf;
use crate::error::Result;
use crate::field::ExactField;
use crate::hint::GlyphHints;
use crate::pack::BitmapKey;
use crate::spare::Apart;
use foldhash::fast::RandomState;
use quick_cache::Weighter;
use quick_cache::unsync::{Cache, DefaultLifecycle};
use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

/// What an entry costs beyond its own data: its slot and its key's ghost in tables that grow by doubling, and the
/// allocator's headers.
const BOOKKEEPING_BYTES: usize = 3 * (size_of::<Key>() + size_of::<Entry>() + 32) + 64;
/// The tables of an empty store.
const TABLE_BYTES: usize = 3072;

/// Each begins with the font's id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Key {
    /// The glyph, and the classes of its error and range.
    Field(u64, u32, [u8; 2]),
    /// The glyph, and whether the field is the rough one for small sizes.
    Exact(u64, u32, bool),
    /// The glyph, and whether its upright stems are among them.
    Hints(u64, u32, bool),
    Bitmap(u64, BitmapKey),
}

#[derive(Clone)]
pub(super) enum Entry {
    Field(Arc<Adf>),
    Exact(Arc<ExactField>),
    Hints(Arc<GlyphHints>),
    Bitmap(Arc<CachedBitmap>),
}

/// Something that the store keeps.
pub(super) trait Stored: Sized {
    fn into_entry(value: Arc<Self>) -> Entry;
    fn from_entry(entry: &Entry) -> Option<&Arc<Self>>;
}

macro_rules! stored_as {
    ($variant:ident, $type:ty) => {
        impl Stored for $type {
            fn into_entry(value: Arc<Self>) -> Entry {
                Entry::$variant(value)
            }

            #[inline]
            fn from_entry(entry: &Entry) -> Option<&Arc<Self>> {
                if let Entry::$variant(value) = entry { Some(value) } else { None }
            }
        }
    };
}

stored_as!(Field, Adf);
stored_as!(Exact, ExactField);
stored_as!(Hints, GlyphHints);
stored_as!(Bitmap, CachedBitmap);

#[derive(Clone)]
pub(super) struct Bytes;

impl Weighter<Key, Entry> for Bytes {
    fn weight(&self, _: &Key, entry: &Entry) -> u64 {
        let own = match entry {
            Entry::Field(field) => field.memory(),
            Entry::Exact(field) => field.memory(),
            Entry::Hints(hints) => hints.memory(),
            Entry::Bitmap(bitmap) => bitmap.memory(),
        };
        (own + BOOKKEEPING_BYTES) as u64
    }
}

pub(super) type Entries = Apart<Cache<Key, Entry, Bytes, RandomState>>;

pub(super) struct Store {
    entries: RwLock<Entries>,
    pub polygons: Polygons,
}

impl Store {
    pub fn new(entry_budget: usize, polygon_budget: usize) -> Self {
        // The tables never shrink, so after many small entries they stay large while few big ones fill the rest.
        let weight = entry_budget.saturating_sub(TABLE_BYTES) / 5 * 3;
        let items = (entry_budget / 8192).clamp(32, 1 << 16);
        let entries =
            Cache::with(items, weight as u64, Bytes, RandomState::default(), DefaultLifecycle::default());
        Self { entries: RwLock::new(Apart(entries)), polygons: Polygons::new(polygon_budget) }
    }

    /// The entries. Nothing can be kept until they are dropped.
    #[inline]
    pub fn read(&self) -> RwLockReadGuard<'_, Entries> {
        self.entries.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn write(&self) -> RwLockWriteGuard<'_, Entries> {
        self.entries.write().unwrap_or_else(PoisonError::into_inner)
    }

    /// Keeps a value, and says whether its key is new.
    pub fn keep<T: Stored>(&self, key: Key, value: Arc<T>) -> bool {
        let mut entries = self.write();
        let is_new = !entries.contains_key(&key);
        entries.insert(key, T::into_entry(value));
        is_new
    }

    /// Two threads may both make a missing value. They make the same one, and neither waits for the other's.
    #[inline]
    pub fn get_or_make<T: Stored>(&self, key: Key, make: impl FnOnce() -> Result<T>) -> Result<Arc<T>> {
        if let Some(value) = self.read().get(&key).and_then(T::from_entry) {
            return Ok(value.clone());
        }
        let value = Arc::new(make()?);
        self.write().insert(key, T::into_entry(value.clone()));
        Ok(value)
    }

    pub fn clear(&self) {
        self.write().clear();
        self.polygons.clear();
    }
}
