//! The kernels of any other prime: `crypto-bigint`'s residues, at the next of a few widths.

use crypto_bigint::modular::{FixedMontyForm, FixedMontyParams};
use crypto_bigint::{Odd, U128, U256, U512, U768, U1024, U2048, Uint};
use edwards_isogeny::field::{Arithmetic, square_root_of_parts};

use super::{Element, Kernels};

/// The kernels of `prime`, which is 3 modulo 4.
pub fn kernels(prime: &U2048, is_quadratic: bool) -> Box<dyn Kernels> {
    let at_width = match prime.bit_width_vartime() {
        ..=128 => RunTime::<{ U128::LIMBS }>::boxed,
        129..=256 => RunTime::<{ U256::LIMBS }>::boxed,
        257..=512 => RunTime::<{ U512::LIMBS }>::boxed,
        513..=768 => RunTime::<{ U768::LIMBS }>::boxed,
        769..=1024 => RunTime::<{ U1024::LIMBS }>::boxed,
        _ => RunTime::<{ U2048::LIMBS }>::boxed,
    };
    at_width(prime, is_quadratic)
}

struct RunTime<const LIMBS: usize> {
    modulus: FixedMontyParams<LIMBS>,
    is_quadratic: bool,
}

impl<const LIMBS: usize> RunTime<LIMBS> {
    fn boxed(prime: &U2048, is_quadratic: bool) -> Box<dyn Kernels> {
        let prime = Odd::new(prime.resize()).expect("p is 3 modulo 4");
        Box::new(Self { modulus: FixedMontyParams::new_vartime(prime), is_quadratic })
    }

    fn load(&self, element: &Element) -> [FixedMontyForm<LIMBS>; 2] {
        let parts = match element {
            Element::RunTime([re, im]) => [re.resize(), im.resize()],
            Element::Zero => [Uint::ZERO; 2],
            Element::One => [*self.modulus.one(), Uint::ZERO],
            Element::BuiltIn(_) => unreachable!("`AnyField::enter` admits the values of one field"),
        };
        parts.map(|part| FixedMontyForm::from_montgomery(part, &self.modulus))
    }

    fn store([re, im]: [FixedMontyForm<LIMBS>; 2]) -> Element {
        Element::RunTime([re.as_montgomery().resize(), im.as_montgomery().resize()])
    }

    fn real(re: FixedMontyForm<LIMBS>) -> Element {
        Element::RunTime([re.as_montgomery().resize(), U2048::ZERO])
    }

    /// a^((p + 1)/4), for an a in Fp.
    fn root_up_to_sign(&self, a: &Element) -> Element {
        let exponent = self.modulus.modulus().shr_vartime(2).wrapping_add(&Uint::ONE);
        Self::real(self.load(a)[0].pow_vartime(&exponent))
    }
}

impl<const LIMBS: usize> Kernels for RunTime<LIMBS> {
    fn prime(&self) -> U2048 {
        self.modulus.modulus().as_ref().resize()
    }

    fn is_quadratic(&self) -> bool {
        self.is_quadratic
    }

    fn element(&self, parts: &[U2048; 2]) -> Element {
        Self::store(parts.map(|part| FixedMontyForm::new(&part.resize(), &self.modulus)))
    }

    fn parts(&self, a: &Element) -> [U2048; 2] {
        self.load(a).map(|part| part.retrieve().resize())
    }

    fn equal(&self, a: &Element, b: &Element) -> bool {
        let ([a, b], [c, d]) = (self.load(a), self.load(b));
        a.as_montgomery() == c.as_montgomery() && b.as_montgomery() == d.as_montgomery()
    }

    fn plus(&self, a: &Element, b: &Element) -> Element {
        let ([a, b], [c, d]) = (self.load(a), self.load(b));
        Self::store([a + c, b + d])
    }

    fn minus(&self, a: &Element, b: &Element) -> Element {
        let ([a, b], [c, d]) = (self.load(a), self.load(b));
        Self::store([a - c, b - d])
    }

    fn times(&self, a: &Element, b: &Element) -> Element {
        let ([a, b], [c, d]) = (self.load(a), self.load(b));
        if !self.is_quadratic {
            return Self::real(a * c);
        }
        let (ac, bd) = (a * c, b * d);
        Self::store([ac - bd, (a + b) * (c + d) - ac - bd])
    }

    fn square(&self, a: &Element) -> Element {
        let [a, b] = self.load(a);
        if !self.is_quadratic {
            return Self::real(a.square());
        }
        Self::store([(a + b) * (a - b), a.double() * b])
    }

    fn invert(&self, a: &Element) -> Option<Element> {
        let [a, b] = self.load(a);
        let scale = (a.square() + b.square()).invert_vartime().into_option()?;
        Some(Self::store([a * scale, -b * scale]))
    }

    /// The root that the library's `Fp` or `Fp2` would give, were this prime built in.
    fn sqrt(&self, a: &Element) -> Option<Element> {
        let root = if self.is_quadratic {
            let parts = self.load(a).map(Self::real);
            let [re, im] = square_root_of_parts(parts, |part| self.root_up_to_sign(part));
            Self::store([self.load(&re)[0], self.load(&im)[0]])
        } else {
            self.root_up_to_sign(a)
        };
        (root.square() == *a).then_some(root)
    }

    fn is_square(&self, a: &Element) -> bool {
        let [a, b] = self.load(a);
        let norm = if self.is_quadratic { a.square() + b.square() } else { a };
        !norm.jacobi_symbol_vartime().is_minus_one().to_bool()
    }
}
