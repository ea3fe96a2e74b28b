//! The isomorphisms between Edwards curves of §4, properties 5 and 6.

use subtle::{Choice, ConditionallySelectable};

use super::{CurveError, EdwardsCurve, EdwardsPoint, Ratio};
use crate::field::Field;

/// (x, y) ↦ (x, cy) or (1/x, cy), between two Edwards curves.
///
/// ```
/// use edwards_isogeny::curve::EdwardsCurve;
/// use edwards_isogeny::field::Field;
/// use edwards_isogeny::p763::Fp;
///
/// let curve = EdwardsCurve::new(Fp::from(4), Fp::from(12))?;
/// let isomorphism = curve.normalize()?;
/// assert_eq!(*isomorphism.codomain(), EdwardsCurve::new(Fp::ONE, Fp::from(3))?);
///
/// let point = curve.point(-Fp::ONE, Fp::ZERO)?;
/// assert_eq!(isomorphism.inverse().map(&isomorphism.map(&point)?)?, point);
/// # Ok::<(), edwards_isogeny::curve::CurveError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Isomorphism<F> {
    domain: EdwardsCurve<F>,
    codomain: EdwardsCurve<F>,
    inverts_x: Choice,
    y_factor: Ratio<F>,
}

impl<F: Field> EdwardsCurve<F> {
    /// The isomorphism (x, y) ↦ (1/x, y) to E_{d,a} (property 5). Every class has it.
    #[must_use]
    pub fn swap_parameters(&self) -> Isomorphism<F> {
        let codomain = Self { a: self.d, d: self.a };
        Isomorphism { domain: *self, codomain, inverts_x: 1.into(), y_factor: Ratio::ONE }
    }

    /// An isomorphism to a curve with a = 1, of the form (2) or (3) (property 6). That is E_{1,d/a}
    /// if a is a square, and otherwise E_{1,a/d}.
    ///
    /// # Errors
    /// [`CurveError::NoSuchForm`] for the twisted class, where neither a nor d is a square.
    pub fn normalize(&self) -> Result<Isomorphism<F>, CurveError> {
        let inverts_x = !self.a.is_square();
        let Self { a, d } =
            Self::conditional_select(self, &self.swap_parameters().codomain, inverts_x);
        let root = a.sqrt();
        CurveError::NoSuchForm.unless(root.is_some())?;
        Ok(Isomorphism {
            domain: *self,
            codomain: Self { a: F::ONE, d: Ratio(d, a).value_or_zero() },
            inverts_x,
            y_factor: Ratio(root.unwrap_or(F::ZERO), F::ONE),
        })
    }
}

impl<F: Field> Isomorphism<F> {
    /// The curve that it maps from.
    pub fn domain(&self) -> &EdwardsCurve<F> {
        &self.domain
    }

    /// The curve that it maps to.
    pub fn codomain(&self) -> &EdwardsCurve<F> {
        &self.codomain
    }

    /// The isomorphism that undoes it.
    #[must_use]
    pub fn inverse(&self) -> Self {
        let y_factor = self.y_factor.reciprocal();
        Self { domain: self.codomain, codomain: self.domain, inverts_x: self.inverts_x, y_factor }
    }

    /// The image of a point.
    ///
    /// # Errors
    /// [`CurveError::NotOnCurve`] unless it is a point of the domain.
    pub fn map(&self, point: &EdwardsPoint<F>) -> Result<EdwardsPoint<F>, CurveError> {
        point.require_curve(&self.domain)?;
        let x = Ratio::conditional_select(&point.x, &point.x.reciprocal(), self.inverts_x);
        Ok(self.codomain.point_unchecked(x, point.y.times(&self.y_factor)))
    }
}
