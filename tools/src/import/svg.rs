//! An SVG drawing as one shape: everything that it fills or strokes, whatever the colour.

use anyhow::{Result, anyhow, bail, ensure};
use glyphfield::shape::{FillRule, Path, Shape, Transform};
use usvg::roxmltree::{Document, Error as XmlError, ParsingOptions};
use usvg::tiny_skia_path::{self, PathSegment};

/// Elements within each other. The XML reader recurses, so a deeper file could overflow the stack.
const MAX_NESTING: usize = 256;

/// A drawing in its own pixels, with y down.
pub struct Drawing {
    pub shape: Shape,
    pub width: f32,
    pub height: f32,
}

pub fn parse(text: &str) -> Result<Drawing> {
    check_nesting(text)?;
    let document =
        Document::parse_with_options(text, ParsingOptions { allow_dtd: true, ..ParsingOptions::default() })
            .map_err(|error| {
            let ends_early = matches!(error, XmlError::UnexpectedEndOfStream | XmlError::UnclosedRootNode);
            let line = if ends_early { text.lines().count().max(1) as u32 } else { error.pos().row };
            anyhow!("line {line}: this is not well-formed SVG: {error}")
        })?;
    ensure!(document.root_element().has_tag_name("svg"), "line 1: the document is not an <svg>");
    // usvg skips what it cannot read, which would silently change the shape.
    for node in document.descendants().filter(|node| node.is_element()) {
        let line = |at: usize| document.text_pos_at(at).row;
        match (node.tag_name().name(), node.attribute_node("d")) {
            ("path", Some(data)) => drop(
                Path::from_svg(data.value())
                    .map_err(|error| anyhow!("line {}: {error}", line(data.range().start)))?,
            ),
            (name @ ("text" | "image"), _) => {
                bail!("line {}: <{name}> has no outline; convert it to paths", line(node.range().start))
            }
            _ => {}
        }
    }
    let tree = usvg::Tree::from_xmltree(&document, &usvg::Options::default(), &usvg::Resolvers::default())
        .map_err(|error| anyhow!("line 1: {error}"))?;
    let mut parts = Vec::new();
    collect(tree.root(), &mut parts)?;
    let shape = match parts.len() {
        1 => parts.remove(0),
        _ => Shape::new(
            &parts.iter().flat_map(|part| part.to_path().commands().to_vec()).collect(),
            FillRule::NonZero,
        )?,
    };
    Ok(Drawing { shape, width: tree.size().width(), height: tree.size().height() })
}

fn check_nesting(text: &str) -> Result<()> {
    let mut depth = 0usize;
    for (at, _) in text.match_indices('<') {
        let tag = text[at + 1..].split(['>', '<']).next().unwrap_or("");
        match tag.chars().next() {
            Some('/') => depth = depth.saturating_sub(1),
            Some('!' | '?') => {}
            _ => depth += usize::from(!tag.ends_with('/')),
        }
        ensure!(
            depth <= MAX_NESTING,
            "line {}: elements are nested more than {MAX_NESTING} deep",
            1 + text[..at].matches('\n').count()
        );
    }
    Ok(())
}

fn collect(group: &usvg::Group, parts: &mut Vec<Shape>) -> Result<()> {
    for node in group.children() {
        match node {
            usvg::Node::Group(inner) => collect(inner, parts)?,
            usvg::Node::Path(path) if path.is_visible() => {
                let usvg::Transform { sx, kx, ky, sy, tx, ty } = path.abs_transform();
                let transform = Transform { xx: sx, xy: kx, yx: ky, yy: sy, dx: tx, dy: ty };
                if let Some(fill) = path.fill() {
                    let rule = if fill.rule() == usvg::FillRule::EvenOdd {
                        FillRule::EvenOdd
                    } else {
                        FillRule::NonZero
                    };
                    parts.push(Shape::new(&convert(path.data()).transformed(&transform), rule)?);
                }
                let fineness =
                    4096.0 / path.data().bounds().width().max(path.data().bounds().height()).max(1e-3);
                if let Some(outline) =
                    path.stroke().and_then(|stroke| path.data().stroke(&stroke.to_tiny_skia(), fineness))
                {
                    parts.push(Shape::new(&convert(&outline).transformed(&transform), FillRule::NonZero)?);
                }
            }
            _ => {}
        }
    }
    Ok(())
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
