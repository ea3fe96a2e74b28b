#![doc = include_str!("../README.md")]
#![no_std]
#![deny(unsafe_code)]
#![warn(clippy::integer_division_remainder_used)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(test, feature = "capi", feature = "unstable-testing"))]
extern crate std;

pub mod backend;
#[cfg(feature = "capi")]
#[doc(hidden)]
pub mod capi;
#[cfg(feature = "csidh")]
pub mod csidh;
pub mod curve;
pub mod field;
pub mod isogeny;
pub mod kem;
pub mod pairing;
pub mod sidh;

#[cfg(feature = "serde")]
mod serialization;
mod sets;
// Any name that starts with a letter and is not reserved may be that of a user's parameter set.
#[path = "engine/mod.rs"]
mod _engine;

pub use _engine::{Error, HexError};
pub use backend::Backend;
pub use sets::*;

// The crates whose types and traits appear in this API.
pub use ::{crypto_bigint, hybrid_array, rand_core, subtle, zeroize};

#[cfg(feature = "ff")]
pub use ::ff;

/// Runs the Rust samples of the manual.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../docs/adding-a-prime.md")]
    struct AddingAPrime;
    #[doc = include_str!("../docs/csidh.md")]
    struct Csidh;
    #[doc = include_str!("../docs/linking.md")]
    struct Linking;
}
