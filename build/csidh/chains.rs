//! Differential addition chains: the way to multiply a point by a small prime on x alone.

/// The shortest chain to the odd `prime` among those that come from a continued fraction.
///
/// A chain starts at (a, b, c) = (1, 2, 3). Each bit, from the lowest, first exchanges a and b if it
/// is set, and then moves on to (b, c, b + c), for which a is the difference. A leading 1 marks the
/// end, where c is the prime.
pub fn shortest(prime: u32) -> u32 {
    let chains = (1..=prime / 2).filter_map(|a| ending_in(a, prime - a));
    chains.min().expect("a prime below 2^16 has a chain of under 32 steps")
}

/// Runs a chain backwards from its last a < b, which is Euclid's algorithm by subtraction.
fn ending_in(mut a: u32, mut b: u32) -> Option<u32> {
    let mut chain = 1u32;
    while (a, b) != (1, 2) {
        let difference = b - a;
        chain = chain.checked_mul(2)? | u32::from(difference > a);
        (a, b) = (a.min(difference), a.max(difference));
    }
    Some(chain)
}

/// M + S for a chain: a doubling, the addition that reaches 3, and an addition for each bit.
pub fn cost(chain: u32) -> u64 {
    6 * (2 + u64::from(chain.ilog2()))
}
