//! Makes a glyph's edges, stems, bars and serifs from a survey. None of it depends on the size.
//!
//! Stretches at the same position merge into one edge. Two edges form a stem if enough scan lines pass from one to the
//! other through nothing but ink. Each separate band of ink, such as an accent, also gets an edge at both ends.

use super::scan::scan;
use super::survey::{Extent, Few, Pair, Survey};
use super::walk::Walker;
use super::{ANALYSIS_SIZE, quantise};
use crate::coverage::{Flattener, Polygon};
use crate::error::{Result, optional};
use crate::field::Field;
use crate::limits::{MAX_HINT_EDGES, MAX_HINT_PARTS};
use smallvec::SmallVec;

/// Stretches this near each other, in ems, are one edge.
const SAME_EDGE: f32 = 0.004;
/// Ink that is wider than this, in ems, is no stem.
const MAX_STEM_WIDTH: f32 = 0.4;
/// A stem's length is at least this share of its width. That keeps the two ends of a stroke from being paired.
const MIN_STEM_LENGTH: f32 = 0.28;
/// The stem divides a serif's inner edge into stretches that are shorter than this, in ems.
const MAX_SERIF_LENGTH: f32 = 0.14;
/// A serif's outer edge is more than this many times as long as those stretches.
const MIN_SERIF_RATIO: f32 = 1.8;
/// A serif is thinner than this, in ems.
const MAX_SERIF_WIDTH: f32 = 0.07;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum EdgeKind {
    Flat,
    /// The peak of a curve.
    Round,
    /// A point or a slant where a part of the glyph ends.
    Tip,
}

/// A place along an axis where the outline is at right angles to it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Edge {
    pub position: f32,
    /// Its extent across the axis, gaps included.
    pub span: Extent,
    /// Its length without the gaps.
    pub length: f32,
    /// The ink lies on its lower side.
    pub is_upper: bool,
    pub kind: EdgeKind,
}

/// The indices of two edges with a stroke between them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Link {
    pub lower: usize,
    pub upper: usize,
    pub is_serif: bool,
}

/// The indices of the outer edges of a band of ink, such as a letter's body or its accent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Part {
    pub lower: usize,
    pub upper: usize,
}

type Links = SmallVec<[Link; 3]>;

/// The analysis along one axis. A letter's lists are inline, because allocating would measurably slow its first drawing.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct AxisHints {
    /// Ascending.
    pub edges: SmallVec<[Edge; 8]>,
    /// The most important first.
    pub stems: Links,
    /// Ascending.
    pub parts: SmallVec<[Part; 2]>,
}

/// A stem, bar or serif, in ems.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stem {
    /// A bar, whose edges are heights. Otherwise they are positions in x.
    pub is_horizontal: bool,
    /// The left or bottom edge.
    pub low: f32,
    /// The right or top edge.
    pub high: f32,
    /// Where it begins along its length.
    pub start: f32,
    /// Where it ends along its length.
    pub end: f32,
    /// It is the side of a bowl.
    pub is_round: bool,
    /// It is a serif.
    pub is_serif: bool,
}

/// What auto-hinting found in one glyph.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct GlyphHints {
    /// For x, then for y.
    pub(crate) axes: [AxisHints; 2],
}

impl GlyphHints {
    /// Analyses a field whose units are ems. It finds nothing if memory is too short.
    pub fn new(field: &dyn Field) -> Self {
        Self::try_new(field).unwrap_or_default()
    }

    /// The same, but it fails if memory is short.
    pub(crate) fn try_new(field: &dyn Field) -> Result<Self> {
        let bounds = field.info().bounds;
        if bounds.is_empty() || !bounds.magnitude().is_finite() {
            return Ok(Self::default());
        }
        let mut polygon = Polygon::default();
        if let Some(exact) = field.as_exact()
            && optional(Flattener::default().flatten_shape(exact.shape(), ANALYSIS_SIZE, &mut polygon))?
                .is_some()
        {
            return Ok(Self::of_polygon(&polygon, true));
        }
        let mut hints = Self::default();
        for (axis, survey) in scan(field, bounds)?.iter().enumerate() {
            hints.axes[axis].analyse(survey, axis == 1);
        }
        Ok(hints)
    }

    /// Analyses a polygon whose overlaps are resolved. Without `upright_stems` it finds only what light hinting fits.
    pub(crate) fn of_polygon(polygon: &Polygon, upright_stems: bool) -> Self {
        let mut hints = Self::default();
        hints.analyse(polygon, upright_stems);
        hints
    }

    /// The same into empty hints, which are slow to move.
    pub(crate) fn analyse(&mut self, polygon: &Polygon, upright_stems: bool) {
        let walker = Walker::new(polygon);
        for axis in usize::from(!upright_stems)..2 {
            let mut survey = Survey::default();
            walker.survey(axis, &mut survey);
            self.axes[axis].analyse(&survey, axis == 1);
        }
    }

    /// The upright stems, then the bars, each with the most important first.
    pub fn stems(&self) -> Vec<Stem> {
        let stems = self.axes.iter().enumerate().flat_map(|(axis, hints)| {
            hints.stems.iter().map(move |link| {
                let lower = hints.edges[link.lower];
                let upper = hints.edges[link.upper];
                Stem {
                    is_horizontal: axis == 1,
                    low: lower.position,
                    high: upper.position,
                    start: lower.span.start.max(upper.span.start),
                    end: lower.span.end.min(upper.span.end),
                    is_round: lower.kind == EdgeKind::Round && upper.kind == EdgeKind::Round,
                    is_serif: link.is_serif,
                }
            })
        });
        stems.collect()
    }

    pub(crate) fn memory(&self) -> usize {
        fn heap<A: smallvec::Array>(list: &SmallVec<A>) -> usize {
            if list.spilled() { list.capacity() * size_of::<A::Item>() } else { 0 }
        }
        let lists = self.axes.iter().map(|axis| heap(&axis.edges) + heap(&axis.stems) + heap(&axis.parts));
        size_of::<Self>() + lists.sum::<usize>()
    }
}

/// An edge while it is being gathered.
struct Gathered {
    edge: Edge,
    /// The length of its longest stretch.
    longest: f32,
    /// The order in which it was found.
    number: usize,
}

impl AxisHints {
    /// The index of the tallest part, which is the letter's body. The others are accents.
    pub fn body(&self) -> Option<usize> {
        let length = |part: usize| self.extent(part).length();
        (0..self.parts.len()).max_by(|&a, &b| length(a).total_cmp(&length(b)))
    }

    pub fn extent(&self, part: usize) -> Extent {
        let Part { lower, upper } = self.parts[part];
        Extent { start: self.edges[lower].position, end: self.edges[upper].position }
    }

    /// The edges of the most important stem, unless that is a serif.
    pub fn main_stem(&self) -> Option<Extent> {
        let main = self.stems.first().filter(|stem| !stem.is_serif)?;
        Some(Extent { start: self.edges[main.lower].position, end: self.edges[main.upper].position })
    }

    pub fn main_width(&self) -> Option<f32> {
        self.main_stem().map(Extent::length)
    }

    /// Fills empty hints.
    fn analyse(&mut self, survey: &Survey, has_serifs: bool) {
        let mut gathered = Few::new();
        // For each stretch, the index of its edge.
        let mut edge_of = Few::new();
        edge_of.resize(survey.stretches.len(), None);
        gather_edges(survey, &mut gathered, &mut edge_of);
        let parts = &survey.parts[..survey.parts.len().min(MAX_HINT_PARTS)];
        for part in parts {
            add_tip(&mut gathered, part.start, false);
            add_tip(&mut gathered, part.end, true);
        }
        sort_edges(&mut gathered, &mut edge_of);
        let outer_edges = |part: &Extent| {
            Some(Part {
                lower: find_edge(&gathered, part.start, false)?,
                upper: find_edge(&gathered, part.end, true)?,
            })
        };
        link_stems(survey, &gathered, &edge_of, has_serifs, &mut self.stems);
        parts.iter().filter_map(outer_edges).for_each(|part| self.parts.push(part));
        self.edges.extend(gathered.iter().map(|entry| entry.edge));
    }
}

/// The index of the first edge that lies at `position` and faces the given way.
fn find_edge(gathered: &[Gathered], position: f32, is_upper: bool) -> Option<usize> {
    gathered.iter().position(|entry| {
        entry.edge.is_upper == is_upper && (entry.edge.position - position).abs() <= SAME_EDGE
    })
}

/// Merges stretches into edges, and notes each stretch's edge. The longest stretch of each sets its position.
fn gather_edges(survey: &Survey, gathered: &mut Few<Gathered>, edge_of: &mut [Option<usize>]) {
    let stretches = &survey.stretches[..];
    // Positive floats are ordered as their bits are, so this one number sorts longest first and then by index.
    let sort_key = |index: usize| u64::from(!stretches[index].span.length().to_bits()) << 32 | index as u64;
    let mut order: Few<u64> = Few::new();
    order.extend((0..stretches.len()).map(sort_key));
    order.sort_unstable();
    for index in order.iter().map(|&key| key as u32 as usize) {
        let stretch = &stretches[index];
        let Some(position) = stretch.position else { continue };
        let span = Extent { start: quantise(stretch.span.start), end: quantise(stretch.span.end) };
        let length = quantise(stretch.span.length());
        if let Some(number) = find_edge(gathered, position, stretch.is_upper) {
            let edge = &mut gathered[number].edge;
            edge.span.start = edge.span.start.min(span.start);
            edge.span.end = edge.span.end.max(span.end);
            edge.length += length;
            edge_of[index] = Some(number);
        } else if gathered.len() < MAX_HINT_EDGES {
            let kind = if stretch.is_round { EdgeKind::Round } else { EdgeKind::Flat };
            let edge = Edge { position: quantise(position), span, length, is_upper: stretch.is_upper, kind };
            edge_of[index] = Some(gathered.len());
            gathered.push(Gathered { edge, longest: length, number: gathered.len() });
        }
    }
}

/// Adds an edge without length where a part ends, unless there is an edge already.
#[inline]
fn add_tip(gathered: &mut Few<Gathered>, position: f32, is_upper: bool) {
    if find_edge(gathered, position, is_upper).is_none() {
        let position = quantise(position);
        let edge = Edge { position, span: Extent::default(), length: 0.0, is_upper, kind: EdgeKind::Tip };
        gathered.push(Gathered { edge, longest: 0.0, number: gathered.len() });
    }
}

/// Puts the edges in ascending order, and renumbers each stretch's edge to match.
#[inline]
fn sort_edges(gathered: &mut [Gathered], edge_of: &mut [Option<usize>]) {
    gathered.sort_by(|a, b| a.edge.position.total_cmp(&b.edge.position));
    let mut new_indices = Few::new();
    new_indices.resize(gathered.len(), 0);
    for (index, entry) in gathered.iter().enumerate() {
        new_indices[entry.number] = index;
    }
    for edge in edge_of.iter_mut().flatten() {
        *edge = new_indices[*edge];
    }
}

/// A stem, and how many scan lines cross it.
struct Candidate {
    link: Link,
    lines: u32,
}

/// Pairs edges that face each other across the ink on enough scan lines. Long stems come first, and serifs last.
fn link_stems(
    survey: &Survey,
    gathered: &[Gathered],
    edge_of: &[Option<usize>],
    has_serifs: bool,
    links: &mut Links,
) {
    let of_edges =
        |pair: &Pair| Some(Pair { lower: edge_of[pair.lower]?, upper: edge_of[pair.upper]?, ..*pair });
    let mut pairs: Few<Pair> = Few::new();
    pairs.extend(survey.pairs.iter().filter_map(of_edges));
    pairs.sort_unstable_by_key(|pair| (pair.lower, pair.upper));
    let mut stems: Few<Candidate> = Few::new();
    for same_edges in pairs.chunk_by(|a, b| a.lower == b.lower && a.upper == b.upper) {
        let Pair { lower, upper, .. } = same_edges[0];
        let lines: u32 = same_edges.iter().map(|pair| pair.lines).sum();
        let width = gathered[upper].edge.position - gathered[lower].edge.position;
        let length = lines as f32 * survey.step;
        if width > 0.0 && width <= MAX_STEM_WIDTH && length >= MIN_STEM_LENGTH * width && lines > 1 {
            let is_serif = has_serifs && is_serif(&gathered[lower], &gathered[upper], width);
            stems.push(Candidate { link: Link { lower, upper, is_serif }, lines });
        }
    }
    stems.sort_by_key(|stem| (stem.link.is_serif, std::cmp::Reverse(stem.lines)));
    stems.iter().take(MAX_HINT_EDGES).for_each(|stem| links.push(stem.link));
}

/// Whether a bar is thin, with one long edge and one that comes in short stretches.
fn is_serif(lower: &Gathered, upper: &Gathered, width: f32) -> bool {
    let shorter = lower.longest.min(upper.longest);
    let longer = lower.longest.max(upper.longest);
    shorter < MAX_SERIF_LENGTH && longer > MIN_SERIF_RATIO * shorter && width < MAX_SERIF_WIDTH
}
