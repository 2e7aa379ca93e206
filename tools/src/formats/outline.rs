//! Traced outlines as an SVG picture or a UFO glyph.

use crate::formats::markup::escape_markup;
use glyphfield::shape::{Command, Path, Point, Transform};
use std::fmt::Write;

/// Coordinates are written in steps of one over this.
const STEPS: f32 = 100.0;
/// A joint is smooth if the sine of its turn is below this.
const SMOOTH_SINE: f32 = 0.01;

fn rounded(point: Point) -> Point {
    // Adding zero turns a negative zero into a plain one.
    let round = |value: f32| (value * STEPS).round() / STEPS + 0.0;
    Point::new(round(point.x), round(point.y))
}

fn rounded_path(path: &Path) -> Path {
    let round = |command: &Command| match *command {
        Command::Move(a) => Command::Move(rounded(a)),
        Command::Line(a) => Command::Line(rounded(a)),
        Command::Quad(a, b) => Command::Quad(rounded(a), rounded(b)),
        Command::Cubic(a, b, c) => Command::Cubic(rounded(a), rounded(b), rounded(c)),
        Command::Close => Command::Close,
    };
    path.commands().iter().map(round).collect()
}

/// An SVG picture of filled outlines, which are given in pixels with y up from its bottom.
pub fn svg(width: u32, height: u32, fills: &[(Path, [u8; 4])]) -> String {
    let flip = Transform { dy: height as f32, ..Transform::scale(1.0, -1.0) };
    let mut text = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n"
    );
    for (path, [red, green, blue, alpha]) in
        fills.iter().filter(|fill| !fill.0.commands().is_empty() && fill.1[3] > 0)
    {
        let opacity = if *alpha == u8::MAX {
            String::new()
        } else {
            format!(" fill-opacity=\"{:.3}\"", f32::from(*alpha) / 255.0)
        };
        let data = rounded_path(&path.transformed(&flip)).to_svg();
        let _ = writeln!(text, "<path fill=\"#{red:02x}{green:02x}{blue:02x}\"{opacity} d=\"{data}\"/>");
    }
    text + "</svg>\n"
}

/// One contour's points, each with its GLIF type unless it is a control point.
fn glif_points(contour: &[Command]) -> Vec<(Point, Option<&'static str>)> {
    let mut points = Vec::new();
    for command in contour {
        let kind = match command {
            Command::Quad(..) => "qcurve",
            Command::Cubic(..) => "curve",
            _ => "line",
        };
        let count = command.points().count();
        points.extend(
            command.points().enumerate().map(|(at, point)| (point, (at + 1 == count).then_some(kind))),
        );
    }
    // A contour is a cycle, so a last point that returns to the first takes its place.
    if points.len() > 1 && points[0].0 == points[points.len() - 1].0 {
        points.swap_remove(0);
    }
    points
}

/// A glyph in UFO's GLIF format, from an outline in font units.
pub fn glif(name: &str, characters: &[char], advance: f32, path: &Path) -> String {
    let mut text = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<glyph name=\"{}\" format=\"2\">\n  <advance width=\"{}\"/>\n",
        escape_markup(name),
        advance.round()
    );
    for &character in characters {
        let _ = writeln!(text, "  <unicode hex=\"{:04X}\"/>", u32::from(character));
    }
    text.push_str("  <outline>\n");
    for contour in path.commands().split_inclusive(|command| *command == Command::Close) {
        let points = glif_points(contour);
        text.push_str("    <contour>\n");
        for (at, &(point, kind)) in points.iter().enumerate() {
            let before = points[(at + points.len() - 1) % points.len()];
            let after = points[(at + 1) % points.len()];
            let arriving = point - before.0;
            let leaving = after.0 - point;
            let sine = arriving.x * leaving.y - arriving.y * leaving.x;
            let cosine = arriving.x * leaving.x + arriving.y * leaving.y;
            let is_smooth = sine.abs() < SMOOTH_SINE * cosine && (before.1.is_none() || after.1.is_none());
            let smooth = if is_smooth { " smooth=\"yes\"" } else { "" };
            let kind = kind.map_or(String::new(), |kind| format!(" type=\"{kind}\"{smooth}"));
            let Point { x, y } = rounded(point);
            let _ = writeln!(text, "      <point x=\"{x}\" y=\"{y}\"{kind}/>");
        }
        text.push_str("    </contour>\n");
    }
    text + "  </outline>\n</glyph>\n"
}
