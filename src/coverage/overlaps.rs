//! Keeps only those parts of a polygon's lines that have ink on one side and paper on the other.
//!
//! Summed signed area counts a place twice where contours overlap, and clamping the sum still darkens every pixel
//! that the overlap covers in part. But the winding number beside a contour changes only where another line crosses
//! it. So one ray finds that number at each contour's start, and a walk along the contour cuts it at its crossings.
//! The parts need not be joined up again, as they must for a [`Shape`](crate::shape::Shape), since areas add in any
//! order.
//!
//! Fonts are full of lines that coincide and of corners that lie on other lines. For deciding, each point is therefore
//! moved by its own small pseudo-random amount, which leaves only plain crossings. The output has the points unmoved.

use super::boxes::BoxIndex;
use super::{Polygon, Polylines};
use crate::error::{Result, ensure};
use crate::limits::{MAX_FILL_COMPARISONS, MAX_FILL_CROSSINGS};
use crate::shape::Point;
use crate::simd::vectorised;
use fearless_simd::Simd;
use kurbo::Vec2;

/// The most that a point is moved, in steps of the grid. It is far above the rounding of an `f64`.
const JITTER: f64 = 1.0 / 16.0;
/// Where on a contour's first line its winding number is found. No design puts a crossing at the golden section.
const PROBE: f64 = 0.381_966_011;

/// A place where another line crosses `line`.
#[derive(Clone, Copy)]
struct Crossing {
    line: u32,
    /// How far along the line it lies, from 0 to 1.
    along: f32,
    point: Point,
    /// What the winding number beside the line gains there.
    step: i32,
}

/// The working memory for resolving overlaps.
#[derive(Default)]
pub(crate) struct OverlapResolver {
    index: BoxIndex,
    /// In the order of their lines, and along each.
    crossings: Vec<Crossing>,
    /// For each contour, the winding number on its left at the probe.
    windings: Vec<i32>,
    boundary: Polylines,
}

impl OverlapResolver {
    /// Leaves `polygon`, whose runs are closed contours, with the boundary of what the nonzero rule fills.
    pub fn resolve(&mut self, polygon: &mut Polygon) -> Result<()> {
        let mut contours = Jittered { lines: &polygon.lines, comparisons: 0 };
        vectorised!(simd => {
            self.index.build(simd, polygon);
            self.find_crossings(simd, &mut contours)
        })?;
        if self.crossings.is_empty() && polygon.lines.run_ends.len() <= 1 {
            return Ok(());
        }
        vectorised!(simd => self.find_windings(simd, &mut contours))?;
        let all_have = |left: i32| self.windings.iter().all(|&winding| winding == left);
        if self.crossings.is_empty() && (all_have(0) || all_have(1)) {
            return Ok(());
        }
        self.cut(&polygon.lines);
        std::mem::swap(&mut polygon.lines, &mut self.boundary);
        Ok(())
    }

    /// The points and crossings that there is memory for.
    pub fn capacity(&self) -> usize {
        self.boundary.capacity() + self.crossings.capacity()
    }

    #[inline(always)]
    fn find_crossings<S: Simd>(&mut self, simd: S, contours: &mut Jittered<'_>) -> Result<()> {
        let crossings = &mut self.crossings;
        crossings.clear();
        self.index.each_pair(
            simd,
            #[inline(always)]
            |line, other| contours.intersect(line, other, crossings),
        )?;
        crossings.sort_unstable_by_key(|crossing| {
            u64::from(crossing.line) << 32 | u64::from(crossing.along.to_bits())
        });
        Ok(())
    }

    #[inline(always)]
    fn find_windings<S: Simd>(&mut self, simd: S, contours: &mut Jittered<'_>) -> Result<()> {
        self.windings.clear();
        for contour in contours.lines.runs() {
            let [from, to] = contours.line(contour.start);
            let probe = from.lerp(to, PROBE);
            // The ray starts just to the left of the line, which is its right-hand side if it runs downwards.
            let mut winding = i32::from(to.y < from.y);
            self.index.each_left_of(simd, probe.x as f32, probe.y as f32, |line| {
                contours.comparisons += 1;
                if line != contour.start {
                    winding += contours.winding_step(line, probe);
                }
            });
            contours.check_effort()?;
            self.windings.push(winding);
        }
        Ok(())
    }

    /// Fills `boundary`, with the ink on the left of every line.
    fn cut(&mut self, contours: &Polylines) {
        self.boundary.clear();
        let mut crossings = &self.crossings[..];
        for (contour, &at_probe) in contours.runs().zip(&self.windings) {
            let own_count =
                crossings.iter().take_while(|crossing| (crossing.line as usize) < contour.end).count();
            let (own, later) = crossings.split_at(own_count);
            crossings = later;
            let is_before_probe = |crossing: &&Crossing| {
                crossing.line as usize == contour.start && crossing.along < PROBE as f32
            };
            let mut winding =
                at_probe - own.iter().take_while(is_before_probe).map(|crossing| crossing.step).sum::<i32>();
            let last = contour.end - 1;
            let Some(first) = own.first() else {
                add_part(&mut self.boundary, winding, contours.points(contour));
                continue;
            };
            // The last part runs on past the contour's start, so that no part ends where the outline has no corner.
            for (index, from) in own.iter().enumerate() {
                winding += from.step;
                let after = |crossing: &Crossing| crossing.line as usize + 1;
                let (to, through) = match own.get(index + 1) {
                    Some(to) => (to, [after(from)..after(to), 0..0]),
                    None => (first, [after(from)..last, contour.start..after(first)]),
                };
                let through = through.into_iter().flat_map(|range| contours.points(range));
                add_part(
                    &mut self.boundary,
                    winding,
                    [from.point].into_iter().chain(through).chain([to.point]),
                );
            }
        }
    }
}

/// Adds a part of a contour if it bounds the ink. `winding` is the winding number on its left, which is one more
/// than that on its right.
fn add_part(boundary: &mut Polylines, winding: i32, points: impl Iterator<Item = Point>) {
    if !matches!(winding, 0 | 1) {
        return;
    }
    let start = boundary.count;
    points.for_each(|point| {
        if boundary.count == start || point != boundary.point(boundary.count - 1) {
            boundary.push(point);
        }
    });
    if winding == 0 {
        boundary.xs[start..boundary.count].reverse();
        boundary.ys[start..boundary.count].reverse();
    }
    boundary.end_run(2);
}

/// Closed contours, as they lie once their points are moved.
struct Jittered<'a> {
    lines: &'a Polylines,
    comparisons: usize,
}

impl Jittered<'_> {
    /// The point that a line leads to. A contour's closing point counts as its first, so that both move alike.
    #[inline]
    fn end_of(&self, line: usize) -> usize {
        let run_ends = &self.lines.run_ends;
        let run = run_ends.partition_point(|&end| end as usize <= line);
        if run_ends[run] as usize > line + 2 {
            return line + 1;
        }
        run.checked_sub(1).map_or(0, |before| run_ends[before] as usize)
    }

    #[inline]
    fn point(&self, index: usize) -> Vec2 {
        // Two rounds of SplitMix64's mixing. With one, evenly spaced points on a line would stay on a line.
        let mixed = (index as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let mixed = (mixed ^ mixed >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = mixed ^ mixed >> 27;
        let jitter = Vec2::new(f64::from(mixed as i32), f64::from((mixed >> 32) as i32));
        self.lines.point(index).to_kurbo().to_vec2() + jitter * (JITTER / -f64::from(i32::MIN))
    }

    #[inline]
    fn line(&self, line: usize) -> [Vec2; 2] {
        [self.point(line), self.point(self.end_of(line))]
    }

    /// Adds a crossing to each of two lines if they cross. `line` is the later one.
    #[inline]
    fn intersect(&mut self, line: usize, other: usize, crossings: &mut Vec<Crossing>) -> Result<()> {
        self.comparisons += 1;
        self.check_effort()?;
        if self.end_of(line) == other {
            return Ok(());
        }
        let ends = self.line(line);
        let other_ends = self.line(other);
        let heights = heights_over(other_ends, ends);
        let other_heights = heights_over(ends, other_ends);
        if (heights[0] > 0.0) == (heights[1] > 0.0) || (other_heights[0] > 0.0) == (other_heights[1] > 0.0) {
            return Ok(());
        }
        ensure!(
            crossings.len() < 2 * MAX_FILL_CROSSINGS,
            LimitExceeded,
            "the outline crosses itself more than {MAX_FILL_CROSSINGS} times"
        );
        let zero_between = |[from, to]: [f64; 2]| (from / (from - to)).abs();
        let along = zero_between(heights);
        let exact = ends[0].lerp(ends[1], along);
        let point = Point::new(nearest(exact.x), nearest(exact.y));
        // The winding number is one more on the left of a line than on its right.
        let step = if heights[1] > 0.0 { 1 } else { -1 };
        crossings.push(Crossing { line: line as u32, along: along as f32, point, step });
        crossings.push(Crossing {
            line: other as u32,
            along: zero_between(other_heights) as f32,
            point,
            step: -step,
        });
        Ok(())
    }

    /// What a line adds to the winding number at `point`, by crossing the ray to its left.
    #[inline]
    fn winding_step(&self, line: usize, point: Vec2) -> i32 {
        let [from, to] = self.line(line);
        let runs_down = to.y < from.y;
        let spans_ray = (from.y <= point.y) != (to.y <= point.y);
        let is_left = ((to - from).cross(point - from) > 0.0) == runs_down;
        i32::from(spans_ray && is_left) * if runs_down { 1 } else { -1 }
    }

    #[inline]
    fn check_effort(&self) -> Result<()> {
        ensure!(
            self.comparisons <= MAX_FILL_COMPARISONS,
            LimitExceeded,
            "finding where the outline overlaps itself takes more than {MAX_FILL_COMPARISONS} steps"
        );
        Ok(())
    }
}

/// How far each of two points lies to the left of a line, times the line's length.
#[inline]
fn heights_over([from, to]: [Vec2; 2], points: [Vec2; 2]) -> [f64; 2] {
    points.map(|point| (to - from).cross(point - from))
}

/// The nearest whole number, without the call that `round` is on baseline x86-64.
#[inline]
fn nearest(value: f64) -> f32 {
    const WHOLE_NUMBERS_ONLY: f64 = (3u64 << 51) as f64;
    (value + WHOLE_NUMBERS_ONLY - WHOLE_NUMBERS_ONLY) as f32
}
