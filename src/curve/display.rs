//! Curves and points as text. Long numbers are cut to their ends, unless the format has the flag `#`.
//!
//! `Debug` asks nothing of the field but its own `Debug`, so it cannot divide, and shows the ratios
//! as they are stored. `Display` shows the values. Neither takes constant time.

use core::fmt::{self, Debug, Display, Formatter};

use super::{EdwardsCurve, EdwardsPoint, Ratio, XzCurve, XzPoint};
use crate::field::Field;
use crate::field::display::shortened;

/// The quotient, with ∞ as `gp` and Sage write it.
impl<F: Field + Display> Display for Ratio<F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.value().into_option() {
            Some(value) => write!(f, "{value}"),
            None => f.write_str(if self.is_defined().into() { "oo" } else { "0/0" }),
        }
    }
}

/// The equation: `x^2 + (1)*y^2 = 1 + (306880…2498)*x^2*y^2`. `{:#}` gives every digit.
impl<F: Field + Display> Display for EdwardsCurve<F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        shortened(f, format_args!("x^2 + ({})*y^2 = 1 + ({})*x^2*y^2", self.a, self.d))
    }
}

/// `(x, y)`, with `oo` for an infinite coordinate. `{:#}` gives every digit.
impl<F: Field + Display> Display for EdwardsPoint<F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        shortened(f, format_args!("({}, {})", self.x, self.y))
    }
}

/// The equation: `x^2 + y^2 = 1 + (306880…2498)*x^2*y^2`. `{:#}` gives every digit.
impl<F: Field + Display> Display for XzCurve<F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (&d, &c) = self.parameters();
        shortened(f, format_args!("x^2 + y^2 = 1 + ({})*x^2*y^2", Ratio(d, c)))
    }
}

/// `x = 7`, with `oo` for Z = 0. `{:#}` gives every digit.
impl<F: Field + Display> Display for XzPoint<F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        shortened(f, format_args!("x = {}", Ratio(self.x, self.z)))
    }
}

impl<F: Debug> Debug for Ratio<F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        shortened(f, format_args!("({:?} : {:?})", self.0, self.1))
    }
}

/// `{:#?}` gives every digit.
impl<F: Debug> Debug for EdwardsCurve<F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        shortened(f, format_args!("EdwardsCurve {{ a: {:?}, d: {:?} }}", self.a, self.d))
    }
}

/// (X : Z). `{:#?}` gives every digit.
impl<F: Debug> Debug for XzPoint<F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "XzPoint").and_then(|()| Ratio(&self.x, &self.z).fmt(f))
    }
}

/// (D : C). `{:#?}` gives every digit.
impl<F: Debug> Debug for XzCurve<F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "XzCurve").and_then(|()| Ratio(&self.d, &self.c).fmt(f))
    }
}
