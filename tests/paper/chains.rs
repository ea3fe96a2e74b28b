//! §5: compositions, against one isogeny of the whole degree.

use edwards_isogeny::curve::{CurveError, XzCurve, XzPoint};
use edwards_isogeny::field::Field;
use edwards_isogeny::isogeny::{EdwardsIsogeny, chain3, chain5, odd_chain, odd_isogeny};

use super::field::Toy;
use super::fixtures::*;
use super::group::{line, order, points};

#[test]
fn two_steps_make_the_isogeny_of_degree_9_or_15() {
    for Case { curve, generator, degree, .. } in isogeny_cases() {
        for (first, second) in [(3, 3), (3, 5), (5, 3)].into_iter().filter(|(a, b)| a * b == degree)
        {
            let whole = EdwardsIsogeny::new(&generator, degree).unwrap();
            let first = EdwardsIsogeny::new(&generator.multiply(&[second as u8]), first).unwrap();
            let second = EdwardsIsogeny::new(&first.map(&generator).unwrap(), second).unwrap();
            assert_eq!(second.codomain(), whole.codomain());
            for point in points(&curve) {
                assert_eq!(second.map(&first.map(&point).unwrap()), whole.map(&point));
            }
        }
    }
}

type Chain<'a> = &'a dyn Fn(&XzPoint<Toy>, &mut [XzPoint<Toy>]) -> Result<XzCurve<Toy>, CurveError>;

/// With every point of the curve as its generator, `chain` is the isogeny of `degree` or an error.
fn assert_is_isogeny(curve: &Curve, degree: u32, chain: Chain) {
    let originals: Vec<_> = line().step_by(Toy::all().count() / 20).collect();
    let mut accepted = 0;
    for generator in points(curve) {
        let (mut images, mut expected) = (originals.clone(), originals.clone());
        let result = chain(&generator.to_xz(), &mut images);
        if order(&generator) == degree as usize {
            let codomain = odd_isogeny(&curve.to_xz(), &generator.to_xz(), degree, &mut expected);
            assert_eq!(result, Ok(codomain.unwrap()));
            assert_eq!(chain(&generator.to_xz(), &mut []), result);
            accepted += 1;
        } else {
            assert_eq!(result, Err(CurveError::KernelOrder), "{generator:?}");
        }
        assert_eq!(images, expected);
    }
    assert_eq!(accepted > 0, points(curve).len().is_multiple_of(degree as usize));
    let nothing = XzPoint::new(Toy::ZERO, Toy::ZERO);
    assert_eq!(chain(&nothing, &mut []), Err(CurveError::KernelOrder));
}

#[test]
fn chains_of_3_and_5_take_exactly_the_right_orders() {
    // Cyclic groups of orders 4·27 and 4·125, and a quadratic curve of order 8·45.
    for (p, d) in [(107, -1), (499, -1), (359, 2)] {
        let curve = curve(p, 1, d);
        let xz = curve.to_xz();
        for e in 0..=4 {
            assert_is_isogeny(&curve, 3u32.pow(e), &|k, points| chain3(&xz, k, e, points));
            assert_is_isogeny(&curve, 5u32.pow(e), &|k, points| chain5(&xz, k, e, points));
        }
    }
}

#[test]
fn any_composition_takes_exactly_the_right_orders() {
    let compositions: [(u32, &[&[u32]]); 4] = [
        (107, &[&[], &[1], &[3], &[3; 2], &[3; 3], &[3; 4], &[9, 3], &[3, 9], &[1, 3, 1, 3, 1]]),
        (419, &[&[3, 5], &[5, 3], &[7, 3, 5], &[15, 7], &[3, 35], &[3, 3, 5], &[11, 3]]),
        (587, &[&[7, 7], &[7, 3, 7], &[7; 3]]),
        (571, &[&[11, 13], &[13, 11]]),
    ];
    for (p, lists) in compositions {
        let curve = curve(p, 1, -1);
        for degrees in lists {
            let chain: Chain = &|k, points| odd_chain(&curve.to_xz(), k, degrees, points);
            assert_is_isogeny(&curve, degrees.iter().product(), chain);
        }
    }
}

#[test]
fn a_composition_outgrows_its_stack_without_harm() {
    let curve = curve(107, 1, -1);
    let (xz, generator) = (curve.to_xz(), point_of_order(&curve, 27).unwrap().to_xz());
    let mut degrees = vec![1; 70_000];
    [degrees[0], degrees[1], degrees[69_999]] = [3; 3];
    let mut images: Vec<_> = line().take(8).collect();
    let mut expected = images.clone();
    let codomain = odd_isogeny(&xz, &generator, 27, &mut expected).unwrap();
    assert_eq!(odd_chain(&xz, &generator, &degrees, &mut images), Ok(codomain));
    assert_eq!(images, expected);
}

#[test]
fn an_invalid_curve_or_an_even_degree_is_an_error() {
    let (curve, identity) = (curve(107, 1, -1).to_xz(), XzPoint::IDENTITY);
    assert_eq!(odd_chain(&curve, &identity, &[3, 0], &mut []), Err(CurveError::EvenDegree));
    assert_eq!(odd_chain(&curve, &identity, &[3, 2], &mut []), Err(CurveError::EvenDegree));
    let (singular, refusal) = (XzCurve::new(Toy::ZERO, Toy::ONE), Err(CurveError::InvalidCurve));
    assert_eq!(odd_chain(&singular, &identity, &[], &mut []), refusal);
    assert_eq!(chain3(&singular, &identity, 0, &mut []), refusal);
    assert_eq!(chain5(&singular, &identity, 0, &mut []), refusal);
}
