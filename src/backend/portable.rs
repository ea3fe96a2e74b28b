//! The limb kernels in plain Rust.

use super::integers::{row, schoolbook, subtract, sum, words};
use super::limbs::{Kernels, Portable, Wide};
use super::secrecy::mask;
use super::{Montgomery, karatsuba};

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
    let (difference, borrow) = subtract(&a, modulus::<P, N>(), false);
    add_modulus_if::<P, N>(&difference, borrow & !carry)
}

/// p, hidden from the compiler. Where it sees constant limbs, it breaks a chain of carries into
/// comparisons, which take three times the instructions.
#[inline(always)]
fn modulus<P: Montgomery<N>, const N: usize>() -> &'static [u64; N] {
    core::hint::black_box(const { &P::MODULUS })
}

impl Kernels for Portable {
    #[inline(never)]
    fn add<P: Montgomery<N>, const N: usize>(a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        reduce_once::<P, N>(sum(a, b, false))
    }

    fn add_exact<P: Montgomery<N>, const N: usize>(a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        sum(a, b, false).0
    }

    #[inline(never)]
    fn sub<P: Montgomery<N>, const N: usize>(a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let (difference, borrow) = subtract(a, b, false);
        add_modulus_if::<P, N>(&difference, borrow)
    }

    fn sub_exact<P: Montgomery<N>, const N: usize>(a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        sum(&subtract(a, b, false).0, modulus::<P, N>(), false).0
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

    #[inline(never)]
    fn add_wide<P: Montgomery<N>, const N: usize>(a: &Wide<N>, b: &Wide<N>) -> Wide<N> {
        let (low, carry) = sum(&a.0[0], &b.0[0], false);
        Wide([low, reduce_once::<P, N>(sum(&a.0[1], &b.0[1], carry))])
    }

    #[inline(never)]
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
