//! Control values across a variable target.

use super::Draft;
use super::estimate::{self, Use, stored_value, whole_values};
use super::hint::active;
use super::stems::Stems;
use crate::hinting::typeface::{Typeface, flatten};
use crate::hinting::vtt::{ControlProgram, Master, ValueVariations};
use crate::limits::MAX_MEASURED_MASTERS;

/// Estimates the values at each master of a variable target, and at the ends of its axes.
pub(super) fn vary(control: &ControlProgram, target: &Typeface, drafts: &[Draft]) -> ValueVariations {
    let mut locations = target.font.extremes();
    for peak in target.font.masters().into_iter().take(MAX_MEASURED_MASTERS) {
        let is_inside = peak.iter().all(|value| value.to_f32().abs() <= 1.0);
        if is_inside && !locations.contains(&peak) && peak.iter().any(|value| value.to_bits() != 0) {
            locations.push(peak);
        }
    }
    let old = whole_values(control, 1.0);
    let stems = Stems::measure(target, &target.font);
    let master = |location: Vec<read_fonts::types::F2Dot14>| {
        let instance = target.font.at(&location);
        let mut uses = Vec::new();
        for (id, (draft, glyph)) in (0..=u16::MAX).zip(drafts.iter().zip(&target.glyphs)) {
            let Some(Ok(outline)) = (!draft.hints.is_empty()).then(|| instance.outline(id)) else { continue };
            let varied = flatten(&outline);
            uses.extend(active(&draft.hints).filter_map(|statement| {
                let before = statement.measure(glyph)?;
                let after = statement.measure(&varied)?;
                Some(Use {
                    number: statement.cvt()?,
                    quantity: before.quantity,
                    before: before.units,
                    after: after.units,
                })
            }));
        }
        stems.add_uses(&Stems::measure(target, &instance), control, target.em(), &mut uses);
        let new = estimate::estimate(control, &old, &uses);
        let values = control.entries().map(|entry| (entry.number, stored_value(entry, &new))).collect();
        Master {
            location: location.iter().map(|value| value.to_bits()).collect(),
            values,
            name: String::new(),
        }
    };
    ValueVariations { masters: locations.into_iter().map(master).collect() }
}
