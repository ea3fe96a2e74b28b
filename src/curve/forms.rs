//! The isomorphisms to and from the Montgomery and short Weierstrass forms.
//!
//! The first is that of Bernstein, Birkner, Joye, Lange and Peters, "Twisted Edwards curves", with
//! x and y exchanged. Both send the identity to the point at infinity, which has no coordinates.

use subtle::CtOption;

use super::{CurveError, EdwardsCurve, EdwardsPoint, Ratio};
use crate::field::Field;

impl<F: Field> EdwardsCurve<F> {
    /// \[A, B\] of the Montgomery form Bv² = u³ + Au² + u: A = 2(a + d)/(a − d) and B = 4/(a − d).
    ///
    /// ```
    /// use edwards_isogeny::curve::EdwardsCurve;
    /// use edwards_isogeny::field::Field;
    /// use edwards_isogeny::p763::Fp;
    ///
    /// let curve = EdwardsCurve::from_montgomery([Fp::from(7), Fp::ONE])?;
    /// let point = curve.point_from_montgomery([Fp::ONE, Fp::from(3)])?;
    /// assert_eq!(point.double().to_montgomery().unwrap(), [Fp::ZERO, Fp::ZERO]);
    /// assert_eq!(curve.to_montgomery(), [Fp::from(7), Fp::ONE]);
    /// # Ok::<(), edwards_isogeny::curve::CurveError>(())
    /// ```
    pub fn to_montgomery(&self) -> [F; 2] {
        let half_b = Ratio(F::from(2), self.a - self.d).value_or_zero();
        [(self.a + self.d) * half_b, half_b.double()]
    }

    /// The curve whose [Montgomery form](Self::to_montgomery) has these \[A, B\].
    ///
    /// # Errors
    /// [`CurveError::InvalidCurve`] if A = ±2 or B = 0.
    pub fn from_montgomery([a, b]: [F; 2]) -> Result<Self, CurveError> {
        let (two, scale) = (F::from(2), b.invert().unwrap_or(F::ZERO));
        Self::new((a + two) * scale, (a - two) * scale)
    }

    /// The point that is \[u, v\] on the [Montgomery form](Self::to_montgomery).
    ///
    /// # Errors
    /// [`CurveError::NotOnCurve`] if (u, v) does not satisfy the Montgomery equation.
    pub fn point_from_montgomery(&self, [u, v]: [F; 2]) -> Result<EdwardsPoint<F>, CurveError> {
        // The Montgomery equation, times a − d.
        let right =
            u * ((self.a - self.d) * (u.square() + F::ONE) + (self.a + self.d).double() * u);
        CurveError::NotOnCurve.unless(v.double().square().ct_eq(&right))?;
        // (0, 0) is D₀ = (−1, 0).
        Ok(self.point_unchecked(Ratio(u - F::ONE, u + F::ONE), Ratio(u, v).or(&Ratio::ZERO)))
    }

    /// \[a₄, a₆\] of the short Weierstrass form y² = x³ + a₄x + a₆.
    ///
    /// # Errors
    /// [`CurveError::NoSuchForm`] in characteristic 3.
    pub fn to_weierstrass(&self) -> Result<[F; 2], CurveError> {
        let (root, scale) = self.weierstrass_substitution()?;
        let a4 = scale.square() - F::from(3) * root.square();
        Ok([a4, -root * (root.square() + a4)])
    }

    /// A curve whose [Weierstrass form](Self::to_weierstrass) has these \[a₄, a₆\]. `root` is the
    /// x of the point of order 2 that is to become D₀ = (−1, 0). The field's square root decides
    /// between E_{a,d} and E_{d,a}, which have the same form.
    ///
    /// # Errors
    /// - [`CurveError::InvalidCurve`] if 4a₄³ + 27a₆² = 0.
    /// - [`CurveError::NotOnCurve`] if (`root`, 0) is no point.
    /// - [`CurveError::NoSuchForm`] in characteristic 3, or if 3·`root`² + a₄ is no square.
    ///   Another root may then serve; if none does, the curve has no Edwards form.
    pub fn from_weierstrass([a4, a6]: [F; 2], root: F) -> Result<Self, CurveError> {
        let three = F::from(3);
        let discriminant = F::from(4) * a4.square() * a4 + F::from(27) * a6.square();
        CurveError::InvalidCurve.unless(!discriminant.is_zero())?;
        CurveError::NotOnCurve.unless((root * (root.square() + a4) + a6).is_zero())?;
        let scale = (three * root.square() + a4).sqrt();
        CurveError::NoSuchForm.unless(scale.is_some() & !three.is_zero())?;
        let (mean, half_gap) = (three * root, scale.unwrap_or(F::ZERO).double());
        Self::new(mean + half_gap, mean - half_gap)
    }

    /// The point that is \[x, y\] on the [Weierstrass form](Self::to_weierstrass).
    ///
    /// # Errors
    /// - [`CurveError::NotOnCurve`] if (x, y) does not satisfy the Weierstrass equation.
    /// - [`CurveError::NoSuchForm`] in characteristic 3.
    pub fn point_from_weierstrass(&self, [x, y]: [F; 2]) -> Result<EdwardsPoint<F>, CurveError> {
        let (root, scale) = self.weierstrass_substitution()?;
        let b = scale.invert().unwrap_or(F::ZERO);
        self.point_from_montgomery([(x - root) * b, y * b])
    }

    /// r = (a + d)/6 and s = (a − d)/4, for which (u, v) becomes (su + r, sv).
    fn weierstrass_substitution(&self) -> Result<(F, F), CurveError> {
        let twelfth = F::from(12).invert();
        CurveError::NoSuchForm.unless(twelfth.is_some())?;
        let twelfth = twelfth.unwrap_or(F::ZERO);
        Ok(((self.a + self.d).double() * twelfth, F::from(3) * (self.a - self.d) * twelfth))
    }
}

impl<F: Field> EdwardsPoint<F> {
    /// \[u, v\] on its curve's [Montgomery form](EdwardsCurve::to_montgomery), or none for the
    /// identity: u = (1 + x)/(1 − x) and v = u/y.
    pub fn to_montgomery(&self) -> CtOption<[F; 2]> {
        CtOption::new(self.montgomery_or_zeros(), !self.is_identity())
    }

    /// \[x, y\] on its curve's [Weierstrass form](EdwardsCurve::to_weierstrass), or none for the
    /// identity.
    ///
    /// # Errors
    /// [`CurveError::NoSuchForm`] in characteristic 3.
    pub fn to_weierstrass(&self) -> Result<CtOption<[F; 2]>, CurveError> {
        let (root, scale) = self.curve.weierstrass_substitution()?;
        let [u, v] = self.montgomery_or_zeros();
        Ok(CtOption::new([scale * u + root, scale * v], !self.is_identity()))
    }

    fn montgomery_or_zeros(&self) -> [F; 2] {
        let (Ratio(x, z), Ratio(y, t)) = (self.x, self.y);
        // This is 0 for the identity, and for D₀, whose image is indeed (0, 0).
        let quotient = Ratio(z + x, (z - x) * y).value_or_zero();
        [quotient * y, quotient * t]
    }
}
