//! A glyph's edges, stems, bars and serifs, independent of size.

use super::scan::scan;
use super::survey::{Few, Pair, Survey};
use super::walk::Walker;
use super::{ANALYSIS_SIZE, quantise};
use crate::coverage::{Polygon, Segments};
use crate::field::Field;
use crate::limits::{MAX_HINT_EDGES, MAX_HINT_PARTS};

/// Stretches this near each other, in ems, are one edge.
const SAME_EDGE: f32 = 0.004;
/// Wider ink is a body, not a stem.
const MAX_STEM_WIDTH: f32 = 0.4;
/// A stem is at least this long for its width, which the two ends of a stroke are not.
const MIN_STEM_LENGTH: f32 = 0.28;
/// A serif's inner edge comes in pieces shorter than this.
const MAX_SERIF_LENGTH: f32 = 0.14;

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
    pub span: (f32, f32),
    /// Its length without the gaps.
    pub length: f32,
    pub is_upper: bool,
    pub kind: EdgeKind,
}

/// Two edges with a stroke between them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Link {
    pub lower: usize,
    pub upper: usize,
    pub is_serif: bool,
}

/// The analysis along one axis.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct AxisHints {
    /// Ascending.
    pub edges: Vec<Edge>,
    /// The most important first.
    pub stems: Vec<Link>,
    /// The outer edges of each band of ink, such as a letter and its accent. Ascending.
    pub parts: Vec<(usize, usize)>,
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
    pub(crate) axes: [AxisHints; 2],
}

impl GlyphHints {
    /// Analyses a field whose units are ems.
    pub fn new(field: &dyn Field) -> Self {
        let bounds = field.info().bounds;
        if bounds.is_empty() || !bounds.magnitude().is_finite() {
            return Self::default();
        }
        let mut polygon = Polygon::default();
        let outline = field
            .as_exact()
            .map(|exact| polygon.flatten_shape(exact.shape(), ANALYSIS_SIZE, &mut Segments::default()));
        if let Some(Ok(())) = outline {
            return Self::of_polygon(&polygon, true);
        }
        let [across, up] = scan(field, bounds);
        Self { axes: [AxisHints::new(&across, false), AxisHints::new(&up, true)] }
    }

    /// Analyses a polygon whose overlaps are resolved. Without `upright_stems` it finds only what light hinting fits.
    pub(crate) fn of_polygon(polygon: &Polygon, upright_stems: bool) -> Self {
        let walker = Walker::new(polygon);
        let along = |axis: usize| {
            let mut survey = Survey::default();
            walker.survey(axis, &mut survey);
            AxisHints::new(&survey, axis == 1)
        };
        Self { axes: [if upright_stems { along(0) } else { AxisHints::default() }, along(1)] }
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
                    start: lower.span.0.max(upper.span.0),
                    end: lower.span.1.min(upper.span.1),
                    is_round: lower.kind == EdgeKind::Round && upper.kind == EdgeKind::Round,
                    is_serif: link.is_serif,
                }
            })
        });
        stems.collect()
    }

    pub(crate) fn memory(&self) -> usize {
        let heap = |axis: &AxisHints| {
            axis.edges.capacity() * size_of::<Edge>()
                + axis.stems.capacity() * size_of::<Link>()
                + axis.parts.capacity() * size_of::<(usize, usize)>()
        };
        size_of::<Self>() + self.axes.iter().map(heap).sum::<usize>()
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
    fn new(survey: &Survey, has_serifs: bool) -> Self {
        let mut gathered = Few::new();
        let mut edge_of = Few::new();
        edge_of.resize(survey.stretches.len(), None);
        gather(survey, &mut gathered, &mut edge_of);
        let parts = &survey.parts[..survey.parts.len().min(MAX_HINT_PARTS)];
        for (position, is_upper) in parts.iter().flat_map(|&(low, high)| [(low, false), (high, true)]) {
            if find(&gathered, position, is_upper).is_none() {
                let edge = Edge {
                    position: quantise(position),
                    span: (0.0, 0.0),
                    length: 0.0,
                    is_upper,
                    kind: EdgeKind::Tip,
                };
                gathered.push(Gathered { edge, longest: 0.0, number: gathered.len() });
            }
        }
        gathered.sort_by(|a, b| a.edge.position.total_cmp(&b.edge.position));
        let mut places = Few::new();
        places.resize(gathered.len(), 0);
        gathered.iter().enumerate().for_each(|(place, entry)| places[entry.number] = place);
        edge_of.iter_mut().flatten().for_each(|edge| *edge = places[*edge]);
        let ends = |&(low, high): &(f32, f32)| find(&gathered, low, false).zip(find(&gathered, high, true));
        Self {
            stems: link(survey, &gathered, &edge_of, has_serifs),
            parts: parts.iter().filter_map(ends).collect(),
            edges: gathered.iter().map(|entry| entry.edge).collect(),
        }
    }
}

fn find(gathered: &[Gathered], position: f32, is_upper: bool) -> Option<usize> {
    gathered.iter().position(|entry| {
        entry.edge.is_upper == is_upper && (entry.edge.position - position).abs() <= SAME_EDGE
    })
}

/// Merges stretches into edges, and notes each stretch's edge. The longest stretch of each sets its position.
fn gather(survey: &Survey, gathered: &mut Few<Gathered>, edge_of: &mut [Option<usize>]) {
    let stretches = &survey.stretches[..];
    let length = |index: usize| stretches[index].span.1 - stretches[index].span.0;
    // Lengths are ordered as their bits are, so one number sorts by length and then by index.
    let mut order: Few<u64> = Few::new();
    order.extend((0..stretches.len()).map(|index| u64::from(!length(index).to_bits()) << 32 | index as u64));
    order.sort_unstable();
    for index in order.iter().map(|&key| key as u32 as usize) {
        let stretch = &stretches[index];
        let Some(position) = stretch.position else { continue };
        let span = (quantise(stretch.span.0), quantise(stretch.span.1));
        let length = quantise(length(index));
        if let Some(number) = find(gathered, position, stretch.is_upper) {
            let edge = &mut gathered[number].edge;
            edge.span = (edge.span.0.min(span.0), edge.span.1.max(span.1));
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

/// Pairs edges that face each other across the ink on enough scan lines.
fn link(survey: &Survey, gathered: &[Gathered], edge_of: &[Option<usize>], has_serifs: bool) -> Vec<Link> {
    let of_edges =
        |pair: &Pair| Some(Pair { lower: edge_of[pair.lower]?, upper: edge_of[pair.upper]?, ..*pair });
    let mut pairs: Few<Pair> = Few::new();
    pairs.extend(survey.pairs.iter().filter_map(of_edges));
    pairs.sort_unstable_by_key(|pair| (pair.lower, pair.upper));
    let mut stems: Few<(u32, Link)> = Few::new();
    for same in pairs.chunk_by(|a, b| (a.lower, a.upper) == (b.lower, b.upper)) {
        let Pair { lower, upper, .. } = same[0];
        let lines: u32 = same.iter().map(|pair| pair.lines).sum();
        let width = gathered[upper].edge.position - gathered[lower].edge.position;
        let length = lines as f32 * survey.step;
        if width > 0.0 && width <= MAX_STEM_WIDTH && length >= MIN_STEM_LENGTH * width && lines > 1 {
            let shorter = gathered[lower].longest.min(gathered[upper].longest);
            let longer = gathered[lower].longest.max(gathered[upper].longest);
            let is_serif = has_serifs && shorter < MAX_SERIF_LENGTH && longer > 1.8 * shorter && width < 0.07;
            stems.push((lines, Link { lower, upper, is_serif }));
        }
    }
    stems.sort_by_key(|(lines, stem)| (stem.is_serif, std::cmp::Reverse(*lines)));
    stems.iter().take(MAX_HINT_EDGES).map(|entry| entry.1).collect()
}
