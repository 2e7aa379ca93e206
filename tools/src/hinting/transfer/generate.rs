//! Writes Talk for the heights and bars that no transferred hint fits.

use super::Draft;
use super::edges::{Edge, facing};
use super::hint::{Fate, Hint, active};
use super::reattach::Placed;
use super::values::Settled;
use crate::hinting::vtt::Quantity;
use crate::hinting::vtt::{Argument, Axis, Minimum, Statement, Verb};
use crate::sfnt::Glyph;
use glyphfield::field::ExactField;
use glyphfield::hint::GlyphHints;
use glyphfield::shape::{FillRule, Path, Shape};
use kurbo::PathEl;

/// A designer may leave minor edges to interpolation, up to about this share of their length. That choice
/// carries over to a glyph that is drawn alike, and hardly to another.
const MOST_UNFITTED: [f32; 2] = [0.25, 0.4];
const DRAWN_ALIKE: f32 = 0.75;
/// In ems: how near an edge of the outline must be to one that the analysis found, to be the same.
const SAME_EDGE: f32 = 0.006;

/// The share of the edges' length that misses the grid.
pub(super) fn unfitted_share(edges: &[Edge], unfitted: &[f32]) -> f32 {
    let lengths = edges.iter().map(|edge| edge.length() as f32);
    lengths.clone().zip(unfitted).map(|(length, share)| length * share).sum::<f32>()
        / lengths.sum::<f32>().max(1.0)
}

/// The bars that auto-hinting finds, the most important first, as indices of their lower and upper edges.
fn bars(glyph: &Glyph, edges: &[Edge], em: f32) -> Vec<(usize, usize)> {
    let points: Vec<_> =
        glyph.points.iter().map(|point| kurbo::Point::new(point.x.into(), point.y.into())).collect();
    let in_ems = |point: kurbo::Point| (point.x as f32 / em, point.y as f32 / em);
    let mut path = Path::new();
    for element in glyph.path(&points) {
        match element {
            PathEl::MoveTo(to) => path.move_to(in_ems(to)),
            PathEl::LineTo(to) => path.line_to(in_ems(to)),
            PathEl::QuadTo(control, to) => path.quad_to(in_ems(control), in_ems(to)),
            PathEl::CurveTo(first, second, to) => path.cubic_to(in_ems(first), in_ems(second), in_ems(to)),
            PathEl::ClosePath => path.close(),
        };
    }
    let Ok(shape) = Shape::new(&path, FillRule::NonZero) else { return Vec::new() };
    let mut bars = Vec::new();
    for stem in GlyphHints::new(&ExactField::new(shape)).stems().iter().filter(|stem| stem.is_horizontal) {
        let at = |level: f32, is_top: bool| {
            let is_there = move |edge: &Edge| {
                edge.is_top == is_top && (edge.level as f32 / em - level).abs() <= SAME_EDGE
            };
            (0..edges.len()).filter(move |&index| is_there(&edges[index]))
        };
        let apart = |a: &Edge, b: &Edge| a.extent.start.max(b.extent.start) - a.extent.end.min(b.extent.end);
        for upper in at(stem.high, true) {
            bars.extend(
                at(stem.low, false)
                    .min_by_key(|&lower| apart(&edges[lower], &edges[upper]))
                    .map(|lower| (lower, upper)),
            );
        }
    }
    bars
}

/// The edges that may need hints: every unfitted one in a poorly fitted glyph, else those that the source
/// did not have. Also tells which of the two it is.
fn wanted_edges(draft: &Draft, glyph: &Glyph, edges: &[Edge], unfitted: &[f32]) -> (Vec<bool>, bool) {
    let origin = draft.origin.as_ref().filter(|origin| {
        unfitted_share(edges, unfitted)
            <= MOST_UNFITTED[usize::from(origin.correspondence.quality() >= DRAWN_ALIKE)]
    });
    let is_new = |edge: &Edge| {
        origin.is_none_or(|origin| {
            origin.correspondence.pairs().all(|(_, point)| glyph.points[point].y != edge.level)
        })
    };
    (edges.iter().zip(unfitted).map(|(edge, &share)| share > 0.0 && is_new(edge)).collect(), origin.is_none())
}

struct Generator<'a> {
    glyph: &'a Glyph,
    edges: &'a [Edge],
    values: &'a Settled,
    placed: Placed<'a>,
    /// For each edge on the grid, a placed point of it.
    fitted: Vec<Option<u16>>,
    wanted: Vec<bool>,
    statements: Vec<Statement>,
}

/// The draft with hints added after its vertical ones, if it needs any.
pub(super) fn complete(
    draft: &Draft,
    glyph: &Glyph,
    edges: &[Edge],
    unfitted: &[f32],
    values: &Settled,
    units_per_em: u16,
) -> Option<Draft> {
    let (wanted, is_poorly_fitted) = wanted_edges(draft, glyph, edges, unfitted);
    if !is_poorly_fitted && !wanted.contains(&true) {
        return None;
    }
    let is_smooth = |hint: &Hint| {
        hint.is_active() && hint.statement.verb == Verb::Smooth && hint.statement.axis != Some(Axis::X)
    };
    let end = draft.hints.iter().position(is_smooth).unwrap_or(draft.hints.len());
    let is_vertical =
        |hint: &Hint| hint.statement.axis == Some(Axis::Y) && hint.statement.children().next().is_some();
    let place = draft.hints[..end].iter().rposition(is_vertical).map_or(0, |last| last + 1);
    let mut placed = Placed::new(glyph);
    active(&draft.hints[..place]).for_each(|statement| placed.record(statement));
    let handle = |(edge, &share): (&Edge, &f32)| {
        edge.points(glyph).find(|&point| share == 0.0 && placed.contains(point, Axis::Y))
    };
    let fitted: Vec<_> = edges.iter().zip(unfitted).map(handle).collect();
    // An edge that is on the grid with nothing to hold it, as at the baseline, would drift with the new hints.
    let is_loose = |index: usize| is_poorly_fitted && unfitted[index] == 0.0 && fitted[index].is_none();
    let wanted = (0..edges.len()).map(|index| wanted[index] || is_loose(index)).collect();
    let mut generator = Generator { glyph, edges, values, placed, fitted, wanted, statements: Vec::new() };
    let mut strokes: Vec<_> = facing(edges, units_per_em).filter(|&(_, upper)| edges[upper].is_top).collect();
    generator.fit_heights(&strokes);
    // In a well-fitted glyph, an edge that is neither a height nor the side of a bar is better left alone.
    if !is_poorly_fitted {
        generator.keep_wanted_among(&strokes);
    }
    if generator.wanted.contains(&true) {
        let mut bars = bars(glyph, edges, units_per_em.into());
        if is_poorly_fitted {
            strokes.sort_by_key(|&(lower, upper)| edges[upper].level - edges[lower].level);
            bars.extend(strokes);
        } else {
            generator.keep_wanted_among(&bars);
        }
        generator.fit_bars(&bars);
    }
    generator.statements.first()?;
    let mut draft = draft.clone();
    let generated = |statement| Hint::new(statement, Fate::Generated);
    draft.hints.extend((end == draft.hints.len()).then(|| generated(Statement::smooth())));
    draft.hints.splice(place..place, generator.statements.into_iter().map(generated));
    Some(draft)
}

impl Generator<'_> {
    fn add(&mut self, statement: Statement) {
        self.placed.record(&statement);
        self.statements.push(statement);
    }

    /// Places an edge's point with `statement`, and brings along the points of it that were placed apart.
    fn fit(&mut self, index: usize, statement: Statement) {
        let edge = &self.edges[index];
        let others: Vec<u16> = edge
            .points(self.glyph)
            .filter(|&point| point != edge.point && self.placed.contains(point, Axis::Y))
            .collect();
        self.add(statement);
        others
            .into_iter()
            .for_each(|point| self.add(Statement::along(Axis::Y, Verb::Dist, &[edge.point, point])));
        (self.fitted[index], self.wanted[index]) = (Some(edge.point), false);
    }

    fn anchor_at_height(&self, point: u16) -> Option<Statement> {
        let value = self
            .values
            .nearest(Quantity::Position(Axis::Y), self.glyph.points[usize::from(point)].y as f32)?;
        Some(Statement::along(Axis::Y, Verb::Anchor, &[point]).with(Argument::Cvt(value)))
    }

    /// Anchors the glyph's top and bottom, and the edges at heights that the font shares.
    fn fit_heights(&mut self, strokes: &[(usize, usize)]) {
        let heights = self.glyph.points.iter().map(|point| point.y);
        let bottom = heights.clone().min().unwrap_or(0);
        let top = heights.max().unwrap_or(0);
        for (index, edge) in self.edges.iter().enumerate() {
            let faces_outward = edge.is_top == (2 * edge.level > bottom + top);
            // Both sides of a stroke at shared heights could round to the same pixel.
            if strokes.iter().any(|&(lower, upper)| upper == index && self.fitted[lower].is_some()) {
                continue;
            }
            if let Some(anchor) =
                self.anchor_at_height(edge.point).filter(|_| self.wanted[index] && faces_outward)
            {
                self.fit(index, anchor);
            }
        }
        for level in
            [bottom, top].into_iter().filter(|&level| self.edges.iter().all(|edge| edge.level != level))
        {
            let tips = (0..)
                .zip(&self.glyph.points)
                .filter(|&(number, point)| point.y == level && self.glyph.is_on_curve(number));
            let tip = tips
                .min_by_key(|(_, point)| point.x)
                .map(|tip| tip.0)
                .filter(|&tip| !self.placed.contains(tip, Axis::Y));
            tip.and_then(|tip| self.anchor_at_height(tip)).into_iter().for_each(|anchor| self.add(anchor));
        }
    }

    fn keep_wanted_among(&mut self, bars: &[(usize, usize)]) {
        let will_fit = |index: usize| self.wanted[index] || self.fitted[index].is_some();
        let mut wanted = vec![false; self.edges.len()];
        for &(lower, upper) in bars.iter().filter(|&&(lower, upper)| will_fit(lower) && will_fit(upper)) {
            (wanted[lower], wanted[upper]) = (self.wanted[lower], self.wanted[upper]);
        }
        self.wanted = wanted;
    }

    /// Fits each edge from a fitted one where it can, and else starts anew with the longest.
    fn fit_bars(&mut self, bars: &[(usize, usize)]) {
        loop {
            let mut sides = bars.iter().flat_map(|&(lower, upper)| [(lower, upper), (upper, lower)]);
            let open = (0..self.edges.len()).filter(|&index| self.wanted[index]);
            if let Some((index, statement)) =
                open.clone().find_map(|index| Some((index, self.level_with_fitted(index)?)))
            {
                self.fit(index, statement);
            } else if let Some((from, to)) =
                sides.find(|&(from, to)| self.fitted[from].is_some() && self.wanted[to])
            {
                self.fit(to, self.across_bar(from, to));
            } else if let Some(index) = open.max_by_key(|&index| {
                (self.placed.around(self.edges[index].point, Axis::Y).is_none(), self.edges[index].length())
            }) {
                let point = self.edges[index].point;
                let statement = match self.placed.around(point, Axis::Y) {
                    Some([low, high]) => Statement::along(Axis::Y, Verb::IPAnchor, &[low, point, high]),
                    None => Statement::along(Axis::Y, Verb::Anchor, &[point]),
                };
                self.fit(index, statement);
            } else {
                return;
            }
        }
    }

    fn level_with_fitted(&self, index: usize) -> Option<Statement> {
        let edge = &self.edges[index];
        let is_twin = |other: &Edge| (other.level, other.is_top) == (edge.level, edge.is_top);
        let first =
            self.edges.partition_point(|other| (other.level, other.is_top) < (edge.level, edge.is_top));
        let twins = self.edges.iter().zip(&self.fitted).skip(first).take_while(|(other, _)| is_twin(other));
        let twin = twins.filter_map(|(_, point)| *point).next()?;
        Some(Statement::along(Axis::Y, Verb::Dist, &[twin, edge.point]))
    }

    fn across_bar(&self, from: usize, to: usize) -> Statement {
        let ends = [self.fitted[from].unwrap_or(self.edges[from].point), self.edges[to].point];
        let thickness = self.edges[from].level.abs_diff(self.edges[to].level) as f32;
        let link = match self.values.nearest(Quantity::Length(Axis::Y), thickness) {
            Some(value) => Statement::along(Axis::Y, Verb::Link, &ends).with(Argument::Cvt(value)),
            None => Statement::along(Axis::Y, Verb::Dist, &ends),
        };
        link.with(Argument::Minimum(Minimum::OnePixel))
    }
}
