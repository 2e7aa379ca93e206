//! The one kind of curve in a clean shape: a line, or a quadratic Bézier curve that is monotonic in x and in y.
//!
//! Being monotonic, a segment lies within the box of its two ends, and crosses any row at most once.

use super::{Point, Rect, Transform, greater, lesser};

/// A line or a quadratic Bézier curve that runs one way in x and one way in y.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Segment {
    pub start: Point,
    /// A line's control point is its middle.
    pub control: Point,
    pub end: Point,
    pub is_line: bool,
}

impl Segment {
    #[inline]
    pub fn line(start: Point, end: Point) -> Self {
        Self { start, control: (start + end) * 0.5, end, is_line: true }
    }

    /// A curve whose control point is pulled into the box of its ends, so that rounding cannot make it turn back.
    #[inline]
    pub fn curve(start: Point, control: Point, end: Point) -> Self {
        let bounds = Rect::spanning(start, end);
        let control = Point::new(
            lesser(greater(control.x, bounds.x_min), bounds.x_max),
            lesser(greater(control.y, bounds.y_min), bounds.y_max),
        );
        if control == start || control == end {
            return Self::line(start, end);
        }
        Self { start, control, end, is_line: false }
    }

    #[inline]
    pub fn bounds(&self) -> Rect {
        Rect::spanning(self.start, self.end)
    }

    #[inline]
    pub fn chord(&self) -> Point {
        self.end - self.start
    }

    /// The coefficient of t².
    #[inline]
    pub fn bend(&self) -> Point {
        // A line's is made zero by multiplying, because lines and curves alternate too freely for a branch to be
        // predicted.
        ((self.start - self.control) + (self.end - self.control)) * f32::from(!self.is_line)
    }

    /// Whether the bend is at most `share` of the chord.
    #[inline]
    pub fn bends_within(&self, share: f32) -> bool {
        let bend = self.bend();
        let chord = self.chord();
        bend.dot(bend) <= share * share * chord.dot(chord)
    }

    #[inline]
    pub fn at(&self, t: f32) -> Point {
        self.start.lerp(self.control, t).lerp(self.control.lerp(self.end, t), t)
    }

    /// The derivative with respect to `t`.
    #[inline]
    pub fn velocity(&self, t: f32) -> Point {
        if self.is_line {
            return self.chord();
        }
        ((self.control - self.start) * (1.0 - t) + (self.end - self.control) * t) * 2.0
    }

    pub fn split(&self, t: f32) -> [Self; 2] {
        let first = self.start.lerp(self.control, t);
        let second = self.control.lerp(self.end, t);
        let middle = first.lerp(second, t);
        if self.is_line {
            [Self::line(self.start, middle), Self::line(middle, self.end)]
        } else {
            [Self::curve(self.start, first, middle), Self::curve(middle, second, self.end)]
        }
    }

    /// The segment after a transform that scales each axis by itself, which keeps it monotonic.
    pub fn scaled(&self, transform: &Transform) -> Self {
        let [start, control, end] = [self.start, self.control, self.end].map(|point| transform.apply(point));
        if self.is_line { Self::line(start, end) } else { Self::curve(start, control, end) }
    }

    #[inline]
    pub fn reversed(&self) -> Self {
        Self { start: self.end, end: self.start, ..*self }
    }

    /// The signed area that the segment sweeps as seen from `origin`.
    #[inline]
    pub fn swept_area(&self, origin: Point) -> f32 {
        0.5 * (self.start - origin).cross(self.end - origin)
            + (self.control - self.start).cross(self.chord()) / 3.0
    }

    /// The x at which the segment crosses a height. Its lower end counts, and its upper end does not.
    #[inline]
    pub fn crossing(&self, y: f32) -> Option<f32> {
        if (self.start.y <= y) == (self.end.y <= y) {
            return None;
        }
        let direction = if self.end.y > self.start.y { 1.0 } else { -1.0 };
        let rise = (y - self.start.y) * direction;
        let speed = self.velocity(0.0).y * direction;
        let root = (speed * speed + 4.0 * self.bend().y * direction * rise).max(0.0).sqrt();
        let t = 2.0 * rise / (speed + root).max(f32::MIN_POSITIVE);
        Some(self.at(t.min(1.0)).x)
    }

    /// What the segment adds to the winding number at `point`: its crossing of the ray to the left.
    pub fn winding(&self, point: Point) -> i32 {
        match self.crossing(point.y) {
            Some(x) if x < point.x && self.end.y > self.start.y => -1,
            Some(x) if x < point.x => 1,
            _ => 0,
        }
    }
}
