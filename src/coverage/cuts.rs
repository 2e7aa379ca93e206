//! Finds the cuts of lines: the points where they cross the sides of pixels.
//!
//! The usual method steps along a line from one pixel to the next. Here the k-th cut follows from k alone, by a closed
//! formula, so the cuts of sixteen lines, or eight cuts of one line, are found at once.

use super::fixed::{BIAS, STEP};
use crate::simd::{Fours, LANES, Lanes};
use fearless_simd::{f32x8, i32x8, i32x16, mask32x16, prelude::*};

/// Most lines of a small glyph have no more cuts than this. They are found for sixteen lines together.
pub(super) const FIRST_CUTS: usize = 4;

/// Rounds towards zero.
#[inline(always)]
pub(super) fn truncate<S: Simd>(values: Lanes<S>) -> Lanes<S> {
    values.to_int::<i32x16<S>>().to_float()
}

/// One axis of sixteen lines, within a tile.
pub(super) struct Span<S: Simd> {
    /// Their starts, rounded to whole steps, plus [`BIAS`].
    start: Lanes<S>,
    /// From their starts to their ends.
    change: Lanes<S>,
    /// How far into their first pixels they start, in the direction that they run.
    offset: Lanes<S>,
    /// How many sides of pixels they cross.
    sides: Lanes<S>,
}

impl<S: Simd> Span<S> {
    /// `values` starts with the coordinates of seventeen points. The tile starts at `low` and is `length` long.
    #[inline(always)]
    pub fn new(simd: S, values: &[f32], low: f32, length: usize) -> Self {
        let far_side = BIAS + length as i32 as f32;
        let start = (Lanes::from_slice(simd, &values[..LANES]) - low + BIAS).max(BIAS).min(far_side);
        let end = (Lanes::from_slice(simd, &values[1..=LANES]) - low + BIAS).max(BIAS).min(far_side);
        let change = end - start;
        // A line that runs backwards is measured from the tile's far side.
        let travelled = change.simd_lt(0.0).select(-start + far_side, start - BIAS);
        let offset = travelled - truncate(travelled);
        Self { start, change, offset, sides: truncate(offset + change.abs() - 0.5 * STEP) }
    }
}

/// How the line in each lane crosses the pixel grid. It is seen as if it ran rightwards and downwards.
pub(super) struct Crossings<V> {
    /// Its start. The x has [`BIAS`] added.
    start_x: V,
    start_y: V,
    /// How far into its first pixel it starts.
    offset_x: V,
    offset_y: V,
    /// Its extent in x.
    pub width: V,
    /// 1 if it truly runs rightwards, and -1 if leftwards.
    direction: V,
    /// The true change in y for each pixel of its width.
    slope: V,
    /// Its width for each pixel of its height.
    width_per_row: V,
    /// Of its first `k` crossings, `k * row_share + row_phase`, rounded down, lead into another row.
    row_share: V,
    row_phase: V,
    /// How many rows it enters after its first.
    rows: V,
}

/// Defines `points` for one width of vector. It is needed for sixteen lines, and for eight cuts of one line.
macro_rules! points_of {
    ($floats:ident, $integers:ident) => {
        impl<S: Simd> Crossings<$floats<S>> {
            /// The points at which the lines have crossed `numbers` sides. X is plus [`BIAS`].
            #[inline(always)]
            pub fn points(&self, numbers: $floats<S>) -> [$floats<S>; 2] {
                let rows = (numbers * self.row_share + self.row_phase).to_int::<$integers<S>>();
                let rows = rows.to_float::<$floats<S>>().min(self.rows);
                let at_column = numbers - rows - self.offset_x;
                let at_row = (rows - self.offset_y) * self.width_per_row;
                // Rounding may swap a row with a column. Keeping within the column still cuts at its sides.
                let across = at_row.max(at_column).min(at_column + 1.0).max(0.0).min(self.width);
                [across * self.direction + self.start_x, across * self.slope + self.start_y]
            }
        }
    };
}

points_of!(Lanes, i32x16);
points_of!(f32x8, i32x8);

impl<S: Simd> Crossings<Lanes<S>> {
    #[inline(always)]
    pub fn new(x: &Span<S>, y: &Span<S>) -> Self {
        let one = Lanes::splat(x.start.simd, 1.0);
        let width = x.change.abs();
        let height = y.change.abs();
        // Where a line has gone k + 1 pixels across and down together from its first pixel's corner, it has crossed
        // k sides. How far down it is there tells how many of those were rows.
        let row_share = height / (width + height).max(STEP);
        let row_phase = y.offset + row_share * (one - x.offset - y.offset);
        Self {
            start_x: x.start,
            start_y: y.start - BIAS,
            offset_x: x.offset,
            offset_y: y.offset,
            width,
            direction: one.copysign(x.change),
            slope: y.change / width.max(STEP),
            width_per_row: width / height.max(STEP),
            row_share,
            row_phase: row_phase.max(0.0).min(1.0 - f32::EPSILON),
            rows: y.sides,
        }
    }

    /// The number of each line's cuts, its start included. An upright line has no area under it, and needs only its
    /// start.
    #[inline(always)]
    pub fn count_cuts(x: &Span<S>, y: &Span<S>) -> i32x16<S> {
        let sides = x.change.abs().simd_gt(0.0).select(x.sides + y.sides, Lanes::splat(x.start.simd, 0.0));
        sides.to_int::<i32x16<S>>() + 1
    }

    /// The x and the y of each line's first cuts. A point that ends a run is followed by one far below it.
    #[inline(always)]
    pub fn first_cuts(&self, ends_run: mask32x16<S>) -> [Fours; 2] {
        let zero = Lanes::splat(self.width.simd, 0.0);
        let [second_x, second_y] = self.points(zero + 1.0);
        let [third_x, third_y] = self.points(zero + 2.0);
        let [fourth_x, fourth_y] = self.points(zero + 3.0);
        [
            Fours::new([self.start_x, ends_run.select(self.start_x, second_x), third_x, fourth_x]),
            Fours::new([self.start_y, ends_run.select(zero + f32::MAX, second_y), third_y, fourth_y]),
        ]
    }

    /// One of the lines, in every lane.
    #[inline(always)]
    pub fn of_line(&self, lane: usize) -> Crossings<f32x8<S>> {
        let simd = self.width.simd;
        Crossings {
            start_x: f32x8::splat(simd, self.start_x[lane]),
            start_y: f32x8::splat(simd, self.start_y[lane]),
            offset_x: f32x8::splat(simd, self.offset_x[lane]),
            offset_y: f32x8::splat(simd, self.offset_y[lane]),
            width: f32x8::splat(simd, self.width[lane]),
            direction: f32x8::splat(simd, self.direction[lane]),
            slope: f32x8::splat(simd, self.slope[lane]),
            width_per_row: f32x8::splat(simd, self.width_per_row[lane]),
            row_share: f32x8::splat(simd, self.row_share[lane]),
            row_phase: f32x8::splat(simd, self.row_phase[lane]),
            rows: f32x8::splat(simd, self.rows[lane]),
        }
    }
}
