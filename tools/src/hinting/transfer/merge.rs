//! Merges the control values of several sources by what they measure in the target.

use crate::hinting::vtt::Quantity;
use crate::hinting::vtt::control::ControlProgram;
use crate::hinting::vtt::template::{self, FIRST_FREE_VALUE, Value, size_that_shows};
use crate::limits::MAX_DECLARED_VALUES;
use std::collections::BTreeMap;

/// In ems: heights this close are one, and a round one this close to a flat one is its overshoot.
const SAME_HEIGHT: f32 = 0.005;
const OVERSHOOT: f32 = 0.025;
/// As a share of the length: stems this close are one, and these keep the same pixels at small sizes.
const SAME_STEM: f32 = 0.04;
const RELATED_STEM: f32 = 0.25;

/// A source's index, and the number of one of its values.
pub(super) type Key = (usize, u16);

/// A source's value, as estimated for the target.
pub(super) struct Candidate {
    pub key: Key,
    pub quantity: Quantity,
    pub units: f32,
    pub uses: usize,
    /// Most of its points lie on curves.
    pub is_round: bool,
}

/// Gives one Control Program, and each candidate's number in it.
pub(super) fn merge(
    mut candidates: Vec<Candidate>,
    units_per_em: u16,
) -> (ControlProgram, BTreeMap<Key, u16>) {
    let em = f32::from(units_per_em);
    // Flat heights and common stems come first, so that they become the parents.
    candidates.sort_by_key(|candidate| {
        (candidate.quantity, candidate.is_round, std::cmp::Reverse(candidate.uses), candidate.key)
    });
    let mut values = Vec::<Value>::new();
    let mut numbers = BTreeMap::new();
    for Candidate { key, quantity, units, .. } in candidates {
        let is_position = matches!(quantity, Quantity::Position(_));
        let (same, related) = if is_position {
            (SAME_HEIGHT * em, OVERSHOOT * em)
        } else {
            (SAME_STEM * units, RELATED_STEM * units)
        };
        let gap = |value: &Value| (f32::from(value.units) - units).abs();
        let alike = values.iter().filter(|value| value.quantity == quantity);
        let number = FIRST_FREE_VALUE + values.len() as u16;
        if let Some(twin) = alike.clone().find(|value| gap(value) <= same) {
            numbers.insert(key, twin.number);
        } else if usize::from(number) < MAX_DECLARED_VALUES {
            let parent = alike.clone().find(|value| value.tie.is_none() && gap(value) <= related);
            let tie = parent.map(|parent| (parent.number, size_that_shows(gap(parent), units_per_em)));
            values.push(Value {
                number,
                quantity,
                units: units.round() as i16,
                tie,
                is_rounded: is_position && tie.is_none(),
                deltas: Vec::new(),
            });
            numbers.insert(key, number);
        }
    }
    (
        template::control_program(
            "Merged from several sources by hint-transfer",
            template::usual_cut_in(),
            &values,
        ),
        numbers,
    )
}
