//! Why a curve, a point or a kernel is refused.

use core::fmt;

/// Why a curve, a point or a kernel is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CurveError {
    /// The parameters give no elliptic curve.
    InvalidCurve,
    /// The point does not satisfy the curve's equation.
    NotOnCurve,
    /// The kernel's generator does not have the isogeny's degree as its order.
    KernelOrder,
}

impl fmt::Display for CurveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::InvalidCurve => "the parameters give no elliptic curve",
            Self::NotOnCurve => "the point is not on the curve",
            Self::KernelOrder => "the order of the kernel point is not the isogeny's degree",
        })
    }
}

impl core::error::Error for CurveError {}
