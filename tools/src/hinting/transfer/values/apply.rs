//! Writes estimated values into a source's own Control Program, and keeps the rest of its text.
//!
//! Two things in such a program were worked out from the old values, and are worked out again: the size at which a
//! child stops inheriting from its parent, and the ratios by which `ASM` calls derive one value from another.

use super::entries::{Values, stored_value};
use crate::hinting::vtt::compile::function::{SPLIT_VALUES, VALUE_BETWEEN, VALUE_BY_RATIO};
use crate::hinting::vtt::control::{ControlProgram, Entry, Part};
use crate::hinting::vtt::template::{LAST_INHERITING_SIZE, size_that_shows};
use std::ops::RangeInclusive;

/// An inheritance size within this factor of the usual one was computed by VTT, and not chosen by the designer.
const COMPUTED_SIZE_FACTOR: f32 = 1.2;
/// In 64ths. With a ratio further out, a pixel of rounding in the parents would grow in the child.
const SOUND_RATIOS: RangeInclusive<f32> = -64.0..=128.0;

/// A value and the one that it is derived from, in font units.
#[derive(Clone, Copy, PartialEq)]
struct ChildAndParent {
    child: f32,
    parent: f32,
}

impl ChildAndParent {
    fn gap(self) -> f32 {
        (self.child - self.parent).abs()
    }
}

/// Replaces the `old` values of the program by the `new` ones.
pub(super) fn apply(control: &mut ControlProgram, old: &Values, new: &Values, units_per_em: u16) {
    for item in &mut control.items {
        match &mut item.part {
            Part::Entry(entry) => update_entry(entry, old, new, units_per_em),
            Part::Call { arguments, function } => {
                let Some(call) = RatioCall::read(*function, arguments) else { continue };
                if !call.update(old, new, units_per_em) {
                    item.comment_out("dropped: the target's values are not in such a ratio");
                }
            }
            _ => {}
        }
    }
}

fn update_entry(entry: &mut Entry, old: &Values, new: &Values, units_per_em: u16) {
    entry.value = stored_value(entry, new);
    let Some(inheritance) = &mut entry.inheritance else { return };
    let look_up = |values: &Values| {
        Some(ChildAndParent { child: *values.get(&entry.number)?, parent: *values.get(&inheritance.parent)? })
    };
    if let Some(old) = look_up(old)
        && let Some(new) = look_up(new)
    {
        let is_length = !inheritance.relative;
        inheritance.size = inheritance_size(inheritance.size, old, new, is_length, units_per_em);
    }
}

/// The size below which the `new` child should equal its parent, given the size for the `old` one.
fn inheritance_size(
    old_size: u16,
    old: ChildAndParent,
    new: ChildAndParent,
    is_length: bool,
    units_per_em: u16,
) -> u16 {
    let has_same_gap = (old.gap() - new.gap()).abs() < 1.0;
    let has_same_child = (old.child - new.child).abs() < 1.0;
    if has_same_gap && (has_same_child || !is_length) {
        return old_size;
    }
    // The usual size is that at which the gap grows to half a pixel.
    let old_usual_size = size_that_shows(old.gap(), units_per_em);
    let usual_size = size_that_shows(new.gap(), units_per_em);
    let factor = f32::from(old_size) / f32::from(old_usual_size);
    let was_computed = (1.0 / COMPUTED_SIZE_FACTOR..COMPUTED_SIZE_FACTOR).contains(&factor);
    if was_computed || old_size == LAST_INHERITING_SIZE {
        return usual_size;
    }
    // The designer chose the weight in pixels at which a stem leaves its parent, so that weight is kept.
    let scale = if is_length && new.child != 0.0 { (old.child / new.child).abs() } else { 1.0 };
    let chosen_size = (f32::from(old_size) * scale).round() as u16;
    // The inheritance may not hide a larger gap in pixels than it did, or than the usual size does.
    let size_of_same_gap = (f32::from(old_size) * old.gap() / new.gap()) as u16;
    chosen_size.min(size_of_same_gap.max(usual_size)).clamp(1, LAST_INHERITING_SIZE)
}

/// The arguments of a call that sets one value to a share of another.
struct RatioCall<'a> {
    child: i32,
    parent: i32,
    /// The value from which both are measured, if that is not zero.
    origin: Option<i32>,
    /// In 64ths.
    ratio: &'a mut i32,
    /// The size below which the child equals its parent.
    size: Option<&'a mut i32>,
}

impl<'a> RatioCall<'a> {
    /// Absent for any other call.
    fn read(function: u16, arguments: &'a mut [i32]) -> Option<Self> {
        match (function, arguments) {
            (SPLIT_VALUES, [_, child, ratio, parent, size])
            | (VALUE_BY_RATIO, [child, ratio, parent, size]) => {
                Some(Self { child: *child, parent: *parent, origin: None, ratio, size: Some(size) })
            }
            (VALUE_BETWEEN, [child, ratio, origin, parent]) => {
                Some(Self { child: *child, parent: *parent, origin: Some(*origin), ratio, size: None })
            }
            _ => None,
        }
    }

    fn look_up(&self, values: &Values) -> ChildAndParent {
        let value = |number: i32| values.get(&(number as u16)).map_or(0.0, |value| value.round());
        let origin = self.origin.map_or(0.0, value);
        ChildAndParent { child: value(self.child) - origin, parent: value(self.parent) - origin }
    }

    /// Rewrites the ratio and the size. Gives false if the new values have no sound ratio.
    fn update(self, old: &Values, new: &Values, units_per_em: u16) -> bool {
        let old = self.look_up(old);
        let new = self.look_up(new);
        if old == new {
            return true;
        }
        // VTT's own generator truncates its ratios.
        let ratio = (64.0 * new.child / new.parent).trunc();
        if !SOUND_RATIOS.contains(&ratio) {
            return false;
        }
        *self.ratio = ratio as i32;
        if let Some(size) = self.size {
            *size = inheritance_size(*size as u16, old, new, true, units_per_em).into();
        }
        true
    }
}
