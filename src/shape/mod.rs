//! Outlines. A [`Path`] may be as messy as its author likes; a [`Shape`] is cleaned once, on entry.

mod boxes;
mod contours;
mod crossings;
mod geometry;
mod nesting;
mod overlap;
mod path;
mod segment;
mod svg;

pub(crate) use boxes::touching_pairs;
pub(crate) use contours::Contours;
pub use geometry::{Point, Rect, Transform};
pub(crate) use geometry::{ScaleRange, greater, lesser};
pub use path::{Command, Path};
pub(crate) use segment::Segment;

use crate::error::Result;
use nesting::Role;

/// Curves are halved until their bend is at most this share of their chord. The distance kernel relies on it.
const MAX_BEND: f32 = 0.55;
/// Details below this share of the largest coordinate are rounding noise: a few steps of an `f32`.
const RESOLUTION: f32 = 4.0 * f32::EPSILON;
/// Squares of lengths below this would vanish in an `f32`.
const MIN_RESOLUTION: f32 = 1e-12;
/// A path with more segments than this is swept only where it has crossings, which spares most of a page of text.
const SWEPT_WHOLE: usize = 512;
/// The sweep moves points by several gaps, so groups that are swept apart must be further apart than that.
const GROUP_GAPS: f32 = 32.0;

/// Which parts of a path are ink.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum FillRule {
    /// Wherever the contours wind round a point on balance, as in fonts.
    #[default]
    NonZero,
    /// Wherever a point lies inside an odd number of contours.
    EvenOdd,
}

impl FillRule {
    fn fills(self, winding: i32) -> bool {
        match self {
            Self::NonZero => winding != 0,
            Self::EvenOdd => winding % 2 != 0,
        }
    }
}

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
        let resolution = (hull.magnitude() * RESOLUTION).max(MIN_RESOLUTION);
        let contours = Contours::from_path(path, hull.longer_side(), resolution)?;
        let effort = boxes::Effort::default();
        let gap = 2.0 * resolution;
        let crossings = crossings::find(&contours, gap, &effort)?;
        let sweep = |rings: &Contours| overlap::remove_overlaps(rings, rule, hull.longer_side(), resolution);
        let (contours, roles) = if crossings.is_empty() {
            let roles = nesting::roles_by_nesting(&contours, rule, &effort)?;
            (contours, roles)
        } else if contours.segments.len() <= SWEPT_WHOLE {
            sweep(&contours)?
        } else {
            let mut groups = nesting::groups(&contours, &crossings, GROUP_GAPS * gap, &effort)?;
            let mut whole = groups.remove(0);
            let mut roles = nesting::roles_by_nesting(&whole, rule, &effort)?;
            for group in groups {
                let (swept, own_roles) = sweep(&group)?;
                swept.rings().for_each(|ring| whole.add_ring(ring));
                roles.extend(own_roles);
                whole.check_size()?;
            }
            (whole, roles)
        };
        Self::from_rings(contours, &roles, resolution)
    }

    fn from_rings(mut contours: Contours, roles: &[Role], resolution: f32) -> Result<Self> {
        contours.reverse_where(|ring| roles[ring] == Role::Reverse);
        if roles.contains(&Role::Drop)
            || !contours.segments.iter().all(|segment| segment.bends_within(MAX_BEND))
        {
            let mut gentle = Contours::with_capacity(2 * contours.segments.len());
            for (ring, _) in contours.rings().zip(roles).filter(|entry| *entry.1 != Role::Drop) {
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
        let moved = transform.apply_to_rect(self.bounds);
        if transform.xy != 0.0 || transform.yx != 0.0 {
            return Self::new(&self.to_path().transformed(transform), FillRule::NonZero);
        }
        // Scaling each axis keeps segments monotonic and apart, so they need no second cleaning.
        moved.corners().into_iter().try_for_each(|corner| corner.checked().map(drop))?;
        let mut rings = Contours::with_capacity(self.segments().len());
        for ring in self.contours.rings() {
            let segments = ring.iter().map(|segment| {
                match [segment.start, segment.control, segment.end].map(|point| transform.apply(point)) {
                    [start, _, end] if segment.is_line => Segment::line(start, end),
                    [start, control, end] => Segment::curve(start, control, end),
                }
            });
            rings.segments.extend(segments.filter(|segment| segment.start != segment.end));
            rings.end_ring();
        }
        let role = if transform.determinant() > 0.0 { Role::Keep } else { Role::Reverse };
        let roles = vec![role; rings.rings().len()];
        Self::from_rings(rings, &roles, (moved.magnitude() * RESOLUTION).max(MIN_RESOLUTION))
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
    if segment.bend().cross(segment.chord()).abs() <= 16.0 * resolution * segment.chord().largest() {
        return segments.push(Segment::line(segment.start, segment.end));
    }
    let [first, second] = segment.split(0.5);
    push_gentle(segments, first, resolution);
    push_gentle(segments, second, resolution);
}
