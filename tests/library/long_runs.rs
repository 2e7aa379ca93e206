//! A long run of glyphs must get exactly the pixels that short runs of them do.

use crate::reference::{id, sans};
use glyphfield::glyphs::{CacheOptions, GlyphCache, PlacedGlyph};
use glyphfield::image::{Blend, Canvas, Paint, PixelBox, PixelFormat};
use glyphfield::render::{Effect, Hinting, PixelMode, RenderOptions};
use glyphfield::shape::{Point, Transform};
use glyphfield::{ErrorKind, Font};

const WIDTH: u32 = 203;
const HEIGHT: u32 = 101;
const SHORT_RUN: usize = 100;
const FORMATS: [PixelFormat; 6] = [
    PixelFormat::Grey8,
    PixelFormat::Mono1,
    PixelFormat::Rgb8,
    PixelFormat::Rgba8,
    PixelFormat::Bgra8,
    PixelFormat::Rgba8Straight,
];

#[derive(Clone, Copy, Debug)]
struct Case {
    options: RenderOptions,
    cache: CacheOptions,
    paint: Paint,
    format: PixelFormat,
    clip: PixelBox,
    padding: usize,
}

impl Case {
    fn new(format: PixelFormat) -> Self {
        Self {
            options: RenderOptions::new(13.0),
            cache: CacheOptions::default(),
            paint: Paint::new([250, 120, 30, 255]),
            format,
            clip: PixelBox::new(0, 0, WIDTH, HEIGHT),
            padding: 0,
        }
    }

    /// Draws over a pattern, and gives every byte and the first error.
    fn draw(&self, font: &Font, glyphs: &[PlacedGlyph], at_once: usize) -> (Vec<u8>, Option<ErrorKind>) {
        let cache = GlyphCache::new(&self.cache).unwrap();
        let stride = self.format.row_bytes(WIDTH) + self.padding;
        let mut pixels: Vec<u8> = (0..stride * HEIGHT as usize).map(|index| (index * 7 % 97) as u8).collect();
        let mut canvas = Canvas::new(&mut pixels, WIDTH, HEIGHT, stride, self.format).unwrap();
        canvas.set_clip(self.clip);
        let mut runs = glyphs.chunks(at_once);
        let outcome = runs.try_for_each(|run| cache.draw(font, run, &self.options, &mut canvas, &self.paint));
        (pixels, outcome.err().map(|error| error.kind()))
    }

    #[track_caller]
    fn check(&self, font: &Font, glyphs: &[PlacedGlyph]) -> Option<ErrorKind> {
        let long = self.draw(font, glyphs, glyphs.len());
        assert!(long == self.draw(font, glyphs, SHORT_RUN), "{self:?}");
        assert!(long.0 != self.draw(font, &[], 1).0, "nothing was drawn: {self:?}");
        long.1
    }
}

/// Lines that overlap each other and all four sides of the canvas.
fn scattered(glyphs: &[u32], count: usize) -> Vec<PlacedGlyph> {
    let place = |index: usize| PlacedGlyph {
        glyph: glyphs[index * 7 % glyphs.len()],
        position: Point::new((index % 37) as f32 * 6.13 - 12.0, (index / 37 % 19) as f32 * 6.37 - 3.0),
    };
    (0..count).map(place).collect()
}

/// Small glyphs, a blank, and some of the font's widest.
fn page(font: &Font) -> Vec<PlacedGlyph> {
    scattered(&"the quick.jW_|@Å‱⟹█".chars().map(|character| id(font, character)).collect::<Vec<_>>(), 703)
}

#[test]
fn every_format_clip_stride_and_paint_gives_the_same_pixels() {
    let font = sans();
    let glyphs = page(&font);
    for case in FORMATS.map(Case::new) {
        let paints = [
            case.paint,
            case.paint.with_color([10, 200, 90, 131]),
            case.paint.with_linear_light(true),
            case.paint.with_blend(Blend::Replace),
        ];
        for paint in paints {
            Case { paint, ..case }.check(&font, &glyphs);
            Case { paint, padding: 13, clip: PixelBox::new(17, 9, 120, 61), ..case }.check(&font, &glyphs);
            Case { paint, clip: PixelBox::new(50, 50, 3, 1), ..case }.check(&font, &glyphs);
        }
    }
}

#[test]
fn every_style_and_cache_gives_the_same_pixels() {
    let font = sans();
    let glyphs = page(&font);
    for case in [PixelFormat::Grey8, PixelFormat::Bgra8].map(Case::new) {
        let plain = case.options;
        let styles = [
            plain.with_hinting(Hinting::Light),
            plain.with_hinting(Hinting::Full),
            plain.with_hinting(Hinting::Font),
            plain.with_transform(Transform::rotate(0.4)),
            plain.with_transform(Transform::scale(-1.0, 0.5)),
            plain.with_mode(PixelMode::Rgb),
            plain.with_mode(PixelMode::Mono),
            plain.with_size(1.0),
            plain.with_size(28.0),
            plain.with_size(28.0).with_effect(Effect::Glow).with_effect_size(9.0),
        ];
        for options in styles {
            Case { options, ..case }.check(&font, &glyphs);
        }
        for cache in [case.cache.with_phases(1), case.cache.with_phases(64), case.cache.with_budget(16 << 10)]
        {
            Case { cache, ..case }.check(&font, &glyphs);
        }
    }
}

#[test]
fn more_glyphs_than_there_is_room_for_give_the_same_pixels() {
    let glyphs = scattered(&(0..1500).collect::<Vec<_>>(), 3000);
    assert_eq!(Case::new(PixelFormat::Grey8).check(&sans(), &glyphs), None);
}

#[test]
fn a_bad_glyph_or_position_stops_both_at_the_same_place() {
    let font = sans();
    let good = page(&font);
    for index in [40, 255, 256, 400, good.len() - 1] {
        let faults = [
            PlacedGlyph { glyph: u32::MAX, ..good[index] },
            PlacedGlyph { position: Point::new(f32::NAN, 0.0), ..good[index] },
            PlacedGlyph { position: Point::new(0.0, 1e9), ..good[index] },
        ];
        for fault in faults {
            let mut glyphs = good.clone();
            glyphs[index] = fault;
            assert!(Case::new(PixelFormat::Rgba8).check(&font, &glyphs).is_some(), "{fault:?}");
        }
    }
}
