//! Lists the glyphs that `GSUB` can put in another's place, so that they can be kerned and hinted like it.
//!
//! Contexts are ignored. A ligature counts as replacing its first glyph.

use super::Typeface;
use crate::limits::MAX_SUBSTITUTES;
use read_fonts::TableProvider;
use read_fonts::tables::gsub::{
    AlternateSubst, LigatureSubst, MultipleSubst, SingleSubst, SubstitutionLookup, SubstitutionSubtables,
};
use read_fonts::types::{BigEndian, GlyphId16};
use std::collections::BTreeSet;

/// The starts of the tags of features for running text. Tabular, raised, lowered and vertical forms are not among them.
const TEXT_FEATURES: [&[u8]; 16] = [
    b"c2sc", b"calt", b"case", b"clig", b"dlig", b"liga", b"lnum", b"locl", b"onum", b"pnum", b"rlig",
    b"rvrn", b"salt", b"smcp", b"ss", b"cv",
];

/// A glyph, and one that may take its place.
#[derive(Clone, Copy)]
pub(crate) struct Substitute {
    pub from: u32,
    pub to: u32,
    /// The last glyph that a ligature replaces.
    pub last: Option<u32>,
}

/// Passes substitutes on. Each method gives `None` once there have been too many, or a table turns out to be damaged.
struct Lister<F> {
    visit: F,
    glyph_count: u32,
    /// Tables and substitutes so far.
    steps: usize,
}

impl<F: FnMut(Substitute)> Lister<F> {
    #[inline]
    fn step(&mut self) -> Option<()> {
        self.steps += 1;
        (self.steps <= MAX_SUBSTITUTES).then_some(())
    }

    #[inline]
    fn add(&mut self, from: u32, to: GlyphId16) -> Option<()> {
        self.add_joined(from, None, to)
    }

    #[inline]
    fn add_joined(&mut self, from: u32, last: Option<u32>, to: GlyphId16) -> Option<()> {
        self.step()?;
        if from.max(to.to_u32()) < self.glyph_count {
            (self.visit)(Substitute { from, to: to.to_u32(), last });
        }
        Some(())
    }

    fn add_each(&mut self, from: u32, glyphs: &[BigEndian<GlyphId16>]) -> Option<()> {
        self.step()?;
        glyphs.iter().try_for_each(|to| self.add(from, to.get()))
    }

    /// Without `splits_too`, it leaves out a glyph's parts and its lists of alternates.
    fn add_lookup(&mut self, lookup: &SubstitutionLookup<'_>, splits_too: bool) -> Option<()> {
        match lookup.subtables().ok()? {
            SubstitutionSubtables::Single(tables) => {
                tables.iter().try_for_each(|table| self.add_singles(table.ok()?))
            }
            SubstitutionSubtables::Ligature(tables) => {
                tables.iter().try_for_each(|table| self.add_ligatures(table.ok()?))
            }
            SubstitutionSubtables::Multiple(tables) if splits_too => {
                tables.iter().try_for_each(|table| self.add_parts(table.ok()?))
            }
            SubstitutionSubtables::Alternate(tables) if splits_too => {
                tables.iter().try_for_each(|table| self.add_alternates(table.ok()?))
            }
            _ => None,
        }
    }

    fn add_singles(&mut self, table: SingleSubst<'_>) -> Option<()> {
        self.step()?;
        match table {
            SingleSubst::Format1(table) => {
                for from in table.coverage().ok()?.iter() {
                    let to = (from.to_u32() as u16).wrapping_add_signed(table.delta_glyph_id());
                    self.add(from.to_u32(), to.into())?;
                }
            }
            SingleSubst::Format2(table) => {
                for (from, to) in table.coverage().ok()?.iter().zip(table.substitute_glyph_ids()) {
                    self.add(from.to_u32(), to.get())?;
                }
            }
            _ => return None,
        }
        Some(())
    }

    fn add_ligatures(&mut self, table: LigatureSubst<'_>) -> Option<()> {
        self.step()?;
        let LigatureSubst::Format1(table) = table else { return None };
        for (first, set) in table.coverage().ok()?.iter().zip(table.ligature_sets().iter()) {
            self.step()?;
            for ligature in set.ok()?.ligatures().iter() {
                let ligature = ligature.ok()?;
                let last = ligature.component_glyph_ids().last().map(|last| last.get().to_u32());
                self.add_joined(first.to_u32(), last, ligature.ligature_glyph())?;
            }
        }
        Some(())
    }

    fn add_parts(&mut self, table: MultipleSubst<'_>) -> Option<()> {
        self.step()?;
        let MultipleSubst::Format1(table) = table else { return None };
        let mut sequences = table.coverage().ok()?.iter().zip(table.sequences().iter());
        sequences
            .try_for_each(|(from, parts)| self.add_each(from.to_u32(), parts.ok()?.substitute_glyph_ids()))
    }

    fn add_alternates(&mut self, table: AlternateSubst<'_>) -> Option<()> {
        self.step()?;
        let AlternateSubst::Format1(table) = table else { return None };
        let mut sets = table.coverage().ok()?.iter().zip(table.alternate_sets().iter());
        sets.try_for_each(|(from, set)| self.add_each(from.to_u32(), set.ok()?.alternate_glyph_ids()))
    }
}

impl Typeface {
    /// Each glyph with one that may replace it in running text.
    pub fn substitutes(&self) -> Vec<Substitute> {
        let mut found = Vec::new();
        self.each_substitute(Some(&TEXT_FEATURES), &mut |substitute| found.push(substitute));
        found
    }

    /// Visits the single and ligature substitutions of the features whose tags start with one of `features`. Without
    /// a list, it visits every substitution, since contextual lookups reach some that no feature names.
    pub fn each_substitute(
        &self,
        features: Option<&[&[u8]]>,
        visit: &mut dyn FnMut(Substitute),
    ) -> Option<()> {
        self.list_substitutes(features, features.is_none(), visit)
    }

    /// Visits every substitution of the features whose tags start with one of `features`, lists of alternates too.
    pub fn each_alternate(&self, features: &[&[u8]], visit: &mut dyn FnMut(Substitute)) {
        self.list_substitutes(Some(features), true, visit);
    }

    pub fn has_substitutions(&self) -> bool {
        self.font.tables().gsub().is_ok()
    }

    fn list_substitutes(
        &self,
        features: Option<&[&[u8]]>,
        splits_too: bool,
        visit: &mut dyn FnMut(Substitute),
    ) -> Option<()> {
        let gsub = self.font.tables().gsub().ok()?;
        let lookups = gsub.lookup_list().ok()?;
        let list = gsub.feature_list().ok()?;
        let indices: BTreeSet<u16> = match features {
            None => (0..lookups.lookup_count()).collect(),
            Some(tags) => (list.feature_records().iter())
                .filter(|record| tags.iter().any(|tag| record.feature_tag().to_be_bytes().starts_with(tag)))
                .filter_map(|record| record.feature(list.offset_data()).ok())
                .flat_map(|feature| feature.lookup_list_indices().iter().map(|index| index.get()))
                .take(MAX_SUBSTITUTES)
                .collect(),
        };
        let mut lister = Lister { visit, glyph_count: self.glyph_count(), steps: 0 };
        for lookup in indices.into_iter().filter_map(|index| lookups.lookups().get(index.into()).ok()) {
            lister.add_lookup(&lookup, splits_too);
        }
        Some(())
    }
}
