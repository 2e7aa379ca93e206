//! Recognises the work of ttfautohint, by tracing a sample of glyphs.
//!
//! Its signature in the version string is optional, and stays there when the font is hinted again. So it is known by
//! its method: it copies every segment of a glyph into the twilight zone, fits the copies to the grid, and aligns the
//! outline with them. A designer's hints place the outline's points directly.

use super::sizes::{lenient_programs, prepare_sizes};
use crate::hinting::interpreter::{Action, Event, Machine, Move, PointId};
use crate::hinting::typeface::Typeface;

const SAMPLED_GLYPHS: usize = 24;
const SAMPLED_SIZE: u16 = 16;

/// The ways in which one glyph's program places the points of its outline.
#[derive(Default)]
struct Methods {
    aligns_with_twilight: bool,
    places_directly: bool,
}

impl Methods {
    fn watch(&mut self, event: Event) {
        let Event::Move(Move { point: PointId::Glyph(_), action, .. }) = event else { return };
        match action {
            Action::Align { parent: PointId::Twilight(_) } => self.aligns_with_twilight = true,
            Action::Link { parent: PointId::Glyph(_), .. } | Action::Anchor { control: Some(_), .. } => {
                self.places_directly = true;
            }
            _ => {}
        }
    }
}

/// Whether most of the sampled glyphs are placed only by way of the twilight zone.
pub(super) fn is_ttfautohint(typeface: &Typeface) -> bool {
    let Ok(sizes) = prepare_sizes(&lenient_programs(&typeface.font), &[SAMPLED_SIZE]) else {
        return false;
    };
    let hinted_outlines = (0..=u16::MAX)
        .zip(&typeface.glyphs)
        .filter(|(_, glyph)| !glyph.is_composite() && !glyph.instructions.is_empty())
        .filter_map(|(id, _)| typeface.font.outline(id).ok());
    let mut machine = Machine::default();
    let mut traced = 0;
    let mut indirect = 0;
    for outline in hinted_outlines.take(SAMPLED_GLYPHS) {
        let mut methods = Methods::default();
        let result = machine.trace(&sizes[0], &outline, &outline.program, &mut |event| methods.watch(event));
        traced += usize::from(result.is_ok());
        indirect += usize::from(methods.aligns_with_twilight && !methods.places_directly);
    }
    2 * indirect > traced
}
