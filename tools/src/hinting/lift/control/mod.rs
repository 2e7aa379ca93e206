//! Recovers a Control Program from what `prep` does to the control values at each size.
//!
//! The code of `prep` is never read, since every tool and designer writes it differently.
//!
//! 1. `observed` runs it at each size, and finds what each value stands for in font units.
//! 2. `ties` finds the values that equal another at small sizes, which VTT calls inheritance.
//! 3. `deltas` records the sizes at which a value departs from what rounding and its tie would give.
//! 4. `cut_in` fits VTT's setting to the cut-in of each size.

mod cut_in;
mod deltas;
mod observed;
mod ties;

pub(super) use observed::ObservedValues;

use super::step::{ValueNumbers, ValueUse};
use crate::hinting::vtt::ControlProgram;
use crate::hinting::vtt::template::{self, FIRST_FREE_VALUE, Value};
use crate::limits::MAX_DECLARED_VALUES;
use ties::Entry;

const HEADING: &str = "Recovered from the font's instructions by hint-transfer";

pub(super) struct Recovered {
    pub program: ControlProgram,
    pub numbers: ValueNumbers,
}

/// Declares the values that glyphs use, and their parents, for as long as VTT has numbers for them.
pub(super) fn recover(values: &ObservedValues, uses: impl Iterator<Item = ValueUse>) -> Recovered {
    let entries = ties::tied_entries(values, uses);
    let free_numbers = FIRST_FREE_VALUE..MAX_DECLARED_VALUES as u16;
    let numbers: ValueNumbers = entries.iter().map(|entry| entry.value).zip(free_numbers).collect();
    let declared: Vec<Value> = entries.iter().filter_map(|&entry| declare(values, entry, &numbers)).collect();
    let program = template::control_program(HEADING, cut_in::recover(values), &declared);
    Recovered { program, numbers }
}

/// Gives `None` for an entry that got no number.
fn declare(values: &ObservedValues, entry: Entry, numbers: &ValueNumbers) -> Option<Value> {
    let Entry { value, tie } = entry;
    let numbered_tie = tie.and_then(|tie| {
        let parent_number = *numbers.get(&ValueUse { index: tie.parent, ..value })?;
        Some((parent_number, tie.end_size))
    });
    Some(Value {
        number: *numbers.get(&value)?,
        quantity: value.quantity,
        units: values.signed_units(value),
        tie: numbered_tie,
        is_rounded: tie.is_none() && values.is_always_whole(value.index),
        deltas: deltas::recover(values, entry),
        note: String::new(),
    })
}
