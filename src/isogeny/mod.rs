//! Isogenies of odd degree between Edwards curves.

pub(crate) mod chain;
mod five;
#[cfg(x86_backends)]
pub(crate) mod paired;
pub mod paper;
mod three;

pub use chain::{chain3, chain5};
pub use five::Isogeny5;
pub use three::Isogeny3;
