//! Rounds the coordinates that text formats print, which would otherwise have eight digits each.

use glyphfield::shape::{Command, Path, Point};

/// Coordinates are written in steps of one over this.
const STEPS: f32 = 100.0;

pub fn rounded(point: Point) -> Point {
    // Adding zero turns a negative zero into a plain one.
    let round = |value: f32| (value * STEPS).round() / STEPS + 0.0;
    Point::new(round(point.x), round(point.y))
}

pub fn rounded_path(path: &Path) -> Path {
    let round = |command: &Command| match *command {
        Command::Move(a) => Command::Move(rounded(a)),
        Command::Line(a) => Command::Line(rounded(a)),
        Command::Quad(a, b) => Command::Quad(rounded(a), rounded(b)),
        Command::Cubic(a, b, c) => Command::Cubic(rounded(a), rounded(b), rounded(c)),
        Command::Close => Command::Close,
    };
    path.commands().iter().map(round).collect()
}
