//! Finds the segments of a shape that matter to a tile of samples.
//!
//! Segments that follow each other along the outline lie close together, so they are kept in blocks of sixteen, whose
//! boxes are tested at once. Blocks that follow each other lie close together too. So each block begins a run of them
//! with one box round it, and a search leaps over a run that is far away. The runs nest as in a Fenwick tree: block 8
//! begins a run of eight, block 12 one of four, and block 13 is a run by itself.

use super::kernel::Curve;
use super::tile::Tile;
use crate::shape::{Rect, Segment, greater};
use crate::simd::{LANES, Lanes, SetBits, sum_lanes};
use fearless_simd::{mask32x16, prelude::*};

/// The boxes of sixteen consecutive segments, which lie close together along the outline.
#[derive(Clone, Debug)]
struct Block {
    x_min: [f32; LANES],
    y_min: [f32; LANES],
    x_max: [f32; LANES],
    y_max: [f32; LANES],
    /// The box round the run of blocks that this one begins.
    run_bounds: Rect,
}

/// The sides of sixteen boxes, one in each lane.
pub(super) struct Boxes<S: Simd> {
    pub x_min: Lanes<S>,
    pub y_min: Lanes<S>,
    pub x_max: Lanes<S>,
    pub y_max: Lanes<S>,
}

/// The unused lanes of the last block have a box at this coordinate, which no tile is near and no ray crosses.
const NOWHERE: f32 = 1.2e19;

/// A shape's segments, prepared for the kernel.
#[derive(Clone, Debug, Default)]
pub(crate) struct SegmentIndex {
    pub curves: Vec<Curve>,
    blocks: Vec<Block>,
}

impl SegmentIndex {
    pub const BYTES_PER_SEGMENT: usize = size_of::<Curve>() + size_of::<Block>().div_ceil(LANES);

    pub fn new(segments: &[Segment], rough: bool) -> Self {
        let far = [NOWHERE; LANES];
        let mut blocks =
            vec![
                Block { x_min: far, y_min: far, x_max: far, y_max: far, run_bounds: Rect::NOTHING };
                segments.len().div_ceil(LANES)
            ];
        for (block, segments) in blocks.iter_mut().zip(segments.chunks(LANES)) {
            let mut whole = Rect::NOTHING;
            for (lane, bounds) in (0..LANES).zip(segments.iter().map(Segment::bounds)) {
                block.x_min[lane] = bounds.x_min;
                block.y_min[lane] = bounds.y_min;
                block.x_max[lane] = bounds.x_max;
                block.y_max[lane] = bounds.y_max;
                whole = whole.union(bounds);
            }
            block.run_bounds = whole;
        }
        for block in (1..blocks.len()).rev().filter(|block| !block.is_power_of_two()) {
            let enclosing = block - run_length(block);
            blocks[enclosing].run_bounds = blocks[enclosing].run_bounds.union(blocks[block].run_bounds);
        }
        Self { curves: segments.iter().map(|segment| Curve::new(segment, rough)).collect(), blocks }
    }

    pub fn heap_bytes(&self) -> usize {
        size_of_val(&*self.curves) + size_of_val(&*self.blocks)
    }

    /// The first block, from `block` on, that is not in a run whose box `matters` turns down.
    #[inline(always)]
    fn next_block(&self, mut block: usize, matters: impl Fn(&Rect) -> bool) -> Option<usize> {
        while !matters(&self.blocks.get(block)?.run_bounds) {
            block += run_length(block);
        }
        Some(block)
    }

    /// All such blocks, ascending.
    #[inline(always)]
    fn blocks_where(&self, matters: impl Fn(&Rect) -> bool) -> impl Iterator<Item = usize> {
        let mut from = 0;
        std::iter::from_fn(
            #[inline(always)]
            move || self.next_block(from, &matters).inspect(|block| from = block + 1),
        )
    }

    /// The blocks that may have segments within the square root of `squared_reach` of `tile`.
    #[inline(always)]
    pub fn blocks_near(&self, tile: &Rect, squared_reach: f32) -> impl Iterator<Item = usize> {
        self.blocks_where(move |run| squared_gap(run, tile) <= squared_reach)
    }

    /// The boxes of one block's segments.
    #[inline(always)]
    pub(super) fn boxes<S: Simd>(&self, simd: S, block: usize) -> Boxes<S> {
        let block = &self.blocks[block];
        Boxes {
            x_min: Lanes::load_array_ref(simd, &block.x_min),
            y_min: Lanes::load_array_ref(simd, &block.y_min),
            x_max: Lanes::load_array_ref(simd, &block.x_max),
            y_max: Lanes::load_array_ref(simd, &block.y_max),
        }
    }

    /// The length of all chords.
    #[inline(always)]
    pub fn perimeter<S: Simd>(&self, simd: S) -> f32 {
        let mut sum = Lanes::splat(simd, 0.0);
        for block in &self.blocks {
            sum += block.lengths(simd);
        }
        sum_lanes(sum)
    }

    /// The indices of the segments at sixteen evenly spaced places along the outline.
    #[inline(always)]
    pub fn spread_by_length<S: Simd>(&self, simd: S, perimeter: f32) -> [f32; LANES] {
        let places = Lanes::load_array(simd, std::array::from_fn(|lane| lane as f32 + 0.5))
            * (perimeter / LANES as f32);
        // Each lane counts the segments that end before its place.
        let mut passed = Lanes::splat(simd, 0.0);
        let mut covered = 0.0;
        for block in &self.blocks {
            for length in block.lengths(simd).to_array() {
                covered += length;
                passed = places.simd_gt(covered).select(passed + 1.0, passed);
            }
        }
        passed.to_array()
    }

    /// The segments of one block whose boxes lie within the square root of `squared_reach` of `tile`.
    #[inline(always)]
    pub fn near<S: Simd>(&self, simd: S, block: usize, tile: &Rect, squared_reach: f32) -> SetBits {
        let is_near = self.blocks[block].squared_gaps(simd, tile).simd_le(squared_reach);
        SetBits::counted_from(block * LANES, is_near.to_bitmask() as u32)
    }

    /// A segment that is likely to be the nearest to `tile`, whose distance then culls most others.
    #[inline(always)]
    pub fn likely_nearest<S: Simd>(&self, simd: S, tile: &Rect) -> Option<usize> {
        let centre = Rect::spanning(tile.centre(), tile.centre());
        let mut best = None;
        let mut least = f32::INFINITY;
        let mut from = 0;
        while let Some(block) = self.next_block(from, |run| squared_gap(run, &centre) < least) {
            let gaps = self.blocks[block].squared_gaps(simd, &centre);
            let gap = gaps.reduce_min();
            if gap < least {
                least = gap;
                best = Some(block * LANES + gaps.simd_eq(gap).to_bitmask().trailing_zeros() as usize);
            }
            from = block + 1;
        }
        best.filter(|&index| index < self.curves.len())
    }

    /// Which samples are in the ink, by the parity of crossings to their left.
    ///
    /// The side of the nearest segment would be cheaper, but rounding gets it wrong beside cusps.
    #[inline(always)]
    pub fn inside<S: Simd>(&self, tile: &Tile<S>) -> mask32x16<S> {
        let simd = tile.x.simd;
        let Rect { x_min, y_min, x_max, y_max } = tile.bounds;
        let mut inside = mask32x16::splat(simd, false);
        for index in self.blocks_where(|run| run.y_min <= y_max && run.y_max > y_min && run.x_min < x_max) {
            let block = &self.blocks[index];
            let load = |values| Lanes::load_array_ref(simd, values);
            let low = load(&block.y_min);
            let high = load(&block.y_max);
            // A segment can cross a ray if it shares some height with the tile, is not level, and starts left of its
            // end.
            let crossed = low.simd_le(y_max)
                & high.simd_gt(y_min)
                & low.simd_lt(high)
                & load(&block.x_min).simd_lt(x_max);
            let crossed = crossed.to_bitmask() as u32;
            let wholly_left = load(&block.x_max).simd_lt(x_min).to_bitmask() as u32;
            for curve in SetBits::counted_from(index * LANES, crossed & wholly_left) {
                inside ^= self.curves[curve].crosses_left(tile.x, tile.y, true);
            }
            for curve in SetBits::counted_from(index * LANES, crossed & !wholly_left) {
                inside ^= self.curves[curve].crosses_left(tile.x, tile.y, false);
            }
        }
        inside
    }
}

impl Block {
    /// The lengths of the segments' chords. A monotonic segment's chord is its box's diagonal.
    #[inline(always)]
    fn lengths<S: Simd>(&self, simd: S) -> Lanes<S> {
        let load = |values| Lanes::load_array_ref(simd, values);
        let width = load(&self.x_max) - load(&self.x_min);
        let height = load(&self.y_max) - load(&self.y_min);
        (width * width + height * height).sqrt()
    }

    /// The squared distance from each segment's box to `tile`.
    #[inline(always)]
    fn squared_gaps<S: Simd>(&self, simd: S, tile: &Rect) -> Lanes<S> {
        let load = |values| Lanes::load_array_ref(simd, values);
        let x = (load(&self.x_min) - tile.x_max).max(-load(&self.x_max) + tile.x_min).max(0.0);
        let y = (load(&self.y_min) - tile.y_max).max(-load(&self.y_max) + tile.y_min).max(0.0);
        x * x + y * y
    }
}

/// The blocks in the run that a block begins: the lowest bit of its index, or one for the first.
#[inline(always)]
fn run_length(block: usize) -> usize {
    (block & block.wrapping_neg()).max(1)
}

/// The squared distance between two boxes.
#[inline(always)]
fn squared_gap(a: &Rect, b: &Rect) -> f32 {
    let x = greater(greater(a.x_min - b.x_max, b.x_min - a.x_max), 0.0);
    let y = greater(greater(a.y_min - b.y_max, b.y_min - a.y_max), 0.0);
    x * x + y * y
}
