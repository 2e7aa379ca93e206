//! Reads one glyph in UFO's GLIF format.

use super::glyph::{AnchorSource, ComponentSource, GlyphSource};
use crate::formats::xml::{self, Document, Node, ParsingOptions, elements};
use crate::limits::MAX_SOURCE_COORDINATE;
use anyhow::{Context, Result, bail, ensure};
use kurbo::{Affine, BezPath, Point};

/// A component's attributes with their defaults, in the order of an `Affine`.
pub(super) const TRANSFORM_ATTRIBUTES: [(&str, f64); 6] = [
    ("xScale", 1.0),
    ("xyScale", 0.0),
    ("yxScale", 0.0),
    ("yScale", 1.0),
    ("xOffset", 0.0),
    ("yOffset", 0.0),
];

pub(super) fn parse(text: &str) -> Result<Document<'_>> {
    let document = xml::parse(text, "GLIF", ParsingOptions::default())?;
    ensure!(document.root_element().has_tag_name("glyph"), "this is not a GLIF file");
    Ok(document)
}

/// The glyph in a file. It takes the name that the UFO's contents give it, which wins over the file's own.
pub(super) fn decode(name: &str, text: &str) -> Result<GlyphSource> {
    let document = parse(text)?;
    let mut glyph = GlyphSource { name: name.to_owned(), ..GlyphSource::default() };
    let outlines = elements(document.root_element()).filter(|element| element.has_tag_name("outline"));
    for element in elements(document.root_element()).chain(outlines.flat_map(elements)) {
        let line = || format!("line {}", document.text_pos_at(element.range().start).row);
        read_element(element, &mut glyph).with_context(line)?;
    }
    Ok(glyph)
}

fn read_element(element: Node, glyph: &mut GlyphSource) -> Result<()> {
    match element.tag_name().name() {
        "advance" => glyph.advance = number(element, "width")?.unwrap_or(0.0),
        "unicode" => {
            let hex = element.attribute("hex").unwrap_or_default();
            let character = u32::from_str_radix(hex.trim(), 16).ok().and_then(char::from_u32);
            glyph.characters.push(character.with_context(|| format!("{hex:?} is not a character's code"))?);
        }
        "anchor" => glyph.anchors.push(anchor(element)?),
        "component" => glyph.components.push(component(element)?),
        "contour" => read_contour(element, glyph)?,
        _ => {}
    }
    Ok(())
}

pub(super) fn number(element: Node, attribute: &str) -> Result<Option<f64>> {
    let Some(text) = element.attribute(attribute) else { return Ok(None) };
    let value = text.trim().parse().ok().filter(|value: &f64| value.abs() <= MAX_SOURCE_COORDINATE);
    let fault =
        || format!("{attribute} is {text:?}, which is not a number of at most {MAX_SOURCE_COORDINATE}");
    value.map(Some).with_context(fault)
}

fn position(element: Node) -> Result<Point> {
    let coordinate = |name| number(element, name)?.with_context(|| format!("a point has no {name}"));
    Ok(Point::new(coordinate("x")?, coordinate("y")?))
}

fn anchor(element: Node) -> Result<AnchorSource> {
    let name = element.attribute("name").unwrap_or_default().to_owned();
    Ok(AnchorSource { name, position: position(element)? })
}

fn component(element: Node) -> Result<ComponentSource> {
    let base = element.attribute("base").context("a component has no base")?.to_owned();
    let mut entries = [0.0; 6];
    for (entry, (name, default)) in entries.iter_mut().zip(TRANSFORM_ATTRIBUTES) {
        *entry = number(element, name)?.unwrap_or(default);
    }
    Ok(ComponentSource { base, transform: Affine::new(entries) })
}

/// GLIF's name for the segment that ends at a point. A control point has none.
fn segment<'a>(point: Node<'a, '_>) -> Option<&'a str> {
    point.attribute("type").filter(|&kind| kind != "offcurve")
}

fn read_contour(contour: Node, glyph: &mut GlyphSource) -> Result<()> {
    let mut points: Vec<Node> = elements(contour).filter(|element| element.has_tag_name("point")).collect();
    match points[..] {
        [] => return Ok(()),
        // The first version of the format had no other way to hold an anchor.
        [only] if segment(only) == Some("move") && only.has_attribute("name") => {
            glyph.anchors.push(anchor(only)?);
            return Ok(());
        }
        // An open contour has no ink.
        [first, ..] if segment(first) == Some("move") => return Ok(()),
        _ => {}
    }
    let outline = &mut glyph.outline;
    let Some(start) = points.iter().position(|&point| segment(point).is_some()) else {
        let controls: Vec<Point> = points.into_iter().map(position).collect::<Result<_>>()?;
        let start = controls[controls.len() - 1].midpoint(controls[0]);
        outline.move_to(start);
        add_spline(outline, &controls, start);
        outline.close_path();
        return Ok(());
    };
    outline.move_to(position(points[start])?);
    points.rotate_left(start + 1);
    let mut controls = Vec::new();
    for point in points {
        let end = position(point)?;
        let Some(kind) = segment(point) else {
            controls.push(end);
            continue;
        };
        match (kind, &controls[..]) {
            ("line" | "curve" | "qcurve", []) => outline.line_to(end),
            ("curve", &[first, second]) => outline.curve_to(first, second, end),
            ("curve", [_]) | ("qcurve", _) => add_spline(outline, &controls, end),
            _ => bail!("a point of type {kind:?} cannot follow {} control points", controls.len()),
        }
        controls.clear();
    }
    outline.close_path();
    Ok(())
}

/// Adds quadratic curves that meet halfway between their control points.
fn add_spline(outline: &mut BezPath, controls: &[Point], end: Point) {
    for (index, &control) in controls.iter().enumerate() {
        outline.quad_to(control, controls.get(index + 1).map_or(end, |&next| control.midpoint(next)));
    }
}
