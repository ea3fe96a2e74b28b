//! The torsion bases that an operation starts from: the fixed ones, or those in the peers' keys.

use subtle::Choice;

use super::job::Item;
use super::{Error, Torsion};
use crate::backend::{LimbBackend, Prime};
use crate::curve::{XzCurve, XzPoint};
use crate::field::lanes::MAX_LANES;
use crate::field::{Field, Fp, Fp2};

/// For each lane, three points and the curve on which they are P, Q and P − Q.
pub(super) struct Bases<P, const N: usize, B> {
    points: [[XzPoint<Fp2<P, N, B>>; MAX_LANES]; 3],
    curves: [XzCurve<Fp2<P, N, B>>; MAX_LANES],
    lanes: usize,
}

impl<P: Prime<N>, const N: usize, B: LimbBackend> Bases<P, N, B> {
    /// The identity on the starting curve, d = −1.
    fn new(lanes: usize) -> Self {
        let start = XzCurve::new(-Fp2::ONE, Fp2::ONE);
        Self { points: [[XzPoint::IDENTITY; MAX_LANES]; 3], curves: [start; MAX_LANES], lanes }
    }

    #[inline(never)]
    pub(super) fn fixed(torsion: &Torsion<N>) -> Self {
        let mut bases = Self::new(1);
        for (points, [re, im]) in bases.points.iter_mut().zip(torsion.basis) {
            points[0].x = Fp2::new(Fp::from_montgomery(re), Fp::from_montgomery(im));
        }
        bases
    }

    /// Applies the rules `range` and `curve`. The lane of a refused key computes in vain.
    #[inline(never)]
    pub(super) fn of_peers(items: &mut [Item<'_>]) -> Self {
        let mut bases = Self::new(items.len());
        for (lane, item) in items.iter_mut().enumerate() {
            let (mut basis, mut in_range) = ([XzPoint::IDENTITY; 3], Choice::from(1));
            for (index, bytes) in item.peer.chunks(16 * N).enumerate() {
                let (x, is_reduced) = Fp2::decode(bytes);
                in_range &= is_reduced;
                basis[index].x = x;
                bases.points[index][lane].x = x;
            }
            match (bool::from(in_range), XzCurve::from_basis(&basis).into_option()) {
                (false, _) => item.refusal = Some(Error::Range),
                (true, None) => item.refusal = Some(Error::Curve),
                (true, Some(curve)) => bases.curves[lane] = curve,
            }
        }
        bases
    }

    /// P, Q or P − Q of each lane.
    pub(super) fn points(&self, index: usize) -> &[XzPoint<Fp2<P, N, B>>] {
        &self.points[index][..self.lanes]
    }

    pub(super) fn curves(&self) -> &[XzCurve<Fp2<P, N, B>>] {
        &self.curves[..self.lanes]
    }
}
