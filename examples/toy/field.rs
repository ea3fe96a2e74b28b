//! A field small enough to list, as an instance of the open `Field` trait. It is not constant time.

use std::cell::Cell;
use std::fmt;
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use edwards_isogeny::field::{Arithmetic, Field, FiniteField};
use edwards_isogeny::rand_core::TryRng;
use edwards_isogeny::subtle::{Choice, ConditionallySelectable, ConstantTimeEq, CtOption};

/// `re + im·w` in the field that this thread last [selected](Self::select). With the modulus
/// outside the type, one compiled copy of the library serves every small field.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Toy {
    re: u32,
    im: u32,
}

#[derive(Clone, Copy)]
struct Selected {
    p: u32,
    /// The number of elements: p or p².
    size: u32,
    /// w², the least non-square modulo p.
    non_square: u32,
}

thread_local! {
    static SELECTED: Cell<Selected> = const { Cell::new(Selected { p: 0, size: 0, non_square: 0 }) };
}

/// Unlike `LocalKey::get`, this is inlined without link-time optimization too.
#[inline]
fn selected() -> Selected {
    SELECTED.try_with(Cell::get).expect("a `Cell` has no destructor")
}

impl Toy {
    /// Computes from now on in Fp or in Fp2 = Fp(w), for an `extension` of 1 or 2.
    pub fn select(p: u32, extension: u32) {
        assert!((3..1024).contains(&p) && (2..p).all(|k| !p.is_multiple_of(k)), "p = {p}");
        assert!(matches!(extension, 1 | 2), "an extension of degree {extension}");
        let non_square = (2..p).find(|&n| (1..p).all(|root| root * root % p != n)).unwrap();
        SELECTED.set(Selected { p, size: p.pow(extension), non_square });
    }

    /// The residue of an integer.
    pub fn new(value: i64) -> Self {
        Self { re: value.rem_euclid(selected().p.into()) as u32, im: 0 }
    }

    /// The element with `re + p·im = index`.
    pub fn at(index: u32) -> Self {
        Self { re: index % selected().p, im: index / selected().p }
    }

    /// Every element.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..selected().size).map(Self::at)
    }

    /// Most fields have no w, and a division is the dearest step here.
    fn reduce(re: u32, im: u32, p: u32) -> Self {
        Self { re: re % p, im: if im < p { im } else { im % p } }
    }
}

impl Arithmetic for Toy {
    fn plus(&self, other: &Self) -> Self {
        Self::reduce(self.re + other.re, self.im + other.im, selected().p)
    }

    fn minus(&self, other: &Self) -> Self {
        let p = selected().p;
        Self::reduce(self.re + p - other.re, self.im + p - other.im, p)
    }

    fn times(&self, other: &Self) -> Self {
        let Selected { p, non_square, .. } = selected();
        let re = self.re * other.re + non_square * self.im * other.im;
        Self::reduce(re, self.re * other.im + self.im * other.re, p)
    }

    fn square(&self) -> Self {
        self.times(self)
    }
}

impl Field for Toy {
    const ZERO: Self = Self { re: 0, im: 0 };
    const ONE: Self = Self { re: 1, im: 0 };

    fn invert(&self) -> CtOption<Self> {
        CtOption::new(self.pow_vartime(&[u64::from(selected().size) - 2]), !self.is_zero())
    }

    fn sqrt(&self) -> CtOption<Self> {
        let root = Self::all().find(|root| root.square() == *self);
        CtOption::new(root.unwrap_or(Self::ZERO), u8::from(root.is_some()).into())
    }
}

impl FiniteField for Toy {
    fn characteristic() -> impl AsRef<[u64]> {
        [selected().p.into()]
    }

    fn extension_degree() -> u32 {
        selected().size.ilog(selected().p)
    }

    fn try_random<R: TryRng + ?Sized>(rng: &mut R) -> Result<Self, R::Error> {
        Ok(Self::at((rng.try_next_u64()? % u64::from(selected().size)) as u32))
    }
}

macro_rules! operator {
    ($operator:ident $function:ident, $assign:ident $assign_function:ident, $method:ident) => {
        impl $operator for Toy {
            type Output = Self;

            fn $function(self, other: Self) -> Self {
                self.$method(&other)
            }
        }

        impl $assign for Toy {
            fn $assign_function(&mut self, other: Self) {
                *self = self.$method(&other);
            }
        }
    };
}

operator!(Add add, AddAssign add_assign, plus);
operator!(Sub sub, SubAssign sub_assign, minus);
operator!(Mul mul, MulAssign mul_assign, times);

impl Neg for Toy {
    type Output = Self;

    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

impl From<u64> for Toy {
    fn from(value: u64) -> Self {
        Self { re: (value % u64::from(selected().p)) as u32, im: 0 }
    }
}

impl ConstantTimeEq for Toy {
    fn ct_eq(&self, other: &Self) -> Choice {
        u8::from(self == other).into()
    }
}

impl ConditionallySelectable for Toy {
    fn conditional_select(a: &Self, b: &Self, choice: Choice) -> Self {
        if choice.into() { *b } else { *a }
    }
}

/// As the paper writes a residue: between −p/2 and p/2.
impl fmt::Debug for Toy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let p = i64::from(selected().p);
        let [re, im] = [self.re, self.im].map(|part| (i64::from(part) + p / 2) % p - p / 2);
        if im == 0 { write!(f, "{re}") } else { write!(f, "{re}{im:+}w") }
    }
}
