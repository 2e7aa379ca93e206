//! Fits VTT's cut-in setting, a staircase of a few steps down, to the cut-in that `prep` sets at each size.

use super::observed::{LAST_ADJUSTED_SIZE, LAST_OBSERVED_SIZE, ObservedValues};
use crate::hinting::interpreter::PIXEL;
use crate::hinting::vtt::control::Setting;
use crate::hinting::vtt::template;

/// VTT's setting has room for this many changes after its first cut-in.
const CHANGES: usize = 3;
/// A greater cut-in is recorded as this one, in 64ths of a pixel.
const GREATEST_CUT_IN: i32 = 4 * PIXEL;

/// A cut-in and the size from which it holds.
struct Stair {
    /// In 64ths of a pixel.
    cut_in: i32,
    from_size: u16,
}

pub(super) fn recover(values: &ObservedValues) -> Setting {
    let mut stairs = Vec::new();
    for observation in &values.observations {
        // At large sizes fonts have other ways to let go of their values, which Talk cannot express. A small cut-in
        // stands in for them.
        let greatest = if observation.size > LAST_ADJUSTED_SIZE { PIXEL } else { GREATEST_CUT_IN };
        stairs.push(Stair {
            cut_in: observation.cut_in().clamp(0, greatest),
            from_size: observation.size.into(),
        });
    }
    stairs.push(Stair { cut_in: 0, from_size: u16::from(LAST_OBSERVED_SIZE) + 1 });
    stairs.dedup_by(|later, kept| !is_clear_drop(kept.cut_in, later.cut_in));

    let Some((first, changes)) = stairs.split_first() else { return template::usual_cut_in() };
    let last_changes = &changes[changes.len().saturating_sub(CHANGES)..];
    Setting::CutIn(first.cut_in, last_changes.iter().map(|stair| (stair.cut_in, stair.from_size)).collect())
}

/// A cut-in that is computed from the size shrinks steadily. It earns a new step only when it has halved, or has
/// dropped by half a pixel.
fn is_clear_drop(from: i32, to: i32) -> bool {
    to < from && (2 * to <= from || from - to >= PIXEL / 2)
}
