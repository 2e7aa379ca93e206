//! Splits classes so that a table can hold the caller's overrides.
//!
//! Glyphs stay together if they have the same overrides on that side, so each cell of the table is either overridden for
//! all of its pairs or for none.

use super::classes::{Class, check_class_count};
use crate::error::Result;
use crate::font::KerningPair;
use crate::memory;
use std::collections::BTreeMap;

/// The most that a glyph takes in the maps and classes here.
const BYTES_PER_GLYPH: usize = 256;

/// The classes of one side, after the split.
pub(super) struct Split {
    pub classes: Vec<Class>,
    /// The class that each was split from. A class of glyphs that are kerned only by overrides has none.
    pub origins: Vec<Option<usize>>,
    /// The class of each glyph that has overrides.
    pub homes: BTreeMap<u32, usize>,
}

/// An override as one of its two glyphs sees it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Partner {
    glyph: u32,
    value_bits: u32,
}

impl Split {
    /// `own_and_other` gives a pair's glyph on this side, and its glyph on the other.
    pub fn new(
        classes: &[Class],
        overrides: &[KerningPair],
        own_and_other: impl Fn(&KerningPair) -> [u32; 2],
    ) -> Result<Self> {
        let mut sorted = memory::copy(overrides)?;
        sorted.sort_unstable_by_key(&own_and_other);
        let partner =
            |pair: &KerningPair| Partner { glyph: own_and_other(pair)[1], value_bits: pair.value.to_bits() };
        let rows = || sorted.chunk_by(|a, b| own_and_other(a)[0] == own_and_other(b)[0]);
        let lists = memory::try_collect(rows().map(|row| memory::collect(row.iter().map(partner))))?;
        let members: usize = classes.iter().map(|class| class.glyphs.len()).sum();
        memory::check_room(members + lists.len(), BYTES_PER_GLYPH)?;
        let mut unplaced: BTreeMap<u32, &[Partner]> =
            rows().zip(&lists).map(|(row, list)| (own_and_other(&row[0])[0], list.as_slice())).collect();

        let mut split = Self {
            classes: classes.iter().map(|class| Class { glyphs: Vec::new(), base: class.base }).collect(),
            origins: (0..classes.len()).map(Some).collect(),
            homes: BTreeMap::new(),
        };
        for (origin, class) in classes.iter().enumerate() {
            // The glyphs without overrides keep the class's place, so that the others are the exceptions to it.
            let usual = class.glyphs.iter().map(|glyph| unplaced.get(glyph).copied()).min().flatten();
            let mut places = BTreeMap::from([(usual, origin)]);
            for &glyph in &class.glyphs {
                split.place(glyph, unplaced.remove(&glyph), Some(origin), &mut places)?;
            }
        }
        let mut places = BTreeMap::new();
        for (glyph, partners) in unplaced {
            split.place(glyph, Some(partners), None, &mut places)?;
        }
        Ok(split)
    }

    /// `places` holds the classes that have come from `origin` so far, by their overrides.
    fn place<'a>(
        &mut self,
        glyph: u32,
        partners: Option<&'a [Partner]>,
        origin: Option<usize>,
        places: &mut BTreeMap<Option<&'a [Partner]>, usize>,
    ) -> Result<()> {
        let home = *places.entry(partners).or_insert(self.classes.len());
        if home == self.classes.len() {
            check_class_count(home + 1)?;
            let base = origin.map_or(home, |origin| self.classes[origin].base);
            self.classes.push(Class { glyphs: Vec::new(), base });
            self.origins.push(origin);
        }
        self.classes[home].glyphs.push(glyph);
        if partners.is_some() {
            self.homes.insert(glyph, home);
        }
        Ok(())
    }
}
