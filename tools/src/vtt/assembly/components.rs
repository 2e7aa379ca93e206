//! The lines with which a composite's assembly defines its components.

use super::{Line, Operand};
use crate::sfnt::Component;
use crate::vtt::{LINE_END, Problem};

pub(super) const NAMES: [&str; 9] = [
    "OFFSET",
    "SOFFSET",
    "ANCHOR",
    "SANCHOR",
    "USEMYMETRICS",
    "OVERLAP",
    "NONOVERLAP",
    "SCALEDCOMPONENTOFFSET",
    "UNSCALEDCOMPONENTOFFSET",
];
/// Lines that set a flag on the next component.
const FLAG_LINES: [(&str, u16); 4] = [
    ("USEMYMETRICS", Component::USE_MY_METRICS),
    ("OVERLAP", Component::OVERLAP),
    ("SCALEDCOMPONENTOFFSET", Component::SCALED_OFFSET),
    ("UNSCALEDCOMPONENTOFFSET", Component::UNSCALED_OFFSET),
];
const MATRIX_ONE: f64 = Component::IDENTITY[0] as f64;

/// The lines that define these components. A composite's instructions follow them.
pub fn component_lines(components: &[Component]) -> String {
    let mut lines = Vec::new();
    for component in components {
        let flagged = FLAG_LINES.iter().filter(|(_, flag)| component.has(*flag));
        lines.extend(flagged.map(|(name, _)| Line::new(name, "", &[])));
        let (name, flags) =
            match (component.has(Component::IS_OFFSET), component.has(Component::ROUND_TO_GRID)) {
                (true, true) => ("OFFSET", "R"),
                (true, false) => ("OFFSET", "r"),
                (false, _) => ("ANCHOR", ""),
            };
        let [first, second] = component.arguments;
        let mut line = Line::new(name, flags, &[component.glyph.into(), first, second]);
        if component.matrix != Component::IDENTITY {
            line.name.insert(0, 'S');
            line.arguments
                .extend(component.matrix.map(|entry| Operand::Decimal(f64::from(entry) / MATRIX_ONE)));
        }
        lines.push(line);
    }
    lines.iter().map(|line| format!("{line}{LINE_END}")).collect()
}

pub(super) fn read(lines: &[Line]) -> Result<Vec<Component>, Problem> {
    let mut components = Vec::new();
    let mut flags = 0;
    for line in lines.iter().filter(|line| line.name != "NONOVERLAP") {
        match FLAG_LINES.iter().find(|(name, _)| *name == line.name) {
            Some((_, flag)) => flags |= flag,
            None => components.push(component(line, std::mem::take(&mut flags))?),
        }
    }
    Ok(components)
}

fn component(line: &Line, flags: u16) -> Result<Component, Problem> {
    let count = if line.name.starts_with('S') { 7 } else { 3 };
    if line.arguments.len() != count {
        return line.fail(format!("{} takes {count} arguments", line.name));
    }
    let (placement, range) = match (line.name.ends_with("OFFSET"), line.flags.as_str()) {
        (true, "R") => (Component::IS_OFFSET | Component::ROUND_TO_GRID, -0x8000..0x8000),
        (true, "r") => (Component::IS_OFFSET, -0x8000..0x8000),
        (true, _) => return line.fail("an offset is [R] to round it, or else [r]"),
        (false, _) => (0, 0..0x10000),
    };
    let whole = |index: usize, range: &std::ops::Range<i32>| match line.arguments[index].number() {
        Some(number) if range.contains(&number) => Ok(number),
        _ => line.fail(format!("argument {} of {} is out of range", index + 1, line.name)),
    };
    let mut matrix = Component::IDENTITY;
    for (entry, operand) in matrix.iter_mut().zip(&line.arguments[3..]) {
        let factor = match *operand {
            Operand::Number(number) => f64::from(number),
            Operand::Decimal(decimal) => decimal,
            _ => f64::NAN,
        };
        if !(-2.0..=2.0).contains(&factor) {
            return line.fail("a component is scaled by factors from -2 to 2");
        }
        *entry = (factor * MATRIX_ONE).round() as i16;
    }
    let glyph = whole(0, &(0..0x10000))? as u16;
    let arguments = [whole(1, &range)?, whole(2, &range)?];
    Ok(Component { glyph, flags: flags | placement, arguments, matrix })
}
