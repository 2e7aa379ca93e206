//! The cheapest one-to-one assignment, by shortest augmenting paths (the Hungarian method).

/// Pairs rows with columns at the least total cost, in cubic time. Pairs that would cost `ceiling`
/// or more are left out.
pub(super) fn assign(
    rows: usize,
    columns: usize,
    ceiling: f32,
    cost: impl Fn(usize, usize) -> f32,
) -> Vec<(usize, usize)> {
    let size = rows.max(columns);
    let capped =
        |row, column| if row < rows && column < columns { cost(row, column).min(ceiling) } else { ceiling };
    // The extra column holds the row that is being placed.
    let mut row_of: Vec<Option<usize>> = vec![None; size + 1];
    let mut row_potential = vec![0.0; size];
    let mut column_potential = vec![0.0; size + 1];
    for entering in 0..size {
        row_of[size] = Some(entering);
        let mut paths = vec![Path { slack: f32::INFINITY, from: size, settled: false }; size + 1];
        let mut column = size;
        while let Some(row) = row_of[column] {
            paths[column].settled = true;
            let mut nearest = (f32::INFINITY, size);
            for (other, path) in paths[..size].iter_mut().enumerate().filter(|(_, path)| !path.settled) {
                let reduced = capped(row, other) - row_potential[row] - column_potential[other];
                if reduced < path.slack {
                    (path.slack, path.from) = (reduced, column);
                }
                if path.slack < nearest.0 {
                    nearest = (path.slack, other);
                }
            }
            for (other, path) in paths.iter_mut().enumerate() {
                match row_of[other] {
                    Some(owner) if path.settled => {
                        row_potential[owner] += nearest.0;
                        column_potential[other] -= nearest.0;
                    }
                    _ => path.slack -= nearest.0,
                }
            }
            column = nearest.1;
        }
        while column != size {
            row_of[column] = row_of[paths[column].from];
            column = paths[column].from;
        }
    }
    let pairs = (0..columns).filter_map(|column| Some((row_of[column]?, column)));
    pairs.filter(|&(row, column)| capped(row, column) < ceiling).collect()
}

#[derive(Clone, Copy)]
struct Path {
    slack: f32,
    from: usize,
    settled: bool,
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
            let saving: f32 = pairs.iter().map(|&(row, column)| CEILING - cost(row, column)).sum();
            prop_assert_eq!(saving, best_saving(&costs, 0));
        }
    }
}
