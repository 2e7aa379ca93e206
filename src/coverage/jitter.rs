//! Decides which lines cross, with every point moved by its own small pseudo-random amount.
//!
//! Fonts are full of lines that coincide and of corners that lie on other lines. Moving the points leaves only plain
//! crossings. Where no such move could change an answer, it comes from the points as they are.

use super::Polylines;
use super::boxes::BOX_SLACK;
use crate::shape::{Point, greater};
use crate::simd::{LANES, grow};
use kurbo::Vec2;

/// The most that a point is moved, in steps of the grid. It is far above the rounding of an `f64`.
const JITTER: f64 = 1.0 / 16.0;

/// A place where another line crosses `line`.
#[derive(Clone, Copy)]
pub(super) struct Crossing {
    pub line: u32,
    /// How far along the line it lies, from 0 to 1.
    pub along: f32,
    pub point: Point,
    /// What the winding number beside the line gains there.
    pub step: i32,
}

/// Closed contours, as they lie once their points are moved.
#[derive(Clone, Copy)]
pub(super) struct Jittered<'a> {
    pub contours: &'a Polylines,
    pub line_ends: &'a [u32],
}

impl Jittered<'_> {
    /// Finds the point that each line leads to. A contour's closing point counts as its first, so that both move alike.
    #[inline(always)]
    pub fn find_line_ends(contours: &Polylines, line_ends: &mut Vec<u32>) {
        let padded = contours.count.next_multiple_of(LANES);
        grow(line_ends, padded);
        let mut next: [u32; LANES] = std::array::from_fn(|lane| lane as u32 + 1);
        for ends in line_ends[..padded].as_chunks_mut().0 {
            *ends = next;
            next.iter_mut().for_each(|end| *end += LANES as u32);
        }
        for contour in contours.runs() {
            line_ends[contour.end - 2] = contour.start as u32;
        }
    }

    /// The crossing on each of two lines whose boxes touch, if they cross. `line` is at least two after `other`.
    #[inline(always)]
    pub fn crossing(self, line: usize, other: usize) -> Option<[Crossing; 2]> {
        // The last line of a contour leads to its first, and they share only that point.
        if self.line_ends[line] as usize == other || self.are_surely_apart(line, other) {
            return None;
        }
        self.intersect(line, other)
    }

    /// A point after its move, which depends only on its index.
    #[inline]
    fn point(self, index: usize) -> Vec2 {
        // Two rounds of SplitMix64's mixing. With one, evenly spaced points on a line would stay on a line.
        let mixed = (index as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let mixed = (mixed ^ mixed >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = mixed ^ mixed >> 27;
        let jitter = Vec2::new(f64::from(mixed as i32), f64::from((mixed >> 32) as i32));
        self.contours.point(index).to_kurbo().to_vec2() + jitter * (JITTER / -f64::from(i32::MIN))
    }

    #[inline]
    pub fn line(self, line: usize) -> [Vec2; 2] {
        [self.point(line), self.point(self.line_ends[line] as usize)]
    }

    #[cold]
    pub fn runs_down(self, line: usize) -> bool {
        let [from, to] = self.line(line);
        to.y < from.y
    }

    /// Whether two lines whose boxes touch stay apart however their points move.
    #[inline(always)]
    fn are_surely_apart(self, line: usize, other: usize) -> bool {
        let [from, to] = self.contours.line(line);
        let [other_from, other_to] = self.contours.line(other);
        let along = to - from;
        let other_along = other_to - other_from;
        let between = other_from - from;
        // Each height is twice the distance of one line's middle from the other line, and `turn` is twice how much
        // nearer its ends come, both times the other's length. The lines are apart if either height is the greater.
        let turn = along.cross(other_along);
        let height = (2.0 * along.cross(between) + turn).abs();
        let other_height = (2.0 * other_along.cross(between) + turn).abs();
        // The jitter and the rounding both grow with the lines' lengths, which bound how far apart their ends are.
        let lengths = (along.x.abs() + other_along.x.abs()) + (along.y.abs() + other_along.y.abs());
        let margin = (lengths + 2.0 * BOX_SLACK) * (16.0 * JITTER as f32 + 8.0 * f32::EPSILON * lengths);
        greater(height, other_height) - turn.abs() > margin
    }

    #[inline(never)]
    fn intersect(self, line: usize, other: usize) -> Option<[Crossing; 2]> {
        let ends = self.line(line);
        let other_ends = self.line(other);
        let heights = heights_over(other_ends, ends);
        let other_heights = heights_over(ends, other_ends);
        if (heights[0] > 0.0) == (heights[1] > 0.0) || (other_heights[0] > 0.0) == (other_heights[1] > 0.0) {
            return None;
        }
        let zero_between = |[from, to]: [f64; 2]| (from / (from - to)).abs();
        let along = zero_between(heights);
        let exact = ends[0].lerp(ends[1], along);
        let point = Point::new(nearest(exact.x), nearest(exact.y));
        // The winding number is one more on the left of a line than on its right.
        let step = if heights[1] > 0.0 { 1 } else { -1 };
        Some([
            Crossing { line: line as u32, along: along as f32, point, step },
            Crossing { line: other as u32, along: zero_between(other_heights) as f32, point, step: -step },
        ])
    }

    /// What a line adds to the winding number at `point`, by crossing the ray to its left.
    #[inline]
    pub fn winding_step(self, line: usize, point: Vec2) -> i32 {
        let [from, to] = self.line(line);
        let runs_down = to.y < from.y;
        let spans_ray = (from.y <= point.y) != (to.y <= point.y);
        let is_left = ((to - from).cross(point - from) > 0.0) == runs_down;
        i32::from(spans_ray && is_left) * if runs_down { 1 } else { -1 }
    }
}

/// How far each of two points lies to the left of a line, times the line's length.
#[inline]
fn heights_over([from, to]: [Vec2; 2], points: [Vec2; 2]) -> [f64; 2] {
    points.map(|point| (to - from).cross(point - from))
}

/// The nearest whole number, without the call that `round` is on baseline x86-64.
#[inline]
fn nearest(value: f64) -> f32 {
    const WHOLE_NUMBERS_ONLY: f64 = (3u64 << 51) as f64;
    (value + WHOLE_NUMBERS_ONLY - WHOLE_NUMBERS_ONLY) as f32
}
