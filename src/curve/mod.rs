//! Edwards curves, in the paper's orientation: the identity is (1, 0) and −(x, y) = (x, −y).
//!
//! | Types | Hold | For |
//! |---|---|---|
//! | [`EdwardsCurve`], [`EdwardsPoint`] | Any E_{a,d}, and both coordinates | The whole group, and the other forms of a curve |
//! | [`XzCurve`], [`XzPoint`] | E_{1,d}, and x alone | Speed |

mod edwards;
mod error;
mod forms;
mod isomorphism;
pub(crate) mod ladder;
#[cfg(x86_backends)]
pub(crate) mod paired;
mod point;
mod ratio;
mod xz;

pub use edwards::{CurveClass, EdwardsCurve};
pub use error::CurveError;
pub use isomorphism::Isomorphism;
pub use point::EdwardsPoint;
pub(crate) use ratio::Ratio;
pub(crate) use xz::UnitCurve;
pub use xz::{XzCurve, XzPoint};
