//! Every cost that the paper or a doc comment states, counted as the code runs.

use edwards_isogeny::curve::{XzCurve, XzPoint};
use edwards_isogeny::field::{Arithmetic, Counter, Counts};
use edwards_isogeny::isogeny::paper::{algorithm1, algorithm2};
use edwards_isogeny::isogeny::{Isogeny3, Isogeny5, odd_isogeny};

use super::field::Toy;
use super::fixtures::{curve, point_of_order};

/// The cost of `operation` on seven field elements.
macro_rules! cost {
    (|$values:pat_param| $operation:expr) => {{
        Toy::select(101, 1);
        let counter = Counter::new();
        let $values = [2, 3, 4, 5, 6, 7, 8].map(|value| counter.wrap(Toy::new(value)));
        $operation;
        counter.take().to_string()
    }};
}

pub fn of_the_algorithms() -> [String; 2] {
    [
        cost!(|[x, z, x1, z1, ..]| algorithm1(&XzPoint::new(x, z), &XzPoint::new(x1, z1))),
        cost!(|[x, z, x1, z1, x2, z2, d]| {
            algorithm2(&XzPoint::new(x, z), [&XzPoint::new(x1, z1), &XzPoint::new(x2, z2)], &d)
        }),
    ]
}

#[test]
fn the_algorithms() {
    assert_eq!(of_the_algorithms(), ["6M + 5S", "21M + 12S"]);
}

/// The rest of Algorithm 2, which is (17) and (18), then costs 19M + 6S.
#[test]
fn equations_19_and_20() {
    let cost = cost!(|[xx1_xx2, zz1_zz2, d, ..]| {
        (xx1_xx2.square().square() * d.square().square() * d, zz1_zz2.square().square())
    });
    assert_eq!(cost, "2M + 6S");
}

#[test]
fn the_documented_formulas() {
    Toy::select(101, 1);
    let counter = Counter::new();
    let [d, c, x, z] = [2, 3, 4, 5].map(|value| counter.wrap(Toy::new(value)));
    let (curve, point) = (XzCurve::new(d, c), XzPoint::new(x, z));
    let assert_cost = |expected: &str| assert_eq!(counter.take().to_string(), expected);

    point.add(&point, &point);
    assert_cost("4M + 2S");
    curve.double(&point);
    assert_cost("4M + 2S");
    curve.triple(&point);
    assert_cost("7M + 5S");
    curve.quintuple(&point);
    assert_cost("12M + 6S");

    let (three, _) = Isogeny3::new_unchecked(&point);
    assert_cost("2M + 3S");
    three.map(&point);
    assert_cost("4M + 2S");
    let (five, _) = Isogeny5::new_unchecked(&curve, [&point, &point]);
    assert_cost("5M + 4S");
    five.map(&point);
    assert_cost("5M + 5S");
}

#[test]
fn any_odd_degree() {
    let curve = curve(419, 1, -1);
    for degree in [3u32, 5, 7, 15, 21, 35, 105] {
        let counter = Counter::new();
        let generator = point_of_order(&curve, degree as usize).unwrap().to_xz();
        let [d, c, x, z] =
            [curve.d(), curve.a(), generator.x, generator.z].map(|v| counter.wrap(v));
        let (curve, generator) = (XzCurve::new(d, c), XzPoint::new(x, z));
        for count in [0, 1, 8, 9, 16, 17] {
            odd_isogeny(&curve, &generator, degree, &mut vec![generator; count]).unwrap();
            let Counts { multiplications, squarings, inversions, .. } = counter.take();

            let (s, count) = (u64::from(degree / 2), count as u64);
            let further_passes = count.saturating_sub(1) / 8;
            // D^ℓ·X⁸ and C^ℓ·Z⁸, by squaring and multiplying. The last three squarings serve both powers.
            let codomain = [degree.count_ones(), degree.ilog2().max(3)].map(|n| 2 * u64::from(n));
            let m = 6 * s + 4 * s * count + 4 * (s - 1) * further_passes + codomain[0];
            let s = 2 * s + 2 * count + 2 * (s - 1) * further_passes + codomain[1];
            if degree < 35 || count < 8 {
                assert_eq!((multiplications, squarings, inversions), (m, s, 0));
            } else {
                // With so many points, √élu takes over where it is cheaper at S = 0.8M.
                assert!(5 * multiplications + 4 * squarings < 5 * m + 4 * s && inversions == 0);
            }
        }
    }
}
