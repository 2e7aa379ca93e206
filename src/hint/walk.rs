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
use smallvec::SmallVec;
use std::ops::Range;

/// A level part shorter than this, in ems, is the peak of a curve.
const MIN_FLAT_LENGTH: f32 = 3.0 * STEP;
/// So is one that is less than this share of its stretch. A slanted one is then a chord, and no straight edge.
const LEAST_LEVEL_SHARE: f32 = 0.25;
const LEAST_SLANTED_SHARE: f32 = 0.6;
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

    fn extent(&self) -> Extent {
        let [mut least, mut most] = [f32::MAX, f32::MIN];
        for &value in self.along {
            least = lesser(least, value);
            most = greater(most, value);
        }
        Extent { start: least * self.unit, end: most * self.unit }
    }

    fn is_closed(&self) -> bool {
        self.along.first() == self.along.last() && self.across.first() == self.across.last()
    }

    /// Visits the lines of each stretch, with the indices of those before and after them.
    ///
    /// `ranges` has their indices, plus `base`.
    #[inline(always)]
    fn each_stretch(
        &self,
        mut ranges: &[Range<usize>],
        base: usize,
        mut visit: impl FnMut(&[Line], [Option<usize>; 2]),
    ) {
        let count = self.along.len() - 1;
        let is_closed = self.is_closed();
        let mut lines: SmallVec<[Line; 16]> = SmallVec::new();
        let mut before = is_closed.then_some(count - 1);
        // Contours often start at the peak of a curve, which is the middle of a stretch.
        if let [first, .., last] = ranges
            && is_closed
            && (first.start, last.end) == (base, base + count)
            && (self.line(0).run > 0.0) == (self.line(count - 1).run > 0.0)
        {
            (last.start - base..count).for_each(|index| lines.push(self.line(index)));
            before = Some(last.start - base - 1);
            ranges = &ranges[..ranges.len() - 1];
        }
        for range in ranges {
            let [start, end] = [range.start - base, range.end - base];
            let before = start.checked_sub(1).or(before);
            let after = (end < count).then_some(end).or(is_closed.then_some(0));
            let only = [self.line(start)];
            if !lines.is_empty() || end > start + 1 {
                lines.push(only[0]);
                (start + 1..end).for_each(|index| lines.push(self.line(index)));
            }
            visit(if lines.is_empty() { &only } else { &lines }, [before, after]);
            lines.clear();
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
        // The bits below each count. Shifting a number this long takes many steps.
        static FIRST_BITS: [u128; u128::BITS as usize] = {
            let mut table = [0; _];
            let mut count = 0;
            while count < table.len() {
                table[count] = (1 << count) - 1;
                count += 1;
            }
            table
        };
        let lines_before = |place: f32| {
            let count = ((place - self.first) * self.per_em + 1.0) as u8;
            FIRST_BITS[usize::from(count).min(FIRST_BITS.len() - 1)]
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
        let whole =
            if axis == 0 { Extent { start: x_min, end: x_max } } else { Extent { start: y_min, end: y_max } };
        let step = greater(STEP, (high - low) / (u128::BITS - 1) as f32);
        let scan_lines = ScanLines { first: low + FIRST_LINE_OFFSET * step, step, per_em: 1.0 / step };
        // The direction in which the outline runs tells which side of it the ink is on.
        let upper_runs_forwards = (axis == 0) == self.ink_is_on_left;

        let mut found: Few<Crossed> = Few::new();
        let mut extents: Few<Extent> = Few::new();
        let mut ranges: Few<Range<usize>> = Few::new();
        points.each_level_stretch(1 - axis, STRETCH_SLOPE, |range| ranges.push(range));
        let mut later_ranges = &ranges[..];
        for indices in points.runs() {
            let run = Run { along: &along[indices.clone()], across: &across[indices.clone()], unit: *unit };
            extents.push(if indices.len() == points.len() { whole } else { run.extent() });
            let own_count = later_ranges.iter().take_while(|range| range.start < indices.end).count();
            let own_ranges;
            (own_ranges, later_ranges) = later_ranges.split_at(own_count);
            run.each_stretch(own_ranges, indices.start, |own, neighbours| {
                if found.len() < MAX_HINT_STRETCHES {
                    let stretch = measure(&run, own, neighbours, (own[0].run > 0.0) == upper_runs_forwards);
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
#[inline(always)]
fn measure(run: &Run<'_>, lines: &[Line], [before, after]: [Option<usize>; 2], is_upper: bool) -> Stretch {
    let first = &lines[0];
    let last = &lines[lines.len() - 1];
    let heading = 1f32.copysign(first.run);
    let start = first.across - heading * before.map_or(0.0, |index| reach_into(first, run.line(index)));
    let end = last.across + last.run + heading * after.map_or(0.0, |index| reach_into(last, run.line(index)));
    let span = Extent { start: lesser(start, end), end: greater(start, end) };

    // Most stretches are one level line.
    if let [Line { rise: 0.0, position, run, .. }] = *lines {
        let is_round = run.abs() < greater(MIN_FLAT_LENGTH, LEAST_LEVEL_SHARE * span.length());
        return Stretch { is_upper, position: Some(position), is_round, span };
    }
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
    let least_share = if is_slanted { LEAST_SLANTED_SHARE } else { LEAST_LEVEL_SHARE };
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
#[inline(always)]
fn reach_into(own: &Line, next: Line) -> f32 {
    let is_curving = next.run * own.run > 0.0 && next.rise.abs() < MAX_CURVING_SLOPE * next.run.abs();
    if !is_curving {
        return 0.0;
    }
    let share = (STRETCH_SLOPE - own.slope) / greater(next.slope - own.slope, SLOPE_NOISE);
    greater(0.5 * (lesser(share, 1.0) * (own.run + next.run).abs() - own.run.abs()), 0.0)
}

/// Removes the parts of stretches that lie on a seam. `found` ascends.
///
/// Where two contours only touch, both keep their lines there, although those have ink on both sides. Such a seam shows
/// as an upper and a lower stretch at the same height that share scan lines.
fn cancel_seams(found: &mut [Crossed], unit: f32, scan_lines: &ScanLines) {
    if found
        .array_windows()
        .all(|[a, b]| b.height - a.height > unit || a.stretch.is_upper == b.stretch.is_upper)
    {
        return;
    }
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
