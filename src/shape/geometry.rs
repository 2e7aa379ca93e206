//! Points, rectangles and affine transforms.

use crate::error::{Result, ensure};
use crate::limits::MAX_COORDINATE;
use std::ops::{Add, AddAssign, Mul, Neg, Sub, SubAssign};

/// A position or a direction.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Point {
    /// Rightwards.
    pub x: f32,
    /// Upwards in shapes and fields, downwards in images.
    pub y: f32,
}

impl Point {
    /// The origin.
    pub const ZERO: Self = Self::new(0.0, 0.0);

    /// A point from its coordinates.
    #[inline]
    pub const fn new(x: f32, y: f32) -> Self {
        Self { x, y }
    }

    #[inline]
    pub(crate) fn dot(self, other: Self) -> f32 {
        self.x * other.x + self.y * other.y
    }

    /// Positive if `other` points to the left of `self`.
    #[inline]
    pub(crate) fn cross(self, other: Self) -> f32 {
        self.x * other.y - self.y * other.x
    }

    #[inline]
    pub(crate) fn length(self) -> f32 {
        self.dot(self).sqrt()
    }

    /// The same direction at length one. Zero stays zero.
    #[inline]
    pub(crate) fn unit(self) -> Self {
        let length = self.length();
        if length > 0.0 { self * (1.0 / length) } else { Self::ZERO }
    }

    /// A quarter turn anticlockwise.
    #[inline]
    pub(crate) fn left(self) -> Self {
        Self::new(-self.y, self.x)
    }

    #[inline]
    pub(crate) fn lerp(self, other: Self, share: f32) -> Self {
        self + (other - self) * share
    }

    /// The larger coordinate's magnitude.
    #[inline]
    pub(crate) fn largest(self) -> f32 {
        self.x.abs().max(self.y.abs())
    }

    /// Refuses NaN and coordinates past the limit.
    #[inline]
    pub(crate) fn checked(self) -> Result<Self> {
        let Self { x, y } = self;
        ensure!(
            x.abs() <= MAX_COORDINATE && y.abs() <= MAX_COORDINATE,
            InvalidArgument,
            "the point ({x}, {y}) is not finite or lies beyond {MAX_COORDINATE:e}"
        );
        Ok(self)
    }

    pub(crate) fn to_kurbo(self) -> kurbo::Point {
        kurbo::Point::new(self.x.into(), self.y.into())
    }

    pub(crate) fn from_kurbo(point: kurbo::Point) -> Self {
        Self::new(point.x as f32, point.y as f32)
    }
}

impl From<(f32, f32)> for Point {
    fn from((x, y): (f32, f32)) -> Self {
        Self::new(x, y)
    }
}

impl Add for Point {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f32> for Point {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f32) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

impl Neg for Point {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self::new(-self.x, -self.y)
    }
}

impl AddAssign for Point {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Point {
    #[inline]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

/// An upright rectangle. It is empty if it has no area.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Rect {
    /// The least x.
    pub x_min: f32,
    /// The least y.
    pub y_min: f32,
    /// The greatest x.
    pub x_max: f32,
    /// The greatest y.
    pub y_max: f32,
}

impl Rect {
    /// Where a union starts: it contains nothing and changes nothing that it joins.
    pub(crate) const NOTHING: Self = Self::new(f32::MAX, f32::MAX, f32::MIN, f32::MIN);

    /// A rectangle from its sides.
    #[inline]
    pub const fn new(x_min: f32, y_min: f32, x_max: f32, y_max: f32) -> Self {
        Self { x_min, y_min, x_max, y_max }
    }

    /// The horizontal extent.
    #[inline]
    pub fn width(&self) -> f32 {
        self.x_max - self.x_min
    }

    /// The vertical extent.
    #[inline]
    pub fn height(&self) -> f32 {
        self.y_max - self.y_min
    }

    /// Whether it has no area.
    #[inline]
    pub fn is_empty(&self) -> bool {
        !(self.x_max > self.x_min && self.y_max > self.y_min)
    }

    /// The box that has two points as opposite corners.
    #[inline]
    pub(crate) fn spanning(a: Point, b: Point) -> Self {
        Self::new(lesser(a.x, b.x), lesser(a.y, b.y), greater(a.x, b.x), greater(a.y, b.y))
    }

    /// The least box that holds some points. It is [`Self::NOTHING`] if there are none.
    pub(crate) fn around(points: impl IntoIterator<Item = Point>) -> Self {
        points.into_iter().fold(Self::NOTHING, |bounds, point| bounds.union(Self::spanning(point, point)))
    }

    #[inline]
    pub(crate) fn union(self, other: Self) -> Self {
        Self::new(
            lesser(self.x_min, other.x_min),
            lesser(self.y_min, other.y_min),
            greater(self.x_max, other.x_max),
            greater(self.y_max, other.y_max),
        )
    }

    #[inline]
    pub(crate) fn grown(self, margin: f32) -> Self {
        Self::new(self.x_min - margin, self.y_min - margin, self.x_max + margin, self.y_max + margin)
    }

    /// The part that both have, or [`Rect::NOTHING`] if that has no area.
    pub(crate) fn intersection(self, other: Self) -> Self {
        let shared = Self::new(
            greater(self.x_min, other.x_min),
            greater(self.y_min, other.y_min),
            lesser(self.x_max, other.x_max),
            lesser(self.y_max, other.y_max),
        );
        if shared.is_empty() { Self::NOTHING } else { shared }
    }

    /// Whether the two share a point, sides included.
    #[inline]
    pub(crate) fn touches(&self, other: &Self) -> bool {
        (self.x_min <= other.x_max)
            & (other.x_min <= self.x_max)
            & (self.y_min <= other.y_max)
            & (other.y_min <= self.y_max)
    }

    #[inline]
    pub(crate) fn centre(&self) -> Point {
        Point::new(0.5 * (self.x_min + self.x_max), 0.5 * (self.y_min + self.y_max))
    }

    #[inline]
    pub(crate) fn longer_side(&self) -> f32 {
        greater(self.width(), self.height())
    }

    /// The largest magnitude of a coordinate, which sets how coarse `f32` is here.
    #[inline]
    pub(crate) fn magnitude(&self) -> f32 {
        greater(greater(-self.x_min, self.x_max), greater(-self.y_min, self.y_max))
    }

    /// Refuses sides that are NaN or past the limit.
    pub(crate) fn check(&self) -> Result<()> {
        self.corners().into_iter().try_for_each(|corner| corner.checked().map(drop))
    }

    /// Anticlockwise from the corner with the least coordinates.
    #[inline]
    pub(crate) fn corners(&self) -> [Point; 4] {
        let Self { x_min, y_min, x_max, y_max } = *self;
        [
            Point::new(x_min, y_min),
            Point::new(x_max, y_min),
            Point::new(x_max, y_max),
            Point::new(x_min, y_max),
        ]
    }
}

/// `f32::min` without its care for NaN, so that it is one instruction.
#[inline]
pub(crate) fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

/// `f32::max` without its care for NaN.
#[inline]
pub(crate) fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// An affine transform: `x' = xx x + xy y + dx` and `y' = yx x + yy y + dy`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct Transform {
    /// How x moves x.
    pub xx: f32,
    /// How y moves x.
    pub xy: f32,
    /// How x moves y.
    pub yx: f32,
    /// How y moves y.
    pub yy: f32,
    /// Added to x.
    pub dx: f32,
    /// Added to y.
    pub dy: f32,
}

/// The least and the most of a scale that depends on the direction.
#[derive(Clone, Copy)]
pub(crate) struct ScaleRange {
    pub least: f32,
    pub most: f32,
}

impl Default for Transform {
    fn default() -> Self {
        Self::IDENTITY
    }
}

impl Transform {
    /// Changes nothing.
    pub const IDENTITY: Self = Self::scale(1.0, 1.0);

    /// Scales each axis about the origin.
    pub const fn scale(x: f32, y: f32) -> Self {
        Self { xx: x, xy: 0.0, yx: 0.0, yy: y, dx: 0.0, dy: 0.0 }
    }

    /// Moves by a vector.
    pub const fn translate(dx: f32, dy: f32) -> Self {
        Self { dx, dy, ..Self::IDENTITY }
    }

    /// Turns anticlockwise about the origin, where y is up.
    pub fn rotate(radians: f32) -> Self {
        let (sine, cosine) = radians.sin_cos();
        Self { xx: cosine, xy: -sine, yx: sine, yy: cosine, dx: 0.0, dy: 0.0 }
    }

    /// This transform followed by `next`.
    #[inline(always)]
    pub fn then(&self, next: &Self) -> Self {
        let Point { x: dx, y: dy } = next.apply(Point::new(self.dx, self.dy));
        Self {
            xx: next.xx * self.xx + next.xy * self.yx,
            xy: next.xx * self.xy + next.xy * self.yy,
            yx: next.yx * self.xx + next.yy * self.yx,
            yy: next.yx * self.xy + next.yy * self.yy,
            dx,
            dy,
        }
    }

    /// Where a point goes.
    #[inline]
    pub fn apply(&self, point: Point) -> Point {
        self.apply_to_vector(point) + Point::new(self.dx, self.dy)
    }

    #[inline]
    pub(crate) fn apply_to_vector(&self, vector: Point) -> Point {
        Point::new(self.xx * vector.x + self.xy * vector.y, self.yx * vector.x + self.yy * vector.y)
    }

    /// Carries a gradient from the transform's output space back to its input space.
    #[inline]
    pub(crate) fn pull_back_gradient(&self, gradient: Point) -> Point {
        Point::new(self.xx * gradient.x + self.yx * gradient.y, self.xy * gradient.x + self.yy * gradient.y)
    }

    /// The upright box round a transformed rectangle.
    #[inline]
    pub(crate) fn apply_to_rect(&self, rect: Rect) -> Rect {
        let [low, right, high, left] = rect.corners();
        Rect::spanning(self.apply(low), self.apply(high))
            .union(Rect::spanning(self.apply(right), self.apply(left)))
    }

    #[inline]
    pub(crate) fn determinant(&self) -> f32 {
        self.xx * self.yy - self.xy * self.yx
    }

    /// Fails if the transform is not finite or flattens the plane.
    #[inline]
    pub(crate) fn inverse(&self) -> Result<Self> {
        let scale = 1.0 / self.determinant();
        let xx = self.yy * scale;
        let xy = -self.xy * scale;
        let yx = -self.yx * scale;
        let yy = self.xx * scale;
        let dx = -(xx * self.dx + xy * self.dy);
        let dy = -(yx * self.dx + yy * self.dy);
        ensure!(
            scale != 0.0 && (xx.abs() + xy.abs() + yx.abs() + yy.abs() + dx.abs() + dy.abs()).is_finite(),
            InvalidArgument,
            "the transform is not finite or cannot be inverted"
        );
        Ok(Self { xx, xy, yx, yy, dx, dy })
    }

    /// The least and the most that it scales a length, which are its singular values.
    pub(crate) fn scale_range(&self) -> ScaleRange {
        // Any linear map is the sum of a scaled rotation and a scaled reflection. These are twice their scales.
        let turning = Point::new(self.xx + self.yy, self.yx - self.xy).length();
        let mirroring = Point::new(self.xx - self.yy, self.yx + self.xy).length();
        ScaleRange { least: 0.5 * (turning - mirroring).abs(), most: 0.5 * (turning + mirroring) }
    }

    /// Whether it only scales each axis, without mirroring it, and moves.
    #[inline]
    pub(crate) fn is_upright(&self) -> bool {
        self.xy == 0.0 && self.yx == 0.0 && self.xx > 0.0 && self.yy > 0.0
    }
}
