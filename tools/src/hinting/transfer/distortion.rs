//! Measures how far a hinted glyph departs from its design.

use super::edges::{Edge, edges, facing};
use crate::hinting::vtt::Axis;
use crate::sfnt::Glyph;
use crate::sfnt::Point;
use std::fmt;

/// In pixels. Rounding a height, suppressing an overshoot and widening a hairline to a pixel can
/// add up to nearly this; more is a fault.
const MAX_STRAY: f32 = 2.0;
/// How far, in pixels, a level line may tilt and an outline may double back.
const MAX_TILT: f32 = 0.6;
const MAX_FOLD: f32 = 0.9;
/// A stroke keeps half of its thickness, or at least this many pixels.
const LEAST_STROKE: f32 = 0.45;
/// A counter at least this many pixels tall must stay open. Designers let the gap at a terminal close sooner.
const OPEN_COUNTER: f32 = 1.5;
const OPEN_GAP: f32 = 2.0;
const LEAST_COUNTER: f32 = 0.2;

/// A way in which hints can spoil a glyph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FlawKind {
    Strays,
    ThinsStroke,
    ClosesCounter,
    TiltsLine,
    FoldsOutline,
}

/// The worst thing wrong with a glyph.
#[derive(Clone, Copy, Debug)]
pub struct Flaw {
    pub kind: FlawKind,
    pub axis: Axis,
    pub point: u16,
    /// The point at the other side of the stroke, counter or line.
    pub other: u16,
    pub size: u16,
    /// By how many pixels the limit is passed.
    excess: f32,
}

impl fmt::Display for Flaw {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { point, size, .. } = self;
        match self.kind {
            FlawKind::Strays => write!(out, "point {point} strays from the outline at {size} ppem"),
            FlawKind::ThinsStroke => write!(out, "the stroke at point {point} collapses at {size} ppem"),
            FlawKind::ClosesCounter => write!(out, "the counter at point {point} closes at {size} ppem"),
            FlawKind::TiltsLine => write!(out, "the line at point {point} tilts at {size} ppem"),
            FlawKind::FoldsOutline => write!(out, "the outline folds at point {point} at {size} ppem"),
        }
    }
}

/// What was found at the sizes inspected so far.
#[derive(Clone, Copy, Default)]
pub struct Findings {
    /// The sum of all excesses, in pixels. Zero for a sound glyph.
    pub severity: f32,
    pub worst: Option<Flaw>,
    /// In pixels, whether or not it passes the limit.
    pub furthest_stray: f32,
}

impl Findings {
    fn add(&mut self, flaw: Flaw) {
        self.severity += flaw.excess;
        if self.worst.is_none_or(|worst| flaw.excess > worst.excess) {
            self.worst = Some(flaw);
        }
    }
}

/// A distance between two points that hints must respect.
#[derive(Clone, Copy)]
struct Span {
    low: u16,
    high: u16,
    ems: f32,
}

/// The spans of one axis.
#[derive(Default)]
struct Spans {
    strokes: Vec<Span>,
    counters: Vec<Span>,
    gaps: Vec<Span>,
    lines: Vec<Span>,
    /// The shortest first.
    steps: Vec<Span>,
}

/// One axis of a glyph's design, ready to be compared with hinted versions.
pub struct Inspector {
    axis: Axis,
    /// Every coordinate, in ems.
    design: Vec<f32>,
    spans: Spans,
    pub edges: Vec<Edge>,
}

impl Inspector {
    pub fn new(glyph: &Glyph, axis: Axis, units_per_em: u16) -> Self {
        let em = f32::from(units_per_em);
        let design: Vec<f32> = glyph.points.iter().map(|&point| point.on(axis) as f32 / em).collect();
        let span = |low: u16, high: u16| Span {
            low,
            high,
            ems: design[usize::from(high)] - design[usize::from(low)],
        };
        let mut spans = Spans { steps: Vec::with_capacity(design.len()), ..Spans::default() };
        for (from, to) in glyph.contours().flat_map(|range| range.clone().zip(range.cycle().skip(1))) {
            let (low, high) = if design[from] <= design[to] { (from, to) } else { (to, from) };
            let kind = if design[from] == design[to] { &mut spans.lines } else { &mut spans.steps };
            kind.push(span(low as u16, high as u16));
        }
        spans.steps.sort_unstable_by_key(|span| span.ems.to_bits());
        let edges = edges(glyph, axis);
        let clockwise = glyph.is_clockwise();
        let holes: Vec<bool> =
            glyph.contours().map(|contour| (glyph.doubled_area(contour) > 0) == clockwise).collect();
        let share_a_hole = |points: [u16; 2]| {
            let [first, second] = points.map(|point| glyph.contour_of(point));
            first == second && holes[first]
        };
        for (lower, upper) in
            facing(&edges, units_per_em).map(|(lower, upper)| (&edges[lower], &edges[upper]))
        {
            let kind = if upper.is_top {
                &mut spans.strokes
            } else if share_a_hole([lower.point, upper.point]) {
                &mut spans.counters
            } else {
                &mut spans.gaps
            };
            kind.push(span(lower.point, upper.point));
        }
        Self { axis, design, spans, edges }
    }

    /// Adds what is wrong with the points hinted at `size` to `findings`.
    pub fn inspect(&self, hinted: &[Point], size: u16, findings: &mut Findings) {
        match self.axis {
            Axis::X => self.inspect_along(hinted, |point| point.x, size, findings),
            Axis::Y => self.inspect_along(hinted, |point| point.y, size, findings),
        }
    }

    fn inspect_along(
        &self,
        hinted: &[Point],
        of: impl Fn(&Point) -> i32,
        size: u16,
        findings: &mut Findings,
    ) {
        let pixels = |point: &Point| of(point) as f32 / 64.0;
        let spread = self.inspect_strays(hinted.iter().map(pixels), size, findings);
        let lengths = |span: &Span| {
            let [low, high] = [span.low, span.high].map(|point| pixels(&hinted[usize::from(point)]));
            (span.ems * f32::from(size), high - low)
        };
        let mut check = |span: &Span, kind, excess: f32| {
            if excess > 0.0 {
                findings.add(Flaw { kind, axis: self.axis, point: span.high, other: span.low, size, excess });
            }
        };
        for span in &self.spans.strokes {
            let (design, got) = lengths(span);
            check(span, FlawKind::ThinsStroke, (design / 2.0).min(LEAST_STROKE) - got);
        }
        let counters = self.spans.counters.iter().map(|span| (span, OPEN_COUNTER));
        for (span, open) in counters.chain(self.spans.gaps.iter().map(|span| (span, OPEN_GAP))) {
            let (design, got) = lengths(span);
            check(span, FlawKind::ClosesCounter, if design < open { 0.0 } else { LEAST_COUNTER - got });
        }
        for span in self.spans.lines.iter().take_while(|_| spread > MAX_TILT) {
            check(span, FlawKind::TiltsLine, lengths(span).1.abs() - MAX_TILT);
        }
        // A fold needs two points that have moved this far against each other.
        for span in self.spans.steps.iter().take_while(|span| span.ems * f32::from(size) + MAX_FOLD < spread)
        {
            check(span, FlawKind::FoldsOutline, -lengths(span).1 - MAX_FOLD);
        }
    }

    /// Gives the distance between the largest moves in either direction.
    fn inspect_strays(
        &self,
        hinted: impl Iterator<Item = f32> + Clone,
        size: u16,
        findings: &mut Findings,
    ) -> f32 {
        let moves = hinted.zip(&self.design).map(|(hinted, design)| hinted - design * f32::from(size));
        let (least, most) = moves.clone().fold((f32::MAX, f32::MIN), |(least, most), moved| {
            (if moved < least { moved } else { least }, if moved > most { moved } else { most })
        });
        // A glyph may slide sideways as a whole, but not up or down.
        let centre = if self.axis == Axis::X { least.midpoint(most) } else { 0.0 };
        let stray = (most - centre).max(centre - least);
        findings.furthest_stray = findings.furthest_stray.max(stray);
        if stray > MAX_STRAY {
            let furthest = |wanted: f32| moves.clone().position(|moved| moved == wanted).unwrap_or(0) as u16;
            let ends = [furthest(least), furthest(most)];
            let [other, point] = if most - centre >= centre - least { ends } else { [ends[1], ends[0]] };
            let other = if self.axis == Axis::X { other } else { point };
            let excess = moves.map(|moved| ((moved - centre).abs() - MAX_STRAY).max(0.0)).sum();
            findings.add(Flaw { kind: FlawKind::Strays, axis: self.axis, point, other, size, excess });
        }
        most - least
    }
}
