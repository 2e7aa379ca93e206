//! Spreads known nearest points of an edge to every node of a grid, as in Danielsson's distance transform.
//!
//! A sweep gives each node the best of the three nodes before it, sixteen nodes at a time. Two sweeps go along each
//! axis. The points need not lie on the grid, so a thread thinner than a cell counts as fully as any other ink.

use super::sheet::lane_numbers;
use crate::error::Result;
use crate::memory;
use crate::shape::Point;
use crate::simd::{LANES, Lanes, vectorised};
use fearless_simd::prelude::*;

/// Where the point of a node that has none lies. Its square fits an `f32`.
const FAR: f32 = 1e15;
/// Values before and after the nodes, so that the first and the last have neighbours.
const PADDING: usize = LANES;

/// For each node, the nearest point of the edge that is known so far, in cells.
pub(super) struct NearestPoints {
    /// Both are multiples of [`LANES`].
    pub columns: usize,
    pub rows: usize,
    /// The points' coordinates, column by column.
    xs: Vec<f32>,
    ys: Vec<f32>,
}

impl NearestPoints {
    pub fn new(columns: usize, rows: usize) -> Result<Self> {
        let far = || memory::filled(columns * rows + 2 * PADDING, FAR);
        Ok(Self { columns, rows, xs: far()?, ys: far()? })
    }

    /// Keeps a point for a node, if it is the nearest so far.
    #[inline]
    pub fn offer(&mut self, column: usize, row: usize, point: Point) {
        let node = PADDING + column * self.rows + row;
        let place = Point::new(column as f32, row as f32);
        let known = Point::new(self.xs[node], self.ys[node]);
        let is_nearer = (point - place).dot(point - place) < (known - place).dot(known - place);
        self.xs[node] = if is_nearer { point.x } else { known.x };
        self.ys[node] = if is_nearer { point.y } else { known.y };
    }

    /// Gives each of `distances`, whose rows are `stride` apart, the distance to the nearest point times `scale`.
    /// They keep their signs. `spare` is memory to work in.
    pub fn measure(
        mut self,
        scale: f32,
        distances: &mut [f32],
        stride: usize,
        spare: [Vec<f32>; 2],
    ) -> Result<()> {
        let Self { columns, rows, .. } = self;
        let [mut xs, mut ys] = spare;
        vectorised!(simd => sweep(simd, &mut self.ys, &mut self.xs, rows, columns));
        transpose(&self.xs, rows, columns, &mut xs)?;
        transpose(&self.ys, rows, columns, &mut ys)?;
        vectorised!(simd => {
            sweep(simd, &mut xs, &mut ys, columns, rows);
            for row in 0..rows {
                for column in (0..columns).step_by(LANES) {
                    let node = PADDING + row * columns + column;
                    let dx = load(simd, &xs, node) - (lane_numbers(simd) + column as f32);
                    let dy = load(simd, &ys, node) - row as f32;
                    let distances = &mut distances[row * stride + column..][..LANES];
                    let unsigned = (dx * dx + dy * dy).sqrt() * scale;
                    unsigned.copysign(Lanes::from_slice(simd, distances)).store_slice(distances);
                }
            }
        });
        Ok(())
    }
}

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, values: &[f32], first: usize) -> Lanes<S> {
    Lanes::from_slice(simd, &values[first..first + LANES])
}

/// Sweeps forwards and back over `count` lines of `length` nodes. `along` and `across` are the points' coordinates along
/// a line, and from line to line.
#[inline(always)]
fn sweep<S: Simd>(simd: S, along: &mut [f32], across: &mut [f32], length: usize, count: usize) {
    for turn in 0..2 * (count - 1) {
        let is_forwards = turn < count - 1;
        let line = if is_forwards { turn + 1 } else { 2 * count - 3 - turn };
        let before = if is_forwards { line - 1 } else { line + 1 };
        for first in (0..length).step_by(LANES) {
            let places = lane_numbers(simd) + first as f32;
            let own = PADDING + line * length + first;
            let mut best_along = load(simd, along, own);
            let mut best_across = load(simd, across, own);
            let mut least = squared_length(best_along - places, best_across - line as f32);
            // At a line's ends the neighbour is from another line, whose point is as true as any.
            for shift in 0..3 {
                let neighbour = PADDING - 1 + before * length + first + shift;
                let other_along = load(simd, along, neighbour);
                let other_across = load(simd, across, neighbour);
                let squared = squared_length(other_along - places, other_across - line as f32);
                let is_nearer = squared.simd_lt(least);
                best_along = is_nearer.select(other_along, best_along);
                best_across = is_nearer.select(other_across, best_across);
                least = least.min(squared);
            }
            best_along.store_slice(&mut along[own..own + LANES]);
            best_across.store_slice(&mut across[own..own + LANES]);
        }
    }
}

#[inline(always)]
fn squared_length<S: Simd>(x: Lanes<S>, y: Lanes<S>) -> Lanes<S> {
    x * x + y * y
}

/// Turns `count` lines of `length` values into `length` lines of `count`, in squares that stay in the cache.
fn transpose(from: &[f32], length: usize, count: usize, to: &mut Vec<f32>) -> Result<()> {
    const SIDE: usize = 8;
    memory::reserve_exact(to, from.len().saturating_sub(to.len()))?;
    to.resize(from.len(), FAR);
    to[..PADDING].fill(FAR);
    to[from.len() - PADDING..].fill(FAR);
    for line in (0..count).step_by(SIDE) {
        let lines: [&[[f32; SIDE]]; SIDE] =
            std::array::from_fn(|index| from[PADDING + (line + index) * length..][..length].as_chunks().0);
        for square in 0..length / SIDE {
            let values: [&[f32; SIDE]; SIDE] = std::array::from_fn(|index| &lines[index][square]);
            for place in 0..SIDE {
                let turned: [f32; SIDE] = std::array::from_fn(|index| values[index][place]);
                to[PADDING + (square * SIDE + place) * count + line..][..SIDE].copy_from_slice(&turned);
            }
        }
    }
    Ok(())
}
