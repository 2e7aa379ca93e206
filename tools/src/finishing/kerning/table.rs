//! Computed kerning and the designer's own, in one table of groups.

use crate::limits::{MAX_KERNED_GLYPHS, MAX_KERNING_CELLS};
use anyhow::{Result, ensure};
use glyphfield::Font;
use glyphfield::glyphs::KerningSource;
use glyphfield::kern::{Class, Kerner, Script};
use std::collections::HashMap;

/// Glyphs that are alike on one side, both in shape and in how the designer kerned them.
pub struct Group {
    pub glyphs: Vec<u16>,
    /// The group that this one follows but for exceptions. Most groups have their own index.
    pub base: usize,
    pub script: Option<Script>,
    /// Its class in the computed kerning, if it has one.
    class: Option<usize>,
}

/// The kerning of two groups, in font units. At most one of the two is not zero.
#[derive(Clone, Copy, Default)]
pub struct Cell {
    pub designed: i16,
    pub computed: i16,
}

/// One side of a rule.
#[derive(Clone, Copy)]
pub enum Member {
    Glyph(u16),
    /// A base group, with all that follow it.
    Family(usize),
}

pub struct KerningTable {
    pub firsts: Vec<Group>,
    pub seconds: Vec<Group>,
    cells: Vec<Cell>,
}

/// For each glyph, the other glyph and the value of each of its designed pairs.
type Designed = HashMap<u16, Vec<(u16, i16)>>;

impl Cell {
    pub fn total(self) -> i16 {
        self.designed + self.computed
    }
}

/// Splits classes wherever the designer treated their glyphs differently, and adds the glyphs in none.
fn groups(classes: &[Class], designed: &Designed, kerner: &Kerner) -> Vec<Group> {
    let classed = classes
        .iter()
        .enumerate()
        .flat_map(|(index, class)| class.glyphs.iter().map(move |&glyph| (glyph as u16, Some(index))));
    let class_of: HashMap<u16, Option<usize>> = classed.clone().collect();
    let mut others: Vec<u16> =
        designed.keys().copied().filter(|glyph| !class_of.contains_key(glyph)).collect();
    others.sort_unstable();

    let mut groups = Vec::<Group>::new();
    let mut indices = HashMap::new();
    for (glyph, class) in classed.chain(others.into_iter().map(|glyph| (glyph, None))) {
        let pairs = designed.get(&glyph);
        let index = *indices.entry((class, pairs)).or_insert(groups.len());
        if index == groups.len() {
            let base =
                indices.get(&(class.map(|class| classes[class].base), pairs)).copied().unwrap_or(index);
            groups.push(Group { glyphs: Vec::new(), base, script: kerner.script(glyph.into()), class });
        }
        groups[index].glyphs.push(glyph);
    }
    groups
}

/// Each base group's index, with its own glyphs and those of the groups that follow it.
pub fn families(groups: &[Group]) -> Vec<(usize, Vec<u16>)> {
    let mut members = vec![Vec::new(); groups.len()];
    groups.iter().for_each(|group| members[group.base].extend(&group.glyphs));
    members.into_iter().enumerate().filter(|(_, glyphs)| !glyphs.is_empty()).collect()
}

impl KerningTable {
    /// Kerns `glyphs`. If `keeps_designed`, the font's own pairs are in the table, and win.
    pub fn new(font: &Font, kerner: &Kerner, glyphs: &[u32], keeps_designed: bool) -> Result<Self> {
        ensure!(
            font.glyph_count() <= MAX_KERNED_GLYPHS,
            "kerning tables cannot hold more than 65,536 glyphs"
        );
        let units = font.metrics().units_per_em as f32;
        let all: Vec<u32> = (0..if keeps_designed { font.glyph_count() } else { 0 }).collect();
        let mut rows = Designed::new();
        let mut columns = Designed::new();
        for pair in font.kerning_pairs(&all, KerningSource::Font)? {
            let value = (pair.value * units).round() as i16;
            rows.entry(pair.left as u16).or_default().push((pair.right as u16, value));
            columns.entry(pair.right as u16).or_default().push((pair.left as u16, value));
        }
        let computed = kerner.classes(glyphs)?;
        let firsts = groups(computed.firsts(), &rows, kerner);
        let seconds = groups(computed.seconds(), &columns, kerner);
        ensure!(
            firsts.len() * seconds.len() <= MAX_KERNING_CELLS,
            "the font's own kerning needs {} x {} groups, which is too many; try --replace",
            firsts.len(),
            seconds.len()
        );
        let mut cells = Vec::with_capacity(firsts.len() * seconds.len());
        for first in &firsts {
            let row = rows.get(&first.glyphs[0]).map_or(&[][..], Vec::as_slice);
            cells.extend(seconds.iter().map(|second| {
                let designed =
                    row.binary_search_by_key(&second.glyphs[0], |pair| pair.0).map_or(0, |at| row[at].1);
                let classes = first.class.zip(second.class).filter(|_| designed == 0);
                let ems = classes
                    .map_or(0.0, |(row, column)| computed.values()[row * computed.seconds().len() + column]);
                // Rounding up never takes from the gap that was left.
                Cell { designed, computed: (ems * units).ceil() as i16 }
            }));
        }
        Ok(Self { firsts, seconds, cells })
    }

    /// The kerning of a first group against every second group.
    pub fn row(&self, first: usize) -> &[Cell] {
        &self.cells[first * self.seconds.len()..][..self.seconds.len()]
    }

    /// Every two groups, with their cell.
    pub fn cells(&self) -> impl Iterator<Item = (&Group, &Group, Cell)> {
        self.firsts.iter().enumerate().flat_map(|(index, first)| {
            self.seconds.iter().zip(self.row(index)).map(move |(second, &cell)| (first, second, cell))
        })
    }

    /// The glyphs of either side.
    pub fn glyphs(&self) -> impl Iterator<Item = u16> {
        self.firsts.iter().chain(&self.seconds).flat_map(|group| group.glyphs.iter().copied())
    }

    /// How many pairs of glyphs got a computed kern.
    pub fn computed_pairs(&self) -> usize {
        let kerned = self.cells().filter(|(_, _, cell)| cell.computed != 0);
        kerned.map(|(first, second, _)| first.glyphs.len() * second.glyphs.len()).sum()
    }

    /// The whole table as rules, of which the first that matches a pair holds: two glyphs, a glyph and a
    /// family, a family and a glyph, then two families.
    pub fn rules(&self) -> Vec<(Member, Member, i16)> {
        let value = |first: usize, second: usize| self.row(first)[second].total();
        let members = |group: &Group, index: usize| match group.base == index {
            true => vec![Member::Family(index)],
            false => group.glyphs.iter().map(|&glyph| Member::Glyph(glyph)).collect(),
        };
        let mut ranks: [Vec<_>; 4] = Default::default();
        for (row, first) in self.firsts.iter().enumerate() {
            for (column, second) in self.seconds.iter().enumerate() {
                let general = value(first.base, second.base);
                let (rank, otherwise) = match (first.base == row, second.base == column) {
                    (true, true) => (3, 0),
                    (true, false) => (2, general),
                    (false, true) => (1, general),
                    _ if value(row, second.base) != general => (0, value(row, second.base)),
                    _ => (0, value(first.base, column)),
                };
                if value(row, column) != otherwise {
                    for left in members(first, row) {
                        ranks[rank].extend(
                            members(second, column)
                                .into_iter()
                                .map(|right| (left, right, value(row, column))),
                        );
                    }
                }
            }
        }
        ranks.concat()
    }
}
