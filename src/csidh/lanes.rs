//! The [`Arrangement`] for eight vector lanes.
//!
//! A vector product costs little more than one scalar product, so this takes the formulas with the
//! most independent products, and not the fewest:
//!
//! | Operation | In the lanes | Vector products |
//! |---|---|---|
//! | Multiplication | Montgomery's ladder on two points: a doubling and an addition of each | 3 for each bit |
//! | Isogeny | Vélu's formula on four points of the kernel | 4, and 2 for each point, for each four |
//!
//! The formulas are those of [`XzCurve::double`], [`XzPoint::add`] and [`Products`]. Between steps a
//! point is its Montgomery twin (U : W) = (Z + X : Z − X), since those are what the last products give.

use core::array;

use subtle::ConditionallySelectable;

use super::arrangement::{Arrangement, Serial};
use super::plan::{Factor, Plan, Splits};
use crate::backend::Prime;
use crate::backend::factors::FactorKernels;
use crate::backend::secrecy::mask;
use crate::backend::vector::{Two, Vector};
use crate::curve::{XzCurve, XzPoint};
use crate::field::lanes::digits::{read_lane, write_lane};
use crate::field::{Arithmetic, Field, Fp};
use crate::isogeny::kernel::{Degree, Products, Progression};
use crate::isogeny::shape::{GROUP, Shape};

/// Below this degree, filling the lanes costs more than the whole isogeny.
const SMALLEST_DEGREE: u32 = 19;

pub(super) struct Lanes<K>(pub(super) K);

impl<K: FactorKernels> Lanes<K> {
    /// A vector of the elements, which repeat until the lanes are full.
    fn load<P: Prime<N>, const N: usize>(elements: &[Fp<P, N>]) -> K::Digits {
        let mut vector = K::ZERO;
        for (lane, element) in (0..8).zip(elements.iter().cycle()) {
            write_lane(vector.as_mut(), lane, element);
        }
        vector
    }

    fn load_twins<P: Prime<N>, const N: usize>(points: [&XzPoint<Fp<P, N>>; 4]) -> K::Digits {
        Self::load(points.map(|XzPoint { x, z }| [z.plus(x), z.minus(x)]).as_flattened())
    }

    /// The products over all four pairs of lanes.
    fn gather<P: Prime<N>, const N: usize>(pairs: &K::Digits) -> Products<Fp<P, N>> {
        let mut products = Products::EMPTY;
        for lane in [0, 2, 4, 6] {
            products.include(
                [&read_lane(pairs.as_ref(), lane), &read_lane(pairs.as_ref(), lane + 1)],
                None,
            );
        }
        products
    }
}

impl<K: FactorKernels, P: Prime<N>, const N: usize> Arrangement<Fp<P, N>> for Lanes<K> {
    fn strategy(&self, plan: &Plan) -> Splits {
        plan.splits_in_lanes
    }

    fn multiply(
        &self,
        curve: &XzCurve<Fp<P, N>>,
        factors: &mut dyn Iterator<Item = Factor>,
        points: &mut [XzPoint<Fp<P, N>>],
    ) {
        let (k, (d, c)) = (self.0, curve.parameters());
        let (first, last, identity) = (&points[0], &points[points.len() - 1], &XzPoint::IDENTITY);
        let constants =
            [first, last].map(|XzPoint { x, z }| [c.minus(d), *c, z.minus(x), z.plus(x)]);
        let constants = Self::load(constants.as_flattened());
        let mut rungs = Self::load_twins([identity, first, identity, last]);

        let (multiplier, length) = product::<N>(factors);
        let mut previous = 0;
        for index in (0..length.min(P::BITS as usize)).rev() {
            let bit = (multiplier[index >> 6] >> (index & 63) & 1) as u8;
            let swaps = Vector([[mask(bit ^ previous); 8]]);
            previous = bit;
            // (X², Z², XZ′, ZX′), for the rung that is doubled and the other.
            let Two([left, right]) = &k.first_factors(&rungs, &swaps);
            let first = k.mul(left, right);
            // (e, Ct, (XZ′ + ZX′)², (XZ′ − ZX′)²), with e = (C − D)X² and t = Z² − X².
            let Two([left, right]) = &k.second_factors(&first, &constants);
            let second = k.mul(left, right);
            // The double is (eZ² : t(e + Ct)), and the sum takes the difference's W and U.
            let Two([left, right]) = &k.third_factors(&first, &second, &constants);
            rungs = k.mul(left, right);
        }

        // The multiplier is odd, so the last step's sum is the multiple.
        let rungs = k.carried(&rungs);
        for (point, lane) in points.iter_mut().zip([2, 6]) {
            let [u, w] = [lane, lane + 1].map(|lane| read_lane(rungs.as_ref(), lane));
            // The additions fail for x = ±1, and such a point is its own odd multiple.
            point.conditional_assign(&XzPoint::from_twin(&u, &w), !point.is_exceptional());
        }
    }

    fn isogeny(
        &self,
        curve: &XzCurve<Fp<P, N>>,
        generator: &XzPoint<Fp<P, N>>,
        degree: &Degree,
        shape: &Shape,
        points: &mut [XzPoint<Fp<P, N>>],
    ) -> XzCurve<Fp<P, N>> {
        if degree.largest < SMALLEST_DEGREE {
            return Serial.isogeny(curve, generator, degree, shape, points);
        }
        let [z, x] = self.walk_kernel(curve, generator, degree, points).values();
        degree.codomain(curve, &[x, z])
    }
}

impl<K: FactorKernels> Lanes<K> {
    /// Maps the points, and returns ∏Zᵢ and ∏Xᵢ. The lanes start at K, \[3\]K, \[5\]K and \[7\]K, and
    /// move on by \[8\]K, so the first differences are those same points in reverse.
    #[inline(never)]
    fn walk_kernel<P: Prime<N>, const N: usize>(
        &self,
        curve: &XzCurve<Fp<P, N>>,
        generator: &XzPoint<Fp<P, N>>,
        degree: &Degree,
        points: &mut [XzPoint<Fp<P, N>>],
    ) -> Products<Fp<P, N>> {
        let (k, double) = (self.0, curve.double(generator));
        let mut odd = Progression::odd_multiples(curve, [generator, &double]);
        let [one, three, five, seven] = &array::from_fn(|index| *odd.term(index as u32));
        let XzPoint { x, z } = curve.double(&curve.double(&double));
        let (stride, mut twins) =
            (Self::load(&[x, z]), Self::load_twins([one, three, five, seven]));
        let mut differences = k.swapped(&Self::load_twins([seven, five, three, one]));

        let mut codomain = Self::load(&[Fp::<P, N>::ONE]);
        let mut carried = [[K::ZERO; 2]; GROUP];
        let carried = &mut carried[..points.len()];
        for ([lanes, products], XzPoint { x, z }) in carried.iter_mut().zip(&*points) {
            (*lanes, *products) = (Self::load(&[*x, *z]), codomain);
        }

        let mut multiple = 1u32;
        loop {
            // A smaller degree than the largest leaves out the multiples from its own on.
            let is_needed = |lane: usize| {
                ((multiple + (lane & 6) as u32).wrapping_sub(degree.value) >> 31) as u8
            };
            let keep = Vector([array::from_fn(|lane| mask(is_needed(lane)))]);
            let kernel = k.sum_and_difference(&twins); // (Zᵢ, Xᵢ)
            codomain = k.carried_or(&k.mul(&codomain, &kernel), &codomain, &keep);
            for [point, products] in &mut *carried {
                let factors = k.sum_and_difference(&k.mul(&kernel, point));
                *products = k.carried_or(&k.mul(products, &factors), products, &keep);
            }
            multiple += 8;
            if multiple >= degree.largest {
                break;
            }
            let terms = k.sum_and_difference(&k.mul(&kernel, &stride));
            let sums = k.mul(&k.carried(&k.mul(&terms, &terms)), &differences);
            differences = k.swapped(&twins);
            twins = sums;
        }

        for ([_, products], point) in carried.iter().zip(points) {
            Self::gather(products).map(point);
        }
        Self::gather(&codomain)
    }
}

/// The product of `factors`, which is a secret, and a public bound on its length in bits.
fn product<const N: usize>(factors: &mut dyn Iterator<Item = Factor>) -> ([u64; N], usize) {
    let mut limbs: [u64; N] = array::from_fn(|index| u64::from(index == 0));
    // The product of the largest candidates is at most `leading`·2^`shift`.
    let (mut leading, mut shift) = (1u64, 0);
    for Factor { degree, .. } in factors {
        let mut carry = 0;
        for limb in &mut limbs {
            (*limb, carry) = limb.carrying_mul(degree.value.into(), carry);
        }
        leading *= u64::from(degree.largest);
        if leading >> 48 != 0 {
            (leading, shift) = ((leading >> 17) + 1, shift + 17);
        }
    }
    (limbs, shift + leading.ilog2() as usize + 1)
}
