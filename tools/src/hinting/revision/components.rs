//! Reads and changes the lines of a composite's assembly that define its components.

use super::Revision;
use crate::hinting::vtt::Problem;
use crate::hinting::vtt::assembly::{
    Line, component_lines, is_same_place, parse, placement_line, read_components, replace_lines,
};
use crate::sfnt::{Component, ComponentFlags, Glyph};

/// The components that an assembly text defines.
pub fn written_components(assembly: &str) -> Result<Vec<Component>, Problem> {
    let mut lines = parse(assembly)?;
    lines.retain(Line::is_component);
    read_components(&lines)
}

/// Whether an assembly text does more than define components. One that cannot be read may.
pub fn has_instructions(assembly: &str) -> bool {
    !parse(assembly).is_ok_and(|lines| lines.iter().all(Line::is_component))
}

/// Whether two lists put the same glyphs in the same places, whatever their flags are.
pub fn is_same_layout(one: &[Component], other: &[Component]) -> bool {
    one.len() == other.len()
        && std::iter::zip(one, other).all(|(a, b)| a.glyph == b.glyph && is_same_place(a, b))
}

/// The components of the font's glyph `id`, with the flags of those that are `written` in its sources. Rounding an offset
/// and lending metrics are a hinter's choices, which a font that is built from its outlines does not have.
pub fn with_hinting_flags(id: usize, written: &[Component], revision: &Revision) -> Vec<Component> {
    let glyphs = &revision.font.glyphs;
    let mut components = glyphs[id].components.clone();
    if written.len() != components.len() {
        return components;
    }
    let earlier = revision.earlier_glyph(id);
    for (index, (component, written)) in components.iter_mut().zip(written).enumerate() {
        // A component that went on lending its metrics would undo a width that the designer has given the whole.
        let has_same_width = |whole: &Glyph, all: &[Glyph]| {
            let part = whole.components.get(index).and_then(|part| all.get(part.glyph.to_u32() as usize));
            part.is_some_and(|part| part.sides[1] - part.sides[0] == whole.sides[1] - whole.sides[0])
        };
        let has_parted = earlier.is_some_and(|earlier| has_same_width(earlier, revision.earlier))
            && !has_same_width(&glyphs[id], glyphs);
        let use_my_metrics =
            if has_parted { component.flags.use_my_metrics } else { written.flags.use_my_metrics };
        component.flags = ComponentFlags { use_my_metrics, ..written.flags };
    }
    components
}

/// The text, changed to define `components`. If their flags are as it has them, only the lines that differ are touched.
pub fn define_components(assembly: &str, components: &[Component]) -> Result<String, Problem> {
    let mut lines = parse(assembly)?;
    lines.retain(Line::is_component);
    let written = read_components(&lines)?;
    let mut changed = Vec::new();
    if written.iter().map(|each| each.flags).eq(components.iter().map(|each| each.flags)) {
        let placements = lines.into_iter().filter(Line::places_component);
        for (line, (old, new)) in placements.zip(written.iter().zip(components)) {
            if old.glyph != new.glyph || !is_same_place(old, new) {
                changed.push((line.span, placement_line(new).to_string()));
            }
        }
    } else {
        let mut definition = component_lines(components);
        for line in lines {
            let rest = &assembly[line.span.end..];
            let line_end =
                ["\r\n", "\r", "\n"].into_iter().find(|end| rest.starts_with(end)).unwrap_or_default();
            changed.push((line.span.start..line.span.end + line_end.len(), std::mem::take(&mut definition)));
        }
    }
    Ok(replace_lines(assembly, changed))
}
