//! §§6 to 8: equations (10) to (20) as printed, the two algorithms, and the fast formulas.

use edwards_isogeny::curve::{EdwardsPoint, XzCurve, XzPoint};
use edwards_isogeny::field::{Arithmetic, Field};
use edwards_isogeny::isogeny::paper::{algorithm1, algorithm2};
use edwards_isogeny::isogeny::{EdwardsIsogeny, Isogeny3, Isogeny5, odd_isogeny};

use super::field::Toy;
use super::fixtures::*;
use super::group::{line, order, points};
use crate::support::{cases, vectors};

/// Algorithm 1 or 2 and the fast formulas give the isogeny of §5.
pub fn assert_kernels_agree<F: Field>(generator: &EdwardsPoint<F>, degree: u32, xs: &[XzPoint<F>]) {
    let (curve, k1, k2) =
        (generator.curve().to_xz(), generator.to_xz(), generator.double().to_xz());
    let mut images = xs.to_vec();
    let codomain = odd_isogeny(&curve, &k1, degree, &mut images).unwrap();
    for (x, image) in xs.iter().zip(images) {
        if degree == 3 {
            let (fast, fast_codomain) = Isogeny3::new_unchecked(&k1);
            assert_eq!((fast.map(x), fast_codomain), (image, codomain));
            assert_eq!(algorithm1(x, &k1), (image, codomain));
        } else {
            let (fast, fast_codomain) = Isogeny5::new_unchecked(&curve, [&k1, &k2]);
            assert_eq!((fast.map(x), fast_codomain), (image, codomain));
            assert_eq!(algorithm2(x, [&k1, &k2], &curve.to_d().unwrap()), (image, codomain));
        }
    }
}

/// Each point of this order on each E_{1,d} of a few fields, with its isogeny.
fn kernels(degree: u32) -> impl Iterator<Item = (Point, EdwardsIsogeny<Toy>)> {
    let curves = [(19, 1), (23, 1), (29, 1), (7, 2)].into_iter().flat_map(|(p, extension)| {
        Toy::select(p, extension);
        curves_with_a(Toy::ONE)
    });
    let kernels =
        curves.flat_map(|curve| points(&curve)).filter(move |q| order(q) == degree as usize);
    kernels.map(move |q| (q, EdwardsIsogeny::new(&q, degree).unwrap()))
}

#[test]
fn the_algorithms_equal_the_fast_formulas_on_every_x() {
    for Case { generator, degree, .. } in isogeny_cases().filter(|case| case.degree <= 5) {
        assert_kernels_agree(&generator, degree, &line().collect::<Vec<_>>());
    }
}

#[test]
fn equations_10_to_16() {
    let mut count = 0;
    for (kernel, isogeny) in kernels(3) {
        count += 1;
        let (d, alpha, d_new) = (kernel.curve().d(), kernel.x().unwrap(), isogeny.codomain().d());
        let XzPoint { x: x1, z: z1 } = kernel.double().to_xz();
        let (two, four, h) = (Toy::new(2), Toy::new(4), (x1 * z1).double());
        assert_eq!(Some(d), divide(two * alpha + Toy::ONE, power(alpha, 3) * (two + alpha)));
        assert_eq!(d_new, power(alpha, 8) * power(d, 3), "(11)");
        let (big_d, big_c) = (z1 * power(two * x1 + z1, 3), x1 * power(two * z1 + x1, 3));
        assert_eq!(Some(d_new), divide(big_d, big_c), "(12)");
        assert_eq!(big_d, (h + z1 * z1) * (four * x1 * x1 + z1 * z1 + two * h), "(13)");
        assert_eq!(big_c, (h + x1 * x1) * (four * z1 * z1 + x1 * x1 + two * h), "(14)");

        for point in points(kernel.curve()) {
            let XzPoint { x, z } = point.to_xz();
            let common = (x * z1).square() + (x1 * z).square();
            let image = XzPoint::new(x * (common + h * z * z), z * (common + h * x * x));
            assert_eq!(image, isogeny.map(&point).unwrap().to_xz(), "(10)");
            assert_eq!(image.x + image.z, (x1 * z + z1 * x).square() * (x + z), "(15)");
            assert_eq!(image.x - image.z, (x1 * z - z1 * x).square() * (x - z), "(16)");
        }
    }
    assert!(count > 50);
}

#[test]
fn equations_17_to_20() {
    let mut count = 0;
    for (kernel, isogeny) in kernels(5) {
        count += 1;
        let d = kernel.curve().d();
        let squares = |point: Point| [point.to_xz().x.square(), point.to_xz().z.square()];
        let ([xx1, zz1], [xx2, zz2]) = (squares(kernel), squares(kernel.double()));
        let codomain = XzCurve::new(power(xx1 * xx2, 4) * power(d, 5), power(zz1 * zz2, 4));
        assert_eq!(codomain, isogeny.codomain().to_xz(), "(19) and (20)");

        for point in points(kernel.curve()) {
            let (mut image, [xx, zz]) = (point.to_xz(), squares(point));
            for (xxi, zzi) in [(xx1, zz1), (xx2, zz2)] {
                image.x *= zzi * (xx * (zzi - d * xxi) + zz * (xxi - zzi));
                image.z *= xxi * (d * xx * (zzi - xxi) + zz * (d * xxi - zzi));
            }
            assert_eq!(image, isogeny.map(&point).unwrap().to_xz(), "(17) and (18)");
        }
    }
    assert!(count > 50);
}

#[test]
fn the_division_polynomials() {
    let vectors = vectors("paper");
    let [three, five] = ["division3", "division5"].map(|key| {
        let rows = cases(&vectors, key).iter().cloned();
        rows.map(|row| serde_json::from_value(row).unwrap()).collect::<Vec<Vec<i64>>>()
    });
    // 1 + 2x − dx³(2 + x), and degree 12 in x and 3 in d.
    assert_eq!(three, [vec![1], vec![2], vec![], vec![0, -2], vec![0, -1]]);
    assert_eq!((five.len() - 1, five.iter().map(Vec::len).max().unwrap() - 1), (12, 3));

    Toy::select(31, 1);
    for curve in curves_with_a(Toy::ONE) {
        let in_d =
            |row: &Vec<i64>| row.iter().rfold(Toy::ZERO, |sum, &c| sum * curve.d() + Toy::new(c));
        for (polynomial, degree) in [(&three, 3), (&five, 5)] {
            for x in Toy::all() {
                let value = polynomial.iter().rfold(Toy::ZERO, |sum, row| sum * x + in_d(row));
                let result = odd_isogeny(&curve.to_xz(), &XzPoint::from_x(x), degree, &mut []);
                assert_eq!(result.is_ok(), value == Toy::ZERO);
            }
        }
    }
}
