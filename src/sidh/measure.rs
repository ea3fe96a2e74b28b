//! The exchange as an experiment: on the paper's formulas, and with its operations counted.
//!
//! ```
//! use edwards_isogeny::p763::sidh::SecretKey5;
//! use edwards_isogeny::{Backend, sidh::measure};
//!
//! let secret = SecretKey5::from_bytes(&[7; 48])?;
//! assert_eq!(measure::paper_public_key(&secret, Backend::fastest()), secret.public_key());
//! println!("{}", measure::count_public_key(&secret).fp2);
//! # Ok::<(), edwards_isogeny::Error>(())
//! ```

use core::marker::PhantomData;

use super::constants::HasTorsion;
use super::jobs::{self, Runner};
use super::protocol::{Job, Measured, OnPrime, Which};
use super::{Degree, ParameterSet, PublicKey, SecretKey, SharedSecret};
use crate::_engine::arrangement::{Arranged, Serial};
use crate::_engine::{OnLimbs, only, run_on_limbs, wiping};
use crate::backend::{Backend, LimbBackend, Native};
use crate::field::{Counted, Counter, Counts, Fp, Fp2};
use crate::isogeny::chain::Step;
use crate::isogeny::paper::PaperStep;

/// [`SecretKey::public_key`] with each isogeny computed by [Algorithm 1 or 2](crate::isogeny::paper),
/// run whole for each point. These are scalar: a vector backend runs them as `adx` does.
pub fn paper_public_key<P: ParameterSet, D: Degree>(
    secret: &SecretKey<P, D>,
    backend: Backend,
) -> PublicKey<P, D> {
    wiping(P::WIPE, || only(jobs::public_keys(&Paper(backend), [Some(secret)])))
}

/// [`SecretKey::agree`], in the manner of [`paper_public_key`].
pub fn paper_agree<P: ParameterSet, D: Degree>(
    secret: &SecretKey<P, D>,
    peer: &PublicKey<P, D::Peer>,
    backend: Backend,
) -> SharedSecret<P> {
    wiping(P::WIPE, || only(jobs::agree(&Paper(backend), [Some((secret, peer))])))
}

/// The field operations of the table, the ladder and the chain on the scalar backends. The few
/// conversions around them, such as the last inversion, are left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Cost {
    /// The operations in Fp2.
    pub fp2: Counts,
    /// The operations in Fp, which only the fixed-base table needs.
    pub fp: Counts,
}

/// Runs [`SecretKey::public_key`] on the counting field.
pub fn count_public_key<P: ParameterSet, D: Degree>(secret: &SecretKey<P, D>) -> Cost {
    count::<P, _>(|counters| jobs::public_keys(&counters, [Some(secret)]))
}

/// Runs [`SecretKey::agree`] on the counting field.
pub fn count_agree<P: ParameterSet, D: Degree>(
    secret: &SecretKey<P, D>,
    peer: &PublicKey<P, D::Peer>,
) -> Cost {
    count::<P, _>(|counters| jobs::agree(&counters, [Some((secret, peer))]))
}

fn count<P: ParameterSet, T>(operation: impl FnOnce([&Counter; 2]) -> T) -> Cost {
    let (fp2, fp) = (Counter::new(), Counter::new());
    wiping(P::WIPE, || drop(operation([&fp2, &fp])));
    Cost { fp2: fp2.take(), fp: fp.take() }
}

struct Paper(Backend);

impl<P: ParameterSet> Runner<P> for Paper {
    fn run(&self, job: Job<'_, '_>) {
        P::Protocol::run_paper(job, self.0);
    }
}

impl<P: ParameterSet> Runner<P> for [&Counter; 2] {
    fn run(&self, job: Job<'_, '_>) {
        P::Protocol::run_counted(job, *self);
    }
}

impl<P: HasTorsion<N>, const N: usize> Measured for OnPrime<P, N> {
    /// Algorithm 2 needs an inversion at each step, so the paper's formulas stay out of the lanes.
    #[inline(never)]
    fn run_paper(job: Job<'_, '_>, backend: Backend) {
        run_on_limbs(backend, PaperJob::<P, N>(job, PhantomData));
    }

    #[inline(never)]
    fn run_counted(job: Job<'_, '_>, [fp2, fp]: [&Counter; 2]) {
        job.run(Serial::<Native, Counted<'_, Fp2<P, N>>, Counted<'_, Fp<P, N>>, _>::new(fp2, fp));
    }
}

struct PaperJob<'items, 'bytes, P, const N: usize>(Job<'items, 'bytes>, PhantomData<P>);

impl<P: HasTorsion<N>, const N: usize> OnLimbs for PaperJob<'_, '_, P, N> {
    type Output = ();

    fn on_limbs<B: LimbBackend>(self) {
        let scalars = Serial::<B, Fp2<P, N, B>, Fp<P, N, B>, _>::new((), ());
        let formulas = match self.0.side {
            Which::Three => PaperStep::<_, 3>::FORMULAS,
            Which::Five => PaperStep::<_, 5>::FORMULAS,
        };
        self.0.run_with::<P, N, _>(scalars, formulas);
    }
}
