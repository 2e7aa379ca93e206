//! The cache's budget holds for real allocations. This is a program of its own because it replaces the allocator.

#![allow(unsafe_code)]

use glyphfield::Font;
use glyphfield::glyphs::{CacheOptions, GlyphCache, PlacedGlyph};
use glyphfield::render::{Hinting, RenderOptions};
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// A usual allocator's header and rounding.
const OVERHEAD: usize = 16;
static LIVE: AtomicUsize = AtomicUsize::new(0);

struct Counting;

unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LIVE.fetch_add(layout.size() + OVERHEAD, Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE.fetch_sub(layout.size() + OVERHEAD, Relaxed);
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn the_budget_holds_as_tiny_entries_give_way_to_large_ones() {
    let font = Font::new(dejavu::sans::regular(), 0).unwrap();
    let run = |glyph| [PlacedGlyph { glyph, ..PlacedGlyph::default() }];
    let mut hinted = RenderOptions::new(150.0);
    hinted.hinting = Hinting::Light;
    // The font's own analysis, and the scratch memory that all drawing shares, are not the cache's.
    for glyph in 36..250 {
        GlyphCache::default().pixel_box(&font, &run(glyph), &hinted).unwrap();
    }
    for budget in [16 << 10, 300 << 10, 2 << 20] {
        let before = LIVE.load(Relaxed);
        let mut options = CacheOptions::default();
        options.budget = budget;
        let cache = GlyphCache::new(&options).unwrap();
        let mut peak = 0;
        let spaces = (0..12_000).map(|step| (3, RenderOptions::new(9.0 + step as f32 / 1024.0)));
        for (glyph, options) in spaces.chain((36..250).flat_map(|glyph| [(glyph, hinted); 2])) {
            cache.pixel_box(&font, &run(glyph), &options).unwrap();
            peak = peak.max(LIVE.load(Relaxed) - before);
        }
        assert!(peak <= budget && peak > budget / 3, "{peak} of {budget}");
    }
}
