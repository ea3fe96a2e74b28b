//! `ff::Field`, against Euler's criterion and plain integers for p = 2699.

use edwards_isogeny::ff::{BatchInverter, Field};
use edwards_isogeny::{p12, p763};

use crate::support::seeded;

const P: u64 = 2699;

#[test]
fn the_operations_are_those_of_integers() {
    let mut inverses: Vec<_> = (0..P).map(p12::Fp::from).collect();
    BatchInverter::invert_with_external_scratch(&mut inverses, &mut [Field::ZERO; P as usize]);
    for (x, inverse) in (0..P).zip(inverses) {
        let element = p12::Fp::from(x);
        assert_eq!(element.double(), (2 * x % P).into());
        assert_eq!(element.square(), (x * x % P).into());
        assert_eq!(element.pow([5]), (x.pow(5) % P).into());

        let expected = (1..P).find(|y| x * y % P == 1).map(p12::Fp::from);
        assert_eq!(element.invert().into_option(), expected);
        assert_eq!(inverse, expected.unwrap_or_default());
        assert_eq!(bool::from(element.sqrt().is_some()), (0..P).any(|y| y * y % P == x));
    }
}

/// The four cases of `sqrt_ratio`'s contract. `half_order` is (q − 1)/2 for a field of q elements.
fn sqrt_ratio_holds<F: Field>(half_order: &[u64], rounds: usize) {
    let sqrt_ratio = |numerator: F, denominator: F| {
        let (is_square, root) = F::sqrt_ratio(&numerator, &denominator);
        (bool::from(is_square), root)
    };
    assert_eq!(sqrt_ratio(F::ZERO, F::ZERO), (true, F::ZERO));
    assert_eq!(sqrt_ratio(F::ZERO, F::ONE), (true, F::ZERO));
    assert_eq!(sqrt_ratio(F::ONE, F::ZERO), (false, F::ZERO));

    // root²/ratio is 1 for a square, and one fixed non-square for the rest.
    let mut factors: [Option<F>; 2] = [None; 2];
    let mut rng = seeded(3);
    let mut units = std::iter::repeat_with(|| F::random(&mut rng)).filter(|x| *x != F::ZERO);
    for _ in 0..rounds {
        let (numerator, denominator) = (units.next().unwrap(), units.next().unwrap());
        let (is_square, root) = sqrt_ratio(numerator, denominator);
        assert_eq!(is_square, (numerator * denominator).pow_vartime(half_order) == F::ONE);
        let factor = root.square() * denominator * numerator.invert().unwrap();
        assert_eq!(*factors[usize::from(is_square)].get_or_insert(factor), factor);
    }
    assert_eq!(factors[0].unwrap().pow_vartime(half_order), -F::ONE);
    assert_eq!(factors[1], Some(F::ONE));
}

#[test]
fn sqrt_ratio_keeps_its_contract() {
    sqrt_ratio_holds::<p12::Fp>(&[P / 2], 500);
    sqrt_ratio_holds::<p12::Fp2>(&[P * P / 2], 500);

    let power = |base: u32, exponent: u32| num_bigint::BigUint::from(base).pow(exponent);
    let p = power(2, 2) * power(3, 238) * power(5, 165) - 1u32;
    sqrt_ratio_holds::<p763::Fp2>(&(&p * &p / 2u32).to_u64_digits(), 12);
}
