//! Which arrangement suits each vector backend.

use super::paired::Paired;
use super::{Arranged, Costs, OverFp2, Serial};
use crate::_engine::InLanes;
use crate::backend::avx2::Avx2;
use crate::backend::ifma::Ifma;
use crate::backend::vector::{ComplexKernels, Conversions, JoinKernels, PairKernels};
use crate::backend::{Native, Prime};
use crate::field::lanes::{Fp2Lanes, FpLanes};
use crate::isogeny::paired::{InTwos, Singly};

/// A point fills the four lanes, so a batch has nothing left to share and runs its items in turn.
impl<P: Prime<N>, const N: usize, W: Arranged<P, N>> InLanes<Avx2<P>> for OverFp2<P, N, W>
where
    Avx2<P>: PairKernels<4> + Conversions<4, N, Prime = P>,
{
    #[inline(never)]
    fn in_lanes(self, kernels: Avx2<P>) {
        self.work.run(Paired::<_, Singly>::new(kernels, Costs::Pairs));
    }
}

impl<P: Prime<N>, const N: usize, W: Arranged<P, N>> InLanes<Ifma<P>> for OverFp2<P, N, W>
where
    Ifma<P>: JoinKernels
        + ComplexKernels<8>
        + Conversions<4, N, Prime = P>
        + Conversions<8, N, Prime = P>,
{
    #[inline(never)]
    fn in_lanes(self, kernels: Ifma<P>) {
        /// With fewer items than this, the empty lanes of a batch cost more than pairs do.
        const SMALLEST_BATCH: usize = 7;
        if self.work.count() < SMALLEST_BATCH {
            self.work.run(Paired::<_, InTwos>::new(kernels, Costs::JoinedPairs));
        } else {
            type Batch<K, const N: usize> = Serial<Native, Fp2Lanes<K, N, 8>, FpLanes<K, N, 8>, K>;
            self.work.run(Batch::<_, N>::new(kernels, kernels));
        }
    }
}
