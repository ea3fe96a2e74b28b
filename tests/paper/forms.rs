//! The maps to and from the Montgomery, Weierstrass and (X : Z) forms.

use edwards_isogeny::curve::{CurveError, XzCurve};
use edwards_isogeny::field::{Arithmetic, Field};

use super::field::Toy;
use super::fixtures::*;
use super::group::points;

const FIELDS: [(u32, u32); 4] = [(5, 1), (7, 1), (11, 1), (13, 1)];

fn plane() -> impl Iterator<Item = [Toy; 2]> {
    Toy::all().flat_map(|x| Toy::all().map(move |y| [x, y]))
}

/// `from` and `to` are inverse bijections between the solutions and the points other than O.
fn assert_is_bijection(
    curve: &Curve,
    is_solution: impl Fn([Toy; 2]) -> bool,
    from: impl Fn([Toy; 2]) -> Result<Point, CurveError>,
    to: impl Fn(&Point) -> Option<[Toy; 2]>,
) {
    let all = points(curve);
    assert_eq!(to(&curve.identity()), None);
    assert_eq!(plane().filter(|&pair| is_solution(pair)).count(), all.len() - 1);
    for pair in plane() {
        if is_solution(pair) {
            assert!(all.contains(&from(pair).unwrap()));
            assert_eq!(to(&from(pair).unwrap()), Some(pair));
        } else {
            assert_eq!(from(pair), Err(CurveError::NotOnCurve));
        }
    }
}

#[test]
fn montgomery_points_correspond() {
    for curve in curves_over(&TINY_FIELDS[..6]) {
        let [a, b] = curve.to_montgomery();
        assert_eq!(Curve::from_montgomery([a, b]), Ok(curve));
        assert_is_bijection(
            &curve,
            |[u, v]| b * v * v == u * u * u + a * u * u + u,
            |pair| curve.point_from_montgomery(pair),
            |point| point.to_montgomery().into(),
        );
    }
}

#[test]
fn a_singular_montgomery_curve_is_an_error() {
    Toy::select(11, 1);
    for [a, b] in plane() {
        let is_singular = a * a == Toy::new(4) || b == Toy::ZERO;
        let expected = if is_singular { Err(CurveError::InvalidCurve) } else { Ok([a, b]) };
        assert_eq!(Curve::from_montgomery([a, b]).map(|curve| curve.to_montgomery()), expected);
    }
}

#[test]
fn weierstrass_points_correspond() {
    for Case { curve, answers, .. } in isogeny_cases() {
        assert_eq!(curve.to_weierstrass(), Ok(pair(&answers["weierstrass"])));
    }
    for curve in curves_over(&FIELDS) {
        let [a4, a6] = curve.to_weierstrass().unwrap();
        assert_is_bijection(
            &curve,
            |[x, y]| y * y == x * x * x + a4 * x + a6,
            |pair| curve.point_from_weierstrass(pair),
            |point| point.to_weierstrass().unwrap().into(),
        );
    }
}

#[test]
fn a_weierstrass_curve_converts_exactly_if_it_has_an_edwards_form() {
    for (p, extension) in FIELDS.into_iter().chain([(5, 2)]) {
        Toy::select(p, extension);
        let forms: Vec<_> = curves().map(|curve| curve.to_weierstrass().unwrap()).collect();
        for form @ [a4, a6] in plane() {
            let is_singular = Toy::new(4) * power(a4, 3) == Toy::new(-27) * a6.square();
            let mut converts = false;
            for root in Toy::all() {
                let result = Curve::from_weierstrass(form, root);
                if is_singular {
                    assert_eq!(result, Err(CurveError::InvalidCurve));
                } else if power(root, 3) + a4 * root + a6 != Toy::ZERO {
                    assert_eq!(result, Err(CurveError::NotOnCurve));
                } else if let Ok(curve) = result {
                    converts = true;
                    assert_eq!(curve.to_weierstrass(), Ok(form));
                    assert_eq!(
                        curve.point_from_weierstrass([root, Toy::ZERO]),
                        Ok(point(&curve, -1, 0))
                    );
                } else {
                    assert_eq!(result, Err(CurveError::NoSuchForm));
                }
            }
            assert_eq!(converts, forms.contains(&form));
        }
    }
}

#[test]
fn characteristic_3_has_no_weierstrass_conversion() {
    let (curve, refusal) = (curve(3, 1, 2), Some(CurveError::NoSuchForm));
    assert_eq!(curve.to_weierstrass().err(), refusal);
    assert_eq!(curve.identity().to_weierstrass().err(), refusal);
    assert_eq!(curve.point_from_weierstrass([Toy::ZERO; 2]).err(), refusal);
    assert_eq!(Curve::from_weierstrass([Toy::ONE, Toy::ZERO], Toy::ZERO).err(), refusal);
}

#[test]
fn xz_forms_correspond() {
    for curve in curves_over(&TINY_FIELDS[..6]) {
        let d = divide(curve.d(), curve.a()).unwrap();
        assert_eq!(Ok(curve.to_xz()), XzCurve::from_d(d));
        assert_eq!(Curve::from_xz(&curve.to_xz()), Curve::new(Toy::ONE, d));
        for point in points(&curve) {
            let recovered = curve.recover_y(&point.to_xz()).unwrap();
            assert!(recovered == point || recovered == -point);
        }
    }
    for (d, c) in [(0, 1), (1, 0), (1, 1), (0, 0)] {
        let curve = XzCurve::new(Toy::new(d), Toy::new(c));
        assert_eq!(Curve::from_xz(&curve), Err(CurveError::InvalidCurve));
    }
}
