//! Measures what each hint's control value stands for, in the source's outline and in the target's.

use crate::hinting::transfer::draft::{Draft, Hint};
use crate::hinting::typeface::Typeface;
use crate::hinting::vtt::Quantity;
use crate::sfnt::Glyph;

/// One hint's use of a control value, measured in two sets of outlines, in the units of the second.
#[derive(Clone, Copy)]
pub(super) struct Use {
    pub number: u16,
    pub quantity: Quantity,
    pub before: f32,
    pub after: f32,
}

impl Use {
    /// Absent unless the hint is in force and came from the source with a control value.
    pub fn of(hint: &Hint, glyph: &Glyph) -> Option<Self> {
        if !hint.is_active() {
            return None;
        }
        let before = hint.source_measure?;
        let measured = hint.statement.measure(glyph)?;
        Some(Self {
            number: hint.statement.cvt()?,
            quantity: measured.quantity,
            before,
            after: measured.units,
        })
    }
}

/// Every hint from the source with the index `donor`, with its glyph of the target.
pub(super) fn hints_from<'a>(
    donor: usize,
    drafts: &'a [Draft],
    target: &'a Typeface,
) -> impl Iterator<Item = (&'a Hint, &'a Glyph)> {
    drafts
        .iter()
        .zip(&target.glyphs)
        .filter(move |(draft, _)| draft.origin.as_ref().is_some_and(|origin| origin.donor == donor))
        .flat_map(|(draft, glyph)| draft.hints.iter().map(move |hint| (hint, glyph)))
}
