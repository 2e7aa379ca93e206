//! What a scan of a field or a walk round an outline finds along one axis, for the analysis to make edges of.

use smallvec::SmallVec;

/// The distance between the lines that look for strokes, in ems.
pub(super) const STEP: f32 = 1.0 / 128.0;
/// The outline belongs to a stretch while its slope against the axis is below this.
pub(super) const STRETCH_SLOPE: f32 = 0.36;
/// A stretch must be at least this level somewhere.
pub(super) const LEVEL_SLOPE: f32 = 0.1;
/// Slopes this near the least one count as equally level.
pub(super) const SLOPE_NOISE: f32 = 0.012;

/// A list that needs no allocation for a letter or a usual ideograph. It is filled in place, since it is slow to move.
pub(super) type Few<T> = SmallVec<[T; 40]>;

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
    pub span: (f32, f32),
}

/// Two stretches with only ink between them.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub lower: usize,
    pub upper: usize,
    /// The lines that pass through both.
    pub lines: u32,
}

#[derive(Default)]
pub(super) struct Survey {
    pub stretches: Few<Stretch>,
    pub pairs: Few<Pair>,
    /// The extents of the ink along the axis, where bands with no ink at all divide it. Ascending.
    pub parts: Few<(f32, f32)>,
    /// The distance between lines, which is more than [`STEP`] for a very large glyph.
    pub step: f32,
}

/// Joins extents that overlap or lie within `gap` of each other, and adds them to `parts`.
pub(super) fn merge(extents: &mut [(f32, f32)], gap: f32, parts: &mut Few<(f32, f32)>) {
    extents.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    for &mut (start, end) in extents {
        match parts.last_mut() {
            Some(part) if start <= part.1 + gap => part.1 = part.1.max(end),
            _ => parts.push((start, end)),
        }
    }
}
