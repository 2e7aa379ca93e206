//! Run-length coding and the glyph cache.

use crate::fonts::{self, CJK, OPEN_SANS};
use crate::freetype::{Face, UNHINTED};
use crate::plain_cache::blend;
use crate::quality::{difference, ink};
use crate::timing::{Race, median};
use glyphfield::Font;
use glyphfield::glyphs::{CacheOptions, GlyphCache, PlacedGlyph};
use glyphfield::image::{Image, Paint, PixelBox, PixelFormat};
use glyphfield::render::{PixelMode, RenderOptions};
use glyphfield::rle::RleBitmap;
use glyphfield::shape::Point;
use std::collections::HashMap;
use std::time::Instant;

pub const FIGURES: &[crate::Figure] = &[
    ("rle-master-percent", master_size),
    ("rle-grey-percent", grey_size),
    ("cache-hit-16", hit_against_freetype),
    ("cache-miss-48", miss_against_freetype),
    ("cache-plain-16", |name| hit_against_plain_cache(name, 16.0)),
    ("cache-plain-200", |name| hit_against_plain_cache(name, 200.0)),
    ("cache-threads", two_threads),
    ("cache-shift", shift_error),
    ("cache-memory", memory),
];

/// The bytes of ASCII, coded with their headers and raw, and the number of glyphs.
fn sizes(file: &str, options: &RenderOptions) -> [f64; 3] {
    let font = fonts::open(file);
    let images: Vec<Image> = fonts::ascii(&font)
        .into_iter()
        .map(|glyph| font.render(glyph, options, Point::ZERO).unwrap())
        .collect();
    let coded = images.iter().map(|image| RleBitmap::new(image).unwrap().to_bytes().len()).sum::<usize>();
    [coded, images.iter().map(|image| image.pixels().len()).sum(), images.len()].map(|count| count as f64)
}

fn master_size(name: &str) {
    let mut options = RenderOptions::new(256.0);
    options.mode = PixelMode::Mono;
    let [coded, _, glyphs] = sizes("LiberationSans-Regular.ttf", &options);
    println!(
        "{name} {:.2} of 256 x 256 bits: {:.0} bytes a glyph",
        100.0 * coded / (glyphs * 8192.0),
        coded / glyphs
    );
}

fn grey_size(name: &str) {
    let [coded, raw, glyphs] = sizes(OPEN_SANS, &RenderOptions::new(48.0));
    println!("{name} {:.1} of the tight bitmaps: {:.0} bytes a glyph", 100.0 * coded / raw, coded / glyphs);
}

/// ASCII on a line, and a page for it.
fn page(font: &Font, size: f32) -> (Vec<PlacedGlyph>, Image) {
    let place = |(index, glyph): (usize, u32)| PlacedGlyph {
        glyph,
        position: Point::new(size * (1 + index % 8) as f32, size),
    };
    let image =
        Image::new(PixelBox::new(0, 0, 10 * size as u32, 2 * size as u32), PixelFormat::Grey8).unwrap();
    (fonts::ascii(font).into_iter().enumerate().map(place).collect(), image)
}

fn hit_against_freetype(name: &str) {
    let font = fonts::open(OPEN_SANS);
    let cache = GlyphCache::default();
    let mut face = Face::new(fonts::bytes(OPEN_SANS), 16);
    let (run, mut image) = page(&font, 16.0);
    let ours = || {
        cache.draw(&font, &run, &RenderOptions::new(16.0), &mut image.canvas(), &Paint::default()).unwrap()
    };
    Race::run(ours, || run.iter().for_each(|placed| face.render(placed.glyph, UNHINTED))).report(
        name,
        "FreeType, warm",
        run.len(),
    );
}

/// An emptied cache reads each outline, draws it, codes it, keeps it and paints it. FreeType only reads and draws.
fn miss_against_freetype(name: &str) {
    let font = fonts::open(OPEN_SANS);
    let cache = GlyphCache::default();
    let mut face = Face::new(fonts::bytes(OPEN_SANS), 48);
    let (run, mut image) = page(&font, 48.0);
    let ours = || {
        cache.clear();
        cache.draw(&font, &run, &RenderOptions::new(48.0), &mut image.canvas(), &Paint::default()).unwrap();
    };
    let race = Race::run(ours, || run.iter().for_each(|placed| face.render(placed.glyph, UNHINTED)));
    assert_eq!(cache.stats().hits, 0);
    race.report(name, "FreeType", run.len());
}

/// The plain cache is a hash map of raw bitmaps, with no lock, budget or clipping.
fn hit_against_plain_cache(name: &str, size: f32) {
    let font = fonts::open(OPEN_SANS);
    let cache = GlyphCache::default();
    let options = RenderOptions::new(size);
    let (run, mut image) = page(&font, size);
    let (_, mut other) = page(&font, size);
    let plain: HashMap<u32, Image> = run
        .iter()
        .map(|placed| (placed.glyph, font.render(placed.glyph, &options, Point::ZERO).unwrap()))
        .collect();
    let stride = other.stride();
    let theirs = || {
        for placed in &run {
            let Point { x, y } = placed.position;
            blend(&plain[&placed.glyph], x as i32, y as i32, other.pixels_mut(), stride);
        }
    };
    let ours = || cache.draw(&font, &run, &options, &mut image.canvas(), &Paint::default()).unwrap();
    Race::run(ours, theirs).report(name, "a plain bitmap cache, both warm", run.len());
}

/// Two caches show what the machine allows, since its two CPUs may share a core.
fn two_threads(name: &str) {
    let font = fonts::open(OPEN_SANS);
    let caches = &[GlyphCache::default(), GlyphCache::default()];
    let work = |cache: &GlyphCache| {
        let (run, mut image) = page(&font, 16.0);
        for _ in 0..10_000 {
            cache
                .draw(&font, &run, &RenderOptions::new(16.0), &mut image.canvas(), &Paint::default())
                .unwrap();
        }
    };
    let seconds = |used: &[usize]| {
        let start = Instant::now();
        std::thread::scope(|scope| {
            used.iter().for_each(|&cache| drop(scope.spawn(move || work(&caches[cache]))))
        });
        start.elapsed().as_secs_f64()
    };
    let rounds: Vec<[f64; 3]> =
        (0..11).map(|_| [seconds(&[0]), seconds(&[0, 0]), seconds(&[0, 1])]).collect();
    let [shared, apart] =
        [1, 2].map(|side| median(rounds.iter().map(|round| 2.0 * round[0] / round[side]).collect()));
    println!("{name} {shared:.2} times one thread's glyphs per second, warm; with a cache each, {apart:.2}");
}

/// The ink that a shift by half a pixel misplaces, where the cache may shift and at smaller sizes.
fn shift_error(name: &str) {
    let font = fonts::open(OPEN_SANS);
    for (suffix, size) in [("", 224.0), ("-128", 128.0), ("-64", 64.0), ("-32", 32.0), ("-16", 16.0)] {
        let options = RenderOptions::new(size);
        let mut misplaced = 0.0;
        let mut total = 0.0;
        for glyph in fonts::ascii(&font) {
            let [whole, half] = [0.0, 0.5].map(|x| font.render(glyph, &options, Point::new(x, 0.0)).unwrap());
            misplaced += difference(
                &RleBitmap::new(&whole).unwrap().filter(1.0, Point::new(0.5, 0.0)).unwrap(),
                &half,
            );
            total += ink(&half);
        }
        println!("{name}{suffix} {:.1} % of the ink is misplaced at {size} px", 100.0 * misplaced / total);
    }
}

fn memory(name: &str) {
    const BUDGET: usize = 8 << 20;
    let font = fonts::open(CJK);
    let mut options = CacheOptions::default();
    options.budget = BUDGET;
    // The call only reads glibc's counters.
    let allocated = || unsafe { libc::mallinfo2().uordblks + libc::mallinfo2().hblkhd };
    let mut image = page(&font, 64.0).1;
    let before = allocated();
    let cache = GlyphCache::new(&options).unwrap();
    let mut peak = 0;
    for glyph in 0..font.glyph_count() {
        for size in [9.0, 10.0, 12.0, 14.0, 16.0, 20.0, 24.0, 32.0, 48.0, 64.0] {
            let run = [PlacedGlyph { glyph, position: Point::new(0.0, size) }];
            cache
                .draw(&font, &run, &RenderOptions::new(size), &mut image.canvas(), &Paint::default())
                .unwrap();
        }
        if glyph % 64 == 0 {
            peak = allocated().max(peak);
        }
    }
    println!(
        "{name} {:.2} of an 8 MiB budget at most, over {} bitmaps",
        (peak - before) as f64 / BUDGET as f64,
        cache.stats().misses
    );
}
