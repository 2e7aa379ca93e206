//! Reads the pairs of the tables that are older than `GPOS`: `kern`, and Apple's `kerx`. Their subtables add up.

use super::pair_lookups::MARK;
use super::{Row, STEPS_PER_UNIT};
use crate::font::Typeface;
use read_fonts::TableProvider;
use read_fonts::tables::kern::{self, Subtable0Pair};
use read_fonts::tables::kerx;
use read_fonts::tables::layout::ClassDef;
use read_fonts::types::GlyphId;

/// Adds one left glyph's pairs to a row.
struct RowReader<'a> {
    left: u32,
    glyphs: &'a [u32],
    /// Shapers pass over marks.
    classes: Option<ClassDef<'a>>,
    row: &'a mut Row,
}

impl RowReader<'_> {
    fn is_mark(&self, glyph: u32) -> bool {
        self.classes.as_ref().is_some_and(|classes| classes.get(GlyphId::new(glyph)) == MARK)
    }

    fn add(&mut self, place: usize, units: i32) {
        if units != 0 && !self.is_mark(self.left) && !self.is_mark(self.glyphs[place]) {
            self.row.at(place).undirected += i64::from(units) * STEPS_PER_UNIT;
        }
    }

    fn add_listed(&mut self, pairs: &[Subtable0Pair]) {
        let left = self.left;
        let start = pairs.partition_point(|pair| pair.left().to_u32() < left);
        let mut previous = None;
        for pair in pairs[start..].iter().take_while(|pair| pair.left().to_u32() == left) {
            // A shaper finds a pair once, however often it is listed.
            if previous.replace(pair.right()) != Some(pair.right())
                && let Ok(place) = self.glyphs.binary_search(&pair.right().to_u32())
            {
                self.add(place, pair.value().into());
            }
        }
    }

    fn add_classed(&mut self, kerning: impl Fn(GlyphId, GlyphId) -> Option<i32>) {
        for (place, &right) in self.glyphs.iter().enumerate() {
            self.add(place, kerning(self.left.into(), right.into()).unwrap_or(0));
        }
    }
}

impl Typeface {
    pub(super) fn add_legacy_row(&self, left: u32, glyphs: &[u32], row: &mut Row) {
        let tables = self.font.tables();
        let classes = tables.gdef().ok().and_then(|gdef| gdef.glyph_class_def()?.ok());
        let mut reader = RowReader { left, glyphs, classes, row };
        if let Ok(table) = tables.kerx() {
            for subtable in table.subtables().iter().map_while(Result::ok) {
                // With tuples, the values are offsets.
                let is_plain =
                    !subtable.is_cross_stream() && !subtable.is_variable() && subtable.tuple_count() == 0;
                match subtable.kind().ok().filter(|_| is_plain && subtable.is_horizontal()) {
                    Some(kerx::SubtableKind::Format0(pairs)) => reader.add_listed(pairs.pairs()),
                    Some(kerx::SubtableKind::Format2(classes)) => {
                        reader.add_classed(|a, b| classes.kerning(a, b))
                    }
                    Some(kerx::SubtableKind::Format6(classes)) => {
                        reader.add_classed(|a, b| classes.kerning(a, b))
                    }
                    _ => {}
                }
            }
        } else if let Ok(table) = tables.kern() {
            for subtable in table.subtables().map_while(Result::ok) {
                let is_plain = !subtable.is_cross_stream() && !subtable.is_variable();
                match subtable.kind().ok().filter(|_| is_plain && subtable.is_horizontal()) {
                    Some(kern::SubtableKind::Format0(pairs)) => reader.add_listed(pairs.pairs()),
                    Some(kern::SubtableKind::Format2(classes)) => {
                        reader.add_classed(|a, b| classes.kerning(a, b))
                    }
                    Some(kern::SubtableKind::Format3(classes)) => {
                        reader.add_classed(|a, b| classes.kerning(a, b))
                    }
                    _ => {}
                }
            }
        }
    }
}
