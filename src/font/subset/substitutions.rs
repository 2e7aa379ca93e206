//! Cuts the subtables of `GSUB` that replace glyphs, and traces glyphs back through them.

use super::cutter::{Covered, Cutter, PerGlyph};
use super::graph::Cell::{Offset, Word};
use super::graph::{Part, counted, offsets};
use super::table::{Table, Words, each};
use read_fonts::collections::IntSet;
use read_fonts::types::GlyphId;

const SINGLE: u16 = 1;
const MULTIPLE: u16 = 2;
const ALTERNATE: u16 = 3;
const LIGATURE: u16 = 4;
const REVERSE_CHAIN: u16 = 8;

/// A ligature has its glyph, a count of components, and all of them but the first.
fn later_components(ligature: Table<'_>) -> Option<Words<'_>> {
    ligature.words(2, usize::from(ligature.word(1)?).checked_sub(1)?)
}

/// The place of a reverse chain's substitutes, after its format, its coverage and two lists of coverages.
fn substitutes_place(table: Table<'_>) -> Option<usize> {
    let ahead = 3 + table.list(2)?.len();
    Some(ahead + 1 + table.list(ahead)?.len())
}

/// What replaces a glyph in a single substitution or a reverse chain, if it has anything.
fn substitute(kind: u16, table: Table<'_>, covered: Covered) -> Option<u16> {
    match (kind, table.word(0)?) {
        (SINGLE, 1) => Some(covered.glyph.wrapping_add(table.word(2)?)),
        (SINGLE, _) => Some(table.list(2)?.get(covered.index)?.get()),
        _ => Some(table.list(substitutes_place(table)?)?.get(covered.index)?.get()),
    }
}

impl Cutter<'_> {
    pub fn substitution(&mut self, kind: u16, table: Table<'_>) -> Option<Part> {
        match (kind, table.word(0)?) {
            (SINGLE, 1 | 2) | (REVERSE_CHAIN, 1) => self.singles(kind, table),
            (MULTIPLE, 1) => self.per_glyph(table, Self::sequence),
            (ALTERNATE, 1) => self.per_glyph(table, Self::alternates),
            (LIGATURE, 1) => self.per_glyph(table, Self::ligatures),
            _ => None,
        }
    }

    /// Format 1, a coverage, and a list of offsets to what each of its glyphs has.
    pub fn per_glyph<'t>(
        &mut self,
        table: Table<'t>,
        cut: impl FnMut(&mut Self, Table<'t>) -> Option<Part>,
    ) -> Option<Part> {
        let PerGlyph { coverage, parts } = self.cut_for_each(table, 2, cut)?;
        if parts.is_empty() {
            return Some(Part::NONE);
        }
        self.graph.add([Word(1), Offset(coverage)].into_iter().chain(counted(offsets(&parts))))
    }

    fn singles(&mut self, kind: u16, table: Table<'_>) -> Option<Part> {
        let mut glyphs = Vec::new();
        let mut substitutes = Vec::new();
        for covered in self.covered(table.child(1)?)? {
            if let Some(substitute) = substitute(kind, table, covered).filter(|&glyph| self.keeps(glyph)) {
                glyphs.push(covered.glyph);
                substitutes.push(substitute);
            }
        }
        if glyphs.is_empty() {
            return Some(Part::NONE);
        }
        let coverage = Offset(self.graph.coverage(&glyphs)?);
        let delta = substitutes[0].wrapping_sub(glyphs[0]);
        let mut cells = vec![Word(2), coverage];
        if kind == REVERSE_CHAIN {
            let before = table.list(2)?;
            cells[0] = Word(1);
            for listed in [before, table.list(3 + before.len())?] {
                let Some(coverages) = self.coverages(table, listed)? else { return Some(Part::NONE) };
                cells.extend(counted(offsets(&coverages)));
            }
        } else if glyphs.iter().zip(&substitutes).all(|(from, &to)| from.wrapping_add(delta) == to) {
            return self.graph.add([Word(1), coverage, Word(delta)]);
        }
        self.graph.add(cells.into_iter().chain(counted(substitutes.into_iter().map(Word))))
    }

    fn sequence(&mut self, sequence: Table<'_>) -> Option<Part> {
        let glyphs = self.list(sequence, 0)?;
        if self.keeps_all(glyphs) {
            self.graph.add(counted(each(glyphs).map(Word)))
        } else {
            Some(Part::NONE)
        }
    }

    /// A feature's value chooses an alternate by its place, so one that is kept stands in for each that is not.
    fn alternates(&mut self, set: Table<'_>) -> Option<Part> {
        let glyphs = each(self.list(set, 0)?);
        let Some(kept) = glyphs.clone().find(|&glyph| self.keeps(glyph)) else { return Some(Part::NONE) };
        let cells: Vec<_> = glyphs.map(|glyph| Word(if self.keeps(glyph) { glyph } else { kept })).collect();
        self.graph.add(counted(cells.into_iter()))
    }

    fn ligatures(&mut self, set: Table<'_>) -> Option<Part> {
        let mut kept = Vec::new();
        for offset in each(self.list(set, 0)?) {
            let ligature = set.at(offset)?;
            let components = later_components(ligature)?;
            self.step(components.len())?;
            if self.keeps(ligature.word(0)?) && self.keeps_all(components) {
                kept.push(self.graph.add(each(ligature.words(0, 2 + components.len())?).map(Word))?);
            }
        }
        if kept.is_empty() { Some(Part::NONE) } else { self.graph.add(counted(offsets(&kept))) }
    }

    /// Adds to `found` the glyphs that a subtable turns into those that it has. Contexts are ignored.
    pub fn add_sources(&mut self, kind: u16, table: Table<'_>, found: &mut IntSet<GlyphId>) -> Option<()> {
        if !matches!((kind, table.word(0)?), (SINGLE, 1 | 2) | (MULTIPLE..=LIGATURE | REVERSE_CHAIN, 1)) {
            return None;
        }
        for covered in self.covered(table.child(1)?)? {
            let is_found = |glyph: u16| found.contains(glyph.into());
            let own = || table.at(table.list(2)?.get(covered.index)?.get());
            let is_source = match kind {
                MULTIPLE => each(self.list(own()?, 0)?).all(is_found),
                ALTERNATE => each(self.list(own()?, 0)?).any(is_found),
                LIGATURE => self.add_components(own()?, found)?,
                _ => substitute(kind, table, covered).is_some_and(is_found),
            };
            found.extend(is_source.then_some(GlyphId::from(covered.glyph)));
        }
        Some(())
    }

    /// Adds the later components of a set's ligatures that were found, and says whether there are any.
    fn add_components(&mut self, set: Table<'_>, found: &mut IntSet<GlyphId>) -> Option<bool> {
        let mut has_any = false;
        for offset in each(self.list(set, 0)?) {
            let ligature = set.at(offset)?;
            if found.contains(ligature.word(0)?.into()) {
                let components = later_components(ligature)?;
                self.step(components.len())?;
                found.extend(each(components).map(GlyphId::from));
                has_any = true;
            }
        }
        Some(has_any)
    }
}
