//! Grid fitting as a warp: a piecewise linear map of each axis that keeps positions in order.
//!
//! Auto-hinting decides where each edge of a glyph goes, and everything between two edges is stretched evenly. A fill
//! moves its polygon's points forwards through the warp. A field stays as it is, and its samples are moved backwards.
//!
//! The types lie here, below `hint`, so that a [`Field`](super::Field) that carries hints can hand over its warp.

use crate::simd::{LANES, Lanes, vectorised};
use fearless_simd::prelude::*;
use smallvec::SmallVec;

/// The pixel grid that a glyph is fitted to.
#[derive(Clone, Copy, Debug)]
pub struct PixelGrid {
    /// Pixels per em in x, or `None` if x is not fitted.
    pub(crate) x_size: Option<f32>,
    /// Pixels per em in y.
    pub(crate) y_size: f32,
    /// How far the glyph moves right, in pixels, to stay centred in its rounded advance.
    pub(crate) centring: f32,
    /// Whether the drawing is black and white, in which every stroke must be whole pixels wide.
    pub(crate) is_mono: bool,
}

/// A position in the design and where fitting puts it, both in ems.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Knot {
    pub design: f32,
    pub fitted: f32,
}

/// A letter's knots are kept inline, because allocating for them would measurably slow its drawing.
pub(crate) type Knots = SmallVec<[Knot; 12]>;

/// Adds a knot so that both of its positions still ascend. One that is not past the last in the design is left out.
#[inline(always)]
pub(crate) fn push_knot(knots: &mut Knots, knot: Knot) {
    match knots.last() {
        Some(last) if last.design >= knot.design => {}
        Some(last) => knots.push(Knot { fitted: knot.fitted.max(last.fitted), ..knot }),
        None => knots.push(knot),
    }
}

/// A piecewise linear map through ascending knots. Beyond them it only shifts.
///
/// Two knots may share a fitted position: the design between them, such as an overshoot, is left out.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct AxisWarp {
    pub knots: Knots,
}

/// The warps of x and of y.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Warp {
    pub(crate) x: AxisWarp,
    pub(crate) y: AxisWarp,
}

/// A fitted position that has been taken back to the design.
pub(crate) struct Unfitted {
    pub design: f32,
    /// The design's length for each unit of fitted length there.
    pub slope: f32,
}

/// One linear part of a warp.
#[derive(Clone, Copy)]
struct Piece {
    /// A knot that it passes through.
    knot: Knot,
    /// The design's length for each unit of fitted length.
    slope: f32,
}

impl Piece {
    #[inline]
    fn unfit(&self, fitted: f32) -> f32 {
        self.knot.design + (fitted - self.knot.fitted) * self.slope
    }
}

impl AxisWarp {
    /// Where a position of the design goes.
    pub fn fit(&self, design: f32) -> f32 {
        let above = self.knots.iter().take_while(|knot| knot.design <= design).count();
        let Piece { knot, slope } = self.piece(above);
        knot.fitted + (design - knot.design) / slope
    }

    /// Fits the first `count` positions, which are in steps of `unit` ems. The rest of their last block may change.
    #[inline]
    pub fn fit_all(&self, positions: &mut [f32], count: usize, unit: f32) {
        if !self.knots.is_empty() && count > 0 {
            vectorised!(eight simd => self.fit_lanes(simd, &mut positions[..count.next_multiple_of(LANES)], 1.0 / unit));
        }
    }

    /// Fits sixteen positions at once without searching for their pieces. Every position shifts as the first knot does.
    /// Each piece then adds its change of length, times the share of the piece that lies below the position.
    #[inline(always)]
    fn fit_lanes<S: Simd>(&self, simd: S, positions: &mut [f32], steps_per_em: f32) {
        let knots = &self.knots[..];
        let mut pieces: SmallVec<[[f32; 3]; 12]> = SmallVec::new();
        for [low, high] in knots.array_windows() {
            let length = high.design - low.design;
            pieces.push([
                low.design * steps_per_em,
                1.0 / (length * steps_per_em),
                high.fitted - low.fitted - length,
            ]);
        }
        for positions in positions.as_chunks_mut::<LANES>().0 {
            let design = Lanes::load_array_ref(simd, positions);
            let mut shift = Lanes::splat(simd, knots[0].fitted - knots[0].design);
            for &[start, share_per_step, change] in &pieces {
                shift += ((design - start) * share_per_step).max(0.0).min(1.0) * change;
            }
            (design + shift * steps_per_em).store_array(positions);
        }
    }

    /// Takes ascending fitted positions back to the design, and records the warp's slope at each.
    pub fn unfit_all(&self, positions: &mut [f32], slopes: &mut [f32]) {
        let mut above = 0;
        let mut piece = self.piece(0);
        for (position, slope) in positions.iter_mut().zip(slopes) {
            while self.knots.get(above).is_some_and(|next| next.fitted <= *position) {
                above += 1;
                piece = self.piece(above);
            }
            *position = piece.unfit(*position);
            *slope = piece.slope;
        }
    }

    /// Takes one fitted position back to the design.
    pub fn unfit(&self, fitted: f32) -> Unfitted {
        let above = self.knots.iter().take_while(|knot| knot.fitted <= fitted).count();
        let piece = self.piece(above);
        Unfitted { design: piece.unfit(fitted), slope: piece.slope }
    }

    /// The most that the design is squeezed anywhere, and at least 1. Parts that are left out do not count.
    pub fn steepest(&self) -> f32 {
        (1..self.knots.len())
            .map(|above| self.piece(above).slope)
            .filter(|slope| slope.is_finite())
            .fold(1.0, f32::max)
    }

    /// The piece that ends at knot number `above`.
    #[inline]
    fn piece(&self, above: usize) -> Piece {
        let low = above.checked_sub(1).map(|below| self.knots[below]);
        match (low, self.knots.get(above)) {
            (Some(low), Some(high)) => {
                Piece { knot: low, slope: (high.design - low.design) / (high.fitted - low.fitted) }
            }
            (Some(only), None) | (None, Some(&only)) => Piece { knot: only, slope: 1.0 },
            (None, None) => Piece { knot: Knot { design: 0.0, fitted: 0.0 }, slope: 1.0 },
        }
    }
}
