//! A key encapsulation mechanism on SIDH, with implicit rejection.
//! **SIDH was broken in 2022: this protects nothing.**

pub mod batch;
pub mod hazmat;

mod keys;
mod transform;

pub use keys::{Ciphertext, DecapsulationKey, EncapsulationKey, SharedKey};
