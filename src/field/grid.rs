//! Samples on a grid whose rows and columns need not be evenly spaced.

use super::{Field, Query, Sample};
use crate::shape::Point;
use crate::simd::LANES;

/// Fields write whole blocks of this many columns and rows, and may overrun the grid by one block.
pub(crate) const BLOCK_COLUMNS: usize = 8;
pub(crate) const BLOCK_ROWS: usize = 4;

/// Positions, and room for a field's values at them. Rows run upwards.
#[derive(Debug, Default)]
pub struct SampleGrid {
    /// Ascending. The last one is repeated to pad the row.
    pub(crate) xs: Vec<f32>,
    pub(crate) ys: Vec<f32>,
    pub(crate) columns: usize,
    pub(crate) rows: usize,
    pub(crate) stride: usize,
    pub(crate) distances: Vec<f32>,
    /// The gradients' x and y, laid out like the distances. Both are empty unless asked for.
    pub(crate) gradients: [Vec<f32>; 2],
    /// Working memory for the field that fills the grid.
    pub(crate) scratch: Vec<u32>,
}

impl SampleGrid {
    /// Sets the positions, reusing the memory. The values are unspecified until a field fills them.
    #[inline]
    pub(crate) fn place(
        &mut self,
        xs: impl ExactSizeIterator<Item = f32>,
        ys: impl ExactSizeIterator<Item = f32>,
        with_gradients: bool,
    ) {
        (self.columns, self.rows) = (xs.len(), ys.len());
        self.stride = (self.columns + BLOCK_COLUMNS).next_multiple_of(LANES);
        refill(&mut self.xs, xs, self.stride);
        refill(&mut self.ys, ys, self.rows + BLOCK_ROWS);
        let length = self.stride * self.ys.len();
        self.distances.resize(length, 0.0);
        for plane in &mut self.gradients {
            plane.resize(if with_gradients { length } else { 0 }, 0.0);
        }
    }

    pub(crate) fn has_gradients(&self) -> bool {
        !self.gradients[0].is_empty()
    }

    pub(crate) fn row(&self, row: usize) -> &[f32] {
        &self.distances[row * self.stride..][..self.columns]
    }

    /// Samples `field` at `place` of each position, in square tiles so that a batch's points are close together.
    pub(crate) fn fill_by_points<F: Field + ?Sized>(
        &mut self,
        field: &F,
        query: Query,
        place: impl Fn(Point) -> Point,
    ) {
        const SIDE: usize = BLOCK_ROWS;
        let count = self.columns.next_multiple_of(SIDE) * SIDE;
        let position = |index: usize| (index / SIDE, index % SIDE);
        let (mut points, mut samples) = (Vec::with_capacity(count), vec![Sample::default(); count]);
        for first_row in (0..self.rows).step_by(SIDE) {
            points.clear();
            points.extend(
                (0..count)
                    .map(position)
                    .map(|(column, row)| place(Point::new(self.xs[column], self.ys[first_row + row]))),
            );
            field.sample(&points, query, &mut samples);
            for (index, sample) in samples.iter().enumerate() {
                let (column, row) = position(index);
                let at = (first_row + row) * self.stride + column;
                self.distances[at] = sample.distance;
                if self.has_gradients() {
                    (self.gradients[0][at], self.gradients[1][at]) = (sample.gradient.x, sample.gradient.y);
                }
            }
        }
    }
}

#[inline]
fn refill(positions: &mut Vec<f32>, values: impl Iterator<Item = f32>, length: usize) {
    positions.clear();
    positions.reserve(length);
    positions.extend(values);
    positions.resize(length, positions.last().copied().unwrap_or(0.0));
}
