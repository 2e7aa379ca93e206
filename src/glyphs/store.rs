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
use crate::memory;
use crate::pack::{BitmapKey, KeptPicture, PictureKey};
use crate::spare::Apart;
use foldhash::fast::RandomState;
use quick_cache::Weighter;
use quick_cache::unsync::{Cache, DefaultLifecycle};
use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

/// What an entry costs beyond its own data. It has a slot in tables that grow by doubling, the cache remembers its key
/// for a while after evicting it, and the allocator adds headers.
const BOOKKEEPING_BYTES: usize = 3 * (size_of::<Key>() + size_of::<Entry>() + 32) + 64;
/// The tables of an empty store.
const TABLE_BYTES: usize = 3072;

/// Names an entry. `font` is the font's id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Key {
    /// An adaptive field, with the classes of its error and its range.
    Field {
        font: u64,
        glyph: u32,
        error_class: u8,
        range_class: u8,
    },
    /// An exact field, which may be the rough one for small sizes.
    Exact {
        font: u64,
        glyph: u32,
        is_rough: bool,
    },
    /// A glyph's analysis for auto-hinting, with or without its upright stems.
    Hints {
        font: u64,
        glyph: u32,
        upright_stems: bool,
    },
    Bitmap {
        font: u64,
        bitmap: BitmapKey,
    },
    Picture {
        font: u64,
        picture: PictureKey,
    },
}

#[derive(Clone)]
pub(super) enum Entry {
    Field(Arc<Adf>),
    Exact(Arc<ExactField>),
    Hints(Arc<GlyphHints>),
    Bitmap(Arc<CachedBitmap>),
    Picture(Arc<KeptPicture>),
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
stored_as!(Picture, KeptPicture);

/// Charges each entry the bytes that it takes.
#[derive(Clone)]
pub(super) struct ByteWeighter;

impl Weighter<Key, Entry> for ByteWeighter {
    fn weight(&self, _: &Key, entry: &Entry) -> u64 {
        let own = match entry {
            Entry::Field(field) => field.memory(),
            Entry::Exact(field) => field.memory(),
            Entry::Hints(hints) => hints.memory(),
            Entry::Bitmap(bitmap) => bitmap.memory(),
            Entry::Picture(picture) => picture.memory(),
        };
        (own + BOOKKEEPING_BYTES) as u64
    }
}

pub(super) type Entries = Apart<Cache<Key, Entry, ByteWeighter, RandomState>>;

pub(super) struct Store {
    entries: RwLock<Entries>,
    pub polygons: Polygons,
}

impl Store {
    pub fn new(entry_budget: usize, polygon_budget: usize) -> Self {
        // Entries get only three fifths of the budget. The tables never shrink, so after many small entries they can
        // stay large while a few big entries fill that share.
        let weight = entry_budget.saturating_sub(TABLE_BYTES) / 5 * 3;
        let expected_entries = (entry_budget / 8192).clamp(32, 1 << 16);
        let entries = Cache::with(
            expected_entries,
            weight as u64,
            ByteWeighter,
            RandomState::default(),
            DefaultLifecycle::default(),
        );
        Self { entries: RwLock::new(Apart(entries)), polygons: Polygons::new(polygon_budget) }
    }

    /// Locks the entries for reading. Nothing can be added until the guard is dropped.
    #[inline]
    pub fn read(&self) -> RwLockReadGuard<'_, Entries> {
        self.entries.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn write(&self) -> RwLockWriteGuard<'_, Entries> {
        self.entries.write().unwrap_or_else(PoisonError::into_inner)
    }

    /// Keeps a value, and says whether its key is new.
    pub fn keep(&self, key: Key, entry: Entry) -> Result<bool> {
        let mut entries = self.write();
        let is_new = !entries.contains_key(&key);
        insert(&mut entries, key, entry).map(|()| is_new)
    }

    /// The value for `key`, which is made and kept if it is missing.
    ///
    /// No lock is held while it is made. Two threads may therefore both make it, but neither waits for the other.
    #[inline]
    pub fn get_or_make<T: Stored>(&self, key: Key, make: impl FnOnce() -> Result<T>) -> Result<Arc<T>> {
        self.get_or_make_shared(key, || make().map(Arc::new))
    }

    /// The same for a value that is made in place.
    #[inline]
    pub fn get_or_make_shared<T: Stored>(
        &self,
        key: Key,
        make: impl FnOnce() -> Result<Arc<T>>,
    ) -> Result<Arc<T>> {
        if let Some(value) = self.read().get(&key).and_then(T::from_entry) {
            return Ok(value.clone());
        }
        let value = make()?;
        insert(&mut self.write(), key, T::into_entry(value.clone()))?;
        Ok(value)
    }

    pub fn clear(&self) {
        self.write().clear();
        self.polygons.clear();
    }
}

fn insert(entries: &mut Entries, key: Key, entry: Entry) -> Result<()> {
    let weight = ByteWeighter.weight(&key, &entry) as usize;
    memory::check_room_for_entry(weight, entries.len() * BOOKKEEPING_BYTES)?;
    entries.insert(key, entry);
    Ok(())
}
