//! The same checks on the library's own Fp and Fp2, on the supersingular curve with d = −1.

use edwards_isogeny::curve::{CurveClass, EdwardsCurve, EdwardsPoint, XzPoint};
use edwards_isogeny::field::Field;
use edwards_isogeny::isogeny::{chain3, chain5, odd_chain, odd_isogeny};
use edwards_isogeny::{p12, p763};
use num_bigint::BigUint;

use super::isogenies::assert_all_forms_agree;
use super::projective::assert_kernels_agree;

/// For p = 4·3^m·5^n − 1, on the points with these x and on those of order 2 and 4.
fn check<F: Field>([m, n]: [u32; 2], class: CurveClass, xs: impl Iterator<Item = F>) {
    let curve = EdwardsCurve::new(F::ONE, -F::ONE).unwrap();
    assert_eq!((curve.class(), curve.j_invariant()), (class, F::from(1728)));
    let mut points: Vec<_> = xs.filter_map(|x| curve.recover_y(&XzPoint::from_x(x)).ok()).collect();
    let singular = [curve.singular_points_of_order_2(), curve.singular_points_of_order_4()];
    points.extend(singular.into_iter().filter_map(|pair| pair.into_option()).flatten());
    points.extend([curve.point(-F::ONE, F::ZERO).unwrap(), curve.point(F::ZERO, F::ONE).unwrap()]);

    let [three, five] = [BigUint::from(3u32).pow(m), BigUint::from(5u32).pow(n)];
    let times = |point: &EdwardsPoint<F>, k: BigUint| point.multiply(&k.to_bytes_le());
    let is_full = |point: &&EdwardsPoint<F>| {
        [3u32, 5].iter().all(|l| times(point, &three * &five * 4u32 / l) != curve.identity())
    };
    let full = points.iter().find(is_full).expect("a point of full odd order");
    let of_order_45 = times(full, &three * &five * 4u32 / 45u32);
    let generators =
        [(3, 15), (5, 9), (9, 5), (15, 3)].map(|(l, k)| (l, of_order_45.multiply(&[k])));
    let chains = [(3, m, times(full, &five * 4u32)), (5, n, times(full, &three * 4u32))];
    // (8) is 0/0 at some of these.
    let shifted = points.iter().rev().take(6).map(|point| point.add(&generators[0].1).unwrap());
    points.extend(shifted.collect::<Vec<_>>());

    let xs: Vec<_> = points.iter().map(EdwardsPoint::to_xz).collect();
    for (degree, generator) in generators {
        assert_all_forms_agree(&generator, degree, &points);
        if degree <= 5 {
            assert_kernels_agree(&generator, degree, &xs);
        }
    }
    for point in points.iter().filter(|point| **point != curve.identity()) {
        assert_eq!(curve.point_from_montgomery(point.to_montgomery().unwrap()), Ok(*point));
        assert_eq!(
            curve.point_from_weierstrass(point.to_weierstrass().unwrap().unwrap()),
            Ok(*point)
        );
    }

    for (degree, exponent, generator) in chains {
        let (curve, generator) = (curve.to_xz(), generator.to_xz());
        let (mut images, mut expected) = ([xs[2], xs[3]], [xs[2], xs[3]]);
        let chain = if degree == 3 { chain3 } else { chain5 };
        let codomain = chain(&curve, &generator, exponent, &mut expected).unwrap();
        let degrees = vec![degree; exponent as usize];
        assert_eq!(odd_chain(&curve, &generator, &degrees, &mut images), Ok(codomain));
        assert_eq!(images, expected);
        if let Some(whole) = degree.checked_pow(exponent) {
            assert_eq!(odd_isogeny(&curve, &generator, whole, &mut []), Ok(codomain));
        }
    }
}

#[test]
fn every_x_of_p12() {
    check([3, 2], CurveClass::Complete, (0..2699).map(p12::Fp::from));
}

#[test]
fn the_extension_of_p12() {
    check([3, 2], CurveClass::Quadratic, (0..200).map(|re| p12::Fp2::from(re) + p12::Fp2::I));
}

#[test]
fn p763() {
    check([238, 165], CurveClass::Complete, (2..14).map(p763::Fp::from));
}

#[test]
fn the_extension_of_p763() {
    check([238, 165], CurveClass::Quadratic, (2..10).map(|re| p763::Fp2::from(re) + p763::Fp2::I));
}
