//! Makes clean shapes of usvg's paths.

use super::{Collector, Context};
use anyhow::{Context as _, Result, ensure};
use glyphfield::limits::MAX_PATH_COMMANDS;
use glyphfield::shape::{Command, FillRule, Path, Point, Rect, Shape, Transform};
use usvg::tiny_skia_path::{self, PathBuilder, PathSegment};

/// A stroke's outline has about four commands for each of its track's.
const MAX_TRACK_COMMANDS: usize = MAX_PATH_COMMANDS / 4;

impl Collector {
    pub(super) fn filled(
        &mut self,
        data: &tiny_skia_path::Path,
        rule: FillRule,
        context: &Context,
    ) -> Result<Shape> {
        let usvg::Transform { sx, kx, ky, sy, tx, ty } = context.transform;
        let mut path =
            convert(data).transformed(&Transform { xx: sx, xy: kx, yx: ky, yy: sy, dx: tx, dy: ty });
        // Masks often begin with a huge rectangle, beside whose coordinates the drawing's details would be rounding.
        if let Some(window) = context.window.filter(|_| is_rectangle(&path)) {
            let inside = |point: Point| {
                Point::new(
                    point.x.max(window.x_min).min(window.x_max),
                    point.y.max(window.y_min).min(window.y_max),
                )
            };
            let crop = |&command: &Command| match command {
                Command::Move(point) => Command::Move(inside(point)),
                Command::Line(point) => Command::Line(inside(point)),
                other => other,
            };
            path = path.commands().iter().map(crop).collect();
        }
        let shape = Shape::new(&path, rule)?;
        self.spend(data.len().max(shape.to_path().commands().len()))?;
        Ok(shape)
    }

    pub(super) fn stroked(
        &mut self,
        track: &tiny_skia_path::Path,
        stroke: &usvg::Stroke,
        context: &Context,
    ) -> Result<Shape> {
        let fineness = 4096.0 / track.bounds().width().max(track.bounds().height()).max(1e-3);
        let pen = stroke.to_tiny_skia();
        let dashed =
            pen.dash.as_ref().map(|dash| track.dash(dash, fineness).context("a stroke has too many dashes"));
        let dashed = dashed.transpose()?;
        let track = dashed.as_ref().unwrap_or(track);
        ensure!(track.len() <= MAX_TRACK_COMMANDS, "a stroke has more than {MAX_TRACK_COMMANDS} parts");
        let outline = track.stroke(&pen, fineness);
        outline.map_or(Ok(Shape::default()), |outline| self.filled(&outline, FillRule::NonZero, context))
    }

    pub(super) fn rectangle(&mut self, rect: usvg::NonZeroRect, context: &Context) -> Result<Shape> {
        self.filled(&PathBuilder::from_rect(rect.to_rect()), FillRule::NonZero, context)
    }
}

/// Whether a path goes once round its own box.
pub(super) fn is_rectangle(path: &Path) -> bool {
    let [Command::Move(start), sides @ ..] = path.commands() else { return false };
    let mut corners = vec![*start];
    for command in sides.strip_suffix(&[Command::Close]).unwrap_or(sides) {
        match command {
            Command::Line(corner) if corners.len() < 5 => corners.push(*corner),
            _ => return false,
        }
    }
    let ([a, b, c, d] | [a, b, c, d, _]) = corners[..] else { return false };
    let joins = |from: Point, corner: Point, to: Point| corner == Point::new(from.x, to.y);
    let is_closed = corners.get(4).is_none_or(|end| end == start);
    is_closed && ((joins(a, b, c) && joins(c, d, a)) || (joins(c, b, a) && joins(a, d, c)))
}

pub(super) fn holds(outer: Rect, inner: Rect) -> bool {
    outer.x_min <= inner.x_min
        && outer.y_min <= inner.y_min
        && outer.x_max >= inner.x_max
        && outer.y_max >= inner.y_max
}

fn convert(data: &tiny_skia_path::Path) -> Path {
    let mut path = Path::new();
    for segment in data.segments() {
        match segment {
            PathSegment::MoveTo(a) => path.move_to((a.x, a.y)),
            PathSegment::LineTo(a) => path.line_to((a.x, a.y)),
            PathSegment::QuadTo(a, b) => path.quad_to((a.x, a.y), (b.x, b.y)),
            PathSegment::CubicTo(a, b, c) => path.cubic_to((a.x, a.y), (b.x, b.y), (c.x, c.y)),
            PathSegment::Close => path.close(),
        };
    }
    path
}
