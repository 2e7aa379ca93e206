//! Unions, intersections and differences of clean shapes, which the commands compose drawings with.
//!
//! A clean shape winds once round its ink. So where the contours of several are put together, the winding number counts
//! the shapes that have ink there, and a reversed shape counts against the others.

use super::winding::InkRule;
use super::{Command, Contours, FillRule, Path, Rect, Shape, resolution_within};
use crate::error::Result;
use crate::memory;

/// A union takes shapes in batches of about this many segments. Neighbours in a drawing mostly come together, so few
/// edges are left for the union of the batches.
const BATCH_SEGMENTS: usize = 1 << 14;

#[doc(hidden)]
impl Shape {
    /// The ink of any of `shapes`. Gaps and slivers narrower than about `tolerance` vanish, as in the others below.
    pub fn union(shapes: &[&Self], tolerance: f32) -> Result<Self> {
        let mut batches = Vec::new();
        let mut start = 0;
        let mut segments = 0;
        for (index, shape) in shapes.iter().enumerate() {
            if segments >= BATCH_SEGMENTS {
                memory::push(&mut batches, &shapes[start..index])?;
                start = index;
                segments = 0;
            }
            segments += shape.segments().len();
        }
        let unite = |shapes: &[&Self]| Self::counted(gathered(shapes.iter().copied())?, 1, tolerance);
        if batches.is_empty() {
            return unite(shapes);
        }
        let united = memory::try_collect(batches.into_iter().chain([&shapes[start..]]).map(unite))?;
        Self::counted(gathered(united.iter())?, 1, tolerance)
    }

    /// The ink of both.
    pub fn intersection(&self, other: &Self, tolerance: f32) -> Result<Self> {
        if self.bounds.intersection(other.bounds) == Rect::NOTHING {
            return Ok(Self::default());
        }
        Self::counted(gathered([self, other].into_iter())?, 2, tolerance)
    }

    /// The ink that `other` does not have.
    pub fn difference(&self, other: &Self, tolerance: f32) -> Result<Self> {
        if self.bounds.intersection(other.bounds) == Rect::NOTHING {
            self.contours.check_room()?;
            return Ok(self.clone());
        }
        let mut contours = gathered([self, other].into_iter())?;
        let own_rings = self.contours.rings().len();
        contours.reverse_where(|ring| ring >= own_rings);
        Self::counted(contours, 1, tolerance)
    }

    /// The places that a path winds round anticlockwise, which no fill rule tells from the others.
    pub(crate) fn wound_anticlockwise(path: &Path) -> Result<Self> {
        let hull = path.check()?;
        if hull.is_empty() {
            return Ok(Self::default());
        }
        Self::counted(Contours::from_path(path, hull.longer_side(), resolution_within(hull))?, 1, 0.0)
    }

    /// The part of the ink that lies in an area.
    pub(crate) fn within(&self, area: Rect) -> Result<Self> {
        let [start, others @ ..] = area.corners();
        let mut frame = Path::new();
        frame.try_extend([Command::Move(start)].into_iter().chain(others.map(Command::Line)))?;
        self.intersection(&Self::new(&frame, FillRule::NonZero)?, 0.0)
    }

    /// The places that `contours` wind round at least `least` times.
    fn counted(contours: Contours, least: i32, tolerance: f32) -> Result<Self> {
        if contours.segments.is_empty() {
            return Ok(Self::default());
        }
        let resolution = resolution_within(super::contours::bounds_of(&contours.segments));
        // The search for crossings sees gaps of up to two resolutions.
        let rings = super::untangled(contours, InkRule::AtLeast(least), resolution.max(0.5 * tolerance))?;
        Self::from_rings(rings.contours, &rings.roles, resolution)
    }
}

fn gathered<'a>(shapes: impl Iterator<Item = &'a Shape>) -> Result<Contours> {
    let mut all = Contours::default();
    for shape in shapes {
        memory::reserve(&mut all.segments, shape.segments().len())?;
        shape.contours.rings().for_each(|ring| all.add_ring(ring));
        all.check_size()?;
    }
    all.check_room()?;
    Ok(all)
}
