//! The tip of a pen, and the ink that it leaves as it moves.
//!
//! The nib is a convex polygon, so its ink between two positions is the convex hull of both. The field of a stroke is
//! the greatest depth inside any of those hulls.

use crate::error::{Result, check_range};
use crate::field::{Field, FieldInfo, Query, Sample};
use crate::limits::{MAX_COORDINATE, MIN_NIB_THICKNESS};
use crate::shape::{Point, Rect, Transform};
use std::f32::consts::TAU;

/// Corners of the polygon that stands for an ellipse. It strays by 1/1700 of the width.
const ELLIPSE_CORNERS: usize = 64;
/// Sweeps are passed over in groups of this many.
const GROUP: usize = 16;
/// Samples that are tested against the sweeps together.
const BATCH: usize = 16;

/// The outline of a nib.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NibShape {
    /// A circle, or an ellipse if it is thinner than it is wide.
    #[default]
    Round,
    /// A square, or the rectangle of a broad-edged pen.
    Square,
}

/// The tip of a pen.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Nib {
    /// Its outline.
    pub shape: NibShape,
    /// Its thickness as a share of its width, from 0.01 to 1.
    pub thickness: f32,
}

setters!(Nib {
    with_shape(shape: NibShape),
    with_thickness(thickness: f32),
});

/// The nib at one moment.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stamp {
    pub centre: Point,
    pub width: f32,
    pub angle: f32,
}

impl Stamp {
    pub fn check(&self) -> Result<()> {
        self.centre.checked()?;
        check_range("the nib's width", self.width, 0.0, MAX_COORDINATE)?;
        check_range("the nib's angle", self.angle, -MAX_COORDINATE, MAX_COORDINATE)
    }
}

impl Nib {
    /// A nib from its outline and its thickness as a share of its width.
    pub const fn new(shape: NibShape, thickness: f32) -> Self {
        Self { shape, thickness }
    }

    pub(super) fn check(&self) -> Result<()> {
        check_range("the nib's thickness", self.thickness, MIN_NIB_THICKNESS, 1.0)
    }

    /// Its corners at a width of two.
    fn corners(&self) -> Vec<Point> {
        let round = |corner: usize| Transform::rotate(TAU * corner as f32 / ELLIPSE_CORNERS as f32);
        let corners = match self.shape {
            NibShape::Round => {
                (0..ELLIPSE_CORNERS).map(|corner| round(corner).apply(Point::new(1.0, 0.0))).collect()
            }
            NibShape::Square => Rect::new(-1.0, -1.0, 1.0, 1.0).corners().to_vec(),
        };
        corners.into_iter().map(|corner| Point::new(corner.x, corner.y * self.thickness)).collect()
    }
}

/// The convex hull of two stamps.
struct Sweep {
    bounds: Rect,
    /// For each side, its inward normal and that normal's product with a point on the side.
    sides: Vec<(Point, f32)>,
}

impl Sweep {
    /// Andrew's monotone chain, in doubles, since the nib's own sides may be tiny beside the stroke.
    /// Sides shorter than `least` have no direction to speak of. A hull without area gives nothing.
    fn new(mut points: Vec<kurbo::Point>, least: f64) -> Option<Self> {
        points.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        let single = |x: f64, y: f64| Point::new(x as f32, y as f32);
        let bounds = Rect::around(points.iter().map(|point| single(point.x, point.y)));
        let mut sides = Vec::new();
        for _ in 0..2 {
            let mut chain: Vec<kurbo::Point> = Vec::new();
            for &point in &points {
                while matches!(chain[..], [.., a, b] if (b - a).cross(point - a) <= 0.0) {
                    chain.pop();
                }
                chain.push(point);
            }
            for side in chain.windows(2).filter(|side| side[0].distance(side[1]) > least) {
                let normal = (side[1] - side[0]).normalize().turn_90();
                sides.push((single(normal.x, normal.y), normal.dot(side[0].to_vec2()) as f32));
            }
            points.reverse();
        }
        (sides.len() >= 3).then_some(Self { bounds, sides })
    }

    /// Raises each of `distances` to this sweep's: the least depth behind its sides.
    #[inline]
    fn raise(&self, xs: &[f32; BATCH], ys: &[f32; BATCH], distances: &mut [f32; BATCH]) {
        let mut depths = [f32::MAX; BATCH];
        for &(normal, offset) in &self.sides {
            for lane in 0..BATCH {
                depths[lane] =
                    crate::shape::lesser(depths[lane], normal.x * xs[lane] + normal.y * ys[lane] - offset);
            }
        }
        (0..BATCH).for_each(|lane| distances[lane] = crate::shape::greater(distances[lane], depths[lane]));
    }
}

/// The ink of a moving nib. It has a bound on the distance and no gradient, which is enough to be traced.
pub(super) struct Swept {
    sweeps: Vec<Sweep>,
    groups: Vec<Rect>,
    info: FieldInfo,
}

impl Swept {
    /// The pen is lifted between `runs`.
    pub fn new(nib: &Nib, runs: &[Vec<Stamp>]) -> Self {
        let corners = nib.corners();
        let outline = |stamp: &Stamp| {
            let turn = Transform::rotate(stamp.angle);
            let Stamp { centre, width, .. } = *stamp;
            corners.iter().map(move |&corner| {
                let arm = turn.apply(corner) * (0.5 * width);
                kurbo::Point::new(
                    f64::from(centre.x) + f64::from(arm.x),
                    f64::from(centre.y) + f64::from(arm.y),
                )
            })
        };
        let sweep = |ends: &[Stamp]| {
            let width = ends.iter().map(|stamp| stamp.width).fold(0.0, f32::max);
            Sweep::new(ends.iter().flat_map(outline).collect(), 1e-4 * f64::from(width))
        };
        let moves = runs.iter().flat_map(|run| run.windows(run.len().clamp(1, 2)));
        let sweeps: Vec<_> = moves.filter_map(sweep).collect();
        let bounds = |sweeps: &[Sweep]| {
            sweeps.iter().map(|sweep| sweep.bounds).reduce(Rect::union).unwrap_or_default()
        };
        let widest = runs.iter().flatten().map(|stamp| stamp.width).fold(0.0, f32::max);
        let info = FieldInfo::exact(bounds(&sweeps), widest * nib.thickness.max(0.25));
        Self {
            groups: sweeps.chunks(GROUP).map(bounds).collect(),
            sweeps,
            info: FieldInfo { is_bound: true, ..info },
        }
    }
}

impl Field for Swept {
    fn info(&self) -> FieldInfo {
        self.info
    }

    fn sample(&self, points: &[Point], query: Query, samples: &mut [Sample]) {
        for (points, samples) in points.chunks(BATCH).zip(samples.chunks_mut(BATCH)) {
            let lanes: [Point; BATCH] = std::array::from_fn(|lane| points[lane.min(points.len() - 1)]);
            let xs = lanes.map(|point| point.x);
            let ys = lanes.map(|point| point.y);
            let near = Rect::around(lanes).grown(query.reach);
            let mut distances = [-query.reach; BATCH];
            let groups =
                self.sweeps.chunks(GROUP).zip(&self.groups).filter(|(_, bounds)| bounds.touches(&near));
            for sweep in groups.flat_map(|(sweeps, _)| sweeps).filter(|sweep| sweep.bounds.touches(&near)) {
                sweep.raise(&xs, &ys, &mut distances);
            }
            for (sample, distance) in samples.iter_mut().zip(distances) {
                *sample = Sample { distance: distance.min(query.reach), gradient: Point::ZERO };
            }
        }
    }
}
