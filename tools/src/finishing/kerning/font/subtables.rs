//! Packs a kerning table into class-based subtables that each fit their 16-bit offsets.

use super::dump;
use super::lookups::{PairSubtables, Room};
use super::values::Values;
use crate::finishing::kerning::groups::{Group, Numbering};
use crate::finishing::kerning::input::Kerning;
use anyhow::Result;
use glyphfield::glyphs::GlyphScript;
use rayon::prelude::*;
use std::collections::{HashMap, HashSet};
use std::ops::RangeInclusive;
use write_fonts::tables::gpos::{Class1Record, Class2Record, PairPos, ValueFormat, ValueRecord};
use write_fonts::types::GlyphId16;

/// The bytes of values in one subtable, which leaves 32 KiB for its class definitions and coverage.
const MAX_VALUE_BYTES: usize = 32 * 1024;
const VARIATION_INDEX_BYTES: usize = 6;
/// If not all pairs fit in a plain lookup, those of the first of these sets of characters that does are put there.
const COMMON_CHARACTERS: [&[RangeInclusive<char>]; 4] = [
    &[' '..='ſ', 'Α'..='ώ', 'Ѐ'..='џ', '‐'..='…'],
    &[' '..='ÿ', 'Α'..='ω', 'А'..='я', '‐'..='…'],
    &[' '..='ÿ', '‐'..='…'],
    &[' '..='~'],
];

/// First glyphs with the same value against every second group.
struct Row {
    script: Option<GlyphScript>,
    glyphs: Vec<u16>,
    /// Indices in [`Values::distinct`].
    values: Vec<u32>,
}

struct Packer<'a> {
    kerning: &'a Kerning,
    values: &'a Values,
}

/// Splits the classes of columns by one more row. Class zero stays that of the columns without a value.
fn refine(classes: &[usize], row: &Row) -> (Vec<usize>, usize) {
    let mut numbering = Numbering::starting_with((0, 0));
    let refined =
        classes.iter().zip(&row.values).map(|(&class, &value)| numbering.number((class, value))).collect();
    (refined, numbering.count())
}

impl Packer<'_> {
    /// The rows of the cells that `is_wanted` accepts, by their first and second group.
    fn distinct_rows(&self, is_wanted: impl Fn(usize, usize) -> bool) -> Vec<Row> {
        let firsts = &self.kerning.table.firsts;
        let mut order: Vec<usize> = (0..firsts.len()).collect();
        // Rows that are alike go together, so that more of a subtable's columns are equal and merge.
        order.sort_by_key(|&index| (firsts[index].script, firsts[index].base));
        let mut rows = Vec::<Row>::new();
        let mut indices = HashMap::new();
        for index in order {
            let cells = self.values.rows[index].iter().enumerate();
            let values: Vec<u32> =
                cells.map(|(column, &value)| if is_wanted(index, column) { value } else { 0 }).collect();
            if values.iter().any(|&value| value != 0) {
                let at = *indices.entry(values.clone()).or_insert(rows.len());
                if at == rows.len() {
                    rows.push(Row { script: firsts[index].script, glyphs: Vec::new(), values });
                }
                rows[at].glyphs.extend(&firsts[index].glyphs);
            }
        }
        rows
    }

    fn delta_sets(&self, row: &Row) -> impl Iterator<Item = usize> {
        row.values.iter().filter_map(|&value| self.values.distinct[value as usize].delta_set)
    }

    /// Takes as many rows off the front as one subtable holds, and gives them with the class of each column.
    fn take_rows<'r>(&self, rest: &mut &'r [Row]) -> (&'r [Row], Vec<usize>) {
        let mut classes = vec![0; self.kerning.table.seconds.len()];
        let mut delta_sets = HashSet::new();
        let mut taken = 0;
        for row in *rest {
            let (refined, count) = refine(&classes, row);
            delta_sets.extend(self.delta_sets(row));
            let record_bytes = if delta_sets.is_empty() { 2 } else { 4 };
            if taken > 0
                && (taken + 1) * count * record_bytes + delta_sets.len() * VARIATION_INDEX_BYTES
                    > MAX_VALUE_BYTES
            {
                break;
            }
            classes = refined;
            taken += 1;
        }
        let (rows, others) = rest.split_at(taken);
        *rest = others;
        (rows, classes)
    }

    fn subtable(&self, rows: &[Row], classes: &[usize]) -> Result<Vec<u8>> {
        fn numbered(glyphs: &[u16], class: usize) -> impl Iterator<Item = (GlyphId16, u16)> {
            glyphs.iter().map(move |&glyph| (GlyphId16::new(glyph), class as u16))
        }
        let firsts = || rows.iter().enumerate().flat_map(|(class, row)| numbered(&row.glyphs, class));
        let seconds = self
            .kerning
            .table
            .seconds
            .iter()
            .zip(classes)
            .flat_map(|(group, &class)| numbered(&group.glyphs, class));
        let varies = rows.iter().any(|row| self.delta_sets(row).next().is_some());
        let format = if varies {
            ValueFormat::X_ADVANCE | ValueFormat::X_ADVANCE_DEVICE
        } else {
            ValueFormat::X_ADVANCE
        };
        let advance = |index: u32| {
            let value = &self.values.distinct[index as usize];
            let mut record =
                ValueRecord::new().with_x_advance(value.units).with_explicit_value_format(format);
            if let Some(set) = value.delta_set {
                record = record.with_x_advance_device(self.values.delta_sets[set].clone());
            }
            Class2Record::new(record, ValueRecord::new())
        };
        let record = |row: &Row| {
            let mut values = vec![0; classes.iter().max().map_or(1, |most| most + 1)];
            classes.iter().zip(&row.values).for_each(|(&class, &value)| values[class] = value);
            Class1Record::new(values.into_iter().map(advance).collect())
        };
        dump(&PairPos::format_2(
            firsts().map(|(glyph, _)| glyph).collect(),
            firsts().filter(|&(_, class)| class != 0).collect(),
            seconds.filter(|&(_, class)| class != 0).collect(),
            rows.iter().map(record).collect(),
        ))
    }

    /// The subtables of some cells, unless there is a `room` that they do not fit. No two have a first glyph in common.
    fn pack(
        &self,
        is_wanted: impl Fn(usize, usize) -> bool,
        room: Option<&Room>,
    ) -> Result<Option<Vec<Vec<u8>>>> {
        let rows = self.distinct_rows(is_wanted);
        let mut parts = Vec::new();
        for mut rest in rows.chunk_by(|a, b| a.script == b.script) {
            while !rest.is_empty() {
                parts.push(self.take_rows(&mut rest));
                // The values alone show early that most tables do not fit.
                let least =
                    parts.iter().map(|(rows, classes)| 2 * rows.len() * classes.iter().max().unwrap_or(&0));
                if room.is_some_and(|room| !room.holds(&least.collect::<Vec<_>>())) {
                    return Ok(None);
                }
            }
        }
        let mut subtables = parts
            .par_iter()
            .map(|(rows, classes)| self.subtable(rows, classes))
            .collect::<Result<Vec<_>>>()?;
        if let Some(room) = room {
            subtables.sort_by_key(Vec::len);
            return Ok(room.holds(&subtables.iter().map(Vec::len).collect::<Vec<_>>()).then_some(subtables));
        }
        Ok(Some(subtables))
    }
}

/// The subtables of all that the table adds to the font.
pub fn class_subtables(kerning: &Kerning, values: &Values, room: &Room) -> Result<PairSubtables> {
    let packer = Packer { kerning, values };
    if let Some(plain) = packer.pack(|_, _| true, Some(room))? {
        return Ok(PairSubtables { plain, extended: Vec::new() });
    }
    for ranges in COMMON_CHARACTERS {
        let is_common = |group: &Group| {
            let mut characters = group.glyphs.iter().filter_map(|&glyph| kerning.names.character(glyph));
            characters.any(|character| ranges.iter().any(|range| range.contains(&character)))
        };
        let [rows, columns] = [&kerning.table.firsts, &kerning.table.seconds]
            .map(|groups| groups.iter().map(is_common).collect::<Vec<_>>());
        // Lookups add up, so the second has zero wherever the first has a value.
        if let Some(plain) = packer.pack(|row, column| rows[row] && columns[column], Some(room))? {
            let extended =
                packer.pack(|row, column| !(rows[row] && columns[column]), None)?.unwrap_or_default();
            return Ok(PairSubtables { plain, extended });
        }
    }
    Ok(PairSubtables { plain: Vec::new(), extended: packer.pack(|_, _| true, None)?.unwrap_or_default() })
}
