//! Writes Talk for the heights and bars that no transferred hint fits.

use super::Draft;
use super::edges::{Edge, facing};
use super::hint::{Fate, Hint, Role, active, with_role};
use super::reattach::Placed;
use super::values::Settled;
use crate::sfnt::Glyph;
use crate::vtt::template::Quantity;
use crate::vtt::{Argument, Axis, Minimum, Statement, Verb};

/// A designer may leave a minor edge to interpolation. Once this share of a glyph's edge length is off the
/// grid, that can no longer be the intention.
const MOST_UNFITTED: f32 = 1.0 / 3.0;

/// The share of the edges' length that misses the grid.
pub(super) fn unfitted_share(edges: &[Edge], unfitted: &[bool]) -> f32 {
    let length = |all: bool| {
        edges
            .iter()
            .zip(unfitted)
            .filter(|pair| all || *pair.1)
            .map(|pair| pair.0.length() as f32)
            .sum::<f32>()
    };
    length(false) / length(true).max(1.0)
}

/// The edges to fit: every unfitted one in a poorly fitted glyph, else those that the source did not have.
pub(super) fn wanted_edges(draft: &Draft, glyph: &Glyph, edges: &[Edge], unfitted: &[bool]) -> Vec<bool> {
    let Some(origin) = draft.origin.as_ref().filter(|_| unfitted_share(edges, unfitted) <= MOST_UNFITTED)
    else {
        return unfitted.to_vec();
    };
    let is_new = |edge: &Edge| {
        let is_on_edge = |point: usize| glyph.points[point].y == edge.level;
        !origin.correspondence.pairs().any(|(_, point)| is_on_edge(point))
    };
    edges.iter().zip(unfitted).map(|(edge, &unfitted)| unfitted && is_new(edge)).collect()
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

/// Adds hints for the `wanted` edges after the draft's vertical ones.
pub(super) fn generate(
    draft: &mut Draft,
    glyph: &Glyph,
    edges: &[Edge],
    [unfitted, wanted]: [&[bool]; 2],
    values: &Settled,
    units_per_em: u16,
) {
    let is_smooth = |hint: &Hint| hint.is_active() && hint.statement.verb == Verb::Smooth;
    let end = draft.hints.iter().position(is_smooth).unwrap_or(draft.hints.len());
    let is_vertical = |hint: &Hint| {
        hint.statement.axis == Some(Axis::Y) && with_role(&hint.statement, Role::Child).next().is_some()
    };
    let place = draft.hints[..end].iter().rposition(is_vertical).map_or(0, |last| last + 1);
    let mut placed = Placed::new(glyph);
    active(&draft.hints[..place]).for_each(|statement| placed.record(statement));
    let handle = |(edge, &unfitted): (&Edge, &bool)| {
        edge.points(glyph).find(|&point| !unfitted && placed.contains(point, Axis::Y))
    };
    let fitted: Vec<_> = edges.iter().zip(unfitted).map(handle).collect();
    // An edge that is on the grid with nothing to hold it, as at the baseline, would drift with the new hints.
    let wanted =
        (0..edges.len()).map(|index| wanted[index] || !unfitted[index] && fitted[index].is_none()).collect();
    let mut generator = Generator { glyph, edges, values, placed, fitted, wanted, statements: Vec::new() };
    generator.fit_heights();
    generator.fit_bars(units_per_em);
    if end == draft.hints.len() && !generator.statements.is_empty() {
        draft.hints.push(Hint::new(Statement::smooth(), Fate::Generated));
    }
    draft.hints.splice(
        place..place,
        generator.statements.into_iter().map(|statement| Hint::new(statement, Fate::Generated)),
    );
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
    fn fit_heights(&mut self) {
        let heights = self.glyph.points.iter().map(|point| point.y);
        let (bottom, top) = (heights.clone().min().unwrap_or(0), heights.max().unwrap_or(0));
        for (index, edge) in self.edges.iter().enumerate() {
            let faces_outward = edge.is_top == (2 * edge.level > bottom + top);
            if let Some(anchor) =
                self.anchor_at_height(edge.point).filter(|_| self.wanted[index] && faces_outward)
            {
                self.fit(index, anchor);
            }
        }
        for level in
            [bottom, top].into_iter().filter(|&level| self.edges.iter().all(|edge| edge.level != level))
        {
            let tips = (0..).zip(&self.glyph.points).filter(|(_, point)| point.y == level && point.on_curve);
            let tip = tips
                .min_by_key(|(_, point)| point.x)
                .map(|tip| tip.0)
                .filter(|&tip| !self.placed.contains(tip, Axis::Y));
            tip.and_then(|tip| self.anchor_at_height(tip)).into_iter().for_each(|anchor| self.add(anchor));
        }
    }

    /// Fits each edge from a fitted one where it can, and else starts anew with the longest.
    fn fit_bars(&mut self, units_per_em: u16) {
        let mut bars: Vec<_> =
            facing(self.edges, units_per_em).filter(|&(_, upper)| self.edges[upper].is_top).collect();
        bars.sort_by_key(|&(lower, upper)| self.edges[upper].level - self.edges[lower].level);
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
        let twin = self
            .edges
            .iter()
            .zip(&self.fitted)
            .find_map(|(other, point)| point.filter(|_| is_twin(other)))?;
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
