//! The distinct values that a table adds to a font, with their deltas in the variation store of `GDEF`.

use crate::finishing::kerning::groups::Numbering;
use crate::finishing::kerning::masters::Masters;
use crate::finishing::kerning::table::KerningTable;
use crate::sfnt::FontFile;
use anyhow::{Context, Result, ensure};
use read_fonts::TableProvider;
use std::collections::{BTreeMap, HashMap};
use write_fonts::from_obj::ToOwnedTable;
use write_fonts::tables::gdef::Gdef;
use write_fonts::tables::layout::VariationIndex;
use write_fonts::tables::variations::{
    ItemVariationData, ItemVariationStore, VariationRegion, VariationRegionList,
};

const MAX_COUNT: usize = u16::MAX as usize;

/// A change to an advance.
pub struct Value {
    /// At the default master.
    pub units: i16,
    /// An index in [`Values::delta_sets`], if it varies.
    pub delta_set: Option<usize>,
}

pub struct Values {
    /// The first is zero everywhere.
    pub distinct: Vec<Value>,
    /// Where each set of deltas lies in the store.
    pub delta_sets: Vec<VariationIndex>,
    /// For each first group, the index of its value against each second group.
    pub rows: Vec<Vec<u32>>,
}

impl Values {
    /// Adds the deltas to the font, if there are any.
    pub fn new(table: &KerningTable, masters: &Masters, file: &mut FontFile) -> Result<Self> {
        let mut distinct = vec![Value { units: 0, delta_set: None }];
        let mut indices = HashMap::new();
        let mut set_numbers = Numbering::starting_with(vec![0; masters.locations.len() - 1]);
        let mut sets = Vec::new();
        let mut added = Vec::new();
        let mut index_of = |row: usize, column: usize| {
            if table.at(row, column).iter().all(|cell| cell.total == cell.own) {
                return 0;
            }
            added.clear();
            added.extend(table.at(row, column).iter().map(|cell| cell.added()));
            if let Some(&index) = indices.get(&added) {
                return index;
            }
            let mut deltas = masters.deltas(&added);
            let units = deltas.remove(0);
            let delta_set = set_numbers.number(deltas.clone()).checked_sub(1);
            if delta_set == Some(sets.len()) {
                sets.push(deltas);
            }
            distinct.push(Value { units, delta_set });
            *indices.entry(added.clone()).or_insert(distinct.len() as u32 - 1)
        };
        let rows = (0..table.firsts.len())
            .map(|row| (0..table.seconds.len()).map(|column| index_of(row, column)).collect());
        let rows = rows.collect();
        let delta_sets =
            if sets.is_empty() { Vec::new() } else { store_deltas(file, masters.regions(), &sets)? };
        Ok(Self { distinct, delta_sets, rows })
    }
}

/// Appends sets of deltas to the font's store. What is there keeps its indices, which the font's own lookups use.
fn store_deltas(
    file: &mut FontFile,
    regions: Vec<VariationRegion>,
    sets: &[Vec<i16>],
) -> Result<Vec<VariationIndex>> {
    let mut gdef: Gdef = match file.table(b"GDEF").filter(|bytes| !bytes.is_empty()) {
        Some(_) => (&*file).gdef().ok().context("the GDEF table is damaged")?.to_owned_table(),
        None => Gdef::default(),
    };
    let mut store = std::mem::take(&mut gdef.item_var_store)
        .into_inner()
        .unwrap_or_else(|| ItemVariationStore::new(VariationRegionList::default(), Vec::new()));
    let list = &mut *store.variation_region_list;
    list.axis_count = u16::try_from(file.axes()?.len())?;
    let mut region_indices = Vec::new();
    for region in regions {
        let index = list
            .variation_regions
            .iter()
            .position(|other| *other == region)
            .unwrap_or(list.variation_regions.len());
        if index == list.variation_regions.len() {
            list.variation_regions.push(region);
        }
        region_indices.push(u16::try_from(index).ok().context("the GDEF table has too many regions")?);
    }

    // Most sets fit a byte for each delta, so they are stored apart from those that need two.
    let mut by_width: BTreeMap<bool, Vec<usize>> = BTreeMap::new();
    for (index, set) in sets.iter().enumerate() {
        by_width.entry(set.iter().any(|&delta| i8::try_from(delta).is_err())).or_default().push(index);
    }
    let mut places = vec![VariationIndex::default(); sets.len()];
    for members in by_width.values().flat_map(|members| members.chunks(MAX_COUNT)) {
        let outer = store.item_variation_data.len();
        ensure!(outer < MAX_COUNT, "the GDEF table has too many sets of deltas");
        (0..u16::MAX)
            .zip(members)
            .for_each(|(inner, &index)| places[index] = VariationIndex::new(outer as u16, inner));
        let rows: Vec<&[i16]> = members.iter().map(|&index| &sets[index][..]).collect();
        store.item_variation_data.push(Some(encode(&rows, &region_indices)).into());
    }
    gdef.item_var_store.set(store);
    file.set_table(b"GDEF", &gdef)?;
    Ok(places)
}

/// Leaves out the regions in which nothing varies, and puts those that need two bytes first, as the format asks.
fn encode(rows: &[&[i16]], region_indices: &[u16]) -> ItemVariationData {
    let used = (0..region_indices.len()).filter(|&column| rows.iter().any(|row| row[column] != 0));
    let (narrow, wide): (Vec<usize>, _) =
        used.partition(|&column| rows.iter().all(|row| i8::try_from(row[column]).is_ok()));
    let mut bytes = Vec::new();
    for row in rows {
        bytes.extend(wide.iter().flat_map(|&column| row[column].to_be_bytes()));
        bytes.extend(narrow.iter().map(|&column| row[column].to_be_bytes()[1]));
    }
    let regions = wide.iter().chain(&narrow).map(|&column| region_indices[column]).collect();
    ItemVariationData::new(rows.len() as u16, wide.len() as u16, regions, bytes)
}
