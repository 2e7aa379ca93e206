//! A glyph's edges, stems, bars and serifs, independent of size.

use super::quantise;
use super::scan::{Scan, scan};
use crate::field::Field;

/// Stretches this near each other, in ems, are one edge.
const SAME_EDGE: f32 = 0.004;
/// Wider ink is a body, not a stem.
const MAX_STEM_WIDTH: f32 = 0.4;
/// A stem is at least this long for its width, which the two ends of a stroke are not.
const MIN_STEM_LENGTH: f32 = 0.28;
/// A serif's inner edge comes in pieces shorter than this.
const MAX_SERIF_LENGTH: f32 = 0.14;
/// Edges kept on each axis, longest first. A dense ideograph has about fifty.
const MAX_EDGES: usize = 128;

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
        let [across, up] = scan(field, bounds);
        Self { axes: [AxisHints::new(&across, false), AxisHints::new(&up, true)] }
    }

    /// The upright stems, then the bars, each with the most important first.
    pub fn stems(&self) -> Vec<Stem> {
        let stems = self.axes.iter().enumerate().flat_map(|(axis, hints)| {
            hints.stems.iter().map(move |link| {
                let (lower, upper) = (hints.edges[link.lower], hints.edges[link.upper]);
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
    stretches: Vec<usize>,
    longest: f32,
}

impl AxisHints {
    fn new(scan: &Scan, has_serifs: bool) -> Self {
        let mut gathered = gather(scan);
        let ends =
            scan.parts.iter().take(MAX_EDGES / 4).flat_map(|&(low, high)| [(low, false), (high, true)]);
        for (position, is_upper) in ends.clone() {
            if find(&gathered, position, is_upper).is_none() {
                let edge = Edge {
                    position: quantise(position),
                    span: (0.0, 0.0),
                    length: 0.0,
                    is_upper,
                    kind: EdgeKind::Tip,
                };
                gathered.push(Gathered { edge, stretches: Vec::new(), longest: 0.0 });
            }
        }
        gathered.sort_by(|a, b| a.edge.position.total_cmp(&b.edge.position));
        let ends: Vec<usize> =
            ends.filter_map(|(position, is_upper)| find(&gathered, position, is_upper)).collect();
        Self {
            stems: link(scan, &gathered, has_serifs),
            parts: ends.as_chunks::<2>().0.iter().map(|&[low, high]| (low, high)).collect(),
            edges: gathered.iter().map(|entry| entry.edge).collect(),
        }
    }
}

fn find(gathered: &[Gathered], position: f32, is_upper: bool) -> Option<usize> {
    gathered.iter().position(|entry| {
        entry.edge.is_upper == is_upper && (entry.edge.position - position).abs() <= SAME_EDGE
    })
}

/// Merges stretches into edges. The longest stretch of each sets its position.
fn gather(scan: &Scan) -> Vec<Gathered> {
    let length = |index: usize| {
        let (start, end) = scan.span(&scan.stretches[index]);
        end - start
    };
    let mut order: Vec<usize> = (0..scan.stretches.len()).collect();
    order.sort_by(|&a, &b| length(b).total_cmp(&length(a)));
    let mut gathered: Vec<Gathered> = Vec::new();
    for index in order {
        let stretch = &scan.stretches[index];
        let Some((position, is_round)) = stretch.level() else { continue };
        let (start, end) = scan.span(stretch);
        let (span, length) = ((quantise(start), quantise(end)), quantise(end - start));
        if let Some(place) = find(&gathered, position, stretch.is_upper) {
            let Gathered { edge, stretches, .. } = &mut gathered[place];
            (edge.span, edge.length) =
                ((edge.span.0.min(span.0), edge.span.1.max(span.1)), edge.length + length);
            stretches.push(index);
        } else if gathered.len() < MAX_EDGES {
            let kind = if is_round { EdgeKind::Round } else { EdgeKind::Flat };
            let edge = Edge { position: quantise(position), span, length, is_upper: stretch.is_upper, kind };
            gathered.push(Gathered { edge, stretches: vec![index], longest: length });
        }
    }
    gathered
}

/// Pairs edges that face each other across the ink on enough scan lines.
fn link(scan: &Scan, gathered: &[Gathered], has_serifs: bool) -> Vec<Link> {
    let mut edge_of = vec![None; scan.stretches.len()];
    for (index, entry) in gathered.iter().enumerate() {
        entry.stretches.iter().for_each(|&stretch| edge_of[stretch] = Some(index));
    }
    let mut votes: Vec<(usize, usize)> =
        scan.pairs.iter().filter_map(|&(lower, upper)| edge_of[lower].zip(edge_of[upper])).collect();
    votes.sort_unstable();
    let mut stems = Vec::new();
    for lines in votes.chunk_by(|a, b| a == b) {
        let (lower, upper) = lines[0];
        let (width, length) =
            (gathered[upper].edge.position - gathered[lower].edge.position, lines.len() as f32 * scan.step);
        if width > 0.0 && width <= MAX_STEM_WIDTH && length >= MIN_STEM_LENGTH * width && lines.len() > 1 {
            let (a, b) = (gathered[lower].longest, gathered[upper].longest);
            let is_serif =
                has_serifs && a.min(b) < MAX_SERIF_LENGTH && a.max(b) > 1.8 * a.min(b) && width < 0.07;
            stems.push((length, Link { lower, upper, is_serif }));
        }
    }
    stems.sort_by(|a, b| a.1.is_serif.cmp(&b.1.is_serif).then(b.0.total_cmp(&a.0)));
    stems.iter().take(MAX_EDGES).map(|entry| entry.1).collect()
}
