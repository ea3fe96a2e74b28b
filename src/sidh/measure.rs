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

use super::group::{self, Runner, only};
use super::stack::wiping;
use super::{Degree, Job, ParameterSet, PublicKey, SecretKey, SharedSecret};
use crate::Backend;
use crate::field::{Counter, Counts};

/// [`SecretKey::public_key`] with each isogeny computed by [Algorithm 1 or 2](crate::isogeny::paper),
/// run whole for each point. These are scalar: the `ifma` backend runs them as `adx` does.
pub fn paper_public_key<P: ParameterSet, D: Degree>(
    secret: &SecretKey<P, D>,
    backend: Backend,
) -> PublicKey<P, D> {
    wiping::<P, 1, _>(|| only(group::public_keys(Paper(backend), [Some(secret)])))
}

/// [`SecretKey::agree`], in the manner of [`paper_public_key`].
pub fn paper_agree<P: ParameterSet, D: Degree>(
    secret: &SecretKey<P, D>,
    peer: &PublicKey<P, D::Peer>,
    backend: Backend,
) -> SharedSecret<P> {
    wiping::<P, 1, _>(|| only(group::agree(Paper(backend), [Some((secret, peer))])))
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
    count::<P, _>(|counters| group::public_keys(counters, [Some(secret)]))
}

/// Runs [`SecretKey::agree`] on the counting field.
pub fn count_agree<P: ParameterSet, D: Degree>(
    secret: &SecretKey<P, D>,
    peer: &PublicKey<P, D::Peer>,
) -> Cost {
    count::<P, _>(|counters| group::agree(counters, [Some((secret, peer))]))
}

fn count<P: ParameterSet, T>(operation: impl FnOnce([&Counter; 2]) -> T) -> Cost {
    let (fp2, fp) = (Counter::new(), Counter::new());
    wiping::<P, 1, _>(|| drop(operation([&fp2, &fp])));
    Cost { fp2: fp2.take(), fp: fp.take() }
}

#[derive(Clone, Copy)]
struct Paper(Backend);

impl<P: ParameterSet> Runner<P> for Paper {
    fn run(self, job: Job<'_, '_>) {
        P::run_paper(job, self.0);
    }
}

impl<P: ParameterSet> Runner<P> for [&Counter; 2] {
    fn run(self, job: Job<'_, '_>) {
        P::run_counted(job, self);
    }
}
