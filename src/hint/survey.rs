//! What a scan of a field or a walk round an outline finds along one axis, for the analysis to make edges of.
//!
//! A position is measured along the axis, and a span across it. For the y axis, a stretch is thus a nearly horizontal
//! piece of outline, its position is its height, and its span is in x. Scan lines run along the axis. "Level" means at
//! right angles to the axis, and "upper" means further along it, for x as for y.

use smallvec::SmallVec;

/// The distance between scan lines, in ems.
pub(super) const STEP: f32 = 1.0 / 128.0;
/// The outline belongs to a stretch while its slope from level is below this.
pub(super) const STRETCH_SLOPE: f32 = 0.36;
/// A stretch becomes an edge only if its slope is at most this somewhere.
pub(super) const LEVEL_SLOPE: f32 = 0.1;
/// Slopes this near the least one count as equally level.
pub(super) const SLOPE_NOISE: f32 = 0.012;

/// A list that needs no allocation for a letter or a usual ideograph. It is filled in place, since it is slow to move.
pub(super) type Few<T> = SmallVec<[T; 40]>;

/// An interval of one coordinate, in ems.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Extent {
    pub start: f32,
    pub end: f32,
}

impl Extent {
    #[inline]
    pub fn length(self) -> f32 {
        self.end - self.start
    }

    /// Whether the two share more than a point.
    #[inline]
    pub fn overlaps(self, other: Self) -> bool {
        self.start < other.end && other.start < self.end
    }
}

/// A connected piece of outline that is nearly at right angles to the axis. Lengths are in ems.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    /// The ink lies on its lower side.
    pub is_upper: bool,
    /// Where it is most level, if it is level enough to be an edge.
    pub position: Option<f32>,
    /// It is level only at the peak of a curve.
    pub is_round: bool,
    /// Its extent across the axis.
    pub span: Extent,
}

/// Two stretches with only ink between them.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub lower: usize,
    pub upper: usize,
    /// How many scan lines pass through both.
    pub lines: u32,
}

/// All that is found along one axis.
#[derive(Default)]
pub(super) struct Survey {
    pub stretches: Few<Stretch>,
    pub pairs: Few<Pair>,
    /// The extents of the ink along the axis, where bands with no ink at all divide it. Ascending.
    pub parts: Few<Extent>,
    /// The distance between scan lines, which is more than [`STEP`] for a very large glyph.
    pub step: f32,
}

/// Joins extents that overlap or lie within `gap` of each other, and adds them to `parts`.
pub(super) fn merge(extents: &mut [Extent], gap: f32, parts: &mut Few<Extent>) {
    extents.sort_unstable_by(|a, b| a.start.total_cmp(&b.start));
    for &mut extent in extents {
        match parts.last_mut() {
            Some(part) if extent.start <= part.end + gap => part.end = part.end.max(extent.end),
            _ => parts.push(extent),
        }
    }
}
