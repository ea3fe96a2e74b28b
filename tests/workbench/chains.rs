//! `IsogenyChain` against Theorem 2 in one step, and its dual against multiplication.

use std::collections::BTreeSet;

use edwards_isogeny::curve::{CurveError, EdwardsCurve};
use edwards_isogeny::field::Field;
use edwards_isogeny::isogeny::{EdwardsIsogeny, IsogenyChain};
use edwards_isogeny::p763::Fp2;

use super::pairings::{samples, supersingular_curves};
use super::{Point, factors, toy_curves};
use crate::support::seeded;
use crate::toy::field::Toy;
use crate::toy::group::{order, points};

fn check(kernel: &Point, degree: usize, points: &[Point]) {
    let chain = IsogenyChain::new(kernel, &factors(degree)).unwrap();
    let whole = EdwardsIsogeny::new(kernel, degree as u32).unwrap();
    assert_eq!([chain.domain(), chain.codomain()], [whole.domain(), whole.codomain()]);
    assert_eq!(chain.degrees().product::<u32>(), whole.degree());

    let dual = chain.dual().unwrap();
    let (there_and_back, again) = (chain.then(&dual).unwrap(), dual.dual().unwrap());
    let own_dual = there_and_back.dual().unwrap();
    for point in points {
        let (image, multiple) = (whole.map(point).unwrap(), point * degree as u64);
        assert_eq!([chain.map(point), again.map(point)], [Ok(image); 2], "{kernel:?}");
        assert_eq!(dual.map(&image), Ok(multiple), "{kernel:?}");
        assert_eq!([there_and_back.map(point), own_dual.map(point)], [Ok(multiple); 2]);
    }
}

/// Most of these curves are ordinary, and the dual's kernel lies over an extension.
#[test]
fn on_every_point_of_small_curves() {
    let mut degrees = BTreeSet::new();
    for p in [11, 23, 61, 109] {
        Toy::select(p, 1);
        for curve in toy_curves().step_by(if p < 100 { 1 } else { 3 }) {
            let points = points(&curve);
            let odd = points.iter().map(|point| point * 128).map(|point| (order(&point), point));
            let (degree, kernel) = odd.max_by_key(|&(degree, _)| degree).unwrap();
            check(&kernel, degree, &points);
            degrees.insert(degree);
        }
    }
    assert!(degrees.is_superset(&[1, 3, 5, 7, 9, 13, 15, 17, 25, 27, 29].into()), "{degrees:?}");
}

/// From and to j = 0 and 1728, where an isomorphism could be off by more than a sign.
#[test]
fn on_every_kernel_of_the_special_curves() {
    let rng = &mut seeded(5);
    for curve in supersingular_curves() {
        for prime in [3, 5] {
            let [p, q] = curve.torsion_basis_vartime((prime, 1), &[(60, 1)], rng).unwrap();
            for kernel in (0..prime).map(|k| p + q * k).chain([q]) {
                check(&kernel, prime as usize, &[samples(&curve, rng), vec![p, q]].concat());
            }
        }
    }
}

#[test]
fn the_dual_undoes_a_long_chain() {
    let (curve, rng) = (EdwardsCurve::new(Fp2::ONE, -Fp2::ONE).unwrap(), &mut seeded(6));
    let group = [(2, 2), (3, 238), (5, 165)];
    let [kernel, other] = curve.torsion_basis_vartime((5, 27), &group, rng).unwrap();
    let chain = IsogenyChain::new(&kernel, &[(5, 27)]).unwrap();
    let singular = curve.singular_points_of_order_4().unwrap()[0];
    let round_trip = chain.then(&chain.dual().unwrap()).unwrap();
    for point in [kernel, other, singular, curve.random_point_vartime(rng).unwrap()] {
        assert_eq!(round_trip.map(&point), Ok(point * 5u64.pow(27)));
    }
    assert!(round_trip.to_string().starts_with("isogeny of degree 5^54 from x^2 + (1 + 0*i)*y^2"));
}

#[test]
fn a_dual_needs_a_characteristic_above_the_degree() {
    Toy::select(5, 2);
    for prime in [5, 7] {
        let mut points = toy_curves().flat_map(|curve| points(&curve));
        let kernel = points.find(|point| order(point) == prime).unwrap();
        let chain = IsogenyChain::new(&kernel, &factors(prime)).unwrap();
        assert_eq!(chain.dual().err(), Some(CurveError::SmallCharacteristic));
    }
}
