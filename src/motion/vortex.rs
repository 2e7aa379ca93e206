//! A vortex that turns the plane within a circle, fastest at its centre.

use crate::error::{Result, check_range, ensure};
use crate::limits::{MAX_COORDINATE, MAX_VORTEX_SPIN, MAX_VORTICES, MIN_VORTEX_RADIUS};
use crate::shape::Point;

/// A swirl. What is `r` from its centre goes round at `spin * (1 - r² / radius²)²`, and beyond the radius all is still.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Vortex {
    /// What it turns about.
    pub centre: Point,
    /// How far it reaches.
    pub radius: f32,
    /// In radians a second, anticlockwise, at the centre.
    pub spin: f32,
}

impl Vortex {
    /// Its values are checked when it is used.
    pub const fn new(centre: Point, radius: f32, spin: f32) -> Self {
        Self { centre, radius, spin }
    }

    pub(super) fn check_all(vortices: &[Self]) -> Result<()> {
        let count = vortices.len();
        ensure!(
            count <= MAX_VORTICES,
            LimitExceeded,
            "{count} vortices are past the limit of {MAX_VORTICES}"
        );
        vortices.iter().try_for_each(|vortex| {
            vortex.centre.checked()?;
            check_range("a vortex's radius", vortex.radius, MIN_VORTEX_RADIUS, MAX_COORDINATE)?;
            check_range("a vortex's spin", vortex.spin, -MAX_VORTEX_SPIN, MAX_VORTEX_SPIN)
        })
    }

    /// A bound on how fast these turn or shear anything, in radians a second.
    pub(super) fn fastest_turn(vortices: &[Self]) -> f32 {
        let with_overlapping = |one: &Self| {
            let overlaps = |other: &&Self| (one.centre - other.centre).length() < one.radius + other.radius;
            vortices.iter().filter(overlaps).map(|other| other.spin.abs()).sum()
        };
        vortices.iter().map(with_overlapping).fold(0.0, f32::max)
    }

    /// One at the centre, and zero from the radius on.
    #[inline]
    fn nearness(&self, point: Point) -> f32 {
        let offset = point - self.centre;
        (1.0 - offset.dot(offset) / (self.radius * self.radius)).max(0.0)
    }

    #[inline]
    pub(super) fn velocity(&self, point: Point) -> Point {
        let nearness = self.nearness(point);
        (point - self.centre).left() * (self.spin * nearness * nearness)
    }

    /// The curl of the velocity.
    pub(super) fn vorticity(&self, point: Point) -> f32 {
        let nearness = self.nearness(point);
        2.0 * self.spin * nearness * (3.0 * nearness - 2.0)
    }
}
