//! What the first release promised: its header still works, and its files still open.
//!
//! Nothing in tests/released is ever changed. A release that adds a format version adds a folder.

use crate::fonts::fonts;
use crate::support::{compile, root, succeed};
use glyphfield::Font;
use glyphfield::glyphs::{GlyphCache, KerningSource, PlacedGlyph};
use glyphfield::image::{Image, Paint, PixelBox, PixelFormat};
use glyphfield::render::{FieldSource, Hinting, RenderOptions};
use glyphfield::rle::RleBitmap;
use glyphfield::shape::Point;

fn stored(name: &str) -> Vec<u8> {
    std::fs::read(root().join("tests/released/0.1").join(name)).unwrap()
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
fn a_client_of_the_first_header_runs() {
    succeed(compile(&root().join("tests/released/0.1/client.c"), "tests/released/0.1").current_dir(fonts()));
}

#[test]
fn the_first_pack_opens_whole() {
    let pack = Font::new(stored("sans.gfld"), 0).unwrap();
    let mut options = RenderOptions::new(30.0);
    assert_eq!((pack.metrics(), pack.name(4)), (sans().metrics(), sans().name(4)));
    assert_eq!(
        pack.kerning_pairs(&[36, 57], KerningSource::Font),
        sans().kerning_pairs(&[36, 57], KerningSource::Font)
    );
    for hinting in [Hinting::None, Hinting::Light] {
        options.hinting = hinting;
        assert!(misplaced_ink(&pack, &GlyphCache::default(), &options) < 0.04);
    }
}

/// The compact one has all of Latin-1, so that it has components. The other has computed kerning, which is kept as pairs.
#[test]
fn packs_of_version_2_open_whole() {
    for (name, text) in [("sans-fields.gfld", "AVg"), ("sans-compact.gfld", "AVgÀÅÇéñöÿ")] {
        let pack =
            Font::new(std::fs::read(root().join("tests/released/0.2").join(name)).unwrap(), 0).unwrap();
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
            assert!(wanted.pixels().contains(&255) && worst < Some(100), "{character} of {name}: {worst:?}");
        }
    }
}

#[test]
fn the_first_saved_cache_opens_with_and_without_its_font() {
    let font = sans();
    let cache = GlyphCache::default();
    let options = RenderOptions::new(30.0);
    cache.load(&font, &stored("sans-30.cache")).unwrap();
    assert!(misplaced_ink(&font, &cache, &options) < 0.04 && cache.stats().misses == 0);
    assert!(misplaced_ink(&Font::new(stored("sans-30.cache"), 0).unwrap(), &cache, &options) < 0.04);
}

#[test]
fn the_first_saved_cache_still_serves_programs_that_name_the_adaptive_source() {
    let font = sans();
    let cache = GlyphCache::default();
    let mut options = RenderOptions::new(30.0);
    cache.load(&font, &stored("sans-30.cache")).unwrap();
    for (source, misses) in [(FieldSource::Adf, 0), (FieldSource::Exact, 3)] {
        options.source = source;
        assert!(misplaced_ink(&font, &cache, &options) < 0.04);
        assert_eq!(cache.stats().misses, misses);
    }
}

#[test]
fn the_first_run_length_bitmaps_decode() {
    for kind in ["grey", "mono", "rgb"] {
        let decoded = RleBitmap::from_bytes(&stored(&format!("{kind}.rle"))).unwrap().decode().unwrap();
        assert_eq!(decoded.pixels(), stored(&format!("{kind}.pixels")));
    }
}
