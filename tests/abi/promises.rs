//! What each release promised: its header still works, and its files still open.
//!
//! Nothing in tests/released is ever changed. A release that adds a format version adds a folder.

use crate::fonts::fonts;
use crate::layered_font::{LAYERED, PALETTES};
use crate::releases::{releases, samples};
use crate::support::{compile, root, succeed};
use glyphfield::Font;
use glyphfield::glyphs::{GlyphCache, KerningSource, PlacedGlyph};
use glyphfield::image::{Image, Paint, PixelBox, PixelFormat};
use glyphfield::render::{FieldSource, Hinting, Pictures, RenderOptions};
use glyphfield::rle::RleBitmap;
use glyphfield::shape::Point;
use glyphfield::text::{Layout, LayoutOptions};
use std::path::Path;

fn read(path: &Path) -> Vec<u8> {
    std::fs::read(path).unwrap()
}

fn open(path: &Path) -> Font {
    Font::new(read(path), 0).unwrap()
}

fn sans() -> Font {
    Font::new(dejavu::sans::regular(), 0).unwrap()
}

/// The share of the ink of "AVg" that `font` draws differently from DejaVu Sans, which every sample was made from.
fn misplaced_ink(font: &Font, cache: &GlyphCache, options: &RenderOptions) -> f32 {
    let draw = |font: &Font, cache: &GlyphCache| {
        let place = |(index, letter)| PlacedGlyph {
            glyph: font.glyph_for(letter).unwrap(),
            position: Point::new(30.0 * index as f32, 30.0),
        };
        let (run, mut page): (Vec<_>, _) = (
            "AVg".chars().enumerate().map(place).collect(),
            Image::new(PixelBox::new(0, 0, 90, 40), PixelFormat::Grey8).unwrap(),
        );
        cache.draw(font, &run, options, &mut page.canvas(), &Paint::default()).unwrap();
        page.pixels().iter().copied().map(f32::from).collect::<Vec<_>>()
    };
    let found = draw(font, cache);
    let wanted = draw(&sans(), &GlyphCache::default());
    found.iter().zip(&wanted).map(|(a, b)| (a - b).abs()).sum::<f32>() / wanted.iter().sum::<f32>()
}

#[test]
fn a_client_of_each_header_runs() {
    for release in releases() {
        succeed(compile(&release.join("client.c"), release.to_str().unwrap()).current_dir(fonts()));
    }
}

#[test]
fn packs_of_version_1_open_whole() {
    for path in samples("sans.gfld") {
        let pack = open(&path);
        assert_eq!((pack.metrics(), pack.name(4)), (sans().metrics(), sans().name(4)));
        assert_eq!(
            pack.kerning_pairs(&[36, 57], KerningSource::Font),
            sans().kerning_pairs(&[36, 57], KerningSource::Font)
        );
        for hinting in [Hinting::None, Hinting::Light] {
            let options = RenderOptions::new(30.0).with_hinting(hinting);
            assert!(misplaced_ink(&pack, &GlyphCache::default(), &options) < 0.04, "{path:?}");
        }
    }
}

/// The compact one has all of Latin-1, so that it has components. The other has computed kerning, which is kept as pairs.
#[test]
fn packs_of_version_2_open_whole() {
    let fields = samples("sans-fields.gfld").into_iter().map(|path| (path, "AVg"));
    let compact = samples("sans-compact.gfld").into_iter().map(|path| (path, "AVgÀÅÇéñöÿ"));
    for (path, text) in fields.chain(compact) {
        let pack = open(&path);
        let font = sans();
        assert_eq!((pack.metrics(), pack.name(4)), (font.metrics(), font.name(4)));
        assert!(
            pack.kerning_pairs(&[36, 57], KerningSource::Font).unwrap().iter().any(|pair| pair.value < -0.03)
        );
        let hinted = RenderOptions::new(30.0).with_hinting(Hinting::Light);
        assert!(misplaced_ink(&pack, &GlyphCache::default(), &hinted) < 0.04);
        for character in text.chars() {
            let glyph = font.glyph_for(character).unwrap();
            assert_eq!((pack.glyph_for(character), pack.advance(glyph)), (Some(glyph), font.advance(glyph)));
            let [ours, wanted] = [&pack, &font].map(|font| {
                let mut page = Image::new(PixelBox::new(0, -200, 200, 260), PixelFormat::Grey8).unwrap();
                let options = RenderOptions::new(200.0);
                font.draw(glyph, &options, Point::ZERO, &mut page.canvas(), &Paint::default()).unwrap();
                page
            });
            let worst = ours.pixels().iter().zip(wanted.pixels()).map(|(a, b)| a.abs_diff(*b)).max();
            assert!(
                wanted.pixels().contains(&255) && worst < Some(100),
                "{character} of {path:?}: {worst:?}"
            );
        }
    }
}

#[test]
fn saved_caches_open_with_and_without_their_font() {
    for path in samples("sans-30.cache") {
        let font = sans();
        let cache = GlyphCache::default();
        let options = RenderOptions::new(30.0);
        cache.load(&font, &read(&path)).unwrap();
        assert!(misplaced_ink(&font, &cache, &options) < 0.04 && cache.stats().misses == 0, "{path:?}");
        assert!(misplaced_ink(&open(&path), &cache, &options) < 0.04, "{path:?}");
    }
}

/// The sample's font was given an override of 1/8 em for A and V, which no computed kern could be taken for.
#[test]
fn saved_caches_keep_their_optical_kerning() {
    for path in samples("optical.cache") {
        let options = LayoutOptions::default().with_kerning(KerningSource::Optical);
        let layout = Layout::new("AV", &[open(&path)], &RenderOptions::new(8.0), &options).unwrap();
        let kern = layout.glyphs()[1].position.x / 8.0 - sans().advance(36).unwrap();
        assert!((kern - 0.125).abs() < 0.001, "{path:?}: {kern}");
    }
}

/// The sample has the square of `layered_font` at 8 px, in its second palette.
#[test]
fn saved_caches_keep_their_colours() {
    for path in samples("layered-8.cache") {
        let options = RenderOptions::new(8.0).with_pictures(Pictures::Color).with_palette(1);
        let mut page = Image::new(PixelBox::new(0, -8, 8, 8), PixelFormat::Rgba8).unwrap();
        let run = [PlacedGlyph { glyph: LAYERED, position: Point::ZERO }];
        let cache = GlyphCache::default();
        cache.draw(&open(&path), &run, &options, &mut page.canvas(), &Paint::default()).unwrap();
        assert_eq!(page.pixels(), PALETTES[1][0].repeat(64));
    }
}

#[test]
fn saved_bitmap_fonts_keep_their_strikes_line() {
    let font = Font::new(font_test_data::EMBEDDED_BITMAPS, 0).unwrap();
    for path in samples("bitmap-7.cache") {
        let saved = open(&path);
        assert_ne!(saved.metrics_at(7.0).ascender, saved.metrics().ascender);
        assert_eq!(saved.metrics_at(7.0).ascender, font.metrics_at(7.0).ascender);
        assert_eq!(saved.metrics_at(7.0).descender, font.metrics_at(7.0).descender);
    }
}

#[test]
fn the_first_saved_cache_still_serves_programs_that_name_the_adaptive_source() {
    let font = sans();
    let cache = GlyphCache::default();
    let mut options = RenderOptions::new(30.0);
    cache.load(&font, &read(&root().join("tests/released/0.1/sans-30.cache"))).unwrap();
    for (source, misses) in [(FieldSource::Adf, 0), (FieldSource::Exact, 3)] {
        options.source = source;
        assert!(misplaced_ink(&font, &cache, &options) < 0.04);
        assert_eq!(cache.stats().misses, misses);
    }
}

#[test]
fn run_length_bitmaps_decode() {
    for path in ["grey.rle", "mono.rle", "rgb.rle"].into_iter().flat_map(samples) {
        let decoded = RleBitmap::from_bytes(&read(&path)).unwrap().decode().unwrap();
        assert_eq!(decoded.pixels(), read(&path.with_extension("pixels")));
    }
}
