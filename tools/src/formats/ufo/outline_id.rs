//! The `id` by which hints in a glyph's `lib` name the outline that they were made for. A compiler drops hints whose
//! `id` is not that of the glyph.

use super::move_glif::{POSTSCRIPT_HINTS, entry, lib_entry};
use super::read_glif::{TRANSFORM_ATTRIBUTES, number, parse};
use crate::formats::xml::{Edits, Node, elements};
use anyhow::{Context, Result};
use read_fonts::types::F2Dot14;
use sha2::{Digest, Sha512};
use std::collections::BTreeMap;
use std::fmt::Write;

const HINT_KEYS: [&str; 2] = ["public.truetype.instructions", POSTSCRIPT_HINTS];
/// A description of this length or more is hashed.
const HASHED_LENGTH: usize = 128;

/// The text of each glyph's file, by its name. No glyph among them contains itself.
pub(super) type GlifTexts = BTreeMap<String, String>;

fn children<'a, 'text>(parent: Node<'a, 'text>, name: &'a str) -> impl Iterator<Item = Node<'a, 'text>> {
    elements(parent).filter(move |element| element.has_tag_name(name))
}

/// Adds a glyph's contours, and then its components, in the notation of the UFO specification.
fn describe_outline(name: &str, glifs: &GlifTexts, description: &mut String) -> Result<()> {
    let document = parse(glifs.get(name).with_context(|| format!("there is no glyph {name}"))?)?;
    let Some(outline) = children(document.root_element(), "outline").next() else { return Ok(()) };
    for contour in children(outline, "contour") {
        for point in children(contour, "point") {
            let kind = point.attribute("type").and_then(|kind| kind.chars().next()).unwrap_or('o');
            let x = number(point, "x")?.unwrap_or(0.0);
            let y = number(point, "y")?.unwrap_or(0.0);
            write!(description, "{kind}{x}{y:+}")?;
        }
        description.push('|');
    }
    for component in children(outline, "component") {
        description.push('[');
        describe_outline(component.attribute("base").unwrap_or_default(), glifs, description)?;
        description.push('(');
        for (attribute, default) in TRANSFORM_ATTRIBUTES {
            let value = number(component, attribute)?.unwrap_or(default);
            if attribute.ends_with("Offset") {
                write!(description, "{value:+}")?;
            } else {
                write!(description, "{:+?}", f64::from(F2Dot14::from_f32(value as f32).to_f32()))?;
            }
        }
        description.push_str(")]");
    }
    Ok(())
}

fn outline_id(name: &str, glifs: &GlifTexts) -> Result<String> {
    let document = parse(&glifs[name])?;
    let advance = children(document.root_element(), "advance").next().map(|advance| number(advance, "width"));
    let mut description = format!("w{}", advance.transpose()?.flatten().unwrap_or(0.0));
    describe_outline(name, glifs, &mut description)?;
    if description.len() < HASHED_LENGTH {
        return Ok(description);
    }
    Ok(Sha512::digest(description).iter().map(|byte| format!("{byte:02x}")).collect())
}

/// A glyph's file as it is `after` a move, with the ids that were right `before` it made right again.
pub(super) fn renewed(name: &str, before: &GlifTexts, after: &GlifTexts) -> Result<String> {
    let text = &after[name];
    let document = parse(text)?;
    let ids = HINT_KEYS
        .into_iter()
        .filter_map(|key| entry(lib_entry(document.root_element(), key)?, "id")?.first_child());
    let mut edits = Edits::default();
    for id in ids {
        if id.text() == Some(&outline_id(name, before)?) {
            edits.replace(id.range(), outline_id(name, after)?);
        }
    }
    Ok(edits.apply(text))
}
