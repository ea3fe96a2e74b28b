//! Optimal strategies for chains, after De Feo, Jao and Plût, with two additions: the cost of a
//! step depends on how many points are in flight, and the first descent may come from a table.
//!
//! A point of order ℓ^h has height h. `src/isogeny/chain.rs` follows the result.

/// The most points that a chain holds at once; `src/sets.rs` checks it against the library's.
pub const CAPACITY: usize = 16;

/// What an arrangement of the formulas pays, in any one unit.
#[derive(Clone, Copy)]
pub struct Costs {
    /// Multiplying a point by ℓ.
    pub multiply: u64,
    /// Mapping one point, and two at once.
    pub map: [u64; 2],
    /// One addition of the comb.
    pub comb_row: u64,
    /// The number of points that share that addition.
    pub comb_lanes: usize,
    /// Finishing a point of the comb.
    pub comb_point: u64,
}

/// The order of work in one chain.
pub struct Strategy {
    /// The heights of the points that the chain starts with, highest first.
    pub heights: Vec<usize>,
    /// For each later point in turn, the multiplications that lead to it from the one before.
    pub descents: Vec<usize>,
}

/// The least cost of using up a point, and the height of the next point down on that way.
type Table = Vec<[(u64, usize); CAPACITY]>;

const IMPOSSIBLE: u64 = u64::MAX / 4;

/// The cheapest way through `exponent` isogenies that also maps `passengers` points. With a
/// `window`, the first descent comes from a comb that takes so many digits in each row.
pub fn optimal(exponent: usize, passengers: usize, costs: Costs, window: Option<u32>) -> Strategy {
    let plain = solve(exponent, costs, None, |from, to, _| (from - to) as u64 * costs.multiply);
    let mut strategy = Strategy { heights: vec![exponent], descents: Vec::new() };
    let Some(window) = window else {
        record(&plain, exponent, passengers, &mut strategy.descents);
        return strategy;
    };

    // The highest point of those that share the lanes pays for all their rows.
    let combed = solve(exponent, costs, Some(&plain), |_, to, below| {
        let opens_lanes = below.saturating_sub(passengers).is_multiple_of(costs.comb_lanes);
        let rows = if opens_lanes { to.div_ceil(window as usize) as u64 } else { 0 };
        rows * costs.comb_row + costs.comb_point
    });
    let (mut height, mut below) = (exponent, passengers);
    while height > 1 {
        height = combed[height][below].1;
        below += 1;
        strategy.heights.push(height);
    }
    for (index, pair) in strategy.heights.windows(2).enumerate().rev() {
        record(&plain, pair[0] - pair[1], passengers + index, &mut strategy.descents);
    }
    strategy
}

/// Fills the table for every height and every number of points below on the stack. A point of
/// height h first yields one of height k, at the price `descend(h, k, points below the new one)`.
/// Once that is used up it has height h − k, and goes on by the table `afterwards`, or this one.
fn solve(
    exponent: usize,
    costs: Costs,
    afterwards: Option<&Table>,
    descend: impl Fn(usize, usize, usize) -> u64,
) -> Table {
    let mut table: Table = vec![[(IMPOSSIBLE, 0); CAPACITY]; exponent + 1];
    table[1] = std::array::from_fn(|below| {
        ((below / 2) as u64 * costs.map[1] + (below % 2) as u64 * costs.map[0], 0)
    });
    for height in 2..=exponent {
        for below in 0..CAPACITY - 1 {
            let rest = afterwards.unwrap_or(&table);
            let mut best = (IMPOSSIBLE, 0);
            for next in 1..height {
                let cost = descend(height, next, below + 1)
                    + table[next][below + 1].0
                    + rest[height - next][below].0;
                if cost < best.0 {
                    best = (cost, next);
                }
            }
            table[height][below] = best;
        }
    }
    table
}

fn record(table: &Table, mut height: usize, below: usize, descents: &mut Vec<usize>) {
    while height > 1 {
        let next = table[height][below].1;
        descents.push(height - next);
        record(table, next, below + 1, descents);
        height -= next;
    }
}

/// The costs of each arrangement, by the name that the engine's `Costs` gives it.
///
/// The unit is a hundredth of the arrangement's own multiplication M. The counts of M and S are
/// those in the comments of the formulas. The price of an S, and of the comb's eight products in
/// Fp with their table lookup, are estimates from the kernels' counts of instructions, and not
/// timings. Only their ratios matter.
pub fn arrangements(degree: u32) -> [(&'static str, Costs); 4] {
    let by_degree = |three: [u64; 4], five: [u64; 4], square: u64| {
        let [multiply_m, multiply_s, map_m, map_s] = if degree == 3 { three } else { five };
        (100 * multiply_m + square * multiply_s, 100 * map_m + square * map_s)
    };
    let serial = |square: u64, comb_row: u64, comb_point: u64| {
        let (multiply, map) = by_degree([7, 5, 4, 2], [12, 6, 5, 5], square);
        Costs { multiply, map: [map, 2 * map], comb_row, comb_lanes: 1, comb_point }
    };
    // Two points at once take `two_points` hundredths of the time of one.
    let paired = |square: u64, two_points: u64, comb_row: u64, comb_point: u64| {
        let (multiply, map) = by_degree([4, 2, 2, 1], [6, 3, 4, 1], square);
        Costs { multiply, map: [map, map * two_points / 100], comb_row, comb_lanes: 4, comb_point }
    };
    [
        ("Scalars", serial(80, 350, 200)),
        ("Pairs", paired(65, 200, 650, 500)),
        ("JoinedPairs", paired(70, 170, 1100, 1400)),
        ("Batch", serial(73, 550, 3000)),
    ]
}
