//! Reads an SVG file's XML, and refuses what usvg would skip, since that would silently change the shape.

use crate::formats::text::decode_text_in;
use crate::limits::{MAX_SVG_DEPTH, MAX_SVG_NODES};
use anyhow::{Result, anyhow, bail, ensure};
use encoding_rs::{Encoding, UTF_8};
use glyphfield::shape::Path;
use quick_xml::events::Event;
use usvg::roxmltree::{Document, Error as XmlError, Node, ParsingOptions};

/// The text of an SVG file, in the encoding that it declares.
pub fn decode(bytes: &[u8]) -> Result<String> {
    const GZIP_SIGNATURE: &[u8] = b"\x1F\x8B";
    ensure!(!bytes.starts_with(GZIP_SIGNATURE), "the file is compressed; unpack it with gunzip");
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says, and `output_encoding` knows that.
    decode_text_in(declared_encoding(bytes).map_or(UTF_8, Encoding::output_encoding), bytes)
}

fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let Ok(Event::Decl(declaration)) = quick_xml::Reader::from_reader(bytes).read_event() else {
        return None;
    };
    Encoding::for_label(declaration.encoding()?.ok()?.as_bytes())
}

pub fn parse(text: &str) -> Result<Document<'_>> {
    if let Some(at) = too_deep(text) {
        bail!(
            "line {}: elements are nested more than {MAX_SVG_DEPTH} deep",
            1 + text[..at].matches('\n').count()
        );
    }
    let options = ParsingOptions { allow_dtd: true, nodes_limit: MAX_SVG_NODES, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options).map_err(|error| match error {
        XmlError::NodesLimitReached => anyhow!("the drawing is past the limit of {MAX_SVG_NODES} nodes"),
        _ => {
            let ends_early = matches!(error, XmlError::UnexpectedEndOfStream | XmlError::UnclosedRootNode);
            let line = if ends_early { text.lines().count().max(1) as u32 } else { error.pos().row };
            anyhow!("line {line}: this is not well-formed SVG: {error}")
        }
    })?;
    ensure!(document.root_element().has_tag_name("svg"), "line 1: the document is not an <svg>");
    Ok(document)
}

/// The length of the comment, tag or declaration that `rest` begins with, after its `<`.
fn markup_length(rest: &str) -> usize {
    let literals = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];
    if let Some((start, end)) = literals.into_iter().find(|literal| rest.starts_with(literal.0)) {
        return rest[start.len()..].find(end).map_or(rest.len(), |length| start.len() + length);
    }
    let mut quote = None;
    let is_end = |byte: u8| {
        match quote {
            Some(open) if open == byte => quote = None,
            None if matches!(byte, b'"' | b'\'') => quote = Some(byte),
            _ => {}
        }
        quote.is_none() && matches!(byte, b'<' | b'>')
    };
    rest.bytes().position(is_end).unwrap_or(rest.len())
}

/// The offset of the first element that lies too deep.
fn too_deep(text: &str) -> Option<usize> {
    let mut depth = 0usize;
    let mut at = 0;
    while let Some(skipped) = text[at..].find('<') {
        let start = at + skipped + 1;
        at = start + markup_length(&text[start..]);
        let tag = &text[start..at];
        match tag.chars().next() {
            Some('/') => depth = depth.saturating_sub(1),
            Some('!') if tag.starts_with("!ENTITY") && too_deep(tag).is_some() => return Some(start),
            Some('!' | '?') => {}
            _ => depth += usize::from(!tag.ends_with('/')),
        }
        if depth > MAX_SVG_DEPTH {
            return Some(start);
        }
    }
    None
}

/// Fails at the first mistake in the geometry, and at anything shown that has no outline.
pub fn check(node: Node) -> Result<()> {
    let line = |at: usize| node.document().text_pos_at(at).row;
    let style: String = node.attribute("style").unwrap_or_default().split_whitespace().collect();
    let is_hidden =
        [("display", "none"), ("visibility", "hidden"), ("opacity", "0")].iter().any(|&(name, value)| {
            node.attribute(name) == Some(value)
                || style.split(';').any(|rule| rule.split_once(':') == Some((name, value)))
        });
    // Editors keep thumbnails and settings in namespaces of their own.
    if is_hidden || node.tag_name().namespace() != node.document().root_element().tag_name().namespace() {
        return Ok(());
    }
    let name = node.tag_name().name();
    let is_written = |node: Node| node.is_text() && node.text().is_some_and(|text| !text.trim().is_empty());
    if name == "image" || (matches!(name, "text" | "flowRoot") && node.descendants().any(is_written)) {
        bail!("line {}: <{name}> has no outline; convert it to paths", line(node.range().start));
    }
    for attribute in node.attributes().filter(|attribute| attribute.namespace().is_none()) {
        let fault = match (name, attribute.name(), attribute.value()) {
            ("path", "d", data) => Path::from_svg(data).err().map(|error| error.to_string()),
            (_, "transform", list) if list != "none" => list
                .parse::<svgtypes::Transform>()
                .err()
                .map(|error| format!("the transform is wrong: {error}")),
            ("polygon" | "polyline", "points", list) => {
                let numbers = svgtypes::NumberListParser::from(list).collect::<Result<Vec<_>, _>>();
                let is_whole = numbers.is_ok_and(|numbers| numbers.len().is_multiple_of(2));
                (!is_whole).then(|| "the points are not pairs of numbers".into())
            }
            _ => None,
        };
        if let Some(fault) = fault {
            bail!("line {}: {fault}", line(attribute.range().start));
        }
    }
    node.children().filter(Node::is_element).try_for_each(check)
}

/// The text without the width and height that would set its viewBox in a frame of another shape.
pub fn without_frame(document: &Document) -> String {
    let root = document.root_element();
    let mut text = document.input_text().to_owned();
    let is_side = |name| root.has_attribute("viewBox") && matches!(name, "width" | "height");
    for attribute in root.attributes().rev().filter(|attribute| is_side(attribute.name())) {
        text.replace_range(attribute.range(), "");
    }
    text
}
