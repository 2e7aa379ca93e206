//! Brute-force answers for shapes and pixels, computed from paths alone.

use glyphfield::Font;
use glyphfield::image::{Image, PixelBox};
use glyphfield::shape::{Command, FillRule, Path, Point};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

pub fn sans() -> Font {
    Font::new(dejavu::sans::regular(), 0).unwrap()
}

pub fn hairline() -> Font {
    Font::new(dejavu::sans::extra_light(), 0).unwrap()
}

pub fn ids(font: &Font, text: &str) -> Vec<u32> {
    text.chars().map(|character| font.glyph_for(character).unwrap()).collect()
}

pub fn id(font: &Font, character: char) -> u32 {
    font.glyph_for(character).unwrap()
}

/// Property tests are repeatable and write no files.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(0x6F1D), failure_persistence: None, ..Config::default() }
}

/// A path as closed polygons in `f64`.
pub struct Polygon(Vec<[[f64; 2]; 2]>);

impl Polygon {
    pub fn new(path: &Path) -> Self {
        let mut edges = Vec::new();
        let mut start = [0.0; 2];
        let mut pen = [0.0; 2];
        for &command in path.commands().iter().chain([&Command::Close]) {
            let mut controls: Vec<[f64; 2]> =
                command.points().map(|point| [point.x.into(), point.y.into()]).collect();
            if matches!(command, Command::Move(_) | Command::Close) {
                edges.push([pen, start]);
                start = controls.pop().unwrap_or(start);
                pen = start;
                continue;
            }
            controls.insert(0, pen);
            // A path in pixels can have curves so long that 96 chords would show.
            let length: f64 = controls.array_windows().map(|[a, b]| (a[0] - b[0]).hypot(a[1] - b[1])).sum();
            let steps = if controls.len() == 2 { 1 } else { ((8.0 * length.sqrt()) as u32).max(96) };
            for step in 1..=steps {
                let t = f64::from(step) / f64::from(steps);
                let mut points = controls.clone();
                while points.len() > 1 {
                    points = points
                        .windows(2)
                        .map(|pair| [0, 1].map(|axis| pair[0][axis] * (1.0 - t) + pair[1][axis] * t))
                        .collect();
                }
                edges.push([pen, points[0]]);
                pen = points[0];
            }
        }
        Self(edges.into_iter().filter(|[a, b]| a != b).collect())
    }

    pub fn contains(&self, point: Point, rule: FillRule) -> bool {
        let [x, y] = [point.x, point.y].map(f64::from);
        let crossed = self.0.iter().filter(|[a, b]| {
            (a[1] <= y) != (b[1] <= y) && a[0] + (y - a[1]) * (b[0] - a[0]) / (b[1] - a[1]) < x
        });
        let winding: i32 = crossed.map(|[a, b]| if b[1] > a[1] { 1 } else { -1 }).sum();
        if rule == FillRule::NonZero { winding != 0 } else { winding % 2 != 0 }
    }

    /// The share of each pixel of `place` that the nonzero rule fills, row by row. It is exact along 256 lines to a row.
    pub fn areas(&self, place: PixelBox) -> Vec<f64> {
        const LINES: u32 = 256;
        let width = place.width as usize;
        let mut areas = vec![0.0; width * place.height as usize];
        for line in 0..place.height * LINES {
            let y = f64::from(place.top) + (f64::from(line) + 0.5) / f64::from(LINES);
            let crossed = self.0.iter().filter(|[a, b]| (a[1] <= y) != (b[1] <= y));
            let crossing = |[a, b]: &[[f64; 2]; 2]| {
                let x = a[0] + (y - a[1]) * (b[0] - a[0]) / (b[1] - a[1]) - f64::from(place.left);
                (x.clamp(0.0, width as f64), if b[1] > a[1] { 1 } else { -1 })
            };
            let mut crossings: Vec<(f64, i32)> = crossed.map(crossing).collect();
            crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
            let row = &mut areas[(line / LINES) as usize * width..][..width];
            let mut winding = 0;
            for &[(from, step), (to, _)] in crossings.array_windows() {
                winding += step;
                for column in (from as usize..to.ceil() as usize).filter(|_| winding != 0) {
                    row[column] += (to.min(column as f64 + 1.0) - from.max(column as f64)) / f64::from(LINES);
                }
            }
        }
        areas
    }

    /// The distance to the nearest edge, positive inside.
    pub fn distance(&self, point: Point) -> f32 {
        let to = |[a, b]: &[[f64; 2]; 2]| {
            let x = f64::from(point.x) - a[0];
            let y = f64::from(point.y) - a[1];
            let dx = b[0] - a[0];
            let dy = b[1] - a[1];
            let t = ((x * dx + y * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
            (x - t * dx).powi(2) + (y - t * dy).powi(2)
        };
        self.0.iter().map(to).fold(f64::MAX, f64::min).sqrt() as f32
            * if self.contains(point, FillRule::NonZero) { 1.0 } else { -1.0 }
    }
}

/// Evenly scattered points of a square.
pub fn points(count: u32, low: f32, high: f32) -> Vec<Point> {
    let place = |index: u32, step: f64| low + (high - low) * (0.5 + f64::from(index) * step).fract() as f32;
    (0..count)
        .map(|index| Point::new(place(index, 0.754_877_666_246_693), place(index, 0.569_840_290_998_053)))
        .collect()
}

/// Tangled paths on a coarse grid, where points and edges often coincide.
pub fn tangled_path() -> impl Strategy<Value = Path> {
    let point = || (0..9, 0..9).prop_map(|(x, y)| Point::new(x as f32 / 8.0, y as f32 / 8.0));
    let command = prop_oneof![
        1 => point().prop_map(Command::Move),
        1 => Just(Command::Close),
        6 => point().prop_map(Command::Line),
        3 => (point(), point()).prop_map(|(a, b)| Command::Quad(a, b)),
        3 => (point(), point(), point()).prop_map(|(a, b, c)| Command::Cubic(a, b, c)),
    ];
    (point(), prop::collection::vec(command, 0..9))
        .prop_map(|(start, rest)| [Command::Move(start)].into_iter().chain(rest).collect())
}

/// The area of a grey image's ink, in pixels.
pub fn ink(image: &Image) -> f32 {
    image.pixels().iter().map(|&value| f32::from(value) / 255.0).sum()
}

/// A grey image's value at a place, which is zero beyond it.
pub fn pixel(image: &Image, x: i32, y: i32) -> u8 {
    let column = (x - image.place().left) as u32;
    let row = (y - image.place().top) as u32;
    if column < image.width() && row < image.height() {
        image.pixels()[(row * image.width() + column) as usize]
    } else {
        0
    }
}

pub fn largest_difference(a: &Image, b: &Image) -> u8 {
    let place = a.place().union(&b.place());
    let places = (0..place.height as i32)
        .flat_map(|row| (0..place.width as i32).map(move |column| (place.left + column, place.top + row)));
    places.map(|(x, y)| pixel(a, x, y).abs_diff(pixel(b, x, y))).max().unwrap_or(0)
}

/// Recomputes a pack's length and checksum, so that damage reaches the code behind them.
pub fn resealed(mut pack: Vec<u8>) -> Vec<u8> {
    let seal = [(pack.len() as u32 - 16).to_le_bytes(), crc32fast::hash(&pack[16..]).to_le_bytes()].concat();
    pack[8..16].copy_from_slice(&seal);
    pack
}
