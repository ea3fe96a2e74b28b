//! The portable product, by Karatsuba's method at the lengths where that gains.

use super::integers::{schoolbook, subtract, sum, words};
use super::limbs::Wide;
use super::secrecy::mask;

/// ab. Rust cannot name N/2, so the lengths that split are listed: 1024, 1536 and 2048 bits.
#[inline(never)]
pub(super) fn product<const N: usize>(a: &[u64; N], b: &[u64; N]) -> Wide<N> {
    if const { N == 16 } {
        by_halves::<N, 8>(a, b)
    } else if const { N == 24 } {
        by_halves::<N, 12>(a, b)
    } else if const { N == 32 } {
        by_halves::<N, 16>(a, b)
    } else {
        schoolbook(a, b, [0; N])
    }
}

/// (a₀ + a₁B)(b₀ + b₁B) = (1 + B)(a₀b₀ + a₁b₁B) + B(a₀ − a₁)(b₁ − b₀), for B = 2^(64H).
#[inline(always)]
fn by_halves<const N: usize, const H: usize>(a: &[u64; N], b: &[u64; N]) -> Wide<N> {
    let (a, b) = (a.as_chunks::<H>().0, b.as_chunks::<H>().0);
    let ((u, u_sign), (v, v_sign)) = (distance(&a[0], &a[1]), distance(&b[1], &b[0]));
    let (Wide(low), Wide(high)) = (product(&a[0], &b[0]), product(&a[1], &b[1]));
    // A negative product is its complement, plus 1, less B².
    let sign = u_sign ^ v_sign;
    let Wide(middle) = product(&u, &v);
    let middle = |half: usize| words(|i| middle[half][i] ^ sign);

    let (shared, shared_carry) = sum(&low[1], &high[0], false);
    let (second, carry) = sum(&shared, &low[0], false);
    let (third, outer_carry) = sum(&shared, &high[1], carry);
    let (second, carry) = sum(&second, &middle(0), sign & 1 == 1);
    let (third, middle_carry) = sum(&third, &middle(1), carry);
    let (third, last_carry) = sum(&third, &[0; H], shared_carry);
    let carries = [shared_carry, outer_carry, middle_carry, last_carry];
    let excess = carries.into_iter().fold(sign, |excess, carry| excess.wrapping_add(carry.into()));
    let mut extended = [mask((excess >> 63) as u8); H];
    extended[0] = excess;

    let mut result = Wide([[0; N]; 2]);
    let digits = result.0.as_flattened_mut().as_chunks_mut::<H>().0;
    digits.copy_from_slice(&[low[0], second, third, sum(&high[1], &extended, false).0]);
    result
}

/// |x − y|, and all ones if x < y.
#[inline(always)]
fn distance<const H: usize>(x: &[u64; H], y: &[u64; H]) -> ([u64; H], u64) {
    let (difference, is_negative) = subtract(x, y, false);
    let sign = mask(is_negative.into());
    (subtract(&words(|i| difference[i] ^ sign), &[sign; H], false).0, sign)
}
