//! Pairs of elements of Fp2 in the lanes of the `ifma` backend.
//!
//! Nearly every (X : Z) formula treats X and Z alike, so one point fills four lanes, and a single
//! operation can keep the multiplier busy even where it has only one point to work on.

use super::Lanes;
use super::vector::FpLanes;
use crate::backend::Prime;
use crate::backend::ifma::{HasWidth, Ifma, Table, Two, Vectorised};
use crate::field::Fp2;

/// One or more pairs (a, b). Sums and products act on a and on b separately.
pub(crate) trait Pairs: Copy {
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn square(&self) -> Self;
    /// [`mix`](Self::mix) of the product.
    fn times_mixed(&self, other: &Self) -> Self;

    /// (b, a).
    fn swap(&self) -> Self;
    /// (b − a, b + a). It takes (X, Z) to the twin's (W, U), and (W, U) to the point ⟨U, W⟩.
    fn mix(&self) -> Self;
    /// (b − a, a).
    fn difference_and_first(&self) -> Self;
    /// (b − a, b).
    fn difference_and_second(&self) -> Self;
    /// (a + b, b).
    fn sum_and_second(&self) -> Self;
}

/// A single pair, two of which can be joined and worked on at once.
pub(crate) trait Joinable: Pairs {
    type Two: Pairs;

    fn join(&self, other: &Self) -> Self::Two;
    fn split(two: &Self::Two) -> [Self; 2];
}

/// `L`/4 pairs.
#[derive(Clone, Copy)]
pub(crate) struct PairLanes<P, const N: usize, const D: usize, const L: usize = 4>(
    pub(super) FpLanes<P, N, D, L>,
);

macro_rules! forward {
    ($($method:ident($($other:ident)?) => $kernel:ident, $second:expr;)+) => {$(
        #[inline(always)]
        fn $method(&self $(, $other: &Self)?) -> Self {
            let (cpu, kernel) = (self.0.cpu, FpLanes::<P, N, D, L>::kernels().$kernel);
            Self(FpLanes::new(cpu, cpu.run(kernel, &self.0.digits, $second, &())))
        }
    )+};
}

impl<P: Prime<N> + Vectorised<N, D>, const N: usize, const D: usize, const L: usize> Pairs
    for PairLanes<P, N, D, L>
where
    Table<N, D>: HasWidth<L, N, D>,
{
    forward! {
        plus(other) => add, &other.0.digits;
        minus(other) => sub, &other.0.digits;
        times(other) => pair_mul, &other.0.digits;
        times_mixed(other) => pair_mul_mix, &other.0.digits;
        square() => pair_square, &();
        swap() => swap, &();
        mix() => mix, &();
        difference_and_first() => difference_and_first, &();
        difference_and_second() => difference_and_second, &();
        sum_and_second() => sum_and_second, &();
    }
}

impl<P: Prime<N> + Vectorised<N, D>, const N: usize, const D: usize> Joinable
    for PairLanes<P, N, D>
{
    type Two = PairLanes<P, N, D, 8>;

    #[inline(always)]
    fn join(&self, other: &Self) -> Self::Two {
        let cpu = self.0.cpu;
        PairLanes(FpLanes::new(cpu, cpu.run(P::KERNELS.join, &self.0.digits, &other.0.digits, &())))
    }

    #[inline(always)]
    fn split(two: &Self::Two) -> [Self; 2] {
        let cpu = two.0.cpu;
        let Two([first, second]) = cpu.run(P::KERNELS.split, &two.0.digits, &(), &());
        [Self(FpLanes::new(cpu, first)), Self(FpLanes::new(cpu, second))]
    }
}

impl<P: Prime<N> + Vectorised<N, D>, const N: usize, const D: usize> PairLanes<P, N, D> {
    pub(crate) fn load(cpu: Ifma, [a, b]: [&Fp2<P, N>; 2]) -> Self {
        Self(FpLanes::load(cpu, &[a.re, a.im, b.re, b.im]))
    }

    pub(crate) fn elements(&self) -> [Fp2<P, N>; 2] {
        [0, 2].map(|lane| Fp2::new(self.0.lane(lane), self.0.lane(lane + 1)))
    }

    /// Exchanges the two pairs if the secret `bit` is 1.
    pub(crate) fn swap_with(&mut self, other: &mut Self, bit: u8) {
        self.0.swap_lanes(&mut other.0, bit.wrapping_neg());
    }
}
