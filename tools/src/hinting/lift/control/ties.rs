//! Finds which control values are tied to others: a child equals its parent below some size.
//!
//! Each value near the child is tried as its parent. A size counts for the tie if the child equals the parent there,
//! and against it if plain rounding gives the child's pixels anyway. The parent with the best balance wins. Ties are
//! one level deep, so no value is both a parent and a child.

use super::observed::{GREATEST_REACH, ObservedValues};
use crate::hinting::lift::step::ValueUse;
use crate::hinting::vtt::Quantity;
use crate::limits::{MAX_DECLARED_VALUES, MAX_TRIED_PARENTS};
use std::collections::{BTreeMap, BTreeSet};

/// In ems: overshoots above this height go up, and those below it go down.
const MID_HEIGHT: f32 = 0.25;
/// A tie must explain this many more sizes than it contradicts.
const LEAST_EVIDENCE: i32 = 2;

#[derive(Clone, Copy)]
pub(super) struct Tie {
    /// The parent's index in the font's `cvt ` table.
    pub parent: u16,
    /// The child equals the parent below this size.
    pub end_size: u16,
}

/// A value that the Control Program is to declare.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub value: ValueUse,
    pub tie: Option<Tie>,
}

/// A possible tie.
struct Candidate {
    tie: Tie,
    /// How many more sizes the tie explains than it contradicts.
    evidence: i32,
}

/// The values in use and their parents. They are ordered by quantity, with parents before children, and then by size.
pub(super) fn tied_entries(values: &ObservedValues, uses: impl Iterator<Item = ValueUse>) -> Vec<Entry> {
    let mut ties: BTreeMap<ValueUse, Option<Tie>> = BTreeMap::new();
    for value in uses.filter(|value| values.units(value.index).is_some()) {
        ties.insert(value, None);
    }
    let children: Vec<ValueUse> = ties.keys().copied().take(MAX_DECLARED_VALUES).collect();
    let mut parents = BTreeSet::new();
    for child in children {
        if parents.contains(&child) {
            continue;
        }
        let may_be_parent = |index| {
            let parent = ValueUse { index, ..child };
            let has_parent = ties.get(&parent).is_some_and(Option::is_some);
            !has_parent && may_inherit(values, child, parent)
        };
        if let Some(tie) = best_tie(values, child.index, may_be_parent) {
            let parent = ValueUse { index: tie.parent, ..child };
            parents.insert(parent);
            ties.insert(parent, None);
            ties.insert(child, Some(tie));
        }
    }
    let mut entries: Vec<Entry> = ties.into_iter().map(|(value, tie)| Entry { value, tie }).collect();
    entries
        .sort_by_key(|entry| (entry.value.quantity, entry.tie.is_some(), values.signed_units(entry.value)));
    entries
}

/// A height is tied only as an overshoot, which lies beyond its parent as seen from mid-height.
fn may_inherit(values: &ObservedValues, child: ValueUse, parent: ValueUse) -> bool {
    let from_mid_height = |value| (f32::from(values.signed_units(value)) - MID_HEIGHT * values.em).abs();
    match child.quantity {
        Quantity::Length(_) => true,
        Quantity::Position(_) => from_mid_height(child) > from_mid_height(parent),
    }
}

fn best_tie(values: &ObservedValues, child: u16, may_be_parent: impl Fn(u16) -> bool) -> Option<Tie> {
    // Of two values that share their pixels, the one that is plainly rounded more often leads the other.
    let child_plain_sizes = plain_sizes(values, child);
    nearest_values(values, child)
        .into_iter()
        .map(|parent| weigh_tie(values, child, parent))
        .filter(|candidate| candidate.evidence >= LEAST_EVIDENCE && may_be_parent(candidate.tie.parent))
        .filter(|candidate| plain_sizes(values, candidate.tie.parent) > child_plain_sizes)
        .max_by_key(|candidate| (candidate.evidence, plain_sizes(values, candidate.tie.parent)))
        .map(|candidate| candidate.tie)
}

/// The values that differ from `child` and are near enough to be its parent, the nearest first.
fn nearest_values(values: &ObservedValues, child: u16) -> Vec<u16> {
    let units = &values.design_units;
    let gap = |other: u16| units[usize::from(other)].abs_diff(units[usize::from(child)]);
    let mut nearest: Vec<u16> = (0..=u16::MAX)
        .take(units.len())
        .filter(|&other| gap(other) > 0 && f32::from(gap(other)) <= GREATEST_REACH * values.em)
        .collect();
    nearest.sort_by_key(|&other| gap(other));
    nearest.truncate(MAX_TRIED_PARENTS);
    nearest
}

/// Sums the evidence from the smallest size up, and ends the tie where the sum first reaches its peak.
fn weigh_tie(values: &ObservedValues, child: u16, parent: u16) -> Candidate {
    let mut best = Candidate { tie: Tie { parent, end_size: 0 }, evidence: 0 };
    let mut evidence = 0;
    for observation in &values.observations {
        let observed = observation.rounded_value(child);
        let equals_parent = observed == observation.rounded_value(parent);
        let is_plain = observed == values.plainly_rounded(child, observation);
        evidence += i32::from(equals_parent) - i32::from(is_plain);
        if evidence > best.evidence {
            best.evidence = evidence;
            best.tie.end_size = u16::from(observation.size) + 1;
        }
    }
    best
}

/// The number of sizes at which a value is what scaling and rounding alone would give.
fn plain_sizes(values: &ObservedValues, index: u16) -> usize {
    let observations = values.observations.iter();
    observations.filter(|each| each.rounded_value(index) == values.plainly_rounded(index, each)).count()
}
