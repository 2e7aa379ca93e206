//! Colour glyphs: their pixels against arithmetic, their limits, and their way through layouts, caches and atlases.

use crate::layered_font::*;
use glyphfield::atlas::{Atlas, AtlasOptions, DynamicAtlas, DynamicAtlasOptions};
use glyphfield::glyphs::{GlyphCache, PictureKind, PlacedGlyph};
use glyphfield::image::{self, Blend, Image, PixelBox, PixelFormat};
use glyphfield::limits::{MAX_PAINT_DEPTH, MAX_STRIKE_SIDE};
use glyphfield::msdf::{Texels, TextureKind, TextureOptions};
use glyphfield::render::{Effect, Pictures, RenderOptions};
use glyphfield::shape::{Point, Transform};
use glyphfield::text::{Decoration, Layout, LayoutOptions};
use glyphfield::{ErrorKind, Font};

const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];

fn font_of(root: &[u8], list: &[(Paint, u32)]) -> Font {
    Font::new(layered_font(root, list), 0).unwrap()
}

/// A square whose left half has the text's colour, and whose right half has the second entry.
fn two_halves() -> Font {
    font_of(&layers(0, 2), &[(inside(SQUARE, &solid(1)), 1), (inside(LEFT_HALF, &solid(FOREGROUND)), 1)])
}

fn in_color(size: f32) -> RenderOptions {
    RenderOptions::new(size).with_pictures(Pictures::Color)
}

fn pixel(image: &Image, x: usize, y: usize) -> &[u8] {
    let bytes = image.format().row_bytes(1);
    &image.pixels()[y * image.stride() + x * bytes..][..bytes]
}

fn page(side: u32, format: PixelFormat) -> Image {
    Image::new(PixelBox::new(0, 0, side, side), format).unwrap()
}

fn layout(text: &str, font: &Font, options: &RenderOptions) -> Layout {
    Layout::new(text, std::slice::from_ref(font), options, &LayoutOptions::default()).unwrap()
}

fn drawn(layout: &Layout, cache: &GlyphCache, color: [u8; 4]) -> Image {
    let mut image = page(160, PixelFormat::Rgba8);
    let paint = image::Paint::new(color);
    layout.draw(cache, Point::new(0.3, 0.0), &Decoration::default(), &mut image.canvas(), &paint).unwrap();
    image
}

#[test]
fn single_glyphs_keep_their_status_until_pictures_are_asked_for() {
    let font = two_halves();
    let plain = RenderOptions::new(10.0);
    assert_eq!(font.render(LAYERED, &plain, Point::ZERO).unwrap_err().kind(), ErrorKind::NoOutline);
    let placed = [PlacedGlyph { glyph: LAYERED, position: Point::ZERO }];
    assert_eq!(
        GlyphCache::default().pixel_box(&font, &placed, &plain).unwrap_err().kind(),
        ErrorKind::NoOutline
    );

    let image = font.render(LAYERED, &in_color(10.0), Point::ZERO).unwrap();
    assert_eq!((image.format(), image.place()), (PixelFormat::Rgba8, PixelBox::new(0, -10, 10, 10)));
    assert_eq!([pixel(&image, 4, 0), pixel(&image, 5, 9)], [[0, 0, 0, 255], BLUE]);
    assert_eq!(
        font.render(SQUARE.into(), &in_color(10.0), Point::ZERO).unwrap().format(),
        PixelFormat::Grey8
    );
    assert_eq!(
        [font.picture_kind(LAYERED), font.picture_kind(SQUARE.into())],
        [Some(PictureKind::Color), None]
    );
}

#[test]
fn a_palette_is_chosen_by_its_index_and_the_first_stands_in_for_a_missing_one() {
    let font = two_halves();
    assert_eq!((font.palette_count(), font.palette(1).unwrap().colors), (2, PALETTES[1].to_vec()));
    assert_eq!(font.palette(2).unwrap_err().kind(), ErrorKind::NotFound);
    for (palette, wanted) in [(1, [100, 50, 0, 128]), (2, BLUE)] {
        let image = font.render(LAYERED, &in_color(10.0).with_palette(palette), Point::ZERO).unwrap();
        assert_eq!(pixel(&image, 7, 7), wanted);
    }
}

#[test]
fn a_gradient_and_a_blend_have_the_colours_of_their_formulas() {
    let ramp = inside(SQUARE, &gradient(2));
    let font = font_of(&composite(&inside(LEFT_HALF, &solid(0)), MULTIPLY, &ramp), &[]);
    let image = font.render(LAYERED, &in_color(600.0), Point::ZERO).unwrap();
    for x in 0..600 {
        let share = (x as f32 + 0.5) / 600.0;
        let wanted = [255.0 * (1.0 - share), 0.0, if x < 300 { 0.0 } else { 255.0 * share }, 255.0];
        let found = pixel(&image, x, x);
        assert!(
            found.iter().zip(wanted).all(|(&byte, wanted)| (f32::from(byte) - wanted).abs() <= 1.5),
            "{x}: {found:?}"
        );
    }
}

#[test]
fn a_variable_paint_moves_as_a_fixed_one_does() {
    let font = Font::new(font_test_data::COLRV0V1_VARIABLE, 0).unwrap();
    // These glyphs move one square by nothing, and by 200 units in x and in y.
    let [unmoved, moved] = ['\u{F0900}', '\u{F0905}'].map(|character| font.glyph_for(character).unwrap());
    let image = |glyph: u32, shift: f32| {
        let instance = font.with_axes(&[("TLDX", shift), ("TLDY", shift)]).unwrap();
        let mut image = page(100, PixelFormat::Rgba8);
        instance
            .draw(
                glyph,
                &in_color(100.0),
                Point::new(0.0, 100.0),
                &mut image.canvas(),
                &image::Paint::default(),
            )
            .unwrap();
        image
    };
    let fixed = image(moved, 0.0);
    let most_difference =
        |image: Image| image.pixels().iter().zip(fixed.pixels()).map(|(a, b)| a.abs_diff(*b)).max();
    assert!(most_difference(image(unmoved, 200.0)) <= Some(2));
    assert!(most_difference(image(unmoved, 190.0)) > Some(100));
}

#[test]
fn every_canvas_takes_colour_in_its_own_format() {
    let font = two_halves();
    let faded_red = image::Paint::new([255, 0, 0, 128]);
    let cases: [(PixelFormat, image::Paint, &[u8], &[u8]); 7] = [
        (PixelFormat::Rgba8, faded_red, &[128, 0, 0, 128], &[0, 0, 128, 128]),
        (PixelFormat::Bgra8, faded_red, &[0, 0, 128, 128], &[128, 0, 0, 128]),
        (PixelFormat::Rgba8Straight, faded_red, &[255, 0, 0, 128], &[0, 0, 255, 128]),
        (PixelFormat::Rgba8, faded_red.with_blend(Blend::Replace), &[128, 0, 0, 128], &[0, 0, 128, 128]),
        (PixelFormat::Rgb8, faded_red, &[128, 0, 0], &[0, 0, 128]),
        // Half of the light is 188 in sRGB.
        (PixelFormat::Rgb8, faded_red.with_linear_light(true), &[188, 0, 0], &[0, 0, 188]),
        (PixelFormat::Grey8, image::Paint::new(RED), &[54], &[19]),
    ];
    for (format, paint, left, right) in cases {
        let mut image = page(100, format);
        font.draw(LAYERED, &in_color(90.0), Point::new(-3.0, 80.0), &mut image.canvas(), &paint).unwrap();
        assert_eq!([pixel(&image, 0, 0), pixel(&image, 86, 79)], [left, right], "{format:?}, {paint:?}");
        assert!(pixel(&image, 87, 79).iter().chain(pixel(&image, 86, 80)).all(|&byte| byte == 0));
    }
}

#[test]
fn a_part_of_a_large_glyph_has_the_pixels_of_the_whole() {
    let turned = in_color(700.0).with_transform(Transform::rotate(0.3));
    for (bytes, options) in [
        (font_test_data::NOTO_COLOR_EMOJI_FLAGS, turned),
        (font_test_data::NOTO_HANDWRITING_SBIX, turned),
        (font_test_data::NOTO_HANDWRITING_SBIX, in_color(700.0)),
    ] {
        let font = Font::new(bytes, 0).unwrap();
        let glyph = (0..font.glyph_count()).rfind(|&glyph| font.picture_kind(glyph).is_some()).unwrap();
        let whole = font.render(glyph, &options, Point::ZERO).unwrap();
        let PixelBox { left, top, .. } = whole.place();
        let mut part = Image::new(PixelBox::new(left + 240, top + 330, 301, 77), PixelFormat::Rgba8).unwrap();
        font.draw(glyph, &options, Point::ZERO, &mut part.canvas(), &image::Paint::new([0, 0, 0, 255]))
            .unwrap();
        assert!(part.pixels().iter().any(|&byte| byte > 0));
        assert!((0..77).all(|y| (0..301).all(|x| pixel(&part, x, y) == pixel(&whole, x + 240, y + 330))));
    }
}

#[test]
fn graphs_past_a_limit_are_refused_by_name() {
    let square = inside(SQUARE, &solid(0));
    let deepest =
        font_of(&nested(MAX_PAINT_DEPTH), &[]).render(LAYERED, &in_color(4.0), Point::ZERO).unwrap();
    assert_eq!(deepest.pixels(), RED.repeat(16));
    for (font, size, cause) in [
        (font_of(&nested(MAX_PAINT_DEPTH + 1), &[]), 16.0, "nest more than"),
        (font_of(&moved(1, &itself()), &[]), 16.0, "contain themselves"),
        (font_of(&layers(0, 255), &[(layers(255, 255), 255), (square.clone(), 255)]), 16.0, "paints"),
        (font_of(&layers(0, 255), &[(inside(SQUARE, &gradient(u16::MAX)), 255)]), 16.0, "stops"),
        (font_of(&layers(0, 255), &[(square.clone(), 255)]), 4000.0, "cover more than"),
        (font_of(&(0..30).fold(square, |inner, _| moved(30_000, &inner)), &[]), 16_000.0, "from the pen"),
        (font_of(&composite(&moved(32_000, &nested(2)), SOURCE_OVER, &nested(2)), &[]), 16.0, "spans 33 ems"),
    ] {
        let error = font.render(LAYERED, &in_color(size), Point::ZERO).unwrap_err();
        assert!(
            error.kind() == ErrorKind::LimitExceeded && error.to_string().contains(cause),
            "{cause}: {error}"
        );
    }
    for damaged in [solid(0), layers(7, 1)] {
        let error = font_of(&damaged, &[]).render(LAYERED, &in_color(16.0), Point::ZERO).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::BadFont);
    }
}

#[test]
fn an_oversized_bitmap_is_refused_and_a_damaged_one_is_named() {
    let mut bytes = font_test_data::NOTO_HANDWRITING_SBIX.to_vec();
    let status = |bytes: &[u8]| {
        let font = Font::new(bytes.to_vec(), 0).unwrap();
        let glyph = (0..font.glyph_count()).find(|&glyph| font.picture_kind(glyph).is_some()).unwrap();
        font.render(glyph, &in_color(20.0), Point::ZERO).unwrap_err().kind()
    };
    let places = |tag: &[u8], bytes: &[u8]| -> Vec<usize> {
        (0..bytes.len()).filter(|&at| bytes[at..].starts_with(tag)).collect()
    };
    places(b"IDAT", &bytes).into_iter().for_each(|at| bytes[at + 40] ^= 0xFF);
    assert_eq!(status(&bytes), ErrorKind::BadFont);
    for at in places(b"IHDR", &bytes) {
        bytes[at + 4..][..4].copy_from_slice(&(MAX_STRIKE_SIDE + 1).to_be_bytes());
    }
    assert_eq!(status(&bytes), ErrorKind::LimitExceeded);
}

#[test]
fn a_glyph_that_is_only_svg_keeps_its_status() {
    let document = br#"<svg xmlns="http://www.w3.org/2000/svg" id="glyph1"/>"#;
    let index = [0, 0, 10, 0, 0, 1, 1, 1, 0, 14, 0, document.len() as u16].map(u16::to_be_bytes);
    let font = Font::new(font_with(&[(b"SVG ", [index.as_flattened(), document].concat())]), 0).unwrap();
    assert_eq!(font.render(LAYERED, &in_color(16.0), Point::ZERO).unwrap_err().kind(), ErrorKind::NoOutline);
    assert_eq!(layout("A", &font, &in_color(16.0)).missing(), ['A']);
}

#[test]
fn a_layout_draws_colour_unasked_and_casts_the_shadow_of_its_silhouette() {
    let font = two_halves();
    let text = layout("A", &font, &RenderOptions::new(20.0));
    let [glyph] = text.glyphs() else { panic!() };
    assert!(glyph.is_picture && glyph.is_hidden && text.missing().is_empty());
    for blur in [0.0, 2.0] {
        let shadow = Decoration::default()
            .with_shadow_color([0, 255, 0, 255])
            .with_shadow_offset(Point::new(0.0, 30.0))
            .with_shadow_blur(blur);
        let mut image = page(60, PixelFormat::Rgba8);
        text.draw(&GlyphCache::default(), Point::ZERO, &shadow, &mut image.canvas(), &image::Paint::new(RED))
            .unwrap();
        assert_eq!(
            [pixel(&image, 5, 10), pixel(&image, 15, 10), pixel(&image, 15, 40)],
            [RED, BLUE, [0, 255, 0, 255]]
        );
        assert_eq!(pixel(&image, 20, 40)[3] > 0, blur > 0.0);
    }
    assert_eq!(layout("A", &font, &RenderOptions::new(20.0).with_pictures(Pictures::None)).missing(), ['A']);

    let outlined = font
        .render(LAYERED, &in_color(20.0).with_effect(Effect::Outline).with_effect_size(2.0), Point::ZERO)
        .unwrap();
    let ink = outlined.pixels().iter().map(|&level| f32::from(level) / 255.0).sum::<f32>();
    assert!((ink - 4.0 * 20.0 * 2.0).abs() < 8.0, "{ink}");
}

#[test]
fn a_cache_keeps_a_picture_for_each_text_colour_only_if_it_uses_that() {
    for (font, bitmaps) in [(two_halves(), 2), (font_of(&inside(SQUARE, &gradient(2)), &[]), 1)] {
        let cache = GlyphCache::default();
        let text = layout("AAA", &font, &RenderOptions::new(20.0));
        for color in [RED, BLUE, RED] {
            assert!(drawn(&text, &cache, color) == drawn(&text, &GlyphCache::default(), color));
        }
        assert_eq!((cache.stats().bitmaps, cache.stats().misses), (bitmaps, bitmaps));
    }
}

#[test]
fn saved_pictures_load_beside_their_font_and_open_without_it() {
    let hands = Font::new(font_test_data::NOTO_HANDWRITING_SBIX, 0).unwrap();
    for (font, text) in [(two_halves(), "AAA"), (hands, "✍✍")] {
        let options = RenderOptions::new(33.3).with_palette(1);
        let cache = GlyphCache::default();
        let wanted = drawn(&layout(text, &font, &options), &cache, RED);
        assert!(wanted.pixels().as_chunks::<4>().0.iter().any(|pixel| pixel[0] != pixel[2]));
        let saved = cache.save(&font).unwrap();

        let loaded = GlyphCache::default();
        loaded.load(&font, &saved).unwrap();
        assert!(drawn(&layout(text, &font, &options), &loaded, RED) == wanted);
        assert_eq!(loaded.stats().misses, 0);
        assert_eq!(loaded.save(&font).unwrap(), saved);
        let alone = Font::new(saved, 0).unwrap();
        assert!(drawn(&layout(text, &alone, &options), &GlyphCache::default(), RED) == wanted);
    }
}

#[test]
fn both_atlases_hold_colour_glyphs_beside_white_ones() {
    let font = two_halves();
    let texture = TextureOptions::default().with_kind(TextureKind::Color).with_foreground([255, 0, 0]);
    let glyphs = [LAYERED, LEFT_HALF.into()];
    let fixed =
        Atlas::new(&font, &glyphs, &AtlasOptions::default().with_size(16.0).with_texture(texture)).unwrap();
    let mut dynamic =
        DynamicAtlas::new(&DynamicAtlasOptions::default().with_size(16.0).with_texture(texture)).unwrap();
    let added = glyphs.map(|glyph| dynamic.add(&font, glyph).unwrap());
    for (page, records) in [(&fixed.pages()[0], fixed.glyphs()), (dynamic.texture(), &added)] {
        let Texels::Bytes(bytes) = page.texels() else { panic!() };
        let texel = |record: usize, ems: f32| {
            let glyph = records[record];
            let x = glyph.place.left + ((ems - glyph.plane.x_min) * 16.0) as i32;
            bytes.as_chunks::<4>().0[((glyph.place.top + 8) * page.width() as i32 + x) as usize]
        };
        assert_eq!(
            [texel(0, -0.01), texel(0, 0.01), texel(0, 0.99), texel(1, 0.01)],
            [[0; 4], RED, BLUE, [255; 4]]
        );
        assert_eq!([records[0].is_color, records[1].is_color], [true, false]);
    }
    assert_eq!(
        Atlas::new(&font, &glyphs, &AtlasOptions::default()).unwrap_err().kind(),
        ErrorKind::NoOutline
    );
}
