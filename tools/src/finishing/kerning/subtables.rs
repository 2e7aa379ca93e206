//! Packs a kerning table into class-based subtables that each fit their 16-bit offsets.

use super::table::{Cell, KerningTable};
use glyphfield::kern::Script;
use std::collections::HashMap;
use write_fonts::tables::gpos::{Class1Record, Class2Record, PairPos, ValueRecord};
use write_fonts::types::GlyphId16;

/// Values in one subtable. They take 24 KiB, which leaves 40 for its class definitions and coverage.
const MAX_VALUES: usize = 12 * 1024;

/// First glyphs with the same value against every second group.
struct Row {
    script: Option<Script>,
    glyphs: Vec<u16>,
    values: Vec<i16>,
}

fn distinct_rows(table: &KerningTable, value: impl Fn(Cell) -> i16) -> Vec<Row> {
    let mut order: Vec<usize> = (0..table.firsts.len()).collect();
    // Rows that are alike go together, so that more of a subtable's columns are equal and merge.
    order.sort_by_key(|&index| (table.firsts[index].script, table.firsts[index].base));
    let mut rows = Vec::<Row>::new();
    let mut indices = HashMap::new();
    for index in order {
        let group = &table.firsts[index];
        let values = table.row(index).iter().copied().map(&value).collect::<Vec<_>>();
        if values.iter().any(|&value| value != 0) {
            let at = *indices.entry(values.clone()).or_insert(rows.len());
            if at == rows.len() {
                rows.push(Row { script: group.script, glyphs: Vec::new(), values });
            }
            rows[at].glyphs.extend(&group.glyphs);
        }
    }
    rows
}

/// Splits the classes of columns by one more row. Class zero stays that of the columns without a value.
fn refine(classes: &[usize], row: &Row) -> (Vec<usize>, usize) {
    let mut numbers = HashMap::from([((0, 0), 0)]);
    let mut number = |key| {
        let next = numbers.len();
        *numbers.entry(key).or_insert(next)
    };
    let refined = classes.iter().zip(&row.values).map(|(&class, &value)| number((class, value))).collect();
    (refined, numbers.len())
}

fn subtable(table: &KerningTable, rows: &[Row], classes: &[usize]) -> PairPos {
    fn numbered<'a>(glyphs: &'a [u16], class: usize) -> impl Iterator<Item = (GlyphId16, u16)> + 'a {
        glyphs.iter().map(move |&glyph| (GlyphId16::new(glyph), class as u16))
    }
    let firsts = || rows.iter().enumerate().flat_map(|(class, row)| numbered(&row.glyphs, class));
    let seconds =
        table.seconds.iter().zip(classes).flat_map(|(group, &class)| numbered(&group.glyphs, class));
    let record = |row: &Row| {
        let mut values = vec![0; classes.iter().max().map_or(1, |most| most + 1)];
        classes.iter().zip(&row.values).for_each(|(&class, &value)| values[class] = value);
        let advance = |value| Class2Record::new(ValueRecord::new().with_x_advance(value), ValueRecord::new());
        Class1Record::new(values.into_iter().map(advance).collect())
    };
    PairPos::format_2(
        firsts().map(|(glyph, _)| glyph).collect(),
        firsts().filter(|&(_, class)| class != 0).collect(),
        seconds.filter(|&(_, class)| class != 0).collect(),
        rows.iter().map(record).collect(),
    )
}

/// Subtables that give each pair the `value` of its cell. No two have a first glyph in common.
pub(super) fn subtables(table: &KerningTable, value: impl Fn(Cell) -> i16) -> Vec<PairPos> {
    let rows = distinct_rows(table, value);
    let mut subtables = Vec::new();
    for mut rest in rows.chunk_by(|a, b| a.script == b.script) {
        while !rest.is_empty() {
            let mut classes = vec![0; table.seconds.len()];
            let mut taken = 0;
            for row in rest {
                let (refined, count) = refine(&classes, row);
                if taken > 0 && (taken + 1) * count > MAX_VALUES {
                    break;
                }
                classes = refined;
                taken += 1;
            }
            subtables.push(subtable(table, &rest[..taken], &classes));
            rest = &rest[taken..];
        }
    }
    subtables
}
