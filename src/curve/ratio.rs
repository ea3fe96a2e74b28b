//! A coordinate that may be infinite.

use subtle::{Choice, ConditionallySelectable, ConstantTimeEq, CtOption};

use crate::field::Field;

/// A point (numerator : denominator) of the projective line. (0 : 0) is undefined.
#[derive(Clone, Copy)]
pub(crate) struct Ratio<F>(pub(crate) F, pub(crate) F);

impl<F: Field> Ratio<F> {
    pub(crate) const ZERO: Self = Self(F::ZERO, F::ONE);
    pub(crate) const ONE: Self = Self(F::ONE, F::ONE);
    pub(crate) const INFINITY: Self = Self(F::ONE, F::ZERO);

    pub(crate) fn times(&self, other: &Self) -> Self {
        Self(self.0 * other.0, self.1 * other.1)
    }

    pub(crate) fn square(&self) -> Self {
        Self(self.0.square(), self.1.square())
    }

    pub(crate) fn negated(&self) -> Self {
        Self(-self.0, self.1)
    }

    pub(crate) fn reciprocal(&self) -> Self {
        Self(self.1, self.0)
    }

    pub(crate) fn is_infinite(&self) -> Choice {
        self.1.is_zero()
    }

    pub(crate) fn is_defined(&self) -> Choice {
        !(self.0.is_zero() & self.1.is_zero())
    }

    /// `self`, or `other` if `self` is undefined.
    pub(crate) fn or(&self, other: &Self) -> Self {
        Self::conditional_select(other, self, self.is_defined())
    }

    /// The quotient, or none if the denominator is 0.
    pub(crate) fn value(&self) -> CtOption<F> {
        let inverse = self.1.invert();
        CtOption::new(self.0 * inverse.unwrap_or(F::ZERO), inverse.is_some())
    }

    /// The quotient, or 0 if the denominator is 0.
    pub(crate) fn value_or_zero(&self) -> F {
        self.value().unwrap_or(F::ZERO)
    }

    /// [`value_or_zero`](Self::value_or_zero) of the first `K` ratios, which share an inversion.
    pub(crate) fn values_or_zero<const K: usize>(ratios: impl Iterator<Item = Self>) -> [F; K] {
        let (mut values, mut inverses, mut count) = ([F::ZERO; K], [F::ZERO; K], 0);
        for ratio in ratios.take(K) {
            Self(values[count], inverses[count]) = ratio;
            count += 1;
        }
        F::batch_invert(&mut inverses[..count]);
        for index in 0..count {
            values[index] *= inverses[index];
        }
        values
    }
}

/// Compares the quotients. Both ratios must be defined.
impl<F: Field> ConstantTimeEq for Ratio<F> {
    fn ct_eq(&self, other: &Self) -> Choice {
        (self.0 * other.1).ct_eq(&(self.1 * other.0))
    }
}

impl<F: Field> ConditionallySelectable for Ratio<F> {
    fn conditional_select(a: &Self, b: &Self, choice: Choice) -> Self {
        Self(F::conditional_select(&a.0, &b.0, choice), F::conditional_select(&a.1, &b.1, choice))
    }
}
