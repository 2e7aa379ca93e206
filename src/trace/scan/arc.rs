//! Lines and arcs of circles, and their least-squares fit to weighted points.

use crate::shape::Point;
use crate::trace::ring::Line;

/// An endless line or a whole circle, with a direction of travel.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arc {
    /// Its tangent at one of its points.
    pub line: Line,
    /// Positive if it turns left, and zero for a line.
    pub curvature: f32,
}

impl Arc {
    pub fn straight(line: Line) -> Self {
        Self { line, curvature: 0.0 }
    }

    pub fn is_straight(&self) -> bool {
        self.curvature == 0.0
    }

    /// How far `point` is to the left.
    pub fn offset(&self, point: Point) -> f32 {
        let away = point - self.line.through;
        let power = self.line.offset(point) - 0.5 * self.curvature * away.dot(away);
        2.0 * power / (1.0 + (1.0 - 2.0 * self.curvature * power).max(0.0).sqrt())
    }

    /// The tangent at the place nearest to `point`, which it passes through.
    pub fn tangent(&self, point: Point) -> Line {
        if self.is_straight() {
            return Line { through: self.line.foot(point), ..self.line };
        }
        let direction = (self.line.direction + (point - self.line.through).left() * self.curvature).unit();
        Line { through: point - direction.left() * self.offset(point), direction }
    }

    pub fn foot(&self, point: Point) -> Point {
        self.tangent(point).through
    }

    /// Where it crosses `other` near `near`.
    pub fn meet(&self, other: &Self, near: Point) -> Option<Point> {
        let steps = if self.is_straight() && other.is_straight() { 1 } else { 3 };
        let point = (0..steps).try_fold(near, |near, _| self.tangent(near).meet(&other.tangent(near)))?;
        (self.offset(point).abs() + other.offset(point).abs() < 0.05).then_some(point)
    }

    /// The parallel that lies `distance` to the left.
    pub fn shifted(&self, distance: f32) -> Self {
        let through = self.line.through + self.line.direction.left() * distance;
        let curvature = self.curvature / (1.0 - self.curvature * distance);
        Self { line: Line { through, ..self.line }, curvature }
    }
}

/// A fitted line or arc, and the weighted sum of the squares of the points' distances from it.
#[derive(Clone, Copy)]
pub(super) struct Fitted {
    pub arc: Arc,
    pub misfit: f32,
}

/// Weighted sums of `x`, `y` and `z = x² + y²` and of their products, measured from a point nearby.
#[derive(Clone, Copy, Default)]
pub(super) struct Moments {
    origin: Point,
    weight: f64,
    x: f64,
    y: f64,
    xx: f64,
    xy: f64,
    yy: f64,
    xz: f64,
    yz: f64,
    zz: f64,
}

/// The same as means about the centroid, with `u` along the points and `v` across them.
pub(super) struct Spread {
    axis: Line,
    weight: f64,
    uu: f64,
    vv: f64,
    uz: f64,
    vz: f64,
    zz: f64,
}

impl Moments {
    pub fn about(origin: Point) -> Self {
        Self { origin, ..Self::default() }
    }

    #[inline]
    pub fn add(&mut self, point: Point, weight: f32) {
        let weight = f64::from(weight);
        let x = f64::from(point.x - self.origin.x);
        let y = f64::from(point.y - self.origin.y);
        let z = x * x + y * y;
        self.weight += weight;
        self.x += weight * x;
        self.y += weight * y;
        self.xx += weight * x * x;
        self.xy += weight * x * y;
        self.yy += weight * y * y;
        self.xz += weight * x * z;
        self.yz += weight * y * z;
        self.zz += weight * z * z;
    }

    /// Its axis runs the way of `chord`.
    #[inline]
    pub fn spread(&self, chord: Point) -> Spread {
        let mean = 1.0 / self.weight;
        let x = self.x * mean;
        let y = self.y * mean;
        let z = (self.xx + self.yy) * mean;
        let xx = self.xx * mean - x * x;
        let xy = self.xy * mean - x * y;
        let yy = self.yy * mean - y * y;
        let raw_xz = self.xz * mean - x * z;
        let raw_yz = self.yz * mean - y * z;
        let xz = raw_xz - 2.0 * (x * xx + y * xy);
        let yz = raw_yz - 2.0 * (x * xy + y * yy);
        let zz = self.zz * mean - z * z - 2.0 * (x * (raw_xz + xz) + y * (raw_yz + yz));
        let half_difference = 0.5 * (xx - yy);
        let radius = (half_difference * half_difference + xy * xy).sqrt();
        let [dx, dy] = if xx > yy { [half_difference + radius, xy] } else { [xy, radius - half_difference] };
        let length = (dx * dx + dy * dy).sqrt().copysign(dx * f64::from(chord.x) + dy * f64::from(chord.y));
        let [dx, dy] = if length.abs() > 1e-12 { [dx / length, dy / length] } else { [1.0, 0.0] };
        let through = self.origin + Point::new(x as f32, y as f32);
        Spread {
            axis: Line { through, direction: Point::new(dx as f32, dy as f32) },
            weight: self.weight,
            uu: (0.5 * (xx + yy) + radius).max(1e-9),
            vv: (0.5 * (xx + yy) - radius).max(0.0),
            uz: dx * xz + dy * yz,
            vz: dx * yz - dy * xz,
            zz,
        }
    }
}

impl Spread {
    pub fn line(&self) -> Fitted {
        Fitted { arc: Arc::straight(self.axis), misfit: (self.weight * self.vv) as f32 }
    }

    /// An arc of up to about half a turn, from the regression of `v` on `u` and `z`. It stays stable as the arc
    /// straightens.
    #[inline]
    pub fn arc(&self) -> Fitted {
        let bend = self.vz / (self.zz - self.uz * self.uz / self.uu).max(1e-9);
        let slope = -bend * self.uz / self.uu;
        let z = self.uu + self.vv;
        let steepness = 1.0 + slope * slope + 4.0 * bend * bend * z;
        let misfit = (self.weight * (self.vv - bend * self.vz).max(0.0) / steepness) as f32;
        let half_curvature = bend / steepness.sqrt();
        let power = half_curvature * z;
        let depth = 2.0 * power / (1.0 + (1.0 - 4.0 * half_curvature * power).max(0.0).sqrt());
        let direction = (self.axis.direction + self.axis.direction.left() * slope as f32).unit();
        let through = self.axis.through - direction.left() * depth as f32;
        let arc = Arc { line: Line { through, direction }, curvature: 2.0 * half_curvature as f32 };
        Fitted { arc, misfit }
    }

    /// The centre of the circle through points that go all the way round.
    pub fn centre(&self) -> Point {
        let Line { through, direction } = self.axis;
        let along = 0.5 * self.uz / self.uu;
        let across = 0.5 * self.vz / self.vv.max(1e-9);
        through + direction * along as f32 + direction.left() * across as f32
    }

    /// The variance of the fitted line's direction, in radians squared.
    pub fn direction_variance(&self) -> f32 {
        (1.0 / (self.weight * self.uu)) as f32
    }
}
