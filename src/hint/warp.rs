//! Grid fitting as a monotonic warp of each axis.

use crate::shape::Point;
use crate::simd::{LANES, Lanes, vectorised};
use fearless_simd::prelude::*;
use smallvec::SmallVec;

/// Edges nearer than this many pixels have merged.
pub(super) const SEAM: f32 = 1.0 / 256.0;

/// A position in the design and where fitting puts it, both in ems.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Knot {
    pub design: f32,
    pub fitted: f32,
}

/// A letter has so few that allocating for them would show in its time.
pub(super) type Knots = SmallVec<[Knot; 12]>;

/// A piecewise linear map through ascending knots. Beyond them it only shifts.
///
/// Two knots may share a fitted position: the design between them, such as an overshoot, is left out.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct AxisWarp {
    pub knots: Knots,
}

/// The warps of x and of y.
pub(crate) type Warp = [AxisWarp; 2];

impl AxisWarp {
    /// Where a position of the design goes.
    pub fn fit(&self, design: f32) -> f32 {
        let above = self.knots.iter().take_while(|knot| knot.design <= design).count();
        let (knot, slope) = self.piece(above);
        knot.fitted + (design - knot.design) / slope
    }

    /// Fits the first `count` positions, which are in steps of `unit` ems. The rest of their last block may change.
    #[inline]
    pub fn fit_all(&self, positions: &mut [f32], count: usize, unit: f32) {
        if !self.knots.is_empty() && count > 0 {
            vectorised!(simd => self.fit_lanes(simd, &mut positions[..count.next_multiple_of(LANES)], 1.0 / unit));
        }
    }

    /// Each piece adds its stretch, times the share of it that lies below the position, to the first knot's shift.
    #[inline(always)]
    fn fit_lanes<S: Simd>(&self, simd: S, positions: &mut [f32], steps_per_em: f32) {
        let knots = &self.knots[..];
        for positions in positions.as_chunks_mut::<LANES>().0 {
            let design = Lanes::load_array_ref(simd, positions);
            let mut shift = Lanes::splat(simd, knots[0].fitted - knots[0].design);
            for [low, high] in knots.array_windows() {
                let length = high.design - low.design;
                let share = (design - low.design * steps_per_em) * (1.0 / (length * steps_per_em));
                shift += share.max(0.0).min(1.0) * (high.fitted - low.fitted - length);
            }
            (design + shift * steps_per_em).store_array(positions);
        }
    }

    /// Replaces ascending fitted positions by the design's, and records the design's length per fitted length at each.
    pub fn unfit(&self, positions: &mut [f32], slopes: &mut [f32]) {
        let mut above = 0;
        let (mut knot, mut slope) = self.piece(0);
        for (position, recorded) in positions.iter_mut().zip(slopes) {
            while self.knots.get(above).is_some_and(|next| next.fitted <= *position) {
                above += 1;
                (knot, slope) = self.piece(above);
            }
            (*position, *recorded) = (knot.design + (*position - knot.fitted) * slope, slope);
        }
    }

    /// Takes one point's y back to the design, and gives the slope there.
    pub fn unfit_y(&self, point: Point) -> (Point, f32) {
        let (knot, slope) = self.piece(self.knots.iter().take_while(|knot| knot.fitted <= point.y).count());
        (Point::new(point.x, knot.design + (point.y - knot.fitted) * slope), slope)
    }

    /// The most that the design is squeezed anywhere.
    pub fn steepest(&self) -> f32 {
        (1..self.knots.len())
            .map(|above| self.piece(above).1)
            .filter(|slope| slope.is_finite())
            .fold(1.0, f32::max)
    }

    /// A knot and the slope of the piece that ends at knot number `above`.
    #[inline]
    fn piece(&self, above: usize) -> (Knot, f32) {
        match (above.checked_sub(1).map(|below| self.knots[below]), self.knots.get(above)) {
            (Some(low), Some(high)) => (low, (high.design - low.design) / (high.fitted - low.fitted)),
            (Some(only), None) | (None, Some(&only)) => (only, 1.0),
            (None, None) => (Knot { design: 0.0, fitted: 0.0 }, 1.0),
        }
    }
}
