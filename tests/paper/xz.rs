//! The (X : Z) arithmetic against the full group law, on every point.

use edwards_isogeny::curve::XzCurve;
use edwards_isogeny::field::Field;

use super::field::Toy;
use super::fixtures::*;
use super::group::{order, points, subgroup};

/// Curves of each class, over Fp and over Fp2.
fn sample() -> impl Iterator<Item = Curve> {
    let cases = isogeny_cases().filter(|case| case.degree <= 5).map(|case| case.curve);
    cases.filter(|_| Toy::all().count() < 60).chain(curves_over(&[(7, 1)]))
}

fn is_on_x_axis(point: &Point) -> bool {
    point.y().into_option() == Some(Toy::ZERO)
}

#[test]
fn small_multiples_and_sums() {
    for curve in sample() {
        let (xz, all) = (curve.to_xz(), points(&curve));
        for p in &all {
            assert_eq!(xz.double(&p.to_xz()), p.double().to_xz());
            assert_eq!(xz.triple(&p.to_xz()), p.multiply(&[3]).to_xz());
            if !is_on_x_axis(p) {
                assert_eq!(xz.quintuple(&p.to_xz()), p.multiply(&[5]).to_xz());
            }
            for q in &all {
                let difference = p.add(&-*q).unwrap();
                let sum = p.to_xz().add(&q.to_xz(), &difference.to_xz());
                if is_on_x_axis(&difference) {
                    assert_eq!([sum.x, sum.z], [Toy::ZERO; 2]);
                } else {
                    assert_eq!(sum, p.add(q).unwrap().to_xz());
                }
            }
        }
    }
}

#[test]
fn multiplication_of_every_point() {
    for curve in sample() {
        for point in points(&curve) {
            let multiples = subgroup(&point);
            for k in (0..=256).chain([0x8000, 0xffff_u16]) {
                let product = curve.to_xz().multiply(&point.to_xz(), &k.to_le_bytes());
                assert_eq!(product, multiples[usize::from(k) % multiples.len()].to_xz());
            }
        }
    }
}

/// Every pair includes the differences that are the identity or have order 2.
#[test]
fn the_three_point_ladder_on_every_pair() {
    for curve in sample() {
        let all = points(&curve);
        for q in &all {
            let multiples = subgroup(q);
            for p in &all {
                let basis = [*p, *q, p.add(&-*q).unwrap()].map(|point| point.to_xz());
                assert_eq!(curve.to_xz().three_point_ladder(&basis, &[]), p.to_xz());
                for k in (0..12).chain([0x55, 0xaa, 0xff_u8]) {
                    let expected = p.add(&multiples[usize::from(k) % multiples.len()]).unwrap();
                    let result = curve.to_xz().three_point_ladder(&basis, &[k]);
                    assert_eq!(result, expected.to_xz(), "{p:?} + [{k}]{q:?}");
                }
            }
        }
    }
}

#[test]
fn three_x_give_back_their_curve() {
    for curve in sample() {
        let all = points(&curve);
        for (p, q) in all.iter().flat_map(|p| all.iter().map(move |q| (p, q))) {
            let basis = [*p, *q, p.add(&-*q).unwrap()];
            let expected = (!basis.iter().any(is_on_x_axis)).then(|| curve.to_xz());
            let found = XzCurve::from_basis(&basis.map(|point| point.to_xz())).into_option();
            assert_eq!(found, expected, "orders {:?}", basis.each_ref().map(order));
        }
    }
}
