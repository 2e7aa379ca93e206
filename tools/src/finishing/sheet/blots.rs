//! Finds the connected patches of ink on the paper.

use super::paper::Paper;
use super::plane::{Histogram, Plane};
use crate::finishing::drawings::median;
use crate::limits::{MAX_SHEET_RUNS, MAX_SHEET_SHAPES};
use anyhow::{Context, Result, ensure};
use std::ops::Range;

/// Pixels are joined if they have this share of the ink's darkness. It is under a half, to keep hairlines whole.
const JOINING_SHARE: f64 = 0.4;
/// A blot whose darkest part has less than this share of it is a smudge, or shows through from the back.
const FAINTEST_SHARE: f64 = 0.52;
/// Nothing fainter than this, or than so many deviations of the noise, is taken for ink.
const FAINTEST_INK: f64 = 24.0;
const NOISE_DEVIATIONS: f64 = 4.5;
/// The ink must be this many deviations darker than the paper, or the picture is smoothed.
const CLEAR_DEVIATIONS: f64 = 16.0;
/// Ink with more grain than this is pencil or chalk, and is smoothed if its strokes are this many steps of the blur wide.
const PEN_GRAIN: f64 = 0.11;
const BLURRED_STROKE_STEPS: f64 = 3.5;
/// The steps of the blurs that are applied one after another while the ink is noisy or grainy.
const BLUR_STEPS: [usize; 4] = [1, 1, 2, 3];
/// A blot of less than this many square stroke widths is dust. The dot of an i has about one.
const DUST_AREA: f64 = 0.3;

/// Pixels of ink side by side.
#[derive(Clone)]
pub struct Run {
    pub y: usize,
    pub columns: Range<usize>,
}

#[derive(Default)]
pub struct Blot {
    /// From the top.
    pub runs: Vec<Run>,
    pub area: usize,
    /// The darkness of the middle of its strokes.
    pub darkness: f64,
    /// The sides of its pixels that face the paper.
    perimeter: usize,
}

impl Blot {
    pub fn pixels(&self) -> impl Iterator<Item = [usize; 2]> {
        self.runs.iter().flat_map(|run| run.columns.clone().map(|x| [x, run.y]))
    }

    /// Stairs of pixels are about a fifth longer than the edge that they follow.
    fn stroke_width(&self) -> f64 {
        2.4 * self.area as f64 / self.perimeter as f64
    }

    /// What the picture's edge cuts off is no whole character, and is mostly the table or the paper's own edge.
    fn is_on(&self, paper: &Paper) -> bool {
        let Plane { width, height, .. } = paper.darkness;
        let is_cut = |run: &Run| {
            run.y == 0 || run.y + 1 == height || run.columns.start == 0 || run.columns.end == width
        };
        let held = self.runs.iter().filter(|run| paper.holds(run.columns.start, run.y)).count();
        3 * held > self.runs.len() && (!self.runs.iter().any(is_cut) || self.is_cropped_letter(paper))
    }

    /// A scan may be cropped close, so that letters touch its edge. Then they do so with little of their outline.
    fn is_cropped_letter(&self, paper: &Paper) -> bool {
        let Plane { width, height, .. } = paper.darkness;
        let is_on_edge = |&[x, y]: &[usize; 2]| x == 0 || y == 0 || x + 1 == width || y + 1 == height;
        paper.is_everywhere() && 3 * self.pixels().filter(is_on_edge).count() < self.perimeter
    }
}

/// The root of a run's set, in a union-find forest.
fn root(parents: &mut [usize], mut run: usize) -> usize {
    while parents[run] != run {
        parents[run] = parents[parents[run]];
        run = parents[run];
    }
    run
}

/// The blots of pixels that are darker than `threshold` and touch, even at a corner.
fn label(plane: &Plane, threshold: u8) -> Result<Vec<Blot>> {
    let mut runs: Vec<Run> = Vec::new();
    // For each run, how many of its pixels have ink above them.
    let mut contacts = Vec::new();
    let mut parents = Vec::new();
    let mut above = 0..0;
    for y in 0..plane.height {
        let first = runs.len();
        let row = plane.row(y);
        let mut x = 0;
        while let Some(blank) = row[x..].iter().position(|&value| value > threshold) {
            let start = x + blank;
            x = start + row[start..].iter().take_while(|&&value| value > threshold).count();
            let own = runs.len();
            let mut contact = 0;
            parents.push(own);
            above.start += runs[above.clone()].iter().take_while(|run| run.columns.end < start).count();
            for other in above.clone().take_while(|&other| runs[other].columns.start <= x) {
                let columns = &runs[other].columns;
                contact += columns.end.min(x) - columns.start.max(start);
                let roots = [own, other].map(|run| root(&mut parents, run));
                parents[roots[0].max(roots[1])] = roots[0].min(roots[1]);
            }
            runs.push(Run { y, columns: start..x });
            contacts.push(contact);
        }
        ensure!(
            runs.len() <= MAX_SHEET_RUNS,
            "the picture is too noisy or too patterned to be a sheet of letters"
        );
        above = first..runs.len();
    }

    let mut blots: Vec<Blot> = Vec::new();
    let mut blot_of_root = vec![0; runs.len()];
    for (index, (run, contact)) in runs.into_iter().zip(contacts).enumerate() {
        let root = root(&mut parents, index);
        if root == index {
            blot_of_root[root] = blots.len();
            blots.push(Blot::default());
        }
        let blot = &mut blots[blot_of_root[root]];
        blot.area += run.columns.len();
        blot.perimeter += 2 + 2 * (run.columns.len() - contact);
        blot.runs.push(run);
    }
    Ok(blots)
}

/// The blots on the paper, the largest first.
fn blots_on(paper: &Paper, threshold: f64) -> Result<Vec<Blot>> {
    let mut blots = label(&paper.darkness, threshold as u8)?;
    blots.retain(|blot| blot.area > 2 && blot.is_on(paper));
    for blot in &mut blots {
        let values = blot.runs.iter().flat_map(|run| &paper.darkness.row(run.y)[run.columns.clone()]);
        blot.darkness = Histogram::of(values.copied()).quantile(0.85).into();
    }
    blots.sort_by_key(|blot| std::cmp::Reverse(blot.area));
    Ok(blots)
}

/// The ink on a sheet.
pub struct Inking {
    pub blots: Vec<Blot>,
    /// The darkness of a typical stroke.
    pub darkness: f64,
    /// The darkness above which pixels belong to blots.
    pub threshold: f64,
    /// The width of a typical stroke, in pixels.
    pub stroke_width: f64,
}

impl Inking {
    pub fn find(paper: &Paper, characters: usize) -> Result<Self> {
        const NO_INK: &str = "no writing was found; check that the text is this sheet's, and see --ink";
        let typical = |blots: &[Blot], measure: fn(&Blot) -> f64| {
            median(blots.iter().take(characters).map(measure)).context(NO_INK)
        };
        // What is left of ruling and smudges may be larger than the letters, but it is fainter.
        let mut marks = blots_on(paper, (NOISE_DEVIATIONS * paper.noise()).max(FAINTEST_INK))?;
        marks.sort_by_key(|blot| std::cmp::Reverse((blot.area as f64 * blot.darkness.powi(3)) as u64));
        let darkness = typical(&marks[..marks.len().min(characters.div_ceil(2))], |blot| blot.darkness)?;
        let threshold = JOINING_SHARE * darkness;
        let mut blots = blots_on(paper, threshold)?;
        blots.retain(|blot| blot.darkness >= FAINTEST_SHARE * darkness);
        let stroke_width = typical(&blots, Blot::stroke_width)?;
        blots.retain(|blot| blot.area as f64 >= DUST_AREA * stroke_width * stroke_width);
        Ok(Self { blots, darkness, threshold, stroke_width })
    }

    /// The same, after smoothing the paper as much as its noise and the ink's grain ask for.
    pub fn find_smoothly(paper: &mut Paper, characters: usize) -> Result<Self> {
        let mut inking = Self::find(paper, characters);
        for (pass, step) in BLUR_STEPS.into_iter().enumerate() {
            let is_clear = |inking: &Self| {
                let is_jagged = pass == 0 && inking.is_bilevel(paper);
                let is_grainy = inking.stroke_width >= BLURRED_STROKE_STEPS * step as f64
                    && inking.grain(paper) > PEN_GRAIN;
                inking.darkness >= CLEAR_DEVIATIONS * paper.noise() && !is_grainy && !is_jagged
            };
            if inking.as_ref().is_ok_and(is_clear) {
                break;
            }
            paper.darkness = paper.darkness.blurred(step);
            inking = Self::find(paper, characters);
        }
        let inking = inking?;
        ensure!(
            inking.blots.len() <= MAX_SHEET_SHAPES,
            "the picture has {} separate shapes; the limit is {MAX_SHEET_SHAPES}",
            inking.blots.len()
        );
        Ok(inking)
    }

    /// How much the darkness changes along the middle of a stroke, as a share of the ink's.
    fn grain(&self, paper: &Paper) -> f64 {
        let step = (self.stroke_width / 3.0).round().max(1.0) as isize;
        let runs = self.blots.iter().flat_map(|blot| &blot.runs).step_by(3);
        let bend = |run: &Run| {
            let x = run.columns.start.midpoint(run.columns.end) as isize;
            let y = run.y as isize;
            let at = |across: isize, down: isize| paper.darkness.get(x + across * step, y + down * step);
            // The stroke runs in the direction in which the darkness changes the least.
            let change = |[across, down]: [isize; 2]| {
                (at(across, down) - at(0, 0)).abs() + (at(-across, -down) - at(0, 0)).abs()
            };
            [[1, 0], [1, 1], [0, 1], [-1, 1]].map(change).into_iter().fold(f64::MAX, f64::min)
        };
        median(runs.map(bend)).unwrap_or_default() / self.darkness
    }

    /// Whether edges have no grey, so that turning the picture would make their stairs look like detail.
    fn is_bilevel(&self, paper: &Paper) -> bool {
        let edges = self
            .blots
            .iter()
            .flat_map(|blot| &blot.runs)
            .map(|run| paper.darkness.at(run.columns.start, run.y));
        f64::from(Histogram::of(edges).quantile(0.1)) > 0.95 * self.darkness
    }
}
