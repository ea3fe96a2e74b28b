//! `ff::Field` for both fields.

use rand_core::TryRng;
use subtle::{Choice, CtOption};

use super::{Arithmetic, Field, Fp, Fp2};
use crate::backend::{LimbBackend, Prime};

macro_rules! ff_field {
    ($field:ident, $non_square:expr) => {
        impl<P: Prime<N>, const N: usize, B: LimbBackend> ff::Field for $field<P, N, B> {
            const ZERO: Self = Field::ZERO;
            const ONE: Self = Field::ONE;

            fn try_random<R: TryRng + ?Sized>(rng: &mut R) -> Result<Self, R::Error> {
                $field::try_random(rng)
            }

            fn square(&self) -> Self {
                Arithmetic::square(self)
            }

            fn double(&self) -> Self {
                Arithmetic::double(self)
            }

            fn invert(&self) -> CtOption<Self> {
                Field::invert(self)
            }

            fn sqrt(&self) -> CtOption<Self> {
                Field::sqrt(self)
            }

            fn sqrt_ratio(numerator: &Self, denominator: &Self) -> (Choice, Self) {
                sqrt_ratio(*numerator, *denominator, $non_square)
            }
        }
    };
}

// −1 is no square in Fp, since p ≡ 3 (mod 4).
ff_field!(Fp, -<Self as Field>::ONE);
ff_field!(Fp2, first_non_square());

/// The first of 1 + i, 2 + i, … that is no square. The search depends on p alone.
fn first_non_square<P: Prime<N>, const N: usize, B: LimbBackend>() -> Fp2<P, N, B> {
    let mut candidate = Fp2::I;
    while candidate.is_square().into() {
        candidate += Fp2::ONE;
    }
    candidate
}

/// The root of the ratio, or else of the ratio times `non_square`; x/0 has a root only for x = 0.
fn sqrt_ratio<F: Field>(numerator: F, denominator: F, non_square: F) -> (Choice, F) {
    let ratio = numerator * denominator.invert().unwrap_or(F::ZERO);
    let is_square = ratio.is_square();
    let square = F::conditional_select(&(ratio * non_square), &ratio, is_square);
    let is_defined = numerator.is_zero() | !denominator.is_zero();
    (is_square & is_defined, square.sqrt().unwrap_or(F::ZERO))
}
