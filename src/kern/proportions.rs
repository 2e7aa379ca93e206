//! Measures how a font is spaced and drawn, which the model is told beside each glyph's sides.

use crate::profile::{Frame, Kind, ROWS, Silhouette, Straight};

/// How many numbers describe a font's style to the model.
pub(super) const STYLE_INPUTS: usize = 16;
/// In cap heights, for a font without an l.
const USUAL_STEM: f32 = 0.13;

/// A font's [`Frame`], and its style.
pub(super) struct Proportions {
    /// The cap height in ems: the unit of profiles, which makes them independent of the font's scale.
    pub unit: f32,
    /// In ems.
    pub x_height: f32,
    pub slant: f32,
    /// The height at which each row of a profile starts, in ems.
    pub floors: [f32; ROWS],
    pub style: [f32; STYLE_INPUTS],
    capital: Straight,
    small: Straight,
}

impl Proportions {
    /// Measures a font as [`Frame::new`] does. A font without letters has no proportions.
    pub fn new(draw: impl Fn(char) -> Option<Silhouette>, letters: &[char]) -> Option<Self> {
        let Frame { unit, relative_x_height: x_height, slant, floors, capital, small } =
            Frame::new(&draw, letters)?;
        let letter = |character| draw(character).map(|letter| letter.unslanted(slant));
        let stem = letter('l').map_or(USUAL_STEM, |stem| Straight::new(&stem).width / unit);
        let white = |character| {
            let bearings = letter(character)?.bearings(&[0.0]);
            Some((bearings.left[0] + bearings.right[0]) / unit)
        };
        let [capital_gap, small_gap] = [capital, small].map(|letter| (letter.left + letter.right) / unit);
        let style = [
            x_height,
            unit,
            slant,
            stem,
            capital_gap,
            small_gap,
            capital.serifs / unit,
            small.serifs / unit,
            capital.width / unit,
            small.width / unit,
            // Rounds usually get half the white of stems, and diagonals and arms next to none.
            white('O').unwrap_or(capital_gap / 2.0),
            white('o').unwrap_or(small_gap / 2.0),
            white('A').unwrap_or(0.0),
            white('V').unwrap_or(0.0),
            white('T').unwrap_or(0.0),
            white('v').unwrap_or(0.0),
        ];
        Some(Self { unit, x_height: x_height * unit, slant, floors, style, capital, small })
    }

    /// The left and right bearings, in ems, that a stem would have in a glyph of this kind.
    pub fn stem_bearings(&self, kind: Kind) -> [f32; 2] {
        let Straight { left, right, .. } = match kind {
            Kind::Capital | Kind::Figure => self.capital,
            Kind::Small | Kind::Punctuation => self.small,
        };
        [left, right]
    }
}
