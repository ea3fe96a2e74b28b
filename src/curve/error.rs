//! Why a curve, a point or a kernel is refused.

use core::fmt;

use subtle::Choice;

use crate::backend::secrecy::reveal;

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
    /// The isogeny's degree is even.
    EvenDegree,
    /// The factor of a quadratic twist is a square.
    SquareTwist,
    /// The curve cannot be brought to the form that was asked for in this way, over this field.
    NoSuchForm,
}

impl CurveError {
    /// This error, unless `condition` holds.
    pub(crate) fn unless(self, condition: Choice) -> Result<(), Self> {
        // Whether the input was valid is the result that the caller asked for.
        if reveal(condition) { Ok(()) } else { Err(self) }
    }
}

impl fmt::Display for CurveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::InvalidCurve => "the parameters give no elliptic curve",
            Self::NotOnCurve => "the point is not on the curve",
            Self::KernelOrder => "the order of the kernel point is not the isogeny's degree",
            Self::EvenDegree => "the isogeny's degree is even",
            Self::SquareTwist => "the factor of a quadratic twist is a square",
            Self::NoSuchForm => "the curve has no such form over this field",
        })
    }
}

impl core::error::Error for CurveError {}
