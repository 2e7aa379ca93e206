//! Sorts the glyphs of one side into groups that kern alike at every master.

use super::pairs::{Pair, Source};
use glyphfield::glyphs::GlyphScript;
use glyphfield::kern::{Class, ClassTable};
use std::collections::HashMap;
use std::hash::Hash;

/// The glyph of a pair that comes first in the text, or the one that comes second.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    First,
    Second,
}

/// Glyphs that are alike on one side, both in shape and in the pairs that are given for them.
pub(super) struct Group {
    pub glyphs: Vec<u16>,
    /// The group that this one follows but for exceptions. Most groups have their own index.
    pub base: usize,
    pub script: Option<GlyphScript>,
    /// Its class in the computed kerning of each master, if it has one.
    pub classes: Vec<Option<usize>>,
}

impl Group {
    /// Whether its pairs are computed.
    pub fn is_kerned(&self) -> bool {
        self.classes.iter().any(Option::is_some)
    }
}

impl Side {
    fn classes(self, table: &ClassTable) -> &[Class] {
        match self {
            Self::First => table.firsts(),
            Self::Second => table.seconds(),
        }
    }
}

/// A given pair as one of its glyphs sees it.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Partner {
    glyph: u16,
    units: i16,
    source: Source,
}

/// Numbers keys in the order in which they first come.
pub(super) struct Numbering<Key>(HashMap<Key, usize>);

impl<Key: Hash + Eq> Numbering<Key> {
    /// Gives `key` the number zero.
    pub fn starting_with(key: Key) -> Self {
        Self(HashMap::from([(key, 0)]))
    }

    pub fn number(&mut self, key: Key) -> usize {
        let next = self.0.len();
        *self.0.entry(key).or_insert(next)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }
}

/// A number for each glyph, which two glyphs share if every list gives them the same pairs. Zero is for no pairs.
fn treatments(side: Side, lists: &[&[Pair]], glyph_count: usize) -> Vec<usize> {
    let mut treatments = vec![0; glyph_count];
    for list in lists {
        let mut partners = vec![Vec::new(); glyph_count];
        for &Pair { first, second, units, source } in *list {
            let [own, glyph] = if side == Side::First { [first, second] } else { [second, first] };
            partners[usize::from(own)].push(Partner { glyph, units, source });
        }
        let mut numbering = Numbering::starting_with((0, Vec::new()));
        treatments = treatments.into_iter().zip(partners).map(|key| numbering.number(key)).collect();
    }
    treatments
}

/// Splits the first master's classes wherever another master or a list treats their glyphs differently. Glyphs that
/// only the lists name come last.
pub(super) fn groups(
    side: Side,
    masters: &[ClassTable],
    lists: &[&[Pair]],
    scripts: &[Option<GlyphScript>],
) -> Vec<Group> {
    let treatments = treatments(side, lists, scripts.len());
    let mut classes = vec![vec![None; masters.len()]; scripts.len()];
    for (master, table) in masters.iter().enumerate() {
        for (index, class) in side.classes(table).iter().enumerate() {
            class.glyphs.iter().for_each(|&glyph| classes[glyph as usize][master] = Some(index));
        }
    }
    let leading =
        side.classes(&masters[0]).iter().flat_map(|class| &class.glyphs).map(|&glyph| glyph as usize);
    let others = (0..scripts.len()).filter(|&glyph| {
        classes[glyph][0].is_none() && (treatments[glyph] != 0 || classes[glyph].iter().any(Option::is_some))
    });

    let mut groups = Vec::<Group>::new();
    let mut indices = HashMap::new();
    let mut bases = HashMap::new();
    for glyph in leading.chain(others) {
        let script = scripts[glyph];
        let index = *indices.entry((&classes[glyph], treatments[glyph], script)).or_insert(groups.len());
        if index == groups.len() {
            let class = classes[glyph][0];
            let base_class = class.map(|class| side.classes(&masters[0])[class].base);
            let base = bases.get(&(base_class, treatments[glyph], script)).copied().unwrap_or(index);
            if class == base_class {
                bases.entry((class, treatments[glyph], script)).or_insert(index);
            }
            groups.push(Group { glyphs: Vec::new(), base, script, classes: classes[glyph].clone() });
        }
        groups[index].glyphs.push(glyph as u16);
    }
    groups
}
