//! What the optical model is told about a side, and about the white between two sides.
//! Lengths are in cap heights, and zero is where a stem of the font's own H or n would stand.

use super::proportions::{Proportions, STYLE_INPUTS};
use crate::profile::{Kind, ROWS, Silhouette, gaps, least};

/// White deeper than this no longer belongs to the gap.
const MAX_DEPTH: f32 = 0.7;
/// The distance from the ink whose contour is taken as a profile.
const CONTOUR_DISTANCE: f32 = 0.25;
/// How fast white may open up behind an outermost point: as in the eye's view, and nearly not at all.
const CONE_SLOPES: [f32; 2] = [1.2, 0.4];
/// The ink itself, the contour, and the cones.
const VIEWS: usize = 2 + CONE_SLOPES.len();
/// The depths, from a gap's narrowest place, at which its white is summed.
const GAP_DEPTHS: [f32; 3] = [0.06, 0.2, 0.5];
/// A length of this size is half way to saturating the model's input.
const SOFT_LENGTH: f32 = 0.35;

const VIEW_INPUTS: usize = ROWS / 2 + 1 + GAP_DEPTHS.len();
pub(super) const GAP_INPUTS: usize = VIEWS * VIEW_INPUTS;
pub(super) const SIDE_INPUTS: usize = 2 * ROWS + 1 + Kind::ALL.len() + STYLE_INPUTS;

/// One side of a glyph: the depth of white in each row, in several degrees of smoothing.
pub(super) struct Views([[f32; ROWS]; VIEWS]);

/// Keeps small lengths and flattens large ones, with arithmetic that is exact on every CPU.
fn soften(length: f32) -> f32 {
    length / (length.abs() + SOFT_LENGTH)
}

impl Views {
    /// The left and right side of an upright glyph.
    pub fn of(glyph: &Silhouette, kind: Kind, font: &Proportions) -> [Self; 2] {
        let bearings = glyph.bearings(&font.floors);
        let [left, right] = font.stem_bearings(kind);
        [Self::new(&bearings.left, left, font), Self::new(&bearings.right, right, font)]
    }

    /// `bearings` and `stem_bearing` are in ems.
    fn new(bearings: &[f32; ROWS], stem_bearing: f32, font: &Proportions) -> Self {
        let ink = bearings.map(|bearing| ((bearing - stem_bearing) / font.unit).min(MAX_DEPTH));
        let heights = font.floors.map(|floor| floor / font.unit);
        // The distance field's contour is the envelope of circles around the ink, which needs no sampling.
        let contour = envelope(&ink, &heights, |rise| {
            let chord = CONTOUR_DISTANCE * CONTOUR_DISTANCE - rise * rise;
            if chord < 0.0 { f32::INFINITY } else { CONTOUR_DISTANCE - chord.sqrt() }
        });
        let [steep, gentle] = CONE_SLOPES.map(|slope| envelope(&ink, &heights, |rise| slope * rise));
        Self([ink, contour, steep, gentle])
    }

    /// The depth of white in each row, unsmoothed.
    pub fn ink(&self) -> &[f32; ROWS] {
        &self.0[0]
    }

    /// The depth of white in each row, with notches that the eye passes over filled in.
    pub fn smoothed(&self) -> &[f32; ROWS] {
        &self.0[2]
    }

    pub fn side_inputs(&self, kind: Kind, font: &Proportions) -> [f32; SIDE_INPUTS] {
        let outermost = least(self.ink());
        let shape = self.ink().iter().chain(self.smoothed()).map(|depth| soften(depth - outermost));
        let kinds = Kind::ALL.map(|other| f32::from(other == kind));
        let mut inputs = shape.chain([soften(outermost)]).chain(kinds).chain(font.style);
        std::array::from_fn(|_| inputs.next().unwrap_or_default())
    }

    /// Describes the white between this right side and the `next` glyph's left side.
    #[inline(always)]
    pub fn gap_inputs(&self, next: &Self) -> [f32; GAP_INPUTS] {
        let mut inputs = [0.0; GAP_INPUTS];
        for (view, inputs) in inputs.as_chunks_mut::<VIEW_INPUTS>().0.iter_mut().enumerate() {
            let gaps = gaps(&self.0[view], &next.0[view]);
            let narrowest = least(&gaps);
            let (rows, summary) = inputs.split_at_mut(ROWS / 2);
            for (input, &[lower, upper]) in rows.iter_mut().zip(gaps.as_chunks().0) {
                *input = soften(if lower < upper { lower } else { upper });
            }
            summary[0] = soften(narrowest);
            for (input, depth) in summary[1..].iter_mut().zip(GAP_DEPTHS) {
                *input = closeness(&gaps, narrowest + depth) / depth;
            }
        }
        inputs
    }
}

/// Lets the ink of each row shade the others: `setback` says how far behind it, at a vertical distance.
fn envelope(ink: &[f32; ROWS], heights: &[f32; ROWS], setback: impl Fn(f32) -> f32) -> [f32; ROWS] {
    heights.map(|height| {
        least(&std::array::from_fn::<_, ROWS, _>(|row| ink[row] + setback((heights[row] - height).abs())))
    })
}

/// The mean amount by which the rows' gaps fall short of `width`.
#[inline(always)]
fn closeness(gaps: &[f32; ROWS], width: f32) -> f32 {
    let mut lanes = [0.0; 8];
    for chunk in gaps.as_chunks::<8>().0 {
        for lane in 0..8 {
            let shortfall = width - chunk[lane];
            lanes[lane] += if shortfall > 0.0 { shortfall } else { 0.0 };
        }
    }
    lanes.iter().sum::<f32>() / ROWS as f32
}
