//! What a dynamic atlas keeps, moves and refuses, and the bitmaps and images that it holds.

use crate::layered_font::{FOREGROUND, LAYERED, SQUARE, inside, layered_font, solid};
use crate::reference::{id, ids, sans};
use glyphfield::atlas::{AtlasBitmap, Content, DynamicAtlas, DynamicAtlasOptions};
use glyphfield::glyphs::{CacheOptions, GlyphCache, PlacedGlyph};
use glyphfield::image::{Image, Paint, PixelBox, PixelFormat};
use glyphfield::msdf::{Texels, Texture, TextureKind, TextureOptions};
use glyphfield::render::{Effect, Hinting, PixelMode, RenderOptions};
use glyphfield::shape::{Point, Transform};
use glyphfield::{ErrorKind, Font};
use std::collections::BTreeMap;

pub fn of_kind(kind: TextureKind, side: u32) -> DynamicAtlasOptions {
    let texture = TextureOptions::default().with_kind(kind);
    DynamicAtlasOptions::default().with_texture(texture).with_width(side).with_height(side)
}

fn coverage(side: u32) -> DynamicAtlasOptions {
    of_kind(TextureKind::Coverage, side)
}

/// Where each of a box's values lies among those of a texture.
fn indices(texture: &Texture, place: PixelBox) -> impl Iterator<Item = usize> + use<> {
    let channels = texture.kind().channels();
    let stride = channels * texture.width() as usize;
    (place.top as usize..).take(place.height as usize).flat_map(move |row| {
        (row * stride + channels * place.left as usize..).take(channels * place.width as usize)
    })
}

fn texels_in(texture: &Texture, place: PixelBox) -> Vec<u8> {
    let value = |index: usize| match texture.texels() {
        Texels::Bytes(bytes) => bytes[index],
        Texels::Floats(floats) => (floats[index] * 255.0).round() as u8,
        _ => panic!("neither bytes nor floats"),
    };
    indices(texture, place).map(value).collect()
}

/// Numbers below a bound, the same on every run.
fn dice(mut state: u64) -> impl FnMut(u32) -> u32 {
    move |bound| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as u32 % bound
    }
}

fn noise(key: u64, width: u32, height: u32) -> Image {
    let mut image = Image::new(PixelBox::new(0, 0, width, height), PixelFormat::Grey8).unwrap();
    let mut roll = dice(key);
    image.pixels_mut().fill_with(|| roll(256) as u8);
    image
}

#[test]
fn some_old_letters_and_some_large_new_glyphs_fit_together() {
    let font = sans();
    let letters = ids(&font, &('0'..='z').filter(char::is_ascii_alphanumeric).collect::<String>());
    let large = ids(&font, "☀☃★☎☑☒☯♞☺❄");
    for step in [1, 3, 7, 25] {
        let mut atlas = DynamicAtlas::new(&of_kind(TextureKind::Sdf, 256)).unwrap();
        for &glyph in &letters {
            atlas.add(&font, glyph).unwrap();
        }
        atlas.begin_frame();
        let wanted = letters.iter().cycle().step_by(step).take(20).chain(&large);
        let records: Vec<_> = wanted.map(|&glyph| atlas.add(&font, glyph).unwrap()).collect();
        for record in records {
            let mut alone = DynamicAtlas::new(&of_kind(TextureKind::Sdf, 64)).unwrap();
            let place = alone.add(&font, record.glyph).unwrap().place;
            assert_eq!(texels_in(atlas.texture(), record.place), texels_in(alone.texture(), place));
        }
    }
}

/// A program that uploads only what is dirty, and trusts each record for as long as it is promised.
struct Client {
    options: DynamicAtlasOptions,
    atlas: DynamicAtlas,
    uploaded: Vec<u8>,
    records: BTreeMap<u64, PixelBox>,
    moves: usize,
    /// The share of the atlas that each refused image would have brought the frame to.
    refusals: Vec<f32>,
}

impl Client {
    fn image(key: u64) -> Image {
        let mut roll = dice(key);
        let most = if key.is_multiple_of(8) { 24 } else { 12 };
        noise(key, 2 + roll(most), 4 + roll(most))
    }

    fn ask_for(&mut self, key: u64) {
        let image = Self::image(key);
        let found = self.atlas.find_image(key).unwrap();
        let outcome = found.map_or_else(|| self.atlas.add_image(key, &image), Ok);
        for moved in self.atlas.moves() {
            self.moves += 1;
            if let Some(place) = self.records.get_mut(&moved.id) {
                assert!(self.options.compacts && moved.is_image && *place == moved.old_place);
                *place = moved.new_place;
            }
        }
        self.atlas.clear_moves();
        match outcome {
            Ok(record) => assert_eq!(*self.records.entry(key).or_insert(record.place), record.place),
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::AtlasFull);
                self.note_refusal(image.place());
            }
        }
    }

    /// Tries every place between the records that hold.
    fn note_refusal(&mut self, size: PixelBox) {
        let side = self.atlas.texture().width();
        for top in 0..=side - size.height {
            for left in 0..=side - size.width {
                let place = PixelBox::new(left as i32, top as i32, size.width, size.height);
                assert!(self.records.values().any(|held| !held.intersection(&place).is_empty()), "{place:?}");
            }
        }
        let area: u32 = self.records.values().chain([&size]).map(|place| place.width * place.height).sum();
        self.refusals.push(area as f32 / (side * side) as f32);
    }

    fn end_frame(&mut self) {
        let texture = self.atlas.texture();
        self.uploaded.resize((texture.width() * texture.height()) as usize, 0);
        for &dirty in self.atlas.dirty() {
            indices(texture, dirty)
                .zip(texels_in(texture, dirty))
                .for_each(|(at, value)| self.uploaded[at] = value);
        }
        for (&key, &place) in &self.records {
            assert!(
                indices(texture, place)
                    .map(|at| self.uploaded[at])
                    .eq(Self::image(key).pixels().iter().copied())
            );
        }
        self.atlas.clear_dirty();
        self.atlas.begin_frame();
        if self.options.evicts {
            self.records.clear();
        }
    }

    fn after_random_frames(options: DynamicAtlasOptions) -> Self {
        let atlas = DynamicAtlas::new(&options).unwrap();
        let mut client = Self {
            options,
            atlas,
            uploaded: Vec::new(),
            records: BTreeMap::new(),
            moves: 0,
            refusals: Vec::new(),
        };
        let mut roll = dice(1);
        for _ in 0..60 {
            for _ in 0..roll(if options.evicts { 200 } else { 10 }) {
                let key = roll(300).into();
                if roll(10) == 0 && client.atlas.remove_image(key) {
                    client.records.remove(&key);
                } else {
                    client.ask_for(key);
                }
            }
            client.end_frame();
        }
        assert!(!client.refusals.is_empty());
        client
    }
}

#[test]
fn records_hold_and_only_a_tile_with_no_place_between_them_is_refused() {
    let options = coverage(25).with_max_side(100);
    assert!(Client::after_random_frames(options).moves > 100);
    assert_eq!(Client::after_random_frames(options.with_evicts(false)).moves, 0);
}

#[test]
fn an_atlas_that_compacts_says_what_moved_and_fails_only_when_nearly_full() {
    for evicts in [true, false] {
        let floats = coverage(100).texture.with_is_float(!evicts);
        let options = coverage(100).with_texture(floats).with_compacts(true).with_evicts(evicts);
        let client = Client::after_random_frames(options);
        let least = client.refusals.iter().copied().fold(1.0, f32::min);
        assert!(client.moves > 100 && least > 0.9, "{least}");
    }
}

#[test]
fn a_frame_that_lay_too_scattered_fits_when_it_is_drawn_again() {
    let mut atlas = DynamicAtlas::new(&coverage(40)).unwrap();
    for key in 0..16 {
        atlas.add_image(key, &noise(key, 10, 10)).unwrap();
    }
    let mut draw_frame = || {
        atlas.begin_frame();
        for key in [5, 6, 9, 10] {
            let place = atlas.find_image(key).unwrap().unwrap().place;
            assert_eq!(texels_in(atlas.texture(), place), noise(key, 10, 10).pixels());
        }
        atlas.add_image(99, &noise(99, 30, 30))
    };
    assert!(draw_frame().unwrap_err().to_string().contains("compacts"));
    draw_frame().unwrap();
}

#[test]
fn the_image_used_longest_ago_makes_way() {
    let mut atlas = DynamicAtlas::new(&coverage(30)).unwrap();
    for key in 0..9 {
        atlas.add_image(key, &noise(key, 10, 10)).unwrap();
    }
    atlas.begin_frame();
    [0, 1, 2, 3, 5, 6, 7, 8].into_iter().for_each(|key| assert!(atlas.find_image(key).unwrap().is_some()));
    atlas.begin_frame();
    atlas.clear_dirty();
    let place = atlas.add_image(9, &noise(9, 10, 10)).unwrap().place;
    assert_eq!(atlas.dirty(), [place]);
    let gone: Vec<u64> = (0..10).filter(|&key| atlas.find_image(key).unwrap().is_none()).collect();
    assert_eq!(gone, [4]);
}

#[test]
fn bitmaps_are_those_that_a_cache_draws() {
    let font = sans();
    let glyph = id(&font, 'g');
    let plain = RenderOptions::new(13.5);
    let cache = GlyphCache::new(&CacheOptions::default().with_phases(3)).unwrap();
    let mut atlas =
        DynamicAtlas::new(&of_kind(TextureKind::Color, 400).with_phases(3).with_padding(1)).unwrap();
    for options in [
        plain,
        plain.with_size(90.0),
        plain.with_hinting(Hinting::Light),
        plain.with_hinting(Hinting::Font).with_mode(PixelMode::Mono),
        plain.with_hinting(Hinting::Full).with_mode(PixelMode::Bgr),
        plain.with_mode(PixelMode::VerticalRgb),
        plain.with_transform(Transform::rotate(0.5)),
        plain.with_effect(Effect::Glow),
    ] {
        for position in [Point::ZERO, Point::new(-7.4, 3.6), Point::new(5000.3, -0.3), Point::new(0.9, 0.0)] {
            let found = atlas.add_bitmap(&font, glyph, &options, position).unwrap();
            let placed = [PlacedGlyph { glyph, position }];
            let mut wanted =
                Image::new(cache.pixel_box(&font, &placed, &options).unwrap(), PixelFormat::Rgba8).unwrap();
            cache.draw(&font, &placed, &options, &mut wanted.canvas(), &Paint::default()).unwrap();
            assert_eq!(found.pixels, wanted.place());
            assert_eq!(texels_in(atlas.texture(), found.place), wanted.pixels(), "{options:?}");
            assert_eq!(found.content == Content::Lcd, options.mode.format() == PixelFormat::Rgb8);
        }
    }
    atlas.clear_dirty();
    let again = atlas.add_bitmap(&font, glyph, &plain, Point::new(40.0, 2.0)).unwrap();
    let space = atlas.add_bitmap(&font, id(&font, ' '), &plain, Point::ZERO).unwrap();
    assert!(!again.place.is_empty() && space.place.is_empty() && atlas.dirty().is_empty());
}

#[test]
fn a_colour_atlas_draws_colour_glyphs_in_their_palette() {
    let in_entry = |entry| Font::new(layered_font(&inside(SQUARE, &solid(entry)), &[]), 0).unwrap();
    let options = of_kind(TextureKind::Color, 64);
    let mut atlas =
        DynamicAtlas::new(&options.with_texture(options.texture.with_foreground([1, 2, 3]))).unwrap();
    let first_entry = in_entry(0);
    for (font, palette, color) in [
        (&first_entry, 0, [255, 0, 0, 255]),
        (&first_entry, 1, [0, 255, 0, 255]),
        (&in_entry(FOREGROUND), 0, [1, 2, 3, 255]),
    ] {
        let options = RenderOptions::new(10.0).with_palette(palette);
        let found = atlas.add_bitmap(font, LAYERED, &options, Point::ZERO).unwrap();
        assert_eq!((found.content, found.pixels), (Content::Color, PixelBox::new(0, -10, 10, 10)));
        assert_eq!(texels_in(atlas.texture(), found.place), color.repeat(100));
    }
}

#[test]
fn images_of_every_format_become_premultiplied_within_a_blank_gutter() {
    let place = PixelBox::new(-3, 4, 1, 1);
    let mut atlas = DynamicAtlas::new(&of_kind(TextureKind::Color, 3).with_padding(1)).unwrap();
    for (format, pixel, texel, content) in [
        (PixelFormat::Grey8, &[9][..], [9; 4], Content::Coverage),
        (PixelFormat::Mono1, &[0x80], [255; 4], Content::Coverage),
        (PixelFormat::Rgb8, &[1, 2, 3], [1, 2, 3, 255], Content::Color),
        (PixelFormat::Rgba8, &[1, 2, 3, 4], [1, 2, 3, 4], Content::Color),
        (PixelFormat::Bgra8, &[1, 2, 3, 4], [3, 2, 1, 4], Content::Color),
        (PixelFormat::Rgba8Straight, &[255, 100, 0, 51], [51, 20, 0, 51], Content::Color),
    ] {
        let added =
            atlas.add_image(7, &Image::from_pixels(pixel, pixel.len(), place, format).unwrap()).unwrap();
        let AtlasBitmap { place: in_atlas, pixels, .. } = added;
        assert_eq!((in_atlas, pixels, added.content), (PixelBox::new(1, 1, 1, 1), place, content));
        assert_eq!(
            texels_in(atlas.texture(), PixelBox::new(0, 0, 3, 3)),
            [&[0; 16][..], &texel, &[0; 16]].concat()
        );
        assert_eq!(atlas.find_image(7).unwrap(), Some(added));
    }
    let empty = atlas.add_image(8, &Image::default()).unwrap();
    assert!(empty.place.is_empty() && atlas.remove_image(8) && !atlas.remove_image(8));

    let mut distances = DynamicAtlas::new(&of_kind(TextureKind::Mtsdf, 3)).unwrap();
    let icon = Image::from_pixels(&[255, 100, 0, 51], 4, place, PixelFormat::Rgba8Straight).unwrap();
    let added = distances.add_image(0, &icon).unwrap();
    assert_eq!(
        (added.content, &*texels_in(distances.texture(), added.place)),
        (Content::Distance, icon.pixels())
    );
}

#[test]
fn what_an_atlas_cannot_hold_is_refused_by_name_and_costs_nothing() {
    let font = sans();
    let mut atlas = DynamicAtlas::new(&coverage(32)).unwrap();
    let mut distances = DynamicAtlas::new(&DynamicAtlasOptions::default()).unwrap();
    let kept = atlas.add_image(1, &noise(1, 8, 8)).unwrap();
    let plain = RenderOptions::default();
    let in_color = Image::new(kept.place, PixelFormat::Rgba8).unwrap();
    let mut bitmap = |options, x| atlas.add_bitmap(&font, 36, &options, Point::new(x, 0.0));
    for (outcome, cause) in [
        (bitmap(plain.with_mode(PixelMode::Rgb), 0.0), "glyph 36 is an LCD bitmap"),
        (bitmap(plain.with_size(16_000.0), 0.0), "more than the whole atlas"),
        (bitmap(plain.with_size(f32::NAN), 0.0), "the size is NaN"),
        (bitmap(plain, f32::INFINITY), "the position's x"),
        (atlas.add_bitmap(&font, 1 << 20, &plain, Point::ZERO), "glyph 1048576"),
        (atlas.add_image(1, &in_color), "image 1 is in colour"),
        (atlas.add_image(1, &noise(1, 33, 1)), "image 1 needs 33 x 1 texels"),
        (distances.add_bitmap(&font, 36, &plain, Point::ZERO), "kind coverage or color"),
        (distances.add_image(1, &in_color), "has 4 channels"),
    ] {
        let message = outcome.unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert_eq!(atlas.find_image(1).unwrap(), Some(kept));
    assert!(DynamicAtlas::new(&coverage(32).with_phases(0)).is_err());
}
