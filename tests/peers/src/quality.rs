//! How near small glyphs are to a finely filtered reference, and how steady their ink is as they move.

use crate::fonts::{self, OPEN_SANS};
use crate::freetype::{Face, UNHINTED};
use glyphfield::image::{Image, PixelBox, PixelFormat};
use glyphfield::render::{FieldSource, PixelMode, Ramp, RenderOptions, Sampling};
use glyphfield::shape::{Point, Transform};

/// The reference is FreeType's coverage at this many times the size.
const FINE: i32 = 16;
/// The standard deviation of the reference's Gaussian filter, in pixels.
const SIGMA: f32 = 0.35;
const PHASES: i32 = 8;

pub const FIGURES: &[crate::Figure] = &[
    ("quality-16", |name| compare(name, OPEN_SANS, 16)),
    ("quality-light-10", |name| compare(name, "OpenSans-Light.ttf", 10)),
    ("worst-pixel", worst_pixel),
];

/// Each pixel with its position.
pub fn pixels(image: &Image) -> impl Iterator<Item = (i32, i32, f32)> {
    let place = image.place();
    let width = image.stride().max(1);
    let pixel = move |(index, &value): (usize, &u8)| {
        (place.left + (index % width) as i32, place.top + (index / width) as i32, f32::from(value) / 255.0)
    };
    image.pixels().iter().enumerate().map(pixel)
}

pub fn ink(image: &Image) -> f32 {
    pixels(image).map(|pixel| pixel.2).sum()
}

/// Scales an image down by `factor` through a separable filter of the distance in pixels, which reaches under two.
fn reduce(fine: &Image, factor: i32, filter: fn(f32) -> f32) -> Image {
    let PixelBox { left, top, width, height } = fine.place();
    let place = PixelBox::new(
        left.div_euclid(factor) - 2,
        top.div_euclid(factor) - 2,
        width / factor as u32 + 6,
        height / factor as u32 + 6,
    );
    let weights: Vec<[f32; 5]> = (0..factor)
        .map(|step| {
            [-2.0, -1.0, 0.0, 1.0, 2.0].map(|pixel| filter(pixel + 0.5 - (step as f32 + 0.5) / factor as f32))
        })
        .collect();
    let total: f32 = weights.as_flattened().iter().sum();
    let mut sums = vec![0.0; (place.width * place.height) as usize];
    for (x, y, value) in pixels(fine).filter(|pixel| pixel.2 > 0.0) {
        let corner = ((y.div_euclid(factor) - 2 - place.top) * place.width as i32 + x.div_euclid(factor)
            - 2
            - place.left) as usize;
        for (row, down) in weights[y.rem_euclid(factor) as usize].iter().enumerate() {
            for (column, across) in weights[x.rem_euclid(factor) as usize].iter().enumerate() {
                sums[corner + row * place.width as usize + column] += value * down * across / (total * total);
            }
        }
    }
    let bytes: Vec<u8> = sums.iter().map(|sum| (sum * 255.0 + 0.5) as u8).collect();
    Image::from_pixels(&bytes, place.width as usize, place, PixelFormat::Grey8).unwrap()
}

fn box_filter(distance: f32) -> f32 {
    f32::from(distance.abs() < 0.5)
}

/// The summed difference of two images.
pub fn difference(a: &Image, b: &Image) -> f32 {
    differences(a, b).sum()
}

fn differences(a: &Image, b: &Image) -> impl Iterator<Item = f32> + use<> {
    let place = a.place().union(&b.place());
    let mut sums = vec![0.0f32; (place.width * place.height) as usize];
    for (x, y, value) in pixels(a).chain(pixels(b).map(|(x, y, value)| (x, y, -value))) {
        sums[((y - place.top) * place.width as i32 + x - place.left) as usize] += value;
    }
    sums.into_iter().map(f32::abs)
}

/// The largest error of any pixel of ASCII, over faces, sizes and angles, in levels of 255.
fn worst_pixel(name: &str) {
    const FACES: [&str; 6] = [
        OPEN_SANS,
        "OpenSans-Light.ttf",
        "LiberationSerif-Italic.ttf",
        "EBGaramond12-Regular.otf",
        "Inter-roman.var.ttf",
        "CabinSketch-Bold.ttf",
    ];
    let [mut ours, mut adaptive, mut theirs] = [0f32; 3];
    for file in FACES {
        let font = fonts::open(file);
        let bytes = fonts::bytes(file);
        for (size, angle) in [8, 12, 16, 32, 64].into_iter().flat_map(|size| [(size, 0.0), (size, 0.7)]) {
            let mut options = RenderOptions::new(size as f32);
            options.transform = Transform::rotate(angle);
            let [mut face, mut fine] = [size, size * FINE as u32].map(|size| Face::new(bytes, size));
            for glyph in fonts::ascii(&font) {
                let reference = reduce(&fine.turned_image(glyph, &options.transform), FINE, box_filter);
                let worst = |image: Image| 255.0 * differences(&image, &reference).fold(0.0, f32::max);
                for (source, most) in [(FieldSource::Auto, &mut ours), (FieldSource::Adf, &mut adaptive)] {
                    options.source = source;
                    *most = most.max(worst(font.render(glyph, &options, Point::ZERO).unwrap()));
                }
                theirs = theirs.max(worst(face.turned_image(glyph, &options.transform)));
            }
        }
    }
    println!(
        "{name} {ours:.0} levels off; {adaptive:.0} from adaptive fields, and {theirs:.0} from FreeType"
    );
}

fn compare(name: &str, file: &str, size: u32) {
    let font = fonts::open(file);
    let bytes = fonts::bytes(file);
    let glyphs = fonts::ascii(&font);
    let mut fine = Face::new(bytes, size * FINE as u32);
    let mut face = Face::new(bytes, size);
    let offsets: Vec<f32> = (0..PHASES).map(|phase| phase as f32 / PHASES as f32).collect();
    let filters: [fn(f32) -> f32; 2] = [box_filter, |distance| (-0.5 * (distance / SIGMA).powi(2)).exp()];
    let mut reference = |glyph: u32, offset: f32| {
        let image = fine.image(glyph, UNHINTED, offset * FINE as f32);
        filters.map(|filter| reduce(&image, FINE, filter))
    };
    let references: Vec<Vec<[Image; 2]>> = glyphs
        .iter()
        .map(|&glyph| offsets.iter().map(|&offset| reference(glyph, offset)).collect())
        .collect();

    let report = |side: &str, draw: &mut dyn FnMut(u32, f32) -> Image| {
        let mut errors = [0.0; 2];
        let mut drawn = 0.0;
        let mut wanted = 0.0;
        let mut flicker = 0.0;
        for (&glyph, references) in glyphs.iter().zip(&references) {
            let mut inks = Vec::new();
            for (&offset, reference) in offsets.iter().zip(references) {
                let image = draw(glyph, offset);
                (0..2).for_each(|filter| errors[filter] += difference(&image, &reference[filter]));
                inks.push(ink(&image));
                drawn += ink(&image);
                wanted += ink(&reference[0]);
            }
            inks.sort_by(f32::total_cmp);
            flicker += (inks[inks.len() - 1] - inks[0]) * PHASES as f32;
        }
        let [boxed, gaussian] = errors.map(|error| 100.0 * error / wanted);
        println!(
            "{name}{side} {boxed:.1} % error against a box filter, {gaussian:.1} % against a Gaussian; flicker {:.1} %; ink {:.2}",
            100.0 * flicker / drawn,
            drawn / wanted
        );
    };
    let ours = |change: fn(&mut RenderOptions)| {
        let font = &font;
        let mut options = RenderOptions::new(size as f32);
        change(&mut options);
        move |glyph: u32, offset: f32| font.render(glyph, &options, Point::new(offset, 0.0)).unwrap()
    };
    report("", &mut ours(|_| {}));
    report("-adf", &mut ours(|options| options.source = FieldSource::Adf));
    report(
        "-gaussian",
        &mut ours(|options| {
            options.ramp = Ramp::Gaussian;
            options.outside_cutoff = -0.65;
            options.inside_cutoff = 0.65;
        }),
    );
    report("-single", &mut ours(|options| options.sampling = Sampling::Single));
    report("-adaptive", &mut ours(|options| options.sampling = Sampling::Adaptive));
    report("-freetype", &mut |glyph, offset| face.image(glyph, UNHINTED, offset));
    report("-supersampled", &mut |glyph, offset| {
        let options =
            RenderOptions::new(4.0 * size as f32).with_mode(PixelMode::Mono).with_dropout_control(false);
        let position = Point::new(4.0 * offset, 0.0);
        let mut points =
            Image::new(font.pixel_box(glyph, &options, position).unwrap(), PixelFormat::Grey8).unwrap();
        font.draw(glyph, &options, position, &mut points.canvas(), &Default::default()).unwrap();
        reduce(&points, 4, box_filter)
    });
}
