//! Computed kerning, the designer's own and the caller's overrides, in one table of groups.

use super::groups::{Group, Side, groups};
use super::pairs::{Pair, Source};
use crate::limits::MAX_KERNING_CELLS;
use anyhow::{Result, ensure};
use glyphfield::glyphs::GlyphScript;
use glyphfield::kern::ClassTable;

/// In ems. A variable font's kerns are multiples of this, so that many pairs share their deltas.
const VARIABLE_STEP: f32 = 0.004;

/// The kerning of two groups at one master, in font units.
#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    /// What the designer gave the pair.
    pub own: i16,
    pub total: i16,
    pub source: Source,
}

impl Cell {
    /// What must be added to the designer's kerning.
    pub fn added(self) -> i16 {
        self.total.saturating_sub(self.own)
    }
}

/// What a table is made of. Each list of pairs ascends.
pub(super) struct Ingredients<'a> {
    /// For each master, the default first.
    pub computed: &'a [ClassTable],
    /// The designer's pairs at each master, and then at any other places where they peak.
    pub own: &'a [Vec<Pair>],
    pub overrides: &'a [Pair],
    /// For each glyph of the font.
    pub scripts: &'a [Option<GlyphScript>],
    pub units_per_em: f32,
}

pub(super) struct KerningTable {
    pub firsts: Vec<Group>,
    pub seconds: Vec<Group>,
    pub units_per_em: f32,
    masters: usize,
    /// By first group, then second group, then master.
    cells: Vec<Cell>,
}

/// The index of each glyph's group.
pub(super) fn group_indices(groups: &[Group]) -> impl Fn(u16) -> Option<usize> + use<> {
    let mut indices = vec![None; usize::from(u16::MAX) + 1];
    for (index, group) in groups.iter().enumerate() {
        group.glyphs.iter().for_each(|&glyph| indices[usize::from(glyph)] = Some(index));
    }
    move |glyph| indices[usize::from(glyph)]
}

impl KerningTable {
    pub fn new(ingredients: &Ingredients) -> Result<Self> {
        let &Ingredients { computed, own, overrides, scripts, units_per_em } = ingredients;
        let lists: Vec<&[Pair]> = own.iter().map(Vec::as_slice).chain([overrides]).collect();
        let firsts = groups(Side::First, computed, &lists, scripts);
        let seconds = groups(Side::Second, computed, &lists, scripts);
        let masters = computed.len();
        ensure!(
            firsts.len().saturating_mul(seconds.len() * masters) <= MAX_KERNING_CELLS,
            "the kerning needs {} x {} groups at {masters} masters, which is too many; try --replace or --scripts",
            firsts.len(),
            seconds.len()
        );
        let mut table = Self { firsts, seconds, units_per_em, masters, cells: Vec::new() };
        table.fill_computed(computed);
        for pairs in own {
            table.edit_cells(pairs, |pair, cells| cells.fill(Cell { own: 0, total: 0, source: pair.source }));
        }
        for (master, pairs) in own.iter().enumerate().take(masters) {
            table.edit_cells(pairs, |pair, cells| {
                cells[master] = Cell { own: pair.units, total: pair.units, source: pair.source };
            });
        }
        table.edit_cells(overrides, |pair, cells| {
            // The pair goes on varying as it did, unless it is to have no kern.
            let shift = pair.units.saturating_sub(cells[0].total);
            for cell in cells {
                cell.total = if pair.units == 0 { 0 } else { cell.total.saturating_add(shift) };
                cell.source = Source::Override;
            }
        });
        Ok(table)
    }

    fn fill_computed(&mut self, computed: &[ClassTable]) {
        let step = if self.masters > 1 { (VARIABLE_STEP * self.units_per_em).round().max(1.0) } else { 1.0 };
        self.cells.reserve_exact(self.firsts.len() * self.seconds.len() * self.masters);
        for first in &self.firsts {
            for second in &self.seconds {
                for (master, table) in computed.iter().enumerate() {
                    let classes = first.classes[master].zip(second.classes[master]);
                    let ems = classes
                        .map_or(0.0, |(row, column)| table.values()[row * table.seconds().len() + column]);
                    // Rounding up never takes from the gap that was left.
                    let total = ((ems * self.units_per_em / step).ceil() * step) as i16;
                    self.cells.push(Cell { own: 0, total, source: Source::Computed });
                }
            }
        }
    }

    /// Edits the cells that some pairs lie in, once each. A list has all the pairs of a cell or none.
    fn edit_cells(&mut self, pairs: &[Pair], edit: impl Fn(&Pair, &mut [Cell])) {
        let row_of = group_indices(&self.firsts);
        let column_of = group_indices(&self.seconds);
        for pair in pairs {
            if let Some((row, column)) = row_of(pair.first).zip(column_of(pair.second))
                && pair.glyphs() == [self.firsts[row].glyphs[0], self.seconds[column].glyphs[0]]
            {
                edit(
                    pair,
                    &mut self.cells[(row * self.seconds.len() + column) * self.masters..][..self.masters],
                );
            }
        }
    }

    /// The kerning of two groups at each master, the default first.
    pub fn at(&self, first: usize, second: usize) -> &[Cell] {
        &self.cells[(first * self.seconds.len() + second) * self.masters..][..self.masters]
    }

    /// Gives the kern of two glyphs at the default master.
    pub fn kerns(&self) -> impl Fn([u16; 2]) -> i16 {
        let row_of = group_indices(&self.firsts);
        let column_of = group_indices(&self.seconds);
        move |[first, second]| {
            row_of(first).zip(column_of(second)).map_or(0, |(row, column)| self.at(row, column)[0].total)
        }
    }

    /// Every two groups, with their cell at the default master.
    pub fn cells(&self) -> impl Iterator<Item = (&Group, &Group, Cell)> {
        self.firsts.iter().enumerate().flat_map(move |(row, first)| {
            self.seconds
                .iter()
                .enumerate()
                .map(move |(column, second)| (first, second, self.at(row, column)[0]))
        })
    }

    /// How many pairs of glyphs got a new kern.
    pub fn new_pairs(&self) -> usize {
        let kerned = self.cells().filter(|(_, _, cell)| cell.added() != 0);
        kerned.map(|(first, second, _)| first.glyphs.len() * second.glyphs.len()).sum()
    }
}
