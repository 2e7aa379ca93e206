//! The grid of positions that a reader hands to a field, and the memory that the field fills.
//!
//! Rows and columns need not be evenly spaced, because hinting warps them. Every buffer is padded, so that vector code
//! can write whole blocks without checking for the grid's edge.

use super::{Field, Query, Sample};
use crate::error::Result;
use crate::memory;
use crate::shape::{Point, Rect};
use crate::simd::{LANES, grow};

/// Fields write whole blocks of this many columns and rows, and may overrun the grid by one block.
pub(crate) const BLOCK_COLUMNS: usize = 8;
pub(crate) const BLOCK_ROWS: usize = 4;

/// A reused buffer that starts on a cache line, so that no block of lanes straddles two.
#[derive(Debug, Default)]
pub(crate) struct Aligned {
    values: Vec<f32>,
    start: usize,
}

impl Aligned {
    /// Makes it long enough. What it then holds is unspecified.
    #[inline]
    pub fn grow(&mut self, length: usize) {
        if self.values.len() < length + LANES {
            self.values.resize(length + LANES, 0.0);
            self.start = (self.values.as_ptr().addr() / size_of::<f32>()).wrapping_neg() % LANES;
        }
    }
}

impl std::ops::Deref for Aligned {
    type Target = [f32];

    #[inline(always)]
    fn deref(&self) -> &[f32] {
        &self.values[self.start..]
    }
}

impl std::ops::DerefMut for Aligned {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f32] {
        &mut self.values[self.start..]
    }
}

/// Where a grid lies if its rows and columns do not follow the field's axes. Its `xs` are then evenly spaced.
#[derive(Debug, Default)]
pub struct Turn {
    /// Each row's point at an x of 0, padded like the grid's `ys`.
    pub(crate) origins: Vec<Point>,
    /// The way along a row for each unit of x.
    pub(crate) along: Point,
    /// The step in x from one column to the next.
    pub(crate) spacing: f32,
}

impl Turn {
    #[inline(always)]
    pub(crate) fn point(&self, x: f32, row: usize) -> Point {
        self.along * x + self.origins[row]
    }
}

/// Room for grey pixels that each are the mean of a linear ramp at 2 x 2 samples of a grid.
#[derive(Debug)]
pub struct RampedPixels<'a> {
    /// The share of ink at a distance of zero, and its rise in one unit of distance.
    pub(crate) at_edge: f32,
    pub(crate) slope: f32,
    /// Rows of levels from 0 to 255, top first.
    pub(crate) levels: &'a mut [u8],
    /// The levels from the start of one row to the next. It is a multiple of [`LANES`].
    pub(crate) stride: usize,
}

/// Positions, and room for a field's values at them. Rows run upwards.
#[derive(Debug, Default)]
pub struct SampleGrid {
    /// Each column's x. They ascend as far as the stride. Every buffer may be longer than it needs to be.
    pub(crate) xs: Vec<f32>,
    /// Each row's y, ascending.
    pub(crate) ys: Vec<f32>,
    pub(crate) columns: usize,
    pub(crate) rows: usize,
    /// The values from the start of one row to the next. It is a multiple of [`LANES`].
    pub(crate) stride: usize,
    pub(crate) distances: Aligned,
    /// The gradients' x and y, laid out like the distances. They are filled only if asked for.
    pub(crate) gradients: [Vec<f32>; 2],
    pub(crate) with_gradients: bool,
    /// The reader takes only the distances' magnitudes, so a field may leave out their signs.
    pub(crate) ignores_signs: bool,
    /// Working memory for the field that fills the grid.
    pub(crate) scratch: Vec<u32>,
}

impl SampleGrid {
    /// Fails unless there is memory for a grid without gradients, and for the rows that a field reads at once.
    pub(crate) fn check_room(columns: usize, rows: usize) -> Result<()> {
        const WORKING_ROWS: usize = 8 * BLOCK_ROWS;
        memory::check_room((columns + 2 * LANES) * (rows + WORKING_ROWS), size_of::<f32>())
    }

    /// Sets the positions, reusing the memory. The values are unspecified until a field fills them.
    #[inline]
    pub(crate) fn place(
        &mut self,
        xs: impl ExactSizeIterator<Item = f32>,
        ys: impl ExactSizeIterator<Item = f32>,
        with_gradients: bool,
    ) {
        self.resize(xs.len(), ys.len(), with_gradients);
        refill(&mut self.xs, xs);
        refill(&mut self.ys, ys);
    }

    /// Sets the size, and leaves the caller to fill the positions, padding included.
    #[inline]
    pub(crate) fn resize(&mut self, columns: usize, rows: usize, with_gradients: bool) {
        self.columns = columns;
        self.rows = rows;
        self.with_gradients = with_gradients;
        self.stride = (columns + BLOCK_COLUMNS).next_multiple_of(LANES);
        grow(&mut self.xs, self.stride);
        grow(&mut self.ys, (rows + BLOCK_ROWS).next_multiple_of(LANES));
        let length = self.stride * (rows + BLOCK_ROWS);
        self.distances.grow(length);
        if with_gradients {
            self.gradients.iter_mut().for_each(|plane| grow(plane, length));
        }
    }

    pub(crate) fn has_gradients(&self) -> bool {
        self.with_gradients
    }

    /// Where a sample lies in the field.
    #[inline(always)]
    pub(crate) fn point(&self, turn: Option<&Turn>, column: usize, row: usize) -> Point {
        match turn {
            Some(turn) => turn.point(self.xs[column], row),
            None => Point::new(self.xs[column], self.ys[row]),
        }
    }

    /// The box round the samples from the first to the last of some columns and rows.
    #[inline(always)]
    pub(crate) fn bounds(
        &self,
        turn: Option<&Turn>,
        [left, right]: [usize; 2],
        [low, high]: [usize; 2],
    ) -> Rect {
        let corners = [(left, low), (right, low), (left, high), (right, high)];
        Rect::around(corners.map(|(column, row)| self.point(turn, column, row)))
    }

    /// The distances of one row.
    pub(crate) fn row(&self, row: usize) -> &[f32] {
        &self.distances[row * self.stride..][..self.columns]
    }

    /// Samples `field` in square tiles, so that a batch's points are close together.
    pub(crate) fn fill_by_points<F: Field + ?Sized>(&mut self, field: &F, query: Query, turn: Option<&Turn>) {
        const SIDE: usize = BLOCK_ROWS;
        let count = self.columns.next_multiple_of(SIDE) * SIDE;

        let mut points = Vec::with_capacity(count);
        let mut samples = vec![Sample::default(); count];
        for first_row in (0..self.rows).step_by(SIDE) {
            points.clear();
            // Going up each column of a band of rows makes every sixteen points a square.
            points.extend((0..count).map(|index| self.point(turn, index / SIDE, first_row + index % SIDE)));
            field.sample(&points, query, &mut samples);
            for (index, sample) in samples.iter().enumerate() {
                let at = (first_row + index % SIDE) * self.stride + index / SIDE;
                self.distances[at] = sample.distance;
                if self.has_gradients() {
                    self.gradients[0][at] = sample.gradient.x;
                    self.gradients[1][at] = sample.gradient.y;
                }
            }
        }
    }
}

/// Copies `values` to `positions`, and repeats the last of them to the end.
fn refill(positions: &mut [f32], mut values: impl Iterator<Item = f32>) {
    let mut last = 0.0;
    for position in positions {
        last = values.next().unwrap_or(last);
        *position = last;
    }
}
