//! Finds the lines of a polygon whose boxes touch, sixteen at a time.
//!
//! Lines that follow each other lie close together, so they are taken in blocks of sixteen, and a box round each block
//! rules out most pairs. A box's corner is packed into one word, with sixteen bits for each coordinate, so that one
//! subtraction compares both.

use super::Polygon;
use super::flatten::{NARROW_BITS, WIDE_BITS};
use crate::shape::Point;
use crate::simd::{LANES, Lanes, SetBits, grow};
use fearless_simd::{i16x8, i16x32, i32x4, i32x16, prelude::*};

/// Brings a wide polygon's coordinates within sixteen bits.
const WIDE_SCALE: f32 = 1.0 / (1 << (WIDE_BITS - NARROW_BITS)) as f32;
/// Boxes that touch in the index may lie this many of the polygon's steps apart on each axis.
pub(super) const BOX_SLACK: f32 = 2.0 / WIDE_SCALE;
/// Up to this many blocks, comparing them all is quicker than finding the boxes round them.
const FEW_BLOCKS: usize = 3;
/// Up to this many, visiting every block is quicker than the branches that would skip some.
const UNCULLED_BLOCKS: usize = 8;
/// The sign bits of both coordinates of a corner. It is also the corner with the least coordinates.
const SIGNS: i32 = corner(i16::MIN, i16::MIN);
/// The corner with the greatest coordinates.
const HIGHEST: i32 = corner(i16::MAX, i16::MAX);

/// A point in the index's own coordinates. Both lie in one word, so that one operation compares both.
const fn corner(x: i16, y: i16) -> i32 {
    (y as i32) << 16 | x.cast_unsigned() as i32
}

/// A box between two corners, sides included.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    low: i32,
    high: i32,
}

/// Sixteen boxes. One that is not in use is inside out, and touches nothing.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Block {
    lows: [i32; LANES],
    highs: [i32; LANES],
}

impl Default for Block {
    fn default() -> Self {
        Self { lows: [HIGHEST; LANES], highs: [SIGNS; LANES] }
    }
}

/// Sixteen corners as their thirty-two coordinates.
#[inline(always)]
fn coordinates<S: Simd>(corners: i32x16<S>) -> i16x32<S> {
    corners.bitcast()
}

/// The differences between corners. Only their signs can be relied on.
#[inline(always)]
fn differences<S: Simd>(corners: i32x16<S>, others: i32x16<S>) -> i32x16<S> {
    coordinates(corners).saturating_sub(coordinates(others)).bitcast()
}

impl Block {
    #[inline(always)]
    fn get(&self, index: usize) -> Bounds {
        Bounds { low: self.lows[index % LANES], high: self.highs[index % LANES] }
    }

    /// For each box, a sign bit for each axis on which it lies apart from `other`.
    #[inline(always)]
    fn gaps<S: Simd>(&self, simd: S, other: Bounds) -> i32x16<S> {
        let before = differences(i32x16::load_array_ref(simd, &self.highs), i32x16::splat(simd, other.low));
        let after = differences(i32x16::splat(simd, other.high), i32x16::load_array_ref(simd, &self.lows));
        (before | after) & SIGNS
    }

    /// A bit for each box that touches `other`.
    #[inline(always)]
    fn touching<S: Simd>(&self, simd: S, other: Bounds) -> u32 {
        self.gaps(simd, other).simd_eq(0).to_bitmask() as u32
    }

    /// The box round all sixteen, found by halving the vectors and keeping the lesser of the halves.
    #[inline(always)]
    fn union<S: Simd>(&self, simd: S) -> Bounds {
        // The complement of the greatest is the least of the complements, so both corners are found together.
        let lows = least_four(i32x16::load_array_ref(simd, &self.lows));
        let highs = least_four(!i32x16::load_array_ref(simd, &self.highs));
        let (first, second) = lows.interleave(highs);
        let both = first.bitcast::<i16x8<S>>().min(second.bitcast::<i16x8<S>>());
        let both: i32x4<S> = both.min(both.rotate_elements_left::<4>()).bitcast();
        Bounds { low: both[0], high: !both[1] }
    }
}

/// Reduces sixteen corners to four that have the same least x and the same least y.
#[inline(always)]
fn least_four<S: Simd>(corners: i32x16<S>) -> i32x4<S> {
    let (first, second) = coordinates(corners).split();
    let (first, second) = first.min(second).split();
    first.min(second).bitcast()
}

/// One unit of work: four lines that follow each other, and a block that they are compared with.
#[derive(Clone, Copy, Default)]
pub(super) struct Comparison {
    pub first_line: u32,
    pub block: u32,
    /// Once they are compared, sixteen bits for each of the four, set where their boxes touch.
    pub touches: u64,
}

impl Comparison {
    /// The two lines of the lowest touch, the later one first.
    #[inline(always)]
    pub fn first_pair(&self) -> [usize; 2] {
        let bit = self.touches.trailing_zeros() as usize;
        [self.first_line as usize + bit / LANES, self.block as usize * LANES + bit % LANES]
    }
}

/// The lines of one block whose boxes lie on a ray. Each has a bit in at most one mask.
pub(super) struct OnRay {
    /// Lines whose boxes alone show that they cross the ray, by their direction.
    pub surely_downwards: u32,
    pub surely_upwards: u32,
    /// Lines that need an exact test.
    pub doubtful: u32,
}

/// The boxes of a polygon's lines.
#[derive(Default)]
pub(super) struct BoxIndex {
    /// A box for each line. There may be more blocks than are in use.
    lines: Vec<Block>,
    /// For each block, a bit for each line that runs downwards.
    downwards: Vec<u32>,
    /// A box for each block of lines, unless the blocks are few.
    groups: Vec<Block>,
    line_count: usize,
    /// From the polygon's coordinates to the index's.
    scale: f32,
}

impl BoxIndex {
    #[inline(always)]
    pub fn build<S: Simd>(&mut self, simd: S, polygon: &Polygon) {
        let lines = &polygon.lines;
        self.scale = if polygon.is_wide { WIDE_SCALE } else { 1.0 };
        self.line_count = lines.count.saturating_sub(1);
        let block_count = self.block_count();
        grow(&mut self.lines, block_count);
        grow(&mut self.downwards, block_count);
        let blocks = self.lines[..block_count].iter_mut().zip(&mut self.downwards);
        let mut from = corners(simd, polygon, 0, self.scale);
        for ((block, downwards), points) in blocks.zip(lines.blocks()) {
            let next = corners(simd, polygon, points.first + LANES, self.scale);
            let to = from.slide::<1>(next);
            let is_no_line = lines.starts_no_line(simd, points);
            let lows = coordinates(from).min(coordinates(to)).bitcast();
            let highs = coordinates(from).max(coordinates(to)).bitcast();
            is_no_line.select(i32x16::splat(simd, HIGHEST), lows).store_array(&mut block.lows);
            is_no_line.select(i32x16::splat(simd, SIGNS), highs).store_array(&mut block.highs);
            *downwards = to.simd_lt(from).to_bitmask() as u32;
            from = next;
        }
        self.groups.clear();
        if block_count > FEW_BLOCKS {
            self.groups.resize(self.group_count(), Block::default());
            for (number, block) in self.lines[..block_count].iter().enumerate() {
                let group = &mut self.groups[number / LANES];
                let union = block.union(simd);
                group.lows[number % LANES] = union.low;
                group.highs[number % LANES] = union.high;
            }
        }
    }

    #[inline(always)]
    pub fn block_count(&self) -> usize {
        self.line_count.div_ceil(LANES)
    }

    /// Blocks come in groups of sixteen.
    #[inline(always)]
    pub fn group_count(&self) -> usize {
        self.line_count.div_ceil(LANES * LANES)
    }

    /// The box round a block. If the blocks are too few to have boxes, it holds everything.
    #[inline(always)]
    pub fn block_bounds(&self, block: usize) -> Bounds {
        self.groups.get(block / LANES).map_or(Bounds { low: SIGNS, high: HIGHEST }, |group| group.get(block))
    }

    /// The blocks of one group that come before block `end` and may touch `bounds`.
    #[inline(always)]
    pub fn blocks_near<S: Simd>(&self, simd: S, bounds: Bounds, group: usize, end: usize) -> SetBits {
        let mut near = (1 << (end - group * LANES).min(LANES)) - 1;
        if self.block_count() > UNCULLED_BLOCKS {
            near &= self.groups[group].touching(simd, bounds);
        }
        SetBits::counted_from(group * LANES, near)
    }

    /// Lists a comparison for each four lines of block `later` that come near block `earlier`, and gives their number.
    #[inline(always)]
    pub fn list_comparisons<S: Simd>(
        &self,
        simd: S,
        earlier: usize,
        later: usize,
        list: &mut [Comparison; 4],
    ) -> usize {
        let mut near = !(u32::MAX << (self.line_count - later * LANES).min(LANES));
        if !self.groups.is_empty() {
            let is_mutual = self.lines[earlier].touching(simd, self.block_bounds(later)) != 0;
            near = self.lines[later].touching(simd, self.block_bounds(earlier)) * u32::from(is_mutual);
        }
        // Every entry is written, and only those that are needed are counted, which avoids a branch.
        let mut count = 0;
        for four in 0..4 {
            let first_line = (later * LANES + 4 * four) as u32;
            list[count % 4] = Comparison { first_line, block: earlier as u32, touches: 0 };
            count += usize::from(near >> (4 * four) & 0xF != 0);
        }
        count
    }

    /// A comparison's touches. A line is paired only with those at least two before it, so each pair is found once and
    /// neighbours never.
    #[inline(always)]
    pub fn touches<S: Simd>(&self, simd: S, comparison: Comparison) -> u64 {
        // The bits that may be set, by how many fours lie between the block's first line and the comparison's.
        const FAR_ENOUGH: [u64; 6] = [
            0x0003_0001_0000_0000,
            0x003F_001F_000F_0007,
            0x03FF_01FF_00FF_007F,
            0x3FFF_1FFF_0FFF_07FF,
            0xFFFF_FFFF_FFFF_7FFF,
            u64::MAX,
        ];
        let four = comparison.first_line as usize / 4;
        let own = &self.lines[four / 4];
        let others = &self.lines[comparison.block as usize];
        let mut touches = 0;
        for line in 0..4 {
            touches |= u64::from(others.touching(simd, own.get(4 * four + line))) << (LANES * line);
        }
        touches & FAR_ENOUGH[(four - 4 * comparison.block as usize).min(5)]
    }

    /// The box that holds everything within a step of the ray that runs leftwards from `start`.
    #[inline(always)]
    pub fn ray(&self, start: Point) -> Bounds {
        let to_word = |value: f32| (value * self.scale) as i16;
        Bounds {
            low: corner(-i16::MAX, to_word(start.y - 1.0)),
            high: corner(to_word(start.x + 1.0), to_word(start.y + 1.0)),
        }
    }

    /// Sorts the lines of one block by whether they cross a [`ray`](Self::ray).
    #[inline(always)]
    pub fn lines_on<S: Simd>(&self, simd: S, ray: Bounds, block: usize) -> OnRay {
        let boxes = &self.lines[block];
        let lows = i32x16::load_array_ref(simd, &boxes.lows);
        let highs = i32x16::load_array_ref(simd, &boxes.highs);
        // The ray's box ends a step past its start, and truncation may add two more.
        let right_sides = highs << 16 >> 16;
        let is_sure = right_sides.simd_lt(i32::from(ray.high as i16) - 3)
            & (lows >> 16).simd_lt(ray.low >> 16)
            & (highs >> 16).simd_gt(ray.high >> 16);
        let sure = is_sure.to_bitmask() as u32;
        OnRay {
            surely_downwards: sure & self.downwards[block],
            surely_upwards: sure & !self.downwards[block],
            doubtful: boxes.touching(simd, ray) & !sure,
        }
    }
}

/// Sixteen of a polygon's points as corners.
#[inline(always)]
fn corners<S: Simd>(simd: S, polygon: &Polygon, first: usize, scale: f32) -> i32x16<S> {
    let x = (Lanes::from_slice(simd, &polygon.lines.xs[first..first + LANES]) * scale).to_int::<i32x16<S>>();
    let y = (Lanes::from_slice(simd, &polygon.lines.ys[first..first + LANES]) * scale).to_int::<i32x16<S>>();
    y << 16 | x & 0xFFFF
}
