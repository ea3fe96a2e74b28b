//! The formulas of [`xz`](super::xz), arranged so that each step acts on the pair (X, Z).
//!
//! A point is the pair (X, Z), and a curve the pair (C, C − D). An M or an S here is two in Fp2.

use crate::field::lanes::Pairs;

/// The curve from the pair (D, C).
#[inline(always)]
pub(crate) fn curve<T: Pairs>(d_and_c: &T) -> T {
    d_and_c.difference_and_second().swap()
}

/// The pair (D, C) of a curve.
#[inline(always)]
pub(crate) fn parameters<T: Pairs>(curve: &T) -> T {
    curve.swap().difference_and_second()
}

/// [2]P = ⟨eZ², t(e + Ct)⟩, with t = Z² − X² and e = (C − D)X². 2M + 1S.
pub(crate) fn double<T: Pairs>(curve: &T, point: &T) -> T {
    let squares = point.square();
    let ct_and_e = squares.difference_and_first().times(curve);
    ct_and_e.sum_and_second().times_mixed(&squares.difference_and_second())
}

/// (a − b, a + b) for a = X_P·Z_Q and b = Z_P·X_Q, up to sign, from P and the swapped pair of Q. 1M.
#[inline(always)]
pub(crate) fn cross<T: Pairs>(p: &T, swapped_q: &T) -> T {
    p.times_mixed(swapped_q)
}

/// (Z + X, Z − X): the form in which a difference enters [`add`].
#[inline(always)]
pub(crate) fn as_difference<T: Pairs>(point: &T) -> T {
    point.mix().swap()
}

/// P + Q = ⟨(Z_R − X_R)(a + b)², (Z_R + X_R)(a − b)²⟩, for R = P − Q. 2M + 1S.
#[inline(always)]
pub(crate) fn add<T: Pairs>(p: &T, swapped_q: &T, difference: &T) -> T {
    cross(p, swapped_q).square().times_mixed(difference)
}

/// [3]P, for x ≠ ±1. 4M + 2S.
pub(crate) fn triple<T: Pairs>(curve: &T, point: &T) -> T {
    add(&double(curve, point), &point.swap(), &as_difference(point))
}

/// [5]P, for x ≠ ±1. 6M + 3S.
pub(crate) fn quintuple<T: Pairs>(curve: &T, point: &T) -> T {
    let (swapped_double, difference) = (double(curve, point).swap(), as_difference(point));
    add(&add(point, &swapped_double, &difference), &swapped_double, &difference)
}
