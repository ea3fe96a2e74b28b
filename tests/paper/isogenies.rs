//! §5: every form of the isogeny, on every point, against Theorem 2 and against PARI.

use edwards_isogeny::curve::{CurveError, EdwardsPoint, XzCurve, XzPoint};
use edwards_isogeny::field::{Arithmetic, Field};
use edwards_isogeny::isogeny::{EdwardsIsogeny, odd_isogeny};

use super::field::Toy;
use super::fixtures::*;
use super::group::{line, order, points, subgroup};
use crate::support::cases;

/// The definition in Theorem 2: (∏ x(P + Q)/x(Q), ∏ y(P + Q)/x(Q)), with `None` for ∞.
fn theorem_2<F: Field>(point: &EdwardsPoint<F>, kernel: &[EdwardsPoint<F>]) -> [Option<F>; 2] {
    [EdwardsPoint::x, EdwardsPoint::y].map(|coordinate| {
        kernel.iter().try_fold(F::ONE, |product, q| {
            divide(product * coordinate(&point.add(q).unwrap()).into_option()?, q.x().unwrap())
        })
    })
}

/// (8), (9), the (X : Z) form and Theorem 2 give the same codomain and images.
pub fn assert_all_forms_agree<F: Field>(
    generator: &EdwardsPoint<F>,
    degree: u32,
    points: &[EdwardsPoint<F>],
) {
    let (curve, kernel) = (generator.curve(), subgroup(generator));
    let isogeny = EdwardsIsogeny::new(generator, degree).unwrap();
    assert_eq!((isogeny.domain(), isogeny.degree()), (curve, degree));
    let codomain = isogeny.codomain();
    let a_squared = kernel.iter().fold(F::ONE, |product, q| product * q.x().unwrap());
    assert_eq!(codomain.a(), power(curve.a(), degree));
    assert_eq!(codomain.d(), power(a_squared, 4) * power(curve.d(), degree));

    let mut xs: Vec<_> = points.iter().map(EdwardsPoint::to_xz).collect();
    let xz_codomain = odd_isogeny(&curve.to_xz(), &generator.to_xz(), degree, &mut xs);
    assert_eq!(xz_codomain, Ok(codomain.to_xz()));
    for (point, x) in points.iter().zip(xs) {
        for image in [isogeny.map(point).unwrap(), isogeny.map_by_equation_8(point).unwrap()] {
            let coordinates = [image.x().into_option(), image.y().into_option()];
            assert_eq!(coordinates, theorem_2(point, &kernel), "{point:?}");
            assert_eq!((image.to_xz(), image.curve()), (x, codomain));
            assert_eq!(bool::from(image.is_identity()), kernel.contains(point));
        }
    }
}

#[test]
fn all_forms_agree_on_every_point() {
    for Case { curve, generator, degree, .. } in isogeny_cases() {
        assert_all_forms_agree(&generator, degree, &points(&curve));
        assert_all_forms_agree(&curve.identity(), 1, &points(&curve));
    }
}

#[test]
fn the_xz_form_maps_the_twist_too() {
    for Case { curve, generator, degree, .. } in isogeny_cases() {
        let isogeny = EdwardsIsogeny::new(&generator, degree).unwrap();
        let kernel = subgroup(&generator);
        let mut images: Vec<_> = line().collect();
        odd_isogeny(&curve.to_xz(), &generator.to_xz(), degree, &mut images).unwrap();
        // The first coordinate of (9), which holds for any x.
        for (x, image) in Toy::all().zip(images) {
            let mut expected = XzPoint::from_x(x);
            for [alpha, beta] in kernel[1..=kernel.len() / 2].iter().map(|q| affine(q).unwrap()) {
                expected.x *= x.square() - curve.a() * beta.square();
                expected.z *= alpha.square() * (Toy::ONE - curve.d() * (beta * x).square());
            }
            assert_eq!(image, expected);
            let lifts = curve.recover_y(&XzPoint::from_x(x)).is_ok();
            let is_order_1_or_2 = isogeny.codomain().to_xz().double(&image) == XzPoint::IDENTITY;
            assert!(is_order_1_or_2 || isogeny.codomain().recover_y(&image).is_ok() == lifts);
        }
    }
}

#[test]
fn the_map_is_a_homomorphism_into_a_curve_of_the_same_class() {
    for Case { curve, generator, degree, .. } in isogeny_cases() {
        let isogeny = EdwardsIsogeny::new(&generator, degree).unwrap();
        let (all, targets) = (points(&curve), points(isogeny.codomain()));
        assert_eq!((isogeny.codomain().class(), targets.len()), (curve.class(), all.len()));
        let images: Vec<_> = all.iter().map(|point| isogeny.map(point).unwrap()).collect();
        for (index, (p, p_image)) in all.iter().zip(&images).enumerate() {
            assert!(targets.contains(p_image));
            assert_eq!(images.iter().filter(|image| *image == p_image).count(), degree as usize);
            for (q, q_image) in all.iter().zip(&images).skip(index) {
                assert_eq!(isogeny.map(&p.add(q).unwrap()), p_image.add(q_image));
            }
        }
    }
}

#[test]
fn the_codomain_and_images_are_those_of_pari() {
    for Case { curve, generator, degree, answers } in isogeny_cases() {
        let isogeny = EdwardsIsogeny::new(&generator, degree).unwrap();
        let mut ours = vec![isogeny.codomain().to_weierstrass().unwrap()];
        let mut theirs = vec![pair(&answers["codomain"])];
        for (point, image) in cases(&answers, "points").iter().zip(cases(&answers, "images")) {
            let point = curve.point_from_weierstrass(pair(point)).unwrap();
            ours.push(isogeny.map(&point).unwrap().to_weierstrass().unwrap().unwrap());
            theirs.push(pair(image));
        }
        // Vélu's formulas choose another scale: one isomorphism over the field must match it all.
        let is_match = |u: Toy| {
            let weights = [[4, 6]].into_iter().chain(std::iter::repeat([2, 3]));
            let scaled = ours
                .iter()
                .zip(weights)
                .map(|(pair, weights)| [0, 1].map(|index| pair[index] * power(u, weights[index])));
            scaled.eq(theirs.iter().copied())
        };
        assert!(Toy::all().skip(1).any(is_match), "{answers}");
    }
}

#[test]
fn statement_2_odd_orders_stay_odd() {
    for Case { curve, generator, degree, .. } in isogeny_cases() {
        let isogeny = EdwardsIsogeny::new(&generator, degree).unwrap();
        for point in points(&curve) {
            let image = isogeny.map(&point).unwrap();
            assert_eq!(order(&image).trailing_zeros(), order(&point).trailing_zeros());
        }
    }
}

#[test]
fn only_a_generator_of_exactly_the_degree_is_accepted() {
    for Case { curve, .. } in isogeny_cases().filter(|case| [5, 9, 15].contains(&case.degree)) {
        let originals: Vec<_> = line().take(9).collect();
        for generator in points(&curve) {
            let order = order(&generator);
            for degree in (0..=16).chain([25, 27, 45]) {
                let expected = match degree {
                    _ if degree % 2 == 0 => Some(CurveError::EvenDegree),
                    _ if degree as usize != order => Some(CurveError::KernelOrder),
                    _ => None,
                };
                assert_eq!(EdwardsIsogeny::new(&generator, degree).err(), expected);
                let mut xs = originals.clone();
                let result = odd_isogeny(&curve.to_xz(), &generator.to_xz(), degree, &mut xs);
                assert_eq!(result.err(), expected, "{generator:?}, degree {degree}");
                assert!(result.is_ok() || xs == originals);
            }
        }
    }
}

#[test]
fn an_invalid_curve_or_a_foreign_point_is_an_error() {
    let (other, curve) = (curve(23, 1, 2), curve(23, 1, -1));
    let generator = point(&curve, -10, 9);
    let isogeny = EdwardsIsogeny::new(&generator, 3).unwrap();
    assert_eq!(isogeny.map(&other.identity()), Err(CurveError::NotOnCurve));
    assert_eq!(isogeny.map_by_equation_8(&other.identity()), Err(CurveError::NotOnCurve));

    let (singular, nothing) =
        (XzCurve::new(Toy::ONE, Toy::ONE), XzPoint::new(Toy::ZERO, Toy::ZERO));
    assert_eq!(
        odd_isogeny(&singular, &generator.to_xz(), 3, &mut []),
        Err(CurveError::InvalidCurve)
    );
    for degree in [1, 3, 5] {
        let result = odd_isogeny(&curve.to_xz(), &nothing, degree, &mut []);
        assert_eq!(result, Err(CurveError::KernelOrder));
    }
}
