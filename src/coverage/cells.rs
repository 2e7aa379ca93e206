//! Gathers the areas of a tile's pieces, and sums them down the columns into bytes.
//!
//! Each pixel has a cell, which holds its coverage less that of the pixel above. A piece adds to two of them, and at
//! text sizes those additions take the most time. So in a narrow tile a cell has thirty-two bits, and also holds what
//! is owed to the cell below. In a wide one summing takes the most time, and a cell has sixteen.

use super::cuts::Pieces;
use super::fixed::FRACTION_BITS;
use crate::simd::{EIGHT, LANES};
use fearless_simd::{i16x16, i32x8, prelude::*, u16x16};
use std::cell::Cell;

/// Pixels that become bytes at once. As many zeros may be written after the end of each row.
pub(crate) const SPILL: usize = 32;
/// A tile has no more cells than this, and no longer side.
const MAX_CELLS: usize = 1 << 15;
const MAX_SIDE: u32 = 512;

/// Whether an image of this size can be drawn at once.
#[inline]
pub(crate) fn fits_one_tile(width: u32, height: u32) -> bool {
    width.max(height) <= MAX_SIDE
        && (width as usize).next_multiple_of(SPILL) * (height as usize + 2) <= MAX_CELLS
}

/// The cells of one tile. They are all zero between tiles.
pub(super) struct Cells {
    /// The tile's rows, then two more for the areas that pieces give to the pixels below its last row. The system
    /// supplies only the pages that are used, and any sixteen bits number a cell, so adding to one needs no check.
    values: Box<[i32; 1 << 16]>,
    stride: usize,
    height: usize,
    is_narrow: bool,
}

impl Default for Cells {
    fn default() -> Self {
        Self { values: bytemuck::zeroed_box(), stride: 0, height: 0, is_narrow: false }
    }
}

impl Cells {
    #[inline]
    pub fn resize(&mut self, width: u32, height: u32) {
        let width = width as usize;
        self.stride = if width <= LANES { LANES } else { width.next_multiple_of(SPILL) };
        self.height = height as usize;
        self.is_narrow = width <= SPILL;
    }

    /// The same for a tile that lines above it cover in part. It gives the cells of its first row.
    pub fn resize_with_top_row(&mut self, width: u32, height: u32) -> &mut [i16] {
        self.stride = (width as usize).next_multiple_of(SPILL);
        self.height = height as usize;
        self.is_narrow = false;
        &mut bytemuck::cast_slice_mut(&mut self.values[..])[..width as usize]
    }

    /// The cells from one row to the next.
    #[inline(always)]
    pub fn stride(&self) -> usize {
        self.stride
    }

    #[inline(always)]
    pub fn add(&mut self, pieces: &[Pieces]) {
        // Pieces that follow each other often share a cell, and the later would wait for the earlier.
        const MIXED_LANES: [usize; EIGHT] = [0, 4, 1, 5, 2, 6, 3, 7];
        if self.is_narrow {
            for Pieces { places, areas } in pieces {
                for lane in MIXED_LANES {
                    let cell = &mut self.values[usize::from(places[lane] as u16)];
                    *cell = cell.wrapping_add(areas[lane]);
                }
            }
            return;
        }
        // The two views overlap, which `Cell` allows. One index then serves a cell and the one below it.
        let own =
            Cell::from_mut(bytemuck::cast_slice_mut::<_, i16>(&mut self.values[..])).as_slice_of_cells();
        let lower = &own[self.stride..][..1 << 16];
        for Pieces { places, areas } in pieces {
            for lane in MIXED_LANES {
                let place = usize::from(places[lane] as u16);
                let both = areas[lane];
                lower[place].update(|cell| cell.wrapping_add(both as i16));
                own[place].update(|cell| cell.wrapping_add((both.wrapping_add(0x8000) >> 16) as i16));
            }
        }
    }

    /// Sums each column into rows of bytes that start `stride` apart, and clears the cells.
    #[inline(always)]
    pub fn sum<S: Simd>(&mut self, simd: S, coverage: &mut [u8], stride: usize) {
        match (self.is_narrow, self.stride) {
            (true, LANES) => self.sum_sixteen(simd, coverage, stride),
            (true, _) => self.sum_thirty_two(simd, coverage, stride),
            (false, _) => self.sum_wide(simd, coverage, stride),
        }
    }

    #[inline(always)]
    fn sum_sixteen<S: Simd>(&mut self, simd: S, coverage: &mut [u8], stride: usize) {
        let (rows, below) = self.values.as_chunks_mut::<LANES>().0.split_at_mut(self.height);
        let mut sums = i16x16::splat(simd, 0);
        for (number, row) in rows.iter_mut().enumerate() {
            let (left, right) = to_levels(take_narrow(row, &mut sums)).split();
            left.saturating_narrow(right).store_slice(&mut coverage[number * stride..][..LANES]);
        }
        below[..2].fill([0; LANES]);
    }

    #[inline(always)]
    fn sum_thirty_two<S: Simd>(&mut self, simd: S, coverage: &mut [u8], stride: usize) {
        let (rows, below) =
            self.values.as_chunks_mut::<LANES>().0.as_chunks_mut::<2>().0.split_at_mut(self.height);
        let [mut left_sums, mut right_sums] = [i16x16::splat(simd, 0); 2];
        for (number, [left, right]) in rows.iter_mut().enumerate() {
            let left = to_levels(take_narrow(left, &mut left_sums));
            let right = to_levels(take_narrow(right, &mut right_sums));
            left.saturating_narrow(right).store_slice(&mut coverage[number * stride..][..SPILL]);
        }
        below[..2].fill([[0; LANES]; 2]);
    }

    #[inline(always)]
    fn sum_wide<S: Simd>(&mut self, simd: S, coverage: &mut [u8], stride: usize) {
        let blocks: &mut [[[i16; LANES]; 2]] = bytemuck::cast_slice_mut(&mut self.values[..]);
        let blocks_per_row = self.stride / SPILL;
        // What the last block writes past its row lands on the next row's first block, which therefore comes later.
        for column in (0..blocks_per_row).rev() {
            let [mut left_sums, mut right_sums] = [i16x16::splat(simd, 0); 2];
            let mut block = column;
            let mut pixel = column * SPILL;
            for _ in 0..self.height {
                let [left, right] = std::mem::take(&mut blocks[block]);
                left_sums += i16x16::load_array(simd, left);
                right_sums += i16x16::load_array(simd, right);
                let levels = to_levels(left_sums).saturating_narrow(to_levels(right_sums));
                levels.store_slice(&mut coverage[pixel..pixel + SPILL]);
                block += blocks_per_row;
                pixel += stride;
            }
            blocks[block] = [[0; LANES]; 2];
            blocks[block + blocks_per_row] = [[0; LANES]; 2];
        }
    }
}

/// Clears sixteen cells of a narrow tile, and gives their pixels' areas. `sums` holds what the rows above gave them.
#[inline(always)]
fn take_narrow<S: Simd>(cells: &mut [i32; LANES], sums: &mut i16x16<S>) -> i16x16<S> {
    let cells = std::mem::take(cells);
    let left = i32x8::from_slice(sums.simd, &cells[..EIGHT]).bitcast::<i16x16<S>>();
    let (lower, own) =
        left.deinterleave(i32x8::from_slice(sums.simd, &cells[EIGHT..]).bitcast::<i16x16<S>>());
    // A negative low half has borrowed one from the high half.
    let areas = *sums + (own - (lower >> 15));
    *sums = areas + lower;
    areas
}

/// Turns areas into levels, where 255 or more is full. The ink may lie on either side of the lines, so an area's sign
/// does not count.
#[inline(always)]
fn to_levels<S: Simd>(areas: i16x16<S>) -> u16x16<S> {
    let areas = areas.abs().cast_unsigned();
    // Taking a 256th away scales by 255/256, and the 8 rounds the shift.
    (areas - (areas >> 8) + 8) >> (FRACTION_BITS - 8)
}
