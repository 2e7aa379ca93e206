//! The distance from sixteen samples to one segment. Every exact distance in the library comes from here.
//!
//! The nearest point of a quadratic curve is a root of a cubic. Solving that in closed form is slow and unstable, so
//! the kernel starts from the nearest point of the chord and takes two or three Newton steps. That is enough only
//! because a [`Shape`](crate::shape::Shape) halves its curves until they bend gently.

use crate::shape::{Point, Segment};
use crate::simd::Lanes;
use fearless_simd::prelude::*;

/// A curve whose bend is at most this share of its chord needs two Newton steps. Any other needs three.
const SLIGHT_BEND: f32 = 0.3;

/// A segment as the polynomial `start + velocity t + bend t²`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Curve {
    start: Point,
    velocity: Point,
    bend: Point,
    /// The chord over its squared length: a dot product with it gives the parameter along the chord.
    along_chord: Point,
    /// Where the curve ends in y, kept exactly so that neighbours agree on which of them a ray crosses.
    end_y: f32,
    is_line: bool,
    newton_steps: u8,
}

/// The points of one curve that are nearest to a tile's samples: the feet of their perpendiculars, or the curve's ends.
#[derive(Clone, Copy)]
pub(crate) struct Foot<S: Simd> {
    /// From the sample to the curve.
    pub dx: Lanes<S>,
    pub dy: Lanes<S>,
    /// The curve's parameter, from 0 to 1.
    pub t: Lanes<S>,
    pub squared_distance: Lanes<S>,
}

impl Curve {
    /// A `rough` curve always takes two steps.
    #[inline]
    pub fn new(segment: &Segment, rough: bool) -> Self {
        let chord = segment.chord();
        Self {
            start: segment.start,
            velocity: segment.velocity(0.0),
            bend: segment.bend(),
            along_chord: chord * (1.0 / (chord.dot(chord) + f32::MIN_POSITIVE)),
            end_y: segment.end.y,
            is_line: segment.is_line,
            newton_steps: if rough || segment.bends_within(SLIGHT_BEND) { 2 } else { 3 },
        }
    }

    /// The point of the curve that is nearest to each sample.
    #[inline(always)]
    pub fn nearest<S: Simd>(&self, x: Lanes<S>, y: Lanes<S>) -> Foot<S> {
        let Self { start, velocity, bend, along_chord, .. } = *self;
        let splat = |value: f32| Lanes::splat(x.simd, value);
        let to_x = splat(start.x) - x;
        let to_y = splat(start.y) - y;
        let mut t = (to_x * -along_chord.x - to_y * along_chord.y).max(0.0).min(1.0);
        if self.is_line {
            let dx = to_x + t * velocity.x;
            let dy = to_y + t * velocity.y;
            return Foot { dx, dy, t, squared_distance: dx * dx + dy * dy };
        }
        // Half the squared distance has the derivative k0 + k1 t + k2 t² + k3 t³.
        let speed = velocity.dot(velocity);
        let k0 = to_x * velocity.x + to_y * velocity.y;
        let k1 = to_x * (2.0 * bend.x) + to_y * (2.0 * bend.y) + speed;
        let k2 = 3.0 * bend.dot(velocity);
        let k3 = 2.0 * bend.dot(bend);
        for _ in 0..self.newton_steps {
            let slope = k0 + t * (k1 + t * (t * k3 + k2));
            // For a sample beyond the centre of curvature, the second derivative is negative and Newton's step would
            // lead uphill. Keeping it positive sends t downhill, to an end of the curve.
            let curvature = (k1 + t * (t * (3.0 * k3) + 2.0 * k2)).max(speed / 64.0);
            t = (t - slope / curvature).max(0.0).min(1.0);
        }
        let dx = to_x + t * (t * bend.x + velocity.x);
        let dy = to_y + t * (t * bend.y + velocity.y);
        Foot { dx, dy, t, squared_distance: dx * dx + dy * dy }
    }

    /// The x and the y of the unit normal at each foot, pointing into the ink.
    #[inline(always)]
    pub fn normal<S: Simd>(&self, foot: &Foot<S>) -> [Lanes<S>; 2] {
        if self.is_line {
            let normal = self.velocity.unit().left();
            return [Lanes::splat(foot.t.simd, normal.x), Lanes::splat(foot.t.simd, normal.y)];
        }
        let x = foot.t * (-2.0 * self.bend.y) - self.velocity.y;
        let y = foot.t * (2.0 * self.bend.x) + self.velocity.x;
        let scale = Lanes::splat(x.simd, 1.0) / (x * x + y * y).max(f32::MIN_POSITIVE).sqrt();
        [x * scale, y * scale]
    }

    /// The signed distance to the curve, continued along its tangents beyond both ends.
    #[inline(always)]
    pub fn pseudo_distance<S: Simd>(&self, foot: &Foot<S>) -> Lanes<S> {
        let [x, y] = self.normal(foot);
        -(foot.dx * x + foot.dy * y)
    }

    /// Which samples have the curve on the ray to their left. `is_left` says that it is left of them all.
    #[inline(always)]
    pub fn crosses_left<S: Simd>(
        &self,
        x: Lanes<S>,
        y: Lanes<S>,
        is_left: bool,
    ) -> fearless_simd::mask32x16<S> {
        if is_left { y.simd_ge(self.start.y) ^ y.simd_ge(self.end_y) } else { self.crossings(y).simd_lt(x) }
    }

    /// The x at which the curve crosses each y, or infinity where it does not.
    #[inline(always)]
    pub fn crossings<S: Simd>(&self, y: Lanes<S>) -> Lanes<S> {
        let spanned = y.simd_ge(self.start.y) ^ y.simd_ge(self.end_y);
        let never = Lanes::splat(y.simd, f32::INFINITY);
        if self.is_line && self.velocity.x == 0.0 {
            return spanned.select(Lanes::splat(y.simd, self.start.x), never);
        }
        // This form of the quadratic formula stays accurate as the bend goes to zero.
        let direction = 1f32.copysign(self.end_y - self.start.y);
        let rise = (y - self.start.y) * direction;
        let speed = self.velocity.y * direction;
        let root = (rise * (4.0 * self.bend.y * direction) + speed * speed).max(0.0).sqrt();
        let t = ((rise + rise) / (root + speed).max(1e-25)).max(0.0).min(1.0);
        spanned.select(t * (t * self.bend.x + self.velocity.x) + self.start.x, never)
    }
}
