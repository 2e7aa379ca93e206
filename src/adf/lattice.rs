//! An adaptive field's coarse level: one byte of distance at each point of a regular lattice.
//!
//! In a small glyph most cells hold a sample or two, and visiting them costs more than evaluating them. A regular
//! level needs no visits: sixteen samples are picked from a row with one shuffle and interpolated.

use super::Tree;
use super::pickers::{BlockPicker, WINDOW, WindowPicker};
use super::strip::{Strip, halves};
use crate::field::{FieldInfo, RampedPixels, SampleGrid, Turn};
use crate::shape::Point;
use crate::simd::{EIGHT, LANES, Lanes, grow};
use fearless_simd::{i32x16, prelude::*, u16x32, u32x16};

/// The lattice's step over the field's error. Interpolation is then about as wrong at a corner as a sample is.
const STEP_PER_ERROR: f32 = 8.0;
/// A larger lattice would outweigh its tree, and serve only sizes at which the tree is quick.
const MAX_POINTS: f32 = 40_000.0;
/// The range, and the thinner strokes, must span this many steps, or interpolation would cut across their folds.
const MIN_STEPS_IN_RANGE: f32 = 2.5;
const MIN_STEPS_IN_STROKE: f32 = 3.0;
/// The levels on each side of zero. A distance of zero is stored as this.
pub(super) const LEVELS: f32 = 127.0;
/// A sample's place between two points of the lattice is rounded to one of this many fractions.
pub(super) const FRACTIONS: f32 = 256.0;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Lattice {
    /// The bottom left point.
    origin: Point,
    /// The distance between points.
    step: f32,
    /// The distance of one level.
    quantum: f32,
    columns: usize,
    rows: usize,
    /// Levels from 0 to 254, bottom row first, then a window of padding.
    levels: Vec<u8>,
}

impl Lattice {
    /// `fill` samples the tree. A field gets no lattice if one could not be faithful and small.
    pub fn new(tree: &Tree, info: &FieldInfo, fill: impl FnOnce(&mut SampleGrid)) -> Option<Self> {
        let step = STEP_PER_ERROR * info.error;
        let quantum = tree.range / LEVELS;
        let covered = info.bounds.grown(tree.range);
        let [columns, rows] = [covered.width(), covered.height()].map(|length| length / step + 2.0);
        let is_faithful = quantum <= info.error
            && tree.range >= MIN_STEPS_IN_RANGE * step
            && info.stroke_width >= MIN_STEPS_IN_STROKE * step;
        if info.bounds.is_empty() || !is_faithful || columns * rows > MAX_POINTS {
            return None;
        }
        let origin = Point::new(covered.x_min, covered.y_min);
        let columns = columns as usize;
        let rows = rows as usize;
        let mut grid = SampleGrid::default();
        grid.place(
            (0..columns).map(|column| origin.x + column as f32 * step),
            (0..rows).map(|row| origin.y + row as f32 * step),
            false,
        );
        fill(&mut grid);
        let mut levels = Vec::with_capacity(columns * rows + WINDOW);
        for row in 0..rows {
            // Adding 2²³ leaves the rounded number in the low bits, which vectorises where a cast does not.
            let to_level =
                |distance: &f32| (distance * (1.0 / quantum) + (LEVELS + 8_388_608.0)).to_bits() as u8;
            levels.extend(grid.row(row).iter().map(to_level));
        }
        levels.resize(columns * rows + WINDOW, 0);
        Some(Self { origin, step, quantum, columns, rows, levels })
    }

    pub fn heap_bytes(&self) -> usize {
        self.levels.len()
    }

    /// Whether the lattice is fine enough for a reader that can do without `detail`.
    #[inline]
    pub fn holds(&self, detail: f32) -> bool {
        self.step <= 2.001 * detail
    }

    /// Whether it is fine enough, and each tile of an upright grid fits a window.
    #[inline]
    pub fn serves(&self, detail: f32, grid: &SampleGrid) -> bool {
        let fits = |xs: &[f32; LANES]| xs[LANES - 1] - xs[0] < (WINDOW - 3) as f32 * self.step;
        self.holds(detail) && grid.xs[..grid.stride].as_chunks().0.iter().all(fits)
    }

    /// Fills an upright grid by bilinear interpolation.
    #[inline(always)]
    pub fn paint<S: Simd, const GRADIENT: bool>(&self, simd: S, reach: f32, grid: &mut SampleGrid) {
        self.place_rows(simd, grid);
        for column in (0..grid.columns).step_by(LANES) {
            let strip = self.strip(simd, grid, column);
            match BlockPicker::new(strip.offsets) {
                Some(picker) => strip.paint::<GRADIENT>(picker, reach, column, grid),
                None => strip.paint::<GRADIENT>(WindowPicker::new(strip.offsets), reach, column, grid),
            }
        }
    }

    /// Goes straight from an upright grid's positions to its pixels, without storing a distance.
    #[inline(always)]
    pub fn shade<S: Simd>(&self, simd: S, grid: &mut SampleGrid, pixels: &mut RampedPixels<'_>) {
        self.place_rows(simd, grid);
        let places = &grid.scratch[..grid.rows];
        for column in (0..grid.columns).step_by(LANES) {
            let strip = self.strip(simd, grid, column);
            match BlockPicker::new(strip.offsets) {
                Some(picker) if grid.columns - column <= EIGHT => {
                    strip.shade::<true>(picker, places, column, pixels);
                }
                Some(picker) => strip.shade::<false>(picker, places, column, pixels),
                None => strip.shade::<false>(WindowPicker::new(strip.offsets), places, column, pixels),
            }
        }
    }

    /// Puts each row's place, in 256ths of a step, in the grid's scratch memory.
    #[inline(always)]
    fn place_rows<S: Simd>(&self, simd: S, grid: &mut SampleGrid) {
        let ys = &grid.ys[..grid.rows.next_multiple_of(LANES)];
        grow(&mut grid.scratch, ys.len());
        let per_step = 1.0 / self.step;
        for (places, ys) in grid.scratch.as_chunks_mut::<LANES>().0.iter_mut().zip(ys.as_chunks::<LANES>().0)
        {
            let place = (Lanes::load_array_ref(simd, ys) - self.origin.y) * (FRACTIONS * per_step) + 0.5;
            let clamped = place.max(0.0).min((self.rows - 1) as f32 * FRACTIONS - 1.0);
            clamped.to_int::<i32x16<S>>().cast_unsigned().store_array(places);
        }
    }

    /// The part of the lattice under sixteen of a grid's columns.
    #[inline(always)]
    fn strip<S: Simd>(&self, simd: S, grid: &SampleGrid, column: usize) -> Strip<'_, S> {
        let per_step = 1.0 / self.step;
        let place = ((Lanes::from_slice(simd, &grid.xs[column..column + LANES]) - self.origin.x) * per_step)
            .max(0.0)
            .min((self.columns - 1) as f32 - 1e-3);
        let whole = place.to_int::<i32x16<S>>();
        let first = whole[0];
        let upper_levels = &self.levels[first as usize + self.columns..];
        Strip {
            lower_levels: &self.levels[first as usize..][..upper_levels.len()],
            upper_levels,
            pitch: self.columns,
            offsets: whole - first,
            across: place - whole.to_float::<Lanes<S>>(),
            quantum: self.quantum,
            per_step,
        }
    }

    /// Fills a turned grid. Its rows cross many of the lattice's, so each sample must fetch its own four levels.
    ///
    /// That takes three passes, so that only the fetching is scalar.
    #[inline(always)]
    pub fn paint_turned<S: Simd>(&self, simd: S, reach: f32, turn: &Turn, grid: &mut SampleGrid) {
        let has_gradients = grid.has_gradients();
        let SampleGrid {
            xs, columns, rows, stride, distances, gradients: [along_x, along_y], scratch, ..
        } = grid;
        let stride = *stride;
        let blocks = columns.div_ceil(LANES);
        grow(scratch, *rows * stride);
        let per_step = 1.0 / self.step;
        let along = turn.along * (FRACTIONS * per_step);
        let [last_x, last_y] = [self.columns, self.rows].map(|count| (count - 1) as f32 * FRACTIONS - 1.0);

        // First, list the index of each sample's bottom left level. Its two fractions are kept where its distance will
        // go.
        for (row, &origin) in turn.origins[..*rows].iter().enumerate() {
            let origin = (origin - self.origin) * (FRACTIONS * per_step) + Point::new(0.5, 0.5);
            let indices = scratch[row * stride..].as_chunks_mut::<LANES>().0;
            let fractions = distances[row * stride..].as_chunks_mut::<LANES>().0;
            for ((xs, indices), fractions) in
                xs.as_chunks::<LANES>().0[..blocks].iter().zip(indices).zip(fractions)
            {
                let places = Lanes::load_array_ref(simd, xs);
                let x = (places * along.x + origin.x).max(0.0).min(last_x).to_int::<i32x16<S>>();
                let y = (places * along.y + origin.y).max(0.0).min(last_y).to_int::<i32x16<S>>();
                ((y >> 8) * self.columns as i32 + (x >> 8)).cast_unsigned().store_array(indices);
                ((y & 0xFF) << 8 | x & 0xFF).to_float::<Lanes<S>>().store_array(fractions);
            }
        }
        // Second, replace each index by the four levels round the sample.
        let upper_levels = &self.levels[self.columns..];
        let lower_levels = &self.levels[..upper_levels.len()];
        for row in scratch.chunks_exact_mut(stride).take(*rows) {
            for index in &mut row[..*columns] {
                let pair = *index as usize..*index as usize + 2;
                let lower = &lower_levels[pair.clone()];
                let upper = &upper_levels[pair];
                *index = u32::from_le_bytes([lower[0], lower[1], upper[0], upper[1]]);
            }
        }
        // Third, interpolate.
        let scale = self.quantum / FRACTIONS;
        for row in 0..*rows {
            for at in (0..blocks).map(|block| row * stride + block * LANES) {
                let levels = u32x16::from_slice(simd, &scratch[at..at + LANES]);
                let place = Lanes::from_slice(simd, &distances[at..at + LANES]).to_int::<i32x16<S>>();
                let across = (place & 0xFF).to_float::<Lanes<S>>() * (1.0 / FRACTIONS);
                let up: u16x32<S> = ((place >> 8) | (place >> 8) << 16).bitcast();
                let below: u16x32<S> = (levels & 0xFF | (levels << 8) & 0xFF_0000).bitcast();
                let above: u16x32<S> = ((levels >> 16) & 0xFF | (levels >> 8) & 0xFF_0000).bitcast();
                // The sum fits, though its terms may wrap.
                let [left, right] = halves((below << 8) + (above - below) * up);
                let distance = ((right - left) * across + left) * scale - LEVELS * self.quantum;
                distance.max(-reach).min(reach).store_slice(&mut distances[at..at + LANES]);
                if has_gradients {
                    let [left_rise, right_rise] = halves(above + 256 - below);
                    let rise = (right_rise - left_rise) * across + left_rise - 256.0;
                    ((right - left) * (scale * per_step)).store_slice(&mut along_x[at..at + LANES]);
                    (rise * (self.quantum * per_step)).store_slice(&mut along_y[at..at + LANES]);
                }
            }
        }
    }
}
