//! Whole lines of text, pixel by pixel: against the outlines' true areas, and against snapshots.

use crate::reference::{Polygon, hairline, sans};
use crate::render::styled;
use crate::truth::serif;
use glyphfield::Font;
use glyphfield::glyphs::GlyphCache;
use glyphfield::image::{Image, Paint, PixelBox, PixelFormat};
use glyphfield::render::{Effect, Hinting, PixelMode, RenderOptions};
use glyphfield::shape::{Point, Transform};
use glyphfield::text::{Decoration, Layout, LayoutOptions};

const LINE: &str = "Hamburgefonstiv, Ça & 4%";
/// The most that a pixel may differ from the true area, in levels of 255.
const MOST_LEVELS: f64 = 16.0;

fn drawn(font: &Font, text: &str, options: &RenderOptions, format: PixelFormat) -> (Layout, Image) {
    let layout = Layout::new(text, std::slice::from_ref(font), options, &LayoutOptions::default()).unwrap();
    let cache = GlyphCache::default();
    let decoration = Decoration::default();
    let mut image = Image::new(layout.page_box(&cache, &decoration).unwrap(), format).unwrap();
    layout.draw(&cache, Point::ZERO, &decoration, &mut image.canvas(), &Paint::default()).unwrap();
    (layout, image)
}

/// The true coverage of a layout, with `stripes` values to a pixel, each the area of a pixel centred on its stripe.
fn true_coverage(
    font: &Font,
    layout: &Layout,
    options: &RenderOptions,
    page: PixelBox,
    stripes: usize,
) -> Vec<f64> {
    let to_pixels = options.transform.then(&Transform::scale(options.size, -options.size));
    let mut coverage = vec![0.0; (page.width * page.height) as usize * stripes];
    for (glyph, stripe) in
        layout.glyphs().iter().flat_map(|glyph| (0..stripes).map(move |stripe| (glyph, stripe)))
    {
        let pen = to_pixels.apply(Point::new(glyph.position.x, -glyph.position.y) * (1.0 / options.size));
        // The cache draws at the nearest quarter of a pixel.
        let [x, y] = [pen.x, pen.y].map(|value| (4.0 * value + 0.5).floor() / 4.0);
        let stripe_centre = (stripe as f32 + 0.5) / stripes as f32 - 0.5;
        let placed = to_pixels.then(&Transform::translate(x - stripe_centre, y));
        let areas = Polygon::new(&font.outline(glyph.glyph).unwrap().transformed(&placed)).areas(page);
        for (value, area) in coverage[stripe..].iter_mut().step_by(stripes).zip(areas) {
            *value += (1.0 - *value) * area;
        }
    }
    coverage
}

#[test]
fn every_pixel_of_a_line_holds_its_true_area() {
    let cases = [
        (sans(), RenderOptions::new(9.0)),
        (serif(), RenderOptions::new(16.0)),
        (hairline(), RenderOptions::new(13.0)),
        (serif(), RenderOptions::new(48.0)),
        (sans(), styled(20.0, |options| options.transform = Transform::rotate(0.3))),
        (serif(), styled(14.0, |options| options.mode = PixelMode::Rgb)),
    ];
    for (font, options) in cases {
        let format = options.mode.format();
        let (layout, image) = drawn(&font, LINE, &options, format);
        let truth = true_coverage(&font, &layout, &options, image.place(), format.row_bytes(1));
        let errors =
            image.pixels().iter().zip(&truth).map(|(&level, area)| (f64::from(level) - 255.0 * area).abs());
        let worst = errors.fold(0.0, f64::max);
        assert!(truth.iter().sum::<f64>() > 100.0);
        assert!(worst <= MOST_LEVELS, "{font:?} at {} px is {worst:.1} levels off", options.size);
    }
}

/// A picture in five shades, without its blank rows at the top and the foot.
fn as_text(image: &Image) -> String {
    let shade = |&level: &u8| [' ', '░', '▒', '▓', '█'][(usize::from(level) + 32) / 64];
    let rows = image.pixels().chunks(image.stride()).map(|row| row.iter().map(shade).collect::<String>());
    let rows: Vec<String> = rows.map(|row| row.trim_end().to_owned()).collect();
    rows.join("\n").trim_matches('\n').to_owned()
}

#[test]
fn hinted_lines_and_effects_keep_their_look() {
    let mono = |hinting| RenderOptions::new(12.0).with_mode(PixelMode::Mono).with_hinting(hinting);
    let cases = [
        ("light hinting", sans(), styled(12.0, |options| options.hinting = Hinting::Light)),
        ("full hinting", sans(), styled(12.0, |options| options.hinting = Hinting::Full)),
        ("full hinting of a serif", serif(), styled(12.0, |options| options.hinting = Hinting::Full)),
        ("the font's hints", sans(), styled(12.0, |options| options.hinting = Hinting::Font)),
        ("the font's hints in black and white", sans(), mono(Hinting::Font)),
        ("full hinting in black and white", sans(), mono(Hinting::Full)),
        ("a hairline in black and white", hairline(), mono(Hinting::None)),
        ("emboldened", sans(), styled(12.0, |options| options.embolden = 0.3)),
        ("an outline", sans(), RenderOptions::new(16.0).with_effect(Effect::Outline).with_effect_size(0.7)),
    ];
    let pictures = cases.map(|(name, font, options)| {
        let (_, image) = drawn(&font, "Seven quick Égis 48", &options, PixelFormat::Grey8);
        format!("{name}\n{}\n", as_text(&image))
    });
    insta::assert_snapshot!(pictures.join("\n"));
}
