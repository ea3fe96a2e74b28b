//! Radix g, for a prime p = g′·g^(n−1) − 1 where g′/g = μ/λ is a ratio of small numbers.
//!
//! Then μ·g^n ≡ λ, so the upper half of a product folds onto the lower with the constants λ and μ,
//! and what is left of Montgomery's reduction is one division by 2^52 on all digits at once.
//! For p763, g = 3^16·5^11, μ = 4 and λ = 9.
//!
//! With G = (g, …, g, g′), a tight digit k is below G[k] + 2^32. Columns are the n sums of the low
//! halves of the digit products, and then the n sums of their high halves.

use num_bigint::BigUint;

use super::karatsuba::half_columns;
use super::radix::{
    DIGIT_BITS, DIGIT_MASK, Digits, Method, Product, Radix, WIDEST_STRIP, digits_of, update,
};
use crate::generator::modular::{Modulus, low_word};
use crate::generator::vector::program::{HALVES, Half, Program, Value};

/// How far a tight digit may exceed its radix.
const SLACK: u64 = 1 << 32;
/// The low bits of a digit that its quotient by the radix is estimated without.
const IGNORED_BITS: u32 = 30;
/// λ and μ go up to this, which keeps every sum of low halves within 64 bits.
const LARGEST_FOLD: u64 = 9;

pub struct RadixG<'a> {
    f: &'a Modulus,
    radices: Vec<u64>,
    lambda: u64,
    mu: u64,
    /// The multiple of p that makes any loose digit positive.
    bias: u64,
}

impl<'a> RadixG<'a> {
    /// A radix g with `digits` digits, if p has one that meets the bounds.
    pub fn find(f: &'a Modulus, digits: usize) -> Option<Self> {
        let ratios =
            (1..=LARGEST_FOLD).flat_map(|lambda| (1..=LARGEST_FOLD).map(move |mu| (lambda, mu)));
        ratios.into_iter().find_map(|(lambda, mu)| {
            let power = (&f.p + 1u32) * lambda / mu;
            let g =
                u64::try_from(power.nth_root(digits as u32)).ok().filter(|&g| g <= DIGIT_MASK)?;
            let mut radices = vec![g; digits];
            radices[digits - 1] = g * mu / lambda;
            let is_exact = radices.iter().map(|&radix| BigUint::from(radix)).product::<BigUint>()
                == &f.p + 1u32
                && (g * mu).is_multiple_of(lambda);
            let bias = is_exact.then(|| checked_bias(&radices, lambda.max(mu)))??;
            Some(Self { f, radices, lambda, mu, bias })
        })
    }

    /// One half of the columns of a², folded to μ·lower + λ·upper, for a strip of them. The lower
    /// sums start from as much of the upper as they can carry, which saves a third of the fold.
    fn folded_square(&self, k: &Program, half: Half, a: &[Value], strip: &[usize]) -> Digits {
        let (carried, rest) = (self.lambda / (2 * self.mu), self.lambda % (2 * self.mu));
        let mut upper: Vec<Option<Value>> = vec![None; strip.len()];
        double_and_add_square(k, half, a, a.len() + strip[0], &mut upper);
        let mut lower: Vec<Option<Value>> =
            upper.iter().map(|&upper| combination(k, &[(carried, upper)])).collect();
        double_and_add_square(k, half, a, strip[0], &mut lower);
        let fold = |(lower, upper)| combination(k, &[(self.mu, lower), (rest, upper)]);
        lower.into_iter().zip(upper).filter_map(fold).collect()
    }

    /// q[0] of [`Radix::reduce`]: −1/p times the value of the low halves, modulo 2^52.
    fn first_quotient(&self, k: &Program, low: &[Value]) -> Value {
        // Two sums side by side, since everything else waits for this.
        let (mut sums, mut weight) = ([None; 2], self.f.negated_inverse());
        for (i, (&column, &radix)) in low.iter().zip(&self.radices).enumerate() {
            let factor = k.constant(weight & DIGIT_MASK);
            sums[i % 2] = Some(k.madd(Half::Low, sums[i % 2], column, factor));
            weight = weight.wrapping_mul(radix);
        }
        combination(k, &sums.map(|sum| (1, sum))).expect("there are digits")
    }
}

/// The sum of small multiples of values, by Horner's rule on the bits of all the factors.
fn combination(k: &Program, terms: &[(u64, Option<Value>)]) -> Option<Value> {
    let mut sum: Option<(Value, u32)> = None;
    for bit in (0..=LARGEST_FOLD.ilog2()).rev() {
        for &(factor, term) in terms {
            if let Some(term) = term.filter(|_| factor >> bit & 1 == 1) {
                let next = sum.map_or(term, |(sum, at)| k.add(k.shift_left(sum, at - bit), term));
                sum = Some((next, bit));
            }
        }
    }
    sum.map(|(sum, at)| k.shift_left(sum, at))
}

/// Doubles `sums`, and adds to them one half of the columns of a² from column `first` on.
fn double_and_add_square(
    k: &Program,
    half: Half,
    a: &[Value],
    first: usize,
    sums: &mut [Option<Value>],
) {
    for i in 0..a.len() {
        for (column, sum) in (first..).zip(sums.iter_mut()) {
            if (2 * i + 1..i + a.len()).contains(&column) {
                k.accumulate(half, sum, a[i], a[column - i]);
            }
        }
    }
    update(sums, |sum| k.add(sum, sum));
    for (column, sum) in (first..).zip(sums).filter(|(column, _)| column % 2 == 0) {
        k.accumulate(half, sum, a[column / 2], a[column / 2]);
    }
}

/// Checks every bound that the kernels rest on, and returns the bias.
fn checked_bias(radices: &[u64], fold: u64) -> Option<u64> {
    let (n, fold) = (radices.len() as u128, u128::from(fold));
    let (smallest, largest) =
        (u128::from(*radices.iter().min()?), u128::from(*radices.iter().max()?));
    let tight = largest + u128::from(SLACK);
    // The sum of two tight digits fits the multiplier, and digits are wide enough to estimate.
    if n < 3 || 2 * tight > DIGIT_MASK.into() || smallest < 1 << 48 {
        return None;
    }
    // A column of low halves has at most 8n terms of either sign, counting the subtractions of
    // both kinds of Karatsuba, so it fits in a signed lane.
    let low_halves_fit = 8 * n * fold < 1 << (63 - DIGIT_BITS);
    // A column of a product is a sum of n digit products, folded; `import`'s are smaller. `reduce`
    // divides it by 2^52 and adds less than a radix. A loose digit is worth four such results.
    let loose = 4 * (((n * fold * tight * tight) >> DIGIT_BITS) + largest + 1);
    let bias = loose.div_ceil(smallest - 1);
    // `carry` leaves the bits it ignored, the error of the reciprocal, and the carry from below.
    let biased = loose + bias * largest;
    let excess = (1 << IGNORED_BITS)
        + ((biased * largest) >> (DIGIT_BITS + IGNORED_BITS))
        + biased / smallest
        + 1;
    (low_halves_fit && biased < 1 << 63 && excess <= SLACK.into()).then_some(bias as u64)
}

impl Radix for RadixG<'_> {
    fn radices(&self) -> Vec<u64> {
        self.radices.clone()
    }

    fn digit_bounds(&self) -> Vec<u64> {
        self.radices.iter().map(|radix| radix + SLACK - 1).collect()
    }

    fn montgomery_factor(&self) -> BigUint {
        self.f.div(&self.f.power_of_two(DIGIT_BITS as usize), &self.mu.into())
    }

    fn factor(&self, _: &Program, sum: Digits) -> Digits {
        sum
    }

    fn columns(&self, k: &Program, product: Product, method: Method) -> Digits {
        let n = self.radices.len();
        // All low halves come first: the serial part of `reduce` needs only them, and so runs
        // beside the high halves.
        if let Product::Square(a) = product {
            let columns: Vec<usize> = (0..n).collect();
            let strips = |half: Half| {
                columns
                    .chunks(WIDEST_STRIP)
                    .flat_map(move |strip| self.folded_square(k, half, a, strip))
            };
            return HALVES.into_iter().flat_map(strips).collect();
        }
        let folded = |columns: &Digits| -> Digits {
            let term = |factor: u64, i: usize| (factor, columns.get(i).copied());
            (0..n)
                .filter_map(|i| combination(k, &[term(self.mu, i), term(self.lambda, n + i)]))
                .collect()
        };
        half_columns(k, product, method).iter().flat_map(folded).collect()
    }

    fn scaled_columns(&self, k: &Program, chunks: &[Value], scale: &BigUint) -> Digits {
        // Chunk j weighs 2^(52j), and one more 2^52 is for `reduce` to take out.
        let weight =
            |j: usize| self.f.mul(scale, &self.f.power_of_two(DIGIT_BITS as usize * (j + 1)));
        let rows: Vec<Vec<u64>> =
            (0..chunks.len()).map(|j| digits_of(&weight(j), &self.radices)).collect();
        let half = |half: Half| {
            let mut columns: Vec<Option<Value>> = vec![None; self.radices.len()];
            for (&chunk, row) in chunks.iter().zip(&rows) {
                for (column, &digit) in columns.iter_mut().zip(row) {
                    k.accumulate(half, column, chunk, k.constant(digit));
                }
            }
            columns.into_iter().flatten()
        };
        HALVES.into_iter().flat_map(half).collect()
    }

    /// Finds q[k] < 2^52 with q[n] = q[0] such that each c[k] + q[k+1]·G[k] − q[k] is a multiple
    /// of 2^52. The terms in q add up to q[0]·p.
    fn reduce(&self, k: &Program, columns: &[Value]) -> Digits {
        let (low, high) = columns.split_at(self.radices.len());
        let constants = k.constants(&self.radices);
        let (mut quotient, mut digits) = (self.first_quotient(k, low), high.to_vec());
        for i in (0..low.len()).rev() {
            let sum = k.madd(Half::Low, Some(low[i]), quotient, constants[i]);
            let carried = k.shift_right_signed(sum, DIGIT_BITS);
            digits[i] = k.add(high[i], k.madd(Half::High, Some(carried), quotient, constants[i]));
            quotient = sum;
        }
        digits
    }

    /// Moves nearly all of each digit's quotient by its radix up; that of the top digit is a
    /// multiple of p + 1, and wraps around to digit 0.
    fn carry(&self, k: &Program, loose: &[Value], signed: bool) -> Digits {
        let each = |function: &dyn Fn(u64) -> u64| {
            k.constants(&self.radices.iter().map(|&radix| function(radix)).collect::<Vec<u64>>())
        };
        // The digits of p are G[k] − 1.
        let digits = if signed {
            k.each(Program::add, loose, &each(&|radix| self.bias * (radix - 1)))
        } else {
            loose.to_vec()
        };
        let reciprocals = each(&|radix| {
            low_word(&((BigUint::from(1u32) << (DIGIT_BITS + IGNORED_BITS)) / radix))
        });
        let (negated, mask) = (each(&|radix| (1 << DIGIT_BITS) - radix), k.constant(DIGIT_MASK));
        let quotient = |(&digit, &reciprocal): (&Value, &Value)| {
            k.madd(Half::High, None, k.shift_right(digit, IGNORED_BITS), reciprocal)
        };
        let quotients: Digits = digits.iter().zip(&reciprocals).map(quotient).collect();
        let n = digits.len();
        let tight = |i: usize| {
            let remainder = k.madd(Half::Low, Some(digits[i]), quotients[i], negated[i]);
            k.and(k.add(remainder, quotients[(i + n - 1) % n]), mask)
        };
        (0..n).map(tight).collect()
    }
}
