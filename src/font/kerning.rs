//! The pair kerning that a font's designer made, from `GPOS` or else from `kern`.

use super::Typeface;
use crate::error::{Result, ensure};
use crate::limits::{MAX_KERN_FEATURES, MAX_KERNING_PAIRS, MAX_KERNING_SCRIPTS};
use read_fonts::TableProvider;
use read_fonts::tables::gpos::{
    Gpos, PairPos, PairPosFormat1, PairPosFormat2, PositionSubtables, ValueRecord,
};
use read_fonts::tables::kern::SubtableKind;
use read_fonts::tables::layout::DeviceOrVariationIndex;
use read_fonts::tables::variations::{DeltaSetIndex, ItemVariationStore};
use read_fonts::types::{F2Dot14, GlyphId, Tag};
use std::collections::{BTreeMap, BTreeSet};

/// Space to add between two glyphs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct KerningPair {
    /// The first glyph's id.
    pub left: u32,
    /// The second glyph's id.
    pub right: u32,
    /// In ems. Negative is tighter.
    pub value: f32,
}

/// Kerning in font units for each glyph that follows one glyph.
type Row = BTreeMap<u32, f32>;

impl Typeface {
    pub fn has_kerning(&self) -> bool {
        let tables = self.font.tables();
        tables.gpos().is_ok_and(|gpos| !lookups_by_script(&gpos).is_empty())
            || tables.kern().is_ok()
            || tables.kerx().is_ok()
    }

    /// Every pair among `glyphs`, which ascend, that is kerned. The pairs ascend too.
    pub fn kerning_pairs(&self, glyphs: &[u32]) -> Result<Vec<KerningPair>> {
        let tables = self.font.tables();
        let gpos = tables.gpos().ok();
        let scripts = gpos.as_ref().map(lookups_by_script).unwrap_or_default();
        let variations = tables.gdef().ok().and_then(|gdef| gdef.item_var_store()?.ok());
        let reader = PairReader { glyphs, variations, coords: self.font.normalized_coords() };
        let used: BTreeSet<u16> = scripts.iter().flatten().copied().collect();
        let mut lookups: BTreeMap<u16, _> = used
            .into_iter()
            .filter_map(|index| Some((index, pair_subtables(gpos.as_ref()?, index)?)))
            .collect();

        let mut pairs = Vec::new();
        for &left in glyphs {
            let mut row = if scripts.is_empty() { self.legacy_row(left, glyphs) } else { Row::new() };
            let rows: BTreeMap<u16, Row> =
                lookups.iter_mut().map(|(&index, subtables)| (index, reader.row(subtables, left))).collect();
            // A script's lookups add up, but two scripts are alternatives, of which the first wins.
            for script in &scripts {
                let mut summed = Row::new();
                for (&right, value) in script.iter().filter_map(|index| rows.get(index)).flatten() {
                    *summed.entry(right).or_default() += value;
                }
                summed.retain(|_, value| *value != 0.0);
                summed.append(&mut row);
                row = summed;
            }
            pairs.extend(row.into_iter().map(|(right, value)| KerningPair {
                left,
                right,
                value: value / self.units_per_em(),
            }));
            ensure!(
                pairs.len() <= MAX_KERNING_PAIRS,
                LimitExceeded,
                "these glyphs have more than {MAX_KERNING_PAIRS} kerning pairs"
            );
        }
        Ok(pairs)
    }

    fn legacy_row(&self, left: u32, glyphs: &[u32]) -> Row {
        let mut row = Row::new();
        let Ok(kern) = self.font.tables().kern() else { return row };
        let subtables = kern.subtables().map_while(|subtable| subtable.ok());
        for subtable in subtables.filter(|subtable| subtable.is_horizontal() && !subtable.is_cross_stream()) {
            let mut add = |right: u32, value: i32| *row.entry(right).or_default() += value as f32;
            let each = |value: &dyn Fn(GlyphId, GlyphId) -> Option<i32>| -> Vec<(u32, i32)> {
                glyphs.iter().filter_map(|&right| Some((right, value(left.into(), right.into())?))).collect()
            };
            let found = match subtable.kind() {
                Ok(SubtableKind::Format0(table)) => {
                    let later =
                        &table.pairs()[table.pairs().partition_point(|pair| pair.left().to_u32() < left)..];
                    let own = later.iter().take_while(|pair| pair.left().to_u32() == left);
                    own.map(|pair| (pair.right().to_u32(), pair.value().into()))
                        .filter(|pair| glyphs.binary_search(&pair.0).is_ok())
                        .collect()
                }
                Ok(SubtableKind::Format2(table)) => each(&|left, right| table.kerning(left, right)),
                Ok(SubtableKind::Format3(table)) => each(&|left, right| table.kerning(left, right)),
                _ => Vec::new(),
            };
            found.into_iter().for_each(|(right, value)| add(right, value));
        }
        row.retain(|_, value| *value != 0.0);
        row
    }
}

/// The distinct sets of lookups that the scripts' `kern` features use, Latin's first.
fn lookups_by_script(gpos: &Gpos<'_>) -> Vec<BTreeSet<u16>> {
    let (Ok(scripts), Ok(features)) = (gpos.script_list(), gpos.feature_list()) else { return Vec::new() };
    let mut records: Vec<_> = scripts.script_records().iter().take(MAX_KERNING_SCRIPTS).collect();
    records.sort_by_key(|record| {
        (record.script_tag() != Tag::new(b"latn"), record.script_tag() != Tag::new(b"DFLT"))
    });
    let mut sets = Vec::new();
    for record in records {
        let language =
            record.script(scripts.offset_data()).ok().and_then(|script| script.default_lang_sys()?.ok());
        let set: BTreeSet<u16> = (language.iter().flat_map(|language| language.feature_indices()))
            .filter_map(|index| features.feature_records().get(usize::from(index.get())))
            .filter(|feature| feature.feature_tag() == Tag::new(b"kern"))
            .take(MAX_KERN_FEATURES)
            .filter_map(|feature| feature.feature(features.offset_data()).ok())
            .flat_map(|feature| feature.lookup_list_indices().iter().map(|index| index.get()))
            .collect();
        if !set.is_empty() && !sets.contains(&set) {
            sets.push(set);
        }
    }
    sets
}

/// A subtable and, once it is needed, the class of each glyph in second place.
type Subtable<'a> = (PairPos<'a>, Vec<u32>);

fn pair_subtables<'a>(gpos: &Gpos<'a>, index: u16) -> Option<Vec<Subtable<'a>>> {
    match gpos.lookup_list().ok()?.lookups().get(index.into()).ok()?.subtables().ok()? {
        PositionSubtables::Pair(subtables) => {
            Some(subtables.iter().flatten().map(|table| (table, Vec::new())).collect())
        }
        _ => None,
    }
}

struct PairReader<'a> {
    glyphs: &'a [u32],
    variations: Option<ItemVariationStore<'a>>,
    coords: &'a [F2Dot14],
}

impl PairReader<'_> {
    /// Within a lookup, the first subtable that has a pair wins.
    fn row(&self, subtables: &mut [Subtable<'_>], left: u32) -> Row {
        let mut row = Row::new();
        for (subtable, classes) in subtables {
            match subtable {
                PairPos::Format1(table) => drop(self.add_glyph_pairs(table, left, &mut row)),
                // A class table has an answer for every second glyph.
                PairPos::Format2(table) if self.add_class_pairs(table, classes, left, &mut row).is_some() => {
                    break;
                }
                _ => {}
            }
        }
        row
    }

    fn add_glyph_pairs(&self, table: &PairPosFormat1<'_>, left: u32, row: &mut Row) -> Option<()> {
        let set = table.pair_sets().get(table.coverage().ok()?.get(GlyphId::new(left))? as usize).ok()?;
        for record in set.pair_value_records().iter().flatten() {
            let right = record.second_glyph().to_u32();
            if self.glyphs.binary_search(&right).is_ok() {
                row.entry(right).or_insert_with(|| self.advance(record.value_record1()));
            }
        }
        Some(())
    }

    fn add_class_pairs(
        &self,
        table: &PairPosFormat2<'_>,
        classes: &mut Vec<u32>,
        left: u32,
        row: &mut Row,
    ) -> Option<()> {
        table.coverage().ok()?.get(GlyphId::new(left))?;
        if classes.is_empty() {
            let second = table.class_def2().ok()?;
            classes.extend(self.glyphs.iter().map(|&glyph| second.get(GlyphId::new(glyph))));
        }
        let records =
            table.class1_records().get(table.class_def1().ok()?.get(GlyphId::new(left)) as usize).ok()?;
        let values: Vec<f32> = records
            .class2_records()
            .iter()
            .flatten()
            .map(|record| self.advance(record.value_record1()))
            .collect();
        for (&right, &class) in self.glyphs.iter().zip(&*classes) {
            if let Some(&value) = values.get(class as usize).filter(|&&value| value != 0.0) {
                row.entry(right).or_insert(value);
            }
        }
        Some(())
    }

    fn advance(&self, record: &ValueRecord) -> f32 {
        let delta = match (record.x_advance_device(), &self.variations) {
            (Some(Ok(DeviceOrVariationIndex::VariationIndex(index))), Some(store)) => {
                let index = DeltaSetIndex {
                    outer: index.delta_set_outer_index(),
                    inner: index.delta_set_inner_index(),
                };
                store.compute_delta(index, self.coords).map_or(0.0, |delta| delta.to_f64() as f32)
            }
            _ => 0.0,
        };
        f32::from(record.x_advance().unwrap_or(0)) + delta
    }
}
