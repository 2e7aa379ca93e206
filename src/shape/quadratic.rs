//! An outline as TrueType stores it: points in whole units, each on the curve or off it.

use super::{Command, Point};
use crate::simd::{EIGHT, grow};
use std::ops::Range;

/// Vector code may read and write this many values past the last point.
const PADDING: usize = 2 * EIGHT;

/// Closed contours of lines and quadratics. Between two points off the curve, one on it is implied.
#[derive(Default)]
pub(crate) struct QuadraticOutline {
    /// Each point's values, and then at least [`PADDING`] that mean nothing.
    pub xs: Vec<i32>,
    pub ys: Vec<i32>,
    /// The lowest bit is set for a point on the curve.
    pub flags: Vec<u8>,
    /// For each contour, the index after its last point. None is empty.
    pub ends: Vec<u32>,
}

impl QuadraticOutline {
    #[inline(always)]
    pub fn point_count(&self) -> usize {
        self.ends.last().map_or(0, |&end| end as usize)
    }

    /// Makes room for `points` in all.
    #[inline(always)]
    pub fn reserve(&mut self, points: usize) {
        grow(&mut self.xs, points + PADDING);
        grow(&mut self.ys, points + PADDING);
        grow(&mut self.flags, points + PADDING);
    }

    /// Moves the points from `first` on.
    pub fn shift(&mut self, first: usize, [dx, dy]: [i32; 2]) {
        let points = first..self.point_count();
        self.xs[points.clone()].iter_mut().for_each(|x| *x = x.wrapping_add(dx));
        self.ys[points].iter_mut().for_each(|y| *y = y.wrapping_add(dy));
    }

    /// The indices of each contour's points.
    #[inline(always)]
    pub fn contours(&self) -> impl Iterator<Item = Range<usize>> {
        let mut start = 0;
        self.ends.iter().map(move |&end| std::mem::replace(&mut start, end as usize)..end as usize)
    }

    /// The values of nine points, so that each of eight has its next.
    #[inline(always)]
    pub fn window(&self, first: usize) -> (&[i32; EIGHT + 1], &[i32; EIGHT + 1], &[u8; EIGHT + 1]) {
        #[inline(always)]
        fn nine<T>(values: &[T], first: usize) -> &[T; EIGHT + 1] {
            &values[first..first + EIGHT + 1].as_chunks().0[0]
        }
        (nine(&self.xs, first), nine(&self.ys, first), nine(&self.flags, first))
    }

    #[inline(always)]
    fn point(&self, index: usize) -> Point {
        Point::new(self.xs[index] as f32, self.ys[index] as f32)
    }

    #[inline(always)]
    fn is_on_curve(&self, index: usize) -> bool {
        self.flags[index] & 1 != 0
    }

    /// Where a contour starts and ends. As in FreeType, that is the last place on the curve up to its first point.
    #[inline(always)]
    pub fn start_of(&self, contour: Range<usize>) -> Point {
        let last = contour.end - 1;
        if self.is_on_curve(contour.start) {
            self.point(contour.start)
        } else if self.is_on_curve(last) {
            self.point(last)
        } else {
            (self.point(last) + self.point(contour.start)) * 0.5
        }
    }

    /// Passes on its commands. A straight side that only closes a contour is left to the close.
    pub fn trace(&self, mut add: impl FnMut(Command)) {
        for contour in self.contours() {
            add(Command::Move(self.start_of(contour.clone())));
            let start = if self.is_on_curve(contour.start) { contour.start } else { contour.end - 1 };
            for own in contour.clone() {
                let next = if own + 1 == contour.end { contour.start } else { own + 1 };
                match (self.is_on_curve(own), self.is_on_curve(next)) {
                    (true, false) => {}
                    (true, true) if next == start => {}
                    (true, true) => add(Command::Line(self.point(next))),
                    (false, true) => add(Command::Quad(self.point(own), self.point(next))),
                    (false, false) => {
                        add(Command::Quad(self.point(own), (self.point(own) + self.point(next)) * 0.5));
                    }
                }
            }
            add(Command::Close);
        }
    }
}
