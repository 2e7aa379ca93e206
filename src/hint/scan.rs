//! Scans a field for stretches of outline that run along an axis.

use crate::field::{Field, Query, SampleGrid};
use crate::shape::Rect;

/// The distance between scan lines, in ems.
const STEP: f32 = 1.0 / 128.0;
/// Very large fields get longer steps.
const MAX_LINES: f32 = 512.0;
/// The outline belongs to a stretch while its slope against the axis is below this.
const STRETCH_SLOPE: f32 = 0.36;
/// A stretch must be at least this level somewhere.
const LEVEL_SLOPE: f32 = 0.1;
/// Slopes this near the least one count as equally level.
const SLOPE_NOISE: f32 = 0.012;

/// A connected piece of outline that is nearly at right angles to the scanned axis.
pub(super) struct Stretch {
    /// The ink lies on its lower side.
    pub is_upper: bool,
    first_line: usize,
    /// The position and the slope on each scan line.
    crossings: Vec<(f32, f32)>,
}

/// What the lines along one axis found.
pub(super) struct Scan {
    pub stretches: Vec<Stretch>,
    /// The two stretches on either side of the ink, once for each line that passes through both.
    pub pairs: Vec<(usize, usize)>,
    /// The extents of the ink along the axis, where bands with no ink at all divide it.
    pub parts: Vec<(f32, f32)>,
    pub step: f32,
    /// Where the lines lie, across the axis.
    lines: Vec<f32>,
}

impl Stretch {
    /// Where it is most level, and whether that is only the peak of a curve.
    pub fn level(&self) -> Option<(f32, bool)> {
        let least = self.crossings.iter().map(|crossing| crossing.1).fold(f32::MAX, f32::min);
        let level = || self.crossings.iter().filter(|crossing| crossing.1 <= least + SLOPE_NOISE);
        let count = level().count();
        let position = level().map(|crossing| crossing.0).sum::<f32>() / count as f32;
        (least <= LEVEL_SLOPE).then_some((position, count < 3 || 4 * count < self.crossings.len()))
    }
}

impl Scan {
    /// A stretch's extent across the axis.
    pub fn span(&self, stretch: &Stretch) -> (f32, f32) {
        let start = self.lines[stretch.first_line] - 0.5 * self.step;
        (start, start + stretch.crossings.len() as f32 * self.step)
    }
}

/// Scans along x and along y.
pub(super) fn scan(field: &dyn Field, bounds: Rect) -> [Scan; 2] {
    let step = STEP.max(bounds.longer_side() / MAX_LINES);
    // The odd offset keeps samples off the round numbers where edges like to lie.
    let positions = |low: f32, length: f32| {
        (0..(length / step) as usize + 3).map(move |index| low + (index as f32 - 0.537) * step)
    };
    let mut grid = SampleGrid::default();
    grid.place(positions(bounds.x_min, bounds.width()), positions(bounds.y_min, bounds.height()), true);
    field.sample_grid(Query::within(2.0 * step), &mut grid);
    [0, 1].map(|axis| scan_axis(&grid, axis, step))
}

fn scan_axis(grid: &SampleGrid, axis: usize, step: f32) -> Scan {
    let (xs, ys) = (&grid.xs[..grid.columns], &grid.ys[..grid.rows]);
    let (along, across, next_sample, next_line) =
        if axis == 0 { (xs, ys, 1, grid.stride) } else { (ys, xs, grid.stride, 1) };
    let mut scan =
        Scan { stretches: Vec::new(), pairs: Vec::new(), parts: Vec::new(), step, lines: across.to_vec() };
    let (mut open, mut runs): (Vec<usize>, _) = (Vec::new(), Vec::new());
    for line in 0..across.len() {
        let (mut continued, mut entered) = (Vec::new(), None);
        for sample in 1..along.len() {
            let after = line * next_line + sample * next_sample;
            let (before, [first, second]) =
                (after - next_sample, [after - next_sample, after].map(|at| grid.distances[at]));
            if (first > 0.0) == (second > 0.0) {
                continue;
            }
            // The sample outside the ink sees only this edge; the one inside may be nearer the stroke's other side.
            let (is_upper, outside) = (first > 0.0, if first > 0.0 { after } else { before });
            let [steep, level] =
                [axis, 1 - axis].map(|component| grid.gradients[component][outside].abs().max(1e-6));
            let offset = (grid.distances[outside].abs() / steep).min(step);
            let position = if is_upper { along[sample] - offset } else { along[sample - 1] + offset };
            let stretch = (level <= STRETCH_SLOPE * steep)
                .then(|| scan.extend(&mut open, line, is_upper, (position, level / steep)));
            continued.extend(stretch);
            match entered.take() {
                Some((start, lower)) if is_upper => {
                    runs.push((start, position));
                    scan.pairs.extend(Option::zip(lower, stretch));
                }
                _ => entered = Some((position, stretch)),
            }
        }
        open = continued;
    }
    runs.sort_by(|a: &(f32, f32), b| a.0.total_cmp(&b.0));
    for (start, end) in runs {
        match scan.parts.last_mut() {
            Some(part) if start <= part.1 + step => part.1 = part.1.max(end),
            _ => scan.parts.push((start, end)),
        }
    }
    scan
}

impl Scan {
    /// Adds a crossing to the stretch that ended beside it on the line before, or starts a new one.
    fn extend(&mut self, open: &mut Vec<usize>, line: usize, is_upper: bool, crossing: (f32, f32)) -> usize {
        let continues = |&index: &usize| {
            let stretch = &self.stretches[index];
            let is_beside =
                |last: &(f32, f32)| (last.0 - crossing.0).abs() <= (last.1.max(crossing.1) + 0.1) * self.step;
            stretch.is_upper == is_upper && stretch.crossings.last().is_some_and(is_beside)
        };
        let index =
            open.iter().position(continues).map_or(self.stretches.len(), |place| open.swap_remove(place));
        if index == self.stretches.len() {
            self.stretches.push(Stretch { is_upper, first_line: line, crossings: Vec::new() });
        }
        self.stretches[index].crossings.push(crossing);
        index
    }
}
