//! The curves and points of a set or a public key, as text, so that the set is a run-time value.

use std::fmt::Display;

use edwards_isogeny::curve::EdwardsPoint;
use edwards_isogeny::field::Field;
use edwards_isogeny::sidh::{self, Five, OpenSet, PublicKey, Three};
use edwards_isogeny::{Backend, Error};

/// A curve and a basis of some torsion on it. Each value has the form `12 + 34*i`.
pub struct Basis {
    /// a, d and j.
    pub curve: [String; 3],
    /// The x and y of P and of Q.
    pub points: [[String; 2]; 2],
    /// a₄ and a₆ of the curve's Weierstrass form, and the same points there.
    pub weierstrass: ([String; 2], [[String; 2]; 2]),
}

impl Basis {
    fn new<F: Field + Display>(points: &[EdwardsPoint<F>; 2]) -> Self {
        const FINITE: &str =
            "p is above 3, and a point of odd order above 1 has finite coordinates";
        let (curve, text) = (points[0].curve(), |value: F| value.to_string());
        let on_edwards =
            |point: &EdwardsPoint<F>| [point.x(), point.y()].map(|v| text(v.expect(FINITE)));
        let on_weierstrass = |point: &EdwardsPoint<F>| {
            point.to_weierstrass().expect(FINITE).expect(FINITE).map(text)
        };
        Self {
            curve: [curve.a(), curve.d(), curve.j_invariant()].map(text),
            points: points.each_ref().map(on_edwards),
            weierstrass: (
                curve.to_weierstrass().expect(FINITE).map(text),
                points.each_ref().map(on_weierstrass),
            ),
        }
    }
}

pub trait Open {
    /// Those of degree 3 and 5 on the starting curve.
    fn bases(&self) -> [Basis; 2];
    /// The degree of a public key, which the checks tell, and what the key holds.
    fn key(&self, bytes: &[u8], backend: Backend) -> Result<(u32, Basis), Error>;
}

impl<P: OpenSet> Open for P {
    fn bases(&self) -> [Basis; 2] {
        [sidh::basis::<P, Three>(), sidh::basis::<P, Five>()].each_ref().map(Basis::new)
    }

    fn key(&self, bytes: &[u8], backend: Backend) -> Result<(u32, Basis), Error> {
        let (degree, points) = match PublicKey::<P, Three>::from_bytes_on(bytes, backend) {
            // No other verdict depends on the degree, or leaves it open.
            Err(Error::Order) => (5, PublicKey::<P, Five>::from_bytes_on(bytes, backend)?.points()),
            key => (3, key?.points()),
        };
        Ok((degree, Basis::new(&points)))
    }
}
