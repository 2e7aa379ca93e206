//! Finds the lines of a polygon whose boxes touch, sixteen at a time.
//!
//! Lines that follow each other lie close together, so a box round each sixteen rules out most pairs.

use super::Polygon;
use super::flatten::{NARROW_BITS, WIDE_BITS};
use crate::shape::Point;
use crate::simd::{LANES, Lanes, SetBits, grow};
use fearless_simd::{i16x8, i16x32, i32x4, i32x16, mask32x16, prelude::*};

/// Brings a wide polygon's coordinates within sixteen bits.
const WIDE_SCALE: f32 = 1.0 / (1 << (WIDE_BITS - NARROW_BITS)) as f32;
/// Boxes that touch in the index may lie this many of the polygon's steps apart on each axis.
pub(super) const BOX_SLACK: f32 = 2.0 / WIDE_SCALE;
/// Up to this many blocks, comparing them all is quicker than finding the boxes round them.
const FEW_BLOCKS: usize = 3;
/// The sign bits of both coordinates of a corner.
const SIGNS: i32 = corner(i16::MIN, i16::MIN);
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

#[inline(always)]
fn coordinates<S: Simd>(corners: i32x16<S>) -> i16x32<S> {
    corners.bitcast()
}

/// The differences between corners. Only their signs can be relied on.
#[inline(always)]
fn less<S: Simd>(corners: i32x16<S>, others: i32x16<S>) -> i32x16<S> {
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
        let before = less(i32x16::load_array_ref(simd, &self.highs), i32x16::splat(simd, other.low));
        let after = less(i32x16::splat(simd, other.high), i32x16::load_array_ref(simd, &self.lows));
        (before | after) & SIGNS
    }

    /// A bit for each box that touches `other`.
    #[inline(always)]
    fn touching<S: Simd>(&self, simd: S, other: Bounds) -> u32 {
        self.gaps(simd, other).simd_eq(0).to_bitmask() as u32
    }

    /// For each box, a bit for each of the first `count` of `others` that it touches.
    #[inline(always)]
    fn compare<S: Simd>(&self, simd: S, others: &Self, count: usize) -> i32x16<S> {
        let fours = count.div_ceil(4).min(LANES / 4);
        let mut gaps = i32x16::splat(simd, 0).cast_unsigned();
        for first in (0..fours).map(|four| 4 * four) {
            let first_two = (self.gaps(simd, others.get(first)).cast_unsigned() >> 1)
                | self.gaps(simd, others.get(first + 1)).cast_unsigned();
            let last_two = (self.gaps(simd, others.get(first + 2)).cast_unsigned() >> 1)
                | self.gaps(simd, others.get(first + 3)).cast_unsigned();
            gaps = gaps >> 4 | first_two >> 2 | last_two;
        }
        ((!(gaps | gaps >> 16) & 0xFFFF) >> (LANES - 4 * fours) as u32).cast_signed()
    }

    #[inline(always)]
    fn union<S: Simd>(&self, simd: S) -> Bounds {
        // The complement of the greatest is the least of the complements, so both corners are found together.
        let (a, b) = coordinates(i32x16::load_array_ref(simd, &self.lows)).split();
        let (c, d) = coordinates(!i32x16::load_array_ref(simd, &self.highs)).split();
        let ((a, b), (c, d)) = (a.min(b).split(), c.min(d).split());
        let lows: i32x4<S> = a.min(b).bitcast();
        let (even, odd) = lows.interleave(c.min(d).bitcast::<i32x4<S>>());
        let both = even.bitcast::<i16x8<S>>().min(odd.bitcast::<i16x8<S>>());
        let both: i32x4<S> = both.min(both.rotate_elements_left::<4>()).bitcast();
        Bounds { low: both[0], high: !both[1] }
    }
}

/// Which of four lines touch which of sixteen later ones.
#[derive(Clone, Copy, Default)]
pub(super) struct Touches {
    first_earlier: u32,
    first_later: u32,
    /// Sixteen for each of the four lines.
    pub bits: u64,
}

impl Touches {
    /// The two lines of the lowest bit, the later one first.
    #[inline(always)]
    pub fn first_pair(&self) -> [usize; 2] {
        let bit = self.bits.trailing_zeros() as usize;
        [self.first_later as usize + bit % LANES, self.first_earlier as usize + bit / LANES]
    }
}

/// The lines of one block that lie on a ray. Each has a bit in at most one mask.
pub(super) struct OnRay {
    pub surely_downwards: u32,
    pub surely_upwards: u32,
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
        for ((block, downwards), (first, last_points)) in blocks.zip(lines.blocks()) {
            let next = corners(simd, polygon, first + LANES, self.scale);
            let to = from.slide::<1>(next);
            let past_the_end = u64::MAX << (lines.count - first).min(LANES);
            let is_no_line = mask32x16::from_bitmask(simd, u64::from(last_points) | past_the_end);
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

    #[inline(always)]
    pub fn block_bounds(&self, block: usize) -> Bounds {
        self.groups.get(block / LANES).map_or(Bounds { low: SIGNS, high: HIGHEST }, |group| group.get(block))
    }

    /// The blocks of one group that come before block `end` and may touch `bounds`.
    #[inline(always)]
    pub fn blocks_near<S: Simd>(&self, simd: S, bounds: Bounds, group: usize, end: usize) -> SetBits {
        let mut near = (1 << (end - group * LANES).min(LANES)) - 1;
        if let Some(blocks) = self.groups.get(group) {
            near &= blocks.touching(simd, bounds);
        }
        SetBits::counted_from(group * LANES, near)
    }

    /// The lines of two blocks whose boxes touch. A line is only paired with those at least two after it.
    #[inline(always)]
    pub fn touching_lines<S: Simd>(&self, simd: S, earlier: usize, later: usize) -> [Touches; 4] {
        const ALLOWED: [[i32; LANES]; 3] = {
            let mut allowed = [[!0; LANES]; 3];
            let mut lane = 0;
            while lane < LANES {
                allowed[0][lane] = !0 << (lane + 2);
                lane += 1;
            }
            allowed[1][LANES - 1] = !1;
            allowed
        };
        let allowed = i32x16::load_array_ref(simd, &ALLOWED[(later - earlier).min(2)]);
        let touching = self.lines[earlier].compare(simd, &self.lines[later], self.line_count - later * LANES);
        let (low, high) = (touching & allowed).cast_unsigned().split();
        let lines = low.relaxed_narrow(high).to_array();
        let fours = lines.as_chunks::<4>().0;
        std::array::from_fn(|four| Touches {
            first_earlier: (earlier * LANES + 4 * four) as u32,
            first_later: (later * LANES) as u32,
            bits: u64::from_le_bytes(std::array::from_fn(|byte| {
                fours[four][byte / 2].to_le_bytes()[byte % 2]
            })),
        })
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

    #[inline(always)]
    pub fn lines_on<S: Simd>(&self, simd: S, ray: Bounds, block: usize) -> OnRay {
        let boxes = &self.lines[block];
        let lows = i32x16::load_array_ref(simd, &boxes.lows);
        let highs = i32x16::load_array_ref(simd, &boxes.highs);
        // The ray's box ends a step past its start, and truncation may add two more.
        let is_sure = (highs << 16 >> 16).simd_lt(i32::from(ray.high as i16) - 3)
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
