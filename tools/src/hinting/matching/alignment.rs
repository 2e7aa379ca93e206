//! Pairs the knots of two contours without changing their cyclic order.

use super::knot::Knot;

/// How many of the likest pairs are tried as the place to cut both contours open.
const SEEDS: usize = 3;

/// The order-preserving pairs of indices with the greatest total likeness, in ring order.
pub(super) fn align(source: &[Knot], target: &[Knot]) -> Vec<(usize, usize)> {
    let columns = target.len();
    let mut likeness = Vec::with_capacity(source.len() * columns);
    let mut seeds = Vec::with_capacity(source.len());
    for (row, knot) in source.iter().enumerate() {
        likeness.extend(target.iter().map(|other| knot.likeness(other)));
        let scores = likeness[row * columns..].iter().copied().enumerate();
        let best = scores.reduce(|best, other| if other.1 > best.1 { other } else { best });
        seeds.extend(best.filter(|best| best.1 > 0.0).map(|(column, score)| (score, (row, column))));
    }
    seeds.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut best = (0.0, Vec::new());
    for &(_, seed) in seeds.iter().take(SEEDS) {
        // Cutting at a pair of the best alignment would only find it again.
        if !best.1.contains(&seed) {
            let found = align_from(seed, &likeness, source.len(), columns);
            if found.0 > best.0 {
                best = found;
            }
        }
    }
    best.1
}

/// The best alignment of the two contours, cut open just before the knots of `seed`.
fn align_from(
    seed: (usize, usize),
    likeness: &[f32],
    rows: usize,
    columns: usize,
) -> (f32, Vec<(usize, usize)>) {
    let width = columns + 1;
    let mut totals = vec![0.0f32; (rows + 1) * width];
    for step in 0..rows {
        let (head, tail) = likeness[(seed.0 + step) % rows * columns..][..columns].split_at(seed.1);
        let (above, current) = totals[step * width..][..2 * width].split_at_mut(width);
        let mut left = 0.0f32;
        for ((score, above), total) in tail.iter().chain(head).zip(above.windows(2)).zip(&mut current[1..]) {
            let downward = if above[0] + score > above[1] { above[0] + score } else { above[1] };
            left = if downward > left { downward } else { left };
            *total = left;
        }
    }
    let mut pairs = Vec::with_capacity(rows.min(columns));
    let mut row = rows;
    let mut column = columns;
    while row > 0 && column > 0 {
        let total = totals[row * width + column];
        if total == totals[(row - 1) * width + column] {
            row -= 1;
        } else if total == totals[row * width + column - 1] {
            column -= 1;
        } else {
            (row, column) = (row - 1, column - 1);
            pairs.push(((seed.0 + row) % rows, (seed.1 + column) % columns));
        }
    }
    pairs.reverse();
    (totals[rows * width + columns], pairs)
}
