//! What the model is told about one side of a glyph. Lengths are in cap heights, and depths start at the side's edge.
//!
//! Nothing says which side it is, or how wide the glyph is. Sides of one shape thus get one bearing, even if mirrored.

use super::style::{STYLE_INPUTS, Style};
use crate::profile::{Silhouette, least};
use std::ops::Range;

/// The rows of a profile: some below the baseline, those of the glyph's body, and some above that.
const BODY: Range<usize> = 4..4 + BODY_ROWS;
pub(super) const BODY_ROWS: usize = 16;
const ROWS: usize = 26;
/// In cap heights: the height of a row outside the body, and the room that keeps overshoots inside it.
const OUTER_ROW: f32 = 0.08;
const OVERSHOOT: f32 = 0.025;
/// White deeper than this no longer belongs to the gap.
const MAX_DEPTH: f32 = 0.7;
/// How fast the eye lets white open up behind an outermost point.
const CONE_SLOPE: f32 = 1.0;
/// The depths at which the inputs of the ink and of the cones are half way to saturating. The first shows serifs.
const SOFT_DEPTHS: [f32; 2] = [0.08, 0.3];
/// The depths down to which the body's white is summed.
const WHITE_DEPTHS: [f32; 4] = [0.02, 0.06, 0.15, 0.4];

pub(super) const INPUTS: usize = 2 * (ROWS + WHITE_DEPTHS.len()) + Class::ALL.len() + STYLE_INPUTS;

/// Designers space each of these in its own way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Capital,
    SmallCapital,
    Small,
    Figure,
    Punctuation,
    Symbol,
}

impl Class {
    pub const ALL: [Self; 6] =
        [Self::Capital, Self::SmallCapital, Self::Small, Self::Figure, Self::Punctuation, Self::Symbol];
}

/// One side of an upright glyph.
pub(super) struct Side {
    /// The bearing, in ems, of the body's outermost ink. The hook of a j or an f is not part of the body.
    pub edge: f32,
    /// The bearing in each row of the body. A row without ink is infinite.
    pub body: [f32; BODY_ROWS],
    pub inputs: [f32; INPUTS],
}

/// The left and right side of an upright glyph that has ink.
pub(super) fn sides(glyph: &Silhouette, class: Class, style: &Style) -> [Side; 2] {
    let height = match class {
        Class::Capital | Class::Figure | Class::Symbol => style.unit,
        Class::Small | Class::Punctuation => style.x_height,
        Class::SmallCapital => glyph.top().max(style.x_height).min(style.unit),
    };
    let floors = row_floors(height / style.unit);
    let bearings = glyph.bearings(&floors.map(|floor| floor * style.unit));
    [bearings.left, bearings.right].map(|bearings| Side::new(&bearings, &floors, class, style))
}

impl Side {
    fn new(bearings: &[f32; ROWS], floors: &[f32; ROWS], class: Class, style: &Style) -> Self {
        let body: [f32; BODY_ROWS] = std::array::from_fn(|row| bearings[BODY.start + row]);
        let has_body = !matches!(class, Class::Punctuation | Class::Symbol) && least(&body).is_finite();
        let edge = if has_body { least(&body) } else { least(bearings) };
        let depths = bearings.map(|bearing| ((bearing - edge) / style.unit).min(MAX_DEPTH));
        let coned = floors.map(|floor| {
            let shaded = |row: usize| depths[row] + CONE_SLOPE * (floors[row] - floor).abs();
            least(&std::array::from_fn::<_, ROWS, _>(shaded))
        });
        let views = [depths, coned];
        let shapes =
            views.iter().zip(SOFT_DEPTHS).flat_map(|(rows, soft)| rows.map(|depth| soften(depth, soft)));
        let whites = views.iter().flat_map(|rows| WHITE_DEPTHS.map(|limit| white(&rows[BODY], limit)));
        let classes = Class::ALL.map(|other| f32::from(other == class));
        let mut inputs = shapes.chain(whites).chain(classes).chain(style.inputs);
        Self { edge, body, inputs: std::array::from_fn(|_| inputs.next().unwrap_or_default()) }
    }
}

/// Keeps depths below `soft` and flattens larger ones, with arithmetic that is exact on every CPU.
fn soften(depth: f32, soft: f32) -> f32 {
    depth / (depth.abs() + soft)
}

/// The share of white in a strip that is `limit` deep.
fn white(depths: &[f32], limit: f32) -> f32 {
    depths.iter().map(|depth| (depth / limit).clamp(-1.0, 1.0)).sum::<f32>() / depths.len() as f32
}

/// Where each row starts, for a body of this height.
fn row_floors(height: f32) -> [f32; ROWS] {
    let body_row = (height + 2.0 * OVERSHOOT) / BODY_ROWS as f32;
    std::array::from_fn(|row| {
        let inner = row.clamp(BODY.start, BODY.end);
        (inner - BODY.start) as f32 * body_row + (row as f32 - inner as f32) * OUTER_ROW - OVERSHOOT
    })
}
