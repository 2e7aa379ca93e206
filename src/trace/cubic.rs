//! Fits one cubic curve to a run of points, and measures how far it strays.
//!
//! Each step of the fit moves the handles to shrink the points' distances across the curve, and hardly
//! minds where along it they fall. That converges in a few steps, where plain least squares takes dozens.

use super::knots::Knot;
use super::ring::{Gauge, mean, solve};
use crate::shape::Point;

/// The points are averaged into at most this many targets.
const TARGETS: usize = 12;
const STEPS: usize = 4;
/// The weight of distance along the curve, which keeps each step short.
const SLIDING_WEIGHT: f32 = 0.004;
/// As shares of the run's length. Handles outside these make cusps and loops.
const HANDLE_LENGTHS: (f32, f32) = (0.04, 0.85);

#[derive(Clone, Copy, Debug)]
pub(super) struct Cubic(pub [Point; 4]);

/// A fitted curve, and where along the points it is worst.
pub(super) struct Fit {
    pub curve: Cubic,
    pub error: f32,
    pub worst: usize,
}

impl Cubic {
    /// The position and the derivative.
    #[inline]
    pub fn at(&self, t: f32) -> (Point, Point) {
        let [a, b, c, d] = self.0;
        let ab = a.lerp(b, t);
        let bc = b.lerp(c, t);
        let cd = c.lerp(d, t);
        let first = ab.lerp(bc, t);
        let second = bc.lerp(cd, t);
        (first.lerp(second, t), (second - first) * 3.0)
    }

    /// One step from `t` towards the parameter nearest to `point`.
    #[inline]
    fn approach(&self, t: f32, point: Point) -> f32 {
        let (position, velocity) = self.at(t);
        (t + (point - position).dot(velocity) / velocity.dot(velocity).max(1e-6)).clamp(0.0, 1.0)
    }
}

/// Moves the handles once. Each may move along its `directions`, of which the second may be zero.
#[inline]
fn improve(curve: &mut Cubic, directions: [[Point; 2]; 2], targets: &[(Point, f32)]) {
    let mut matrix = [[0.0_f32; 4]; 4];
    let mut values = [0.0_f32; 4];
    for &(target, t) in targets {
        let (position, velocity) = curve.at(t);
        let tangent = velocity.unit();
        let weights = [3.0 * t * (1.0 - t) * (1.0 - t), 3.0 * t * t * (1.0 - t)];
        for (axis, weight) in [(tangent.left(), 1.0), (tangent, SLIDING_WEIGHT)] {
            let row: [f32; 4] =
                std::array::from_fn(|at| weights[at / 2] * directions[at / 2][at % 2].dot(axis));
            let miss = (target - position).dot(axis);
            for first in 0..4 {
                values[first] += weight * row[first] * miss;
                (0..4).for_each(|second| matrix[first][second] += weight * row[first] * row[second]);
            }
        }
    }
    (0..4).for_each(|at| matrix[at][at] += 1e-4);
    if let Some(moves) = solve(matrix.map(|row| row.map(f64::from)), values.map(f64::from)) {
        (0..4).for_each(|at| curve.0[1 + at / 2] += directions[at / 2][at % 2] * moves[at] as f32);
    }
}

/// The means of `points` in even groups, each with its share of the way from one end to the other. Also
/// gives the length of that way.
fn place_targets(ends: [Point; 2], points: &[Point], targets: &mut [(Point, f32)]) -> f32 {
    let count = targets.len();
    let mut means = [Point::ZERO; TARGETS];
    (0..count)
        .for_each(|at| means[at] = mean(&points[at * points.len() / count..(at + 1) * points.len() / count]));
    let mut length = 0.0;
    let mut last = ends[0];
    for (at, target) in targets.iter_mut().enumerate() {
        let mut point = means[at];
        // A mean lies inside its arc, by 1/24 of the means' second difference.
        if points.len() >= 4 * TARGETS {
            let middle = at.clamp(1, count - 2);
            point -= (means[middle - 1] + means[middle + 1] - means[middle] * 2.0) * (1.0 / 24.0);
        }
        length += (point - last).length();
        *target = (point, length);
        last = point;
    }
    length = (length + (ends[1] - last).length()).max(1e-3);
    targets.iter_mut().for_each(|target| target.1 /= length);
    length
}

/// How far the points are from the curve, or it from them, and the index of the point where that is worst.
fn measure(curve: &Cubic, points: &[Point], targets: &[(Point, f32)], gauge: &Gauge) -> (f32, usize) {
    let known = |at: usize| if at == 0 { 0.0 } else { targets.get(at - 1).map_or(1.0, |target| target.1) };
    let groups_per_point = targets.len() as f32 / points.len() as f32;
    // Noisy points are judged in small groups, whose mean is nearer the true edge.
    let size = if gauge.noise > 0.0 { (gauge.reach - 1).min(points.len().div_ceil(4)) } else { 1 };
    let mut square = 0.0;
    let mut worst = 0;
    for (chunk, near) in points.chunks(size).enumerate() {
        let point = mean(near);
        let index = chunk * size + near.len() / 2;
        let place = (index as f32 + 0.5) * groups_per_point + 0.5;
        let below = known(place as usize);
        let above = known(place as usize + 1);
        let guess = below + (above - below) * (place - (place as usize) as f32);
        let miss = curve.at(curve.approach(curve.approach(guess, point), point)).0 - point;
        if miss.dot(miss) > square {
            square = miss.dot(miss);
            worst = index;
        }
    }
    // A curve could also stray and come back between two targets, which would make its way too long.
    let stop = |at: usize| {
        if at == 0 { curve.0[0] } else { targets.get(at - 1).map_or(curve.0[3], |target| target.0) }
    };
    let bulge = |at: usize| {
        let middle = curve.at(known(at).midpoint(known(at + 1))).0;
        (middle - stop(at).lerp(stop(at + 1), 0.5)).length() - 0.5 * (stop(at + 1) - stop(at)).length()
    };
    ((0..=targets.len()).map(bulge).fold(f32::sqrt(square), f32::max), worst)
}

/// Fits the curve from one knot to the next through `points`, which lie between them and are not empty.
pub(super) fn fit(from: &Knot, to: &Knot, points: &[Point], gauge: &Gauge) -> Fit {
    let count = points.len().min(TARGETS);
    let targets = &mut [(Point::ZERO, 0.0); TARGETS][..count];
    let length = place_targets([from.point, to.point], points, targets);
    let ends = [(from, 1.0, targets[count / 6].0), (to, -1.0, targets[count - 1 - count / 6].0)];
    let directions = ends.map(|(knot, sign, near)| match knot.tangent {
        Some(tangent) => [tangent * sign, Point::ZERO],
        None => [(near - knot.point).unit(), (near - knot.point).unit().left()],
    });
    let handle = |end: usize| ends[end].0.point + directions[end][0] * (length / 3.0);
    let mut curve = Cubic([from.point, handle(0), handle(1), to.point]);
    for _ in 0..STEPS {
        improve(&mut curve, directions, targets);
        for (end, [along, across]) in directions.into_iter().enumerate() {
            let anchor = ends[end].0.point;
            let handle = curve.0[1 + end] - ends[end].0.point;
            let reach = handle.dot(along).clamp(HANDLE_LENGTHS.0 * length, HANDLE_LENGTHS.1 * length);
            curve.0[1 + end] = anchor + along * reach + across * handle.dot(across).clamp(-reach, reach);
        }
        targets.iter_mut().for_each(|(point, t)| *t = curve.approach(*t, *point));
    }
    let (error, worst) = measure(&curve, points, targets, gauge);
    Fit { curve, error, worst }
}
