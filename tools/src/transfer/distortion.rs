//! Measures how far a hinted glyph departs from its design.

use crate::interpreter::Point;
use crate::matching::{Outline, X, Y};
use serde::Serialize;
use std::fmt;

/// In pixels. Rounding a height, suppressing an overshoot and widening a hairline to a pixel can
/// add up to nearly this; more is a fault.
const MAX_STRAY: f32 = 2.0;
/// A glyph that strays this far at one size may pass the limit at another.
const SUSPECT_STRAY: f32 = 1.5;
/// How far, in pixels, a level line may tilt and an outline may double back.
const MAX_TILT: f32 = 0.6;
const MAX_FOLD: f32 = 0.9;
/// A stroke keeps half of its thickness, or at least this many pixels.
const LEAST_STROKE: f32 = 0.45;
/// A counter at least this many pixels tall must stay open.
const OPEN_COUNTER: f32 = 1.0;
/// In ems: facing edges that are closer or further apart than this bound no stroke or counter.
const FACING_EDGES: std::ops::Range<f32> = 0.012..0.25;
/// Facing edges are found in time quadratic in their number.
const MAX_EDGES: usize = 512;

/// A way in which hints can spoil a glyph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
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
    pub axis: usize,
    pub point: u16,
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
    /// The glyph is near enough to a limit to deserve a look at every size.
    pub suspect: bool,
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

/// A stretch of the outline, or of its control polygon, that keeps one coordinate.
struct Edge {
    point: u16,
    level: i32,
    extent: (i32, i32),
    bounds_ink_from_above: bool,
}

/// The spans of one axis.
#[derive(Default)]
struct Spans {
    strokes: Vec<Span>,
    counters: Vec<Span>,
    lines: Vec<Span>,
    steps: Vec<Span>,
}

/// The design of one glyph, ready to be compared with hinted versions.
pub struct Inspector {
    /// Every coordinate on each axis, in ems.
    design: [Vec<f32>; 2],
    spans: [Spans; 2],
}

pub fn coordinate(point: Point, axis: usize) -> i32 {
    if axis == X { point.x } else { point.y }
}

impl Inspector {
    pub fn new(outline: Outline, units_per_em: u16) -> Self {
        let em = f32::from(units_per_em);
        let design = |axis| outline.points.iter().map(|&point| coordinate(point, axis) as f32 / em).collect();
        Self { design: [X, Y].map(design), spans: [X, Y].map(|axis| spans(outline, axis, em)) }
    }

    /// Adds what is wrong with the points hinted at `size`, on `axes`, to `findings`.
    pub fn inspect(&self, hinted: &[Point], size: u16, axes: &[usize], findings: &mut Findings) {
        for &axis in axes {
            self.inspect_strays(hinted, size, axis, findings);
            let pixels = |point: u16| coordinate(hinted[usize::from(point)], axis) as f32 / 64.0;
            let mut check = |spans: &[Span], kind, excess: fn(f32, f32) -> f32| {
                for span in spans {
                    let excess = excess(span.ems * f32::from(size), pixels(span.high) - pixels(span.low));
                    if excess > 0.0 {
                        findings.add(Flaw { kind, axis, point: span.high, size, excess });
                    }
                }
            };
            let Spans { strokes, counters, lines, steps } = &self.spans[axis];
            check(strokes, FlawKind::ThinsStroke, |design, got| (design / 2.0).min(LEAST_STROKE) - got);
            check(counters, FlawKind::ClosesCounter, |design, got| if design < OPEN_COUNTER { 0.0 } else { 0.2 - got });
            check(lines, FlawKind::TiltsLine, |_, got| got.abs() - MAX_TILT);
            check(steps, FlawKind::FoldsOutline, |_, got| -got - MAX_FOLD);
        }
    }

    fn inspect_strays(&self, hinted: &[Point], size: u16, axis: usize, findings: &mut Findings) {
        let moves = self.design[axis]
            .iter()
            .zip(hinted)
            .map(|(design, &point)| coordinate(point, axis) as f32 / 64.0 - design * f32::from(size));
        let (least, most) = moves.clone().fold((f32::MAX, f32::MIN), |(least, most), moved| {
            (if moved < least { moved } else { least }, if moved > most { moved } else { most })
        });
        // A glyph may slide sideways as a whole, but not up or down.
        let centre = if axis == X { least.midpoint(most) } else { 0.0 };
        let stray = (most - centre).max(centre - least);
        findings.suspect |= stray > SUSPECT_STRAY;
        if stray > MAX_STRAY {
            for (point, moved) in moves.enumerate() {
                let excess = (moved - centre).abs() - MAX_STRAY;
                if excess > 0.0 {
                    findings.add(Flaw { kind: FlawKind::Strays, axis, point: point as u16, size, excess });
                }
            }
        }
    }
}

fn spans(outline: Outline, axis: usize, em: f32) -> Spans {
    let mut spans = Spans::default();
    let mut edges: Vec<Edge> = Vec::new();
    let clockwise = outline.is_clockwise();
    for (from, to) in outline.contours().flat_map(|range| range.clone().zip(range.cycle().skip(1))) {
        let [start, end] = [from, to].map(|point| coordinate(outline.points[point], axis));
        let [side, other_side] = [from, to].map(|point| coordinate(outline.points[point], 1 - axis));
        let (low, high) = if start <= end { (from as u16, to as u16) } else { (to as u16, from as u16) };
        let span = Span { low, high, ems: start.abs_diff(end) as f32 / em };
        if start != end {
            spans.steps.push(span);
        } else if side != other_side {
            spans.lines.push(span);
            edges.push(Edge {
                point: if outline.on_curve[from] { from } else { to } as u16,
                level: start,
                extent: (side.min(other_side), side.max(other_side)),
                bounds_ink_from_above: ((other_side > side) == (axis == Y)) == clockwise,
            });
        }
    }
    // The two halves of a curve's extreme are one edge.
    edges.dedup_by(|edge, kept| {
        let same = edge.point == kept.point && edge.bounds_ink_from_above == kept.bounds_ink_from_above;
        if same {
            kept.extent = (kept.extent.0.min(edge.extent.0), kept.extent.1.max(edge.extent.1));
        }
        same
    });
    edges.truncate(MAX_EDGES);
    for (upper, lower) in edges.iter().flat_map(|upper| edges.iter().map(move |lower| (upper, lower))) {
        let ems = (upper.level as f32 - lower.level as f32) / em;
        let overlap = upper.extent.0.max(lower.extent.0) < upper.extent.1.min(lower.extent.1);
        if overlap && FACING_EDGES.contains(&ems) && upper.bounds_ink_from_above != lower.bounds_ink_from_above {
            let kind = if upper.bounds_ink_from_above { &mut spans.strokes } else { &mut spans.counters };
            kind.push(Span { low: lower.point, high: upper.point, ems });
        }
    }
    spans
}
