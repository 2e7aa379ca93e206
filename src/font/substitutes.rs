//! Lists the alternates and ligatures that `GSUB` can put in a glyph's place, so that they can be kerned like it.
//!
//! It reads the single and ligature substitutions of the features for running text, and ignores their contexts.

use super::Typeface;
use crate::limits::MAX_SUBSTITUTES;
use read_fonts::TableProvider;
use read_fonts::tables::gsub::{LigatureSubst, SingleSubst, SubstitutionLookup, SubstitutionSubtables};
use read_fonts::types::GlyphId16;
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
}

/// The substitutes found so far. Each method gives `None` once the list is full or a table turns out to be damaged.
#[derive(Default)]
struct Found {
    substitutes: Vec<Substitute>,
}

impl Found {
    fn add(&mut self, from: u32, to: GlyphId16) -> Option<()> {
        let has_room = self.substitutes.len() < MAX_SUBSTITUTES;
        has_room.then(|| self.substitutes.push(Substitute { from, to: to.to_u32() }))
    }

    fn add_lookup(&mut self, lookup: &SubstitutionLookup<'_>) -> Option<()> {
        match lookup.subtables().ok()? {
            SubstitutionSubtables::Single(tables) => {
                tables.iter().flatten().try_for_each(|table| self.add_singles(table))
            }
            SubstitutionSubtables::Ligature(tables) => {
                tables.iter().flatten().try_for_each(|table| self.add_ligatures(table))
            }
            _ => None,
        }
    }

    fn add_singles(&mut self, table: SingleSubst<'_>) -> Option<()> {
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
        let LigatureSubst::Format1(table) = table else { return None };
        for (first, set) in table.coverage().ok()?.iter().zip(table.ligature_sets().iter()) {
            for ligature in set.ok()?.ligatures().iter() {
                self.add(first.to_u32(), ligature.ok()?.ligature_glyph())?;
            }
        }
        Some(())
    }
}

impl Typeface {
    /// Each glyph with one that may replace it in running text. A ligature replaces its first glyph.
    pub fn substitutes(&self) -> Vec<Substitute> {
        let Ok(gsub) = self.font.tables().gsub() else { return Vec::new() };
        let (Ok(features), Ok(lookups)) = (gsub.feature_list(), gsub.lookup_list()) else {
            return Vec::new();
        };
        let indices: BTreeSet<u16> = (features.feature_records().iter())
            .filter(|record| {
                TEXT_FEATURES.iter().any(|tag| record.feature_tag().to_be_bytes().starts_with(tag))
            })
            .filter_map(|record| record.feature(features.offset_data()).ok())
            .flat_map(|feature| feature.lookup_list_indices().iter().map(|index| index.get()))
            .take(MAX_SUBSTITUTES)
            .collect();
        let mut found = Found::default();
        for lookup in indices.into_iter().filter_map(|index| lookups.lookups().get(index.into()).ok()) {
            found.add_lookup(&lookup);
        }
        found.substitutes.retain(|substitute| substitute.to < self.glyph_count());
        found.substitutes
    }
}
