//! An SVG drawing as one shape: everything that it visibly fills or strokes, whatever the colour.

use super::check;
use anyhow::{Context, Result, anyhow, ensure};
use glyphfield::limits::MAX_PATH_COMMANDS;
use glyphfield::shape::{FillRule, Path, Shape, Transform};
use usvg::tiny_skia_path::{self, PathSegment};

/// A drawing in the units of its viewBox, with y down.
pub struct Drawing {
    pub shape: Shape,
    pub width: f32,
    pub height: f32,
    /// Its first part covers it all, and so hides the others.
    pub has_backdrop: bool,
}

/// The clean parts of a drawing, and the commands that they were made from.
#[derive(Default)]
struct Parts {
    shapes: Vec<Shape>,
    commands: usize,
}

pub fn parse(bytes: &[u8]) -> Result<Drawing> {
    let text = {
        let text = check::decode(bytes)?;
        let document = check::parse(&text)?;
        check::check(document.root_element())?;
        check::without_frame(&document)
    };
    let options = usvg::Options::default();
    let resolvers = usvg::Resolvers::default();
    let tree = usvg::Tree::from_xmltree(&check::parse(&text)?, &options, &resolvers)
        .map_err(|error| anyhow!("line 1: {error}"))?;
    let mut parts = Parts::default();
    let width = tree.size().width();
    let height = tree.size().height();
    parts.collect(tree.root(), &Transform::IDENTITY)?;
    let mut parts = parts.shapes;
    let has_backdrop = parts.len() > 1 && parts[0].area() >= 0.99 * width * height;
    let shape = match parts.len() {
        1 => parts.remove(0),
        _ => Shape::new(
            &parts.iter().flat_map(|part| part.to_path().commands().to_vec()).collect(),
            FillRule::NonZero,
        )?,
    };
    Ok(Drawing { shape, width, height, has_backdrop })
}

impl Parts {
    /// usvg's own absolute transforms count that of a symbol's use twice, so they are multiplied out here.
    fn collect(&mut self, group: &usvg::Group, outer: &Transform) -> Result<()> {
        let usvg::Transform { sx, kx, ky, sy, tx, ty } = group.transform();
        let transform = Transform { xx: sx, xy: kx, yx: ky, yy: sy, dx: tx, dy: ty }.then(outer);
        group.children().iter().try_for_each(|node| match node {
            usvg::Node::Group(inner) if inner.opacity().get() > 0.0 => self.collect(inner, &transform),
            usvg::Node::Path(path) if path.is_visible() => self.add_path(path, transform),
            _ => Ok(()),
        })
    }

    fn add_path(&mut self, path: &usvg::Path, transform: Transform) -> Result<()> {
        let data = path.data();
        if let Some(fill) = path.fill().filter(|fill| fill.opacity().get() > 0.0) {
            let is_even_odd = fill.rule() == usvg::FillRule::EvenOdd;
            self.add(data, &transform, if is_even_odd { FillRule::EvenOdd } else { FillRule::NonZero })?;
        }
        if let Some(stroke) = path.stroke().filter(|stroke| stroke.opacity().get() > 0.0) {
            let fineness = 4096.0 / data.bounds().width().max(data.bounds().height()).max(1e-3);
            let pen = stroke.to_tiny_skia();
            let dashed = pen
                .dash
                .as_ref()
                .map(|dash| data.dash(dash, fineness).context("a stroke has too many dashes"));
            let dashed = dashed.transpose()?;
            let track = dashed.as_ref().unwrap_or(data);
            ensure!(
                track.len() <= MAX_PATH_COMMANDS / 4,
                "a stroke has more than {} parts",
                MAX_PATH_COMMANDS / 4
            );
            if let Some(outline) = track.stroke(&pen, fineness) {
                self.add(&outline, &transform, FillRule::NonZero)?;
            }
        }
        Ok(())
    }

    fn add(&mut self, data: &tiny_skia_path::Path, transform: &Transform, rule: FillRule) -> Result<()> {
        self.commands += data.len();
        ensure!(self.commands <= MAX_PATH_COMMANDS, "the drawing has more than {MAX_PATH_COMMANDS} commands");
        self.shapes.push(Shape::new(&convert(data).transformed(transform), rule)?);
        Ok(())
    }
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
