//! The glyph cache, and drawing runs of glyphs through it.

use super::font::{gfld_font, read_font};
use super::image::{gfld_canvas, gfld_paint, read_canvas, read_paint};
use super::pointers::*;
use super::render::{gfld_render_options, read_render_options};
use super::status::{gfld_status, guard};
use super::values::{gfld_box, gfld_bytes};
use crate::error::Result;
use crate::glyphs::{CacheOptions, CacheStats, GlyphCache, PlacedGlyph};

/// Keeps bitmaps, outlines and fields of any fonts within a budget. It locks itself, so threads may share it.
pub struct gfld_cache(pub(super) GlyphCache);

/// How a cache spends its memory.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_cache_options {
    pub struct_size: u32,
    /// Horizontal positions within a pixel, from 1 to 64. The default is 4. Level text lies on whole rows.
    pub phases: u32,
    /// The most bytes that it holds, bookkeeping included. The default is 16 MiB, and the least 16 KiB.
    pub budget: u64,
    /// 1 stores one grey bitmap per glyph from 224 px, and makes the other phases by shifting its columns.
    pub derive_phases: u32,
    /// Must be 0.
    pub reserved: u32,
}

impl Default for gfld_cache_options {
    fn default() -> Self {
        let CacheOptions { budget, phases, derive_phases } = CacheOptions::default();
        Self {
            struct_size: 0,
            phases,
            budget: budget as u64,
            derive_phases: derive_phases.into(),
            reserved: 0,
        }
    }
}

/// What a cache holds and how well it has served.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_cache_stats {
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
    /// The bytes charged to the budget.
    pub bytes: u64,
}

/// A glyph and the place of its origin on the canvas. Frozen.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct gfld_placed_glyph {
    pub glyph: u32,
    pub x: f32,
    pub y: f32,
}

unsafe fn read_run<'a>(glyphs: *const gfld_placed_glyph, count: usize) -> Result<&'a [PlacedGlyph]> {
    const {
        assert!(
            size_of::<gfld_placed_glyph>() == size_of::<PlacedGlyph>()
                && std::mem::offset_of!(PlacedGlyph, position) == 4
        )
    }
    slice(glyphs.cast(), count, "glyphs")
}

/// Fills in the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_cache_options_init(
    options: *mut gfld_cache_options,
    size: usize,
) -> gfld_status {
    init_options(options, size)
}

/// Makes an empty cache.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_cache_new(
    options: *const gfld_cache_options,
    cache: *mut *mut gfld_cache,
) -> gfld_status {
    construct(cache, || {
        let given = read_options(options, "the options")?;
        check_reserved(given.reserved)?;
        let budget = usize::try_from(given.budget).unwrap_or(usize::MAX);
        let derive_phases = flag(given.derive_phases, "derive_phases")?;
        GlyphCache::new(&CacheOptions { budget, phases: given.phases, derive_phases }).map(gfld_cache)
    })
}

/// Draws glyphs whose positions are known, as after HarfBuzz. It stops at the first glyph that fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_cache_draw(
    cache: *const gfld_cache,
    font: *const gfld_font,
    glyphs: *const gfld_placed_glyph,
    count: usize,
    options: *const gfld_render_options,
    paint: *const gfld_paint,
    canvas: *const gfld_canvas,
) -> gfld_status {
    guard(|| {
        let cache = &borrow(cache, "cache")?.0;
        let font = read_font(font)?;
        let glyphs = read_run(glyphs, count)?;
        cache.draw(
            font,
            glyphs,
            &read_render_options(options)?,
            &mut read_canvas(canvas)?,
            &read_paint(paint)?,
        )
    })
}

/// Gives the pixels that `gfld_cache_draw` can touch.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_cache_get_box(
    cache: *const gfld_cache,
    font: *const gfld_font,
    glyphs: *const gfld_placed_glyph,
    count: usize,
    options: *const gfld_render_options,
    pixels: *mut gfld_box,
) -> gfld_status {
    guard(|| {
        let cache = &borrow(cache, "cache")?.0;
        let font = read_font(font)?;
        let glyphs = read_run(glyphs, count)?;
        write(pixels, "pixels", cache.pixel_box(font, glyphs, &read_render_options(options)?)?.into())
    })
}

/// Gives the statistics. It takes time in proportion to the entries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_cache_get_stats(
    cache: *const gfld_cache,
    stats: *mut gfld_cache_stats,
    size: usize,
) -> gfld_status {
    guard(|| {
        let CacheStats { hits, misses, evictions, bitmaps, fields, bytes } =
            borrow(cache, "cache")?.0.stats();
        write_record(
            stats,
            size,
            "stats",
            gfld_cache_stats { hits, misses, evictions, bitmaps, fields, bytes },
        )
    })
}

/// Drops everything that the cache holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_cache_clear(cache: *const gfld_cache) -> gfld_status {
    guard(|| borrow(cache, "cache").map(|cache| cache.0.clear()))
}

/// Makes a file of the bitmaps held for one font. Free it with `gfld_bytes_free`.
/// `gfld_cache_load` reads it beside the font. Without the font, `gfld_font_new` opens it as one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_cache_save(
    cache: *const gfld_cache,
    font: *const gfld_font,
    saved: *mut *mut gfld_bytes,
) -> gfld_status {
    construct(saved, || borrow(cache, "cache")?.0.save(read_font(font)?).map(gfld_bytes))
}

/// Adds the bitmaps that were saved for this font. A damaged or mismatched file adds nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_cache_load(
    cache: *const gfld_cache,
    font: *const gfld_font,
    data: *const u8,
    length: usize,
) -> gfld_status {
    guard(|| borrow(cache, "cache")?.0.load(read_font(font)?, slice(data, length, "data")?))
}

/// Frees a cache.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gfld_cache_free(cache: *mut gfld_cache) {
    destroy(cache);
}
