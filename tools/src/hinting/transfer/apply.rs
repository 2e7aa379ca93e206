//! Writes estimated values into a Control Program.

use super::estimate::{Values, stored_value};
use crate::hinting::vtt::compile::function::{SPLIT_VALUES, VALUE_BETWEEN, VALUE_BY_RATIO};
use crate::hinting::vtt::control::{ControlProgram, Part};
use crate::hinting::vtt::template::{LAST_INHERITING_SIZE, size_that_shows};

/// The size up to which a child should equal its parent, given both before and after.
fn resize(size: u16, [old, new]: [[f32; 2]; 2], is_length: bool, units_per_em: u16) -> u16 {
    /// A size within this factor of the usual one was computed, not chosen.
    const COMPUTED: f32 = 1.2;
    let [old_gap, new_gap] = [old, new].map(|[child, parent]| (child - parent).abs());
    if (old_gap - new_gap).abs() < 1.0 && (!is_length || (old[0] - new[0]).abs() < 1.0) {
        return size;
    }
    let [was_usual, usual] = [old_gap, new_gap].map(|gap| size_that_shows(gap, units_per_em));
    if (1.0 / COMPUTED..COMPUTED).contains(&(f32::from(size) / f32::from(was_usual)))
        || size == LAST_INHERITING_SIZE
    {
        return usual;
    }
    // A chosen size says at which weight in pixels a stem goes its own way. It must not come to hide more.
    let chosen =
        if is_length && new[0] != 0.0 { f32::from(size) * (old[0] / new[0]).abs() } else { size.into() };
    (chosen.round() as u16)
        .min(((f32::from(size) * old_gap / new_gap) as u16).max(usual))
        .clamp(1, LAST_INHERITING_SIZE)
}

/// Writes the `new` values into the program, with the sizes and ratios that depend on them.
pub fn apply(control: &mut ControlProgram, old: &Values, new: &Values, units_per_em: u16) {
    for item in &mut control.items {
        let mut is_void = false;
        match &mut item.part {
            Part::Entry(entry) => {
                entry.value = stored_value(entry, new);
                if let Some(inheritance) = &mut entry.inheritance {
                    let pair = |values: &Values| {
                        Some([*values.get(&entry.number)?, *values.get(&inheritance.parent)?])
                    };
                    if let (Some(old), Some(new)) = (pair(old), pair(new)) {
                        inheritance.size =
                            resize(inheritance.size, [old, new], !inheritance.relative, units_per_em);
                    }
                }
            }
            Part::Call { arguments, function } => {
                is_void = update_ratio(*function, arguments, [old, new], units_per_em).is_none()
            }
            _ => {}
        }
        if is_void {
            item.comment_out("dropped: the target's values are not in such a ratio");
        }
    }
}

/// Gives `None` if the values no longer allow the call.
fn update_ratio(function: u16, arguments: &mut [i32], values: [&Values; 2], units_per_em: u16) -> Option<()> {
    /// In 64ths. Further out, a pixel of rounding in the parents would grow in the child.
    const SOUND_RATIOS: std::ops::RangeInclusive<f32> = -64.0..=128.0;
    let (child, ratio, origin, parent, size) = match (function, arguments) {
        (SPLIT_VALUES, [_, child, ratio, parent, size]) | (VALUE_BY_RATIO, [child, ratio, parent, size]) => {
            (*child, ratio, None, *parent, Some(size))
        }
        (VALUE_BETWEEN, [child, ratio, origin, parent]) => (*child, ratio, Some(*origin), *parent, None),
        _ => return Some(()),
    };
    let [old, new] = values.map(|values| {
        let value = |number: i32| values.get(&(number as u16)).map_or(0.0, |value| value.round());
        [child, parent].map(|number| value(number) - origin.map_or(0.0, value))
    });
    if old != new {
        // VTT's own generator truncates its ratios.
        *ratio = Some((64.0 * new[0] / new[1]).trunc()).filter(|ratio| SOUND_RATIOS.contains(ratio))? as i32;
        if let Some(size) = size {
            *size = resize(*size as u16, [old, new], true, units_per_em).into();
        }
    }
    Some(())
}
