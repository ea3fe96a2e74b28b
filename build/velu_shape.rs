//! How √élu cuts up a kernel, and what each cut costs.
//!
//! `build.rs` chooses the shapes of CSIDH with this file, and the library compiles it too, for
//! degrees that it learns at run time. So it stands alone, and holds no divide instruction.

/// The most baby steps, which bounds the degree of a polynomial.
pub const MAX_BABIES: usize = 10;
/// The giant steps that are held at once. Each further block builds its polynomials again.
pub const BLOCK: usize = 48;
/// The points that share one pass over the kernel.
pub const GROUP: usize = 8;

/// A cut of the s pairs ±K of a kernel: each giant step covers 2·`babies` of them, and the rest are
/// taken singly. Without giant steps, that is Vélu's own formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub babies: u32,
    pub giants: u32,
    pub singles: u32,
}

impl Shape {
    /// The cheapest shape for mapping `points` points that serves each of `degrees`.
    #[allow(dead_code, reason = "only build.rs uses it")]
    pub fn cheapest(degrees: &[u32], points: usize) -> Self {
        let plain = Self::covering(degrees, 0, 0);
        let stepped = Self::cheapest_with_steps(degrees, points);
        if stepped.cost(points) < plain.cost(points) { stepped } else { plain }
    }

    /// [`cheapest`](Self::cheapest) among those with a giant step, if the kernel has room for one.
    pub fn cheapest_with_steps(degrees: &[u32], points: usize) -> Self {
        let pairs = degrees.iter().max().map_or(0, |degree| degree >> 1);
        let shapes = (1..=(MAX_BABIES as u32).min(pairs >> 1)).flat_map(|babies| {
            // One giant step fewer can be cheaper, if the smaller degrees need the singles anyway.
            let most = divide(pairs, 2 * babies).0;
            [most, (most - 1).max(1)].map(|giants| Self::covering(degrees, babies, giants))
        });
        shapes.min_by_key(|shape| shape.cost(points)).unwrap_or(Self::covering(degrees, 0, 0))
    }

    fn covering(degrees: &[u32], babies: u32, giants: u32) -> Self {
        let left = |degree: &u32| match (degree >> 1).checked_sub(2 * babies * giants) {
            Some(left) => left,
            None => divide(degree >> 1, 2 * babies).1,
        };
        Self { babies, giants, singles: degrees.iter().map(left).max().unwrap_or(0) }
    }

    /// M + S, to within a few, less the powers of the codomain, which every shape needs.
    pub fn cost(&self, points: usize) -> u64 {
        let [b, g, singles] = [self.babies, self.giants, self.singles].map(u64::from);
        let points = points as u64;
        let singly = singles * (8 + 4 * points);
        if g == 0 {
            return singly;
        }
        let blocks = u64::from(divide(self.giants - 1, BLOCK as u32).0) + 1;
        let polynomials = 14 * b + 2 * (b * b + b - 2) + points * (3 * b * b + 5 * b + 1);
        singly + 4 + blocks * polynomials + g * (12 + (2 * b + 2) * (points + 1))
    }
}

/// The quotient and remainder of public numbers, by long division.
pub fn divide(dividend: u32, divisor: u32) -> (u32, u32) {
    let (mut quotient, mut remainder) = (0, dividend);
    for bit in (0..=divisor.leading_zeros().saturating_sub(dividend.leading_zeros())).rev() {
        if remainder >= divisor << bit {
            (quotient, remainder) = (quotient | 1 << bit, remainder - (divisor << bit));
        }
    }
    (quotient, remainder)
}
