//! Edwards curves, in the paper's orientation: the identity is (1, 0) and −(x, y) = (x, −y).

mod error;
pub(crate) mod ladder;
#[cfg(x86_backends)]
pub(crate) mod paired;
mod xz;

pub use error::CurveError;
pub(crate) use xz::UnitCurve;
pub use xz::{XzCurve, XzPoint};
