//! Recognises the work of ttfautohint.

use crate::hinting::interpreter::{Action, Event, Machine, PointId};
use crate::hinting::typeface::Typeface;

const SAMPLED_GLYPHS: usize = 24;
const SAMPLED_SIZE: u16 = 16;

/// Its signature in the version string is optional, and outlives its hints. So it is known by its method: it
/// copies every segment of a glyph into the twilight zone, fits the copies, and aligns the outline with them.
pub(super) fn is_ttfautohint(typeface: &Typeface) -> bool {
    let Ok(sizes) = super::sizes_of(&super::programs_of(&typeface.font), &[SAMPLED_SIZE]) else {
        return false;
    };
    let hinted = (0..=u16::MAX)
        .zip(&typeface.glyphs)
        .filter(|(_, glyph)| !glyph.is_composite() && !glyph.instructions.is_empty());
    let mut machine = Machine::default();
    let mut sampled = 0;
    let mut indirect = 0;
    for outline in hinted.filter_map(|(id, _)| typeface.font.outline(id).ok()).take(SAMPLED_GLYPHS) {
        let mut aligns_with_copies = false;
        let mut places_directly = false;
        let mut watch = |event| {
            if let Event::Move(step) = event
                && matches!(step.point, PointId::Glyph(_))
            {
                aligns_with_copies |= matches!(step.action, Action::Align { parent: PointId::Twilight(_) });
                places_directly |= matches!(
                    step.action,
                    Action::Link { parent: PointId::Glyph(_), .. } | Action::Anchor { control: Some(_), .. }
                );
            }
        };
        sampled += usize::from(machine.trace(&sizes[0], &outline, &outline.program, &mut watch).is_ok());
        indirect += usize::from(aligns_with_copies && !places_directly);
    }
    2 * indirect > sampled
}
