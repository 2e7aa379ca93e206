//! Measures what a designer weighs before spacing any glyph: the font's slant, heights, weight, serifs and counters.
//!
//! Each measure comes from the first letter of a list that the font has, so a few letters are enough. No advance is read.

use crate::profile::{Frame, Silhouette, least};
use std::ops::Range;

/// How many numbers describe a font's style to the model.
pub(super) const STYLE_INPUTS: usize = 3 + 2 * CASE_INPUTS;
const CASE_INPUTS: usize = 7;

/// The letters that show each trait of a case, best first, in Latin, Cyrillic, Greek, Armenian and Georgian.
struct Specimens {
    /// They reach the case's height and no further.
    level: &'static str,
    /// They have a plain stem on the left.
    stemmed: &'static str,
    /// They have a counter between two strokes.
    open: &'static str,
    /// They have a bowl on the left, and no crossbar.
    round: &'static str,
}

const CAPITALS: Specimens = Specimens {
    level: "HIEFLTMNZKPRBDUVWXYAOCGSНПГТЕΗΠΓΤΕՈՍ",
    stemmed: "HILEFPRBDKUНПГЕРВΗΠΓΕΡΒՈՍ",
    open: "HUDOQGНПЦОΗΠΟՈՍ",
    round: "OQCGОСΟՕ",
};
const SMALLS: Specimens = Specimens {
    level: "nmruxzvwaceosgpqyпнгтаеосηπκαεοոսաოთი",
    stemmed: "nhmrilkbpuпнгкрηκμιոս",
    open: "nhuobdpqaпницоηυοոսო",
    round: "ocdqосοσօთი",
};
/// Their middle line shows the slant of a font that has no stems.
const SYMMETRIC: &str = "TAVWXYOvwxo08ТАЖХОжхо";
/// The shares of a letter's height between which its stem is clear of serifs and shoulders.
const STEM_HEIGHTS: [f32; 2] = [0.35, 0.65];
/// A slope of 35 degrees. No italic leans more.
const MAX_SLANT: f32 = 0.7;
/// A stem that leans by less than a degree is meant to be upright.
const LEAST_SLANT: f32 = 0.017;

/// The traits of one case, over its height. Those that no letter shows are `None`.
#[derive(Clone, Copy)]
struct Traits {
    stem: Option<f32>,
    /// How far the foot's serif reaches past the stem.
    serif: Option<f32>,
    /// How far the head's serif or entry stroke does.
    head: Option<f32>,
    counter: Option<f32>,
    bowl: Option<f32>,
    round_width: Option<f32>,
    /// How far a bowl has curved away near its bottom. It is small in a squarish face.
    roundness: Option<f32>,
}

/// Those of a plain sans serif.
const USUAL_TRAITS: [f32; CASE_INPUTS] = [0.16, 0.0, 0.0, 0.5, 0.17, 0.92, 0.1];

impl Traits {
    fn new(draw: impl Fn(char) -> Option<Silhouette>, specimens: &Specimens, height: f32) -> Self {
        let first = |letters: &str, measure: &dyn Fn(&Silhouette) -> Option<f32>| {
            letters.chars().find_map(|letter| measure(&draw(letter)?)).map(|length| length / height)
        };
        let run = |letter: &Silhouette, share: f32| letter.runs(share * height).into_iter().next();
        let reach = |letter: &Silhouette, band: usize| {
            let left = letter.bearings(&[-1.0, -0.03, 0.2, 0.7, 1.03].map(|share| share * height)).left;
            Some((run(letter, STEM_HEIGHTS[0])?.start - left[band]).max(0.0))
        };
        Self {
            stem: first(specimens.stemmed, &|letter| run(letter, 0.3).map(|run| run.end - run.start)),
            serif: first(specimens.stemmed, &|letter| reach(letter, 1)),
            head: first(specimens.stemmed, &|letter| reach(letter, 3)),
            counter: first(specimens.open, &|letter| match &letter.runs(0.3 * height)[..] {
                [left, right, ..] => Some(right.start - left.end),
                _ => None,
            }),
            bowl: first(specimens.round, &|letter| run(letter, 0.45).map(|run| run.end - run.start)),
            round_width: first(specimens.round, &|letter| {
                let whole = letter.bearings(&[0.0]);
                Some(letter.advance() - whole.left[0] - whole.right[0])
            }),
            roundness: first(specimens.round, &|letter| {
                Some(run(letter, 0.12)?.start - least(&letter.bearings(&[0.0]).left))
            }),
        }
    }

    fn listed(self) -> [Option<f32>; CASE_INPUTS] {
        let stem = self.stem.or(self.bowl);
        let bowl = self.bowl.or(self.stem);
        [stem, self.serif, self.head, self.counter, bowl, self.round_width, self.roundness]
    }

    /// What this case does not show is taken from the `other`.
    fn inputs(self, other: Self) -> [f32; CASE_INPUTS] {
        let own = self.listed();
        let other = other.listed();
        std::array::from_fn(|at| own[at].or(other[at]).unwrap_or(USUAL_TRAITS[at]).clamp(0.0, 1.5))
    }
}

/// The frame in which a font's glyphs are spaced.
pub(super) struct Style {
    /// The cap height in ems, which is the unit of the model's lengths.
    pub unit: f32,
    /// In ems.
    pub x_height: f32,
    pub slant: f32,
    /// In ems: from one stem of an n to the next.
    pub pitch: f32,
    pub inputs: [f32; STYLE_INPUTS],
}

impl Style {
    /// Measures a font that draws its characters with `draw`. Any of its `characters` stand in if it has no usual letter.
    pub fn new(draw: impl Fn(char) -> Option<Silhouette>, characters: &[char]) -> Option<Self> {
        let level = [CAPITALS, SMALLS].map(|case| case.level.chars().find(|&letter| draw(letter).is_some()));
        let level: Vec<char> = level.into_iter().flatten().collect();
        let frame = Frame::new(&draw, &level).or_else(|| tallest_as_capital(&draw, characters))?;
        let unit = frame.unit;
        let x_height = frame.x_height();
        let slant = slant(&draw, unit, x_height);
        let upright = |letter| draw(letter).map(|letter| letter.unslanted(slant));
        let capitals = Traits::new(upright, &CAPITALS, unit);
        let smalls = Traits::new(upright, &SMALLS, x_height);
        let small_inputs = smalls.inputs(capitals);
        let [stem, _, _, counter, ..] = small_inputs;
        let pitch = (stem + counter) * x_height;
        let proportions = [unit, frame.relative_x_height, slant];
        let mut inputs = proportions.into_iter().chain(capitals.inputs(smalls)).chain(small_inputs);
        let inputs = std::array::from_fn(|_| inputs.next().unwrap_or_default());
        Some(Self { unit, x_height, slant, pitch, inputs })
    }

    /// What turns the left and right bearing of an upright glyph into those at half the x-height, where designers
    /// balance an italic.
    pub fn lean(&self) -> [f32; 2] {
        let lean = self.slant * self.x_height / 2.0;
        [lean, -lean]
    }
}

/// Ascenders and figures are about as tall as capitals.
fn tallest_as_capital(draw: impl Fn(char) -> Option<Silhouette>, characters: &[char]) -> Option<Frame> {
    let tops = characters.iter().filter_map(|&character| Some((character, draw(character)?.top())));
    let (tallest, _) = tops.max_by(|a, b| a.1.total_cmp(&b.1))?;
    Frame::new(|letter| draw(tallest).filter(|_| letter == 'H'), &[])
}

/// The median slope of the letters' stems. Those of handwriting all differ, so no one letter will do.
fn slant(draw: impl Fn(char) -> Option<Silhouette>, unit: f32, x_height: f32) -> f32 {
    let median = |letters: &[&str], x_of: fn(&[Range<f32>]) -> Option<f32>| {
        let slope = |letter: char| {
            let height = if letter.is_lowercase() { x_height } else { unit };
            let letter = draw(letter)?;
            let [low, high] = STEM_HEIGHTS.map(|share| x_of(&letter.runs(share * height)));
            Some((high? - low?) / ((STEM_HEIGHTS[1] - STEM_HEIGHTS[0]) * height))
        };
        let slopes = letters.iter().flat_map(|letters| letters.chars()).filter_map(slope);
        let mut slopes: Vec<f32> = slopes.filter(|slope| slope.abs() <= MAX_SLANT).collect();
        slopes.sort_by(f32::total_cmp);
        slopes.get(slopes.len() / 2).copied()
    };
    median(&[CAPITALS.stemmed, SMALLS.stemmed], |runs| Some(runs.first()?.start))
        .or_else(|| median(&[SYMMETRIC], |runs| Some((runs.first()?.start + runs.last()?.end) / 2.0)))
        .filter(|slope| slope.abs() >= LEAST_SLANT)
        .unwrap_or(0.0)
}
