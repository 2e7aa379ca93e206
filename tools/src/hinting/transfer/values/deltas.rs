//! Drops the deltas that the new control values have made stale.
//!
//! A delta corrects the pixels that one outline gives with one set of values. It is kept only if neither has changed.

use super::entries::{Dependency, dependencies};
use super::target::TargetValues;
use crate::hinting::transfer::donor::Donor;
use crate::hinting::transfer::draft::{Draft, Fate, Hint};
use crate::hinting::vtt::ControlProgram;
use crate::hinting::vtt::compile::drop_value_deltas;
use std::collections::BTreeSet;

/// Drops the deltas of each value that has changed, or that a redrawn glyph relies on.
pub(super) fn drop_stale_value_deltas(values: &mut TargetValues, donors: &[Donor], drafts: &[Draft]) {
    let mut stale = values.changed.clone();
    // A lifted delta only records how `prep` rounds the value, which holds for any glyph.
    if !donors.iter().all(|donor| donor.is_lifted) {
        stale.extend(values_of_redrawn_glyphs(&values.control, drafts));
    }
    drop_value_deltas(&mut values.control, |number| stale.contains(&number));
}

/// The values that the hints of redrawn glyphs name, and all of their ancestors.
fn values_of_redrawn_glyphs(control: &ControlProgram, drafts: &[Draft]) -> BTreeSet<u16> {
    let hints = drafts.iter().filter(|draft| !draft.is_intact).flat_map(|draft| &draft.hints);
    let mut numbers: BTreeSet<u16> = hints.filter_map(|hint| hint.statement.cvt()).collect();
    for Dependency { child, parent } in dependencies(control).into_iter().rev() {
        if numbers.contains(&child) {
            numbers.insert(parent);
        }
    }
    numbers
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
