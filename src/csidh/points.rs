//! Pseudorandom points, and the test for supersingularity that rests on them.

use shake::Shake256;
use shake::digest::{ExtendableOutput, Update};
use subtle::{Choice, ConditionallySelectable};

use super::arrangement::Arrangement;
use super::plan::Plan;
use crate::backend::secrecy::reveal;
use crate::curve::{XzCurve, XzPoint};
use crate::field::Field;
pub(super) use crate::field::stream::Stream;

impl Stream {
    /// SHAKE256 of a curve and the exponents that act on it. A validation has none.
    pub(super) fn new(key: &[u8], exponents: &[i32]) -> Self {
        let mut state = Shake256::default();
        state.update(b"edwards-isogeny CSIDH points");
        state.update(key);
        exponents.iter().for_each(|exponent| state.update(&exponent.to_le_bytes()));
        Self(state.finalize_xof())
    }
}

/// What an operation works with.
pub(super) struct Workshop<'a, F> {
    pub(super) plan: &'static Plan,
    pub(super) arrangement: &'a dyn Arrangement<F>,
    pub(super) stream: Stream,
    /// Draws a uniform element.
    pub(super) element: &'a dyn Fn(&mut Stream) -> F,
}

impl<F: Field> Workshop<'_, F> {
    /// A point of the curve or of its twist, with a uniform u on the Montgomery twin.
    fn any_point(&mut self) -> XzPoint<F> {
        XzPoint::from_twin(&(self.element)(&mut self.stream), &F::ONE)
    }

    /// A uniform point of the curve, and one of its twist.
    pub(super) fn point_of_each_side(&mut self, curve: &XzCurve<F>) -> [XzPoint<F>; 2] {
        let mut first = self.any_point();
        let first_is_twisted = is_twisted(curve, &first);
        loop {
            let mut second = self.any_point();
            // Each side of a supersingular curve has half of all u, so this is the toss of a coin.
            if reveal(is_twisted(curve, &second) ^ first_is_twisted) {
                XzPoint::conditional_swap(&mut first, &mut second, first_is_twisted);
                return [first, second];
            }
        }
    }

    /// Whether the curve has p + 1 points, which is whether p + 1 kills a pseudorandom one.
    ///
    /// On a supersingular curve and its twist it kills every point. An ordinary curve has p + 1 − t
    /// points for some 0 < |t| ≤ 2√p. Its group is a product of two cyclic ones, and the order of
    /// the smaller divides p − 1, so p + 1 kills at most 2·gcd(p + 1, t) ≤ 4√p of them. The same
    /// holds on the twist. So under 8/√p of all u pass, and as the key alone fixes the u, an
    /// adversary would have to try about √p/8 keys. A small p takes more points, for the same margin.
    pub(super) fn is_supersingular(&mut self, curve: &XzCurve<F>) -> bool {
        (0..self.plan.witnesses).all(|_| {
            let mut point = [curve.double(&curve.double(&self.any_point()))];
            let mut primes = self.plan.batches.iter().flat_map(|batch| batch.factors(None));
            self.arrangement.multiply(curve, &mut primes, &mut point);
            point[0].is_identity().into()
        })
    }
}

/// Whether u³ + Au² + u is no square, for a point from `any_point`. Up to a square, that is
/// (C − D)·(Z + X)(Z − X)·(CZ² − DX²), and here Z − X = 2.
fn is_twisted<F: Field>(curve: &XzCurve<F>, point: &XzPoint<F>) -> Choice {
    let ((d, c), xx, zz) = (curve.parameters(), point.x.square(), point.z.square());
    let bracket = F::difference_of_products([(c, &zz), (d, &xx)]);
    !c.minus(d).times(&zz.minus(&xx)).times(&bracket).is_square()
}
