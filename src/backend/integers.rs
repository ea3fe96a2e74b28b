//! Integers of N limbs in plain Rust, with no modulus. `portable` and `karatsuba` are made of these.

use super::limbs::Wide;

/// The array of `word(0)`, `word(1)` and so on. Unlike `array::from_fn` and `map`, this is inlined
/// without link-time optimization too, which the tests are built without.
#[inline(always)]
pub(crate) fn words<const N: usize>(word: impl Fn(usize) -> u64) -> [u64; N] {
    let mut words = [0; N];
    for (index, place) in words.iter_mut().enumerate() {
        *place = word(index);
    }
    words
}

/// a + b + carry, and the carry out.
#[inline(always)]
pub(super) fn sum<const N: usize>(a: &[u64; N], b: &[u64; N], mut carry: bool) -> ([u64; N], bool) {
    let mut limbs = [0; N];
    for i in 0..N {
        (limbs[i], carry) = a[i].carrying_add(b[i], carry);
    }
    (limbs, carry)
}

/// a − b − borrow, and the borrow out.
#[inline(always)]
pub(crate) fn subtract<const N: usize>(
    a: &[u64; N],
    b: &[u64; N],
    mut borrow: bool,
) -> ([u64; N], bool) {
    let mut limbs = [0; N];
    for i in 0..N {
        (limbs[i], borrow) = a[i].borrowing_sub(b[i], borrow);
    }
    (limbs, borrow)
}

/// Adds a·b to `window` and shifts it down by one limb, which is returned.
#[inline(always)]
pub(super) fn row<const N: usize>(window: &mut [u64; N], a: &[u64; N], b: u64) -> u64 {
    let (lowest, mut carry) = a[0].carrying_mul(b, window[0]);
    for i in 1..N {
        (window[i - 1], carry) = a[i].carrying_mul_add(b, window[i], carry);
    }
    window[N - 1] = carry;
    lowest
}

/// a·b + `window`.
#[inline(always)]
pub(super) fn schoolbook<const N: usize>(
    a: &[u64; N],
    b: &[u64; N],
    mut window: [u64; N],
) -> Wide<N> {
    let mut low = [0; N];
    for i in 0..N {
        low[i] = row(&mut window, a, b[i]);
    }
    Wide([low, window])
}
