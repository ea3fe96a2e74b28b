//! The kernels that only CSIDH's primes reach (loops, Karatsuba, the fused product) and the Legendre
//! symbol, against `num-bigint`. The whole suite would take too long to compile for three more primes.

use edwards_isogeny::backend::{ByteArray, LimbBackend, Native, Portable};
use edwards_isogeny::csidh::{ctidh512::Ctidh512, ctidh1024::Ctidh1024, ctidh2048::Ctidh2048};
use edwards_isogeny::field::{Arithmetic, Field, Fp, Prime};
use num_bigint::BigUint;

use crate::fuzz::bytes::fuzz;
use crate::fuzz::targets::Input;

/// ab, a², ab − b², and whether a and −a are squares.
type Results = ([BigUint; 3], [bool; 2]);

fn results<P: Prime<N>, const N: usize, B: LimbBackend>(operands: &[BigUint; 2]) -> Results {
    let [a, b] = operands.each_ref().map(|number| {
        let (mut bytes, digits) = (P::Bytes::ZERO, number.to_bytes_le());
        bytes.as_mut()[..digits.len()].copy_from_slice(&digits);
        Fp::<P, N, B>::from_bytes(&bytes).unwrap()
    });
    let products = [a * b, a.square(), Fp::difference_of_products([(&a, &b), (&b, &b)])];
    let symbols = [a, -a].map(|x| x.is_square().into());
    (products.map(|x| BigUint::from_bytes_le(x.to_bytes().as_ref())), symbols)
}

/// Limbs at their extremes; halves or quarters that are equal or nearly so; and numbers near 0, p or p/2^k.
fn residue(input: &mut Input<'_>, p: &BigUint, n: usize) -> BigUint {
    let (period, word) = (n >> input.below(3), input.word());
    let limbs: Vec<u64> = (0..period).map(|_| input.pick(&[0, 1, !0, !0, 1 << 63, word])).collect();
    let pattern = (0..n).fold(BigUint::ZERO, |number, i| (number << 64) + limbs[i % period]);
    let short = (&pattern % p) >> input.below(64 * n);
    let options =
        [&pattern + input.byte(), pattern >> 4, p - &short, (p >> input.below(70)) + &short, short];
    &options[input.below(5)] % p
}

/// Whether a is a square modulo the prime p, by Euclid's algorithm and quadratic reciprocity.
fn is_square(mut a: BigUint, mut p: BigUint) -> bool {
    let mut is_square = true;
    while let Some(twos) = a.trailing_zeros() {
        a >>= twos;
        is_square ^= (twos % 2 == 1 && p.bit(1) != p.bit(2)) ^ (a.bit(1) && p.bit(1));
        (a, p) = (p % &a, a);
    }
    is_square
}

fn check<P: Prime<N>, const N: usize>(cases: usize) {
    let p = BigUint::from_bytes_le((-Fp::<P, N>::ONE).to_bytes().as_ref()) + 1u32;
    let unit = (BigUint::from(1u32) << (64 * N)).modinv(&p).unwrap();
    fuzz(&format!("long-{}", P::NAME), cases, &["square", "no square"], &|data| {
        // The patterns are those of the Montgomery forms, which the kernels see.
        let mut input = Input(data);
        let operands @ [a, b] = &[(); 2].map(|()| residue(&mut input, &p, N) * &unit % &p);
        let products = [a * b, a * a, (a + &p - b) * b].map(|product| product % &p);
        // −1 is no square, so just one of ±a is, unless a = 0.
        let symbol = is_square(a.clone(), p.clone());
        let expected = (products, [symbol, !symbol || *a == BigUint::ZERO]);
        assert_eq!(results::<P, N, Native>(operands), expected);
        assert_eq!(results::<P, N, Portable>(operands), expected);
        if symbol { "square" } else { "no square" }
    });
}

#[test]
fn products_and_symbols() {
    check::<Ctidh512, 8>(500);
    check::<Ctidh1024, 16>(300);
    check::<Ctidh2048, 32>(200);
}
