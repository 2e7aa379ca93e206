//! Measures a font's slant and heights from its own straight letters, such as H and n.
//!
//! Profiles are measured against these, so that one model serves fonts of any proportions.

use super::silhouette::{Bearings, Silhouette, least};

/// Rows in a side profile: below the baseline, up to the x-height, up to the capitals, and above them.
const ZONE_ROWS: [usize; 4] = [4, 16, 8, 4];
pub(crate) const ROWS: usize = 32;

/// In cap heights. Zones are this much taller than their letters, so that overshoots stay inside.
const OVERSHOOT: f32 = 0.03;
/// In cap heights: the usual reach of descenders, and of accents over capitals.
const EXTENDER: f32 = 0.32;
/// The x-height over the cap height: its usual value, and bounds that keep every zone open.
const USUAL_X_HEIGHT: f32 = 0.72;
const X_HEIGHTS: (f32, f32) = (0.4, 0.9);
/// In ems. Outside these, the letter that was measured is no letter.
const CAP_HEIGHTS: (f32, f32) = (0.2, 2.0);
/// A slope of 35 degrees. No italic leans more.
const MAX_SLANT: f32 = 0.7;

/// Letters with two stems, in Latin, Cyrillic, Greek and Armenian.
const STRAIGHT_CAPITALS: &str = "H\u{41D}\u{397}\u{548}";
const STRAIGHT_SMALLS: &str = "n\u{43F}\u{3B7}\u{578}";
/// How many letters are searched for a straight one: an alphabet's worth.
const STAND_INS: usize = 48;

/// A letter with a stem on each side, such as H or n, measured upright and in ems.
#[derive(Clone, Copy)]
pub(crate) struct Straight {
    /// The bearings of the stems, which ignore serifs.
    pub left: f32,
    pub right: f32,
    /// How far the serifs of both sides reach past the stems.
    pub serifs: f32,
    pub width: f32,
}

/// A letter's bearings in eight bands of its height.
fn eighths(letter: &Silhouette) -> Bearings<8> {
    let top = letter.top().max(f32::EPSILON);
    letter.bearings(&std::array::from_fn(|band| top * band as f32 / 8.0))
}

/// The bands of [`eighths`] that lie clear of serifs and shoulders.
const STEM_BANDS: [usize; 2] = [2, 5];

/// How far a letter is from having two parallel stems.
fn crookedness(letter: &Silhouette) -> f32 {
    let Bearings { left, right } = eighths(letter);
    let bend = |side: [f32; 8]| (1..5).map(|at| (side[at] - 2.0 * side[at + 1] + side[at + 2]).abs()).sum();
    let taper = STEM_BANDS.map(|band| left[band] + right[band]);
    let bends: [f32; 2] = [bend(left), bend(right)];
    (bends[0] + bends[1] + (taper[0] - taper[1]).abs()).min(f32::MAX)
}

/// The slope of a straight letter's stems. Fonts often declare a wrong angle, so it is measured.
fn slant(letter: &Silhouette) -> f32 {
    let Bearings { left, right } = eighths(letter);
    let [low, high] = STEM_BANDS;
    let run = (left[high] - left[low] + right[low] - right[high]) / 2.0;
    let slope = run / (letter.top() * (high - low) as f32 / 8.0);
    if slope.abs() <= MAX_SLANT { slope } else { 0.0 }
}

fn finite_or(value: f32, fallback: f32) -> f32 {
    if value.is_finite() { value } else { fallback }
}

impl Straight {
    pub fn new(letter: &Silhouette) -> Self {
        let bearings = eighths(letter);
        let stem = |side: &[f32; 8]| finite_or((side[3] + side[4]) / 2.0, least(side));
        let left = stem(&bearings.left);
        let right = stem(&bearings.right);
        let serifs = left + right - least(&bearings.left) - least(&bearings.right);
        Self { left, right, serifs, width: letter.advance() - left - right }
    }
}

/// The frame in which a font's glyphs are measured.
pub(crate) struct Frame {
    /// The cap height in ems: the unit of profiles, which makes them independent of the font's scale.
    pub unit: f32,
    /// The x-height over the cap height.
    pub relative_x_height: f32,
    pub slant: f32,
    /// The height at which each row of a profile starts, in ems.
    pub floors: [f32; ROWS],
    pub capital: Straight,
    pub small: Straight,
}

impl Frame {
    /// Measures a font that draws its characters with `draw`. If it has none of the usual straight
    /// letters, the straightest of its `letters` stands in. A font without letters has no frame.
    pub fn new(draw: impl Fn(char) -> Option<Silhouette>, letters: &[char]) -> Option<Self> {
        let straight = |usual: &str, is_capital: bool| {
            usual.chars().find_map(&draw).or_else(|| {
                let cased = letters.iter().filter(|letter| letter.is_uppercase() == is_capital);
                let drawn = cased.take(STAND_INS).filter_map(|&letter| draw(letter));
                drawn.min_by(|a, b| crookedness(a).total_cmp(&crookedness(b)))
            })
        };
        let capital = straight(STRAIGHT_CAPITALS, true);
        let small = straight(STRAIGHT_SMALLS, false);
        let slant = slant(capital.as_ref().or(small.as_ref())?);
        let [capital, small] = [capital, small].map(|letter| letter.map(|letter| letter.unslanted(slant)));
        let capital = capital.as_ref();
        let small = small.as_ref();

        let unit = capital.map(Silhouette::top).or(small.map(|small| small.top() / USUAL_X_HEIGHT))?;
        let unit = unit.clamp(CAP_HEIGHTS.0, CAP_HEIGHTS.1);
        let x_height = small.map_or(USUAL_X_HEIGHT, |small| small.top() / unit);
        let x_height = x_height.clamp(X_HEIGHTS.0, X_HEIGHTS.1);
        // A font that has only one case uses its letter for both.
        let capital_or_small = capital.or(small)?;
        let small = Straight::new(small.unwrap_or(capital_or_small));
        let capital = Straight::new(capital_or_small);

        let floors = row_floors(x_height).map(|floor| floor * unit);
        Some(Self { unit, relative_x_height: x_height, slant, floors, capital, small })
    }

    /// In ems.
    pub fn x_height(&self) -> f32 {
        self.relative_x_height * self.unit
    }
}

/// In cap heights. A given row holds the same part of a letter in every font.
fn row_floors(x_height: f32) -> [f32; ROWS] {
    let bounds = [-EXTENDER, -OVERSHOOT, x_height + OVERSHOOT / 2.0, 1.0 + OVERSHOOT, 1.0 + EXTENDER];
    let mut floors = ZONE_ROWS.into_iter().zip(bounds.windows(2)).flat_map(|(rows, zone)| {
        (0..rows).map(move |row| zone[0] + (zone[1] - zone[0]) * row as f32 / rows as f32)
    });
    std::array::from_fn(|_| floors.next().unwrap_or(f32::INFINITY))
}
