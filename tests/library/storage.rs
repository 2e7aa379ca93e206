//! Packs, run-length bitmaps and the glyph cache.

use crate::reference::{id, ids, ink, largest_difference, resealed, sans, seeded};
use crate::render::styled;
use crate::truth::serif;
use glyphfield::glyphs::{CacheOptions, GlyphCache, KerningSource, PackOptions, PlacedGlyph};
use glyphfield::image::{Blend, Image, Paint, PixelBox, PixelFormat};
use glyphfield::render::{Effect, FieldSource, Hinting, PixelMode, RenderOptions};
use glyphfield::rle::{Filter, RleBitmap};
use glyphfield::shape::{Point, Transform};
use glyphfield::{ErrorKind, Font};
use proptest::prelude::*;
use std::sync::LazyLock;

fn packed(font: &Font, text: &str, change: fn(&mut PackOptions)) -> Vec<u8> {
    let mut options = PackOptions::default();
    change(&mut options);
    font.pack(&ids(font, text), &options).unwrap()
}

fn cache_with(change: impl FnOnce(&mut CacheOptions)) -> GlyphCache {
    let mut options = CacheOptions::default();
    change(&mut options);
    GlyphCache::new(&options).unwrap()
}

fn cached(
    cache: &GlyphCache,
    font: &Font,
    glyph: u32,
    options: &RenderOptions,
    x: f32,
) -> glyphfield::Result<Image> {
    let run = [PlacedGlyph { glyph, position: Point::new(x, 0.0) }];
    let mut image = Image::new(cache.pixel_box(font, &run, options)?, options.mode.format())?;
    cache.draw(font, &run, options, &mut image.canvas(), &Paint::default())?;
    Ok(image)
}

#[test]
fn a_pack_draws_and_measures_like_its_font() {
    let font = serif();
    let pack = Font::new(packed(&font, "AVg& ", |_| {}), 0).unwrap();
    assert_eq!((pack.metrics(), pack.name(4), pack.characters().len()), (font.metrics(), font.name(4), 5));
    assert_eq!(
        pack.kerning_pairs(&ids(&font, "AV"), KerningSource::Font),
        font.kerning_pairs(&ids(&font, "AV"), KerningSource::Font)
    );
    for (glyph, size) in
        ids(&font, "Ag& ").into_iter().flat_map(|glyph| [9.0, 48.0, 256.0].map(|size| (glyph, size)))
    {
        assert_eq!(
            (pack.advance(glyph), pack.glyph_hints(glyph)),
            (font.advance(glyph), font.glyph_hints(glyph))
        );
        for hinting in [Hinting::None, Hinting::Full] {
            let mut options = styled(size, |options| options.hinting = hinting);
            options.source = FieldSource::Adf;
            let [ours, wanted] =
                [&pack, &font].map(|font| font.render(glyph, &options, Point::ZERO).unwrap());
            assert!(
                f32::from(largest_difference(&ours, &wanted)) <= 255.0 * size / 1024.0 + 24.0,
                "glyph {glyph} at {size} px"
            );
        }
    }
    assert_eq!(
        pack.render(id(&font, 'x'), &RenderOptions::default(), Point::ZERO).unwrap_err().kind(),
        ErrorKind::NotFound
    );
}

#[test]
fn effects_need_a_pack_with_their_range() {
    let font = sans();
    let glow = styled(40.0, |options| (options.effect, options.effect_size) = (Effect::Glow, 4.0));
    let draw = |font: &Font| font.render(id(font, 'a'), &glow, Point::ZERO);
    assert_eq!(
        draw(&Font::new(packed(&font, "a", |_| {}), 0).unwrap()).unwrap_err().kind(),
        ErrorKind::FieldRange
    );
    let wide = Font::new(packed(&font, "a", |options| options.range = 0.125), 0).unwrap();
    assert!(largest_difference(&draw(&wide).unwrap(), &draw(&font).unwrap()) < 12);
}

#[test]
fn a_pack_can_carry_computed_kerning() {
    let font = sans();
    let pack = Font::new(packed(&font, "To", |options| options.kerning = KerningSource::Optical), 0).unwrap();
    let [stored, computed] =
        [&pack, &font].map(|font| font.kerning_pairs(&ids(font, "To"), KerningSource::Optical).unwrap());
    assert!(
        !stored.is_empty() && stored.iter().zip(&computed).all(|(a, b)| (a.value - b.value).abs() < 1e-5)
    );
}

#[test]
fn packs_refuse_damage_and_later_versions_but_skip_unknown_sections() {
    let whole = packed(&sans(), "a", |_| {});
    for at in 4..whole.len() {
        let mut flipped = whole.clone();
        flipped[at] ^= 1;
        let wanted = if at < 8 { ErrorKind::Unsupported } else { ErrorKind::BadData };
        assert_eq!(Font::new(flipped, 0).unwrap_err().kind(), wanted);
        assert_eq!(Font::new(whole[..at].to_vec(), 0).unwrap_err().kind(), ErrorKind::BadData);
    }
    assert!(Font::new(resealed([&whole[..], b"NEXT\x03abc"].concat()), 0).is_ok());
}

#[test]
fn a_master_filters_to_the_glyph_at_a_small_size() {
    let font = sans();
    let glyph = id(&sans(), 'g');
    let master = RleBitmap::new(
        &font.render(glyph, &styled(512.0, |options| options.mode = PixelMode::Mono), Point::ZERO).unwrap(),
    )
    .unwrap();
    let small = master.filter(20.0 / 512.0, Point::new(0.25, 0.0)).unwrap();
    let wanted = font.render(glyph, &RenderOptions::new(20.0), Point::new(0.25, 0.0)).unwrap();
    assert!(largest_difference(&small, &wanted) < 24 && (ink(&small) / ink(&wanted) - 1.0).abs() < 0.01);
}

/// A filter's weight at a distance, from its definition. It need not add up to 1.
fn weight_of(filter: Filter, x: f64) -> f64 {
    match filter {
        Filter::Box => f64::from(x < 0.5),
        Filter::Triangle => (1.0 - x).max(0.0),
        _ if x >= 2.0 => 0.0,
        Filter::Gaussian => (-2.0 * x * x).exp(),
        Filter::Mitchell if x < 1.0 => 7.0 * x.powi(3) - 12.0 * x * x + 16.0 / 3.0,
        Filter::Mitchell => -7.0 / 3.0 * x.powi(3) + 12.0 * x * x - 20.0 * x + 32.0 / 3.0,
        _ if x < 1.0 => 1.5 * x.powi(3) - 2.5 * x * x + 1.0,
        _ => -0.5 * x.powi(3) + 2.5 * x * x - 4.0 * x + 2.0,
    }
}

#[test]
fn each_filter_gives_the_weighted_sum_of_the_masters_pixels() {
    const SCALE: i32 = 16;
    let image = sans().render(id(&sans(), 'g'), &RenderOptions::new(96.0), Point::ZERO).unwrap();
    let master = RleBitmap::new(&image).unwrap();
    for filter in [Filter::Box, Filter::Triangle, Filter::Gaussian, Filter::Mitchell, Filter::CatmullRom] {
        for width in [0.5, 1.0, 1.5] {
            let small = master.filter_with(1.0 / SCALE as f32, Point::new(0.25, 0.0), filter, width).unwrap();
            let distance =
                |step: i32| ((f64::from(step) + 0.5) / f64::from(SCALE) - 0.5).abs() / f64::from(width);
            let weights =
                Vec::from_iter((-3 * SCALE..4 * SCALE).map(|step| (step, weight_of(filter, distance(step)))));
            let total: f64 = weights.iter().map(|entry| entry.1).sum();
            // The pixels reach past the image on every side, where nothing may have been lost.
            for (x, y) in (-4..8).step_by(2).flat_map(|x| (-8..6).map(move |y| (x + y % 2, y))) {
                let along = |row: i32| {
                    let ink = |step: i32| crate::reference::pixel(&image, SCALE * x - SCALE / 4 + step, row);
                    weights
                        .iter()
                        .filter(|entry| entry.1 != 0.0)
                        .map(|&(step, weight)| weight * f64::from(ink(step)))
                        .sum::<f64>()
                };
                let rows = weights.iter().filter(|entry| entry.1 != 0.0);
                let sum: f64 = rows.map(|&(step, weight)| weight * along(SCALE * y + step)).sum();
                let found = f64::from(crate::reference::pixel(&small, x, y));
                assert!(
                    (found - (sum / (total * total)).clamp(0.0, 255.0)).abs() < 1.5,
                    "{filter:?} {width} at {x}, {y}"
                );
            }
        }
    }
    let refused = master.filter_with(0.1, Point::ZERO, Filter::Box, 0.0);
    assert_eq!(refused.unwrap_err().kind(), ErrorKind::InvalidArgument);
}

#[test]
fn everything_that_changes_pixels_is_in_the_key() {
    let changes: [fn(&mut RenderOptions); 11] = [
        |_| {},
        |options| options.size = 17.0,
        |options| options.transform = Transform::rotate(0.3),
        |options| options.mode = PixelMode::Bgr,
        |options| options.hinting = Hinting::Light,
        |options| options.hinting = Hinting::Font,
        |options| options.gamma = 1.5,
        |options| options.embolden = 0.5,
        |options| options.effect = Effect::Outline,
        |options| options.darkening = 1.0,
        |options| options.inside_cutoff = 0.2,
    ];
    let variable = Font::new(font_test_data::VAZIRMATN_VAR, 0).unwrap();
    let cache = GlyphCache::default();
    for font in [sans(), variable.with_axes(&[("wght", 900.0)]).unwrap(), variable] {
        for (options, x) in
            changes.into_iter().flat_map(|change| [0.0, -3.25].map(|x| (styled(16.0, change), x)))
        {
            let wanted = font.render(id(&font, 'A'), &options, Point::new(x, 0.0));
            assert!(cached(&cache, &font, id(&font, 'A'), &options, x) == wanted, "{options:?} at {x}");
        }
    }
    let stats = cache.stats();
    assert_eq!((stats.hits + stats.misses, stats.bitmaps, stats.evictions), (132, stats.misses, 0));
}

#[test]
fn a_cache_gives_the_fonts_own_pixels_at_every_width() {
    let font = serif();
    let cache = GlyphCache::default();
    for size in [9.0, 40.0, 57.0, 70.0, 300.0, 1100.0] {
        for mode in [PixelMode::Grey, PixelMode::Rgb, PixelMode::Mono] {
            let options = styled(size, |options| options.mode = mode);
            for glyph in ids(&font, "m@—") {
                let direct = font.render(glyph, &options, Point::ZERO).unwrap();
                assert!(
                    cached(&cache, &font, glyph, &options, 0.0).unwrap() == direct,
                    "{glyph} in {options:?}"
                );
            }
        }
    }
}

#[test]
fn a_miss_a_hit_and_a_direct_drawing_paint_a_page_alike() {
    let font = serif();
    let run = [PlacedGlyph { glyph: id(&font, 'W'), position: Point::new(5.0, 70.0) }];
    let paint = Paint::new([30, 30, 30, 255]);
    for (size, page_width) in [12.0, 20.0, 48.0, 90.0].into_iter().flat_map(|size| [(size, 40), (size, 200)])
    {
        let options = RenderOptions::new(size);
        let cache = GlyphCache::default();
        let coverage = font.render(run[0].glyph, &options, run[0].position).unwrap();
        for is_cached in [true, true, false] {
            let mut page = Image::new(PixelBox::new(0, 0, page_width, 80), PixelFormat::Grey8).unwrap();
            page.pixels_mut().fill(200);
            match is_cached {
                true => cache.draw(&font, &run, &options, &mut page.canvas(), &paint),
                false => font.draw(run[0].glyph, &options, run[0].position, &mut page.canvas(), &paint),
            }
            .unwrap();
            for (at, &found) in (0..).zip(page.pixels()) {
                let share =
                    crate::reference::pixel(&coverage, at % page_width as i32, at / page_width as i32);
                assert!((f32::from(found) - (200.0 - 170.0 * f32::from(share) / 255.0)).abs() <= 0.501);
            }
        }
    }
}

#[test]
fn a_small_cache_evicts_and_serves_many_threads() {
    let font = sans();
    let cache = cache_with(|options| options.budget = 64 << 10);
    std::thread::scope(|scope| {
        for thread in 0..8 {
            let font = &font;
            let cache = &cache;
            scope.spawn(move || {
                for step in 0..300 {
                    let glyph = 36 + (step * 7 + thread) % 60;
                    let options = styled((10 + step % 3) as f32, |options| options.hinting = Hinting::Light);
                    assert!(
                        cached(cache, font, glyph, &options, 0.0)
                            == font.render(glyph, &options, Point::ZERO)
                    );
                }
            });
        }
    });
    assert!(cache.stats().evictions > 0 && cache.stats().bytes <= 64 << 10);
}

#[test]
fn phases_are_derived_only_at_large_sizes() {
    let font = sans();
    let glyph = id(&sans(), 'e');
    for (size, stored, most_difference) in [(16.0, 4, 0), (224.0, 1, 72)] {
        let cache = cache_with(|options| options.derive_phases = true);
        let options = RenderOptions::new(size);
        for x in [0.0, 0.25, 0.5, 0.75] {
            let found = cached(&cache, &font, glyph, &options, x).unwrap();
            let wanted = font.render(glyph, &options, Point::new(x, 0.0)).unwrap();
            assert!(
                largest_difference(&found, &wanted) <= most_difference
                    && (ink(&found) / ink(&wanted) - 1.0).abs() < 0.002
            );
        }
        assert_eq!(cache.stats().bitmaps, stored);
    }
}

#[test]
fn a_saved_cache_serves_with_its_font_or_alone() {
    let font = sans();
    let cache = GlyphCache::default();
    let options = RenderOptions::new(30.0);
    let wanted = cached(&cache, &font, id(&font, 'a'), &options, 0.5).unwrap();
    let saved = cache.save(&font).unwrap();

    let reopened = sans();
    let warm = GlyphCache::default();
    warm.load(&reopened, &saved).unwrap();
    assert_eq!(
        (cached(&warm, &reopened, id(&font, 'a'), &options, 0.5).unwrap(), warm.stats().misses),
        (wanted.clone(), 0)
    );
    assert_eq!(warm.load(&serif(), &saved).unwrap_err().kind(), ErrorKind::WrongFont);
    assert_eq!(warm.load(&reopened, &saved[..saved.len() - 1]).unwrap_err().kind(), ErrorKind::BadData);

    let alone = Font::new(saved, 0).unwrap();
    assert_eq!(cached(&GlyphCache::default(), &alone, id(&alone, 'a'), &options, 0.5).unwrap(), wanted);
    assert_eq!(
        cached(&warm, &alone, id(&alone, 'a'), &RenderOptions::new(31.0), 0.5).unwrap_err().kind(),
        ErrorKind::NotFound
    );
}

/// Blocks of blank, full and noisy values, so that runs, copies and literals all occur.
fn patchy_image() -> impl Strategy<Value = Image> {
    let formats = prop::sample::select(vec![PixelFormat::Grey8, PixelFormat::Mono1, PixelFormat::Rgb8]);
    let values = prop::collection::vec(prop_oneof![Just(0u8), Just(255), any::<u8>()], 64);
    (formats, 0..12u32, 0..40u32, 1..40usize, 1..9usize, values).prop_map(
        |(format, eighths, height, across, down, values)| {
            let mut image = Image::new(PixelBox::new(-3, -20, 8 * eighths, height), format).unwrap();
            let stride = image.stride();
            image.pixels_mut().iter_mut().enumerate().for_each(|(at, value)| {
                *value = values[(at % stride / across + at / stride / down * 5) % 64]
            });
            image
        },
    )
}

static SMALL_PACK: LazyLock<Vec<u8>> = LazyLock::new(|| packed(&serif(), "ae", |_| {}));

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn run_length_coding_is_lossless_and_never_grows(image in patchy_image(), damage: (prop::sample::Index, u8)) {
        let mut bytes = RleBitmap::new(&image).unwrap().to_bytes();
        prop_assert!(bytes.len() <= image.pixels().len() + 5);
        prop_assert_eq!(RleBitmap::from_bytes(&bytes).unwrap().decode().unwrap(), image);
        *damage.0.get_mut(&mut bytes) ^= damage.1;
        if let Ok(other) = RleBitmap::from_bytes(&bytes) {
            prop_assert_eq!(other.decode().unwrap().place(), other.place());
        }
    }

    #[test]
    fn runs_blend_as_their_pixels_would(image in patchy_image(), color: [u8; 4], replaces: bool, is_bgra: bool, x in -20..20, y in 0..40) {
        prop_assume!(image.format() == PixelFormat::Grey8);
        let format = if is_bgra { PixelFormat::Bgra8 } else { PixelFormat::Rgba8 };
        let mut page = Image::new(PixelBox::new(0, 0, 40, 30), format).unwrap();
        let mut paint = Paint::new(color);
        let ink = if is_bgra { [color[2], color[1], color[0], 255] } else { [color[0], color[1], color[2], 255] };
        page.pixels_mut().fill(100);
        paint.blend = if replaces { Blend::Replace } else { Blend::Over };
        RleBitmap::new(&image).unwrap().draw(x, y, &mut page.canvas(), &paint);
        for (at, found) in (0..).zip(page.pixels().chunks(4)) {
            let column = at % 40 - x;
            let row = at / 40 - y;
            let is_covered = !image.place().intersection(&PixelBox::new(column, row, 1, 1)).is_empty();
            let share = f32::from(crate::reference::pixel(&image, column, row)) * f32::from(color[3]) / 255.0 / 255.0;
            let under = if replaces && is_covered { 0.0 } else { 100.0 };
            for (&found, ink) in found.iter().zip(ink) {
                prop_assert!((f32::from(found) - (under + (f32::from(ink) - under) * share)).abs() <= 1.1);
            }
        }
    }

    #[test]
    fn runs_blend_on_grey_pixels_as_their_pixels_would(image in patchy_image(), ink: u8, x in -20..60, y in 0..40) {
        prop_assume!(image.format() == PixelFormat::Grey8);
        let mut page = Image::new(PixelBox::new(0, 0, 160, 60), PixelFormat::Grey8).unwrap();
        page.pixels_mut().fill(100);
        RleBitmap::new(&image).unwrap().draw(x, y, &mut page.canvas(), &Paint::new([ink, ink, ink, 255]));
        for (at, &found) in (0..).zip(page.pixels()) {
            let share = f32::from(crate::reference::pixel(&image, at % 160 - x, at / 160 - y)) / 255.0;
            prop_assert!((f32::from(found) - (100.0 + (f32::from(ink) - 100.0) * share)).abs() <= 0.501);
        }
    }

    #[test]
    fn a_pack_with_a_valid_checksum_and_wrong_contents_is_survived(changes in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..4)) {
        let mut bytes = SMALL_PACK.clone();
        // The names at the front are only text.
        let tail = bytes.len() - 3000;
        changes.iter().for_each(|(place, value)| *place.get_mut(&mut bytes[tail..]) = *value);
        if let Ok(font) = Font::new(resealed(bytes), 0) {
            for (_, glyph) in font.characters() {
                let drawn = font.render(glyph, &styled(14.0, |options| options.hinting = Hinting::Full), Point::ZERO);
                prop_assert!(drawn.err().is_none_or(|error| error.kind() != ErrorKind::Internal));
            }
        }
    }
}

#[test]
fn a_cache_saved_with_one_phase_draws_through_one_with_four() {
    let font = sans();
    let single = cache_with(|options| options.phases = 1);
    let options = RenderOptions::new(20.0);
    let glyph = id(&font, 'a');
    let wanted = [0.25, 0.75].map(|x| cached(&single, &font, glyph, &options, x));
    let saved = Font::new(single.save(&font).unwrap(), 0).unwrap();
    assert_eq!([0.25, 0.75].map(|x| cached(&GlyphCache::default(), &saved, glyph, &options, x)), wanted);
}

#[test]
fn a_bitmap_whose_far_side_would_overflow_is_refused() {
    let far = |left| Image::new(PixelBox::new(left, 0, 40, 1), PixelFormat::Grey8);
    assert_eq!(far(i32::MAX - 9).unwrap_err().kind(), ErrorKind::LimitExceeded);
    let stored = [&[0, 0xEC, 0xFF, 0xFF, 0xFF, 0x0F, 0, 40, 1][..], &[255; 40]].concat();
    assert_eq!(RleBitmap::from_bytes(&stored).unwrap_err().kind(), ErrorKind::LimitExceeded);

    let mut image = far(1 << 30).unwrap();
    let mut page = far(1 << 30).unwrap();
    image.pixels_mut().fill(255);
    let runs = RleBitmap::new(&image).unwrap();
    for x in [i32::MAX, i32::MIN, 10] {
        runs.draw(x, 0, &mut page.canvas(), &Paint::default());
    }
    assert_eq!(ink(&page), 30.0);
}

#[test]
fn a_saved_cache_draws_the_nearest_phase_that_it_has() {
    let font = sans();
    let cache = GlyphCache::default();
    let mut options = RenderOptions::new(20.0);
    options.transform = Transform::rotate(0.1);
    let glyph = id(&font, 'l');
    let wanted = cached(&cache, &font, id(&font, 'l'), &options, -0.25).unwrap();
    let saved = Font::new(cache.save(&font).unwrap(), 0).unwrap();
    let run = [PlacedGlyph { glyph, position: Point::new(0.0, 0.25) }];
    assert_eq!(cache.pixel_box(&saved, &run, &options).unwrap(), wanted.place());
}
