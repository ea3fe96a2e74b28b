//! Each field type of the library behind one interface on bytes, so that the tests compile once.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::iter::{Product, Sum};
use std::marker::PhantomData;
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use edwards_isogeny::backend::{ByteArray, LimbBackend, Native, Portable};
use edwards_isogeny::crypto_bigint::Uint;
use edwards_isogeny::field::{Field, Fp, Fp2, Prime};
use edwards_isogeny::zeroize::Zeroize;

use crate::fuzz::targets::script::{Failure, Script};

pub type Bytes = Vec<u8>;

/// An operation on the operands a, b, c and d, of which it may use only the first few.
#[derive(Clone, Copy, Debug)]
pub enum Operation<'a> {
    /// a + b, a − b, ab, a², 2a and −a.
    Ring,
    /// ab, ab + cd, ab + cd + ab + cd + ab, and ab − cd.
    Products,
    /// The six forms of each of +, − and ·, and then −&a.
    Operators,
    /// The sum and the product of any number of operands, by value and by reference.
    Folds,
    /// 1/a, or nothing.
    Invert,
    /// `batch_invert` of any number of operands.
    BatchInvert,
    /// √a, or nothing.
    Sqrt,
    Pow(&'a [u64]),
    /// The selection from a and b, the assignment of b to a, and both after a swap.
    Select(bool),
    /// 0, 1, the default, this integer, and a after `zeroize`.
    Constants(u64),
    /// For Fp2: i, and of a the conjugate, the norm, and the real part by way of `From<Fp>`.
    Parts,
}

pub trait Subject {
    fn name(&self) -> &'static str;
    /// 1 for Fp and 2 for Fp2.
    fn degree(&self) -> usize;
    fn apply(&self, operation: Operation<'_>, operands: &[Bytes]) -> Vec<Bytes>;
    /// `from_bytes`.
    fn decode(&self, bytes: &[u8]) -> Option<Bytes>;
    /// `from_uint` and `to_uint` of each part.
    fn through_uint(&self, bytes: &[u8]) -> Bytes;
    fn random(&self, script: &mut Script<'_>) -> Result<Bytes, Failure>;
    /// `character` and `is_square`.
    fn character(&self, a: &[u8]) -> (i8, bool);
    /// `==`, `ct_eq`, whether the hashes are equal, and whether a − b `is_zero`.
    fn equalities(&self, a: &[u8], b: &[u8]) -> [bool; 4];
    fn debug(&self, a: &[u8]) -> String;
}

/// p, and Fp and Fp2 on each limb backend.
pub fn subjects<P, const N: usize, const W: usize>() -> (Bytes, [Box<dyn Subject>; 4])
where
    P: Prime<N, Uint = Uint<W>>,
{
    let modulus = Fp::<P, N>::modulus().to_le_bytes().to_vec();
    let subjects: [Box<dyn Subject>; 4] = [
        Box::new(PhantomData::<Fp<P, N, Portable>>),
        Box::new(PhantomData::<Fp<P, N, Native>>),
        Box::new(PhantomData::<Fp2<P, N, Portable>>),
        Box::new(PhantomData::<Fp2<P, N, Native>>),
    ];
    (modulus, subjects)
}

/// What `Fp` and `Fp2` offer outside `Field`.
trait Element: Field + Default + Hash + Zeroize + Sum + Product {
    const DEGREE: usize;
    fn parse(bytes: &[u8]) -> Option<Self>;
    fn write(&self) -> Bytes;
    fn through_uint(bytes: &[u8]) -> Bytes;
    fn random(script: &mut Script<'_>) -> Result<Self, Failure>;
    fn parts(&self) -> Vec<Self>;
}

fn array<A: ByteArray>(bytes: &[u8]) -> A {
    let mut array = A::ZERO;
    array.as_mut().copy_from_slice(bytes);
    array
}

impl<P, const N: usize, const W: usize, B: LimbBackend> Element for Fp<P, N, B>
where
    P: Prime<N, Uint = Uint<W>>,
{
    const DEGREE: usize = 1;

    #[inline(never)]
    fn parse(bytes: &[u8]) -> Option<Self> {
        Self::from_bytes(&array(bytes)).into()
    }

    #[inline(never)]
    fn write(&self) -> Bytes {
        self.to_bytes().as_ref().into()
    }

    #[inline(never)]
    fn through_uint(bytes: &[u8]) -> Bytes {
        let value = Self::from_uint(&Uint::from_le_slice(bytes));
        assert_eq!(*value.to_uint().to_le_bytes(), *store(&value));
        value.with_backend::<Portable>().write()
    }

    fn random(script: &mut Script<'_>) -> Result<Self, Failure> {
        Self::try_random(script)
    }

    fn parts(&self) -> Vec<Self> {
        Vec::new()
    }
}

impl<P, const N: usize, const W: usize, B: LimbBackend> Element for Fp2<P, N, B>
where
    P: Prime<N, Uint = Uint<W>>,
{
    const DEGREE: usize = 2;

    #[inline(never)]
    fn parse(bytes: &[u8]) -> Option<Self> {
        Self::from_bytes(&array(bytes)).into()
    }

    #[inline(never)]
    fn write(&self) -> Bytes {
        self.to_bytes().as_ref().into()
    }

    fn through_uint(bytes: &[u8]) -> Bytes {
        let part = |bytes| Fp::from_uint(&Uint::from_le_slice(bytes));
        Self::new(part(&bytes[..8 * N]), part(&bytes[8 * N..])).with_backend::<Portable>().write()
    }

    fn random(script: &mut Script<'_>) -> Result<Self, Failure> {
        Self::try_random(script)
    }

    fn parts(&self) -> Vec<Self> {
        vec![Self::I, self.conjugate(), self.norm().into(), self.re.into()]
    }
}

fn load<F: Element>(bytes: &[u8]) -> F {
    F::parse(bytes).expect("a value below p was refused")
}

/// Encoding reduces, so alone it would hide a result that is held as x + p.
#[inline(never)]
fn store<F: Element>(value: &F) -> Bytes {
    let bytes = value.write();
    assert!(F::parse(&bytes) == Some(*value), "a second form of {value:?}");
    bytes
}

impl<F> Subject for PhantomData<F>
where
    for<'a> F: Element + Add<&'a F, Output = F> + Sub<&'a F, Output = F> + Mul<&'a F, Output = F>,
    for<'a> F: AddAssign<&'a F> + SubAssign<&'a F> + MulAssign<&'a F>,
    for<'a> F: Sum<&'a F> + Product<&'a F>,
    for<'a> &'a F: Add<F, Output = F> + Sub<F, Output = F> + Mul<F, Output = F>,
    for<'a> &'a F: Add<Output = F> + Sub<Output = F> + Mul<Output = F> + Neg<Output = F>,
{
    fn name(&self) -> &'static str {
        std::any::type_name::<F>()
    }

    fn degree(&self) -> usize {
        F::DEGREE
    }

    fn apply(&self, operation: Operation<'_>, operands: &[Bytes]) -> Vec<Bytes> {
        let mut values: Vec<F> = Vec::new();
        for operand in operands {
            values.push(load(operand));
        }
        let zero = F::ZERO;
        let operand = |index: usize| values.get(index).unwrap_or(&zero);
        let (a, b, c, d) = (operand(0), operand(1), operand(2), operand(3));
        let mut results: Vec<Bytes> = Vec::new();
        let mut keep = |value: &F| results.push(store(value));
        let keep: &mut dyn FnMut(&F) = std::hint::black_box(&mut keep);

        macro_rules! keep {
            ($($value:expr),+) => {{ $(keep(&$value);)+ }};
        }
        macro_rules! forms {
            ($binary:tt $assign:tt) => {{
                let (mut by_value, mut by_reference) = (*a, *a);
                by_value $assign *b;
                by_reference $assign b;
                keep!(*a $binary *b, *a $binary b, a $binary *b, a $binary b, by_value, by_reference);
            }};
        }
        match operation {
            Operation::Ring => {
                keep!(a.plus(b), a.minus(b), a.times(b), a.square(), a.double(), -*a)
            }
            Operation::Products => keep!(
                F::sum_of_products([(a, b)]),
                F::sum_of_products([(a, b), (c, d)]),
                F::sum_of_products([(a, b), (c, d), (a, b), (c, d), (a, b)]),
                F::difference_of_products([(a, b), (c, d)])
            ),
            Operation::Operators => {
                forms!(+ +=);
                forms!(- -=);
                forms!(* *=);
                keep!(-a);
            }
            Operation::Folds => {
                let items = || values.iter();
                keep!(items().copied().sum(), items().sum());
                keep!(items().copied().product(), items().product());
            }
            Operation::Invert => a.invert().into_option().iter().for_each(keep),
            Operation::BatchInvert => {
                F::batch_invert(&mut values);
                values.iter().for_each(keep);
            }
            Operation::Sqrt => a.sqrt().into_option().iter().for_each(keep),
            Operation::Pow(exponent) => keep!(a.pow_vartime(exponent)),
            Operation::Select(choice) => {
                let (choice, mut assigned, mut x, mut y) = (u8::from(choice).into(), *a, *a, *b);
                assigned.conditional_assign(b, choice);
                F::conditional_swap(&mut x, &mut y, choice);
                keep!(F::conditional_select(a, b, choice), assigned, x, y);
            }
            Operation::Constants(integer) => {
                let mut wiped = *a;
                wiped.zeroize();
                keep!(F::ZERO, F::ONE, F::default(), F::from(integer), wiped);
            }
            Operation::Parts => a.parts().iter().for_each(keep),
        }
        results
    }

    fn decode(&self, bytes: &[u8]) -> Option<Bytes> {
        F::parse(bytes).as_ref().map(store)
    }

    fn through_uint(&self, bytes: &[u8]) -> Bytes {
        F::through_uint(bytes)
    }

    fn random(&self, script: &mut Script<'_>) -> Result<Bytes, Failure> {
        Ok(store(&F::random(script)?))
    }

    fn character(&self, a: &[u8]) -> (i8, bool) {
        let a: F = load(a);
        (a.character(), a.is_square().into())
    }

    fn equalities(&self, a: &[u8], b: &[u8]) -> [bool; 4] {
        let (a, b): (F, F) = (load(a), load(b));
        let hash = |value: &F| {
            let mut hasher = DefaultHasher::new();
            value.hash(&mut hasher);
            hasher.finish()
        };
        [a == b, a.ct_eq(&b).into(), hash(&a) == hash(&b), a.minus(&b).is_zero().into()]
    }

    fn debug(&self, a: &[u8]) -> String {
        format!("{:?}", load::<F>(a))
    }
}
