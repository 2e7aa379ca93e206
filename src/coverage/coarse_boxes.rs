//! Finds the lines of a small polygon whose boxes touch, by comparing every pair.
//!
//! For a letter, an [index](super::boxes) costs more than it saves. Here a box has one byte for each side, so that one
//! operation compares thirty-two. The boxes lie in a ring, which is turned against itself a step at a time.

use super::Polygon;
use super::boxes::OnRay;
use super::polylines::RunEnds;
use crate::shape::Point;
use crate::simd::{LANES, Lanes, SetBits, to_words};
use fearless_simd::{f32x4, i8x32, i32x4, mask8x32, prelude::*};

/// Boxes that are compared at once.
const WIDTH: usize = 32;
/// Up to this many points, comparing every pair is quicker than an index.
const MAX_POINTS: usize = 6 * WIDTH;
/// The bits of a coordinate that are dropped.
const FINE_BITS: u32 = 8;
/// Turns of the ring whose results share a byte.
const TURNS: usize = 6;
/// A right side that lies left of every left side, so that its box touches nothing.
const NO_LINE: i8 = i8::MIN;

/// A box for each point, round the line that leads to it.
#[repr(C, align(64))]
pub(super) struct CoarseBoxes {
    /// The left, bottom, right and top sides. The ring is stored twice, end to end.
    sides: [[i8; 2 * MAX_POINTS]; 4],
    /// For each thirty-two boxes, a bit for each line that clearly runs downwards.
    downwards: [u32; MAX_POINTS / WIDTH],
    count: usize,
}

impl Default for CoarseBoxes {
    fn default() -> Self {
        Self { sides: [[0; _]; 4], downwards: [0; _], count: 0 }
    }
}

impl CoarseBoxes {
    #[inline(always)]
    pub fn can_hold(polygon: &Polygon) -> bool {
        !polygon.is_wide && polygon.lines.count <= MAX_POINTS
    }

    #[inline(always)]
    pub fn build<S: Simd>(&mut self, simd: S, polygon: &Polygon) {
        let lines = &polygon.lines;
        let count = lines.count.min(MAX_POINTS);
        self.count = count;
        let mut run_ends = RunEnds::new(lines);
        let mut starts_run = 1;
        let [mut earlier_x, mut earlier_y] = [i8x32::splat(simd, 0); 2];
        for first in (0..count).step_by(WIDTH) {
            let to_x = coarse(simd, &lines.xs[first..first + WIDTH]);
            let to_y = coarse(simd, &lines.ys[first..first + WIDTH]);
            let from_x = std::mem::replace(&mut earlier_x, to_x).slide::<{ WIDTH - 1 }>(to_x);
            let from_y = std::mem::replace(&mut earlier_y, to_y).slide::<{ WIDTH - 1 }>(to_y);
            starts_run |= u64::from(run_ends.among(first, WIDTH)) << 1;
            let right = mask8x32::from_bitmask(simd, starts_run)
                .select(i8x32::splat(simd, NO_LINE), from_x.max(to_x));
            starts_run >>= WIDTH;
            self.store(first, [from_x.min(to_x), from_y.min(to_y), right, from_y.max(to_y)]);
            self.downwards[first / WIDTH] = to_y.simd_lt(from_y).to_bitmask() as u32;
        }
        for first in (0..count / 2 + 1).step_by(WIDTH) {
            self.store(count + first, self.load(simd, first));
        }
    }

    #[inline(always)]
    fn store<S: Simd>(&mut self, first: usize, boxes: [i8x32<S>; 4]) {
        let [left, bottom, right, top] = &mut self.sides;
        boxes[0].store_slice(&mut left[first..first + WIDTH]);
        boxes[1].store_slice(&mut bottom[first..first + WIDTH]);
        boxes[2].store_slice(&mut right[first..first + WIDTH]);
        boxes[3].store_slice(&mut top[first..first + WIDTH]);
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S, first: usize) -> [i8x32<S>; 4] {
        let [left, bottom, right, top] = &self.sides;
        [
            i8x32::from_slice(simd, &left[first..first + WIDTH]),
            i8x32::from_slice(simd, &bottom[first..first + WIDTH]),
            i8x32::from_slice(simd, &right[first..first + WIDTH]),
            i8x32::from_slice(simd, &top[first..first + WIDTH]),
        ]
    }

    /// A bit for each of the boxes from `first` on that lies in the ring's first copy.
    #[inline(always)]
    fn in_use(&self, first: usize) -> u32 {
        !(u64::MAX << (self.count - first).min(WIDTH)) as u32
    }

    /// Passes `visit` each pair of lines whose boxes touch, once, unless they are neighbours.
    #[inline(always)]
    pub fn each_touch<S: Simd>(&self, simd: S, mut visit: impl FnMut(usize, usize)) {
        let count = self.count.min(MAX_POINTS);
        let mut first = 0;
        while first < count {
            let own = self.load(simd, first);
            let mut nearest = 2;
            while nearest <= count / 2 {
                // A bit for each turn, the nearest lowest.
                let mut apart = i8x32::splat(simd, 0);
                for turn in (0..TURNS).rev() {
                    let others = self.load(simd, first + nearest + turn);
                    apart = apart + apart - lie_apart(own, others).to_vector();
                }
                let wanted = !(u64::MAX << (count / 2 + 1 - nearest).min(TURNS));
                let touches = !apart & wanted as i8;
                for lane in SetBits::new(!touches.simd_eq(0).to_bitmask() as u32 & self.in_use(first)) {
                    for turn in SetBits::counted_from(nearest, u32::from(touches[lane % WIDTH] as u8)) {
                        let point = first + lane;
                        // Boxes that lie opposite each other meet twice.
                        match (point + turn).checked_sub(count) {
                            None => visit(point + turn - 1, point - 1),
                            Some(_) if 2 * turn == count => {}
                            Some(wrapped) => visit(point - 1, wrapped - 1),
                        }
                    }
                }
                nearest += TURNS;
            }
            first += WIDTH;
        }
    }

    /// Sorts the lines by whether they cross the ray that runs leftwards from `start`, and passes them to `visit`.
    #[inline(always)]
    pub fn each_on_ray<S: Simd>(&self, simd: S, start: Point, mut visit: impl FnMut(OnRay)) {
        // The points may move by less than a step, and truncation may add another.
        let sides = f32x4::load_array(simd, [start.x - 2.0, start.x + 2.0, start.y - 2.0, start.y + 2.0]);
        let sides =
            (sides.to_int::<i32x4<S>>() >> FINE_BITS).max(i32::from(NO_LINE) + 1).min(i32::from(i8::MAX));
        let [before, after] = [i8x32::splat(simd, sides[0] as i8), i8x32::splat(simd, sides[1] as i8)];
        let [below, above] = [i8x32::splat(simd, sides[2] as i8), i8x32::splat(simd, sides[3] as i8)];
        for first in (0..self.count.min(MAX_POINTS)).step_by(WIDTH) {
            let boxes @ [_, bottom, right, top] = self.load(simd, first);
            let ray = [i8x32::splat(simd, NO_LINE + 1), below, after, above];
            let touching = !lie_apart(boxes, ray).to_bitmask() as u32 & self.in_use(first);
            let is_clear = right.simd_lt(before) & bottom.simd_lt(below) & top.simd_gt(above);
            let sure = touching & is_clear.to_bitmask() as u32;
            let downwards = self.downwards[first / WIDTH];
            visit(OnRay {
                first_line: first.wrapping_sub(1),
                surely_downwards: sure & downwards,
                surely_upwards: sure & !downwards,
                doubtful: touching & !sure,
            });
        }
    }
}

#[inline(always)]
fn lie_apart<S: Simd>(own: [i8x32<S>; 4], [left, bottom, right, top]: [i8x32<S>; 4]) -> mask8x32<S> {
    let [own_left, own_bottom, own_right, own_top] = own;
    (own_left.simd_gt(right) | left.simd_gt(own_right)) | (own_bottom.simd_gt(top) | bottom.simd_gt(own_top))
}

/// The high bytes of thirty-two coordinates.
#[inline(always)]
fn coarse<S: Simd>(simd: S, values: &[f32]) -> i8x32<S> {
    let first = to_words(Lanes::from_slice(simd, &values[..LANES])) >> FINE_BITS;
    let second = to_words(Lanes::from_slice(simd, &values[LANES..])) >> FINE_BITS;
    first.saturating_narrow(second).max(NO_LINE + 1)
}
