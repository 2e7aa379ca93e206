//! Drops the deltas that the new control values have made stale.
//!
//! A value's delta chooses its pixels at one size, and holds as long as the value does. A glyph's delta corrects the
//! pixels that one outline gives with one set of values, and is kept only if neither has changed.

use super::merge::SourceValue;
use super::target::TargetValues;
use crate::hinting::transfer::donor::Donor;
use crate::hinting::transfer::draft::{Draft, Fate, Hint};
use crate::hinting::vtt::compile::drop_value_deltas;
use crate::hinting::vtt::{ControlProgram, Delta, DeltaMode};
use std::collections::BTreeMap;

/// Drops the deltas of each value that has changed, and records them.
pub(super) fn drop_stale_value_deltas(values: &mut TargetValues) {
    for (number, texts) in drop_value_deltas(&mut values.control, |number| values.changed.contains(&number)) {
        if let Some(record) = values.records.get_mut(&number) {
            record.dropped_deltas = texts;
        }
    }
}

/// The deltas that apply in every rendering, of each value that has any.
pub(super) fn plain_deltas(control: &ControlProgram) -> BTreeMap<u16, Vec<Delta>> {
    let mut deltas = BTreeMap::<u16, Vec<Delta>>::new();
    for entry in control.entries() {
        for list in entry.deltas.iter().filter(|list| list.mode == DeltaMode::Always) {
            deltas.entry(entry.number).or_default().extend(list.deltas.iter().cloned());
        }
    }
    deltas
}

/// Records the deltas that the sources' values had, and that the merged ones lack.
pub(super) fn record_unmerged_deltas(
    values: &mut TargetValues,
    donors: &[Donor],
    numbers: &BTreeMap<SourceValue, u16>,
) {
    let kept = plain_deltas(&values.control);
    for (index, donor) in donors.iter().enumerate() {
        for (number, mut texts) in drop_value_deltas(&mut donor.control.clone(), |_| true) {
            let merged = numbers.get(&SourceValue { donor: index, number });
            let Some(record) = merged.and_then(|number| values.records.get_mut(number)) else { continue };
            for delta in kept.get(&record.number).into_iter().flatten() {
                texts.retain(|text| *text != delta.to_string());
            }
            record.dropped_deltas.extend(texts);
        }
    }
}

/// Drops the deltas of an unchanged glyph, if any of its hints or their values have changed.
pub(super) fn drop_stale_point_deltas(draft: &mut Draft, values: &TargetValues) {
    let has_changed = |hint: &Hint| {
        hint.fate != Fate::Kept || hint.statement.cvts().any(|number| values.changed.contains(&number))
    };
    if draft.is_intact && draft.hints.iter().any(has_changed) {
        draft.drop_deltas();
    }
}
