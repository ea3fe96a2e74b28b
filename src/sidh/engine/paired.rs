//! The formulas in pairs, for a single operation on the `ifma` backend.

use super::Engine;
use crate::backend::ifma::{Ifma, Vectorised};
use crate::backend::{Native, Prime};
use crate::curve::{XzCurve, XzPoint, ladder, paired};
use crate::field::lanes::{FpLanes, Lanes, PairLanes, Pairs};
use crate::field::{Fp, Fp2};

/// One operation, with each point in four lanes.
#[derive(Clone, Copy)]
pub(crate) struct Paired<const D: usize>(pub(crate) Ifma);

impl<P: Prime<N> + Vectorised<N, D>, const N: usize, const D: usize> Engine<P, N, Native>
    for Paired<D>
{
    const LANES: usize = 1;
    const PLAN: usize = 1;

    type Point = PairLanes<P, N, D>;
    type Curve = PairLanes<P, N, D>;
    type Base = FpLanes<P, N, D, 4>;

    fn load_base(self, values: &[Fp<P, N>]) -> Self::Base {
        FpLanes::load(self.0, values)
    }

    fn load_point(self, points: &[XzPoint<Fp2<P, N>>]) -> Self::Point {
        PairLanes::load(self.0, [&points[0].x, &points[0].z])
    }

    fn load_curve(self, curves: &[XzCurve<Fp2<P, N>>]) -> Self::Curve {
        PairLanes::load(self.0, curves[0].parameters().into()).map(paired::ToCurve)
    }

    fn point(point: &Self::Point, _: usize) -> XzPoint<Fp2<P, N>> {
        let [x, z] = point.elements();
        XzPoint::new(x, z)
    }

    fn curve(curve: &Self::Curve, _: usize) -> XzCurve<Fp2<P, N>> {
        let [d, c] = curve.map(paired::ToParameters).elements();
        XzCurve::new(d, c)
    }

    #[inline(never)]
    fn ladder(
        self,
        curves: &[XzCurve<Fp2<P, N>>],
        basis: &mut [Self::Point; 3],
        bits: &mut dyn Iterator<Item = u8>,
    ) {
        let curve: Self::Curve = self.load_curve(curves);
        ladder::three_point(basis, bits, PairLanes::swap_with, |power, moving, difference| {
            *moving = paired::add(moving, &power.swap(), &difference.map(paired::AsDifference));
            *power = paired::double(&curve, power);
        });
    }
}
