//! PARI's answers, from tests/reference/workbench.gp.

use std::fmt::Debug;
use std::str::FromStr;

use edwards_isogeny::crypto_bigint::U768;
use edwards_isogeny::curve::{EdwardsCurve, EdwardsPoint};
use edwards_isogeny::field::FiniteField;
use edwards_isogeny::isogeny::IsogenyChain;
use edwards_isogeny::pairing::*;
use edwards_isogeny::{p12, p104, p763};
use serde_json::Value;

use super::Point;
use crate::support::{cases, vectors};
use crate::toy::field::Toy;

fn check<F: FiniteField + FromStr<Err: Debug>>(name: &str) {
    let mut chains = 0;
    for case in cases(&vectors("workbench"), name) {
        let element = |value: &Value| value.as_str().unwrap().parse::<F>().unwrap();
        let integer = |value: &Value| U768::from_str_radix_vartime(value.as_str().unwrap(), 10);
        let curve_at = |key| EdwardsCurve::new(element(&case[key][0]), element(&case[key][1]));
        let point_on = |curve: &EdwardsCurve<F>, key| -> EdwardsPoint<F> {
            curve.point(element(&case[key][0]), element(&case[key][1])).unwrap()
        };
        let order: Vec<(u64, u32)> = serde_json::from_value(case["order"].clone()).unwrap();
        let curve = curve_at("curve").unwrap();
        let [p, q, any, multiple, combination] =
            ["p", "q", "any", "multiple", "combination"].map(|key| point_on(&curve, key));

        let root = element(&case["weil"]);
        assert_eq!(weil_vartime(&p, &q, &order), Ok(root), "{order:?}");
        assert_eq!(tate_vartime(&p, &any, &order), Ok(element(&case["tate"])), "{order:?}");
        assert_eq!(tate_vartime(&p, &p, &order), Ok(element(&case["self_tate"])), "{order:?}");

        let [log, point_log, a, b] =
            [&case["log"], &case["point_log"], &case["coordinates"][0], &case["coordinates"][1]]
                .map(|value| integer(value).unwrap());
        assert_eq!(log_vartime(&element(&case["power"]), &root, &order), Ok(log));
        assert_eq!(point_log_vartime(&multiple, &p, &order), Ok(point_log));
        assert_eq!(coordinates_vartime(&combination, &[p, q], &order), Ok([a, b]));

        if order[0].0 != 2 {
            let (isogeny, codomain) =
                (IsogenyChain::new(&p, &order).unwrap(), curve_at("codomain"));
            let (dual, codomain) = (isogeny.dual().unwrap(), codomain.unwrap());
            assert_eq!(isogeny.map(&point_on(&curve, "point")), Ok(point_on(&codomain, "image")));
            let back = dual.map(&point_on(&codomain, "dual_point"));
            assert_eq!(back, Ok(point_on(&curve, "dual_image")));
            chains += 1;
        }
    }
    assert_eq!(chains, 3);
}

#[test]
fn on_p12() {
    check::<p12::Fp2>("p12");
}

#[test]
fn on_p104() {
    check::<p104::Fp2>("p104");
}

#[test]
fn on_p763() {
    check::<p763::Fp2>("p763");
}

/// All pairs of points, so the identity, the singular points and dependent points are among them.
#[test]
fn every_pairing_on_small_curves() {
    for case in cases(&vectors("workbench"), "small") {
        Toy::select(case["p"].as_u64().unwrap() as u32, 1);
        let element = |value: &Value| Toy::new(value.as_i64().unwrap());
        let curve = EdwardsCurve::new(element(&case["a"]), element(&case["d"])).unwrap();
        let point = |xy: &Value| match &xy.as_array().unwrap()[..] {
            [x, y] => curve.point_from_weierstrass([element(x), element(y)]).unwrap(),
            _ => curve.identity(),
        };
        let points: Vec<Point> = cases(case, "points").iter().map(point).collect();
        for table in cases(case, "tables") {
            let n = table["n"].as_u64().unwrap();
            let killed: Vec<_> = points.iter().filter(|&p| p * n == curve.identity()).collect();
            assert_eq!(killed.len(), cases(table, "weil").len());
            for (row, p) in killed.iter().enumerate() {
                for (column, q) in killed.iter().enumerate() {
                    let expected = element(&table["weil"][row][column]);
                    assert_eq!(weil_vartime(p, q, &[(n, 1)]), Ok(expected), "{n} {p:?} {q:?}");
                }
                for (column, q) in points.iter().enumerate() {
                    let expected = element(&table["tate"][row][column]);
                    assert_eq!(tate_vartime(p, q, &[(n, 1)]), Ok(expected), "{n} {p:?} {q:?}");
                }
            }
        }
    }
}
