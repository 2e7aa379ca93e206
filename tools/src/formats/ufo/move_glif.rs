//! Moves a glyph sideways in its GLIF file. Only the numbers that change are touched, so that a designer's version
//! control shows just those.

use super::glif::decimal;
use super::glyph::GlyphSource;
use super::read_glif::{number, parse};
use crate::formats::xml::{Edits, Node, elements};
use anyhow::Result;

/// The key in a glyph's `lib` of its PostScript hints.
pub(super) const POSTSCRIPT_HINTS: &str = "public.postscript.hints";

/// Gives an attribute a value, unless it has that. A missing one counts as zero.
fn set_number(element: Node, attribute: &str, value: f64, edits: &mut Edits) -> Result<()> {
    if number(element, attribute)?.unwrap_or(0.0) == value {
        return Ok(());
    }
    match element.attribute_node(attribute) {
        Some(stored) => edits.replace(stored.range_value(), decimal(value)),
        None => {
            let name_end = element.range().start + 1 + element.tag_name().name().len();
            let end = element.attributes().next().map_or(name_end, |first| first.range().end);
            edits.replace(end..end, format!(" {attribute}=\"{}\"", decimal(value)));
        }
    }
    Ok(())
}

fn add_to_number(element: Node, attribute: &str, shift: f64, edits: &mut Edits) -> Result<()> {
    set_number(element, attribute, number(element, attribute)?.unwrap_or(0.0) + shift, edits)
}

/// The value of a key in a dictionary of a property list.
pub(super) fn entry<'a, 'text>(dictionary: Node<'a, 'text>, key: &str) -> Option<Node<'a, 'text>> {
    let is_key = |element: &Node| element.has_tag_name("key") && element.text() == Some(key);
    elements(dictionary).find(is_key)?.next_sibling_element()
}

/// The value of a key in a glyph's `lib`.
pub(super) fn lib_entry<'a, 'text>(glyph: Node<'a, 'text>, key: &str) -> Option<Node<'a, 'text>> {
    entry(elements(glyph).find(|element| element.has_tag_name("lib"))?.first_element_child()?, key)
}

/// The file with its drawing moved by `shift`. If the glyph is given as it will then be, the file also gets its
/// advance and the offsets of its components.
pub(super) fn moved(text: &str, shift: f64, glyph: Option<&GlyphSource>) -> Result<String> {
    let document = parse(text)?;
    let root = document.root_element();
    let mut edits = Edits::default();
    let mut components = glyph.iter().flat_map(|glyph| &glyph.components);
    for element in root.descendants() {
        match element.tag_name().name() {
            "point" | "anchor" => add_to_number(element, "x", shift, &mut edits)?,
            // A level guideline has no x.
            "guideline" if element.has_attribute("x") => add_to_number(element, "x", shift, &mut edits)?,
            "image" => add_to_number(element, "xOffset", shift, &mut edits)?,
            "component" => {
                if let Some(offset) = components.next().map(|component| component.transform.translation()) {
                    set_number(element, "xOffset", offset.x, &mut edits)?;
                    set_number(element, "yOffset", offset.y, &mut edits)?;
                }
            }
            _ => {}
        }
    }
    if let Some(glyph) = glyph {
        set_advance(root, glyph.advance, &mut edits)?;
    }
    let hints = lib_entry(root, POSTSCRIPT_HINTS).into_iter().flat_map(|hints| hints.descendants());
    for node in hints.filter(|node| node.is_text() && shift != 0.0) {
        if let Some(stem) = node.text().and_then(|stem| moved_stem(stem, shift)) {
            edits.replace(node.range(), stem);
        }
    }
    Ok(edits.apply(text))
}

fn set_advance(glyph: Node, advance: f64, edits: &mut Edits) -> Result<()> {
    if let Some(element) = elements(glyph).find(|element| element.has_tag_name("advance")) {
        return set_number(element, "width", advance, edits);
    }
    if advance == 0.0 {
        return Ok(());
    }
    let element = format!("<advance width=\"{}\"/>", decimal(advance));
    let text = glyph.document().input_text();
    match glyph.first_element_child().map(|first| first.range().start) {
        Some(start) => {
            let indent = &text[text[..start].trim_end().len()..start];
            edits.replace(start..start, element + indent);
        }
        None => {
            let end = glyph.range().end;
            match text[..end].strip_suffix("/>") {
                Some(tag) => edits.replace(tag.len()..end, format!(">{element}</glyph>")),
                None => edits.replace(text[..end].rfind('<').unwrap_or(end)..end, element + "</glyph>"),
            }
        }
    }
    Ok(())
}

/// A vertical stem hint such as `vstem 80 64`, moved. Its numbers are places and widths by turns.
fn moved_stem(stem: &str, shift: f64) -> Option<String> {
    let mut words = stem.split_whitespace();
    let mut moved = words.next().filter(|command| ["vstem", "vstem3"].contains(command))?.to_owned();
    for (word, change) in words.zip([shift, 0.0].into_iter().cycle()) {
        moved = format!("{moved} {}", decimal(word.parse::<f64>().ok()? + change));
    }
    Some(moved)
}
