//! Tracing beside potrace, and the speed of a moving scene.

use crate::fonts::{self, OPEN_SANS};
use crate::potrace::Bitmap;
use crate::timing::Race;
use glyphfield::field::{BitmapOptions, ExactField, Field};
use glyphfield::image::{Image, Paint, PixelBox, PixelFormat};
use glyphfield::motion::{BodyOptions, World};
use glyphfield::render::{RenderOptions, draw};
use glyphfield::shape::{Command, FillRule, Path, Point, Shape, Transform};
use glyphfield::trace::{TraceOptions, trace_image};

const SIDE: usize = 512;
const FRAMES: usize = 180;

pub const FIGURES: &[crate::Figure] =
    &[("trace-speed", speed), ("trace-error", quality), ("scene-fps", scene)];

fn exact(path: &Path) -> ExactField {
    ExactField::new(Shape::new(path, FillRule::NonZero).unwrap())
}

/// Black and white letters of 400 px, each with its true field and in both tracers' forms.
fn masters() -> Vec<(ExactField, Image, Bitmap)> {
    let place = Transform { dx: 60.4, dy: 130.7, ..Transform::scale(400.0, 400.0) };
    let master = |font: &glyphfield::Font, glyph: u32| {
        let field = exact(&font.outline(glyph).unwrap().transformed(&place));
        let centre = |at: usize| Point::new((at % SIDE) as f32 + 0.5, (SIDE - at / SIDE) as f32 - 0.5);
        let levels: Vec<u8> = (0..SIDE * SIDE)
            .map(|at| if field.sample_at(centre(at)).distance > 0.0 { 0 } else { 255 })
            .collect();
        let image = Image::from_pixels(
            &levels,
            SIDE,
            PixelBox::new(0, 0, SIDE as u32, SIDE as u32),
            PixelFormat::Grey8,
        );
        (field, image.unwrap(), Bitmap::new(SIDE, &levels))
    };
    let fonts = [OPEN_SANS, "LiberationSerif-Regular.ttf", "EBGaramond12-Regular.otf"].map(fonts::open);
    fonts
        .iter()
        .flat_map(|font| {
            fonts::glyphs(font, "BGKSbfgkmy25?".chars()).into_iter().map(|glyph| master(font, glyph))
        })
        .collect()
}

fn ours(image: &Image) -> Path {
    trace_image(image, &BitmapOptions::default(), &TraceOptions::default()).unwrap()
}

fn speed(name: &str) {
    let masters = masters();
    let ours = || masters.iter().map(|master| ours(&master.1).commands().len()).sum::<usize>();
    let theirs = || masters.iter().map(|master| master.2.trace().commands().len()).sum::<usize>();
    Race::run(ours, theirs).report(name, "potrace", masters.len());
}

/// The mean distance of an outline from the true edge, and its segments.
fn score(path: &Path, truth: &ExactField) -> [f32; 2] {
    let mut pen = Point::ZERO;
    let mut start = Point::ZERO;
    let mut error = 0.0;
    let mut length = 0.0;
    let mut segments = 0.0;
    for &command in path.commands() {
        if let Command::Move(to) = command {
            pen = to;
            start = to;
            continue;
        }
        let end = (command == Command::Close).then_some(start);
        let controls: Vec<Point> = [pen].into_iter().chain(command.points()).chain(end).collect();
        segments += f32::from(controls.iter().any(|&control| control != pen));
        for step in 1..=64 {
            let mut points = controls.clone();
            while points.len() > 1 {
                points = points
                    .windows(2)
                    .map(|pair| pair[0] + (pair[1] - pair[0]) * (step as f32 / 64.0))
                    .collect();
            }
            let stride = (points[0].x - pen.x).hypot(points[0].y - pen.y);
            error += stride * truth.sample_at(points[0]).distance.abs();
            length += stride;
            pen = if step == 64 { controls[controls.len() - 1] } else { points[0] };
        }
    }
    [error / length, segments]
}

fn quality(name: &str) {
    let masters = masters();
    let total = |trace: fn(&(ExactField, Image, Bitmap)) -> Path| {
        let scores = masters.iter().map(|master| score(&trace(master), &master.0));
        scores.fold([0.0; 2], |[error, segments], own| {
            [error + own[0] / masters.len() as f32, segments + own[1]]
        })
    };
    let [error, segments] = total(|master| ours(&master.1));
    let [their_error, their_segments] = total(|master| master.2.trace());
    println!(
        "{name} {error:.3} px in {segments} segments; potrace has {their_error:.3} px in {their_segments}"
    );
}

/// Ten soft letters fall into a pile, each frame stepped and drawn at 1280 x 720 in RGBA.
fn scene(name: &str) {
    let font = fonts::open("OpenSans-Bold.ttf");
    let options = RenderOptions::new(240.0);
    let mut image = Image::new(PixelBox::new(0, 0, 1280, 720), PixelFormat::Rgba8).unwrap();
    let mut world = World::new(Point::new(0.0, -10.0)).unwrap();
    for (x, normal) in [(0.0, (0.0, 1.0)), (1.2, (1.0, 0.0)), (4.1, (-1.0, 0.0))] {
        world.add_wall(Point::new(x, 0.0), normal.into()).unwrap();
    }
    for (at, glyph) in fonts::glyphs(&font, "Glyphfield".chars()).into_iter().enumerate() {
        let body = BodyOptions::default()
            .with_position(Point::new(1.25 + 0.7 * (at % 4) as f32, 0.3 + (at / 4) as f32))
            .with_softness(0.7)
            .with_spin(0.4 * at as f32 - 2.0);
        world.add_body(&*font.field(glyph).unwrap(), &body).unwrap();
    }
    let frame = |_| {
        crate::timing::seconds(1, &mut || {
            world.step(1.0 / 60.0).unwrap();
            image.pixels_mut().fill(255);
            for body in 0..10 {
                let field = world.field(body).unwrap();
                let ink = Paint::new([20, 60, 140, 255]);
                draw(&*field, &options, Point::new(0.0, 720.0), &mut image.canvas(), &ink).unwrap();
            }
        })
    };
    let times: Vec<f64> = (0..FRAMES).map(frame).collect();
    let mean = times.iter().sum::<f64>() / FRAMES as f64;
    let slowest = times.iter().copied().fold(0.0, f64::max);
    println!(
        "{name} {:.0} frames a second on one core; the slowest of {FRAMES} took {:.1} ms",
        1.0 / mean,
        slowest * 1e3
    );
}
