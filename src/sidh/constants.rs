//! What `build.rs` derives for a set: its torsion bases, their tables, and the strategies.

use crate::_engine::arrangement::Costs;
use crate::backend::Prime;
use crate::curve::comb::{Anchor, Comb};

/// A prime with both 3- and 5-torsion.
pub(crate) trait HasTorsion<const N: usize>: Prime<N> {
    const THREE: &'static Torsion<N>;
    const FIVE: &'static Torsion<N>;
}

/// The ℓ^e-torsion of the starting curve. Field elements are Montgomery limbs.
pub(crate) struct Torsion<const N: usize> {
    pub(crate) exponent: usize,
    pub(crate) secret_bits: usize,
    /// x(P), x(Q) and x(P − Q), each as its real and imaginary part.
    pub(crate) basis: [[[u64; N]; 2]; 3],
    /// None if the prime is too large for the tables to fit.
    pub(crate) comb: Option<Comb>,
    pub(crate) plans: &'static [Plan<N>],
}

/// The optimal strategies for one arrangement.
pub(crate) struct Plan<const N: usize> {
    pub(crate) costs: Costs,
    /// The points with which `Public` starts, highest first.
    pub(crate) anchors: &'static [Anchor<N>],
    /// The multiplications in each later descent of `Public`.
    pub(crate) public: &'static [u16],
    /// The multiplications in each descent of `Agree`.
    pub(crate) agree: &'static [u16],
}

impl<const N: usize> Torsion<N> {
    pub(super) fn plan(&self, costs: Costs) -> &Plan<N> {
        self.plans.iter().find(|plan| plan.costs == costs).expect("build.rs plans each arrangement")
    }
}
