//! Converts between the library's paths and kurbo's, in which the tools edit outlines.

use glyphfield::shape::{Command, Path, Point};
use kurbo::{BezPath, PathEl};

pub fn to_bez_path(path: &Path) -> BezPath {
    let wide = |point: Point| kurbo::Point::new(point.x.into(), point.y.into());
    let element = |command: &Command| match *command {
        Command::Move(a) => PathEl::MoveTo(wide(a)),
        Command::Line(a) => PathEl::LineTo(wide(a)),
        Command::Quad(a, b) => PathEl::QuadTo(wide(a), wide(b)),
        Command::Cubic(a, b, c) => PathEl::CurveTo(wide(a), wide(b), wide(c)),
        Command::Close => PathEl::ClosePath,
    };
    path.commands().iter().map(element).collect()
}

pub fn from_bez_path(path: &BezPath) -> Path {
    let narrow = |point: kurbo::Point| Point::new(point.x as f32, point.y as f32);
    let command = |element: PathEl| match element {
        PathEl::MoveTo(a) => Command::Move(narrow(a)),
        PathEl::LineTo(a) => Command::Line(narrow(a)),
        PathEl::QuadTo(a, b) => Command::Quad(narrow(a), narrow(b)),
        PathEl::CurveTo(a, b, c) => Command::Cubic(narrow(a), narrow(b), narrow(c)),
        PathEl::ClosePath => Command::Close,
    };
    path.iter().map(command).collect()
}
