//! The cheapest one-to-one assignment, by shortest augmenting paths (the Hungarian method).
//!
//! The sources are the rows of a square table of costs, and the targets its columns. Rows are added one at a time. Each
//! takes the cheapest chain of reassignments that ends in a free column, found as in Dijkstra's algorithm. A potential on
//! each row and column keeps the costs that this search sees from being negative.

use super::Pair;

/// Pairs sources with targets at the least total cost, in cubic time. Pairs that would cost `ceiling` or more are left
/// out.
pub(super) fn assign(
    sources: usize,
    targets: usize,
    ceiling: f32,
    cost: impl Fn(usize, usize) -> f32,
) -> Vec<Pair<usize>> {
    // The table is made square with cells that cost the ceiling, which stand for going unpaired.
    let size = sources.max(targets);
    let capped_cost = |row, column| {
        let is_real = row < sources && column < targets;
        if is_real { cost(row, column).min(ceiling) } else { ceiling }
    };
    let mut assignment = Assignment::new(size);
    for row in 0..size {
        assignment.add_row(row, capped_cost);
    }
    let mut pairs = Vec::new();
    for target in 0..targets {
        if let Some(source) = assignment.row_of[target]
            && capped_cost(source, target) < ceiling
        {
            pairs.push(Pair { source, target });
        }
    }
    pairs
}

/// The cheapest assignment of the rows that have been added.
struct Assignment {
    size: usize,
    /// The row that each column has. An extra column, numbered `size`, holds the row that is being added.
    row_of: Vec<Option<usize>>,
    row_potential: Vec<f32>,
    column_potential: Vec<f32>,
}

/// The cheapest known way to a column.
#[derive(Clone, Copy)]
struct Path {
    /// How much more it costs than the way to the column that was settled last.
    slack: f32,
    previous_column: usize,
    /// Whether no cheaper way can turn up.
    is_settled: bool,
}

impl Assignment {
    fn new(size: usize) -> Self {
        Self {
            size,
            row_of: vec![None; size + 1],
            row_potential: vec![0.0; size],
            column_potential: vec![0.0; size + 1],
        }
    }

    fn add_row(&mut self, new_row: usize, cost: impl Fn(usize, usize) -> f32) {
        let start = self.size;
        self.row_of[start] = Some(new_row);
        let unreached = Path { slack: f32::INFINITY, previous_column: start, is_settled: false };
        let mut paths = vec![unreached; self.size + 1];
        let mut column = start;
        while let Some(row) = self.row_of[column] {
            paths[column].is_settled = true;
            let mut nearest = start;
            let mut least_slack = f32::INFINITY;
            for (next, path) in paths[..self.size].iter_mut().enumerate() {
                if path.is_settled {
                    continue;
                }
                let reduced_cost = cost(row, next) - self.row_potential[row] - self.column_potential[next];
                if reduced_cost < path.slack {
                    path.slack = reduced_cost;
                    path.previous_column = column;
                }
                if path.slack < least_slack {
                    least_slack = path.slack;
                    nearest = next;
                }
            }
            self.shift_potentials(&mut paths, least_slack);
            column = nearest;
        }
        // A free column has been reached. Each row on the way to it moves one column along.
        while column != start {
            let previous = paths[column].previous_column;
            self.row_of[column] = self.row_of[previous];
            column = previous;
        }
    }

    /// Takes `amount` off the slack of every open column, without changing the reduced cost of any settled pair.
    fn shift_potentials(&mut self, paths: &mut [Path], amount: f32) {
        for (column, path) in paths.iter_mut().enumerate() {
            match self.row_of[column] {
                Some(row) if path.is_settled => {
                    self.row_potential[row] += amount;
                    self.column_potential[column] -= amount;
                }
                _ => path.slack -= amount,
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::assign;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    const CEILING: f32 = 60.0;

    /// The most that any assignment of the remaining rows saves against leaving them unpaired.
    fn best_saving(costs: &[Vec<u8>], taken: u32) -> f32 {
        let Some((row, rest)) = costs.split_first() else { return 0.0 };
        (0..row.len())
            .filter(|column| taken & 1 << column == 0)
            .map(|column| CEILING - f32::from(row[column]) + best_saving(rest, taken | 1 << column))
            .fold(best_saving(rest, taken), f32::max)
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]
        #[test]
        fn equals_brute_force(
            costs in (1..6usize).prop_flat_map(|columns| {
                prop::collection::vec(prop::collection::vec(0..100u8, columns), 1..6)
            })
        ) {
            let cost = |row: usize, column: usize| f32::from(costs[row][column]);
            let pairs = assign(costs.len(), costs[0].len(), CEILING, cost);
            let saving: f32 = pairs.iter().map(|pair| CEILING - cost(pair.source, pair.target)).sum();
            prop_assert_eq!(saving, best_saving(&costs, 0));
        }
    }
}
