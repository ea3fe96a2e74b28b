//! Fp and Fp2 in the lanes of the `ifma` backend, an independent element to each lane.

use core::array;
use core::marker::PhantomData;

use super::Lanes;
use crate::backend::Prime;
use crate::backend::ifma::{Complex, HasWidth, Ifma, Table, Two, Vector, Vectorised, Width};
use crate::backend::secrecy::mask;
use crate::field::{Arithmetic, Fp, Fp2};

/// `L` elements of Fp.
#[derive(Clone, Copy)]
pub(crate) struct FpLanes<P, const N: usize, const D: usize, const L: usize> {
    pub(super) digits: Vector<L, D>,
    pub(super) cpu: Ifma,
    prime: PhantomData<P>,
}

impl<P: Vectorised<N, D>, const N: usize, const D: usize, const L: usize> FpLanes<P, N, D, L>
where
    Table<N, D>: HasWidth<L, N, D>,
{
    #[inline(always)]
    pub(super) fn new(cpu: Ifma, digits: Vector<L, D>) -> Self {
        Self { digits, cpu, prime: PhantomData }
    }

    #[inline(always)]
    pub(super) fn kernels() -> Width<L, N, D> {
        P::KERNELS.width()
    }
}

impl<P: Prime<N> + Vectorised<N, D>, const N: usize, const D: usize, const L: usize> Arithmetic
    for FpLanes<P, N, D, L>
where
    Table<N, D>: HasWidth<L, N, D>,
{
    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        Self::new(self.cpu, self.cpu.run(Self::kernels().add, &self.digits, &other.digits, &()))
    }

    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        Self::new(self.cpu, self.cpu.run(Self::kernels().sub, &self.digits, &other.digits, &()))
    }

    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        Self::new(self.cpu, self.cpu.run(Self::kernels().mul, &self.digits, &other.digits, &()))
    }

    #[inline(always)]
    fn square(&self) -> Self {
        self.times(self)
    }
}

impl<P: Prime<N> + Vectorised<N, D>, const N: usize, const D: usize, const L: usize> Lanes<Fp<P, N>>
    for FpLanes<P, N, D, L>
where
    Table<N, D>: HasWidth<L, N, D>,
{
    const COUNT: usize = L;
    type Source = Ifma;

    #[inline(never)]
    fn load(cpu: Ifma, values: &[Fp<P, N>]) -> Self {
        let mut limbs = Vector([[0; L]; N]);
        for lane in 0..L {
            let value = &values[lane.min(values.len() - 1)];
            for (row, limb) in limbs.0.iter_mut().zip(&value.limbs) {
                row[lane] = *limb;
            }
        }
        Self::new(cpu, cpu.run(Self::kernels().import, &limbs, &(), &()))
    }

    #[inline(never)]
    fn lane(&self, index: usize) -> Fp<P, N> {
        Fp::from_montgomery(P::integer(&self.digits, index)) * Fp::from_montgomery(P::EXPORT)
    }

    fn swap_lanes(&mut self, other: &mut Self, lanes: u8) {
        let masks = Vector([array::from_fn(|index| mask(lanes >> index & 1))]);
        Two([self.digits, other.digits]) =
            self.cpu.run(Self::kernels().swap_lanes, &self.digits, &other.digits, &masks);
    }
}

/// Eight elements of Fp2. The real and imaginary parts are separate vectors, which allows
/// Karatsuba's three multiplications.
#[derive(Clone, Copy)]
pub(crate) struct Fp2Lanes<P, const N: usize, const D: usize> {
    pub(super) parts: Complex<D>,
    cpu: Ifma,
    prime: PhantomData<P>,
}

impl<P: Vectorised<N, D>, const N: usize, const D: usize> Fp2Lanes<P, N, D> {
    #[inline(always)]
    pub(super) fn new(cpu: Ifma, parts: Complex<D>) -> Self {
        Self { parts, cpu, prime: PhantomData }
    }

    fn part(&self, index: usize) -> FpLanes<P, N, D, 8> {
        FpLanes::new(self.cpu, self.parts.0[index])
    }
}

impl<P: Prime<N> + Vectorised<N, D>, const N: usize, const D: usize> Arithmetic
    for Fp2Lanes<P, N, D>
{
    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        Self::new(self.cpu, self.cpu.run(P::KERNELS.complex_add, &self.parts, &other.parts, &()))
    }

    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        Self::new(self.cpu, self.cpu.run(P::KERNELS.complex_sub, &self.parts, &other.parts, &()))
    }

    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        Self::new(self.cpu, self.cpu.run(P::KERNELS.complex_mul, &self.parts, &other.parts, &()))
    }

    #[inline(always)]
    fn square(&self) -> Self {
        Self::new(self.cpu, self.cpu.run(P::KERNELS.complex_square, &self.parts, &(), &()))
    }
}

impl<P: Prime<N> + Vectorised<N, D>, const N: usize, const D: usize> Lanes<Fp2<P, N>>
    for Fp2Lanes<P, N, D>
{
    const COUNT: usize = 8;
    type Source = Ifma;

    #[inline(never)]
    fn load(cpu: Ifma, values: &[Fp2<P, N>]) -> Self {
        let mut parts = [[values[0].re; 8]; 2];
        for (lane, value) in values.iter().enumerate() {
            (parts[0][lane], parts[1][lane]) = (value.re, value.im);
        }
        let part = |index: usize| FpLanes::<P, N, D, 8>::load(cpu, &parts[index][..values.len()]);
        Self::new(cpu, Two([part(0).digits, part(1).digits]))
    }

    #[inline(never)]
    fn lane(&self, index: usize) -> Fp2<P, N> {
        Fp2::new(self.part(0).lane(index), self.part(1).lane(index))
    }

    fn swap_lanes(&mut self, other: &mut Self, lanes: u8) {
        let masks = Vector([array::from_fn(|index| mask(lanes >> index & 1))]);
        for (a, b) in self.parts.0.iter_mut().zip(&mut other.parts.0) {
            Two([*a, *b]) = self.cpu.run(P::KERNELS.eight.swap_lanes, a, b, &masks);
        }
    }
}
