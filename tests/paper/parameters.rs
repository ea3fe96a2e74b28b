//! §9, and the counts of §5 that lead to it: Statements 1 and 3, the sizes, and Table 1.

use edwards_isogeny::curve::CurveClass;
use edwards_isogeny::field::Field;
use edwards_isogeny::sidh::ParameterSet;
use edwards_isogeny::{p756, p763, p778};
use num_bigint::BigUint;

use super::field::Toy;
use super::fixtures::*;
use super::group::{order, points};
use crate::support::vectors;

/// m, n, the length and the prime, as printed.
const TABLE_1: [(u32, u32, u64, &str); 3] = [
    (
        238,
        165,
        763,
        "50f6d0ab1dad4fb9048ca2e5357e7fa140806f49f72b711a651962fd24d6ae3095\
         3eeb9cafca76f39eae708b2bfa6926d7df2937074b004fa4d966e8ecd7469bc771\
         d4dd084b5a9f358a2c83e4f67398f1b7972610af76087956accd41b0c33",
    ),
    (
        243,
        168,
        778,
        "25869530ff4e3ece49cacad3ea2e345995ec4714b12e4378f2d1a730421dfc5606\
         7c5ca5ec3dffe7e410ebab910f1cd27fd7af9340425411e9f0bf417f1dbafadd8d\
         935fbe0324ed80899da7d593f60de8304e6f2585c2dde7751b31562d544edeb",
    ),
    (
        247,
        156,
        756,
        "d0e0e81c7cf2831a189cf43da28062552d4a98e390e7b3f3bb8bd34b91e364d784\
         9480255df7222b93e45fe7640850a6e60e1afd64a07ee55f821e7009ec557cfbd9\
         abca5dd1b758d06ec0939ca37cc685f937196f3bd26aa01ae966c35eb",
    ),
];

fn primes(below: u32) -> impl Iterator<Item = u32> {
    (5..below).filter(|&n| (2..n).all(|k| n % k != 0))
}

/// Over the selected Fp with p > 3, these are the curves of p + 1 points.
fn is_supersingular(curve: &Curve) -> bool {
    points(curve).len() == Toy::all().count() + 1
}

pub fn candidate([two, m, n]: [u32; 3]) -> BigUint {
    ((BigUint::from(3u32).pow(m) * BigUint::from(5u32).pow(n)) << two) - 1u32
}

/// The exponents near those of Table 1 for which PARI proved the candidate prime.
pub fn proven_primes() -> Vec<[u32; 3]> {
    serde_json::from_value(vectors("paper")["primes"].clone()).unwrap()
}

/// The cyclic subgroups of an order: its points, over the generators of one subgroup.
pub fn cyclic_subgroups(curve: &Curve, n: usize) -> usize {
    let totient = (1..=n).filter(|k| (1..n).all(|i| i * k % n != 0)).count();
    points(curve).iter().filter(|point| order(point) == n).count() / totient
}

#[test]
fn statement_1() {
    for p in primes(130).chain([179, 239]) {
        Toy::select(p, 1);
        let supersingular: Vec<_> = curves_with_a(Toy::ONE).filter(is_supersingular).collect();
        let has_both = |class| {
            let mut curves = supersingular.iter().filter(|curve| curve.class() == class);
            curves.any(|curve| point_of_order(curve, 15).is_some())
        };
        assert_eq!(has_both(CurveClass::Complete), p % 60 == 59, "p = {p}");
        assert_eq!(has_both(CurveClass::Quadratic), p % 120 == 119, "p = {p}");
    }
}

#[test]
fn statement_3() {
    for p in primes(50) {
        Toy::select(p, 1);
        assert_eq!(curves().any(|curve| is_supersingular(&curve)), p % 4 == 3, "p = {p}");
    }
}

#[test]
fn over_fp2_there_are_4_and_6_kernels() {
    for (p, degree, kernels) in [(11, 3, 4), (19, 5, 6)] {
        let curve = curve(p, 1, -1);
        assert_eq!(cyclic_subgroups(&curve, degree), 1);
        Toy::select(p, 2);
        assert_eq!(points(&curve).len() as u32, (p + 1).pow(2));
        assert_eq!(cyclic_subgroups(&curve, degree), kernels);
    }
}

#[test]
fn table_1() {
    let moduli = [
        format!("{:x}", p763::Fp::modulus()),
        format!("{:x}", p778::Fp::modulus()),
        format!("{:x}", p756::Fp::modulus()),
    ];
    for ((m, n, bits, hex), modulus) in TABLE_1.into_iter().zip(moduli) {
        let p = candidate([2, m, n]);
        assert_eq!((p.to_str_radix(16).as_str(), p.bits()), (hex, bits));
        assert_eq!(modulus.trim_start_matches('0'), hex);
        assert!(proven_primes().contains(&[2, m, n]));
        assert_eq!(p % 60u32, BigUint::from(59u32));
    }
}

#[test]
fn the_balance_and_the_sizes() {
    // 3^m ≈ 5^n for m ≈ 1.465n.
    let five = BigUint::from(5u32).pow(1000);
    assert!(BigUint::from(3u32).pow(1464) < five && five < BigUint::from(3u32).pow(1465));
    assert_eq!(8 * size_of::<<p763::P763 as ParameterSet>::SharedSecretBytes>(), 1536);
    assert_eq!(8 * size_of::<<p763::P763 as ParameterSet>::PublicKeyBytes>(), 4608);
}
