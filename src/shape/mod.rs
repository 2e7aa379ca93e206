//! Outlines. A [`Path`] may be as messy as its author likes; a [`Shape`] is cleaned once, on entry.
//!
//! Cleaning has four steps.
//!
//! 1. Contours are closed, and become rings of lines and monotonic quadratic curves.
//! 2. A cheap test looks for crossings. Only if it finds any are the overlaps removed.
//! 3. Each ring is turned so that the ink is on its left, or dropped if it does not bound the ink.
//! 4. Curves are halved until they bend gently enough for the distance kernel.

mod bands;
mod booleans;
mod boxes;
mod contours;
mod crossings;
mod geometry;
mod nesting;
mod overlap;
mod path;
mod quadratic;
mod segment;
mod svg;
mod winding;

pub(crate) use boxes::touching_pairs;
pub(crate) use contours::Contours;
pub use geometry::{Point, Rect, Transform};
pub(crate) use geometry::{ScaleRange, greater, lesser};
pub use path::{Command, Path};
pub(crate) use quadratic::QuadraticOutline;
pub(crate) use segment::Segment;
pub use winding::FillRule;

use crate::error::Result;
use boxes::Effort;
use nesting::{Rings, Role};
use winding::InkRule;

/// Curves are halved until their bend is at most this share of their chord. The distance kernel relies on it.
const MAX_BEND: f32 = 0.55;
/// Details below this share of the largest coordinate are rounding noise: a few steps of an `f32`.
const RESOLUTION: f32 = 4.0 * f32::EPSILON;
/// Squares of lengths below this would vanish in an `f32`.
const MIN_RESOLUTION: f32 = 1e-12;
/// A path with more segments than this is cut only where it has crossings, which leaves most of a page of text alone.
const CUT_WHOLE: usize = 512;
/// Contours are cut separately only if they stay apart when grown by this many resolutions. Cutting moves points by
/// several.
const GROUP_DISTANCE: f32 = 64.0;

/// The boundary of some ink: closed contours that do not cross, with the ink on their left. Y is up.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Shape {
    contours: Contours,
    bounds: Rect,
}

impl Shape {
    /// Cleans a path: closes its contours, drops what is degenerate and removes overlaps.
    pub fn new(path: &Path, rule: FillRule) -> Result<Self> {
        let hull = path.check()?;
        if hull.is_empty() {
            return Ok(Self::default());
        }
        let size = hull.longer_side();
        let resolution = resolution_within(hull);
        let contours = Contours::from_path(path, size, resolution)?;
        let Rings { contours, roles } = untangled(contours, InkRule::Fill(rule), resolution)?;
        Self::from_rings(contours, &roles, resolution)
    }

    /// Turns or drops rings that do not cross as their roles say, and halves the curves that bend too much.
    fn from_rings(mut contours: Contours, roles: &[Role], resolution: f32) -> Result<Self> {
        contours.reverse_where(|ring| roles[ring] == Role::Reverse);
        let is_gentle = |segment: &Segment| segment.bends_within(MAX_BEND);
        if roles.contains(&Role::Drop) || !contours.segments.iter().all(is_gentle) {
            let mut gentle = Contours::with_capacity(2 * contours.segments.len());
            for (ring, _) in contours.rings().zip(roles).filter(|&(_, &role)| role != Role::Drop) {
                ring.iter().for_each(|&segment| push_gentle(&mut gentle.segments, segment, resolution));
                gentle.end_ring();
                gentle.check_size()?;
            }
            contours = gentle;
        }
        let bounds = if contours.segments.is_empty() {
            Rect::default()
        } else {
            contours::bounds_of(&contours.segments)
        };
        Ok(Self { contours, bounds })
    }

    /// The shape with every point moved by `transform`.
    pub fn transformed(&self, transform: &Transform) -> Result<Self> {
        transform.inverse()?;
        self.contours.check_room()?;
        let moved = transform.apply_to_rect(self.bounds);
        if transform.xy != 0.0 || transform.yx != 0.0 {
            return Self::new(&self.to_path().transformed(transform), FillRule::NonZero);
        }
        // Scaling each axis keeps segments monotonic and apart, so they need no second cleaning.
        moved.check()?;
        let mut rings = Contours::with_capacity(self.segments().len());
        for ring in self.contours.rings() {
            let segments = ring.iter().map(|segment| segment.scaled(transform));
            rings.segments.extend(segments.filter(|segment| segment.start != segment.end));
            rings.end_ring();
        }
        let role = if transform.determinant() > 0.0 { Role::Keep } else { Role::Reverse };
        let roles = vec![role; rings.rings().len()];
        Self::from_rings(rings, &roles, resolution_within(moved))
    }

    /// Whether there is no ink.
    pub fn is_empty(&self) -> bool {
        self.contours.segments.is_empty()
    }

    /// The tight box round the ink. All zero if there is none.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// The area of the ink.
    pub fn area(&self) -> f32 {
        self.contours.rings().map(contours::ring_area).sum()
    }

    /// The clean outline, as lines and quadratic curves.
    pub fn to_path(&self) -> Path {
        self.contours.to_path()
    }

    pub(crate) fn contours(&self) -> &Contours {
        &self.contours
    }

    pub(crate) fn segments(&self) -> &[Segment] {
        &self.contours.segments
    }
}

/// The least length that is not rounding noise, for points within `bounds`.
fn resolution_within(bounds: Rect) -> f32 {
    (bounds.magnitude() * RESOLUTION).max(MIN_RESOLUTION)
}

/// Rings that do not cross and bound the same ink.
#[inline(always)]
fn untangled(contours: Contours, rule: InkRule, resolution: f32) -> Result<Rings> {
    let effort = Effort::default();
    let crossings = crossings::find(&contours, 2.0 * resolution, &effort)?;
    if crossings.is_empty() {
        Rings::by_nesting(contours, rule, &effort)
    } else if contours.segments.len() <= CUT_WHOLE {
        overlap::remove_overlaps(&contours, rule, resolution)
    } else {
        remove_overlaps_in_groups(&contours, &crossings, rule, resolution, &effort)
    }
}

/// Takes each group of contours that has a crossing by itself, and leaves the other contours as they are.
fn remove_overlaps_in_groups(
    contours: &Contours,
    crossings: &[usize],
    rule: InkRule,
    resolution: f32,
    effort: &Effort,
) -> Result<Rings> {
    let mut groups = nesting::groups(contours, crossings, GROUP_DISTANCE * resolution, effort)?;
    let mut all = Rings::by_nesting(groups.remove(0), rule, effort)?;
    for group in groups {
        all.contours.check_room()?;
        let cleaned = overlap::remove_overlaps(&group, rule, resolution)?;
        cleaned.contours.rings().for_each(|ring| all.contours.add_ring(ring));
        all.roles.extend(cleaned.roles);
        all.contours.check_size()?;
    }
    Ok(all)
}

/// Adds a segment in pieces that bend by at most [`MAX_BEND`].
#[inline(always)]
fn push_gentle(segments: &mut Vec<Segment>, segment: Segment, resolution: f32) {
    if segment.bends_within(MAX_BEND) {
        segments.push(segment);
    } else {
        push_halves(segments, segment, resolution);
    }
}

fn push_halves(segments: &mut Vec<Segment>, segment: Segment, resolution: f32) {
    // A curve that bends only along its own chord is a line.
    if segment.bend().cross(segment.chord()).abs() <= 16.0 * resolution * segment.chord().largest() {
        return segments.push(Segment::line(segment.start, segment.end));
    }
    let [first, second] = segment.split(0.5);
    push_gentle(segments, first, resolution);
    push_gentle(segments, second, resolution);
}
