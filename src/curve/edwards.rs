//! The generalized Edwards curve of §4: its invariants, and the ways to get a point on it.

use subtle::{Choice, ConditionallySelectable, ConstantTimeEq, CtOption};

use super::{CurveError, EdwardsPoint, Ratio, XzCurve, XzPoint};
use crate::backend::secrecy::reveal;
use crate::field::Field;

/// E_{a,d}: x² + a·y² = 1 + d·x²y², equation (1). A value of this type is an elliptic curve.
///
/// Every method takes constant time, up to whether it returns an error, unless its name has `vartime`.
///
/// ```
/// use edwards_isogeny::curve::{CurveClass, CurveError, EdwardsCurve};
/// use edwards_isogeny::field::Field;
/// use edwards_isogeny::p763::Fp;
///
/// let curve = EdwardsCurve::new(Fp::ONE, -Fp::ONE)?;
/// assert_eq!(curve.class(), CurveClass::Complete);
/// assert_eq!(curve.j_invariant(), Fp::from(1728));
///
/// let point = curve.point(Fp::ZERO, Fp::ONE)?;
/// assert_eq!(point.multiply(&[4]), curve.identity());
/// assert_eq!(curve.point(Fp::ONE, Fp::ONE), Err(CurveError::NotOnCurve));
/// # Ok::<(), CurveError>(())
/// ```
#[derive(Clone, Copy)]
pub struct EdwardsCurve<F> {
    pub(crate) a: F,
    pub(crate) d: F,
}

/// The three classes of §4, by the quadratic characters of a and d.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CurveClass {
    /// χ(ad) = −1: one point of order 2.
    Complete,
    /// χ(a) = χ(d) = −1: three points of order 2, of which two are singular.
    Twisted,
    /// χ(a) = χ(d) = 1: the same three points of order 2, and two singular points of order 4.
    Quadratic,
}

impl<F: Field> EdwardsCurve<F> {
    /// The curve with these parameters.
    ///
    /// # Errors
    /// [`CurveError::InvalidCurve`] if a or d is 0, or a = d.
    pub fn new(a: F, d: F) -> Result<Self, CurveError> {
        CurveError::InvalidCurve.unless(!(a.is_zero() | d.is_zero() | a.ct_eq(&d)))?;
        Ok(Self { a, d })
    }

    /// The curve E_{1,d}, for the d of `curve`.
    ///
    /// # Errors
    /// [`CurveError::InvalidCurve`] unless `curve` is [valid](XzCurve::is_valid).
    pub fn from_xz(curve: &XzCurve<F>) -> Result<Self, CurveError> {
        Self::new(F::ONE, curve.to_d().unwrap_or(F::ZERO))
    }

    /// The curve E_{1,d/a}, for work on x alone. It is this curve or its twist, and so has the same
    /// arithmetic on x.
    pub fn to_xz(&self) -> XzCurve<F> {
        XzCurve::new(self.d, self.a)
    }

    /// The parameter a.
    pub fn a(&self) -> F {
        self.a
    }

    /// The parameter d.
    pub fn d(&self) -> F {
        self.d
    }

    /// The j-invariant, 16(a² + 14ad + d²)³ / (ad(a − d)⁴).
    pub fn j_invariant(&self) -> F {
        self.to_xz().j_invariant().unwrap_or(F::ZERO)
    }

    /// The class. The time depends on it, and on nothing else.
    pub fn class(&self) -> CurveClass {
        let (a, d) = (self.a.is_square(), self.d.is_square());
        // These two bits are the class, which the caller asked for.
        match (reveal(a & d), reveal(!a & !d)) {
            (true, _) => CurveClass::Quadratic,
            (_, true) => CurveClass::Twisted,
            _ => CurveClass::Complete,
        }
    }

    /// The quadratic twist E_{ca,cd} (property 4).
    ///
    /// # Errors
    /// [`CurveError::SquareTwist`] if `c` is a square, as 0 is.
    pub fn twist(&self, c: F) -> Result<Self, CurveError> {
        CurveError::SquareTwist.unless(!c.is_square())?;
        Ok(Self { a: c * self.a, d: c * self.d })
    }

    /// The identity, O = (1, 0).
    pub fn identity(&self) -> EdwardsPoint<F> {
        self.point_unchecked(Ratio::ONE, Ratio::ZERO)
    }

    /// The point (x, y).
    ///
    /// # Errors
    /// [`CurveError::NotOnCurve`] if the point does not satisfy the curve's equation.
    pub fn point(&self, x: F, y: F) -> Result<EdwardsPoint<F>, CurveError> {
        self.projective_point([x, F::ONE], [y, F::ONE])
    }

    /// The point (X/Z, Y/T), from \[X, Z\] and \[Y, T\]. A denominator of 0 stands for ∞.
    ///
    /// # Errors
    /// [`CurveError::NotOnCurve`] if the point is not on the curve, or a coordinate is 0/0.
    pub fn projective_point(&self, x: [F; 2], y: [F; 2]) -> Result<EdwardsPoint<F>, CurveError> {
        let (x, y) = (Ratio(x[0], x[1]), Ratio(y[0], y[1]));
        let is_on_curve = y.square().ct_eq(&self.y_squared(&x));
        CurveError::NotOnCurve.unless(x.is_defined() & y.is_defined() & is_on_curve)?;
        Ok(self.point_unchecked(x, y))
    }

    /// One of the points ±P with this x, by y² = (1 − x²)/(a − dx²). Which one depends on the
    /// field's square root, and not on how `x` is scaled.
    ///
    /// # Errors
    /// [`CurveError::NotOnCurve`] if only the twist has such a point, or `x` is (0 : 0).
    #[inline(never)]
    pub fn recover_y(&self, x: &XzPoint<F>) -> Result<EdwardsPoint<F>, CurveError> {
        let x = Ratio(x.x, x.z);
        let square = self.y_squared(&x);
        let root = square.value_or_zero().sqrt();
        CurveError::NotOnCurve.unless(x.is_defined() & root.is_some())?;
        let y = Ratio(root.unwrap_or(F::ZERO), F::ONE);
        let y = Ratio::conditional_select(&y, &Ratio::INFINITY, square.is_infinite());
        Ok(self.point_unchecked(x, y))
    }

    /// The points D₁ and D₂ = (±√(a/d), ∞) of (6), or none if χ(ad) = −1.
    pub fn singular_points_of_order_2(&self) -> CtOption<[EdwardsPoint<F>; 2]> {
        let root = (self.a * self.d).sqrt();
        let x = Ratio(root.unwrap_or(F::ZERO), self.d);
        let points = [x, x.negated()].map(|x| self.point_unchecked(x, Ratio::INFINITY));
        CtOption::new(points, root.is_some())
    }

    /// The points ±F₁ = (∞, ±1/√d) of (6), or none if χ(d) = −1.
    pub fn singular_points_of_order_4(&self) -> CtOption<[EdwardsPoint<F>; 2]> {
        let root = self.d.sqrt();
        let point = self.point_unchecked(Ratio::INFINITY, Ratio(F::ONE, root.unwrap_or(F::ZERO)));
        CtOption::new([point, -point], root.is_some())
    }

    pub(crate) fn point_unchecked(&self, x: Ratio<F>, y: Ratio<F>) -> EdwardsPoint<F> {
        EdwardsPoint { curve: *self, x, y }
    }

    /// (1 − x²)/(a − dx²), which is defined for every x, since a ≠ d.
    pub(crate) fn y_squared(&self, x: &Ratio<F>) -> Ratio<F> {
        let Ratio(xx, zz) = x.square();
        Ratio(zz - xx, self.a * zz - self.d * xx)
    }
}

impl<F: Field> ConstantTimeEq for EdwardsCurve<F> {
    fn ct_eq(&self, other: &Self) -> Choice {
        self.a.ct_eq(&other.a) & self.d.ct_eq(&other.d)
    }
}

/// Compares a and d. Isomorphic curves may differ.
impl<F: Field> PartialEq for EdwardsCurve<F> {
    fn eq(&self, other: &Self) -> bool {
        self.ct_eq(other).into()
    }
}

impl<F: Field> Eq for EdwardsCurve<F> {}

impl<F: Field> ConditionallySelectable for EdwardsCurve<F> {
    fn conditional_select(a: &Self, b: &Self, choice: Choice) -> Self {
        Self {
            a: F::conditional_select(&a.a, &b.a, choice),
            d: F::conditional_select(&a.d, &b.d, choice),
        }
    }
}
