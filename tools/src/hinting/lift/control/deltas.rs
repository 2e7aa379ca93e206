//! Finds a control value's deltas, by comparing what `prep` leaves at each size with what VTT would compute from the
//! value's units and its tie.

use super::observed::{LAST_ADJUSTED_SIZE, Observation, ObservedValues};
use super::ties::Entry;
use crate::hinting::interpreter::PIXEL;
use crate::hinting::vtt::{Delta, Quantity};
use std::collections::BTreeMap;

/// Only a difference of one pixel is recorded, which is where `prep` has rounded the value the other way.
pub(super) fn recover(values: &ObservedValues, entry: Entry) -> Vec<Delta> {
    let sign = if entry.value.is_negated { -1 } else { 1 };
    let mut amounts = BTreeMap::new();
    for observation in values.observations.iter().filter(|each| each.size <= LAST_ADJUSTED_SIZE) {
        let observed = observation.rounded_value(entry.value.index);
        let amount = observed.wrapping_sub(expected(values, entry, observation)).wrapping_mul(sign);
        if amount.unsigned_abs() == PIXEL as u32 {
            amounts.insert(observation.size.into(), amount);
        }
    }
    Delta::list(&amounts)
}

/// What the entry would give at one size without deltas, in 64ths of a pixel.
fn expected(values: &ObservedValues, entry: Entry, observation: &Observation) -> i32 {
    let index = entry.value.index;
    let Some(tie) = entry.tie else { return values.plainly_rounded(index, observation) };
    let inherited = observation.rounded_value(tie.parent);
    if u16::from(observation.size) < tie.end_size {
        return inherited;
    }
    match entry.value.quantity {
        // A tied height is declared as an offset from its parent, and the offset is rounded by itself.
        Quantity::Position(_) => {
            let offset =
                values.units(index).zip(values.units(tie.parent)).map_or(0, |(own, parent)| own - parent);
            inherited.wrapping_add(observation.scale_and_round(offset))
        }
        Quantity::Length(_) => values.plainly_rounded(index, observation),
    }
}
