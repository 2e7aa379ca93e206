//! Pairs the knots of two contours without changing their cyclic order.
//!
//! This is sequence alignment by dynamic programming, as for a longest common subsequence, with the likeness of two knots
//! as the reward for pairing them. Contours are closed, so they must first be cut open. Trying every cut would take cubic
//! time, so only the few most alike pairs of knots are tried as the place to cut.

use super::Pair;
use super::knot::Knot;

/// How many cuts are tried.
const CUTS: usize = 3;

/// The likeness of every knot of the source, one to a row, to every knot of the target, one to a column.
struct Likenesses {
    rows: usize,
    columns: usize,
    scores: Vec<f32>,
}

/// A pair of knots just before which both contours may be cut.
struct Cut {
    knots: Pair<usize>,
    likeness: f32,
}

#[derive(Default)]
struct Alignment {
    pairs: Vec<Pair<usize>>,
    total_likeness: f32,
}

/// The order-preserving pairs of indices with the greatest total likeness that was found, in ring order.
pub(super) fn align(source: &[Knot], target: &[Knot]) -> Vec<Pair<usize>> {
    let likenesses = Likenesses::new(source, target);
    let mut cuts: Vec<Cut> = (0..source.len()).filter_map(|row| likenesses.best_cut(row)).collect();
    cuts.sort_by(|a, b| b.likeness.total_cmp(&a.likeness));
    let mut best = Alignment::default();
    for cut in cuts.iter().take(CUTS) {
        // Cutting at a pair of the best alignment would only find it again.
        if best.pairs.contains(&cut.knots) {
            continue;
        }
        let alignment = likenesses.align_from(cut.knots);
        if alignment.total_likeness > best.total_likeness {
            best = alignment;
        }
    }
    best.pairs
}

impl Likenesses {
    fn new(source: &[Knot], target: &[Knot]) -> Self {
        let mut scores = Vec::with_capacity(source.len() * target.len());
        for knot in source {
            scores.extend(target.iter().map(|other| knot.likeness(other)));
        }
        Self { rows: source.len(), columns: target.len(), scores }
    }

    fn row(&self, row: usize) -> &[f32] {
        &self.scores[row * self.columns..][..self.columns]
    }

    /// A knot of the source with the first knot of the target that is most like it, if they are worth pairing.
    fn best_cut(&self, row: usize) -> Option<Cut> {
        let mut best = Cut { knots: Pair { source: row, target: 0 }, likeness: 0.0 };
        for (column, &likeness) in self.row(row).iter().enumerate() {
            if likeness > best.likeness {
                best.knots.target = column;
                best.likeness = likeness;
            }
        }
        (best.likeness > 0.0).then_some(best)
    }

    /// The best alignment of the two contours, cut open just before the knots `first`.
    fn align_from(&self, first: Pair<usize>) -> Alignment {
        let totals = self.best_totals(first);
        let total_at = |row: usize, column: usize| totals[row * (self.columns + 1) + column];
        // Walking back from the end, a total that neither neighbour explains came from pairing two knots.
        let mut pairs = Vec::with_capacity(self.rows.min(self.columns));
        let mut row = self.rows;
        let mut column = self.columns;
        while row > 0 && column > 0 {
            let total = total_at(row, column);
            if total == total_at(row - 1, column) {
                row -= 1;
            } else if total == total_at(row, column - 1) {
                column -= 1;
            } else {
                row -= 1;
                column -= 1;
                let source = (first.source + row) % self.rows;
                let target = (first.target + column) % self.columns;
                pairs.push(Pair { source, target });
            }
        }
        pairs.reverse();
        Alignment { pairs, total_likeness: total_at(self.rows, self.columns) }
    }

    /// A table with one more row and column than the likenesses. Cell `(r, c)` holds the greatest total that `r` knots of
    /// the source and `c` of the target can reach, counted from `first`.
    fn best_totals(&self, first: Pair<usize>) -> Vec<f32> {
        let width = self.columns + 1;
        let mut totals = vec![0.0f32; (self.rows + 1) * width];
        for row in 0..self.rows {
            let (before_cut, after_cut) = self.row((first.source + row) % self.rows).split_at(first.target);
            let scores = after_cut.iter().chain(before_cut);
            let (previous_row, this_row) = totals[row * width..][..2 * width].split_at_mut(width);
            let mut best = 0.0f32;
            for ((score, above), total) in scores.zip(previous_row.windows(2)).zip(&mut this_row[1..]) {
                let if_paired = above[0] + score;
                let if_source_skipped = above[1];
                best = greater(greater(if_paired, if_source_skipped), best);
                *total = best;
            }
        }
        totals
    }
}

/// Like `f32::max`, without the care for NaN that would lengthen the innermost loop.
#[inline]
fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}
