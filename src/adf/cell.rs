//! What one cell of an adaptive field holds. Inside a cell, u and v run from -1 to 1.

use crate::field::Sample;
use crate::shape::Point;
use crate::simd::{Lanes, power_of_two};
use fearless_simd::prelude::*;

/// A bi-quadratic: the coefficient of uⁱ vʲ is at `3 j + i`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Patch(pub [f32; 9]);

impl Patch {
    /// The patch through nine values, row by row, at -1, 0 and 1.
    #[inline]
    pub fn through(values: &[f32; 9]) -> Self {
        let parabola =
            |low: f32, middle: f32, high: f32| [middle, 0.5 * (high - low), 0.5 * (high + low) - middle];
        let rows = [0, 3, 6].map(|first| parabola(values[first], values[first + 1], values[first + 2]));
        let columns = [0, 1, 2].map(|power| parabola(rows[0][power], rows[1][power], rows[2][power]));
        Self(std::array::from_fn(|index| columns[index % 3][index / 3]))
    }

    /// The value, and its gradient in u and v.
    #[inline]
    pub fn at(&self, Point { x: u, y: v }: Point) -> Sample {
        let c = &self.0;
        let value = [0, 3, 6].map(|row| c[row] + u * (c[row + 1] + u * c[row + 2]));
        let slope = [0, 3, 6].map(|row| c[row + 1] + (u + u) * c[row + 2]);
        Sample {
            distance: value[0] + v * (value[1] + v * value[2]),
            gradient: Point::new(slope[0] + v * (slope[1] + v * slope[2]), value[1] + (v + v) * value[2]),
        }
    }

    #[inline(always)]
    pub fn at_lanes<S: Simd>(&self, u: Lanes<S>, v: Lanes<S>) -> Lanes<S> {
        let c = &self.0;
        let constant = u * (u * c[2] + c[1]) + c[0];
        let linear = u * (u * c[5] + c[4]) + c[3];
        let square = u * (u * c[8] + c[7]) + c[6];
        constant + v * (linear + v * square)
    }
}

/// The region beyond a corner, where the corner itself is the nearest point of the outline.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Wedge {
    /// The corner, in the cell's coordinates.
    pub tip: Point,
    /// The outline's direction into the corner, and out of it.
    pub arriving: Point,
    pub leaving: Point,
}

/// Two smooth edges in one cell: both sides of a corner, a thin stroke or a narrow gap.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Crease {
    /// The signed distance to each edge by itself.
    pub sheets: [Patch; 2],
    /// The ink is where both sheets are positive, not where either is.
    pub is_convex: bool,
    pub wedge: Option<Wedge>,
}

/// The contents of a cell that is not divided.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Leaf {
    /// Wholly outside the ink, and out of range of the outline.
    Outside,
    /// Wholly inside the ink, and out of range of the outline.
    Inside,
    Smooth(Patch),
    Crease(Crease),
}

/// A cell's place in the quadtree.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Address {
    /// Counted in cells of this level.
    pub x: u16,
    pub y: u16,
    pub level: u8,
}

impl Address {
    /// The four children in Z order: the lower row first, left before right.
    #[inline]
    pub fn children(self) -> [Self; 4] {
        [0, 1, 2, 3].map(|child| Self {
            x: 2 * self.x + (child & 1),
            y: 2 * self.y + (child >> 1),
            level: self.level + 1,
        })
    }
}

/// A square of the plane.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Square {
    pub centre: Point,
    /// Half its side.
    pub half: f32,
}

impl Square {
    /// The square of the cell at `address`, if this is the root's.
    #[inline]
    pub fn part(&self, address: Address) -> Self {
        let cells = 1 << address.level;
        let half = self.half * power_of_two(-i32::from(address.level));
        let offset = |index: u16| (2 * i32::from(index) + 1 - cells) as f32 * half;
        Self { centre: self.centre + Point::new(offset(address.x), offset(address.y)), half }
    }

    /// The corner with the least coordinates.
    #[inline]
    pub fn corner(&self) -> Point {
        self.centre - Point::new(self.half, self.half)
    }

    /// A point's u and v in this square.
    #[inline]
    pub fn local(&self, point: Point) -> Point {
        (point - self.centre) * (1.0 / self.half)
    }
}

impl Wedge {
    /// Replaces `sample` by the distance to the tip if `at` lies in the wedge.
    ///
    /// `signed_half` is half the cell's side, and negative if the wedge lies outside the ink.
    #[inline]
    pub fn apply(&self, at: Point, signed_half: f32, sample: Sample) -> Sample {
        let away = at - self.tip;
        if away.dot(self.arriving) > 0.0 && away.dot(self.leaving) < 0.0 {
            return Sample { distance: away.length() * signed_half, gradient: away.unit() * signed_half };
        }
        sample
    }
}

impl Crease {
    #[inline(always)]
    pub fn at_lanes<S: Simd>(&self, u: Lanes<S>, v: Lanes<S>, half: f32) -> Lanes<S> {
        let first = self.sheets[0].at_lanes(u, v);
        let second = self.sheets[1].at_lanes(u, v);
        let joined = if self.is_convex { first.min(second) } else { first.max(second) };
        let Some(Wedge { tip, arriving, leaving }) = self.wedge else { return joined };
        let x = u - tip.x;
        let y = v - tip.y;
        let in_wedge =
            (x * arriving.x + y * arriving.y).simd_gt(0.0) & (x * leaving.x + y * leaving.y).simd_lt(0.0);
        in_wedge.select((x * x + y * y).sqrt() * if self.is_convex { -half } else { half }, joined)
    }
}
