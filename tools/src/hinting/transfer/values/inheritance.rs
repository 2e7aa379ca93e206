//! Limits inheritance between stems, by running the Control Program at text sizes.
//!
//! Inheritances and ratios that suited the source's weights can add up in the target's, until a stem is a whole pixel
//! too heavy. The inheritance of such a stem is ended at the first size where that happens. In grey, current font
//! programs ignore that size, so one that still does harm is then removed.

use super::target::TargetValues;
use crate::hinting::interpreter::{PIXEL, Programs, Rounding, Size, Version};
use crate::hinting::vtt::compile::{Context, FontProgram, shared_programs};
use crate::hinting::vtt::control::{Entry, Inheritance};
use crate::sfnt::HintLimits;
use anyhow::{Context as _, Result};
use std::ops::RangeInclusive;

/// Beyond these sizes a pixel is a small part of a stem.
const TEXT_SIZES: RangeInclusive<u16> = 9..=24;
/// In pixels. Rounding alone errs by a half, and keeping stems alike is worth a little more.
const MAX_ERROR: f32 = 0.65;

#[derive(Clone, Copy)]
enum Correction {
    EndEarlier,
    Remove,
}

pub fn limit_inheritance(
    values: &mut TargetValues,
    font_program: &FontProgram,
    limits: HintLimits,
    units_per_em: u16,
) -> Result<()> {
    for correction in [Correction::EndEarlier, Correction::Remove] {
        let context = Context::new(&values.control, font_program, units_per_em);
        let programs =
            shared_programs(&context, limits).context("the source's Control Program cannot be compiled")?;
        let corrected_any = correct_stems(values, &programs, correction)?;
        if !corrected_any {
            break;
        }
    }
    Ok(())
}

/// Corrects each changed stem that `programs` put too far from its own weight, and tells whether there was any.
fn correct_stems(values: &mut TargetValues, programs: &Programs, correction: Correction) -> Result<bool> {
    let mut corrected_any = false;
    for ppem in TEXT_SIZES {
        let size = Size::new(programs, ppem, Version::V35)
            .context("the source's font program or Control Program fails")?;
        for entry in values.control.entries_mut().filter(|entry| values.changed.contains(&entry.number)) {
            let Some(inheritance) = entry.inheritance else { continue };
            // A relative entry is a height, and one with deltas departs from its weight on purpose.
            if inheritance.relative || !entry.deltas.is_empty() || weight_error(entry, &size) <= MAX_ERROR {
                continue;
            }
            entry.inheritance = match correction {
                Correction::EndEarlier => {
                    Some(Inheritance { size: inheritance.size.min(ppem), ..inheritance })
                }
                Correction::Remove => None,
            };
            corrected_any = true;
        }
    }
    Ok(corrected_any)
}

/// How many pixels a hinted stem is from its own weight. Neither counts as less than a pixel.
fn weight_error(entry: &Entry, size: &Size) -> f32 {
    let in_pixels = |length: i32| (length as f32 / PIXEL as f32).abs().max(1.0);
    let hinted = Rounding::Grid.apply(size.control_values()[usize::from(entry.number)]);
    let unhinted = size.scale(entry.value.into());
    (in_pixels(hinted) - in_pixels(unhinted)).abs()
}
