//! CSIDH, a key exchange on isogenies of odd degree that still stands, with the keys and bytes of
//! the C library highctidh.
//!
//! No set is standardised, and their security against quantum attacks is disputed: read
//! `docs/csidh.md` before you rely on one.
//!
//! ```
//! use edwards_isogeny::csidh::ctidh512::{PublicKey, SecretKey};
//!
//! // Real secrets come from `SecretKey::try_random`.
//! let (alice, bob) = (SecretKey::from_seed(&[1; 32]), SecretKey::from_seed(&[2; 32]));
//! let sent = *bob.public_key().as_bytes();
//!
//! let shared = alice.agree(&PublicKey::from_bytes(&sent)?);
//! assert_eq!(shared, bob.agree(&alice.public_key()));
//! # Ok::<(), edwards_isogeny::Error>(())
//! ```
//!
//! | Set | Bits of p | Secrets | Secret, public key: bytes |
//! |---|--:|--:|--:|
//! | [`ctidh511`] | 511 | 2^220 | 74, 64 |
//! | [`ctidh512`] | 511 | 2^256 | 74, 64 |
//! | [`ctidh1024`] | 1020 | 2^256 | 130, 128 |
//! | [`ctidh2048`] | 2047 | 2^220 | 231, 256 |
//!
//! # How it works
//!
//! The prime is p = 4·∏ℓ − 1, for many small odd primes ℓ. A public key is a supersingular curve
//! y² = x³ + Ax² + x over Fp, which is the Edwards curve with d = (A − 2)/(A + 2). A secret has an
//! exponent e for each ℓ, and acts on a curve by |e| isogenies of degree ℓ. Their kernels lie on the
//! curve if e > 0 and on its twist if e < 0. Actions commute, so both sides reach the same curve.
//!
//! To read the source, start with `keys.rs`, and then `action.rs`, which is CTIDH. That draws its
//! points in `points.rs`, follows the plan that `build.rs` has made (`plan.rs`), and leaves the bulk
//! of the work to an arrangement of the formulas of [`curve`](crate::curve) and
//! [`isogeny`](crate::isogeny) (`arrangement.rs`, and `lanes.rs` on `ifma`). `job.rs` joins the keys to all this.

// A set's module stands beside these, so `build/csidh_file.rs` reserves their names.
mod action;
mod arrangement;
mod job;
mod keys;
#[cfg(x86_backends)]
mod lanes;
pub mod measure;
mod plan;
mod points;
mod sampler;
mod set;
#[cfg(test)]
mod tests;

pub use keys::{PublicKey, SecretKey, SharedSecret};
pub use sampler::SampleError;
pub use set::ParameterSet;
use set::csidh_items;

include!(concat!(env!("OUT_DIR"), "/csidh_sets.rs"));
