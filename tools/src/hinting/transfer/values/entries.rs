//! Reads the entries of a Control Program as whole values, and finds which of them depend on which.
//!
//! A relative entry (`~`) stores an offset from its parent. Its *whole* value includes the parent's.

use crate::hinting::vtt::compile::function::{SPLIT_VALUES, VALUE_BETWEEN, VALUE_BY_RATIO};
use crate::hinting::vtt::control::{ControlProgram, Entry, Item, Part};
use std::collections::{BTreeMap, BTreeSet};

/// Whole values in font units, by number.
pub(super) type Values = BTreeMap<u16, f32>;

/// The whole value of each entry, multiplied by `scale`.
pub(super) fn whole_values(control: &ControlProgram, scale: f32) -> Values {
    let mut values = Values::new();
    for entry in control.entries() {
        values.insert(entry.number, f32::from(entry.value) * scale + base(entry, &values));
    }
    values
}

/// What the entry must store for its whole value to be the one in `values`.
pub(super) fn stored_value(entry: &Entry, values: &Values) -> i16 {
    match values.get(&entry.number) {
        Some(whole) => (whole.round() - base(entry, values).round()) as i16,
        None => entry.value,
    }
}

/// What the entry's stored value is added to.
fn base(entry: &Entry, values: &Values) -> f32 {
    match entry.inheritance {
        Some(inheritance) if inheritance.relative => values.get(&inheritance.parent).copied().unwrap_or(0.0),
        _ => 0.0,
    }
}

/// A value that is derived from another, through inheritance or through a ratio in `ASM`.
#[derive(Clone, Copy)]
pub(super) struct Dependency {
    pub child: u16,
    pub parent: u16,
}

/// The values that an `ASM` call works out from others.
pub(super) fn ratio_children(control: &ControlProgram) -> BTreeSet<u16> {
    let calls = control.items.iter().filter(|item| matches!(item.part, Part::Call { .. }));
    dependencies_of(calls).into_iter().map(|dependency| dependency.child).collect()
}

/// Every dependency in the program's order, in which parents are defined before their children.
pub(super) fn dependencies(control: &ControlProgram) -> Vec<Dependency> {
    dependencies_of(control.items.iter())
}

fn dependencies_of<'a>(items: impl Iterator<Item = &'a Item>) -> Vec<Dependency> {
    let mut found = Vec::new();
    let mut add =
        |child: i32, parent: i32| found.push(Dependency { child: child as u16, parent: parent as u16 });
    for item in items {
        match &item.part {
            Part::Entry(Entry { number, inheritance: Some(inheritance), .. }) => {
                add((*number).into(), inheritance.parent.into());
            }
            Part::Call { arguments, function } => match (*function, arguments.as_slice()) {
                (SPLIT_VALUES, &[parent, first_child, _, second_child, _]) => {
                    add(first_child, parent);
                    add(second_child, parent);
                }
                (VALUE_BY_RATIO, &[child, _, parent, _]) => add(child, parent),
                (VALUE_BETWEEN, &[child, _, first_parent, second_parent]) => {
                    add(child, first_parent);
                    add(child, second_parent);
                }
                _ => {}
            },
            _ => {}
        }
    }
    found
}
