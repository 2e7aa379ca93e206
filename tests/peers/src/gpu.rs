//! Fields as a buffer for a shader: their size, the time to encode them, and what the real shader draws from them.

use crate::fonts::{self, CJK, OPEN_SANS};
use crate::gles::Gles;
use crate::harfbuzz_gpu;
use crate::quality::{difference, ink};
use crate::timing::{Race, seconds};
use glyphfield::Font;
use glyphfield::glyphs::{KerningSource, PackOptions};
use glyphfield::gpu::{FieldBuffer, FieldBufferOptions};
use glyphfield::image::{Image, PixelBox};
use glyphfield::render::RenderOptions;
use glyphfield::shape::{Point, Transform};

const SIZES: [f32; 3] = [12.0, 48.0, 400.0];
const DEGREES: [f32; 2] = [0.0, 30.0];
/// Neither a pixel's corner nor its middle.
const PEN: Point = Point::new(0.3, 0.6);
/// Pixels read round the true ink, so that stray ink counts too.
const MARGIN: u32 = 8;
/// Adaptive cells are built for a plain fill, and then for effects of a quarter of an em.
const ADAPTIVE_RANGES: [f32; 2] = [1.0 / 48.0, 0.25];

pub const FIGURES: &[crate::Figure] = &[
    ("gpu-error", |name| shader_error(name, OPEN_SANS)),
    ("gpu-error-light", |name| shader_error(name, "OpenSans-Light.ttf")),
    ("gpu-error-garamond", |name| shader_error(name, "EBGaramond12-Regular.otf")),
    ("gpu-error-hairline", |name| shader_error(name, "Lato-Hairline.ttf")),
    ("gpu-kb", |name| size(name, OPEN_SANS, fonts::ascii)),
    ("gpu-kb-cjk", |name| size(name, CJK, |font| fonts::glyphs(font, ('\u{4E00}'..'\u{9F00}').step_by(100)))),
    ("gpu-encode", encode),
    ("gpu-adaptive-cells", adaptive_cells),
];

fn encoded(font: &Font, glyphs: &[u32], options: &FieldBufferOptions) -> FieldBuffer {
    let mut buffer = FieldBuffer::new(options).unwrap();
    glyphs.iter().for_each(|&glyph| _ = buffer.add(font, glyph).unwrap());
    buffer
}

fn kilobytes_each(bytes: usize, glyphs: &[u32]) -> f64 {
    bytes as f64 / 1000.0 / glyphs.len() as f64
}

fn size(name: &str, font: &str, choose: fn(&Font) -> Vec<u32>) {
    let font = fonts::open(font);
    let glyphs = choose(&font);
    let buffer = encoded(&font, &glyphs, &FieldBufferOptions::default());
    println!("{name} {:.2} kB a glyph", kilobytes_each(size_of_val(buffer.words()), &glyphs));
}

fn encode(name: &str) {
    let bytes = fonts::bytes(OPEN_SANS);
    let glyphs = fonts::ascii(&fonts::open(OPEN_SANS));
    let ours = || encoded(&Font::new(bytes, 0).unwrap(), &glyphs, &FieldBufferOptions::default());
    match harfbuzz_gpu::load() {
        Ok(library) => {
            let theirs = harfbuzz_gpu::encoding(&library, bytes, &glyphs);
            let line = Race::run(ours, &theirs).line(name, "HarfBuzz", glyphs.len());
            println!("{line}, whose glyphs take {:.2} kB", kilobytes_each(theirs(), &glyphs));
        }
        Err(cause) => eprintln!("{name} is not measured, since it needs HarfBuzz 14: {cause}"),
    }
}

/// The percent of ink that differs from the exact coverage, at each size upright and then turned.
fn errors(font: &Font, draw: impl Fn(u32, &RenderOptions, PixelBox) -> Image) -> Vec<f32> {
    let error = |options: RenderOptions| {
        let mut wrong = 0.0;
        let mut total = 0.0;
        for glyph in fonts::ascii(font) {
            let exact = font.render(glyph, &options, PEN).unwrap();
            wrong += difference(&exact, &draw(glyph, &options, exact.place()));
            total += ink(&exact);
        }
        100.0 * wrong / total
    };
    let turned = |size: f32| {
        DEGREES
            .map(|degrees| RenderOptions::new(size).with_transform(Transform::rotate(degrees.to_radians())))
    };
    SIZES.into_iter().flat_map(turned).map(error).collect()
}

fn worst(errors: &[f32]) -> f32 {
    errors.iter().copied().fold(0.0, f32::max)
}

fn shader_error(name: &str, font: &str) {
    let font = fonts::open(font);
    let mut buffer = FieldBuffer::default();
    let glyphs = fonts::ascii(&font);
    let fields: Vec<u32> = glyphs.iter().map(|&glyph| buffer.add(&font, glyph).unwrap().unwrap()).collect();
    let gles = Gles::new(&buffer);
    let errors = errors(&font, |glyph, options, PixelBox { left, top, width, height }| {
        let field = fields[glyphs.iter().position(|&listed| listed == glyph).unwrap()];
        let to_pixels = Transform { dx: PEN.x, dy: PEN.y, ..Transform::scale(options.size, -options.size) };
        let window =
            PixelBox::new(left - MARGIN as i32, top - MARGIN as i32, width + 2 * MARGIN, height + 2 * MARGIN);
        gles.draw(field, &options.transform.then(&to_pixels), window)
    });
    println!(
        "{name} {:.2} percent of the ink at worst; {errors:.2?} at {SIZES:?} px, each upright and turned, on {}",
        worst(&errors),
        gles.driver()
    );
}

/// The other way to store a field. A pack codes the cells more tightly than a shader could read them, and they are drawn
/// on the CPU.
fn adaptive_cells(name: &str) {
    let font = fonts::open(OPEN_SANS);
    let glyphs = fonts::ascii(&font);
    for range in ADAPTIVE_RANGES.into_iter().chain([FieldBufferOptions::default().range]) {
        let options =
            PackOptions::default().with_range(range).with_hints(false).with_kerning(KerningSource::None);
        let mut build = || font.pack(&glyphs, &options).unwrap();
        let microseconds = 1e6 * seconds(5, &mut build) / glyphs.len() as f64;
        let pack = build();
        let kilobytes = kilobytes_each(pack.len(), &glyphs);
        let packed = Font::new(pack, 0).unwrap();
        let errors = errors(&font, |glyph, options, _| packed.render(glyph, options, PEN).unwrap());
        println!(
            "{name} {kilobytes:.2} kB a glyph at a range of {range:.3} em, made in {microseconds:.0} us; errors {errors:.2?}"
        );
    }
}
