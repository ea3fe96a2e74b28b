//! The limb kernels in plain Rust.

use super::limbs::{Kernels, Portable, Wide};
use super::secrecy::mask;
use super::{Montgomery, karatsuba};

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

/// Undoes a subtraction that went below zero.
#[inline(always)]
fn add_modulus_if<P: Montgomery<N>, const N: usize>(a: &[u64; N], negative: bool) -> [u64; N] {
    let mask = mask(negative.into());
    sum(a, &words(|i| P::MODULUS[i] & mask), false).0
}

/// The residue of a + carry·R, which is below 2p.
#[inline(always)]
pub(crate) fn reduce_once<P: Montgomery<N>, const N: usize>(
    (a, carry): ([u64; N], bool),
) -> [u64; N] {
    let (difference, borrow) = subtract(&a, &P::MODULUS, false);
    add_modulus_if::<P, N>(&difference, borrow & !carry)
}

/// Adds a·b to `window` and shifts it down by one limb, which is returned.
#[inline(always)]
fn row<const N: usize>(window: &mut [u64; N], a: &[u64; N], b: u64) -> u64 {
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

impl Kernels for Portable {
    fn add<P: Montgomery<N>, const N: usize>(a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        reduce_once::<P, N>(sum(a, b, false))
    }

    fn add_exact<P: Montgomery<N>, const N: usize>(a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        sum(a, b, false).0
    }

    fn sub<P: Montgomery<N>, const N: usize>(a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let (difference, borrow) = subtract(a, b, false);
        add_modulus_if::<P, N>(&difference, borrow)
    }

    fn sub_exact<P: Montgomery<N>, const N: usize>(a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        sum(&subtract(a, b, false).0, &P::MODULUS, false).0
    }

    #[inline(always)]
    fn mul_wide<P: Montgomery<N>, const N: usize>(a: &[u64; N], b: &[u64; N]) -> Wide<N> {
        karatsuba::product(a, b)
    }

    #[inline(never)]
    fn mul_add<P: Montgomery<N>, const N: usize>(
        a: &[u64; N],
        b: &[u64; N],
        c: &Wide<N>,
    ) -> Wide<N> {
        let Wide([low, high]) = schoolbook(a, b, c.0[0]);
        Wide([low, sum(&high, &c.0[1], false).0])
    }

    #[inline(never)]
    fn square_wide<P: Montgomery<N>, const N: usize>(a: &[u64; N]) -> Wide<N> {
        let mut square = Wide([[0; N]; 2]);
        let limbs: &mut [u64] = square.0.as_flattened_mut();
        // Each product of two different limbs once, …
        for i in 0..N {
            let mut carry = 0;
            for j in i + 1..N {
                (limbs[i + j], carry) = a[i].carrying_mul_add(a[j], limbs[i + j], carry);
            }
            limbs[i + N] = carry;
        }
        // … then doubled, plus the squares of the limbs.
        let (mut shifted_out, mut carry) = (0, false);
        for i in 0..N {
            let (low, high) = a[i].carrying_mul(a[i], 0);
            for (limb, addend) in limbs[2 * i..][..2].iter_mut().zip([low, high]) {
                let doubled = *limb << 1 | shifted_out;
                shifted_out = *limb >> 63;
                (*limb, carry) = doubled.carrying_add(addend, carry);
            }
        }
        square
    }

    fn add_wide<P: Montgomery<N>, const N: usize>(a: &Wide<N>, b: &Wide<N>) -> Wide<N> {
        let (low, carry) = sum(&a.0[0], &b.0[0], false);
        Wide([low, reduce_once::<P, N>(sum(&a.0[1], &b.0[1], carry))])
    }

    fn sub_wide<P: Montgomery<N>, const N: usize>(a: &Wide<N>, b: &Wide<N>) -> Wide<N> {
        let (low, borrow) = subtract(&a.0[0], &b.0[0], false);
        let (high, borrow) = subtract(&a.0[1], &b.0[1], borrow);
        Wide([low, add_modulus_if::<P, N>(&high, borrow)])
    }

    #[inline(never)]
    fn reduce<P: Montgomery<N>, const N: usize>(a: &Wide<N>) -> [u64; N] {
        // Each row adds the multiple of p that clears one limb. What is left of the low half is
        // at most p, and the high half is below p.
        let mut low = a.0[0];
        for _ in 0..N {
            let quotient = low[0].wrapping_mul(P::NEGATED_INVERSE);
            row(&mut low, &P::MODULUS, quotient);
        }
        reduce_once::<P, N>(sum(&low, &a.0[1], false))
    }

    #[inline(never)]
    fn mul_reduce<P: Montgomery<N>, const N: usize>(a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        Self::reduce::<P, N>(&Self::mul_wide::<P, N>(a, b))
    }

    #[inline(never)]
    fn square_reduce<P: Montgomery<N>, const N: usize>(a: &[u64; N]) -> [u64; N] {
        Self::reduce::<P, N>(&Self::square_wide::<P, N>(a))
    }
}
