//! Reads the pair lookups of `GPOS` at one instance of a font.

use super::{Kern, Row, STEPS_PER_UNIT};
use crate::error::Result;
use crate::font::Typeface;
use crate::memory;
use read_fonts::tables::gdef::Gdef;
use read_fonts::tables::gpos::{
    Gpos, PairPos, PairPosFormat1, PairPosFormat2, PositionSubtables, ValueRecord,
};
use read_fonts::tables::layout::{DeviceOrVariationIndex, LookupFlag};
use read_fonts::tables::variations::{DeltaSetIndex, ItemVariationStore};
use read_fonts::types::{F2Dot14, GlyphId};
use read_fonts::{ReadError, TableProvider};
use std::collections::{BTreeMap, BTreeSet};

/// The classes of glyphs in `GDEF`.
const BASE: u32 = 1;
const LIGATURE: u32 = 2;
pub(super) const MARK: u32 = 3;
/// What a lookup takes in the map here, apart from its subtables.
const LOOKUP_BYTES: usize = 128;

/// The pair lookups that kern some glyphs.
pub(super) struct PairLookups<'a> {
    lookups: BTreeMap<u16, Lookup<'a>>,
    reader: Reader<'a>,
}

struct Lookup<'a> {
    filter: Filter,
    subtables: Vec<Subtable<'a>>,
}

/// The glyphs that a lookup passes over.
#[derive(Clone, Copy)]
struct Filter {
    flag: LookupFlag,
    mark_set: Option<u16>,
}

struct Subtable<'a> {
    table: PairPos<'a>,
    /// For a table of classes, the class of each listed glyph as the second of a pair. It is filled on first use.
    second_classes: Vec<u32>,
}

struct Reader<'a> {
    glyphs: &'a [u32],
    definitions: Option<Gdef<'a>>,
    /// The class in `GDEF` of each listed glyph.
    kinds: Vec<u32>,
    variations: Option<ItemVariationStore<'a>>,
    coords: &'a [F2Dot14],
    /// Counts the rows of lookups that were read.
    visit: u64,
    /// For each listed glyph, the latest visit in which a subtable had its pair.
    matched_in: Vec<u64>,
}

impl<'a> Lookup<'a> {
    /// Any other kind of lookup gives `None`.
    fn read(gpos: &Gpos<'a>, index: u16) -> Option<Result<Self>> {
        let lookup = gpos.lookup_list().ok()?.lookups().get(index.into()).ok()?;
        let PositionSubtables::Pair(tables) = lookup.subtables().ok()? else { return None };
        let filter = Filter { flag: lookup.lookup_flag(), mark_set: lookup.mark_filtering_set() };
        let subtables = tables.iter().flatten().map(|table| Subtable { table, second_classes: Vec::new() });
        Some(memory::collect(subtables).map(|subtables| Self { filter, subtables }))
    }
}

impl<'a> PairLookups<'a> {
    pub fn new(face: &'a Typeface, glyphs: &'a [u32], indices: BTreeSet<u16>) -> Result<Self> {
        let tables = face.font.tables();
        let gpos = tables.gpos().ok();
        let mut lookups = BTreeMap::new();
        memory::check_room(indices.len(), LOOKUP_BYTES)?;
        for index in indices {
            if let Some(lookup) = gpos.as_ref().and_then(|gpos| Lookup::read(gpos, index)) {
                lookups.insert(index, lookup?);
            }
        }
        let definitions = tables.gdef().ok();
        let classes = definitions.as_ref().and_then(|gdef| gdef.glyph_class_def()?.ok());
        let kind = |&glyph: &u32| classes.as_ref().map_or(0, |classes| classes.get(GlyphId::new(glyph)));
        let reader = Reader {
            glyphs,
            kinds: memory::collect(glyphs.iter().map(kind))?,
            variations: definitions.as_ref().and_then(|gdef| gdef.item_var_store()?.ok()),
            definitions,
            coords: face.font.normalized_coords(),
            visit: 0,
            matched_in: memory::zeros(glyphs.len())?,
        };
        Ok(Self { lookups, reader })
    }

    /// Adds one lookup's pairs that start with the listed glyph at `first`. The first subtable that has a pair wins.
    pub fn add_row(&mut self, lookup: u16, first: usize, row: &mut Row) -> Result<()> {
        let reader = &mut self.reader;
        let Some(Lookup { filter, subtables }) = self.lookups.get_mut(&lookup) else { return Ok(()) };
        if reader.skips(*filter, first) {
            return Ok(());
        }
        reader.visit += 1;
        let first = GlyphId::new(reader.glyphs[first]);
        for Subtable { table, second_classes } in subtables {
            match table {
                PairPos::Format1(table) => drop(reader.add_glyph_pairs(table, *filter, first, row)),
                PairPos::Format2(table) => {
                    let Some(kerns) = reader.class_kerns(table, first) else { continue };
                    let Ok(classes) = table.class_def2() else { continue };
                    if second_classes.is_empty() {
                        let class = |&glyph: &u32| classes.get(GlyphId::new(glyph));
                        *second_classes = memory::collect(reader.glyphs.iter().map(class))?;
                    }
                    for (place, &class) in second_classes.iter().enumerate() {
                        if let Some(&kern) =
                            kerns.get(class as usize).filter(|kern| **kern != Kern::default())
                        {
                            reader.add(*filter, place, kern, row);
                        }
                    }
                    // A table of classes that covers the first glyph has a value for every second one.
                    break;
                }
                _ => {}
            }
        }
        Ok(())
    }
}

impl Reader<'_> {
    fn skips(&self, filter: Filter, place: usize) -> bool {
        match self.kinds[place] {
            BASE => filter.flag.contains(LookupFlag::IGNORE_BASE_GLYPHS),
            LIGATURE => filter.flag.contains(LookupFlag::IGNORE_LIGATURES),
            MARK => {
                filter.flag.contains(LookupFlag::IGNORE_MARKS) || self.sees_mark(filter, place) != Some(true)
            }
            _ => false,
        }
    }

    fn sees_mark(&self, filter: Filter, place: usize) -> Option<bool> {
        let mark = GlyphId::new(self.glyphs[place]);
        let definitions = self.definitions.as_ref()?;
        Some(match (filter.mark_set, filter.flag.mark_attachment_class()) {
            (Some(set), _) => {
                definitions.mark_glyph_sets_def()?.ok()?.coverages().get(set.into()).ok()?.get(mark).is_some()
            }
            (None, Some(class)) => definitions.mark_attach_class_def()?.ok()?.get(mark) == class.into(),
            (None, None) => true,
        })
    }

    /// Adds a pair, unless an earlier subtable of the lookup had it.
    fn add(&mut self, filter: Filter, place: usize, kern: Kern, row: &mut Row) {
        if std::mem::replace(&mut self.matched_in[place], self.visit) != self.visit
            && !self.skips(filter, place)
        {
            let sum = row.at(place);
            sum.left_to_right += kern.left_to_right;
            sum.right_to_left += kern.right_to_left;
        }
    }

    fn add_glyph_pairs(
        &mut self,
        table: &PairPosFormat1<'_>,
        filter: Filter,
        first: GlyphId,
        row: &mut Row,
    ) -> Option<()> {
        let coverage_index = table.coverage().ok()?.get(first)?;
        let set = table.pair_sets().get(coverage_index as usize).ok()?;
        for record in set.pair_value_records().iter().flatten() {
            if let Ok(place) = self.glyphs.binary_search(&record.second_glyph().to_u32()) {
                self.add(filter, place, self.kern(record.value_record1(), record.value_record2()), row);
            }
        }
        Some(())
    }

    /// The kern of a glyph against each second class, if the table covers it.
    fn class_kerns(&self, table: &PairPosFormat2<'_>, first: GlyphId) -> Option<Vec<Kern>> {
        table.coverage().ok()?.get(first)?;
        let class = table.class_def1().ok()?.get(first);
        let records = table.class1_records().get(class as usize).ok()?;
        let records = records.class2_records().iter().flatten();
        Some(records.map(|record| self.kern(record.value_record1(), record.value_record2())).collect())
    }

    /// The distance between two glyphs grows with the left one's advance, and as the right one is placed to the right.
    fn kern(&self, first: &ValueRecord, second: &ValueRecord) -> Kern {
        let advance = |record: &ValueRecord| self.steps(record.x_advance(), record.x_advance_device());
        let placement = |record: &ValueRecord| self.steps(record.x_placement(), record.x_placement_device());
        let shift = placement(second) - placement(first);
        Kern { left_to_right: advance(first) + shift, right_to_left: advance(second) - shift, undirected: 0 }
    }

    /// A value at this instance.
    fn steps(
        &self,
        units: Option<i16>,
        device: Option<Result<DeviceOrVariationIndex<'_>, ReadError>>,
    ) -> i64 {
        let delta = match (device, &self.variations) {
            (Some(Ok(DeviceOrVariationIndex::VariationIndex(index))), Some(store)) => {
                let index = DeltaSetIndex {
                    outer: index.delta_set_outer_index(),
                    inner: index.delta_set_inner_index(),
                };
                store.compute_delta(index, self.coords).map_or(0, |delta| delta.to_bits())
            }
            _ => 0,
        };
        // The bound keeps a damaged font's sums from overflowing.
        i64::from(units.unwrap_or(0)) * STEPS_PER_UNIT + delta.clamp(i32::MIN.into(), i32::MAX.into())
    }
}
