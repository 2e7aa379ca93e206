//! Sums the signed area under a polygon's lines, down each column of pixels.
//!
//! Each line is cut where it crosses a pixel's side. A piece gives its own pixel the area between it and the pixel's
//! bottom, and gives the pixel below the rest of its width. A running sum down a column is then the column's coverage.
//! Summing downwards, and not along rows as is usual, makes that one vector addition for 32 pixels, and lets upright
//! stems cost nothing.
//!
//! The work goes in four passes, of which only the third is scalar: lines to [cuts](super::cuts), cuts to pieces,
//! pieces to cells, and cells to bytes.

use super::Polylines;
use super::clip::clip_to_tile;
use super::cuts::{Crossings, FIRST_CUTS, Span, truncate};
use super::fixed::{BIAS, FRACTION_BITS, FULL};
use super::polylines::PointBlock;
use crate::image::PixelBox;
use crate::shape::Point;
use crate::simd::{LANES, Lanes, grow, vectorised};
use fearless_simd::{f32x8, i16x32, i32x16, mask32x16, prelude::*, u8x32};
use std::cell::Cell;
use std::ops::Range;

/// Pixels that become bytes at once. As many zeros may be written after the end of each row.
pub(crate) const SPILL: usize = 32;
/// A glyph that needs more cells than this, or has a longer side, is drawn in tiles. These fill 64 kB.
const MAX_CELLS: usize = 1 << 15;
const MAX_SIDE: u32 = 512;
/// The size of those tiles, in pixels.
pub(crate) const TILE_WIDTH: u32 = 256;
pub(crate) const TILE_HEIGHT: u32 = 126;

/// Later cuts of one line that are computed at once.
const BATCH: usize = 8;
/// Cuts that are gathered before they become pieces, and the room that a block of short lines and a long one need.
const GATHERED_CUTS: usize = 1024;
const CUT_CAPACITY: usize = GATHERED_CUTS + 2 * MAX_SIDE as usize + (FIRST_CUTS + 4) * LANES;

/// Whether an image of this size can be drawn at once.
#[inline]
pub(crate) fn fits_one_tile(width: u32, height: u32) -> bool {
    width.max(height) <= MAX_SIDE
        && (width as usize).next_multiple_of(SPILL) * (height as usize + 2) <= MAX_CELLS
}

/// The working memory for turning lines into coverage.
#[derive(Default)]
pub(crate) struct AreaRasteriser {
    cuts: Box<Cuts>,
    cells: Cells,
    clipped: Polylines,
}

impl AreaRasteriser {
    /// Writes the coverage of `tile`, which holds all the lines, in rows that start `stride` bytes apart.
    ///
    /// The lines are in pixels with y down. There must be room for [`SPILL`] bytes after the last row.
    #[inline]
    pub fn fill_whole(&mut self, lines: &Polylines, tile: PixelBox, coverage: &mut [u8], stride: usize) {
        self.cells.resize(tile);
        let corner = Point::new(tile.left as f32, tile.top as f32);
        self.cuts.accumulate(lines, corner, &mut self.cells);
        self.cells.resolve(coverage, stride);
    }

    /// The same for one tile of a larger polygon. If the tile is blank it writes nothing, and gives `false`.
    pub fn fill_part(
        &mut self,
        lines: &Polylines,
        tile: PixelBox,
        coverage: &mut [u8],
        stride: usize,
    ) -> bool {
        self.cells.resize(tile);
        let top_row = &mut self.cells.values[..tile.width as usize];
        clip_to_tile(lines, tile, &mut self.clipped, top_row);
        if !self.clipped.is_empty() {
            self.cuts.accumulate(&self.clipped, Point::ZERO, &mut self.cells);
            self.cells.resolve(coverage, stride);
            return true;
        }
        if top_row.iter().all(|&cell| cell == 0) {
            return false;
        }
        // No line enters the tile, so every row is like the first.
        self.cells.height = 1;
        self.cells.resolve(coverage, stride);
        for row in 1..tile.height as usize {
            coverage.copy_within(..tile.width as usize, row * stride);
        }
        true
    }
}

/// For each pixel, its coverage less that of the pixel above. They are all zero between tiles.
#[derive(Default)]
struct Cells {
    /// The tile's rows, then two more for the areas that pieces give to the pixels below its last row.
    values: Vec<i16>,
    stride: usize,
    width: usize,
    height: usize,
}

impl Cells {
    #[inline]
    fn resize(&mut self, tile: PixelBox) {
        debug_assert!(fits_one_tile(tile.width, tile.height));
        self.width = tile.width as usize;
        self.height = tile.height as usize;
        self.stride = self.width.next_multiple_of(SPILL);
        grow(&mut self.values, self.stride * (self.height + 2) + SPILL);
    }

    /// Sums each column into bytes, and clears the cells.
    #[inline]
    fn resolve(&mut self, coverage: &mut [u8], stride: usize) {
        vectorised!(simd => self.resolve_lanes(simd, coverage, stride));
    }

    #[inline(always)]
    fn resolve_lanes<S: Simd>(&mut self, simd: S, coverage: &mut [u8], stride: usize) {
        let zero = i16x32::splat(simd, 0);
        let blocks = self.values.as_chunks_mut::<SPILL>().0;
        let blocks_per_row = self.stride / SPILL;
        // What the last block writes past its row lands on the next row's first block, which therefore comes later.
        for column in (0..blocks_per_row).rev() {
            let mut sum = zero;
            let mut block = column;
            let mut pixel = column * SPILL;
            for _ in 0..self.height {
                sum += i16x32::load_array_ref(simd, &blocks[block]);
                zero.store_array(&mut blocks[block]);
                to_levels(sum).store_slice(&mut coverage[pixel..pixel + SPILL]);
                block += blocks_per_row;
                pixel += stride;
            }
            zero.store_array(&mut blocks[block]);
        }
    }
}

/// Turns sums into levels from 0 to 255. The ink may lie on either side of the lines, so a sum's sign does not count.
#[inline(always)]
fn to_levels<S: Simd>(sums: i16x32<S>) -> u8x32<S> {
    let area = sums.abs().cast_unsigned().min(FULL as u16);
    // Taking a 256th away scales by 255/256, and the 8 rounds the shift.
    let (low, high) = ((area - (area >> 8) + 8) >> (FRACTION_BITS - 8)).split();
    low.relaxed_narrow(high)
}

/// Points along the lines, each in the same pixel as the next, and the pieces between them.
#[repr(C, align(64))]
struct Cuts {
    /// Each x is in pixels from the tile's corner, plus [`BIAS`].
    xs: [f32; CUT_CAPACITY],
    ys: [f32; CUT_CAPACITY],
    /// The index of each piece's cell.
    places: [i32; CUT_CAPACITY],
    /// What each piece adds to its cell in the low sixteen bits, and to the cell below in the high ones.
    areas: [i32; CUT_CAPACITY],
}

impl Default for Cuts {
    fn default() -> Self {
        Self { xs: [0.0; _], ys: [0.0; _], places: [0; _], areas: [0; _] }
    }
}

impl Cuts {
    /// Adds the areas under `lines` to a tile whose corner lies at `corner`.
    #[inline]
    fn accumulate(&mut self, lines: &Polylines, corner: Point, cells: &mut Cells) {
        vectorised!(simd => self.cut_lines(simd, lines, corner, cells));
    }

    #[inline(always)]
    fn cut_lines<S: Simd>(&mut self, simd: S, lines: &Polylines, corner: Point, cells: &mut Cells) {
        let mut count = 0;
        for PointBlock { first, last_points } in lines.blocks() {
            let x = Span::new(simd, &lines.xs[first..], corner.x, cells.width);
            let y = Span::new(simd, &lines.ys[first..], corner.y, cells.height);
            let ends_run = mask32x16::from_bitmask(simd, last_points.into());
            let crossings = Crossings::new(&x, &y);
            let [first_xs, first_ys] = crossings.first_cuts(ends_run);
            // Cuts form one chain, so a run is joined to the next by way of a point far below the tile. The pieces
            // on that way add nothing to any row that is read.
            let cuts = ends_run.select(i32x16::splat(simd, 2), Crossings::count_cuts(&x, &y));
            count = self.make_room(count, cells);
            for lane in 0..LANES.min(lines.count - first) {
                self.xs[count..count + FIRST_CUTS].copy_from_slice(&first_xs.0[lane]);
                self.ys[count..count + FIRST_CUTS].copy_from_slice(&first_ys.0[lane]);
                let cuts = cuts[lane] as usize;
                if cuts <= FIRST_CUTS {
                    count += cuts;
                    continue;
                }
                self.add_later_cuts(&crossings.of_line(lane), count + FIRST_CUTS..count + cuts);
                count = self.make_room(count + cuts, cells);
            }
        }
        self.add_pieces(count, cells);
    }

    /// Writes one line's cuts after its first [`FIRST_CUTS`]. The last batch may run past `places`.
    #[inline(always)]
    fn add_later_cuts<S: Simd>(&mut self, line: &Crossings<f32x8<S>>, places: Range<usize>) {
        let numbers = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
        let mut numbers = f32x8::load_array(line.width.simd, numbers) + FIRST_CUTS as f32;
        let mut place = places.start;
        while place < places.end {
            let [x, y] = line.points(numbers);
            x.store_slice(&mut self.xs[place..place + BATCH]);
            y.store_slice(&mut self.ys[place..place + BATCH]);
            place += BATCH;
            numbers += BATCH as f32;
        }
    }

    /// Turns the first `count` cuts into pieces if they are many, and gives the number that are left. The last cut
    /// stays, as the start of the next piece.
    #[inline(always)]
    fn make_room(&mut self, count: usize, cells: &mut Cells) -> usize {
        if count <= GATHERED_CUTS {
            return count;
        }
        self.add_pieces(count, cells);
        self.xs[0] = self.xs[count - 1];
        self.ys[0] = self.ys[count - 1];
        1
    }

    /// Adds the pieces between the first `count` cuts to the cells.
    #[inline(never)]
    fn add_pieces(&mut self, count: usize, cells: &mut Cells) {
        let pieces = count.saturating_sub(1);
        vectorised!(simd => self.measure_pieces(simd, pieces, cells));
        // The two views overlap, which `Cell` allows. One index then serves a cell and the one below it.
        let own = Cell::from_mut(&mut cells.values[..]).as_slice_of_cells();
        let below = &own[cells.stride..];
        for (&place, &areas) in self.places[..pieces].iter().zip(&self.areas[..pieces]) {
            let place = place as u32 as usize;
            below[place].update(|cell| cell.wrapping_add((areas >> 16) as i16));
            own[place].update(|cell| cell.wrapping_add(areas as i16));
        }
    }

    /// Finds the cell and the two areas of each piece.
    #[inline(always)]
    fn measure_pieces<S: Simd>(&mut self, simd: S, pieces: usize, cells: &Cells) {
        for first in (0..pieces).step_by(LANES) {
            let from_x = Lanes::from_slice(simd, &self.xs[first..][..LANES]);
            let to_x = Lanes::from_slice(simd, &self.xs[first + 1..][..LANES]);
            let from_y = Lanes::from_slice(simd, &self.ys[first..][..LANES]);
            let to_y = Lanes::from_slice(simd, &self.ys[first + 1..][..LANES]);
            let middle = ((from_y + to_y) * 0.5).max(0.0).min(cells.height as f32);
            let row = truncate(middle);
            // Widths are whole steps, so those of a closed contour cancel exactly below it.
            let width = to_x.bitcast::<i32x16<S>>() - from_x.bitcast::<i32x16<S>>();
            let below = (width.to_float::<Lanes<S>>() * (middle - row)).to_int::<i32x16<S>>();
            let column = (from_x.min(to_x) - BIAS).to_int::<i32x16<S>>();
            let place = (row * cells.stride as f32).to_int::<i32x16<S>>() + column;
            place.store_slice(&mut self.places[first..][..LANES]);
            ((below << 16) | ((width - below) & 0xFFFF)).store_slice(&mut self.areas[first..][..LANES]);
        }
    }
}
