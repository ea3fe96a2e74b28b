//! `Public`, `Agree` and the checks on a peer's key, from bytes to bytes. This is their only copy:
//! every backend, a batch, the paper's formulas and the operation counts run it.
//!
//! A [`Job`] goes to the engine, which picks an arrangement of the points for the backend. In that
//! arrangement a [`Side`] does the mathematics.

use core::marker::PhantomData;
use core::slice;

use super::Error;
use super::bases::{Bases, PeerBases, fixed_basis, starting_curve};
use super::constants::{HasTorsion, Torsion};
use crate::_engine as engine;
use crate::_engine::arrangement::{Arranged, Arrangement, OverFp2};
use crate::backend::vector::Vectorised;
use crate::backend::{Backend, Prime};
use crate::curve::{Ratio, XzCurve, XzPoint};
use crate::field::lanes::MAX_LANES;
use crate::field::{Field, Fp2};
use crate::isogeny::chain::{CAPACITY, Chain, Step};

/// One operation on up to eight items, for the side of this degree.
pub struct Job<'items, 'bytes> {
    pub(super) operation: Operation,
    pub(super) degree: u32,
    pub(super) items: &'items mut [Item<'bytes>],
}

impl core::fmt::Debug for Job<'_, '_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Job").finish_non_exhaustive()
    }
}

#[derive(Clone, Copy)]
pub(super) enum Operation {
    /// From `secret`, writes the public key to `output`.
    Public,
    /// From `peer`, of the right length, sets `refusal`.
    Check,
    /// From `secret` and a `peer` that passed, writes the shared secret to `output`.
    Agree,
}

#[derive(Default)]
pub(super) struct Item<'bytes> {
    pub(super) secret: &'bytes [u8],
    pub(super) peer: &'bytes [u8],
    pub(super) output: &'bytes mut [u8],
    pub(super) refusal: Option<Error>,
}

/// Hides the limb count of a prime from the key types.
pub trait Protocol {
    fn run(job: Job<'_, '_>, backend: Backend);
}

/// The protocol on the prime `P`. As it is generic, a program compiles it only for its own primes.
#[derive(Debug)]
pub struct OnPrime<P, const N: usize>(PhantomData<P>);

impl<P: HasTorsion<N> + Vectorised, const N: usize> Protocol for OnPrime<P, N>
where
    for<'items, 'bytes> OverFp2<P, N, Job<'items, 'bytes>>: engine::Operation<P, Output = ()>,
{
    #[inline(never)]
    fn run(job: Job<'_, '_>, backend: Backend) {
        engine::run::<P, _>(backend, OverFp2::new(job));
    }
}

impl<P: HasTorsion<N>, const N: usize> Arranged<P, N> for Job<'_, '_> {
    fn count(&self) -> usize {
        self.items.len()
    }

    fn run<A: Arrangement<P, N>>(self, arrangement: A) {
        self.run_with::<P, N, A, A::Three, A::Five>(arrangement);
    }
}

impl Job<'_, '_> {
    /// Runs with the given formulas for the isogenies of degree 3 and 5.
    pub(super) fn run_with<P: HasTorsion<N>, const N: usize, A, Three, Five>(self, arrangement: A)
    where
        A: Arrangement<P, N>,
        Three: Step<Curve = A::Curve, Point = A::Point>,
        Five: Step<Curve = A::Curve, Point = A::Point>,
    {
        match self.degree {
            3 => Side::<P, N, A, Three>::new(arrangement, P::THREE, P::FIVE).run(self),
            _ => Side::<P, N, A, Five>::new(arrangement, P::FIVE, P::THREE).run(self),
        }
    }
}

/// One side of the exchange, with its points in the arrangement `A` and its isogenies made by `S`.
pub(super) struct Side<P, const N: usize, A, S> {
    arrangement: A,
    own: &'static Torsion<N>,
    other: &'static Torsion<N>,
    types: PhantomData<(P, S)>,
}

impl<P: Prime<N>, const N: usize, A, S> Side<P, N, A, S>
where
    A: Arrangement<P, N>,
    S: Step<Curve = A::Curve, Point = A::Point>,
{
    pub(super) fn new(
        arrangement: A,
        own: &'static Torsion<N>,
        other: &'static Torsion<N>,
    ) -> Self {
        Self { arrangement, own, other, types: PhantomData }
    }

    pub(super) fn run(&self, job: Job<'_, '_>) {
        for items in job.items.chunks_mut(A::LANES) {
            match job.operation {
                Operation::Public => self.public(items),
                Operation::Check => self.check(items),
                Operation::Agree => self.agree(items),
            }
        }
    }

    #[inline(never)]
    fn public(&self, items: &mut [Item<'_>]) {
        let (arrangement, plan) = (self.arrangement, self.own.plan(self.arrangement.costs()));
        let mut room = [arrangement.load_point(&[XzPoint::IDENTITY]); CAPACITY];
        let mut chain = Chain::new(&mut room);
        for passenger in &fixed_basis(self.other) {
            chain.push(&arrangement.load_point(slice::from_ref(passenger)), None);
        }
        let start = [starting_curve()];
        match &self.own.comb {
            Some(comb) => comb.multiples(
                plan.anchors,
                &mut items.iter().map(|item| item.secret),
                A::LANES,
                &|values| arrangement.load_base(values),
                &mut |height, points| chain.push(&arrangement.load_point(points), Some(height)),
            ),
            None => {
                let basis = fixed_basis(self.own);
                self.push_kernel(&start, basis.each_ref().map(slice::from_ref), items, &mut chain);
            }
        }
        Self::walk(&mut chain, &mut arrangement.load_curve(&start), plan.public);
        Self::encode_keys(chain.points(), items);
    }

    #[inline(never)]
    fn agree(&self, items: &mut [Item<'_>]) {
        let arrangement = self.arrangement;
        let mut bases = PeerBases::<P, N, A::Limbs>::EMPTY;
        bases.decode(items);
        let mut curve = arrangement.load_curve(bases.curves());
        let mut room = [arrangement.load_point(&[XzPoint::IDENTITY]); CAPACITY];
        let mut chain = Chain::new(&mut room);
        self.push_kernel(bases.curves(), bases.points(), items, &mut chain);
        Self::walk(&mut chain, &mut curve, self.own.plan(arrangement.costs()).agree);
        Self::encode_j_invariants(&curve, items);
    }

    /// The rules `range`, `curve`, `order` and `dependent`, in that order. No secret is at hand.
    #[inline(never)]
    fn check(&self, items: &mut [Item<'_>]) {
        let arrangement = self.arrangement;
        let mut bases = PeerBases::<P, N, A::Limbs>::EMPTY;
        bases.decode(items);
        if items.iter().all(|item| item.refusal.is_some()) {
            return;
        }
        let curve = arrangement.load_curve(bases.curves());
        let [p, q, _] = bases.points();
        let mut lowest = [arrangement.load_point(p), arrangement.load_point(q)];
        S::multiply_all(&curve, &mut lowest, self.own.exponent - 1);
        let mut zeros = lowest;
        S::multiply_all(&curve, &mut zeros, 1);

        for (lane, item) in items.iter_mut().enumerate() {
            let both = |[p, q]: &[A::Point; 2]| [A::point(p, lane), A::point(q, lane)];
            if item.refusal.is_none() {
                item.refusal =
                    torsion_refusal(&bases.curves()[lane], &both(&lowest), &both(&zeros));
            }
        }
    }

    /// Adds P + [k]Q to the chain, by the ladder.
    #[inline(never)]
    fn push_kernel(
        &self,
        curves: &[XzCurve<Fp2<P, N, A::Limbs>>],
        [p, q, difference]: Bases<'_, Fp2<P, N, A::Limbs>>,
        items: &[Item<'_>],
        chain: &mut Chain<'_, A::Point>,
    ) {
        let arrangement = self.arrangement;
        let mut points = [
            arrangement.load_point(p),
            arrangement.load_point(q),
            arrangement.load_point(difference),
        ];
        arrangement.ladder(curves, &mut points, &mut secret_bits(items, self.own.secret_bits));
        chain.push(&points[0], Some(self.own.exponent));
    }

    fn walk(chain: &mut Chain<'_, A::Point>, curve: &mut A::Curve, descents: &[u16]) {
        let mut descents = descents.iter().copied().map(usize::from);
        chain.walk::<S>(curve, &mut [], |_, _| descents.next().expect("a plan covers its chain"));
    }

    /// The affine x of the three images, for each item.
    #[inline(never)]
    fn encode_keys(images: &[A::Point], items: &mut [Item<'_>]) {
        let in_lane = |lane: usize| images.iter().map(move |image| A::point(image, lane));
        let points = (0..items.len()).flat_map(in_lane);
        let xs: [_; 3 * MAX_LANES] = Ratio::values_or_zero(points.map(|p| Ratio(p.x, p.z)));
        let outputs = items.iter_mut().flat_map(|item| item.output.chunks_mut(16 * N));
        outputs.zip(&xs).for_each(|(bytes, x)| x.encode(bytes));
    }

    /// An isogeny of an elliptic curve ends on one, so each j exists.
    #[inline(never)]
    fn encode_j_invariants(curve: &A::Curve, items: &mut [Item<'_>]) {
        let ratios = (0..items.len()).map(|lane| A::curve(curve, lane).j_ratio());
        let js: [_; MAX_LANES] = Ratio::values_or_zero(ratios);
        items.iter_mut().zip(&js).for_each(|(item, j)| j.encode(item.output));
    }
}

/// The bits of the secrets from the lowest, with a position for each item.
fn secret_bits(items: &[Item<'_>], count: usize) -> impl Iterator<Item = u8> {
    (0..count).map(|index| {
        let bit = |item: &Item<'_>| item.secret[index >> 3] >> (index & 7) & 1;
        items.iter().rev().fold(0, |lanes, item| lanes << 1 | bit(item))
    })
}

/// The rules `order` and `dependent`, from P and Q times ℓ^(e−1), and from those times ℓ.
#[inline(never)]
fn torsion_refusal<F: Field>(
    curve: &XzCurve<F>,
    [p, q]: &[XzPoint<F>; 2],
    zeros: &[XzPoint<F>; 2],
) -> Option<Error> {
    let have_order =
        zeros[0].is_identity() & zeros[1].is_identity() & !p.is_identity() & !q.is_identity();
    if !bool::from(have_order) {
        return Some(Error::Order);
    }
    // Up to sign, ⟨P⟩ holds only P for ℓ = 3, and P and [2]P for ℓ = 5.
    (q == p || *q == curve.double(p)).then_some(Error::Dependent)
}
