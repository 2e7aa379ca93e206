//! Surveys a glyph by walking round its flattened outline.
//!
//! It finds what [`scan`](super::scan) finds in a field, without sampling. Neighbouring lines that are nearly level
//! form a stretch. Each stretch has a bit for each scan line that would cross it, so the two sides of a stroke are
//! paired by a few operations on bits.

use super::survey::{
    Extent, Few, LEVEL_SLOPE, Pair, SLOPE_NOISE, STEP, STRETCH_SLOPE, Stretch, Survey, merge,
};
use crate::coverage::Polygon;
use crate::limits::MAX_HINT_STRETCHES;
use crate::shape::{Rect, greater, lesser};
use crate::simd::LANES;
use smallvec::SmallVec;

/// A level part shorter than this, in ems, is the peak of a curve.
const MIN_FLAT_LENGTH: f32 = 3.0 * STEP;
/// A neighbouring line steeper than this meets a stretch at a corner, and not along a curve.
const MAX_CURVING_SLOPE: f32 = 1.0;
/// The first scan line lies this many steps into the glyph. The odd number keeps the lines off the round coordinates
/// where designers put corners.
const FIRST_LINE_OFFSET: f32 = 0.463;

/// One line of the polygon, in ems.
#[derive(Clone, Copy)]
struct Line {
    /// Its start along the axis.
    position: f32,
    /// How far it goes along the axis.
    rise: f32,
    /// Its start across the axis.
    across: f32,
    /// How far it goes across the axis.
    run: f32,
    /// How far it is from level.
    slope: f32,
}

/// The sign of a line's run if it is level enough for a stretch, or else 0.
#[inline(always)]
fn heading(rise: f32, run: f32) -> i8 {
    i8::from(rise.abs() < STRETCH_SLOPE * run) - i8::from(rise.abs() < -STRETCH_SLOPE * run)
}

/// One run of the polygon's points, along and across the axis, in steps of `unit` ems.
struct Run<'a> {
    along: &'a [f32],
    across: &'a [f32],
    unit: f32,
}

impl Run<'_> {
    #[inline(always)]
    fn line(&self, index: usize) -> Line {
        let along = &self.along[index..index + 2];
        let across = &self.across[index..index + 2];
        let rise = (along[1] - along[0]) * self.unit;
        let run = (across[1] - across[0]) * self.unit;
        Line {
            position: along[0] * self.unit,
            rise,
            across: across[0] * self.unit,
            run,
            slope: (rise / run).abs(),
        }
    }

    fn is_closed(&self) -> bool {
        self.along.first() == self.along.last() && self.across.first() == self.across.last()
    }

    /// Visits the lines of each stretch, with the lines before and after them. `headings` has one for each line.
    #[inline(always)]
    fn each_stretch(&self, headings: &[i8], mut visit: impl FnMut(&[Line], [Option<&Line>; 2])) {
        let count = headings.len();
        let is_closed = self.is_closed();
        // Contours often start at the peak of a curve, which is the middle of a stretch.
        let is_wrapped = |&&heading: &&i8| is_closed && heading != 0 && heading == headings[0];
        let wrapped = headings.iter().rev().take_while(is_wrapped).count() % count;
        let mut lines: SmallVec<[Line; 16]> = SmallVec::new();
        let mut end = 0;
        while let Some(skipped) = headings[end..count - wrapped].iter().position(|&heading| heading != 0) {
            let start = end + skipped;
            let length =
                headings[start..count - wrapped].iter().take_while(|&&own| own == headings[start]).count();
            end = start + length;
            let first = if start == 0 && wrapped > 0 { count - wrapped } else { start };
            lines.clear();
            if first != start {
                (first..count).for_each(|index| lines.push(self.line(index)));
            }
            (start..end).for_each(|index| lines.push(self.line(index)));
            let before =
                first.checked_sub(1).or(is_closed.then_some(count - 1)).map(|index| self.line(index));
            let after = (end < count).then_some(end).or(is_closed.then_some(0)).map(|index| self.line(index));
            visit(&lines, [before.as_ref(), after.as_ref()]);
        }
    }
}

/// A stretch and the scan lines that cross it.
struct Crossed {
    stretch: Stretch,
    /// Its position, or its middle if it is nowhere level.
    height: f32,
    /// A bit for each scan line.
    lines: u128,
}

/// The scan lines that a `u128` has bits for.
struct ScanLines {
    first: f32,
    step: f32,
    per_em: f32,
}

impl ScanLines {
    /// The scan lines that cross a span.
    fn crossing(&self, span: Extent) -> u128 {
        let lines_before = |place: f32| {
            let count = ((place - self.first) * self.per_em + 1.0) as u32;
            (1u128 << count.min(u128::BITS - 1)) - 1
        };
        lines_before(span.end) & !lines_before(span.start)
    }

    /// The span that some scan lines stand for, which reaches half a step beyond the outermost.
    fn span(&self, lines: u128) -> Extent {
        let place = |line: u32| self.first + (line as f32 - 0.5) * self.step;
        Extent { start: place(lines.trailing_zeros()), end: place(u128::BITS - lines.leading_zeros()) }
    }
}

/// A polygon whose overlaps are resolved, and what is known of it as a whole.
pub(super) struct Walker<'a> {
    polygon: &'a Polygon,
    bounds: Rect,
    ink_is_on_left: bool,
}

impl<'a> Walker<'a> {
    pub fn new(polygon: &'a Polygon) -> Self {
        Self { polygon, bounds: polygon.bounds(), ink_is_on_left: polygon.lines.signed_area() > 0.0 }
    }

    /// Fills an empty survey.
    pub fn survey(&self, axis: usize, survey: &mut Survey) {
        let Polygon { lines: points, unit, .. } = self.polygon;
        let [along, across] = if axis == 0 { [&points.xs, &points.ys] } else { [&points.ys, &points.xs] };
        let Rect { x_min, y_min, x_max, y_max } = self.bounds;
        let [low, high] = if axis == 0 { [y_min, y_max] } else { [x_min, x_max] };
        let step = greater(STEP, (high - low) / (u128::BITS - 1) as f32);
        let scan_lines = ScanLines { first: low + FIRST_LINE_OFFSET * step, step, per_em: 1.0 / step };
        // The direction in which the outline runs tells which side of it the ink is on.
        let upper_runs_forwards = (axis == 0) == self.ink_is_on_left;

        let mut found: Few<Crossed> = Few::new();
        let mut extents: Few<Extent> = Few::new();
        let mut headings: SmallVec<[[i8; LANES]; 16]> = SmallVec::new();
        for first in (0..points.len()).step_by(LANES) {
            let along = &along[first..=first + LANES];
            let across = &across[first..=first + LANES];
            headings.push(std::array::from_fn(|line| {
                heading(along[line + 1] - along[line], across[line + 1] - across[line])
            }));
        }
        for indices in points.runs() {
            let run = Run { along: &along[indices.clone()], across: &across[indices.clone()], unit: *unit };
            let [least, most] = if indices.len() == points.len() {
                if axis == 0 { [x_min, x_max] } else { [y_min, y_max] }
            } else {
                let sides =
                    |[least, most]: [f32; 2], &value: &f32| [lesser(least, value), greater(most, value)];
                run.along.iter().fold([f32::MAX, f32::MIN], sides).map(|side| side * unit)
            };
            extents.push(Extent { start: least, end: most });
            run.each_stretch(&headings.as_flattened()[indices.start..indices.end - 1], |own, neighbours| {
                if found.len() < MAX_HINT_STRETCHES {
                    let stretch = measure(own, neighbours, (own[0].run > 0.0) == upper_runs_forwards);
                    let height = stretch.position.unwrap_or(own[own.len() / 2].position);
                    found.push(Crossed { stretch, height, lines: scan_lines.crossing(stretch.span) });
                }
            });
        }
        found.sort_unstable_by(|a, b| a.height.total_cmp(&b.height));
        cancel_seams(&mut found, *unit, &scan_lines);
        pair(&found, &mut survey.pairs);
        survey.stretches.extend(found.iter().map(|crossed| crossed.stretch));
        merge(&mut extents, step, &mut survey.parts);
        survey.step = step;
    }
}

/// Makes a stretch of its lines. It lies at the peak if they rise and fall, and else at the mean of the most level.
fn measure(lines: &[Line], [before, after]: [Option<&Line>; 2], is_upper: bool) -> Stretch {
    let first = &lines[0];
    let last = &lines[lines.len() - 1];
    let heading = 1f32.copysign(first.run);
    let start = first.across - heading * reach_into(first, before);
    let end = last.across + last.run + heading * reach_into(last, after);
    let span = Extent { start: lesser(start, end), end: greater(start, end) };

    let least = lines.iter().map(|line| line.slope).fold(f32::MAX, lesser);
    let is_slanted = least > SLOPE_NOISE;
    if is_slanted && let Some([_, peak]) = lines.array_windows().find(|[a, b]| a.rise * b.rise < 0.0) {
        return Stretch { is_upper, position: Some(peak.position), is_round: true, span };
    }
    let mut length = 0.0;
    let mut moment = 0.0;
    for line in lines.iter().filter(|line| line.slope <= least + SLOPE_NOISE) {
        length += line.run.abs();
        moment += line.run.abs() * (line.position + 0.5 * line.rise - first.position);
    }
    // A slanted line that is only part of its stretch is a chord of a curve, and no straight edge.
    let least_share = if is_slanted { 0.6 } else { 0.25 };
    Stretch {
        is_upper,
        position: (least <= LEVEL_SLOPE).then_some(first.position + moment / length),
        is_round: length < greater(MIN_FLAT_LENGTH, least_share * span.length()),
        span,
    }
}

/// How far past a stretch's outermost line the curve that it stands for stays level enough.
///
/// A chord has the slope of its curve at its middle, and the slope changes evenly from one middle to the next.
fn reach_into(own: &Line, neighbour: Option<&Line>) -> f32 {
    let is_curving =
        |next: &&Line| next.run * own.run > 0.0 && next.rise.abs() < MAX_CURVING_SLOPE * next.run.abs();
    let Some(next) = neighbour.filter(is_curving) else { return 0.0 };
    let share = (STRETCH_SLOPE - own.slope) / greater(next.slope - own.slope, SLOPE_NOISE);
    greater(0.5 * (lesser(share, 1.0) * (own.run + next.run).abs() - own.run.abs()), 0.0)
}

/// Removes the parts of stretches that lie on a seam. `found` ascends.
///
/// Where two contours only touch, both keep their lines there, although those have ink on both sides. Such a seam shows
/// as an upper and a lower stretch at the same height that share scan lines.
fn cancel_seams(found: &mut [Crossed], unit: f32, scan_lines: &ScanLines) {
    for level in found.chunk_by_mut(|a, b| b.height - a.height <= unit).filter(|level| level.len() > 1) {
        let side = |is_upper: bool| {
            let facing = level.iter().filter(|crossed| crossed.stretch.is_upper == is_upper);
            facing.fold(0, |lines, crossed| lines | crossed.lines)
        };
        let seam = side(true) & side(false);
        for crossed in level.iter_mut().filter(|crossed| crossed.lines & seam != 0) {
            crossed.lines &= !seam;
            match crossed.lines {
                0 => crossed.stretch.position = None,
                lines => crossed.stretch.span = scan_lines.span(lines),
            }
        }
    }
}

/// Follows each scan line from a lower stretch to the first stretch that it meets, and pairs the two if that is an
/// upper one. `found` ascends.
fn pair(found: &[Crossed], pairs: &mut Few<Pair>) {
    for (lower, own) in found.iter().enumerate().filter(|(_, own)| !own.stretch.is_upper) {
        let mut open = own.lines;
        for (upper, other) in found.iter().enumerate().skip(lower + 1) {
            let met = open & other.lines;
            if met != 0 && other.stretch.is_upper {
                pairs.push(Pair { lower, upper, lines: met.count_ones() });
            }
            open ^= met;
            if open == 0 {
                break;
            }
        }
    }
}
