//! Pairs of elements of Fp2 in the lanes of the `ifma` backend.
//!
//! Nearly every (X : Z) formula treats X and Z alike, so one point fills four lanes, and a single
//! operation can keep the multiplier busy even where it has only one point to work on.

use super::Lanes;
use super::vector::FpLanes;
use crate::backend::Prime;
use crate::backend::ifma::{HasWidth, Ifma, Kernel, Matrix, Rows, Table, Two, Vector, Vectorised};
use crate::field::Fp2;

/// A linear map of a pair (a, b), as the rows of its matrix.
pub(crate) trait Map {
    const ROWS: [[i8; 2]; 2];
}

/// Declares maps by their matrices.
macro_rules! maps {
    ($($(#[$doc:meta])* $visibility:vis $name:ident = $rows:expr;)+) => {$(
        $(#[$doc])*
        $visibility struct $name;

        impl crate::field::lanes::Map for $name {
            const ROWS: [[i8; 2]; 2] = $rows;
        }
    )+};
}

pub(crate) use maps;

maps! {
    Identity = [[1, 0], [0, 1]];
}

/// One or more pairs (a, b). Sums and products act on a and on b separately.
pub(crate) trait Pairs: Copy {
    fn plus(&self, other: &Self) -> Self;
    fn square(&self) -> Self;
    /// (b, a).
    fn swap(&self) -> Self;
    fn map<M: Map>(&self, map: M) -> Self;
    /// The product and then a map, which costs nothing more.
    fn times_then<M: Map>(&self, other: &Self, map: M) -> Self;

    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        self.times_then(other, Identity)
    }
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

/// A map as the kernels read it. It must keep within the `weight` that they have room for.
const fn matrix<const L: usize>(rows: [[i8; 2]; 2], weight: i8) -> Matrix<L> {
    let (mut matrix, mut lane) = (Vector([[0; L]; 2]), 0);
    while lane < L {
        let element = lane >> 1 & 1;
        let (own, other) = (rows[element][element], rows[element][1 - element]);
        assert!(own.abs() + other.abs() <= weight, "this map would overflow the digits");
        (matrix.0[0][lane], matrix.0[1][lane]) = (own as u64, other as u64);
        lane += 1;
    }
    matrix
}

impl<P: Prime<N> + Vectorised<N, D>, const N: usize, const D: usize, const L: usize>
    PairLanes<P, N, D, L>
where
    Table<N, D>: HasWidth<L, N, D>,
{
    #[inline(always)]
    fn run<B: Rows, C: Rows>(
        &self,
        kernel: Kernel<Vector<L, D>, Vector<L, D>, B, C>,
        b: &B,
        c: &C,
    ) -> Self {
        Self(FpLanes::new(self.0.cpu, self.0.cpu.run(kernel, &self.0.digits, b, c)))
    }
}

impl<P: Prime<N> + Vectorised<N, D>, const N: usize, const D: usize, const L: usize> Pairs
    for PairLanes<P, N, D, L>
where
    Table<N, D>: HasWidth<L, N, D>,
{
    #[inline(always)]
    fn plus(&self, other: &Self) -> Self {
        self.run(P::KERNELS.width().add, &other.0.digits, &())
    }

    #[inline(always)]
    fn square(&self) -> Self {
        self.run(P::KERNELS.width().pair_square, &(), &())
    }

    #[inline(always)]
    fn swap(&self) -> Self {
        self.run(P::KERNELS.width().pair_swap, &(), &())
    }

    #[inline(always)]
    fn map<M: Map>(&self, _: M) -> Self {
        self.run(P::KERNELS.width().pair_map, &(), const { &matrix(M::ROWS, 4) })
    }

    #[inline(always)]
    fn times_then<M: Map>(&self, other: &Self, _: M) -> Self {
        self.run(P::KERNELS.width().pair_mul, &other.0.digits, const { &matrix(M::ROWS, 2) })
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
