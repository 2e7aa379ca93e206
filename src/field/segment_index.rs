//! Culls a shape's segments for each tile of samples, sixteen segments at a time.

use super::Turn;
use super::kernel::Curve;
use crate::shape::{Rect, Segment, greater};
use crate::simd::{LANES, Lanes, SetBits, sum_lanes};
use fearless_simd::{mask32x16, prelude::*};

/// Sixteen samples and the box round them.
#[derive(Clone, Copy)]
pub(crate) struct Tile<S: Simd> {
    pub x: Lanes<S>,
    pub y: Lanes<S>,
    pub bounds: Rect,
}

impl<S: Simd> Tile<S> {
    #[inline(always)]
    pub fn new(x: Lanes<S>, y: Lanes<S>) -> Self {
        Self { x, y, bounds: Rect::new(x.reduce_min(), y.reduce_min(), x.reduce_max(), y.reduce_max()) }
    }

    /// Four columns by four rows, row after row. Both must ascend.
    #[inline(always)]
    pub fn of_grid(simd: S, xs: &[f32], ys: &[f32]) -> Self {
        use fearless_simd::f32x4;
        let row = |index: usize| f32x4::splat(simd, ys[index]);
        Self {
            x: Lanes::block_splat(f32x4::from_slice(simd, &xs[..4])),
            y: row(0).combine(row(1)).combine(row(2).combine(row(3))),
            bounds: Rect::new(xs[0], ys[0], xs[3], ys[3]),
        }
    }

    /// The same for the four rows from `row` of a turned grid.
    #[inline(always)]
    pub fn of_turned_grid(simd: S, xs: &[f32], turn: &Turn, row: usize) -> Self {
        let origins = &turn.origins[row..row + 4];
        let origin_xs = [0, 1, 2, 3].map(|row| origins[row].x);
        let origin_ys = [0, 1, 2, 3].map(|row| origins[row].y);
        let Self { x: places, y: origin_x, .. } = Self::of_grid(simd, xs, &origin_xs);
        let origin_y = Self::of_grid(simd, xs, &origin_ys).y;
        let corners = [(0, row), (3, row), (0, row + 3), (3, row + 3)];
        Self {
            x: places * turn.along.x + origin_x,
            y: places * turn.along.y + origin_y,
            bounds: Rect::around(corners.map(|(column, row)| turn.point(xs[column], row))),
        }
    }
}

/// The boxes of sixteen consecutive segments, which lie close together along the outline.
#[derive(Clone, Debug)]
struct Block {
    x_min: [f32; LANES],
    y_min: [f32; LANES],
    x_max: [f32; LANES],
    y_max: [f32; LANES],
    bounds: Rect,
}

/// A box that no tile is near, and that no ray crosses.
const NOWHERE: f32 = 1.2e19;

/// A shape's segments, prepared for the kernel.
#[derive(Clone, Debug, Default)]
pub(crate) struct SegmentIndex {
    pub curves: Vec<Curve>,
    blocks: Vec<Block>,
}

impl SegmentIndex {
    pub fn new(segments: &[Segment], rough: bool) -> Self {
        let far = [NOWHERE; LANES];
        let mut blocks = vec![
            Block { x_min: far, y_min: far, x_max: far, y_max: far, bounds: Rect::NOTHING };
            segments.len().div_ceil(LANES)
        ];
        for (block, segments) in blocks.iter_mut().zip(segments.chunks(LANES)) {
            let mut whole = Rect::NOTHING;
            for (lane, bounds) in (0..LANES).zip(segments.iter().map(Segment::bounds)) {
                (block.x_min[lane], block.y_min[lane]) = (bounds.x_min, bounds.y_min);
                (block.x_max[lane], block.y_max[lane]) = (bounds.x_max, bounds.y_max);
                whole = whole.union(bounds);
            }
            block.bounds = whole;
        }
        Self { curves: segments.iter().map(|segment| Curve::new(segment, rough)).collect(), blocks }
    }

    pub fn heap_bytes(&self) -> usize {
        size_of_val(&*self.curves) + size_of_val(&*self.blocks)
    }

    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    /// The least x and y, then the greatest, of one block's segments.
    #[inline(always)]
    pub fn boxes<S: Simd>(&self, simd: S, block: usize) -> [Lanes<S>; 4] {
        let Block { x_min, y_min, x_max, y_max, .. } = &self.blocks[block];
        [
            Lanes::load_array_ref(simd, x_min),
            Lanes::load_array_ref(simd, y_min),
            Lanes::load_array_ref(simd, x_max),
            Lanes::load_array_ref(simd, y_max),
        ]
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
        let base = block * LANES;
        let block = &self.blocks[block];
        if squared_gap(&block.bounds, tile) > squared_reach {
            return SetBits::new(0);
        }
        SetBits::counted_from(base, block.squared_gaps(simd, tile).simd_le(squared_reach).to_bitmask() as u32)
    }

    /// A segment that is likely to be the nearest to `tile`, whose distance then culls most others.
    #[inline(always)]
    pub fn likely_nearest<S: Simd>(&self, simd: S, tile: &Rect) -> Option<usize> {
        let centre = Rect::spanning(tile.centre(), tile.centre());
        let mut best = None;
        let mut least = f32::INFINITY;
        for (index, block) in self.blocks.iter().enumerate() {
            if squared_gap(&block.bounds, &centre) < least {
                let gaps = block.squared_gaps(simd, &centre);
                let gap = gaps.reduce_min();
                if gap < least {
                    least = gap;
                    best = Some(index * LANES + gaps.simd_eq(gap).to_bitmask().trailing_zeros() as usize);
                }
            }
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
        for (index, block) in self.blocks.iter().enumerate() {
            if block.bounds.y_min > y_max || block.bounds.y_max <= y_min || block.bounds.x_min >= x_max {
                continue;
            }
            let load = |values| Lanes::load_array_ref(simd, values);
            let low = load(&block.y_min);
            let high = load(&block.y_max);
            let crossed = low.simd_le(y_max)
                & high.simd_gt(y_min)
                & low.simd_lt(high)
                & load(&block.x_min).simd_lt(x_max);
            let crossed = crossed.to_bitmask() as u32;
            let left = load(&block.x_max).simd_lt(x_min).to_bitmask() as u32;
            for curve in SetBits::counted_from(index * LANES, crossed & left) {
                inside ^= self.curves[curve].crosses_left(tile.x, tile.y, true);
            }
            for curve in SetBits::counted_from(index * LANES, crossed & !left) {
                inside ^= self.curves[curve].crosses_left(tile.x, tile.y, false);
            }
        }
        inside
    }
}

impl Block {
    /// A monotonic segment's chord is its box's diagonal.
    #[inline(always)]
    fn lengths<S: Simd>(&self, simd: S) -> Lanes<S> {
        let load = |values| Lanes::load_array_ref(simd, values);
        let width = load(&self.x_max) - load(&self.x_min);
        let height = load(&self.y_max) - load(&self.y_min);
        (width * width + height * height).sqrt()
    }

    #[inline(always)]
    fn squared_gaps<S: Simd>(&self, simd: S, tile: &Rect) -> Lanes<S> {
        let load = |values| Lanes::load_array_ref(simd, values);
        let x = (load(&self.x_min) - tile.x_max).max(-load(&self.x_max) + tile.x_min).max(0.0);
        let y = (load(&self.y_min) - tile.y_max).max(-load(&self.y_max) + tile.y_min).max(0.0);
        x * x + y * y
    }
}

#[inline(always)]
fn squared_gap(a: &Rect, b: &Rect) -> f32 {
    let x = greater(greater(a.x_min - b.x_max, b.x_min - a.x_max), 0.0);
    let y = greater(greater(a.y_min - b.y_max, b.y_min - a.y_max), 0.0);
    x * x + y * y
}
