//! A closed run of boundary points, and lines fitted to parts of it. Lengths are in cells.

use super::cells::Gridded;
use crate::shape::Point;
use std::ops::Range;

/// How exact the points are, and how exact the outline is to be.
#[derive(Clone, Copy)]
pub(super) struct Gauge<'a> {
    /// How far a point may be from the true edge.
    pub noise: f32,
    /// How far the outline may be from the points, their noise included.
    pub tolerance: f32,
    /// How many points it takes to tell a direction.
    pub reach: usize,
    /// The least turn, in radians, that can be told from noise over that reach.
    pub least_corner: f32,
    /// The field that the points came from.
    pub field: Option<&'a Gridded<'a>>,
}

impl Gauge<'_> {
    /// Whether the field, if there is one, has its edge within the tolerance of all `points`.
    pub fn confirms(&self, points: impl Iterator<Item = Point>) -> bool {
        let is_near = |distance: &f32| distance.abs() <= self.tolerance;
        self.field.is_none_or(|field| field.distances(points, 2.0 * self.tolerance).iter().all(is_near))
    }
}

/// An endless straight line.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub through: Point,
    /// Of length one.
    pub direction: Point,
}

impl Line {
    /// The least-squares line, running from the first point towards the last.
    pub fn fitted(points: &[Point]) -> Self {
        let first = points[0];
        let chord = points[points.len() - 1] - points[0];
        let along = if chord == Point::ZERO { Point::new(1.0, 0.0) } else { chord.unit() };
        let mut sums = [0.0_f64; 4];
        for &point in points {
            let u = f64::from(along.dot(point - first));
            let v = f64::from(along.cross(point - first));
            sums = [sums[0] + u, sums[1] + v, sums[2] + u * u, sums[3] + u * v];
        }
        let [u, v, uu, uv] = sums.map(|sum| sum / points.len() as f64);
        let slope = ((uv - u * v) / (uu - u * u).max(1e-9)) as f32;
        let through = first + along * u as f32 + along.left() * v as f32;
        Self { through, direction: (along + along.left() * slope).unit() }
    }

    /// How far `point` is to the left.
    #[inline]
    pub fn offset(&self, point: Point) -> f32 {
        self.direction.cross(point - self.through)
    }

    pub fn foot(&self, point: Point) -> Point {
        self.through + self.direction * self.direction.dot(point - self.through)
    }

    /// Where two lines meet. On a level or upright line, that coordinate is exact.
    pub fn meet(&self, other: &Self) -> Option<Point> {
        let sine = self.direction.cross(other.direction);
        let mut point = self.through + self.direction * (other.offset(self.through) / sine);
        if other.direction.x == 0.0 {
            point.x = other.through.x;
        } else if other.direction.y == 0.0 {
            point.y = other.through.y;
        }
        (sine.abs() > 0.02).then_some(point)
    }
}

/// The points of a ring, three times over, so that any stretch that starts in the middle lap is a slice.
pub(super) struct Ring {
    pub points: Vec<Point>,
    /// Points in one lap.
    pub count: usize,
}

impl Ring {
    pub fn new(lap: &[Point]) -> Self {
        Self { points: lap.repeat(3), count: lap.len() }
    }

    /// The point at any index, however many laps on.
    #[inline]
    pub fn at(&self, index: usize) -> Point {
        self.points.get(index).copied().unwrap_or_else(|| self.points[index % self.count])
    }

    /// A stretch of at most two laps.
    pub fn stretch(&self, range: Range<usize>) -> &[Point] {
        &self.points[range.start % self.count..][..range.len()]
    }

    /// The cosine of the turn at `index`, between chords of `reach` points.
    #[inline]
    pub fn straightness(&self, index: usize, reach: usize) -> f32 {
        let here = self.at(index);
        let before = here - self.at(index - reach);
        let after = self.at(index + reach) - here;
        before.dot(after) / (before.dot(before) * after.dot(after)).sqrt().max(f32::MIN_POSITIVE)
    }
}

/// The area inside a ring's points: positive for ink, and negative for a hole.
pub(super) fn area(points: &[Point]) -> f32 {
    0.5 * points.windows(2).map(|pair| (pair[0] - points[0]).cross(pair[1] - points[0])).sum::<f32>()
}

pub(super) fn mean(points: &[Point]) -> Point {
    points[0]
        + points.iter().fold(Point::ZERO, |sum, &point| sum + (point - points[0]))
            * (1.0 / points.len() as f32)
}

/// The parabola `v = a + b u + c u²` nearest to points `(u, v)`.
pub(super) fn parabola(points: impl Iterator<Item = (f32, f32)>) -> Option<[f32; 3]> {
    let mut powers = [0.0_f64; 5];
    let mut moments = [0.0_f64; 3];
    for (u, v) in points {
        let u = f64::from(u);
        let v = f64::from(v);
        let terms = [1.0, u, u * u, u * u * u, u * u * u * u];
        (0..5).for_each(|power| powers[power] += terms[power]);
        (0..3).for_each(|power| moments[power] += terms[power] * v);
    }
    let matrix = std::array::from_fn(|row| std::array::from_fn(|column| powers[row + column]));
    solve(matrix, moments).map(|solution| solution.map(|value| value as f32))
}

/// Solves normal equations, or gives nothing if they are singular.
#[inline]
pub(super) fn solve<const N: usize>(mut matrix: [[f64; N]; N], mut values: [f64; N]) -> Option<[f64; N]> {
    for pivot in 0..N {
        let row = matrix[pivot];
        let value = values[pivot];
        if row[pivot] < 1e-9 {
            return None;
        }
        let inverse = 1.0 / row[pivot];
        for other in (0..N).filter(|&other| other != pivot) {
            let factor = matrix[other][pivot] * inverse;
            (0..N).for_each(|column| matrix[other][column] -= factor * row[column]);
            values[other] -= factor * value;
        }
    }
    Some(std::array::from_fn(|row| values[row] / matrix[row][row]))
}
