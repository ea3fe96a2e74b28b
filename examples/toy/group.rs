//! The group of a curve over the toy field, by enumeration.

use edwards_isogeny::curve::{EdwardsCurve, EdwardsPoint, XzPoint};
use edwards_isogeny::field::Field;

use super::field::Toy;

/// Every x of the projective line.
pub fn line() -> impl Iterator<Item = XzPoint<Toy>> + Clone {
    Toy::all().map(XzPoint::from_x).chain([XzPoint::new(Toy::ONE, Toy::ZERO)])
}

/// Every point, with the singular ones.
pub fn points(curve: &EdwardsCurve<Toy>) -> Vec<EdwardsPoint<Toy>> {
    let halves = line().filter_map(|x| curve.recover_y(&x).ok());
    let mut points: Vec<_> = halves.flat_map(|point| [point, -point]).collect();
    points.dedup();
    points
}

/// O, P, \[2\]P, … without repetition.
pub fn subgroup<F: Field>(point: &EdwardsPoint<F>) -> Vec<EdwardsPoint<F>> {
    let identity = point.curve().identity();
    let next = |sum: &EdwardsPoint<F>| sum.add(point).ok().filter(|sum| *sum != identity);
    std::iter::successors(Some(identity), next).collect()
}

/// The order of a point.
pub fn order<F: Field>(point: &EdwardsPoint<F>) -> usize {
    subgroup(point).len()
}
