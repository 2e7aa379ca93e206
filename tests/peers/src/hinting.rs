//! Auto-hinting beside FreeType's, from 9 to 24 px.

use crate::fonts::{self, CJK, OPEN_SANS};
use crate::freetype::{self, Face};
use crate::quality::{difference, ink, pixels};
use glyphfield::image::Image;
use glyphfield::render::{Hinting, RenderOptions};
use glyphfield::shape::Point;

/// The glyphs that are measured, then those whose first upright stem, and whose first bar, should be equally thick.
type Sample = [&'static str; 3];
const LATIN: Sample = ["ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789", "hilnr", "EFL"];
const HAN: Sample = ["一二三上下中日月田国語明東京書電車間円目", "日田国目", "一二三日目"];

pub const FIGURES: &[crate::Figure] = &[
    ("autohint-16", speed),
    ("hinting-sans", |name| compare(name, OPEN_SANS, LATIN)),
    ("hinting-serif", |name| compare(name, "LiberationSerif-Regular.ttf", LATIN)),
    ("hinting-light", |name| compare(name, "OpenSans-Light.ttf", LATIN)),
    ("hinting-bold", |name| compare(name, "OpenSans-Bold.ttf", LATIN)),
    ("hinting-cjk", |name| compare(name, CJK, HAN)),
];

fn speed(name: &str) {
    let mut options = RenderOptions::new(16.0);
    options.hinting = Hinting::Light;
    crate::rendering::against_freetype(name, &options, freetype::LIGHT);
}

/// The darkest value and the ink of the first stroke that a line of pixels meets.
fn first_stroke(line: impl Iterator<Item = f32>) -> [f32; 2] {
    line.skip_while(|&value| value < 0.02)
        .take_while(|&value| value >= 0.02)
        .fold([0.0; 2], |[peak, sum], value| [value.max(peak), sum + value])
}

/// How unlike some strokes look: the spread of their ink plus the spread of their darkest pixel, in pixels.
fn spread(strokes: &[[f32; 2]]) -> f32 {
    let of = |part: usize| strokes.iter().map(move |stroke| stroke[part]);
    (0..2).map(|part| of(part).fold(f32::MIN, f32::max) - of(part).fold(f32::MAX, f32::min)).sum()
}

/// The summed change between neighbouring pixels, which is the outline's length on the grid.
fn edge_length(image: &Image) -> f32 {
    let at = |x: i32, y: i32| {
        let column = x - image.place().left;
        let row = y - image.place().top;
        let is_inside =
            (0..image.width() as i32).contains(&column) && (0..image.height() as i32).contains(&row);
        if is_inside {
            f32::from(image.pixels()[row as usize * image.stride() + column as usize]) / 255.0
        } else {
            0.0
        }
    };
    pixels(image)
        .map(|(x, y, value)| {
            [(1, 0), (-1, 0), (0, 1), (0, -1)]
                .iter()
                .map(|(dx, dy)| (value - at(x + dx, y + dy)).max(0.0))
                .sum::<f32>()
        })
        .sum()
}

fn compare(name: &str, file: &str, [all, stems, bars]: Sample) {
    let font = fonts::open(file);
    let bytes = fonts::bytes(file);
    let sides = [
        ("-none", Hinting::None, None),
        ("-light", Hinting::Light, None),
        ("-light-freetype", Hinting::None, Some(freetype::LIGHT)),
        ("-full", Hinting::Full, None),
        ("-full-freetype", Hinting::None, Some(freetype::FULL)),
    ];
    for (side, hinting, flags) in sides {
        let mut grey = 0.0;
        let mut total = 0.0;
        let mut moved = 0.0;
        let mut length = 0.0;
        let mut uneven = Vec::new();
        for size in 9..=24 {
            let mut face = Face::new(bytes, size);
            let mut options = RenderOptions::new(size as f32);
            options.hinting = hinting;
            let mut draw = |glyph: u32| {
                flags.map_or_else(
                    || font.render(glyph, &options, Point::ZERO).unwrap(),
                    |flags| face.image(glyph, flags, 0.0),
                )
            };
            for glyph in fonts::glyphs(&font, all.chars()) {
                let image = draw(glyph);
                let designed = font.render(glyph, &RenderOptions::new(size as f32), Point::ZERO).unwrap();
                grey += pixels(&image).map(|pixel| pixel.2.min(1.0 - pixel.2)).sum::<f32>();
                total += ink(&image);
                moved += difference(&image, &designed);
                length += edge_length(&designed);
            }
            let across = |image: Image| {
                first_stroke(
                    pixels(&image)
                        .filter(|pixel| pixel.1 == -(size as f32 * 0.2) as i32 - 1)
                        .map(|pixel| pixel.2),
                )
            };
            uneven.push(spread(
                &fonts::glyphs(&font, stems.chars())
                    .into_iter()
                    .map(&mut draw)
                    .map(across)
                    .collect::<Vec<_>>(),
            ));
            let down = |image: Image| {
                let column = image.place().left + (image.width() as f32 * 0.55) as i32;
                first_stroke(pixels(&image).filter(|pixel| pixel.0 == column).map(|pixel| pixel.2))
            };
            uneven.push(spread(
                &fonts::glyphs(&font, bars.chars()).into_iter().map(&mut draw).map(down).collect::<Vec<_>>(),
            ));
        }
        let uneven = uneven.iter().sum::<f32>() / uneven.len() as f32;
        println!(
            "{name}{side} {:.3} blur; stems differ by {uneven:.2} px; edges move {:.2} px",
            grey / total,
            moved / length
        );
    }
}
