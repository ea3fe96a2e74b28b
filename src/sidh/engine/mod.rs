//! The arrangements in which the protocol can run.
//!
//! The protocol does its few conversions and comparisons on scalars, and hands the long stretches
//! to an [`Engine`], which holds the points of one or more operations in its own form.

#[cfg(x86_backends)]
mod paired;
mod serial;

use crate::backend::{LimbBackend, Prime};
use crate::curve::{XzCurve, XzPoint};
use crate::field::lanes::Lanes;
use crate::field::{Fp, Fp2};
#[cfg(x86_backends)]
pub(super) use paired::Paired;
pub(super) use serial::Serial;

pub(super) trait Engine<P: Prime<N>, const N: usize, B: LimbBackend>: Copy {
    /// The operations that run at once.
    const LANES: usize;
    /// The place of this arrangement in `Torsion::plans`.
    const PLAN: usize;

    type Point: Copy;
    type Curve;
    /// The elements of Fp that the comb works on at once: a multiple of `LANES`.
    type Base: Lanes<Fp<P, N, B>>;

    /// Each takes a value for each lane. Lanes past the end of the slice repeat the last one.
    fn load_base(self, values: &[Fp<P, N, B>]) -> Self::Base;
    fn load_point(self, points: &[XzPoint<Fp2<P, N, B>>]) -> Self::Point;
    fn load_curve(self, curves: &[XzCurve<Fp2<P, N, B>>]) -> Self::Curve;

    fn point(point: &Self::Point, lane: usize) -> XzPoint<Fp2<P, N, B>>;
    fn curve(curve: &Self::Curve, lane: usize) -> XzCurve<Fp2<P, N, B>>;

    /// Leaves P + [k]Q in `basis[0]`, as [`three_point`](crate::curve::ladder::three_point) does.
    fn ladder(
        self,
        curves: &[XzCurve<Fp2<P, N, B>>],
        basis: &mut [Self::Point; 3],
        bits: &mut dyn Iterator<Item = u8>,
    );
}
