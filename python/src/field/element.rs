//! [`Element`], the one type on which the library's generic code is compiled here.

use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use crypto_bigint::{RandomMod, U2048};
use edwards_isogeny::field::{Arithmetic, Field, FiniteField};
use edwards_isogeny::rand_core::TryRng;
use edwards_isogeny::subtle::{Choice, ConditionallySelectable, ConstantTimeEq, CtOption};

use super::built_in::Residue;
use super::current;

/// A value in the field that this thread has [entered](super::AnyField::enter). Only that field's
/// kernels can read it. Nothing here takes constant time.
#[derive(Clone, Copy, Debug)]
pub enum Element {
    /// The constants of `Field`, which are fixed before any prime is known.
    Zero,
    One,
    BuiltIn(Residue),
    /// The real and the imaginary part, in Montgomery form.
    RunTime([U2048; 2]),
}

impl Arithmetic for Element {
    fn plus(&self, other: &Self) -> Self {
        current(|field| field.plus(self, other))
    }

    fn minus(&self, other: &Self) -> Self {
        current(|field| field.minus(self, other))
    }

    fn times(&self, other: &Self) -> Self {
        current(|field| field.times(self, other))
    }

    fn square(&self) -> Self {
        current(|field| field.square(self))
    }
}

impl Field for Element {
    const ZERO: Self = Self::Zero;
    const ONE: Self = Self::One;

    fn invert(&self) -> CtOption<Self> {
        or_none(current(|field| field.invert(self)))
    }

    fn sqrt(&self) -> CtOption<Self> {
        or_none(current(|field| field.sqrt(self)))
    }

    fn is_square(&self) -> Choice {
        u8::from(current(|field| field.is_square(self))).into()
    }
}

impl FiniteField for Element {
    fn characteristic() -> impl AsRef<[u64]> {
        super::limbs(&current(|field| field.prime()).to_le_bytes())
    }

    fn extension_degree() -> u32 {
        if current(|field| field.is_quadratic()) { 2 } else { 1 }
    }

    fn try_random<R: TryRng + ?Sized>(rng: &mut R) -> Result<Self, R::Error> {
        let prime = current(|field| field.prime()).to_nz().expect("p is not 0");
        let mut parts = [U2048::ZERO; 2];
        for part in &mut parts[..Self::extension_degree() as usize] {
            *part = U2048::try_random_mod_vartime(rng, &prime)?;
        }
        Ok(current(|field| field.element(&parts)))
    }
}

fn or_none(value: Option<Element>) -> CtOption<Element> {
    CtOption::new(value.unwrap_or(Element::Zero), u8::from(value.is_some()).into())
}

macro_rules! operators {
    ($($operator:ident $function:ident, $assign:ident $assign_function:ident, $method:ident;)*) => {$(
        impl $operator for Element {
            type Output = Self;

            fn $function(self, other: Self) -> Self {
                self.$method(&other)
            }
        }

        impl $assign for Element {
            fn $assign_function(&mut self, other: Self) {
                *self = self.$method(&other);
            }
        }
    )*};
}

operators! {
    Add add, AddAssign add_assign, plus;
    Sub sub, SubAssign sub_assign, minus;
    Mul mul, MulAssign mul_assign, times;
}

impl Neg for Element {
    type Output = Self;

    fn neg(self) -> Self {
        Self::Zero.minus(&self)
    }
}

impl From<u64> for Element {
    fn from(value: u64) -> Self {
        current(|field| field.element(&[value.into(), U2048::ZERO]))
    }
}

impl PartialEq for Element {
    fn eq(&self, other: &Self) -> bool {
        current(|field| field.equal(self, other))
    }
}

impl Eq for Element {}

impl ConstantTimeEq for Element {
    fn ct_eq(&self, other: &Self) -> Choice {
        u8::from(self == other).into()
    }
}

impl ConditionallySelectable for Element {
    fn conditional_select(a: &Self, b: &Self, choice: Choice) -> Self {
        if choice.into() { *b } else { *a }
    }
}
