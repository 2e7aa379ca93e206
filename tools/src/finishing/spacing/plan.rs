//! How far each glyph moves and how wide it becomes, in whole font units.

use super::SpaceOptions;
use crate::sfnt::Move;
use anyhow::{Context, Result};
use glyphfield::Font;
use glyphfield::shape::Rect;
use glyphfield::spacing::Bearings;
use kurbo::{Affine, Vec2};

/// In ems. A composite whose own shape asks for this much more room than its base has, such as IJ, is not a form of it.
const MOST_EXTRA_ROOM: f64 = 0.15;
/// In font units: what rounding may put between a composite and its base.
const ROUNDING: f64 = 2.0;
const COMBINING_MARKS: std::ops::RangeInclusive<char> = '\u{300}'..='\u{36F}';
const WORD_SPACES: [char; 2] = [' ', '\u{A0}'];

/// A component of a glyph.
pub(super) struct Part {
    pub glyph: usize,
    pub transform: Affine,
    /// The whole takes its origin and advance from this part, whatever its own metrics say.
    pub lends_metrics: bool,
}

pub(super) struct Plan {
    /// One for each glyph.
    pub moves: Vec<Move>,
    /// The boxes of the glyphs' ink before they move, in font units. An empty glyph has none.
    pub inks: Vec<Option<kurbo::Rect>>,
    old_advances: Vec<u16>,
}

fn to_units(ink: Rect, units_per_em: f64) -> kurbo::Rect {
    kurbo::Rect::new(ink.x_min.into(), ink.y_min.into(), ink.x_max.into(), ink.y_max.into())
        .scale_from_origin(units_per_em)
}

fn move_to(bearings: Bearings, ink: kurbo::Rect, units_per_em: f64) -> Move {
    let left = f64::from(bearings.left) * units_per_em;
    let right = f64::from(bearings.right) * units_per_em;
    // The advance does not depend on where the ink was, so that spacing a font again leaves it as it is.
    let advance = (left + ink.width() + right).round().clamp(1.0, i16::MAX.into());
    Move { shift: (left - ink.x0).round() as i16, advance: advance as u16 }
}

impl Plan {
    /// `parts` has each glyph's components, or is empty for a font that has none.
    pub fn new(
        font: &Font,
        parts: &[Vec<Part>],
        has_mark_anchors: bool,
        options: &SpaceOptions,
    ) -> Result<Self> {
        let spacer = font.spacer(&options.bearings)?;
        let units_per_em = f64::from(font.metrics().units_per_em);
        let mut plan = Self { moves: Vec::new(), inks: Vec::new(), old_advances: Vec::new() };
        let mut is_spaced = Vec::new();
        for glyph in 0..font.glyph_count() {
            let outline = font.outline(glyph).with_context(|| format!("cannot read glyph {glyph}"))?;
            let ink = (!outline.commands().is_empty()).then(|| to_units(outline.bounds(), units_per_em));
            let advance = (f64::from(font.advance(glyph)?) * units_per_em).round() as u16;
            let bearings = spacer.bearings(glyph).filter(|_| !options.kept.contains(&glyph));
            let computed = bearings.zip(ink).map(|(bearings, ink)| move_to(bearings, ink, units_per_em));
            is_spaced.push(computed.is_some());
            plan.moves.push(computed.unwrap_or(Move { shift: 0, advance }));
            plan.inks.push(ink);
            plan.old_advances.push(advance);
        }
        let is_free = |&glyph: &u32| !options.kept.contains(&glyph);
        if let Some(width) = spacer.word_space() {
            let spaces = WORD_SPACES.into_iter().filter_map(|space| font.glyph_for(space)).filter(is_free);
            // A word space that has a width is the designer's choice.
            for glyph in spaces.filter(|&glyph| plan.old_advances[glyph as usize] == 0) {
                plan.moves[glyph as usize].advance = (f64::from(width) * units_per_em).round() as u16;
            }
        }
        for glyph in bases_first(parts).into_iter().filter(|&glyph| !options.kept.contains(&(glyph as u32))) {
            // A tabular figure may be made from a proportional one.
            let is_fixed = is_spaced[glyph] && plan.moves[glyph].advance == plan.old_advances[glyph];
            if let Some(base) = plan.base_of(glyph, &parts[glyph], is_spaced[glyph], units_per_em)
                && !(is_fixed && base.advance != plan.old_advances[glyph])
            {
                plan.moves[glyph] = base;
            }
        }
        if !has_mark_anchors {
            plan.move_hanging_marks(font, is_free);
        }
        Ok(plan)
    }

    /// A mark without anchors hangs back from the end of whatever letter comes before it. It stays over the small letters
    /// if it moves by the mean change of their right bearings.
    fn move_hanging_marks(&mut self, font: &Font, is_free: impl Fn(&u32) -> bool) {
        let characters = font.characters();
        let small_letters = characters.iter().filter(|(character, _)| character.is_lowercase());
        let gain = |&(_, glyph): &(char, u32)| {
            let Move { shift, advance } = self.moves[glyph as usize];
            f64::from(advance) - f64::from(shift) - f64::from(self.old_advances[glyph as usize])
        };
        let gains: Vec<f64> = small_letters.map(gain).collect();
        let mean_gain = gains.iter().sum::<f64>() / gains.len().max(1) as f64;
        let marks = characters.iter().filter(|(character, _)| COMBINING_MARKS.contains(character));
        for glyph in marks.map(|&(_, glyph)| glyph).filter(is_free).map(|glyph| glyph as usize) {
            if self.old_advances[glyph] == 0 && self.inks[glyph].is_some_and(|ink| ink.center().x < 0.0) {
                self.moves[glyph].shift = -mean_gain.round() as i16;
            }
        }
    }

    /// The move by which a composite keeps the place and the advance of its base, if it has one.
    fn base_of(&self, glyph: usize, parts: &[Part], is_spaced: bool, units_per_em: f64) -> Option<Move> {
        let own = &self.moves[glyph];
        if let Some(lender) = parts.iter().rev().find(|part| part.lends_metrics) {
            return self.moves.get(lender.glyph).cloned();
        }
        let area = |part: &&Part| self.inks[part.glyph].map_or(0.0, |ink| ink.area());
        let largest = parts.iter().rev().max_by(|a, b| area(a).total_cmp(&area(b)))?;
        let [1.0, 0.0, 0.0, 1.0, offset, _] = largest.transform.as_coeffs() else { return None };
        let base = &self.moves[largest.glyph];
        let extra_room = f64::from(own.advance) - f64::from(base.advance);
        let was_aligned = offset == 0.0 && self.old_advances[glyph] == self.old_advances[largest.glyph];
        let aligning_shift = f64::from(base.shift) - offset;
        let follows = if is_spaced {
            let is_aligned = extra_room.abs().max((f64::from(own.shift) - aligning_shift).abs()) <= ROUNDING;
            is_aligned
                || was_aligned && self.old_advances[glyph] > 0 && extra_room <= MOST_EXTRA_ROOM * units_per_em
        } else {
            // A mark has no advance, and stays where it is.
            was_aligned && own.advance > 0
        };
        follows.then(|| Move { shift: aligning_shift.round() as i16, advance: base.advance })
    }

    /// How the offset of a component must change for it to move as its glyph does, and not as it does itself.
    pub fn correction(&self, glyph: usize, part: &Part) -> Vec2 {
        let [xx, yx, ..] = part.transform.as_coeffs();
        Vec2::new(self.moves[glyph].shift.into(), 0.0)
            - Vec2::new(xx, yx) * f64::from(self.moves[part.glyph].shift)
    }

    pub fn is_changed(&self, glyph: usize) -> bool {
        self.moves[glyph] != Move { shift: 0, advance: self.old_advances[glyph] }
    }

    pub fn changed(&self) -> Vec<u32> {
        (0..self.moves.len()).filter(|&glyph| self.is_changed(glyph)).map(|glyph| glyph as u32).collect()
    }
}

/// The composites, each after those that it contains. None may contain itself.
fn bases_first(parts: &[Vec<Part>]) -> Vec<usize> {
    fn depth(glyph: usize, parts: &[Vec<Part>]) -> usize {
        parts[glyph].iter().map(|part| 1 + depth(part.glyph, parts)).max().unwrap_or(0)
    }
    let mut composites: Vec<usize> = (0..parts.len()).filter(|&glyph| !parts[glyph].is_empty()).collect();
    composites.sort_by_cached_key(|&glyph| depth(glyph, parts));
    composites
}
