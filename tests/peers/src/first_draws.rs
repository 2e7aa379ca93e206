//! What a program's first screen costs: each side opens the font, draws each glyph once and closes it.

use crate::fonts::{self, CJK, OPEN_SANS};
use crate::freetype::{self, Face, UNHINTED};
use crate::harfbuzz::{HarfBuzz, Rasteriser};
use crate::packs::WHOLE_CJK;
use crate::rendering::render_all;
use crate::timing::Race;
use glyphfield::Font;
use glyphfield::glyphs::PackOptions;
use glyphfield::render::{Effect, FieldSource, Hinting, PixelMode, RenderOptions};
use glyphfield::shape::Point;

pub const FIGURES: &[crate::Figure] = &[
    ("first-16", |name| Screen::new(OPEN_SANS, 16).against_freetype(name)),
    ("first-48", |name| Screen::new(OPEN_SANS, 48).against_freetype(name)),
    ("first-200", |name| Screen::new(OPEN_SANS, 200).against_freetype(name)),
    ("first-light", |name| Screen::new(OPEN_SANS, 16).hinted(Hinting::Light).against_freetype(name)),
    ("first-lcd", lcd),
    ("first-own-hints", |name| Screen::new(OPEN_SANS, 16).hinted(Hinting::Font).against_freetype(name)),
    ("first-cff", |name| Screen::new("EBGaramond12-Regular.otf", 16).against_freetype(name)),
    ("first-variable", |name| Screen::new("Inter-roman.var.ttf", 16).against_freetype(name)),
    ("first-intricate", |name| Screen::new("CabinSketch-Bold.ttf", 16).against_freetype(name)),
    ("first-cjk", |name| Screen::new(CJK, 16).against_freetype(name)),
    ("first-cjk-light", |name| Screen::new(CJK, 16).hinted(Hinting::Light).against_freetype(name)),
    ("first-thai-light", |name| {
        Screen::of("NotoSerifThai-Regular.ttf", 16, 'ก'..='ฮ').hinted(Hinting::Light).against_freetype(name);
    }),
    ("compact-16", |name| {
        let screen = Screen::new(OPEN_SANS, 16);
        let pack = fonts::open(OPEN_SANS).pack(&screen.glyphs, &PackOptions::default().with_compact(true));
        screen.compact_against_font(name, pack.unwrap().leak());
    }),
    ("compact-cjk", |name| Screen::new(CJK, 16).compact_against_font(name, &WHOLE_CJK)),
    ("font-open", font_open),
    ("stroker-32", stroker),
    ("harfbuzz-16", |name| Screen::new(OPEN_SANS, 16).against_harfbuzz(name)),
    ("harfbuzz-48", |name| Screen::new(OPEN_SANS, 48).against_harfbuzz(name)),
    ("harfbuzz-200", |name| Screen::new(OPEN_SANS, 200).against_harfbuzz(name)),
    ("harfbuzz-cjk", |name| Screen::new(CJK, 16).against_harfbuzz(name)),
    ("effect-sources", effect_sources),
];

/// ASCII of a font, or its first 500 ideographs.
struct Screen {
    bytes: &'static [u8],
    glyphs: Vec<u32>,
    options: RenderOptions,
    /// What asks FreeType for the same.
    flags: i32,
}

impl Screen {
    fn new(file: &str, size: u32) -> Self {
        if file == CJK { Self::of(file, size, ('一'..).take(500)) } else { Self::of(file, size, '!'..='~') }
    }

    fn of(file: &str, size: u32, text: impl Iterator<Item = char>) -> Self {
        let glyphs = fonts::glyphs(&fonts::open(file), text);
        Self { bytes: fonts::bytes(file), glyphs, options: RenderOptions::new(size as f32), flags: UNHINTED }
    }

    fn hinted(mut self, hinting: Hinting) -> Self {
        self.options.hinting = hinting;
        self.flags = if hinting == Hinting::Font { freetype::OWN_HINTS } else { freetype::LIGHT };
        self
    }

    fn draw(&self) {
        render_all(&Font::new(self.bytes, 0).unwrap(), &self.glyphs, &self.options);
    }

    fn against_freetype(&self, name: &str) {
        let theirs = || {
            let mut face = Face::new(self.bytes, self.options.size as u32);
            self.glyphs.iter().for_each(|&glyph| face.render(glyph, self.flags));
        };
        Race::run(|| self.draw(), theirs).report(name, "FreeType", self.glyphs.len());
    }

    fn compact_against_font(&self, name: &str, pack: &'static [u8]) {
        let ours = || render_all(&Font::new(pack, 0).unwrap(), &self.glyphs, &self.options);
        Race::run(ours, || self.draw()).report(name, "the font", self.glyphs.len());
    }

    fn against_harfbuzz(&self, name: &str) {
        let peer = match HarfBuzz::load(Rasteriser::Outlines) {
            Ok(peer) => peer,
            Err(cause) => return eprintln!("{name} is not measured, since it needs HarfBuzz 14: {cause}"),
        };
        let theirs = peer.first_draw(self.bytes, self.options.size as u32, &self.glyphs);
        let font = Font::new(self.bytes, 0).unwrap();
        let our_pixels: usize = self
            .glyphs
            .iter()
            .map(|&glyph| font.render(glyph, &self.options, Point::ZERO).unwrap().pixels().len())
            .sum();
        let share = theirs() as f64 / our_pixels as f64;
        assert!((0.8..1.25).contains(&share), "HarfBuzz draws {share} times our pixels");
        Race::run(|| self.draw(), theirs).report(name, "HarfBuzz", self.glyphs.len());
    }
}

fn lcd(name: &str) {
    let mut screen = Screen::new(OPEN_SANS, 16).hinted(Hinting::Light);
    screen.options.mode = PixelMode::Rgb;
    screen.flags = freetype::LCD;
    screen.against_freetype(name);
}

/// Finding the glyph is part of the work.
fn font_open(name: &str) {
    let bytes = fonts::bytes(CJK);
    let ours = || {
        let font = Font::new(bytes, 0).unwrap();
        render_all(&font, &fonts::glyphs(&font, ['永']), &RenderOptions::new(16.0));
    };
    let theirs = || {
        let mut face = Face::new(bytes, 16);
        face.render(face.glyph_for('永'), UNHINTED);
    };
    Race::run(ours, theirs).report(name, "FreeType", 1);
}

fn stroker(name: &str) {
    const WIDTH: f32 = 2.0;
    let mut screen = Screen::new(OPEN_SANS, 32);
    screen.options.effect = Effect::Outline;
    screen.options.effect_size = WIDTH;
    let theirs = || Face::new(screen.bytes, 32).stroke(&screen.glyphs, WIDTH);
    Race::run(|| screen.draw(), theirs).report(name, "FreeType's stroker", screen.glyphs.len());
}

/// The costs that the choice between the two fields rests on.
fn effect_sources(name: &str) {
    for (effect, label, ems) in [(Effect::Outline, "outline", 1.0 / 16.0), (Effect::Glow, "glow", 1.0 / 4.0)]
    {
        for size in [16, 32, 64, 128, 256, 512, 1024] {
            let [exact, adaptive] = [FieldSource::Exact, FieldSource::Adf].map(|source| {
                let mut screen = Screen::new(OPEN_SANS, size);
                screen.glyphs = screen.glyphs.into_iter().step_by(4).collect();
                screen.options.effect = effect;
                screen.options.effect_size = ems * size as f32;
                screen.options.source = source;
                screen
            });
            let font = fonts::open(OPEN_SANS);
            let first = Race::run(|| exact.draw(), || adaptive.draw());
            let warm = Race::run(|| exact.draw(), || render_all(&font, &adaptive.glyphs, &adaptive.options));
            let [exact_time, first_time, warm_time] = [first.seconds[0], first.seconds[1], warm.seconds[1]]
                .map(|time| time * 1e6 / exact.glyphs.len() as f64);
            println!(
                "{name}-{label}-{size} {exact_time:.0} us from the exact field; from an adaptive one {first_time:.0} us at first and {warm_time:.1} us warm"
            );
        }
    }
}
