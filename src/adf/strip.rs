//! Interpolates a [lattice](super::lattice) at sixteen columns of an upright grid.
//!
//! The columns need the same points of every row of the lattice, so their shuffle is worked out once. Each lane then
//! holds its left and right levels in two halves, which are interpolated between rows together.

use super::lattice::{FRACTIONS, LEVELS};
use super::pickers::{Picker, WINDOW};
use crate::field::{RampedPixels, SampleGrid};
use crate::simd::{EIGHT, LANES, Lanes};
use fearless_simd::{i32x8, i32x16, prelude::*, u16x32, u32x16};

/// The most that one of a pixel's four samples adds to its level.
const FULL_SAMPLE: f32 = 255.0 / 4.0;

pub(super) struct Strip<'a, S: Simd> {
    /// The levels from the first column's left neighbour on.
    pub lower_levels: &'a [u8],
    /// As many, from one row higher.
    pub upper_levels: &'a [u8],
    /// The levels in a row.
    pub pitch: usize,
    /// Each column's left neighbour, counted from the first's.
    pub offsets: i32x16<S>,
    /// How far each column lies towards its right neighbour.
    pub across: Lanes<S>,
    /// The distance of one level.
    pub quantum: f32,
    /// The points in one unit of length.
    pub per_step: f32,
}

/// The pairs of levels below and above one row of samples.
struct Neighbours<S: Simd> {
    below: u16x32<S>,
    above: u16x32<S>,
    /// How far the row lies towards the upper pairs, in 256ths.
    up: u16,
}

impl<S: Simd> Neighbours<S> {
    /// The levels to the left and to the right of each sample, times 256.
    #[inline(always)]
    fn beside(&self) -> [Lanes<S>; 2] {
        // The sum fits, though its terms may wrap.
        halves((self.below << 8) + (self.above - self.below) * self.up)
    }
}

impl<S: Simd> Strip<'_, S> {
    /// `place` is the row's, in 256ths of a step.
    #[inline(always)]
    fn neighbours(&self, picker: impl Picker<S>, place: u32) -> Neighbours<S> {
        // The bound changes nothing, but spares the loads their checks.
        let start = ((place >> 8) as usize * self.pitch).min(self.upper_levels[WINDOW..].len());
        Neighbours {
            below: picker.pick(&self.lower_levels[start..start + WINDOW]),
            above: picker.pick(&self.upper_levels[start..start + WINDOW]),
            up: (place & 0xFF) as u16,
        }
    }

    /// Fills the grid's columns from `column`. Its scratch memory holds the places of its rows.
    #[inline(always)]
    pub fn paint<const GRADIENT: bool>(
        &self,
        picker: impl Picker<S>,
        reach: f32,
        column: usize,
        grid: &mut SampleGrid,
    ) {
        let SampleGrid { rows, stride, distances, gradients: [along_x, along_y], scratch, .. } = grid;
        let distances = &mut distances[..];
        let stride = *stride;
        let scale = self.quantum / FRACTIONS;
        let zero = LEVELS * self.quantum;
        let scaled_across = self.across * scale;
        let mut at = column;
        for &place in &scratch[..*rows] {
            let neighbours = self.neighbours(picker, place);
            let [left, right] = neighbours.beside();
            let distance = (right - left) * scaled_across + (left * scale - zero);
            distance.max(-reach).min(reach).store_slice(&mut distances[at..at + LANES]);
            if GRADIENT {
                // Adding 256 keeps the unsigned differences positive.
                let [left_rise, right_rise] = halves(neighbours.above + 256 - neighbours.below);
                let rise = (right_rise - left_rise) * self.across + left_rise - 256.0;
                ((right - left) * (scale * self.per_step)).store_slice(&mut along_x[at..at + LANES]);
                (rise * (self.quantum * self.per_step)).store_slice(&mut along_y[at..at + LANES]);
            }
            at += stride;
        }
    }

    /// Writes the eight columns of pixels whose samples start at `column`. If `IS_HALF`, only four are right.
    #[inline(always)]
    pub fn shade<const IS_HALF: bool>(
        &self,
        picker: impl Picker<S>,
        places: &[u32],
        column: usize,
        pixels: &mut RampedPixels<'_>,
    ) {
        // The ramp is linear too, so it is folded into the weights of the two neighbours.
        let per_level = FULL_SAMPLE * pixels.slope * self.quantum;
        let right_weight = self.across * (per_level / FRACTIONS);
        let left_weight = -right_weight + per_level / FRACTIONS;
        let at_lowest_level = FULL_SAMPLE * pixels.at_edge - LEVELS * per_level;
        let (levels, stride) = (&mut *pixels.levels, pixels.stride);
        let rows = places.as_chunks::<2>().0;
        // The grid's rows run upwards, and the pixels' downwards.
        let mut at = rows.len() * stride + column / 2;
        for &[lower, upper] in rows {
            let [left, right] = self.neighbours(picker, lower).beside();
            let lower =
                (left * left_weight + at_lowest_level + right * right_weight).max(0.0).min(FULL_SAMPLE);
            let [left, right] = self.neighbours(picker, upper).beside();
            let upper =
                (left * left_weight + at_lowest_level + right * right_weight).max(0.0).min(FULL_SAMPLE);
            let (low, high) = (lower + upper).split();
            // The work for lanes that are dropped here is optimised away.
            let high = if IS_HALF { low } else { high };
            let (low, high) = (low.unzip_low(high) + low.unzip_high(high) + 0.5).to_int::<i32x8<S>>().split();
            let words = low.saturating_narrow(high).cast_unsigned();
            at -= stride;
            levels[at..at + EIGHT].copy_from_slice(&words.narrow(words).to_array()[..EIGHT]);
        }
    }
}

/// The low and the high half of each lane, which are its left and its right value.
#[inline(always)]
pub(super) fn halves<S: Simd>(pairs: u16x32<S>) -> [Lanes<S>; 2] {
    let pairs: u32x16<S> = pairs.bitcast();
    [(pairs & 0xFFFF).cast_signed().to_float(), (pairs >> 16).cast_signed().to_float()]
}
