//! A counterexample for each row of the errata in docs/paper.md.

use edwards_isogeny::curve::{CurveClass, CurveError, XzCurve, XzPoint};
use edwards_isogeny::field::{Arithmetic, Counter, Field};
use edwards_isogeny::isogeny::paper::{algorithm1, algorithm2};
use edwards_isogeny::isogeny::{EdwardsIsogeny, odd_isogeny};
use num_bigint::BigUint;

use super::costs;
use super::examples::{isogeny_1, isogeny_2, orders, printed_map};
use super::field::Toy;
use super::fixtures::*;
use super::group::{order, points, subgroup};
use super::parameters::{candidate, cyclic_subgroups, proven_primes};

#[test]
fn the_abstract_understates_the_costs() {
    assert_eq!(costs::of_the_algorithms(), ["6M + 5S", "21M + 12S"]);
}

#[test]
fn an_even_subgroup_can_avoid_the_singular_points() {
    let curve = curve(17, 1, 8);
    assert_eq!(curve.class(), CurveClass::Quadratic);
    let subgroup = subgroup(&point(&curve, 0, 1));
    assert_eq!(subgroup.iter().filter_map(affine).count(), 4);
}

#[test]
fn d_may_be_1_or_2() {
    assert_eq!(points(&curve(19, 1, 2)).len(), 20);
    assert_eq!(points(&curve(19, 2, 1)).len(), 20);
}

#[test]
fn the_bracket_of_j_is_cubed() {
    // Example 1 gives j = 1728 for this curve.
    let curve = curve(23, 1, -1);
    let j = |exponent| divide(Toy::new(16) * power(Toy::new(1 + 1 - 14), exponent), Toy::new(-16));
    assert_eq!([Some(curve.j_invariant()), j(3)], [Some(Toy::new(1728)); 2]);
    assert_ne!(j(1), j(3));
}

#[test]
fn one_j_does_not_make_curves_isomorphic() {
    let [first, second] = [7, 8].map(|d| curve(11, 1, d));
    assert_eq!(first.j_invariant(), second.j_invariant());
    assert_eq!([points(&first).len(), points(&second).len()], [16, 8]);
}

#[test]
fn law_4_is_not_universal() {
    let curve = curve(17, 1, 8);
    let (p, q) = (point(&curve, 2, 4), point(&curve, 5, 11));
    assert_eq!(law_4(&curve, affine(&p).unwrap(), affine(&q).unwrap()), None);
    assert!(affine(&p.add(&q).unwrap()).is_some());
}

#[test]
fn the_twisted_and_quadratic_classes_overlap() {
    let (twisted, quadratic) = (curve(7, -1, -2), curve(7, 1, 2));
    assert_eq!([twisted.class(), quadratic.class()], [CurveClass::Twisted, CurveClass::Quadratic]);
    assert_eq!(twisted.to_weierstrass().unwrap(), quadratic.to_weierstrass().unwrap());
}

#[test]
fn a_complete_curve_need_not_be_cyclic() {
    let curve = curve(31, 1, 26);
    let all = points(&curve);
    assert_eq!(curve.class(), CurveClass::Complete);
    assert_eq!((all.len(), all.iter().map(order).max()), (36, Some(12)));
}

#[test]
fn a_complete_curve_can_have_singular_points() {
    let curve = curve(11, 2, 3);
    assert_eq!(curve.class(), CurveClass::Complete);
    assert_eq!(points(&curve).iter().filter(|point| affine(point).is_none()).count(), 2);
}

#[test]
fn dividing_by_a_can_give_the_twist() {
    let (before, after) = (curve(11, 2, 3), curve(11, 1, 7));
    assert_eq!(divide(before.d(), before.a()), Some(after.d()));
    assert_eq!([points(&before).len(), points(&after).len()], [8, 16]);
}

#[test]
fn equation_8_can_be_0_over_0() {
    let curve = curve(17, 1, 8);
    let (kernel, p) = (point(&curve, 12, 6), point(&curve, 2, 4));
    let ([alpha, beta], [x, y]) = (affine(&kernel).unwrap(), affine(&p).unwrap());
    assert_eq!((alpha * x).square(), (beta * y).square());
    assert_eq!((curve.d() * alpha * beta * x * y).square(), Toy::ONE);
    let isogeny = EdwardsIsogeny::new(&kernel, 3).unwrap();
    assert_eq!(isogeny.map_by_equation_8(&p).unwrap().to_xz(), isogeny.map(&p).unwrap().to_xz());
}

#[test]
fn the_product_of_two_y_has_the_other_sign() {
    let curve = curve(23, 1, -1);
    let (p, q) = (point(&curve, 3, 6), point(&curve, -10, 9));
    let ([x, y], [alpha, beta]) = (affine(&p).unwrap(), affine(&q).unwrap());
    let product = p.add(&q).unwrap().y().unwrap() * p.add(&-q).unwrap().y().unwrap();
    let denominator = Toy::ONE - (alpha * beta * x * y).square();
    let printed = divide((beta * x).square() - (alpha * y).square(), denominator).unwrap();
    assert_eq!(product, -printed);
    assert_ne!(product, printed);
}

#[test]
fn equation_9_needs_the_sign_of_s() {
    let isogeny = isogeny_2();
    for (x, y, printed) in [(2, 8, 1), (4, 6, -1)] {
        let point = point(isogeny.domain(), x, y);
        let by_printed_9 = printed_map(affine(&point).unwrap(), 5, &[[6, 4], [8, 2]], -1);
        assert_eq!(by_printed_9, [0, printed].map(Toy::new));
        assert_eq!(affine(&-isogeny.map_by_equation_8(&point).unwrap()), Some(by_printed_9));
    }
}

#[test]
fn example_1_ends_on_j_0() {
    let isogeny = isogeny_1();
    assert_eq!(
        [isogeny.domain(), isogeny.codomain()].map(Curve::j_invariant),
        [3, 0].map(Toy::new)
    );
}

#[test]
fn example_1_sends_order_6_to_order_2() {
    let to_order_2 = orders(&isogeny_1()).into_iter().filter(|((_, to), _)| *to == 2);
    assert_eq!(to_order_2.map(|((from, _), _)| from).collect::<Vec<_>>(), [2, 6]);
}

#[test]
fn example_2_ends_on_d_2() {
    assert_eq!(isogeny_2().codomain().d(), Toy::new(2));
    assert_eq!(curve(19, 1, -2).point(Toy::new(4), Toy::new(5)), Err(CurveError::NotOnCurve));
}

#[test]
fn example_2_misprints_the_identity() {
    assert_eq!(curve(19, 1, -1).point(Toy::ONE, Toy::ONE), Err(CurveError::NotOnCurve));
}

#[test]
fn only_a_prime_n_has_n_plus_1_subgroups() {
    let curve = curve(11, 1, -1);
    Toy::select(11, 2);
    assert_eq!([3, 4, 6, 12].map(|n| cyclic_subgroups(&curve, n)), [4, 6, 12, 24]);
}

#[test]
fn the_subgroups_are_about_p_and_not_p_squared() {
    // 1024 points and 94 cyclic subgroups: 1 + 3 + 6 + 12 + 24 + 48.
    let curve = curve(31, 1, -1);
    Toy::select(31, 2);
    let total: usize = [1, 2, 4, 8, 16, 32].map(|n| cyclic_subgroups(&curve, n)).iter().sum();
    assert_eq!((points(&curve).len(), total), (1024, 94));
}

#[test]
fn line_3_of_algorithm_1_squares_the_kernel() {
    let isogeny = isogeny_1();
    let (kernel, point) = (XzPoint::from_x(Toy::new(-10)), XzPoint::from_x(Toy::new(3)));
    // (13) and (14), where t₁ is to be 2X₁Z₁.
    let (s1, s2) = (kernel.x.square(), kernel.z.square());
    let codomain = |t1: Toy| {
        let [t5, t6] = [(s1, s2), (s2, s1)].map(|(s, other)| Toy::new(4) * s + other + t1.double());
        XzCurve::new((t1 + s2) * t5, (t1 + s1) * t6)
    };
    let expected = isogeny.codomain().to_xz();
    assert_ne!(codomain((point.x + kernel.z).square() - point.x.square() - s2), expected);
    assert_eq!(codomain((kernel.x + kernel.z).square() - s1 - s2), expected);
    assert_eq!(algorithm1(&point, &kernel).1, expected);
}

#[test]
fn algorithm_2_costs_more_in_a_chain() {
    let curve = curve(19, 1, -1).to_xz();
    let generator = XzPoint::from_x(Toy::new(6));
    let counter = Counter::new();
    let [d, c, x, z] = [-3, 3, 12, 2].map(|value| counter.wrap(Toy::new(value)));
    let (counted, kernel) = (XzCurve::new(d, c), XzPoint::new(x, z));
    let (_, codomain) =
        algorithm2(&kernel, [&kernel, &counted.double(&kernel)], &counted.to_d().unwrap());
    assert_eq!(counter.take().to_string(), "26M + 14S + 1I");
    let (d, c) = codomain.parameters();
    assert_eq!(Ok(XzCurve::new(d.value(), c.value())), odd_isogeny(&curve, &generator, 5, &mut []));
}

#[test]
fn statement_3_does_not_extend_to_fp2() {
    // p divides the trace.
    Toy::select(13, 2);
    assert!(curves_with_a(Toy::ONE).any(|curve| points(&curve).len() % 13 == 1));
}

#[test]
fn table_1_is_not_complete() {
    let exponents = (2..=3)
        .flat_map(|two| (225..=260).flat_map(move |m| (150..=180).map(move |n| [two, m, n])));
    let passes_fermat = |p: BigUint| {
        (750..=790).contains(&p.bits()) && BigUint::from(2u32).modpow(&p, &p) == BigUint::from(2u32)
    };
    let found: Vec<_> =
        exponents.filter(|&exponents| passes_fermat(candidate(exponents))).collect();
    assert_eq!(found, proven_primes());
    assert_eq!([2, 3].map(|two| found.iter().filter(|found| found[0] == two).count()), [5, 3]);
}
