//! What a secret stands for: its kernel, its isogeny, and the j of a shared secret.
//!
//! Each result gives the secret away. Unlike a key, it prints, is copied freely and is never wiped,
//! and no stack is cleared behind it. Use these on secrets that exist to be studied.
//!
//! ```
//! use edwards_isogeny::p763::sidh::SecretKey5;
//! use edwards_isogeny::sidh::hazmat;
//!
//! let secret = SecretKey5::try_random(&mut getrandom::SysRng)?;
//! assert_eq!(*hazmat::isogeny(&secret).codomain(), secret.public_key().curve());
//! # Ok::<(), getrandom::Error>(())
//! ```
//!
//! A secret itself stays unprintable:
//!
//! ```compile_fail,E0277
//! fn print(secret: &edwards_isogeny::p763::sidh::SecretKey5) { println!("{secret}"); }
//! ```

use super::open::FieldOf;
use super::{Degree, OpenSet, SecretKey, SharedSecret, basis};
use crate::curve::EdwardsPoint;
#[cfg(feature = "alloc")]
use crate::isogeny::IsogenyChain;

/// P + \[k\]Q, for the secret k and its side's [`basis`].
pub fn kernel<P: OpenSet, D: Degree>(secret: &SecretKey<P, D>) -> EdwardsPoint<P::Fp2> {
    let [p, q] = basis::<P, D>();
    p.add_unchecked(&q.multiply(secret.as_bytes().as_ref()))
}

/// The isogeny with that [`kernel`], from the starting curve to the curve of the public key. It
/// needs the feature `alloc`.
#[cfg(feature = "alloc")]
pub fn isogeny<P: OpenSet, D: Degree>(secret: &SecretKey<P, D>) -> IsogenyChain<P::Fp2> {
    IsogenyChain::new(&kernel(secret), &[super::torsion::<P, D>()])
        .expect("P + [k]Q has the order of P")
}

/// The shared secret as an element of the field.
pub fn j_invariant<P: OpenSet>(shared: &SharedSecret<P>) -> P::Fp2 {
    P::Fp2::read_reduced(shared.as_ref())
}
