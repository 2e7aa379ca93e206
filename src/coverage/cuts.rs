//! Cuts lines into pieces that each lie in one pixel, and finds the area under each piece.
//!
//! The usual method steps along a line from one pixel to the next. Here the end of a line's k-th piece follows from k
//! alone, by a closed formula, so eight pieces are found at once, whichever lines they belong to.
//!
//! A line is mirrored so that it runs rightwards and downwards. Its coordinates are then [`BIAS`] plus or minus their
//! distances from the tile's corner, which keeps them positive and rounds each to a whole step.

use super::Polylines;
use super::fixed::{BIAS, FULL, STEP};
use super::polylines::RunEnds;
use super::spread::{Column, MAX_ITEMS, Parts, Spread};
use crate::image::PixelBox;
use crate::simd::{EIGHT, grow};
use fearless_simd::{f32x8, i32x8, mask32x8, prelude::*};

/// Lines are gathered until they have this many pieces, which keeps those in the nearest cache.
const GATHERED_PIECES: usize = 768;
/// Stands in for a width or a height of zero, so that nothing is divided by that.
const LEAST_LENGTH: f32 = STEP / 1024.0;

/// Eight pieces.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(super) struct Pieces {
    /// The index of each one's cell. It may be any number for a piece without area.
    pub places: [i32; EIGHT],
    /// 65,536 times what each adds to its own pixel, plus what it adds to the pixel below.
    pub areas: [i32; EIGHT],
}

/// Where eight pieces end. The x is from the tile's corner, and the y is too, but for its sign.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Ends {
    xs: [f32; EIGHT],
    ys: [f32; EIGHT],
    /// What y gains for each pixel of a piece's width.
    slopes: [f32; EIGHT],
}

/// Mirrored lines that wait to be cut.
#[derive(Default)]
struct Lines {
    start_xs: Column,
    start_ys: Column,
    widths: Column,
    heights: Column,
    /// This plus a piece's number is the sum of the column and the row that the line enters at the piece's end.
    diagonals: Column,
}

/// The working memory for cutting lines.
#[derive(Default)]
pub(super) struct Cutter {
    lines: Box<Lines>,
    spread: Spread,
    ends: Vec<Ends>,
    pieces: Vec<Pieces>,
}

/// Rounds towards zero.
#[inline(always)]
fn truncate<S: Simd>(values: f32x8<S>) -> f32x8<S> {
    values.to_int::<i32x8<S>>().to_float()
}

/// One axis of a tile.
#[derive(Clone, Copy)]
struct Side {
    /// Added to a coordinate, it gives the distance from the tile's corner plus [`BIAS`].
    offset: f32,
    length: f32,
}

impl Side {
    #[inline(always)]
    fn new(low: i32, length: u32) -> Self {
        Self { offset: BIAS - low as f32, length: length as i32 as f32 }
    }

    /// Eight coordinates as whole steps from the corner, within the tile.
    #[inline(always)]
    fn measure<S: Simd>(self, simd: S, values: &[f32]) -> f32x8<S> {
        (f32x8::from_slice(simd, values) + self.offset).max(BIAS).min(BIAS + self.length) - BIAS
    }
}

/// The mirrored start of a line along one axis, and its length there.
#[inline(always)]
fn mirrored<S: Simd>(start: f32x8<S>, end: f32x8<S>) -> [f32x8<S>; 2] {
    let change = end - start;
    [start.copysign(change) + BIAS, change.abs()]
}

impl Cutter {
    /// Passes `add` the pieces of `lines` in `tile`, whose rows of cells are `stride` apart.
    #[inline(always)]
    pub fn cut<S: Simd>(
        &mut self,
        simd: S,
        lines: &Polylines,
        tile: PixelBox,
        stride: usize,
        mut add: impl FnMut(&[Pieces]),
    ) {
        let across = Side::new(tile.left, tile.width);
        let down = Side::new(tile.top, tile.height);
        let count = lines.len().saturating_sub(1);
        let mut run_ends = RunEnds::new(lines);
        let mut first = 0;
        while first < count {
            let start_x = across.measure(simd, &lines.xs[first..][..EIGHT]);
            let mut slot = 0;
            while first < count && slot < MAX_ITEMS && self.spread.parts() < GATHERED_PIECES {
                let ends_run = mask32x8::from_bitmask(simd, run_ends.among(first, EIGHT).into());
                let is_line = i32x8::from_fn(simd, |lane| lane as i32).simd_lt((count - first) as i32);
                let xs = &lines.xs[first..first + EIGHT + 1];
                let ys = &lines.ys[first..first + EIGHT + 1];
                let end_x = across.measure(simd, &xs[1..]);
                // Pieces form one chain. That from the end of a run to the next run lies below the tile's last row.
                let bottom = f32x8::splat(simd, down.length);
                let x = mirrored(ends_run.select(end_x, across.measure(simd, &xs[..EIGHT])), end_x);
                let y = mirrored(
                    ends_run.select(bottom, down.measure(simd, &ys[..EIGHT])),
                    ends_run.select(bottom, down.measure(simd, &ys[1..])),
                );
                self.add_lines(slot as u8, x, y, is_line);
                slot += EIGHT;
                first += EIGHT;
            }
            add(self.find_pieces(start_x[0], simd, stride));
        }
    }

    #[inline(always)]
    fn add_lines<S: Simd>(
        &mut self,
        slot: u8,
        [start_x, width]: [f32x8<S>; 2],
        [start_y, height]: [f32x8<S>; 2],
        is_line: mask32x8<S>,
    ) {
        let diagonal = |x: f32x8<S>, y: f32x8<S>| x.to_int::<i32x8<S>>() + y.to_int::<i32x8<S>>();
        // Hinted lines often end on a row's side, and need no piece in the row beyond it.
        let beyond = diagonal(start_x + width, start_y + (height - STEP).max(0.0)) + 1;
        // An upright line has no area under it, and is left whole.
        let counts =
            width.simd_gt(0.0).select(beyond - diagonal(start_x, start_y), i32x8::splat(width.simd, 1));
        let lasts = self.spread.add(is_line.select(counts, i32x8::splat(width.simd, 0)));
        let lines = &mut *self.lines;
        lines.start_xs.store(slot, start_x);
        lines.start_ys.store(slot, start_y);
        lines.widths.store(slot, width.max(LEAST_LENGTH));
        lines.heights.store(slot, height);
        lines.diagonals.store(slot, (beyond - lasts).to_float::<f32x8<S>>());
    }

    /// Cuts the lines that were added, of which the first starts at `start_x` from the corner.
    #[inline(always)]
    fn find_pieces<S: Simd>(&mut self, start_x: f32, simd: S, stride: usize) -> &[Pieces] {
        let count = self.spread.parts();
        let blocks = count.div_ceil(EIGHT);
        grow(&mut self.pieces, blocks);
        grow(&mut self.ends, blocks);
        let lines = &*self.lines;
        self.spread.drain(
            simd,
            self.ends.iter_mut(),
            #[inline(always)]
            |parts, ends| {
                let line = Line::of(parts, lines);
                let end = line.entry_to(parts.of(&lines.diagonals) + parts.numbers);
                let slope = line.height / line.width;
                (end - BIAS).abs().store_array(&mut ends.xs);
                ((end - line.start_x) * slope + (line.start_y - BIAS)).store_array(&mut ends.ys);
                slope.store_array(&mut ends.slopes);
            },
        );
        // In one loop with the last, this would be a chain of operations too long for the CPU to overlap.
        let mut earlier_xs = f32x8::splat(simd, start_x);
        let mut left = i32x8::from_fn(simd, |lane| -(lane as i32)) + count as i32;
        for (ends, pieces) in self.ends[..blocks].iter().zip(&mut self.pieces) {
            let to_x = f32x8::load_array_ref(simd, &ends.xs);
            let from_x = earlier_xs.slide::<{ EIGHT - 1 }>(to_x);
            // Widths are whole steps, so those of a closed contour cancel exactly below it.
            let width = to_x - from_x;
            let half_rise = width.abs() * (f32x8::load_array_ref(simd, &ends.slopes) * 0.5);
            let middle_y = (f32x8::load_array_ref(simd, &ends.ys) - half_rise).abs();
            let row = truncate(middle_y);
            let place = row * stride as i32 as f32 + truncate(from_x.min(to_x));
            let steps = width * FULL as f32;
            let lower_area = (steps * (middle_y - row)).to_int::<i32x8<S>>();
            place.to_int::<i32x8<S>>().store_array(&mut pieces.places);
            let own_area = steps.to_int::<i32x8<S>>() - lower_area;
            left.simd_gt(0)
                .select((own_area << 16) + lower_area, i32x8::splat(simd, 0))
                .store_array(&mut pieces.areas);
            earlier_xs = to_x;
            left -= EIGHT as i32;
        }
        &self.pieces[..blocks]
    }
}

/// The mirrored line of the piece in each lane.
struct Line<S: Simd> {
    start_x: f32x8<S>,
    start_y: f32x8<S>,
    width: f32x8<S>,
    height: f32x8<S>,
}

impl<S: Simd> Line<S> {
    #[inline(always)]
    fn of(parts: Parts<S>, lines: &Lines) -> Self {
        Self {
            start_x: parts.of(&lines.start_xs),
            start_y: parts.of(&lines.start_ys),
            width: parts.of(&lines.widths),
            height: parts.of(&lines.heights),
        }
    }

    /// The x at which it enters the pixel whose column and row add up to `diagonal`, or ends before that.
    #[inline(always)]
    fn entry_to(&self, diagonal: f32x8<S>) -> f32x8<S> {
        // The line is in that pixel when its x and its y add up to one more.
        let travelled = (diagonal - self.start_x) - (self.start_y - 1.0);
        let row = truncate(travelled * (self.height / (self.width + self.height)) + self.start_y);
        let column = diagonal - row;
        let at_row = (row - self.start_y) * (self.width / self.height.max(LEAST_LENGTH)) + self.start_x;
        // Rounding may swap a row with a column. Keeping within the column still cuts at its sides.
        at_row.max(column).min(column + 1.0).max(self.start_x).min(self.start_x + self.width)
    }
}
