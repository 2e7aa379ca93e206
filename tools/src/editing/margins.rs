//! Where each glyph's origin and advance lie in its drawing.

use super::project::{Glyph, Project};
use glyphfield::spacing::Spacer;
use kurbo::Rect;
use serde::Serialize;
use unicode_normalization::char::is_combining_mark;

/// In ems: the bearings of a glyph that the spacer leaves alone, and the word space of a font without letters.
const PLAIN_BEARING: f64 = 0.05;
const PLAIN_SPACE: f64 = 0.28;

/// The x of a glyph's origin and of the next glyph's, in whole units.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Margins {
    pub start: f64,
    pub end: f64,
}

impl Margins {
    pub(super) fn advance(self) -> f64 {
        (self.end - self.start).max(0.0)
    }

    /// `ink` is at the font's weight, and `number` is the glyph's in the font that `spacer` measured.
    pub(super) fn of(
        glyph: &Glyph,
        ink: Option<Rect>,
        number: u32,
        spacer: &Spacer,
        project: &Project,
    ) -> Self {
        let automatic = Self::automatic(glyph, ink, number, spacer, project.em());
        // A mark has no width to add to.
        let growth = if glyph.start == glyph.end { 0.0 } else { project.weight };
        Self {
            start: glyph.start.map_or(automatic.start, |start| (start - growth).round()),
            end: glyph.end.map_or(automatic.end, |end| (end + growth).round()),
        }
    }

    fn automatic(glyph: &Glyph, ink: Option<Rect>, number: u32, spacer: &Spacer, em: f64) -> Self {
        let Some(ink) = ink else {
            let width = spacer.word_space().map_or(PLAIN_SPACE, f64::from);
            return Self { start: 0.0, end: (width * em).round() };
        };
        if glyph.characters.first().is_some_and(|&character| is_combining_mark(character)) {
            // It hangs back over the letter before it.
            let origin = (ink.center().x + PLAIN_SPACE * em).round();
            return Self { start: origin, end: origin };
        }
        let bearings = spacer.bearings(number).map(|bearings| [bearings.left, bearings.right].map(f64::from));
        let [left, right] = bearings.unwrap_or([PLAIN_BEARING; 2]).map(|bearing| bearing * em);
        let start = (ink.x0 - left).round();
        Self { start, end: start + (left + ink.width() + right).round().max(1.0) }
    }
}
