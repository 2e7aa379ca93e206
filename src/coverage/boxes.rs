//! Finds the lines of a polygon whose boxes touch, sixteen at a time.
//!
//! Lines that follow each other lie close together, so they are taken in blocks of sixteen, and a box round each block
//! rules out most pairs. Coordinates have sixteen bits.

use super::Polygon;
use super::flatten::{NARROW_BITS, WIDE_BITS};
use super::polylines::RunEnds;
use crate::shape::Point;
use crate::simd::{LANES, Lanes, SetBits, grow, to_words};
use fearless_simd::{i16x8, i16x16, i32x4, mask16x16, prelude::*};
use std::hint::select_unpredictable;

/// Brings a wide polygon's coordinates within sixteen bits.
const WIDE_SCALE: f32 = 1.0 / (1 << (WIDE_BITS - NARROW_BITS)) as f32;
/// Boxes that touch in the index may lie this many of the polygon's steps apart on each axis.
pub(super) const BOX_SLACK: f32 = 2.0 / WIDE_SCALE;

/// A box, sides included: the least x and y, and then the greatest.
pub(super) type Bounds = [i16; 4];

/// Sixteen boxes, a side at a time. One that is not in use is inside out, and touches nothing.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Block([[i16; LANES]; 4]);

impl Default for Block {
    fn default() -> Self {
        Self([[i16::MAX; LANES], [i16::MAX; LANES], [i16::MIN; LANES], [i16::MIN; LANES]])
    }
}

/// A box in each lane.
#[derive(Clone, Copy)]
struct Boxes<S: Simd>([i16x16<S>; 4]);

impl Block {
    #[inline(always)]
    fn get(&self, index: usize) -> Bounds {
        let [left, bottom, right, top] = &self.0;
        let lane = index % LANES;
        [left[lane], bottom[lane], right[lane], top[lane]]
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S) -> Boxes<S> {
        let [left, bottom, right, top] = &self.0;
        let side = |values| i16x16::load_array_ref(simd, values);
        Boxes([side(left), side(bottom), side(right), side(top)])
    }
}

impl<S: Simd> Boxes<S> {
    #[inline(always)]
    fn lie_apart_from(self, Self([left, bottom, right, top]): Self) -> mask16x16<S> {
        let [own_left, own_bottom, own_right, own_top] = self.0;
        (own_left.simd_gt(right) | left.simd_gt(own_right))
            | (own_bottom.simd_gt(top) | bottom.simd_gt(own_top))
    }

    /// A bit for each box that touches `other`.
    #[inline(always)]
    fn touching(self, [left, bottom, right, top]: Bounds) -> u32 {
        let side = |value| i16x16::splat(self.0[0].simd, value);
        self.lie_apart_from(Self([side(left), side(bottom), side(right), side(top)])).to_bitmask() as u32
            ^ 0xFFFF
    }

    /// Shifts `apart` up a bit, and sets the lowest in each lane whose box lies apart from that `LATER` lanes on.
    #[inline(always)]
    fn compare_round<const LATER: usize>(self, apart: i16x16<S>) -> i16x16<S> {
        let [left, bottom, right, top] = self.0;
        let later = Self([
            left.rotate_elements_left::<LATER>(),
            bottom.rotate_elements_left::<LATER>(),
            right.rotate_elements_left::<LATER>(),
            top.rotate_elements_left::<LATER>(),
        ]);
        apart + apart - self.lie_apart_from(later).to_vector()
    }

    /// The box round all sixteen, found by halving the vectors and keeping the lesser of the halves.
    #[inline(always)]
    fn union(self) -> Bounds {
        #[inline(always)]
        fn least_pairs<S: Simd>(x: i16x16<S>, y: i16x16<S>) -> i32x4<S> {
            let [(low_x, high_x), (low_y, high_y)] = [x.split(), y.split()];
            let (first, second) = low_x.min(high_x).interleave(low_y.min(high_y));
            first.min(second).bitcast()
        }
        let [left, bottom, right, top] = self.0;
        // The complement of the greatest is the least of the complements, so all sides are found together.
        let (first, second) = least_pairs(left, bottom).interleave(least_pairs(!right, !top));
        let sides = first.bitcast::<i16x8<S>>().min(second.bitcast::<i16x8<S>>());
        let sides = sides.min(sides.rotate_elements_left::<4>());
        [sides[0], sides[1], !sides[2], !sides[3]]
    }
}

/// Some lines of one block, and a line or a block whose box they touch.
#[derive(Clone, Copy, Default)]
pub(super) struct Touches {
    other: u32,
    block: u32,
    /// A bit for each of the block's lines.
    lines: u32,
}

/// Passes `visit` each line in `list`, with what it touches. None of the entries is without lines.
///
/// One loop serves all entries, because a loop for each would end at a branch that cannot be predicted.
#[inline(always)]
pub(super) fn each_touch(list: &mut [Touches], mut visit: impl FnMut(usize, usize)) {
    let mut next = 0;
    while let Some(touches) = list.get_mut(next) {
        let line = touches.block as usize * LANES + touches.lines.trailing_zeros() as usize % LANES;
        touches.lines &= touches.lines - 1;
        next += usize::from(touches.lines == 0);
        visit(line, touches.other as usize);
    }
}

/// A list that is added to without a branch. Every entry is written, and only those that have lines are counted.
#[derive(Default)]
pub(super) struct TouchList {
    entries: Vec<Touches>,
    count: usize,
}

impl TouchList {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.count
    }

    #[inline(always)]
    pub fn add(&mut self, touches: Touches) {
        grow(&mut self.entries, self.count + 1);
        self.entries[self.count] = touches;
        self.count += usize::from(touches.lines != 0);
    }

    /// Empties the list, and gives what it held.
    #[inline(always)]
    pub fn take(&mut self) -> &mut [Touches] {
        &mut self.entries[..std::mem::take(&mut self.count)]
    }
}

/// The lines of one block whose boxes lie on a ray. Each has a bit in at most one mask.
pub(super) struct OnRay {
    /// The line that the lowest bit stands for.
    pub first_line: usize,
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
    /// A box for each block of lines. Those after the last block mean nothing.
    groups: Vec<Block>,
    block_count: usize,
    /// From the polygon's coordinates to the index's.
    scale: f32,
}

impl BoxIndex {
    #[inline(always)]
    pub fn build<S: Simd>(&mut self, simd: S, polygon: &Polygon) {
        let lines = &polygon.lines;
        self.scale = if polygon.is_wide { WIDE_SCALE } else { 1.0 };
        let line_count = lines.count.saturating_sub(1);
        self.block_count = line_count.div_ceil(LANES);
        grow(&mut self.lines, self.block_count);
        grow(&mut self.downwards, self.block_count);
        grow(&mut self.groups, self.block_count / LANES + 1);
        let mut run_ends = RunEnds::new(lines);
        let blocks = self.lines[..self.block_count].iter_mut().zip(&mut self.downwards);
        for (number, (block, downwards)) in blocks.enumerate() {
            let first = number * LANES;
            let past_the_end = u32::MAX << (line_count - first).min(LANES);
            let is_no_line =
                mask16x16::from_bitmask(simd, (run_ends.among(first, LANES) | past_the_end).into());
            let [from_x, to_x] = ends_of_lines(simd, &lines.xs[first..first + LANES + 1], self.scale);
            let [from_y, to_y] = ends_of_lines(simd, &lines.ys[first..first + LANES + 1], self.scale);
            let highest = i16x16::splat(simd, i16::MAX);
            let boxes = Boxes([
                is_no_line.select(highest, from_x.min(to_x)),
                is_no_line.select(highest, from_y.min(to_y)),
                is_no_line.select(!highest, from_x.max(to_x)),
                is_no_line.select(!highest, from_y.max(to_y)),
            ]);
            let group = &mut self.groups[number / LANES];
            for (side, &union) in boxes.union().iter().enumerate() {
                boxes.0[side].store_array(&mut block.0[side]);
                group.0[side][number % LANES] = union;
            }
            *downwards = to_y.simd_lt(from_y).to_bitmask() as u32;
        }
    }

    #[inline(always)]
    pub fn block_count(&self) -> usize {
        self.block_count
    }

    /// The box round a block.
    #[inline(always)]
    pub fn block_bounds(&self, block: usize) -> Bounds {
        self.groups[block / LANES].get(block)
    }

    /// The blocks of one group of sixteen that come before block `end` and touch `bounds`.
    #[inline(always)]
    pub fn blocks_near<S: Simd>(&self, simd: S, bounds: Bounds, group: usize, end: usize) -> SetBits {
        let before_end = (1 << (end - group * LANES).min(LANES)) - 1;
        SetBits::counted_from(group * LANES, self.groups[group].load(simd).touching(bounds) & before_end)
    }

    /// Lists the lines of a block that touch each other. Each pair is found once, and neighbours never.
    #[inline(always)]
    pub fn list_own<S: Simd>(&self, simd: S, block: usize, list: &mut TouchList) {
        // Each line meets the eight after it, round the block. The eighth meets it too, so half of those are left out.
        // The next line is a neighbour, except after the last.
        const WANTED: [i16; LANES] =
            [254, 254, 254, 254, 254, 254, 254, 254, 126, 126, 126, 126, 126, 126, 126, 127];
        let boxes = self.lines[block].load(simd);
        let apart = boxes.compare_round::<8>(i16x16::splat(simd, 0));
        let apart = boxes.compare_round::<7>(apart);
        let apart = boxes.compare_round::<6>(apart);
        let apart = boxes.compare_round::<5>(apart);
        let apart = boxes.compare_round::<4>(apart);
        let apart = boxes.compare_round::<3>(apart);
        let apart = boxes.compare_round::<2>(apart);
        let apart = boxes.compare_round::<1>(apart);
        let touches = !apart & i16x16::load_array(simd, WANTED);
        for lane in SetBits::new(touches.simd_gt(0).to_bitmask() as u32) {
            let lines = (touches[lane % LANES] as u16).rotate_left(lane as u32 + 1).into();
            list.add(Touches { other: (block * LANES + lane) as u32, block: block as u32, lines });
        }
    }

    /// The lines of one of two blocks that touch the box round the other. It is the block that has fewer of them.
    #[inline(always)]
    pub fn near_block<S: Simd>(&self, simd: S, first: usize, second: usize) -> Touches {
        let near = |block: usize, other: usize, lines: u32| Touches {
            other: other as u32,
            block: block as u32,
            lines,
        };
        let of_first = self.lines[first].load(simd).touching(self.block_bounds(second));
        let of_second = self.lines[second].load(simd).touching(self.block_bounds(first));
        let first_has_fewer = of_first.count_ones() < of_second.count_ones();
        select_unpredictable(first_has_fewer, near(first, second, of_first), near(second, first, of_second))
    }

    /// The lines of a block that touch a line of another, other than its neighbours.
    #[inline(always)]
    pub fn near_line<S: Simd>(&self, simd: S, line: usize, block: usize) -> Touches {
        let touching = self.lines[block].load(simd).touching(self.lines[line / LANES].get(line));
        let first = block * LANES;
        let neighbours = u32::from(line + 1 == first) | u32::from(line == first + LANES) << (LANES - 1);
        Touches { other: line as u32, block: block as u32, lines: touching & !neighbours }
    }

    /// Sorts the lines by whether they cross the ray that runs leftwards from `start`, and passes them to `visit`.
    #[inline(always)]
    pub fn each_on_ray<S: Simd>(&self, simd: S, start: Point, mut visit: impl FnMut(OnRay)) {
        // The ray's box holds everything within two steps of it.
        let [below, after, above] =
            [start.y - 2.0, start.x + 2.0, start.y + 2.0].map(|value| (value * self.scale) as i16);
        let ray = [-i16::MAX, below, after, above];
        for group in 0..self.block_count.div_ceil(LANES) {
            for block in self.blocks_near(simd, ray, group, self.block_count) {
                let boxes = self.lines[block].load(simd);
                let [_, bottom, right, top] = boxes.0;
                // The box ends two steps past the ray's start, and truncation may add two more.
                let is_sure =
                    right.simd_lt(after.saturating_sub(4)) & bottom.simd_lt(below) & top.simd_gt(above);
                let sure = is_sure.to_bitmask() as u32;
                visit(OnRay {
                    first_line: block * LANES,
                    surely_downwards: sure & self.downwards[block],
                    surely_upwards: sure & !self.downwards[block],
                    doubtful: boxes.touching(ray) & !sure,
                });
            }
        }
    }
}

/// One coordinate of the starts and of the ends of sixteen lines, from that of seventeen points.
#[inline(always)]
fn ends_of_lines<S: Simd>(simd: S, values: &[f32], scale: f32) -> [i16x16<S>; 2] {
    let starts = to_words(Lanes::from_slice(simd, &values[..LANES]) * scale);
    [starts, to_words(Lanes::from_slice(simd, &values[1..]) * scale)]
}
