//! Corrects VTT sources after spacing. A composite's assembly repeats the offsets of its components, and compiling it
//! would put them back where they were.

use crate::finishing::source::{FontSource, GlyphSource};
use crate::formats::ufo::Ufo;
use crate::formats::xml::{self, Edits, ParsingOptions};
use crate::hinting::revision::{define_components, written_components};
use crate::hinting::vtt::Sources;
use crate::sfnt::{Anchor, Component, FontFile, Glyph};
use anyhow::{Context, Result};
use kurbo::Vec2;
use quick_xml::escape::{partial_escape, unescape};
use std::collections::{BTreeMap, HashMap};

/// Where vttLib keeps the assembly in a UFO.
const ASSEMBLY_FILE: &str = "data/com.github.fonttools.ttx/T_S_I__1.ttx";

/// What has happened to a component.
struct PartChange {
    offset: Vec2,
    may_lend_metrics: bool,
}

/// The assembly with its components changed, or nothing if it does not describe that many.
fn corrected(assembly: &str, changes: &[PartChange]) -> Option<String> {
    let mut components = written_components(assembly).ok()?;
    if components.is_empty() {
        return Some(assembly.to_owned());
    }
    (components.len() == changes.len()).then_some(())?;
    for (component, change) in components.iter_mut().zip(changes) {
        if let Anchor::Offset { x, y } = &mut component.anchor {
            *x = x.saturating_add(change.offset.x.round() as i16);
            *y = y.saturating_add(change.offset.y.round() as i16);
        }
        component.flags.use_my_metrics &= change.may_lend_metrics;
    }
    define_components(assembly, &components).ok()
}

fn caution(glyphs: &[String]) -> Option<String> {
    let names = (!glyphs.is_empty()).then(|| glyphs.join(", "))?;
    Some(format!(
        "the VTT assembly of {names} does not describe the glyph's components, and keeps its old offsets"
    ))
}

/// `components` has the composites that changed. The result is a caution, if some could not be corrected.
pub(super) fn correct_font(
    file: &mut FontFile,
    before: &[Glyph],
    components: &BTreeMap<usize, Vec<Component>>,
) -> Result<Option<String>> {
    let Some(mut sources) = Sources::read(file)?.filter(|_| !components.is_empty()) else { return Ok(None) };
    let offset = |component: &Component| match component.anchor {
        Anchor::Offset { x, y } => Vec2::new(x.into(), y.into()),
        Anchor::Point { .. } => Vec2::ZERO,
    };
    let mut failures = Vec::new();
    for (&id, after) in components {
        let change = |(old, new): (&Component, &Component)| PartChange {
            offset: offset(new) - offset(old),
            may_lend_metrics: new.flags.use_my_metrics == old.flags.use_my_metrics,
        };
        let changes: Vec<PartChange> = before[id].components.iter().zip(after).map(change).collect();
        match corrected(&sources.glyphs[id].assembly, &changes) {
            Some(assembly) => sources.glyphs[id].assembly = assembly,
            None => failures.push(format!("glyph {id}")),
        }
    }
    sources.write_assembly(file)?;
    Ok(caution(&failures))
}

/// What has happened to the components of the glyph `id`, if anything.
fn source_changes(
    id: usize,
    before: &FontSource,
    after: &FontSource,
    ids: &HashMap<&str, usize>,
) -> Option<Vec<PartChange>> {
    let has_width_of = |glyphs: &[GlyphSource], base: &str| glyphs[id].advance == glyphs[ids[base]].advance;
    let parts = before.glyphs[id].components.iter().zip(&after.glyphs[id].components);
    let changes = parts.map(|(old, new)| PartChange {
        offset: new.transform.translation() - old.transform.translation(),
        may_lend_metrics: has_width_of(&after.glyphs, &old.base) || !has_width_of(&before.glyphs, &old.base),
    });
    let changes: Vec<PartChange> = changes.collect();
    changes.iter().any(|change| change.offset != Vec2::ZERO || !change.may_lend_metrics).then_some(changes)
}

/// The same for a UFO whose glyphs have gone from `before` to `after`.
pub(super) fn correct_ufo(ufo: &mut Ufo, before: &FontSource, after: &FontSource) -> Result<Option<String>> {
    let Some(bytes) = ufo.file(ASSEMBLY_FILE)? else { return Ok(None) };
    let path = ufo.folder().join(ASSEMBLY_FILE).display().to_string();
    let text = xml::decode(&bytes).with_context(|| path.clone())?;
    let document = xml::parse(&text, "TTX", ParsingOptions::default()).with_context(|| path.clone())?;
    let mut ids = before.ids();
    // Some sources name their glyphs as the built font does.
    let production_names = ufo.dictionary("lib.plist")?.remove("public.postscriptNames");
    for (name, other) in production_names.iter().filter_map(|names| names.as_dictionary()).flatten() {
        if let Some((&id, other)) = ids.get(name.as_str()).zip(other.as_string()) {
            ids.entry(other).or_insert(id);
        }
    }
    let mut edits = Edits::default();
    let mut failures = Vec::new();
    for program in document.descendants().filter(|element| element.has_tag_name("glyphProgram")) {
        let Some(&id) = program.attribute("name").and_then(|name| ids.get(name)) else { continue };
        let Some((changes, body)) = source_changes(id, before, after, &ids).zip(program.first_child()) else {
            continue;
        };
        match unescape(&text[body.range()]).ok().and_then(|assembly| corrected(&assembly, &changes)) {
            Some(assembly) => {
                edits.replace(body.range(), partial_escape(with_line_ends_of(&text, &assembly)))
            }
            None => failures.push(before.glyphs[id].name.clone()),
        }
    }
    let edited = edits.apply(&text);
    if edited != text {
        ufo.set_file(ASSEMBLY_FILE, xml::encode(&edited));
    }
    Ok(caution(&failures))
}

/// New lines of assembly end as VTT's do, which is not how those of a text file end.
fn with_line_ends_of(file: &str, assembly: &str) -> String {
    let plain = assembly.replace("\r\n", "\n").replace('\r', "\n");
    if file.contains("\r\n") { plain.replace('\n', "\r\n") } else { plain }
}
