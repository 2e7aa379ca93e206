//! Measures how far a hinted glyph departs from its design, along one axis.
//!
//! The pairs of points whose distance matters are listed once for a glyph: the sides of strokes, counters and gaps,
//! and the neighbours along each contour. At each size, their hinted distances are compared with the designed ones.

use super::flaw::{Findings, Flaw, FlawKind};
use crate::hinting::interpreter::PIXEL;
use crate::hinting::transfer::edges::{Edge, facing_pairs, find_edges};
use crate::hinting::transfer::sizes::READING_SIZES;
use crate::hinting::vtt::Axis;
use crate::sfnt::{Glyph, Point};

// These limits are all in pixels.

/// How far a point may move. Rounding a height, suppressing an overshoot and widening a hairline to a pixel can add up
/// to nearly this.
const MAX_MOVE: f32 = 2.0;
/// How much more than that a glyph's `Excuses` may add.
const MOST_FORGIVEN: f32 = 0.2;
/// How far a level line may tilt.
const MAX_TILT: f32 = 0.6;
/// How far an outline may double back.
const MAX_FOLD: f32 = 0.9;
/// A stroke keeps half of its thickness, or at least this much.
const LEAST_STROKE: f32 = 0.45;
/// A counter at least this wide must stay open.
const OPEN_COUNTER: f32 = 1.5;
/// The same for a gap that is not enclosed. Designers let the gap at a terminal close sooner.
const OPEN_GAP: f32 = 2.0;
/// A counter or a gap that is narrower than this counts as closed.
const LEAST_OPENING: f32 = 0.2;

/// Why a glyph may stray a little further than others. A repair would cost it a hint at text sizes too.
#[derive(Clone, Copy, Default)]
pub struct Excuses {
    /// In ems: how far its heights lie from their estimates, because they keep the source's values.
    pub height_shift: f32,
    /// It has diagonals, which magnify a sideways move at large sizes and give it its weight at text sizes.
    pub has_diagonals: bool,
}

/// Two points, and their distance in the design.
#[derive(Clone, Copy)]
struct Span {
    low: u16,
    high: u16,
    ems: f32,
}

impl Span {
    /// The designed distance in pixels.
    fn designed(&self, size: u16) -> f32 {
        self.ems * f32::from(size)
    }
}

/// The spans of one axis, by what lies between their points.
#[derive(Default)]
struct Spans {
    strokes: Vec<Span>,
    /// White that one contour encloses.
    counters: Vec<Span>,
    /// Any other white.
    gaps: Vec<Span>,
    /// Neighbouring points that are level.
    lines: Vec<Span>,
    /// Neighbouring points that are not, the nearest first.
    steps: Vec<Span>,
}

impl Spans {
    /// `design` has each point's coordinate, in ems.
    fn new(glyph: &Glyph, design: &[f32], edges: &[Edge], units_per_em: u16) -> Self {
        let span = |low: usize, high: usize| Span {
            low: low as u16,
            high: high as u16,
            ems: design[high] - design[low],
        };
        let mut spans = Self { steps: Vec::with_capacity(design.len()), ..Self::default() };
        for (from, to) in glyph.neighbours() {
            if design[from] == design[to] {
                spans.lines.push(span(from, to));
            } else if design[from] < design[to] {
                spans.steps.push(span(from, to));
            } else {
                spans.steps.push(span(to, from));
            }
        }
        // Positive floats are in the same order as their bits.
        spans.steps.sort_unstable_by_key(|step| step.ems.to_bits());

        let is_clockwise = glyph.is_clockwise();
        let is_hole: Vec<bool> =
            glyph.contours().map(|contour| (glyph.doubled_area(contour) > 0) == is_clockwise).collect();
        for pair in facing_pairs(edges, units_per_em) {
            let lower = &edges[pair.lower];
            let upper = &edges[pair.upper];
            let between = span(lower.point.into(), upper.point.into());
            let contour = glyph.contour_of(lower.point);
            if upper.is_top {
                spans.strokes.push(between);
            } else if contour == glyph.contour_of(upper.point) && is_hole[contour] {
                spans.counters.push(between);
            } else {
                spans.gaps.push(between);
            }
        }
        spans
    }
}

/// One axis of a glyph's design, ready to be compared with hinted versions.
pub struct DistortionCheck {
    axis: Axis,
    /// Each point's coordinate, in ems.
    design: Vec<f32>,
    spans: Spans,
    pub edges: Vec<Edge>,
    excuses: Excuses,
}

impl DistortionCheck {
    pub fn new(glyph: &Glyph, axis: Axis, units_per_em: u16, excuses: Excuses) -> Self {
        let em = f32::from(units_per_em);
        let design: Vec<f32> = glyph.points.iter().map(|point| point.on(axis) as f32 / em).collect();
        let edges = find_edges(glyph, axis);
        let spans = Spans::new(glyph, &design, &edges, units_per_em);
        Self { axis, design, spans, edges, excuses }
    }

    /// Adds to `findings` what is wrong with the points that were hinted at `size`.
    pub fn check(&self, hinted: &[Point], size: u16, findings: &mut Findings) {
        let spread = self.check_moves(hinted, size, findings);
        let length = |span: &Span| {
            self.in_pixels(hinted[usize::from(span.high)]) - self.in_pixels(hinted[usize::from(span.low)])
        };
        let mut report = |span: &Span, kind, excess: f32| {
            if excess > 0.0 {
                findings.add(Flaw { kind, axis: self.axis, point: span.high, other: span.low, size, excess });
            }
        };
        for stroke in &self.spans.strokes {
            let least = (stroke.designed(size) / 2.0).min(LEAST_STROKE);
            report(stroke, FlawKind::ThinsStroke, least - length(stroke));
        }
        for counter in self.spans.counters.iter().filter(|counter| counter.designed(size) >= OPEN_COUNTER) {
            report(counter, FlawKind::ClosesCounter, LEAST_OPENING - length(counter));
        }
        for gap in self.spans.gaps.iter().filter(|gap| gap.designed(size) >= OPEN_GAP) {
            report(gap, FlawKind::ClosesCounter, LEAST_OPENING - length(gap));
        }
        // No two points move against each other by more than the spread, which rules out most tilts and folds.
        if spread > MAX_TILT {
            for line in &self.spans.lines {
                report(line, FlawKind::TiltsLine, length(line).abs() - MAX_TILT);
            }
        }
        for step in self.spans.steps.iter().take_while(|step| step.designed(size) + MAX_FOLD < spread) {
            report(step, FlawKind::FoldsOutline, -length(step) - MAX_FOLD);
        }
    }

    /// Checks how far each point has moved. Returns the spread, from the most negative move to the most positive.
    fn check_moves(&self, hinted: &[Point], size: u16, findings: &mut Findings) -> f32 {
        let moves = hinted
            .iter()
            .zip(&self.design)
            .map(|(&point, design)| self.in_pixels(point) - design * f32::from(size));
        let mut least = f32::MAX;
        let mut most = f32::MIN;
        // No move is NaN, so this loop, which runs for every point of every trial, can do without `min` and `max`.
        for moved in moves.clone() {
            least = if moved < least { moved } else { least };
            most = if moved > most { moved } else { most };
        }
        // A glyph may slide sideways as a whole, but not up or down.
        let slide = if self.axis == Axis::X { least.midpoint(most) } else { 0.0 };
        let furthest_up = most - slide;
        let furthest_down = slide - least;
        let furthest = furthest_up.max(furthest_down);
        findings.furthest_move = findings.furthest_move.max(furthest);
        let forgiven = match self.axis {
            Axis::X if self.excuses.has_diagonals && size > *READING_SIZES.end() => MOST_FORGIVEN,
            Axis::X => 0.0,
            Axis::Y => (self.excuses.height_shift * f32::from(size)).min(MOST_FORGIVEN),
        };
        let limit = MAX_MOVE + forgiven;
        if furthest > limit {
            let point_that_moved = |by: f32| moves.clone().position(|moved| moved == by).unwrap_or(0) as u16;
            let mut point = point_that_moved(most);
            let mut opposite = point_that_moved(least);
            if furthest_up < furthest_down {
                std::mem::swap(&mut point, &mut opposite);
            }
            // Sideways, the two extremes are equally far from the slide, so either may be at fault.
            let other = if self.axis == Axis::X { opposite } else { point };
            let excess = moves.map(|moved| ((moved - slide).abs() - limit).max(0.0)).sum();
            findings.add(Flaw { kind: FlawKind::Strays, axis: self.axis, point, other, size, excess });
        }
        most - least
    }

    fn in_pixels(&self, hinted: Point) -> f32 {
        hinted.on(self.axis) as f32 / PIXEL as f32
    }
}
