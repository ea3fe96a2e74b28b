//! Orders, bases, supersingularity and Weierstrass roots, against the enumeration of small groups.

use std::collections::BTreeSet;

use edwards_isogeny::crypto_bigint::{U64, U768};
use edwards_isogeny::curve::{CurveError, EdwardsCurve};
use edwards_isogeny::field::Field;
use edwards_isogeny::p763::{Fp, Fp2};

use super::{factors, toy_curves};
use crate::support::seeded;
use crate::toy::field::Toy;
use crate::toy::group::{order, points, subgroup};

const FIELDS: [(u32, u32); 9] =
    [(3, 1), (5, 1), (11, 1), (13, 1), (37, 1), (73, 1), (3, 2), (5, 2), (7, 2)];

#[test]
fn orders_and_bases_are_those_of_the_listed_group() {
    let (rng, mut lopsided) = (&mut seeded(7), BTreeSet::new());
    for (p, extension) in FIELDS {
        Toy::select(p, extension);
        for curve in toy_curves() {
            let points = points(&curve);
            let (group, orders) =
                (factors(points.len()), points.iter().map(order).collect::<Vec<_>>());
            for (point, &order) in points.iter().zip(&orders).step_by(3) {
                assert_eq!(point.order_vartime(&group), Ok(U64::from(order as u64)));
            }
            for power in [(2u64, 1), (2, 2), (2, 3), (3, 1), (5, 0)] {
                let n = power.0.pow(power.1) as usize;
                let basis = curve.torsion_basis_vartime(power, &group, rng);
                if orders.iter().filter(|&&order| n.is_multiple_of(order)).count() < n * n {
                    assert_eq!(basis, Err(CurveError::NoSuchTorsion));
                    continue;
                }
                let [first, second] = basis.unwrap().map(|point| subgroup(&point));
                assert_eq!([first.len(), second.len()], [n, n]);
                assert_eq!(first.iter().filter(|point| second.contains(point)).count(), 1);
                if orders.contains(&(n * power.0 as usize)) {
                    lopsided.insert(n);
                }
            }
        }
    }
    assert!(lopsided.is_superset(&[2, 4].into()), "{lopsided:?}");
}

#[test]
fn random_points_are_uniform() {
    Toy::select(13, 1);
    let (curve, rng) = (EdwardsCurve::new(Toy::ONE, Toy::new(4)).unwrap(), &mut seeded(8));
    let points = points(&curve);
    assert!(points.iter().any(|point| point.is_singular().into()));
    let mut counts = vec![0; points.len()];
    for _ in 0..400 * points.len() {
        let drawn = curve.random_point_vartime(rng).unwrap();
        counts[points.iter().position(|&point| point == drawn).unwrap()] += 1;
    }
    // Five standard deviations.
    assert!(counts.iter().all(|count| (300..500).contains(count)), "{counts:?}");
}

#[test]
fn supersingular_means_that_p_divides_the_trace() {
    let (rng, mut found) = (&mut seeded(9), 0);
    for (p, extension) in FIELDS.into_iter().chain([(23, 1), (29, 1), (59, 1), (13, 2)]) {
        Toy::select(p, extension);
        for curve in toy_curves() {
            let expected = points(&curve).len() % p as usize == 1;
            assert_eq!(curve.is_supersingular_vartime(rng), Ok(expected), "{p} {curve:?}");
            found += usize::from(expected);
        }
    }
    assert!(found > 50, "{found}");
}

#[test]
fn from_weierstrass_finds_a_root_whenever_one_serves() {
    for (p, extension) in [(3, 1), (5, 1), (13, 1), (23, 1), (5, 2)] {
        Toy::select(p, extension);
        for form in Toy::all().flat_map(|a4| Toy::all().map(move |a6| [a4, a6])) {
            let tried: Vec<_> =
                Toy::all().map(|r| EdwardsCurve::from_weierstrass(form, r)).collect();
            match EdwardsCurve::from_weierstrass_vartime(form) {
                Ok(curve) => assert_eq!(curve.to_weierstrass(), Ok(form)),
                Err(CurveError::NoSuchForm) => assert!(tried.iter().all(Result::is_err)),
                Err(error) => assert_eq!((error, tried[0]), (CurveError::InvalidCurve, Err(error))),
            }
        }
    }
}

#[test]
fn on_a_large_prime() {
    let (rng, group) = (&mut seeded(10), [(2, 2), (3, 238), (5, 165)]);
    // y² = x³ − 11x + 14 is 2-isogenous to the curve with j = 1728, and y² = x³ − 21x + 20 is ordinary.
    let [curve, ordinary] = [[-11, 14], [-21, 20]]
        .map(|form| EdwardsCurve::from_weierstrass_vartime(form.map(Fp2::from_signed)).unwrap());
    assert_eq!(curve.j_invariant(), Fp2::from(287496));
    assert_eq!(
        [curve, ordinary].map(|curve| curve.is_supersingular_vartime(rng)),
        [Ok(true), Ok(false)]
    );

    let [p, q] = curve.torsion_basis_vartime((3, 238), &group, rng).unwrap();
    let [order, low]: [U768; 2] = [q, p * 81].map(|point| point.order_vartime(&group).unwrap());
    let power = |exponent| U768::from_u8(3).wrapping_pow_vartime(&U64::from_u8(exponent));
    assert_eq!([order, low], [power(238), power(234)]);
    assert_eq!(p.order_vartime(&group), Err::<U64, _>(CurveError::TooLarge));
    assert_eq!(p * Fp::modulus(), -p);
    assert_eq!(p.multiply_vartime(&Fp::modulus()), -p);
}
