//! Verifies inheritance between stems. Ties and ratios that suited the source's weights can compound in the
//! target's, until a stem is a whole pixel too heavy.

use super::values::Settled;
use crate::hinting::interpreter::{PIXEL, Rounding, Size, Version};
use crate::hinting::vtt::compile::{Context, FontProgram, shared_programs};
use crate::hinting::vtt::control::Inheritance;
use crate::sfnt::HintLimits;
use anyhow::{Context as _, Result};
use std::ops::RangeInclusive;

/// Beyond these sizes a pixel is a small part of a stem.
const TEXT_SIZES: RangeInclusive<u16> = 9..=24;
/// In pixels. Rounding alone errs by a half, and keeping stems alike is worth a little more.
const MAX_ERROR: f32 = 0.65;

/// Ends each changed stem's inheritance at the first size where it would be too far from its own weight. In grey,
/// current font programs ignore that size, so an inheritance that still does harm is then removed.
pub(super) fn loosen(
    values: &mut Settled,
    font_program: &FontProgram,
    limits: HintLimits,
    units_per_em: u16,
) -> Result<()> {
    for removes in [false, true] {
        let programs = shared_programs(&Context::new(&values.control, font_program, units_per_em), limits)
            .context("the source's Control Program cannot be compiled")?;
        let mut is_sound = true;
        for ppem in TEXT_SIZES {
            let size = Size::new(&programs, ppem, Version::V35)
                .context("the source's font program or Control Program fails")?;
            for entry in values.control.entries_mut().filter(|entry| values.changed.contains(&entry.number)) {
                let Some(tie) = entry.inheritance.filter(|tie| !tie.relative) else { continue };
                let hinted = Rounding::Grid.apply(size.control_values()[usize::from(entry.number)]);
                let lengths = [hinted, size.scale(entry.value.into())];
                let [hinted, own] = lengths.map(|length| (length as f32 / PIXEL as f32).abs().max(1.0));
                if (hinted - own).abs() > MAX_ERROR && entry.deltas.is_empty() {
                    entry.inheritance = (!removes).then(|| Inheritance { size: tie.size.min(ppem), ..tie });
                    is_sound = false;
                }
            }
        }
        if is_sound {
            break;
        }
    }
    Ok(())
}
