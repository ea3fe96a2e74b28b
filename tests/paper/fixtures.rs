//! Small curves to test on, and the paper's affine formulas as it prints them.

use edwards_isogeny::curve::{EdwardsCurve, EdwardsPoint};
use edwards_isogeny::field::Field;
use serde_json::Value;

use super::field::Toy;
use super::group::{order, points};
use crate::support::{cases, vectors};

pub type Curve = EdwardsCurve<Toy>;
pub type Point = EdwardsPoint<Toy>;

/// (p, extension): both residues of p modulo 4, characteristic 3, and two extensions.
pub const TINY_FIELDS: [(u32, u32); 7] = [(3, 1), (5, 1), (7, 1), (11, 1), (13, 1), (3, 2), (5, 2)];

/// E_{a,d} over Fp, which it selects.
pub fn curve(p: u32, a: i64, d: i64) -> Curve {
    Toy::select(p, 1);
    Curve::new(Toy::new(a), Toy::new(d)).unwrap()
}

pub fn point(curve: &Curve, x: i64, y: i64) -> Point {
    curve.point(Toy::new(x), Toy::new(y)).unwrap()
}

pub fn point_of_order(curve: &Curve, wanted: usize) -> Option<Point> {
    points(curve).into_iter().find(|point| order(point) == wanted)
}

/// Every E_{a,d} over the selected field.
pub fn curves() -> impl Iterator<Item = Curve> {
    Toy::all().flat_map(curves_with_a)
}

pub fn curves_with_a(a: Toy) -> impl Iterator<Item = Curve> {
    Toy::all().filter_map(move |d| Curve::new(a, d).ok())
}

/// Every curve over each field in turn, which is selected as its curves come up.
pub fn curves_over(fields: &[(u32, u32)]) -> impl Iterator<Item = Curve> {
    fields.iter().flat_map(|&(p, extension)| {
        Toy::select(p, extension);
        curves()
    })
}

/// One of PARI's isogenies.
pub struct Case {
    pub curve: Curve,
    pub generator: Point,
    pub degree: u32,
    pub answers: Value,
}

/// Each class and each odd degree from 3 to 15, over Fp and Fp2. Selects each case's field.
pub fn isogeny_cases() -> impl Iterator<Item = Case> {
    let all = cases(&vectors("paper"), "isogenies").to_vec();
    assert_eq!(all.len(), 3 * 7 * 2);
    all.into_iter().map(|answers| {
        Toy::select(number(&answers["p"]), number(&answers["extension"]));
        let curve = Curve::new(element(&answers["a"]), element(&answers["d"])).unwrap();
        let generator = curve.point_from_weierstrass(pair(&answers["generator"])).unwrap();
        Case { curve, generator, degree: number(&answers["degree"]), answers }
    })
}

pub fn number(value: &Value) -> u32 {
    value.as_u64().unwrap().try_into().unwrap()
}

pub fn element(value: &Value) -> Toy {
    Toy::at(number(value))
}

pub fn pair(value: &Value) -> [Toy; 2] {
    [element(&value[0]), element(&value[1])]
}

/// (x, y), or none for a singular point.
pub fn affine<F: Field>(point: &EdwardsPoint<F>) -> Option<[F; 2]> {
    Some([point.x().into_option()?, point.y().into_option()?])
}

pub fn divide<F: Field>(numerator: F, denominator: F) -> Option<F> {
    Some(numerator * denominator.invert().into_option()?)
}

pub fn power<F: Field>(base: F, exponent: u32) -> F {
    (0..exponent).fold(F::ONE, |product, _| product * base)
}

/// Law (4), or none where it divides by 0.
pub fn law_4(curve: &Curve, [x1, y1]: [Toy; 2], [x2, y2]: [Toy; 2]) -> Option<[Toy; 2]> {
    let t = curve.d() * x1 * x2 * y1 * y2;
    Some([
        divide(x1 * x2 - curve.a() * y1 * y2, Toy::ONE - t)?,
        divide(x1 * y2 + x2 * y1, Toy::ONE + t)?,
    ])
}
