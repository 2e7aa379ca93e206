//! Holds a whole outline against the edge that it was made from.
//!
//! Parts are sharpened one gap at a time. Where a serif is hardly longer than the blur, neighbouring gaps can each look
//! right and together make a loop.

use super::blur::miss;
use super::edge::Edge;
use crate::shape::Point;
use crate::trace::outline::{Outline, Piece};

/// Lines that stand for a curve.
const CURVE_STEPS: u8 = 8;
/// In pixels, and in deviations on top: a miss that is no noise.
const BAD_MISS: f32 = 0.5;
const BAD_MISS_DEVIATIONS: f32 = 3.0;
/// In square pixels: what each piece of an outline must save.
const PIECE_PRICE: f32 = 0.05;

/// How well an outline explains an edge.
pub(super) struct Verdict {
    pub is_sound: bool,
    pub cost: f32,
}

/// A closed chain of lines.
fn flattened(outline: &Outline) -> Vec<Point> {
    let mut chain = vec![outline.start];
    for piece in &outline.pieces {
        match piece {
            Piece::Line(to) => chain.push(*to),
            Piece::Curve(curve) => chain
                .extend((1..=CURVE_STEPS).map(|step| curve.at(f32::from(step) / f32::from(CURVE_STEPS)).0)),
        }
    }
    chain
}

fn crosses_itself(chain: &[Point]) -> bool {
    let parts = |[a, b]: [Point; 2], [c, d]: [Point; 2]| (b - a).cross(c - a) * (b - a).cross(d - a) < -1e-6;
    chain.array_windows().enumerate().any(|(at, &first)| {
        chain[at + 1..].array_windows().any(|&second| parts(first, second) && parts(second, first))
    })
}

pub(super) fn verdict(edge: &Edge, outline: &Outline) -> Verdict {
    let chain = flattened(outline);
    if crosses_itself(&chain) {
        return Verdict { is_sound: false, cost: f32::MAX };
    }
    let mut verdict = Verdict { is_sound: true, cost: PIECE_PRICE * outline.pieces.len() as f32 };
    for &point in edge.ring.stretch(0..edge.ring.count) {
        let miss = miss(&chain, point, &edge.quality);
        verdict.is_sound &= miss < BAD_MISS + BAD_MISS_DEVIATIONS * edge.quality.noise;
        verdict.cost += miss * miss;
    }
    verdict
}
