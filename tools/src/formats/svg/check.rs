//! Reads an SVG file's XML, and finds the mistakes in its geometry that usvg would skip, silently changing the shape.

use super::css;
use crate::formats::xml::{self, Document, Node, ParsingOptions};
use crate::limits::MAX_SVG_NODES;
use anyhow::{Context, Result, anyhow, ensure};
use glyphfield::shape::Path;
use std::borrow::Cow;

/// The text of an SVG file, in the encoding that it declares.
pub fn decode(bytes: &[u8]) -> Result<String> {
    const GZIP_SIGNATURE: &[u8] = b"\x1F\x8B";
    ensure!(!bytes.starts_with(GZIP_SIGNATURE), "the file is compressed; unpack it with gunzip");
    xml::decode(bytes)
}

pub fn parse(text: &str) -> Result<Document<'_>> {
    let options = ParsingOptions { allow_dtd: true, nodes_limit: MAX_SVG_NODES, ..ParsingOptions::default() };
    let document = xml::parse(text, "SVG", options)?;
    ensure!(document.root_element().has_tag_name("svg"), "line 1: the document is not an <svg>");
    Ok(document)
}

/// Where an element begins, for a message. This reads the whole file up to there.
pub fn line_of(node: Node) -> String {
    line_at(node, node.range().start)
}

/// Where an attribute is, or the element if it has no such attribute.
pub fn line_of_attribute(node: Node, name: &str) -> String {
    line_at(node, node.attribute_node(name).map_or(node.range(), |attribute| attribute.range()).start)
}

fn line_at(node: Node, offset: usize) -> String {
    format!("line {}", node.document().text_pos_at(offset).row)
}

/// The value of an attribute that is not a style, as usvg reads it. It is `None` if it stands for the default.
pub fn attribute<'a>(name: &str, value: &'a str) -> Result<Option<Cow<'a, str>>> {
    let value = value.trim();
    match name {
        _ if matches!(value, "" | "null" | "undefined") => return Ok(None),
        "x" | "y" | "width" | "height" | "cx" | "cy" | "r" | "rx" | "ry" | "x1" | "y1" | "x2" | "y2" => {
            let length = || {
                css::length(value).with_context(|| format!("the length `{name}: {value}` is not supported"))
            };
            return (value != "auto").then(|| length().map(Cow::Owned)).transpose();
        }
        "d" | "transform" if value == "none" => return Ok(None),
        "d" => drop(Path::from_svg(value)?),
        "transform" | "gradientTransform" | "patternTransform" => {
            value
                .parse::<svgtypes::Transform>()
                .map_err(|error| anyhow!("the transform is wrong: {error}"))?;
        }
        "points" => {
            let numbers = svgtypes::NumberListParser::from(value).collect::<Result<Vec<_>, _>>();
            let is_whole = numbers.is_ok_and(|numbers| numbers.len().is_multiple_of(2));
            ensure!(is_whole, "the points are not pairs of numbers");
        }
        "viewBox" => {
            value.parse::<svgtypes::ViewBox>().map_err(|error| anyhow!("the viewBox is wrong: {error}"))?;
        }
        _ => {}
    }
    Ok(Some(value.into()))
}
