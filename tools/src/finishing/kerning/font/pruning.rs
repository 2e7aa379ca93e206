//! Drops the lookups of a `GPOS` table that nothing uses any more.

use read_fonts::{FontData, FontRead};
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use write_fonts::from_obj::ToOwnedTable;
use write_fonts::tables::gpos::{ExtensionSubtable, Gpos, PositionLookup, PositionLookupList};
use write_fonts::tables::layout::{ChainedSequenceContext, SequenceContext, SequenceLookupRecord};

pub struct Pruned {
    /// A table that has only lookups.
    pub table: Vec<u8>,
    /// The new index of each lookup that stays.
    pub indices: BTreeMap<u16, u16>,
}

/// The calls of each rule of a contextual subtable.
type Calls<'a> = Vec<&'a mut Vec<SequenceLookupRecord>>;

/// The calls of the rules in some sets, whose fields have other names in each format.
macro_rules! calls_in {
    ($sets:expr, $rules:ident) => {{
        let rules = $sets.iter_mut().filter_map(|set| set.as_mut()).flat_map(|set| &mut set.$rules);
        Some(rules.map(|rule| &mut rule.seq_lookup_records).collect())
    }};
}

fn context_calls(subtable: &mut SequenceContext) -> Option<Calls<'_>> {
    match subtable {
        SequenceContext::Format1(table) => calls_in!(table.seq_rule_sets, seq_rules),
        SequenceContext::Format2(table) => calls_in!(table.class_seq_rule_sets, class_seq_rules),
        SequenceContext::Format3(table) => Some(vec![&mut table.seq_lookup_records]),
        _ => None,
    }
}

fn chain_calls(subtable: &mut ChainedSequenceContext) -> Option<Calls<'_>> {
    match subtable {
        ChainedSequenceContext::Format1(table) => calls_in!(table.chained_seq_rule_sets, chained_seq_rules),
        ChainedSequenceContext::Format2(table) => {
            calls_in!(table.chained_class_seq_rule_sets, chained_class_seq_rules)
        }
        ChainedSequenceContext::Format3(table) => Some(vec![&mut table.seq_lookup_records]),
        _ => None,
    }
}

/// The places where a lookup names others, unless it has a format that is not known here.
fn called_indices(lookup: &mut PositionLookup) -> Option<Vec<&mut u16>> {
    let calls: Option<Vec<Calls>> = match lookup {
        PositionLookup::Contextual(lookup) => {
            lookup.subtables.iter_mut().map(|table| context_calls(table)).collect()
        }
        PositionLookup::ChainContextual(lookup) => {
            lookup.subtables.iter_mut().map(|table| chain_calls(table)).collect()
        }
        PositionLookup::Extension(lookup) => (lookup.subtables.iter_mut())
            .map(|table| match &mut **table {
                ExtensionSubtable::Contextual(table) => context_calls(&mut table.extension),
                ExtensionSubtable::ChainContextual(table) => chain_calls(&mut table.extension),
                _ => Some(Vec::new()),
            })
            .collect(),
        _ => Some(Vec::new()),
    };
    Some(calls?.into_iter().flatten().flatten().map(|call| &mut call.lookup_list_index).collect())
}

/// The table with only the lookups `used` and those that they call. Gives `None` if that is all of them, or if they
/// cannot be written again as they are.
pub fn prune(table: &[u8], used: &BTreeSet<u16>) -> Option<Pruned> {
    let list =
        read_fonts::tables::gpos::Gpos::read(FontData::new(table)).ok()?.original_lookup_list()?.ok()?;
    let mut kept: BTreeMap<u16, PositionLookup> = BTreeMap::new();
    let mut pending: Vec<u16> = used.iter().copied().collect();
    while let Some(index) = pending.pop() {
        if let Entry::Vacant(place) = kept.entry(index) {
            let mut lookup: PositionLookup = list.lookups().get(index.into()).ok()?.to_owned_table();
            pending.extend(called_indices(&mut lookup)?.into_iter().map(|called| *called));
            place.insert(lookup);
        }
    }
    if kept.len() == usize::from(list.lookup_count()) {
        return None;
    }
    let indices: BTreeMap<u16, u16> = kept.keys().copied().zip(0..u16::MAX).collect();
    for lookup in kept.values_mut() {
        called_indices(lookup)?.into_iter().for_each(|called| *called = indices[called]);
    }
    let lookups = PositionLookupList::new(kept.into_values().collect());
    let table = write_fonts::dump_table(&Gpos::new(Default::default(), Default::default(), lookups)).ok()?;
    Some(Pruned { table, indices })
}
