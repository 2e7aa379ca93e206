//! Brute-force geometry that shares no code with the library's fields.

use glyphfield::Font;
use glyphfield::field::{ExactField, Field, SharedField};
use glyphfield::shape::{Command, FillRule, Path, Point, Shape};
use std::sync::Arc;

pub fn serif() -> Font {
    Font::new(dejavu::serif::regular(), 0).unwrap()
}

pub fn letter(character: char) -> SharedField {
    let font = serif();
    font.field(font.glyph_for(character).unwrap()).unwrap()
}

pub fn filled(path: &Path) -> SharedField {
    Arc::new(ExactField::new(Shape::new(path, FillRule::NonZero).unwrap()))
}

pub fn figure(svg: &str) -> SharedField {
    filled(&Path::from_svg(svg).unwrap())
}

pub fn disc(x: f32, y: f32, radius: f32) -> SharedField {
    let left = x - radius;
    let right = x + radius;
    figure(&format!("M{left} {y} A{radius} {radius} 0 0 0 {right} {y} A{radius} {radius} 0 0 0 {left} {y}Z"))
}

pub fn outline_of(field: &SharedField) -> Path {
    field.as_exact().unwrap().shape().to_path()
}

pub fn length(vector: Point) -> f32 {
    vector.x.hypot(vector.y)
}

/// A path as short straight edges, with its contours closed.
pub fn edges(path: &Path) -> Vec<[Point; 2]> {
    let mut edges = Vec::new();
    let mut start = Point::ZERO;
    let mut pen = Point::ZERO;
    for &command in path.commands() {
        let mut controls: Vec<Point> = [pen].into_iter().chain(command.points()).collect();
        match command {
            Command::Move(to) => {
                start = to;
                pen = to;
                continue;
            }
            Command::Close => controls.push(start),
            _ => {}
        }
        let steps = [4, 32, 128][controls.len() - 2];
        for step in 1..=steps {
            let mut points = controls.clone();
            let t = step as f32 / steps as f32;
            while points.len() > 1 {
                points = points.windows(2).map(|pair| pair[0] + (pair[1] - pair[0]) * t).collect();
            }
            edges.push([std::mem::replace(&mut pen, points[0]), points[0]]);
        }
    }
    edges
}

pub fn distance_to(edges: &[[Point; 2]], point: Point) -> f32 {
    let to_edge = |&[from, to]: &[Point; 2]| {
        let edge = to - from;
        let offset = point - from;
        let share = (edge.x * offset.x + edge.y * offset.y) / (edge.x * edge.x + edge.y * edge.y).max(1e-20);
        length(offset - edge * share.clamp(0.0, 1.0))
    };
    edges.iter().map(to_edge).fold(f32::INFINITY, f32::min)
}

/// The farthest that either outline gets from the other.
pub fn hausdorff(a: &Path, b: &Path) -> f32 {
    let a = edges(a);
    let b = edges(b);
    let farthest = |from: &[[Point; 2]], to: &[[Point; 2]]| {
        from.iter().step_by(2).map(|edge| distance_to(to, edge[0])).fold(0.0, f32::max)
    };
    farthest(&a, &b).max(farthest(&b, &a))
}

/// An even scatter of points over a square from `low` to `high`.
pub fn scatter(count: usize, low: f32, high: f32) -> impl Iterator<Item = Point> {
    let place = move |index: usize, step: f64| low + (high - low) * (index as f64 * step).fract() as f32;
    (1..=count).map(move |index| Point::new(place(index, 0.754_877_666), place(index, 0.569_840_291)))
}

/// The area of a field's ink, by counting samples.
pub fn area(field: &dyn Field) -> f32 {
    let bounds = field.info().bounds;
    let place =
        |at: Point| Point::new(bounds.x_min + at.x * bounds.width(), bounds.y_min + at.y * bounds.height());
    let inked = scatter(20_000, 0.0, 1.0).filter(|&at| field.sample_at(place(at)).distance > 0.0).count();
    bounds.width() * bounds.height() * inked as f32 / 20_000.0
}
