//! The operations in Fp that the scalar backends do, counted on the real code.
//!
//! [`Counts::square_roots`] counts the Legendre symbols.
//!
//! ```no_run
//! use edwards_isogeny::csidh::ctidh512::{PublicKey, SecretKey};
//! use edwards_isogeny::csidh::measure;
//!
//! println!("{}", measure::count_action(&SecretKey::from_seed(&[7; 32]), &PublicKey::BASE));
//! ```

use super::job::Job;
use super::{ParameterSet, PublicKey, SecretKey};
use crate::field::{Counter, Counts};

/// Runs [`SecretKey::agree`] on the counting field. The count varies with the points that are
/// drawn, by a few per cent, so take the mean over several secrets.
pub fn count_action<P: ParameterSet>(secret: &SecretKey<P>, key: &PublicKey<P>) -> Counts {
    let (counter, mut image) = (Counter::new(), zeroize::Zeroizing::new(*key.as_bytes()));
    secret.act((*image).as_mut(), &|job| P::run_counted(job, &counter));
    counter.take()
}

/// Runs the validation of [`PublicKey::from_bytes`] on the counting field.
pub fn count_validation<P: ParameterSet>(key: &PublicKey<P>) -> Counts {
    let counter = Counter::new();
    P::run_counted(Job::Validate(key.as_ref()), &counter).expect("a public key is valid");
    counter.take()
}
