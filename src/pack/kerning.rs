//! A pack's kerning, read in place. Glyphs that kern alike form a class, so only pairs of classes are stored.

use super::columns::Column;
use crate::bytes::{Reader, Writer};
use crate::error::Result;
use crate::font::FontBytes;
use crate::memory;

/// Kerning is stored in this many steps per em, which keeps fonts on a grid of 1000, 1024 or 2048 exact.
pub(super) const KERNING_STEPS: f32 = 256_000.0;
/// Added to a value, so that values near zero of either sign are near each other in a column.
const BIAS: u32 = 1 << 31;

/// One entry of a sparse table.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry {
    pub row: u32,
    pub column: u32,
    /// In steps.
    pub value: i32,
}

/// Merges the rows that are equal, and gives the class of each of `count` rows. Classes are numbered from 1.
///
/// The entries are left transposed, with their classes as their columns.
fn merge_rows(entries: &mut Vec<Entry>, count: usize) -> Result<Column> {
    entries.sort_unstable();
    fn contents(row: &[Entry]) -> impl Iterator<Item = (u32, i32)> {
        row.iter().map(|entry| (entry.column, entry.value))
    }
    let mut rows = memory::collect(entries.chunk_by(|a, b| a.row == b.row))?;
    rows.sort_unstable_by(|a, b| contents(a).cmp(contents(b)).then(a[0].row.cmp(&b[0].row)));
    let mut alike = memory::collect(rows.chunk_by(|a, b| contents(a).eq(contents(b))))?;
    alike.sort_unstable_by_key(|rows| rows[0][0].row);
    let mut classes = memory::filled(if rows.is_empty() { 0 } else { count }, 0)?;
    let mut merged = Vec::new();
    for (class, rows) in (1..).zip(alike) {
        rows.iter().for_each(|row| classes[row[0].row as usize] = class);
        memory::extend(
            &mut merged,
            rows[0].iter().map(|entry| Entry { row: entry.column, column: class, ..*entry }),
        )?;
    }
    *entries = merged;
    Column::new(classes)
}

fn greatest_common_divisor(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

pub(super) struct Kerning {
    /// The steps that every value is a multiple of.
    unit: u32,
    /// For each glyph, its class on that side of a pair, or 0.
    left_classes: Column,
    right_classes: Column,
    /// Where the pairs of each left class start, and where the last end.
    starts: Column,
    /// Each pair's right class, and its value.
    partners: Column,
    values: Column,
}

impl Kerning {
    /// Each entry's row and column are the places of its left and right glyph, among `glyph_count`.
    pub fn new(mut entries: Vec<Entry>, glyph_count: usize) -> Result<Self> {
        let left_classes = merge_rows(&mut entries, glyph_count)?;
        let right_classes = merge_rows(&mut entries, glyph_count)?;
        entries.sort_unstable();
        let sizes = entries.iter().map(|entry| entry.value.unsigned_abs());
        let unit = sizes.fold(0, greatest_common_divisor).max(1);
        let ends = entries.last().map_or(0, |last| last.row + 1);
        Ok(Self {
            unit,
            left_classes,
            right_classes,
            starts: Column::new(
                (0..ends).map(|class| entries.partition_point(|entry| entry.row <= class) as u32),
            )?,
            partners: Column::new(entries.iter().map(|entry| entry.column))?,
            values: Column::new(
                entries.iter().map(|entry| (i64::from(entry.value) / i64::from(unit)) as u32 ^ BIAS),
            )?,
        })
    }

    pub fn write(&self) -> Result<Writer> {
        let mut writer = Writer::default();
        writer.varint(self.unit);
        for column in [&self.left_classes, &self.right_classes, &self.starts, &self.partners, &self.values] {
            column.write(&mut writer)?;
        }
        Ok(writer)
    }

    pub fn read(file: &FontBytes, mut reader: Reader<'_>) -> Result<Self> {
        Ok(Self {
            unit: reader.varint()?,
            left_classes: Column::read(file, &mut reader)?,
            right_classes: Column::read(file, &mut reader)?,
            starts: Column::read(file, &mut reader)?,
            partners: Column::read(file, &mut reader)?,
            values: Column::read(file, &mut reader)?,
        })
    }

    pub fn is_empty(&self) -> bool {
        self.values.len() == 0
    }

    /// The class of the glyph at a place, if it is the right one of any pair.
    pub fn right_class(&self, place: usize) -> Option<u32> {
        self.right_classes.get(place).filter(|&class| class != 0)
    }

    fn pairs_of(&self, left: usize) -> Option<std::ops::Range<usize>> {
        self.starts.span(self.left_classes.get(left)?.checked_sub(1)? as usize)
    }

    fn value(&self, pair: usize) -> Option<f32> {
        Some(((self.values.get(pair)? ^ BIAS).wrapping_mul(self.unit) as i32) as f32 / KERNING_STEPS)
    }

    /// The right classes that the glyph at a place kerns with, and by how many ems.
    pub fn row(&self, left: usize) -> impl Iterator<Item = (u32, f32)> {
        self.pairs_of(left)
            .unwrap_or_default()
            .map_while(|pair| self.partners.get(pair).zip(self.value(pair)))
    }

    /// The kerning of the glyphs at two places, in ems.
    #[cfg(feature = "text")]
    pub fn between(&self, left: usize, right: usize) -> Option<f32> {
        self.value(self.partners.search(self.pairs_of(left)?, self.right_class(right)?).ok()?)
    }
}
