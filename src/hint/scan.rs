//! Scans a field for stretches of outline that run along an axis.

use super::survey::{Few, LEVEL_SLOPE, Pair, SLOPE_NOISE, STEP, STRETCH_SLOPE, Stretch, Survey, merge};
use crate::field::{Field, Query, SampleGrid};
use crate::limits::MAX_HINT_SCAN_LINES;
use crate::shape::Rect;

/// A stretch as the scan lines cross it.
struct Track {
    is_upper: bool,
    first_line: usize,
    /// The position and the slope on each scan line.
    crossings: Vec<(f32, f32)>,
}

/// The tracks that the lines along one axis have found so far.
struct Scan {
    tracks: Vec<Track>,
    step: f32,
}

impl Track {
    /// `lines` says where the scan lines lie, across the axis.
    fn to_stretch(&self, lines: &[f32], step: f32) -> Stretch {
        let least = self.crossings.iter().map(|crossing| crossing.1).fold(f32::MAX, f32::min);
        let level = || self.crossings.iter().filter(|crossing| crossing.1 <= least + SLOPE_NOISE);
        let count = level().count();
        let position = level().map(|crossing| crossing.0).sum::<f32>() / count as f32;
        let start = lines[self.first_line] - 0.5 * step;
        Stretch {
            is_upper: self.is_upper,
            position: (least <= LEVEL_SLOPE).then_some(position),
            is_round: count < 3 || 4 * count < self.crossings.len(),
            span: (start, start + self.crossings.len() as f32 * step),
        }
    }
}

/// Scans along x and along y.
pub(super) fn scan(field: &dyn Field, bounds: Rect) -> [Survey; 2] {
    let step = STEP.max(bounds.longer_side() / MAX_HINT_SCAN_LINES);
    // The odd offset keeps samples off the round numbers where edges like to lie.
    let positions = |low: f32, length: f32| {
        (0..(length / step) as usize + 3).map(move |index| low + (index as f32 - 0.537) * step)
    };
    let mut grid = SampleGrid::default();
    grid.place(positions(bounds.x_min, bounds.width()), positions(bounds.y_min, bounds.height()), true);
    field.sample_grid(Query::within(2.0 * step), &mut grid);
    [0, 1].map(|axis| scan_axis(&grid, axis, step))
}

fn scan_axis(grid: &SampleGrid, axis: usize, step: f32) -> Survey {
    let xs = &grid.xs[..grid.columns];
    let ys = &grid.ys[..grid.rows];
    let (along, across, next_sample, next_line) =
        if axis == 0 { (xs, ys, 1, grid.stride) } else { (ys, xs, grid.stride, 1) };
    let mut scan = Scan { tracks: Vec::new(), step };
    let mut pairs = Vec::new();
    let (mut open, mut runs): (Vec<usize>, _) = (Vec::new(), Vec::new());
    for line in 0..across.len() {
        let mut continued = Vec::new();
        let mut entered = None;
        for sample in 1..along.len() {
            let after = line * next_line + sample * next_sample;
            let before = after - next_sample;
            let [first, second] = [after - next_sample, after].map(|at| grid.distances[at]);
            if (first > 0.0) == (second > 0.0) {
                continue;
            }
            // The sample outside the ink sees only this edge; the one inside may be nearer the stroke's other side.
            let is_upper = first > 0.0;
            let outside = if first > 0.0 { after } else { before };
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
                    pairs.extend(Option::zip(lower, stretch).map(|(lower, upper)| Pair {
                        lower,
                        upper,
                        lines: 1,
                    }));
                }
                _ => entered = Some((position, stretch)),
            }
        }
        open = continued;
    }
    let mut parts = Few::new();
    merge(&mut runs, step, &mut parts);
    Survey {
        stretches: scan.tracks.iter().map(|track| track.to_stretch(across, step)).collect(),
        pairs: pairs.into(),
        parts,
        step,
    }
}

impl Scan {
    /// Adds a crossing to the stretch that ended beside it on the line before, or starts a new one.
    fn extend(&mut self, open: &mut Vec<usize>, line: usize, is_upper: bool, crossing: (f32, f32)) -> usize {
        let continues = |&index: &usize| {
            let stretch = &self.tracks[index];
            let is_beside =
                |last: &(f32, f32)| (last.0 - crossing.0).abs() <= (last.1.max(crossing.1) + 0.1) * self.step;
            stretch.is_upper == is_upper && stretch.crossings.last().is_some_and(is_beside)
        };
        let index =
            open.iter().position(continues).map_or(self.tracks.len(), |place| open.swap_remove(place));
        if index == self.tracks.len() {
            self.tracks.push(Track { is_upper, first_line: line, crossings: Vec::new() });
        }
        self.tracks[index].crossings.push(crossing);
        index
    }
}
