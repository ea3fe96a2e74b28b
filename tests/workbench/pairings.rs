//! The laws of pairings and logarithms.

use edwards_isogeny::crypto_bigint::U64;
use edwards_isogeny::curve::{CurveError, EdwardsCurve};
use edwards_isogeny::field::Field;
use edwards_isogeny::isogeny::IsogenyChain;
use edwards_isogeny::pairing::*;
use edwards_isogeny::rand_core::Rng;

use super::{Point, factors, toy_curves};
use crate::support::seeded;
use crate::toy::field::Toy;
use crate::toy::group::{order, subgroup};

/// The curves with j = 0, j = 1728 and one other j whose group over F_{59²} is (Z/60)².
pub fn supersingular_curves() -> [EdwardsCurve<Toy>; 3] {
    Toy::select(59, 2);
    [0, 1728, 28].map(|j| {
        let mut rng = seeded(0);
        let mut curves = toy_curves().filter(|curve| curve.j_invariant() == Toy::new(j));
        let has_group = |curve: &EdwardsCurve<Toy>| {
            (0..8).all(|_| curve.random_point_vartime(&mut rng).unwrap() * 60 == curve.identity())
        };
        curves.find(has_group).unwrap()
    })
}

/// The identity, (−1, 0), the singular points, random points and their negatives.
pub fn samples(curve: &EdwardsCurve<Toy>, rng: &mut impl Rng) -> Vec<Point> {
    let random = [(); 4].map(|()| curve.random_point_vartime(rng).unwrap());
    let ([d1, d2], [f1, f2]) =
        (curve.singular_points_of_order_2().unwrap(), curve.singular_points_of_order_4().unwrap());
    [&[curve.identity(), d1 + d2, d1, d2, f1, f2, -random[0], random[0] * 7][..], &random].concat()
}

#[test]
fn both_pairings_are_bilinear() {
    let rng = &mut seeded(1);
    for curve in supersingular_curves() {
        for n in [60, 15, 4, 2, 1] {
            let mut points = samples(&curve, rng);
            points.iter_mut().filter(|p| **p * n != curve.identity()).for_each(|p| *p *= 60 / n);
            for pairing in [weil_vartime, tate_vartime] {
                let e = |p: Point, q: Point| -> Toy { pairing(&p, &q, &[(n, 1)]).unwrap() };
                for (&p, &q) in points.iter().flat_map(|p| points.iter().map(move |q| (p, q))) {
                    let r = points[rng.next_u32() as usize % points.len()];
                    assert_eq!(e(p + r, q), e(p, q) * e(r, q));
                    assert_eq!(e(p, q + r), e(p, q) * e(p, r));
                    assert_eq!(e(p, q).pow_vartime(&[n]), Toy::ONE);
                }
            }
            for p in points {
                assert_eq!(weil_vartime(&p, &(p * 7), &[(n, 1)]), Ok(Toy::ONE));
            }
        }
    }
}

#[test]
fn an_isogeny_raises_a_pairing_to_its_degree() {
    let (rng, n, mut nontrivial) = (&mut seeded(2), [(60, 1)], 0);
    for curve in supersingular_curves() {
        let [three, five] =
            [3, 5].map(|prime| curve.torsion_basis_vartime((prime, 1), &n, rng).unwrap()[0]);
        for (kernel, degree) in [(three, 3), (five, 5), (three + five, 15)] {
            let isogeny = IsogenyChain::new(&kernel, &factors(degree)).unwrap();
            let points = [samples(&curve, rng), vec![kernel]].concat();
            for (p, q) in points.iter().flat_map(|p| points.iter().map(move |q| (p, q))) {
                let [image_p, image_q] = [p, q].map(|point| isogeny.map(point).unwrap());
                let raise = |root: Toy| root.pow_vartime(&[degree as u64]);
                let weil = weil_vartime(p, q, &n).map(raise);
                assert_eq!(weil_vartime(&image_p, &image_q, &n), weil);
                assert_eq!(tate_vartime(&image_p, &image_q, &n), tate_vartime(p, q, &n).map(raise));
                nontrivial += usize::from(weil.unwrap() != Toy::ONE);
            }
        }
    }
    assert!(nontrivial > 300, "{nontrivial}");
}

#[test]
fn logarithms_are_those_of_a_search() {
    // 432 = 2⁴·3³, and 420 has four primes.
    for p in [433, 421] {
        Toy::select(p, 1);
        for base in Toy::all().skip(1).step_by(11) {
            let next = |&power: &Toy| Some(power * base).filter(|&power| power != Toy::ONE);
            let powers: Vec<_> = std::iter::successors(Some(Toy::ONE), next).collect();
            for value in Toy::all().step_by(5) {
                let k = powers.iter().position(|&power| power == value);
                let expected = k.map(|k| U64::from(k as u64)).ok_or(CurveError::NotInSubgroup);
                assert_eq!(log_vartime(&value, &base, &factors(powers.len())), expected);
            }
        }
    }
}

#[test]
fn points_have_logarithms_and_coordinates() {
    let (rng, n) = (&mut seeded(3), [(2, 2), (3, 1), (5, 1)]);
    for curve in supersingular_curves() {
        let bases = n.map(|power| curve.torsion_basis_vartime(power, &n, rng).unwrap());
        let [p, q] = [0, 1].map(|side| bases.iter().map(|basis| basis[side]).sum::<Point>());
        let points = samples(&curve, rng);
        for point in &points {
            let [a, b]: [U64; 2] = coordinates_vartime(point, &[p, q], &n).unwrap();
            assert_eq!(p * a + q * b, *point);
            assert!(a.max(b) < U64::from_u8(60));
            for base in &points {
                let k = subgroup(base).iter().position(|multiple| multiple == point);
                let expected = k.map(|k| U64::from(k as u64)).ok_or(CurveError::NotInSubgroup);
                assert_eq!(point_log_vartime(point, base, &factors(order(base))), expected);
            }
        }
    }
}
