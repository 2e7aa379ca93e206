//! The exact field within one small box, from the segments near it alone.
//!
//! A sign usually comes from all the crossings on a ray, however far away they are. Here the sign at one corner of the
//! box is known, and only what differs between that corner's ray and a sample's is counted.

use super::ExactField;
use crate::shape::{Point, Rect};
use crate::simd::Lanes;
use fearless_simd::{mask32x16, prelude::*};

/// The part of an exact field that lies in a box. It can be moved to another box without allocating.
pub(crate) struct Neighbourhood<'a> {
    field: &'a ExactField,
    reach: f32,
    /// The box's corner with the least x and y.
    corner: Point,
    is_corner_inside: bool,
    /// The segments within reach of the box.
    segments: Vec<usize>,
}

impl<'a> Neighbourhood<'a> {
    /// Distances are clamped to `reach`.
    pub fn new(field: &'a ExactField, reach: f32) -> Self {
        Self { field, reach, corner: Point::ZERO, is_corner_inside: false, segments: Vec::new() }
    }

    /// `is_corner_inside` is the field's own sign at the corner of `bounds` with the least x and y.
    #[inline(always)]
    pub fn move_to<S: Simd>(&mut self, simd: S, bounds: &Rect, is_corner_inside: bool) {
        let index = self.field.index();
        let squared_reach = self.reach * self.reach;
        self.corner = Point::new(bounds.x_min, bounds.y_min);
        self.is_corner_inside = is_corner_inside;
        self.segments.clear();
        for block in index.blocks_near(bounds, squared_reach) {
            for segment in index.near(simd, block, bounds, squared_reach) {
                self.segments.push(segment);
            }
        }
    }

    /// The signed distances at offsets from the corner. All must lie in the box, and the first must have a `y` of zero.
    #[inline(always)]
    pub fn distances<S: Simd>(&self, x: Lanes<S>, y: Lanes<S>) -> Lanes<S> {
        debug_assert_eq!(y[0], 0.0);
        let simd = x.simd;
        let x = x + self.corner.x;
        let y = y + self.corner.y;
        let mut least = Lanes::splat(simd, self.reach * self.reach);
        // The parity of the crossings left of the box, and of those left of each sample.
        let mut left_of_box = mask32x16::splat(simd, false);
        let mut left_of_sample = left_of_box;
        for &index in &self.segments {
            let curve = &self.field.index().curves[index];
            least = least.min(curve.nearest(x, y).squared_distance);
            // The outline goes on beyond the near segments. From an end that is left of the box, the rest crosses the
            // rays on one side of that end once more than those on the other. Ends that are joined cancel out.
            let segment = &self.field.shape().segments()[index];
            let level = |end: Point| if end.x < self.corner.x { end.y } else { f32::INFINITY };
            let rest = y.simd_ge(level(segment.start)) ^ y.simd_ge(level(segment.end));
            let crossings = curve.crossings(y);
            left_of_box ^= crossings.simd_lt(self.corner.x) ^ rest;
            left_of_sample ^= crossings.simd_lt(x) ^ rest;
        }
        // Whatever was not counted is the same for all rays. The first sample's ray passes through the corner.
        let uncounted = self.is_corner_inside != (left_of_box.to_bitmask() & 1 == 1);
        let unsigned = least.sqrt().min(self.reach);
        (left_of_sample ^ mask32x16::splat(simd, uncounted)).select(unsigned, -unsigned)
    }
}
