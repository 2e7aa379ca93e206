//! Cuts `GDEF`, and the old `kern` table.

use super::cutter::Cutter;
use super::graph::Cell::{LongOffset, Offset, Word};
use super::graph::{Part, counted};
use super::table::{Table, each};

/// The words before the pairs of a subtable of `kern`.
const KERN_HEADER: usize = 7;

impl Cutter<'_> {
    /// `GDEF` has a version, and offsets to glyph classes, attachment points, carets, mark classes and, from version 1.2,
    /// sets of marks. Shaping uses neither points nor carets.
    pub fn definitions(&mut self, table: Table<'_>) -> Option<Vec<u8>> {
        let minor_version = table.word(1).filter(|&minor| minor <= 3 && table.word(0) == Some(1))?;
        let mut classes = |place: usize| match table.child(place) {
            Some(definition) => {
                self.classed(Some(definition)).and_then(|classed| self.graph.classes(&classed))
            }
            None => Some(Part::NONE),
        };
        let glyph_classes = classes(2)?;
        let mark_classes = classes(5)?;
        let mut mark_sets = Part::NONE;
        if let Some(sets) = table.child(6).filter(|_| minor_version >= 2) {
            let mut cells = Vec::new();
            for set in 0..usize::from(sets.word(1)?) {
                let covered =
                    sets.at(sets.long(2 + 2 * set)?).map_or(Some(Vec::new()), |set| self.covered(set))?;
                cells.push(LongOffset(self.coverage_of(&covered)?));
            }
            mark_sets = self.graph.add([Word(1)].into_iter().chain(counted(cells.into_iter())))?;
        }
        let parts = [glyph_classes, Part::NONE, Part::NONE, mark_classes, mark_sets];
        let root = self.graph.add([Word(1), Word(2)].into_iter().chain(parts.map(Offset)))?;
        self.graph.write(root)
    }

    /// OpenType's `kern` has a version and a count of subtables. One of format 0 has a version, a length, its coverage, a
    /// count of pairs, three words that guide a search, and the pairs. Nothing is left if no pair is.
    pub fn old_kerning(&mut self, table: Table<'_>) -> Option<Vec<u8>> {
        (table.word(0)? == 0).then_some(())?;
        let count = table.word(1)?;
        let mut words = vec![0, 0];
        let mut place = 2;
        for later in (0..count).rev() {
            let coverage = table.word(place + 2).filter(|coverage| coverage >> 8 == 0)?;
            let pairs = table.words(place + KERN_HEADER, 3 * usize::from(table.word(place + 3)?))?;
            self.step(pairs.len())?;
            let kept = pairs.chunks(3).filter(|pair| self.keeps_all(&pair[..2]));
            let kept: Vec<u16> = kept.flat_map(each).collect();
            self.graph.take_room(kept.len())?;
            // The last subtable reaches to the end of the table, whatever length it states.
            let length =
                u16::try_from(2 * (KERN_HEADER + kept.len())).ok().or((later == 0).then_some(u16::MAX))?;
            if !kept.is_empty() {
                words[1] += 1;
                words.extend([0, length, coverage, (kept.len() / 3) as u16, 0, 0, 0].into_iter().chain(kept));
            }
            place += usize::from(table.word(place + 1)?) / 2;
        }
        Some(if words[1] == 0 { Vec::new() } else { words.into_iter().flat_map(u16::to_be_bytes).collect() })
    }
}
