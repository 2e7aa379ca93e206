//! Writes one glyph in UFO's GLIF format.

use super::glyph::{AnchorSource, ComponentSource};
use super::read_glif::TRANSFORM_ATTRIBUTES;
use crate::formats::rounding::rounded;
use anyhow::Result;
use glyphfield::shape::{Command, Path, Point};
use quick_xml::events::{BytesDecl, Event};
use usvg::roxmltree::Document;

type Writer = quick_xml::Writer<Vec<u8>>;

/// A joint is smooth if the tangent of its turn is below this.
const SMOOTH_TANGENT: f32 = 0.01;

/// A glyph in font units.
pub struct Glif<'a> {
    pub name: &'a str,
    pub characters: &'a [char],
    pub advance: f32,
    pub path: &'a Path,
}

#[derive(Clone, Copy)]
struct ContourPoint {
    position: Point,
    /// GLIF's name for the segment that ends here. A control point has none.
    segment: Option<&'static str>,
}

impl Glif<'_> {
    pub fn encode(&self) -> Result<Vec<u8>> {
        self.encode_with(&[], &[])
    }

    pub(super) fn encode_with(
        &self,
        components: &[ComponentSource],
        anchors: &[AnchorSource],
    ) -> Result<Vec<u8>> {
        let mut writer = Writer::new_with_indent(Vec::new(), b' ', 2);
        writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
        let glyph = writer.create_element("glyph").with_attributes([("name", self.name), ("format", "2")]);
        glyph.write_inner_content(|writer| self.write_body(writer, components, anchors))?;
        let mut bytes = writer.into_inner();
        bytes.push(b'\n');
        Ok(bytes)
    }

    fn write_body(
        &self,
        writer: &mut Writer,
        components: &[ComponentSource],
        anchors: &[AnchorSource],
    ) -> std::io::Result<()> {
        let advance = self.advance.round().to_string();
        writer.create_element("advance").with_attribute(("width", &*advance)).write_empty()?;
        for &character in self.characters {
            let hex = format!("{:04X}", u32::from(character));
            writer.create_element("unicode").with_attribute(("hex", &*hex)).write_empty()?;
        }
        for AnchorSource { name, position } in anchors {
            let [x, y] = [position.x, position.y].map(decimal);
            let attributes = [("x", &*x), ("y", &*y), ("name", name)];
            writer.create_element("anchor").with_attributes(attributes).write_empty()?;
        }
        writer.create_element("outline").write_inner_content(|writer| {
            for contour in self.path.commands().split_inclusive(|command| *command == Command::Close) {
                let points = contour_points(contour);
                writer
                    .create_element("contour")
                    .write_inner_content(|writer| write_points(writer, &points))?;
            }
            components.iter().try_for_each(|component| write_component(writer, component))
        })?;
        Ok(())
    }
}

/// A number without the noise that arithmetic leaves in its last digits.
pub(super) fn decimal(number: f64) -> String {
    ((number * 1e8).round() / 1e8 + 0.0).to_string()
}

fn write_component(writer: &mut Writer, component: &ComponentSource) -> std::io::Result<()> {
    let mut element = writer.create_element("component").with_attribute(("base", &*component.base));
    for ((name, default), value) in TRANSFORM_ATTRIBUTES.into_iter().zip(component.transform.as_coeffs()) {
        if value != default {
            element = element.with_attribute((name, &*decimal(value)));
        }
    }
    element.write_empty().map(drop)
}

fn contour_points(contour: &[Command]) -> Vec<ContourPoint> {
    let mut points = Vec::new();
    for command in contour {
        let segment = match command {
            Command::Quad(..) => "qcurve",
            Command::Cubic(..) => "curve",
            _ => "line",
        };
        let count = command.points().count();
        for (index, position) in command.points().enumerate() {
            points.push(ContourPoint { position, segment: (index + 1 == count).then_some(segment) });
        }
    }
    // A contour is a cycle, so a last point that returns to the first takes its place.
    if matches!(&points[..], [first, .., last] if first.position == last.position) {
        points.swap_remove(0);
    }
    points
}

fn write_points(writer: &mut Writer, points: &[ContourPoint]) -> std::io::Result<()> {
    for (index, point) in points.iter().enumerate() {
        let Point { x, y } = rounded(point.position);
        let mut element = writer.create_element("point");
        element = element.with_attributes([("x", &*x.to_string()), ("y", &*y.to_string())]);
        if let Some(segment) = point.segment {
            element = element.with_attribute(("type", segment));
            let before = points[(index + points.len() - 1) % points.len()];
            let after = points[(index + 1) % points.len()];
            if is_smooth(before, point.position, after) {
                element = element.with_attribute(("smooth", "yes"));
            }
        }
        element.write_empty()?;
    }
    Ok(())
}

/// Whether a curve meets the joint, and the outline goes straight on through it.
fn is_smooth(before: ContourPoint, joint: Point, after: ContourPoint) -> bool {
    let arriving = joint - before.position;
    let leaving = after.position - joint;
    let sine = arriving.x * leaving.y - arriving.y * leaving.x;
    let cosine = arriving.x * leaving.x + arriving.y * leaving.y;
    let has_curve = before.segment.is_none() || after.segment.is_none();
    has_curve && sine.abs() < SMOOTH_TANGENT * cosine
}

/// The characters that the glyph in a GLIF file shows.
pub(super) fn characters(text: &str) -> Vec<char> {
    let Ok(document) = Document::parse(text) else { return Vec::new() };
    let elements = document.descendants().filter(|node| node.has_tag_name("unicode"));
    let codes = elements.filter_map(|node| u32::from_str_radix(node.attribute("hex")?, 16).ok());
    codes.filter_map(char::from_u32).collect()
}
