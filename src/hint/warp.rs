//! Grid fitting as a monotonic warp of each axis.

use crate::shape::Point;

/// Edges nearer than this many pixels have merged.
pub(super) const SEAM: f32 = 1.0 / 256.0;

/// A position in the design and where fitting puts it, both in ems.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Knot {
    pub design: f32,
    pub fitted: f32,
}

/// A piecewise linear map through ascending knots. Beyond them it only shifts.
///
/// Two knots may share a fitted position: the design between them, such as an overshoot, is left out.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct AxisWarp {
    pub knots: Vec<Knot>,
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
