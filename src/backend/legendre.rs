//! The Legendre symbol in constant time, by Pornin's binary GCD (ePrint 2020/972, Algorithm 2).
//!
//! A step makes a even, by putting the larger of two odd numbers first and subtracting, and halves
//! it. The symbol (a | b) changes sign by quadratic reciprocity at a swap, and by (2 | b) at a halving.
//! Runs of 31 steps are decided on one-word sketches of a and b, and then applied to them at once.
//! A sketch may err and make one of the two negative, but never both, so reciprocity still holds.

use super::secrecy::mask;

const STEPS: u32 = 31;
const LOW_BITS: u64 = (1 << STEPS) - 1;

/// 1 if `a`, below the odd prime `p`, is not a square modulo p, and else 0. Any value for a = 0.
#[inline(never)]
pub(crate) fn is_nonresidue<const N: usize>(a: &[u64; N], p: &[u64; N]) -> u8 {
    let (mut a, mut b) = (*a, *p);
    // Bit 1 counts the changes of sign.
    let mut sign = 0;
    // Each step takes a bit off the sum of the two lengths.
    for _ in 0..(128 * N).div_ceil(STEPS as usize) {
        let [for_a, for_b] = run(sketches(&a, &b), [a[0], b[0]], &mut sign);
        let (new_a, was_negative) = combine(&a, &b, for_a);
        (a, b) = (new_a, combine(&a, &b, for_b).0);
        // (−1 | b) is −1 for b ≡ 3 (mod 4).
        sign ^= was_negative & b[0];
    }
    (sign >> 1 & 1) as u8
}

/// The top 33 bits, from where the longer number starts, over the low 31; or all, if 64 are enough.
fn sketches<const N: usize>(a: &[u64; N], b: &[u64; N]) -> [u64; 2] {
    let mut tops = [[a[0], 0], [b[0], 0]];
    let mut is_long = 0;
    for i in 1..N {
        let is_used = mask(u8::from(a[i] | b[i] != 0));
        is_long |= is_used;
        for (top, x) in tops.iter_mut().zip([a, b]) {
            *top = [select(top[0], x[i], is_used), select(top[1], x[i - 1], is_used)];
        }
    }
    // Not every CPU counts zeros, or shifts by a variable, in constant time.
    for shift in [32, 16, 8, 4, 2, 1] {
        let has_room = is_long & mask(u8::from((tops[0][0] | tops[1][0]) >> (64 - shift) == 0));
        for [high, low] in &mut tops {
            *high = select(*high, *high << shift | *low >> (64 - shift), has_room);
            *low = select(*low, *low << shift, has_room);
        }
    }
    [tops[0][0] & !LOW_BITS | a[0] & LOW_BITS, tops[1][0] & !LOW_BITS | b[0] & LOW_BITS]
}

/// Takes the steps, and returns for each number the [f, g] that make it (fa + gb)/2^31.
/// A sketch runs out of true low bits before the last step, so the lowest limbs follow along.
fn run(mut sketches: [u64; 2], mut lows: [u64; 2], sign: &mut u64) -> [[i64; 2]; 2] {
    // Each word is f + 2^32·g, with both above −2^31 and at most 2^31.
    let mut factors = [1u64, 1 << 32];
    for _ in 0..STEPS {
        let is_odd = mask(sketches[0] as u8 & 1);
        let swaps = is_odd & mask(u8::from(sketches[0] < sketches[1]));
        *sign ^= swaps & lows[0] & lows[1];
        for [a, b] in [&mut sketches, &mut lows, &mut factors] {
            let change = (*a ^ *b) & swaps;
            *b ^= change;
            *a = (*a ^ change).wrapping_sub(*b & is_odd);
        }
        sketches[0] >>= 1;
        lows[0] >>= 1;
        factors[1] <<= 1;
        // (2 | b) is −1 for b ≡ ±3 (mod 8).
        *sign ^= lows[1] ^ lows[1] >> 1;
    }
    factors.map(|word| {
        let biased = word.wrapping_add(LOW_BITS << 32 | LOW_BITS);
        [biased & 0xffff_ffff, biased >> 32].map(|part| part.wrapping_sub(LOW_BITS) as i64)
    })
}

/// |fa + gb|/2^31, and all ones if fa + gb is negative.
fn combine<const N: usize>(a: &[u64; N], b: &[u64; N], [f, g]: [i64; 2]) -> ([u64; N], u64) {
    let (mut sum, mut carry) = ([0; N], 0i128);
    for i in 0..N {
        let term = |x: u64, factor: i64| i128::from(x).wrapping_mul(factor.into());
        carry = carry.wrapping_add(term(a[i], f)).wrapping_add(term(b[i], g));
        (sum[i], carry) = (carry as u64, carry >> 64);
    }
    let negative = mask((carry as u64 >> 63) as u8);
    let mut borrow = false;
    for i in 0..N {
        let above = if i + 1 < N { sum[i + 1] } else { carry as u64 };
        let shifted = sum[i] >> STEPS | above << (64 - STEPS);
        (sum[i], borrow) = (shifted ^ negative).borrowing_sub(negative, borrow);
    }
    (sum, negative)
}

/// `old`, or `new` where `mask` is all ones.
#[inline(always)]
fn select(old: u64, new: u64, mask: u64) -> u64 {
    old ^ (old ^ new) & mask
}
