//! The alternates and ligatures that `GSUB` can put in a glyph's place.

use super::Typeface;
use crate::limits::MAX_SUBSTITUTES;
use read_fonts::TableProvider;
use read_fonts::tables::gsub::{SingleSubst, SubstitutionLookup, SubstitutionSubtables};
use read_fonts::types::GlyphId16;
use std::collections::BTreeSet;

/// Features for running text. Tabular, raised, lowered and vertical forms are not among them.
const TEXT_FEATURES: [&[u8]; 16] = [
    b"c2sc", b"calt", b"case", b"clig", b"dlig", b"liga", b"lnum", b"locl", b"onum", b"pnum", b"rlig",
    b"rvrn", b"salt", b"smcp", b"ss", b"cv",
];

/// Calls `add` with each substitution of a lookup, until it gives nothing.
fn read_lookup(
    lookup: &SubstitutionLookup<'_>,
    add: &mut impl FnMut(u32, GlyphId16) -> Option<()>,
) -> Option<()> {
    match lookup.subtables().ok()? {
        SubstitutionSubtables::Single(tables) => tables.iter().flatten().try_for_each(|table| match table {
            SingleSubst::Format1(table) => table.coverage().ok()?.iter().try_for_each(|from| {
                add(from.to_u32(), (from.to_u32() as u16).wrapping_add_signed(table.delta_glyph_id()).into())
            }),
            SingleSubst::Format2(table) => (table.coverage().ok()?.iter().zip(table.substitute_glyph_ids()))
                .try_for_each(|(from, to)| add(from.to_u32(), to.get())),
            _ => None,
        }),
        SubstitutionSubtables::Ligature(tables) => tables.iter().flatten().try_for_each(|table| {
            let read_fonts::tables::gsub::LigatureSubst::Format1(table) = table else { return None };
            table.coverage().ok()?.iter().zip(table.ligature_sets().iter()).try_for_each(|(from, set)| {
                set.ok()?
                    .ligatures()
                    .iter()
                    .try_for_each(|ligature| add(from.to_u32(), ligature.ok()?.ligature_glyph()))
            })
        }),
        _ => None,
    }
}

impl Typeface {
    /// Each glyph with one that may replace it in running text. A ligature replaces its first glyph.
    pub fn substitutes(&self) -> Vec<(u32, u32)> {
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
        let mut found = Vec::new();
        let mut add =
            |from, to: GlyphId16| (found.len() < MAX_SUBSTITUTES).then(|| found.push((from, to.to_u32())));
        for lookup in indices.into_iter().filter_map(|index| lookups.lookups().get(index.into()).ok()) {
            read_lookup(&lookup, &mut add);
        }
        found.retain(|&(_, to)| to < self.glyph_count());
        found
    }

    /// Another handle on the same instance.
    pub fn duplicate(&self) -> Self {
        self.sibling(self.font.clone())
    }
}
