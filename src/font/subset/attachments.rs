//! Cuts the subtables of `GPOS` that join glyphs at anchors: cursive letters, and marks.

use super::cutter::Cutter;
use super::graph::Cell::{self, Offset, Word};
use super::graph::Part;
use super::table::Table;
use std::collections::BTreeSet;

/// The classes of a subtable's marks.
struct MarkClasses {
    count: usize,
    /// Those that a kept mark has, ascending.
    kept: Vec<u16>,
}

impl Cutter<'_> {
    /// An offset to the anchor that the offset at `place` leads to. That has a format, x and y, and in format 3 a device
    /// for each.
    fn anchor(&mut self, table: Table<'_>, place: usize) -> Option<Cell> {
        self.step(0)?;
        let Some(anchor) = table.at(table.word(place)?) else { return Some(Offset(Part::NONE)) };
        let format = anchor.word(0).filter(|format| (1..=3).contains(format))?;
        let device = |place: usize| anchor.child(place).filter(|_| format == 3);
        let x = self.varied(anchor.word(1)?, device(3))?;
        let y = self.varied(anchor.word(2)?, device(4))?;
        self.graph.add([1, x, y].map(Word)).map(Offset)
    }

    /// Format 1, a coverage, and a list of each glyph's entry and exit.
    pub fn cursive_attachment(&mut self, table: Table<'_>) -> Option<Part> {
        (table.word(0)? == 1).then_some(())?;
        let count = table.word(2)?.into();
        let mut covered = self.covered(table.child(1)?)?;
        covered.retain(|entry| entry.index < count);
        if covered.is_empty() {
            return Some(Part::NONE);
        }
        let places = covered.iter().flat_map(|entry| [3 + 2 * entry.index, 4 + 2 * entry.index]);
        let anchors: Vec<Cell> = places.map(|place| self.anchor(table, place)).collect::<Option<_>>()?;
        let start = [Word(1), Offset(self.coverage_of(&covered)?), Cell::count(covered.len())];
        self.graph.add(start.into_iter().chain(anchors))
    }

    /// Format 1, the coverages of marks and of bases, a count of classes, and the arrays of marks and of bases. A mark
    /// has a class and an anchor. A base has a row of anchors, and a ligature an offset to a row for each component.
    pub fn mark_attachment(&mut self, table: Table<'_>, is_on_ligatures: bool) -> Option<Part> {
        (table.word(0)? == 1).then_some(())?;
        let marks = self.covered(table.child(1)?)?;
        let bases = self.covered(table.child(2)?)?;
        if marks.is_empty() || bases.is_empty() {
            return Some(Part::NONE);
        }
        let mark_array = table.child(4)?;
        let base_array = table.child(5)?;
        let mark_records = mark_array.records(0, 2)?;
        let mark_classes: Vec<u16> =
            marks.iter().map(|mark| Some(mark_records.get(2 * mark.index)?.get())).collect::<Option<_>>()?;
        let kept = BTreeSet::from_iter(mark_classes.iter().copied()).into_iter().collect();
        let classes = MarkClasses { count: table.word(3)?.into(), kept };

        // The bases come first, since they are the most and so belong furthest from the subtable's start.
        let new_bases = if is_on_ligatures {
            let mut cells = vec![Cell::count(bases.len())];
            for base in &bases {
                let components = base_array.at(base_array.list(0)?.get(base.index)?.get())?;
                cells.push(Offset(self.anchor_rows(components, 0..components.word(0)?.into(), &classes)?));
            }
            self.graph.add(cells)?
        } else {
            self.anchor_rows(base_array, bases.iter().map(|base| base.index), &classes)?
        };
        let mut cells = vec![Cell::count(marks.len())];
        for (mark, class) in marks.iter().zip(mark_classes) {
            cells.push(Cell::count(classes.kept.partition_point(|&other| other < class)));
            cells.push(self.anchor(mark_array, 2 + 2 * mark.index)?);
        }
        let new_marks = self.graph.add(cells)?;
        let cells = [
            Word(1),
            Offset(self.coverage_of(&marks)?),
            Offset(self.coverage_of(&bases)?),
            Cell::count(classes.kept.len()),
            Offset(new_marks),
            Offset(new_bases),
        ];
        self.graph.add(cells)
    }

    /// Some rows of a matrix, which has a count of rows and then an anchor for each class in each.
    fn anchor_rows(
        &mut self,
        matrix: Table<'_>,
        rows: impl ExactSizeIterator<Item = usize>,
        classes: &MarkClasses,
    ) -> Option<Part> {
        let row_count = matrix.word(0)?.into();
        self.graph.check_room(rows.len().saturating_mul(3 * classes.kept.len()))?;
        let mut cells = vec![Cell::count(rows.len())];
        for row in rows {
            for class in classes.kept.iter().map(|&class| usize::from(class)) {
                cells.push(match row < row_count && class < classes.count {
                    true => self.anchor(matrix, 1 + row * classes.count + class)?,
                    false => Offset(Part::NONE),
                });
            }
        }
        self.graph.add(cells)
    }
}
