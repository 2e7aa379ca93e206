//! The glyph cache: finished bitmaps, and the polygons and fields that they are made from, within one budget.
//!
//! The pen is rounded to one of a few places within its pixel, called phases. A bitmap is kept for each font, glyph,
//! set of options and phase, and is drawn at the pen's whole pixel.

use super::bitmap::CachedBitmap;
use super::cached_pictures::Stretch;
use super::font::{Font, Source, ascending};
use super::key::{Snapped, USUAL_PHASES, first_release_key, style, within_pixel};
use super::long_runs::is_long_run;
use super::pictures::DEFAULT_FOREGROUND;
use super::store::{Entries, Entry, Key, Store, Stored};
use crate::error::{Result, ensure};
use crate::image::{Canvas, Ink, Paint, Painted, PixelBox, PixelFormat};
use crate::limits::{MAX_CACHE_PHASES, MIN_CACHE_BUDGET};
use crate::memory;
use crate::pack::{BitmapKey, Contents, Pack, ROW_PHASE};
use crate::render::{Drawing, Pen, PixelMode, RenderOptions};
use crate::shape::Point;
use crate::spare::Apart;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Positions within a pixel in y, for text whose baseline is not level.
const MAX_ROW_PHASES: u32 = 4;
/// From this size, a phase that is made by shifting another's columns misplaces under 2% of a regular face's ink.
const SHIFT_FROM_SIZE: f32 = 224.0;
/// A glyph with more pixels than this is not stored, and only its visible part is drawn.
const MAX_CACHED_PIXELS: u64 = 1 << 20;
/// Up to this many, a grey glyph's pixels are quicker to draw than its runs.
const MAX_PIXELS_DRAWN_UNCODED: u64 = 1 << 12;
/// The store's lock is held for this many glyphs of up to this many pixels, so that no writer waits long.
const GLYPHS_PER_LOCK: usize = 128;
const MAX_PIXELS_UNDER_LOCK: u64 = 1 << 12;
/// Polygons get one part in this many of the budget.
const POLYGON_SHARE: usize = 8;

/// How a [`GlyphCache`] spends its memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CacheOptions {
    /// The most bytes that it holds, bookkeeping included. The default is 16 MiB, and the least 16 KiB.
    pub budget: usize,
    /// Horizontal positions within a pixel, from 1 to 64. The default is 4. Level text lies on whole rows.
    pub phases: u32,
    /// From 224 px, stores one grey bitmap per glyph and makes the other phases by shifting its columns.
    pub derive_phases: bool,
}

setters!(CacheOptions {
    with_budget(budget: usize),
    with_phases(phases: u32),
    with_derive_phases(derive_phases: bool),
});

impl Default for CacheOptions {
    fn default() -> Self {
        Self { budget: 16 << 20, phases: USUAL_PHASES, derive_phases: false }
    }
}

/// What a cache holds and how well it has served.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CacheStats {
    /// Glyphs drawn from a stored bitmap.
    pub hits: u64,
    /// Glyphs that had to be rendered.
    pub misses: u64,
    /// Bitmaps that were stored and are gone.
    pub evictions: u64,
    /// Bitmaps held.
    pub bitmaps: u64,
    /// Adaptive fields held.
    pub fields: u64,
    /// The bytes charged to the budget for everything held.
    pub bytes: u64,
}

/// A glyph and the pen's position for it, in pixels with y down.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct PlacedGlyph {
    /// The glyph's id.
    pub glyph: u32,
    /// Where its origin goes.
    pub position: Point,
}

#[derive(Default)]
struct Counters {
    hits: AtomicU64,
    misses: AtomicU64,
    /// Bitmaps that were ever stored.
    stored: AtomicU64,
}

/// Draws glyphs of any fonts and sizes from stored bitmaps. Any number of threads may share one.
pub struct GlyphCache {
    pub(super) store: Store,
    options: CacheOptions,
    counters: Apart<Counters>,
}

impl Default for GlyphCache {
    fn default() -> Self {
        Self::with_checked(CacheOptions::default())
    }
}

impl GlyphCache {
    /// An empty cache.
    pub fn new(options: &CacheOptions) -> Result<Self> {
        let &CacheOptions { budget, phases, .. } = options;
        ensure!(
            budget >= MIN_CACHE_BUDGET,
            InvalidArgument,
            "the budget is {budget} bytes; the least is {MIN_CACHE_BUDGET}"
        );
        ensure!(
            (1..=MAX_CACHE_PHASES).contains(&phases),
            InvalidArgument,
            "{phases} phases were asked for; give 1 to {MAX_CACHE_PHASES}"
        );
        Ok(Self::with_checked(*options))
    }

    fn with_checked(options: CacheOptions) -> Self {
        let for_polygons = options.budget / POLYGON_SHARE;
        Self {
            store: Store::new(options.budget - for_polygons, for_polygons),
            options,
            counters: Apart::default(),
        }
    }

    /// Draws glyphs whose positions are known, as after HarfBuzz. It stops at the first glyph that fails.
    pub fn draw(
        &self,
        font: &Font,
        glyphs: &[PlacedGlyph],
        options: &RenderOptions,
        canvas: &mut Canvas<'_>,
        paint: &Paint,
    ) -> Result<()> {
        self.draw_in(Ink::OwnColors, font, glyphs, options, canvas, paint)
    }

    /// The same, with a choice of what colour glyphs are drawn in.
    pub(crate) fn draw_in(
        &self,
        ink: Ink,
        font: &Font,
        glyphs: &[PlacedGlyph],
        options: &RenderOptions,
        canvas: &mut Canvas<'_>,
        paint: &Paint,
    ) -> Result<()> {
        self.each_stretch(font, glyphs, options, paint.rgb(), |stretch| match stretch {
            Stretch::Picture(picture) => picture.draw(canvas, paint, ink),
            Stretch::Plain(glyphs) if is_long_run(glyphs, options, canvas, paint) => {
                self.draw_long_run(font, glyphs, options, canvas, paint)
            }
            Stretch::Plain(glyphs) => {
                self.each_bitmap(font, glyphs, options, |found| found.draw(canvas, paint))
            }
        })
    }

    /// The same, but ink goes only where `painted` has none yet. Pictures in their own colours go over whatever is there.
    pub(crate) fn draw_once(
        &self,
        (ink, painted): (Ink, &mut Painted),
        font: &Font,
        glyphs: &[PlacedGlyph],
        options: &RenderOptions,
        canvas: &mut Canvas<'_>,
        paint: &Paint,
    ) -> Result<()> {
        self.each_stretch(font, glyphs, options, paint.rgb(), |stretch| match stretch {
            Stretch::Picture(picture) if ink == Ink::OwnColors => picture.draw(canvas, paint, ink),
            Stretch::Picture(picture) => painted.add(
                picture.pixel_box()?,
                |alone, white| picture.draw(alone, white, ink),
                canvas,
                paint,
            ),
            Stretch::Plain(glyphs) => self.each_bitmap(font, glyphs, options, |found| {
                painted.add(found.pixel_box()?, |alone, white| found.draw(alone, white), canvas, paint)
            }),
        })
    }

    /// The pixels that [`draw`](Self::draw) can touch.
    pub fn pixel_box(
        &self,
        font: &Font,
        glyphs: &[PlacedGlyph],
        options: &RenderOptions,
    ) -> Result<PixelBox> {
        let mut total = PixelBox::default();
        let mut add = |place: Result<PixelBox>| place.map(|place| total = total.union(&place));
        self.each_stretch(font, glyphs, options, DEFAULT_FOREGROUND, |stretch| match stretch {
            Stretch::Picture(picture) => add(picture.pixel_box()),
            Stretch::Plain(glyphs) => self.each_bitmap(font, glyphs, options, |found| add(found.pixel_box())),
        })?;
        Ok(total)
    }

    /// The places within a pixel that bitmaps are kept for, in x and in y.
    #[inline]
    pub(super) fn phases(&self, options: &RenderOptions) -> [u32; 2] {
        let phases = if options.mode == PixelMode::Mono { 1 } else { self.options.phases };
        [phases, if options.transform.yx == 0.0 { 1 } else { phases.min(MAX_ROW_PHASES) }]
    }

    #[inline]
    pub(super) fn count_hits(&self, hits: u64) {
        self.counters.hits.fetch_add(hits, Relaxed);
    }

    pub(super) fn count_miss(&self) {
        self.counters.misses.fetch_add(1, Relaxed);
    }

    /// Calls `visit` with each glyph's bitmap, which is made first if it is not stored.
    #[inline(always)]
    pub(super) fn each_bitmap(
        &self,
        font: &Font,
        glyphs: &[PlacedGlyph],
        options: &RenderOptions,
        mut visit: impl FnMut(Found<'_>) -> Result<()>,
    ) -> Result<()> {
        let mut style = style(options);
        let mut hits = 0;
        let [phases, row_phases] = self.phases(options);
        let shifts_columns = self.options.derive_phases
            && options.mode == PixelMode::Grey
            && options.pixels_per_em().least >= SHIFT_FROM_SIZE;
        let mut visit_run = |run: &[PlacedGlyph]| {
            // The read lock is kept from one hit to the next.
            let mut entries = None;
            for &PlacedGlyph { glyph, position } in run {
                Pen::check(position)?;
                let pen = Pen::new(position, options);
                let x = Snapped::new(pen.column, pen.fraction.x, phases);
                let y = Snapped::new(pen.row, pen.fraction.y, row_phases);
                style[ROW_PHASE] = y.phase.into();
                let key = BitmapKey { style, glyph, phase: if shifts_columns { 0 } else { x.phase } };
                let stored = find(entries.get_or_insert_with(|| self.store.read()), font, &key);
                hits += u64::from(stored.is_some());
                if let Some(bitmap) = stored
                    && !shifts_columns
                    && bitmap.place().area() <= MAX_PIXELS_UNDER_LOCK
                {
                    visit(Found::Bitmap { bitmap, x: x.pixel, y: y.pixel })?;
                    continue;
                }

                // Everything else is slow or writes to the store, so the lock is released first.
                let stored = stored.cloned();
                entries = None;
                let bitmap = if stored.is_some() { stored } else { self.make(font, key, options)? };
                match bitmap {
                    Some(bitmap) if x.phase == key.phase => {
                        visit(Found::Bitmap { bitmap: &bitmap, x: x.pixel, y: y.pixel })?;
                    }
                    Some(bitmap) => {
                        visit(Found::Bitmap { bitmap: &bitmap.shifted(x.phase)?, x: x.pixel, y: y.pixel })?;
                    }
                    None => {
                        let position =
                            Point::new(x.pixel as f32, y.pixel as f32) + within_pixel(x.phase, y.phase);
                        font.with_drawing(Some(&self.store), glyph, options, position, |drawing| {
                            visit(Found::Large(drawing))
                        })?;
                    }
                }
            }
            Ok(())
        };
        let outcome = glyphs.chunks(GLYPHS_PER_LOCK).try_for_each(&mut visit_run);
        self.count_hits(hits);
        outcome
    }

    /// Renders and stores a bitmap, or gives `None` if it is too large to store.
    ///
    /// What it gives is in the form that is quickest to draw once, which need not be the stored one.
    #[inline(never)]
    fn make(
        &self,
        font: &Font,
        key: BitmapKey,
        options: &RenderOptions,
    ) -> Result<Option<Arc<CachedBitmap>>> {
        self.count_miss();
        let image = match &font.shared.source {
            // A saved cache that was opened as a font has only its bitmaps to draw from.
            Source::Pack(saved) if saved.is_saved_cache() => {
                let keys: Vec<BitmapKey> = [key].into_iter().chain(first_release_key(&key)).collect();
                Some(saved.nearest_bitmap(&keys)?)
            }
            _ => {
                let position = within_pixel(key.phase, key.style[ROW_PHASE] as u8);
                font.with_drawing(Some(&self.store), key.glyph, options, position, |drawing| {
                    if drawing.pixel_box()?.area() > MAX_CACHED_PIXELS {
                        return Ok(None);
                    }
                    drawing.render().map(Some)
                })?
            }
        };
        let Some(image) = image else { return Ok(None) };
        let kept = self.keep(font, key, CachedBitmap::new(&image)?)?;
        let is_coded_grey = matches!(*kept, CachedBitmap::Runs(_)) && image.format() == PixelFormat::Grey8;
        let is_small = image.place().area() <= MAX_PIXELS_DRAWN_UNCODED;
        Ok(Some(if is_coded_grey && is_small { Arc::new(CachedBitmap::plain(image)?) } else { kept }))
    }

    fn keep(&self, font: &Font, key: BitmapKey, bitmap: CachedBitmap) -> Result<Arc<CachedBitmap>> {
        let bitmap = Arc::new(bitmap);
        self.keep_entry(Key::Bitmap { font: font.id(), bitmap: key }, Entry::Bitmap(bitmap.clone()))?;
        Ok(bitmap)
    }

    /// Stores a bitmap or a picture, and counts it.
    pub(super) fn keep_entry(&self, key: Key, entry: Entry) -> Result<()> {
        let is_new = self.store.keep(key, entry)?;
        self.counters.stored.fetch_add(is_new.into(), Relaxed);
        Ok(())
    }

    /// What the cache holds and how well it has served. It takes time in proportion to the entries.
    pub fn stats(&self) -> CacheStats {
        let Counters { hits, misses, stored } = &*self.counters;
        let mut stats =
            CacheStats { hits: hits.load(Relaxed), misses: misses.load(Relaxed), ..CacheStats::default() };
        let entries = self.store.read();
        for (_, entry) in entries.iter() {
            stats.bitmaps += u64::from(matches!(entry, Entry::Bitmap(_) | Entry::Picture(_)));
            stats.fields += u64::from(matches!(entry, Entry::Field(_)));
        }
        CacheStats {
            evictions: stored.load(Relaxed).saturating_sub(stats.bitmaps),
            bytes: entries.weight() + self.store.polygons.memory() as u64,
            ..stats
        }
    }

    /// Drops everything that it holds.
    pub fn clear(&self) {
        self.store.clear();
    }

    /// Writes the bitmaps held for one font, with the metrics and the rules that lay out the text they came from.
    ///
    /// [`load`](Self::load) reads them back beside the font. Without the font, [`Font::new`] opens the bytes as one.
    pub fn save(&self, font: &Font) -> Result<Vec<u8>> {
        let held = self.bitmaps_of(font)?;
        let pictures = self.pictures_of(font)?;
        let keys = held.iter().map(|(key, _)| key).chain(pictures.iter().map(|(key, _)| &key.bitmap));
        let glyphs = ascending(keys.map(|key| key.glyph))?;
        let catalogue = font.catalogue(&glyphs, font.designed_kerning(&glyphs)?)?;
        let bitmaps = memory::try_collect(held.iter().map(|(key, bitmap)| Ok((*key, bitmap.to_runs()?))))?;
        let sizes =
            ascending(pictures.iter().map(|(key, _)| key.size().to_bits()))?.into_iter().map(f32::from_bits);
        let with_line = |size| (size, font.metrics_at(size));
        let strike_lines = sizes.map(with_line).filter(|(_, metrics)| *metrics != catalogue.metrics);
        let strike_lines =
            memory::collect(strike_lines.map(|(size, metrics)| [size, metrics.ascender, metrics.descender]))?;
        let rules = font.rules_to_save(&glyphs)?;
        let fitted = font.metrics_to_save(held.iter().map(|(key, _)| key))?;
        Contents { catalogue, rules, fitted, bitmaps, pictures, strike_lines, ..Contents::default() }.write()
    }

    /// The bitmaps held for one font, in the order that a file has them.
    fn bitmaps_of(&self, font: &Font) -> Result<Vec<(BitmapKey, Arc<CachedBitmap>)>> {
        let entries = self.store.read();
        let of_font = entries.iter().filter_map(|entry| match entry {
            (Key::Bitmap { font: id, bitmap: key }, Entry::Bitmap(bitmap)) if *id == font.id() => {
                Some((*key, bitmap.clone()))
            }
            _ => None,
        });
        let mut held = memory::collect(of_font)?;
        held.sort_unstable_by_key(|&(key, _)| key);
        Ok(held)
    }

    /// Adds the bitmaps that [`save`](Self::save) wrote for this font. A damaged or mismatched file adds nothing.
    pub fn load(&self, font: &Font, bytes: &[u8]) -> Result<()> {
        let saved = Pack::open(Arc::new(memory::copy(bytes)?))?;
        ensure!(saved.is_saved_cache(), WrongFont, "this is a pack, not a saved cache");
        ensure!(
            saved.catalogue.fingerprint == font.fingerprint(),
            WrongFont,
            "the cache was saved for another font, face or instance"
        );
        let bitmaps = memory::try_collect(saved.bitmaps())?;
        let pictures = memory::try_collect(saved.pictures())?;
        for (key, bitmap) in bitmaps {
            self.keep(font, key, CachedBitmap::from_runs(bitmap)?)?;
        }
        for (key, picture) in pictures {
            self.keep_picture(font, key, picture.decode()?)?;
        }
        Ok(())
    }
}

/// The stored bitmap for `key`, or one loaded from a file of the first release that serves for it.
#[inline(always)]
fn find<'a>(entries: &'a Entries, font: &Font, key: &BitmapKey) -> Option<&'a Arc<CachedBitmap>> {
    let stored = |key: &BitmapKey| entries.get(&Key::Bitmap { font: font.id(), bitmap: *key });
    stored(key).or_else(|| stored(&first_release_key(key)?)).and_then(CachedBitmap::from_entry)
}

/// What there is to draw for one glyph.
pub(super) enum Found<'a> {
    /// A bitmap and the pen's whole pixel.
    Bitmap { bitmap: &'a CachedBitmap, x: i32, y: i32 },
    /// A glyph that is too large to store.
    Large(Drawing<'a>),
}

impl Found<'_> {
    #[inline(always)]
    fn pixel_box(&self) -> Result<PixelBox> {
        match self {
            &Self::Bitmap { bitmap, x, y } => Ok(bitmap.place().moved(x, y)),
            Self::Large(drawing) => drawing.pixel_box(),
        }
    }

    #[inline(always)]
    pub fn draw(self, canvas: &mut Canvas<'_>, paint: &Paint) -> Result<()> {
        match self {
            Self::Bitmap { bitmap, x, y } => bitmap.draw(x, y, canvas, paint),
            Self::Large(drawing) => drawing.draw(canvas, paint)?,
        }
        Ok(())
    }
}
