//! Every value of Examples 1 and 2. Those that the paper misprints are also in `errata`.

use std::collections::{BTreeMap, HashSet};

use edwards_isogeny::curve::CurveClass;
use edwards_isogeny::field::{Arithmetic, Field};
use edwards_isogeny::isogeny::EdwardsIsogeny;

use super::field::Toy;
use super::fixtures::*;
use super::group::{order, points, subgroup};

pub fn isogeny_1() -> EdwardsIsogeny<Toy> {
    EdwardsIsogeny::new(&point(&curve(23, 1, -1), -10, 9), 3).unwrap()
}

pub fn isogeny_2() -> EdwardsIsogeny<Toy> {
    EdwardsIsogeny::new(&point(&curve(19, 1, -1), 6, 4), 5).unwrap()
}

/// The points are (±1, 0), (0, ±1) and these (±x, ±y), and (x, y) has the order beside it.
fn assert_points(curve: &Curve, listed: &[(i64, i64, usize)]) {
    let mut expected = HashSet::new();
    for &(x, y, wanted) in listed.iter().chain(&[(1, 0, 1), (0, 1, 4)]) {
        assert_eq!(order(&point(curve, x, y)), wanted, "({x}, {y})");
        expected.extend([[x, y], [x, -y], [-x, y], [-x, -y]].map(|pair| pair.map(Toy::new)));
    }
    assert_eq!(points(curve).iter().map(|p| affine(p).unwrap()).collect::<HashSet<_>>(), expected);
    // Complete and supersingular.
    assert_eq!((curve.class(), expected.len()), (CurveClass::Complete, Toy::all().count() + 1));
}

/// Also φ(±x, ±y) = (±x′, ±y′).
fn assert_images(isogeny: &EdwardsIsogeny<Toy>, listed: &[([i64; 2], [i64; 2])]) {
    for &([x, y], [x_new, y_new]) in listed {
        for (s, t) in [(1, 1), (1, -1), (-1, 1), (-1, -1)] {
            let source = point(isogeny.domain(), s * x, t * y);
            let image = Ok(point(isogeny.codomain(), s * x_new, t * y_new));
            assert_eq!((isogeny.map(&source), isogeny.map_by_equation_8(&source)), (image, image));
        }
    }
}

/// How many points go from each order to each order.
pub fn orders(isogeny: &EdwardsIsogeny<Toy>) -> Vec<((usize, usize), usize)> {
    let mut counts = BTreeMap::new();
    for point in points(isogeny.domain()) {
        *counts.entry((order(&point), order(&isogeny.map(&point).unwrap()))).or_default() += 1;
    }
    counts.into_iter().collect()
}

/// (9) with the numbers that an example prints: A², each [α, β], and the sign of y.
pub fn printed_map([x, y]: [Toy; 2], scale: i64, kernel: &[[i64; 2]], sign: i64) -> [Toy; 2] {
    [(x, 1), (Toy::new(sign) * y, 0)].map(|(coordinate, index)| {
        let factors = kernel
            .iter()
            .map(|pair| Toy::new(pair[index]).square())
            .map(|square| divide(x.square() - square, Toy::ONE + square * x.square()).unwrap());
        factors
            .fold(divide(coordinate, Toy::new(scale)).unwrap(), |product, factor| product * factor)
    })
}

#[test]
fn example_1() {
    let isogeny = isogeny_1();
    let (curve, codomain) = (isogeny.domain(), isogeny.codomain());
    assert_eq!(curve.j_invariant(), Toy::new(12 * 12 * 12));
    assert_points(curve, &[(3, 6, 24), (6, 3, 24), (2, 2, 8), (9, 10, 12), (10, 9, 6)]);
    assert_eq!(order(&point(curve, -10, 9)), 3);
    assert_eq!(Toy::new(-10).square(), Toy::new(8));
    assert_eq!([codomain.d(); 2], [Toy::new(-(8i64.pow(4))), Toy::new(-2)]);
    assert_eq!(codomain.j_invariant(), Toy::ZERO);
    assert_points(codomain, &[(3, 5, 24), (5, 3, 24), (7, 7, 8), (9, 11, 6), (11, 9, 12)]);
    assert_eq!(order(&point(codomain, -9, 11)), 3);

    let images = [([3, 6], [-7, 7]), ([6, 3], [7, -7]), ([2, 2], [7, 7]), ([9, 10], [0, -1])];
    assert_images(&isogeny, &images);
    assert_images(&isogeny, &[([10, 9], [-1, 0]), ([-10, 9], [1, 0]), ([1, 0], [1, 0])]);
    for p in points(curve) {
        let [x, y] = affine(&p).unwrap();
        assert_eq!(affine(&p.add(&point(curve, -1, 0)).unwrap()), Some([-x, -y]));
        assert_eq!(
            affine(&isogeny.map(&p).unwrap()),
            Some(printed_map([x, y], 8, &[[-10, 9]], -1))
        );
    }
    let (low, high) = (
        [((1, 1), 1), ((2, 2), 1), ((3, 1), 2), ((4, 4), 2)],
        [((6, 2), 2), ((8, 8), 4), ((12, 4), 4), ((24, 8), 8)],
    );
    assert_eq!(orders(&isogeny), [low, high].concat());
}

#[test]
fn example_2() {
    let isogeny = isogeny_2();
    let (curve, codomain) = (isogeny.domain(), isogeny.codomain());
    assert_points(curve, &[(2, 8, 20), (4, 6, 20), (8, 2, 10), (6, 4, 5)]);
    let kernel = [(1, 0), (6, 4), (-8, -2), (-8, 2), (6, -4)].map(|(x, y)| point(curve, x, y));
    assert_eq!(subgroup(&kernel[1]), kernel);
    assert_eq!([Toy::new(6 * -8), Toy::new(9).square()], [Toy::new(9), Toy::new(5)]);
    assert_eq!([codomain.d(); 2], [Toy::new(-(5i64.pow(4))), Toy::new(2)]);
    assert_points(codomain, &[(4, 5, 20), (7, 9, 20), (5, 4, 10), (9, 7, 10)]);

    assert_images(&isogeny, &[([2, 8], [0, -1]), ([4, 6], [0, 1]), ([8, 2], [-1, 0])]);
    assert_images(&isogeny, &[([6, 4], [1, 0]), ([1, 0], [1, 0])]);
    for p in points(curve) {
        let expected = printed_map(affine(&p).unwrap(), 5, &[[6, 4], [8, 2]], 1);
        assert_eq!(affine(&isogeny.map(&p).unwrap()), Some(expected));
    }
    let expected = [((1, 1), 1), ((2, 2), 1), ((4, 4), 2), ((5, 1), 4), ((10, 2), 4), ((20, 4), 8)];
    assert_eq!(orders(&isogeny), expected);
}
