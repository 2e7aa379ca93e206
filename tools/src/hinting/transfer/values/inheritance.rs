//! Limits inheritance between stems, by running the Control Program at text sizes.
//!
//! Inheritances and ratios that suited the source's weights can add up in the target's, until a stem is a whole pixel
//! too heavy. The inheritance of such a stem is ended at the first size where that happens. In grey, current font
//! programs ignore that size, so one that still does harm is then removed.

use super::pixels::Prep;
use super::target::TargetValues;
use crate::hinting::interpreter::{PIXEL, Rounding, Size};
use crate::hinting::transfer::sizes::READING_SIZES;
use crate::hinting::vtt::control::{Entry, Inheritance};
use anyhow::Result;
use std::collections::BTreeMap;

/// In pixels. Rounding alone errs by a half, and keeping stems alike is worth a little more.
const MAX_ERROR: f32 = 0.65;
/// A stem may be wrong only because its parent is, so each generation is corrected after the one before it has been run.
const MOST_RUNS: usize = 8;

pub fn limit_inheritance(values: &mut TargetValues, prep: Prep) -> Result<()> {
    for _ in 0..MOST_RUNS {
        let faults = first_faults(values, prep)?;
        if faults.is_empty() {
            break;
        }
        for entry in values.control.entries_mut() {
            let (Some(&size), Some(inheritance)) = (faults.get(&entry.number), entry.inheritance) else {
                continue;
            };
            if !faults.contains_key(&inheritance.parent) {
                entry.inheritance = (size < inheritance.size).then_some(Inheritance { size, ..inheritance });
            }
        }
    }
    Ok(())
}

/// For each changed stem that inheritance puts too far from its own weight, the first size at which it does.
fn first_faults(values: &TargetValues, prep: Prep) -> Result<BTreeMap<u16, u16>> {
    // A relative entry is a height, and one with deltas departs from its weight on purpose.
    let inherits_weight =
        |entry: &&Entry| entry.inheritance.is_some_and(|each| !each.relative) && entry.deltas.is_empty();
    let stems = values
        .control
        .entries()
        .filter(inherits_weight)
        .filter(|entry| values.changed.contains(&entry.number));
    let mut faults = BTreeMap::new();
    if stems.clone().next().is_none() {
        return Ok(faults);
    }
    for (ppem, size) in prep.sizes(&values.control, READING_SIZES)? {
        for entry in stems.clone().filter(|entry| weight_error(entry, &size) > MAX_ERROR) {
            faults.entry(entry.number).or_insert(ppem);
        }
    }
    Ok(faults)
}

/// How many pixels a hinted stem is from its own weight. Neither counts as less than a pixel.
fn weight_error(entry: &Entry, size: &Size) -> f32 {
    let in_pixels = |length: i32| (length as f32 / PIXEL as f32).abs().max(1.0);
    let hinted = Rounding::Grid.apply(size.control_values()[usize::from(entry.number)]);
    let unhinted = size.scale(entry.value.into());
    (in_pixels(hinted) - in_pixels(unhinted)).abs()
}
