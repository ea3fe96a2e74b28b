//! Fp and Fp2 in the lanes of a vector backend, an independent element to each lane.

use core::array;

use super::Lanes;
use crate::backend::reduce_once;
use crate::backend::secrecy::mask;
use crate::backend::vector::{Complex, ComplexKernels, Conversions, FpKernels, Two, Vector};
use crate::field::{Arithmetic, Fp, Fp2};

/// `L` elements of the field Fp that has `N` limbs.
#[derive(Clone, Copy)]
pub(crate) struct FpLanes<K: FpKernels<L>, const N: usize, const L: usize> {
    pub(super) digits: K::Digits,
    pub(super) kernels: K,
}

impl<K: FpKernels<L>, const N: usize, const L: usize> Arithmetic for FpLanes<K, N, L> {
    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        Self { digits: self.kernels.add(&self.digits, &other.digits), ..*self }
    }

    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        Self { digits: self.kernels.sub(&self.digits, &other.digits), ..*self }
    }

    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        Self { digits: self.kernels.mul(&self.digits, &other.digits), ..*self }
    }

    #[inline(always)]
    fn square(&self) -> Self {
        self.times(self)
    }
}

impl<K: Conversions<L, N>, const N: usize, const L: usize> Lanes<Fp<K::Prime, N>>
    for FpLanes<K, N, L>
{
    const COUNT: usize = L;
    type Source = K;

    #[inline(never)]
    fn load(kernels: K, values: &[Fp<K::Prime, N>]) -> Self {
        let mut limbs = Vector([[0; L]; N]);
        for lane in 0..L {
            let value = &values[lane.min(values.len() - 1)];
            for (row, limb) in limbs.0.iter_mut().zip(&value.limbs) {
                row[lane] = *limb;
            }
        }
        Self { digits: kernels.import(&limbs), kernels }
    }

    #[inline(never)]
    fn lane(&self, index: usize) -> Fp<K::Prime, N> {
        // Horner's rule. The value is below 2p, so only the last step can overflow the limbs.
        let (mut limbs, mut carry) = ([0; N], 0);
        let digits = self.kernels.unsigned(&self.digits);
        for (row, radix) in digits.as_ref().iter().zip(K::RADICES).rev() {
            carry = row[index];
            for limb in &mut limbs {
                (*limb, carry) = radix.carrying_mul(*limb, carry);
            }
        }
        let integer = reduce_once::<K::Prime, N>((limbs, carry != 0));
        Fp::from_montgomery(integer) * Fp::from_montgomery(K::EXPORT)
    }

    fn swap_lanes(&mut self, other: &mut Self, lanes: u8) {
        let swapped = self.kernels.swap_lanes(&self.digits, &other.digits, &masks(lanes));
        self.digits = swapped.0[0];
        other.digits = swapped.0[1];
    }
}

/// All ones in each lane whose bit is set in the secret `lanes`.
fn masks<const L: usize>(lanes: u8) -> Vector<L, 1> {
    Vector([array::from_fn(|index| mask(lanes >> index & 1))])
}

/// `L` elements of Fp2. The real and imaginary parts are separate vectors, which allows
/// Karatsuba's three multiplications.
#[derive(Clone, Copy)]
pub(crate) struct Fp2Lanes<K: FpKernels<L>, const N: usize, const L: usize> {
    pub(super) parts: Complex<K, L>,
    pub(super) kernels: K,
}

impl<K: ComplexKernels<L>, const N: usize, const L: usize> Arithmetic for Fp2Lanes<K, N, L> {
    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        Self { parts: self.kernels.complex_add(&self.parts, &other.parts), ..*self }
    }

    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        Self { parts: self.kernels.complex_sub(&self.parts, &other.parts), ..*self }
    }

    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        Self { parts: self.kernels.complex_mul(&self.parts, &other.parts), ..*self }
    }

    #[inline(always)]
    fn square(&self) -> Self {
        Self { parts: self.kernels.complex_square(&self.parts), ..*self }
    }
}

impl<K: ComplexKernels<L> + Conversions<L, N>, const N: usize, const L: usize>
    Lanes<Fp2<K::Prime, N>> for Fp2Lanes<K, N, L>
{
    const COUNT: usize = L;
    type Source = K;

    #[inline(never)]
    fn load(kernels: K, values: &[Fp2<K::Prime, N>]) -> Self {
        let mut parts = [[values[0].re; L]; 2];
        for (lane, value) in values.iter().enumerate() {
            (parts[0][lane], parts[1][lane]) = (value.re, value.im);
        }
        let part = |index: usize| FpLanes::<K, N, L>::load(kernels, &parts[index][..values.len()]);
        Self { parts: Two([part(0).digits, part(1).digits]), kernels }
    }

    #[inline(never)]
    fn lane(&self, index: usize) -> Fp2<K::Prime, N> {
        let part = |&digits| FpLanes::<K, N, L> { digits, kernels: self.kernels }.lane(index);
        Fp2::new(part(&self.parts.0[0]), part(&self.parts.0[1]))
    }

    fn swap_lanes(&mut self, other: &mut Self, lanes: u8) {
        let masks = masks(lanes);
        for (a, b) in self.parts.0.iter_mut().zip(&mut other.parts.0) {
            let swapped = self.kernels.swap_lanes(a, b, &masks);
            *a = swapped.0[0];
            *b = swapped.0[1];
        }
    }
}
