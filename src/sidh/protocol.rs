//! `Public`, `Agree` and the checks on a peer's key, from bytes to bytes. This is their only copy:
//! every backend, a batch, the paper's formulas and the operation counts run it.
//!
//! Start at [`Side::public`], [`Side::agree`] and [`Side::check`]. What stands above them is the way
//! there: [`OnPrime`] hands a [`Job`] to the engine, which picks an arrangement of the points for the
//! backend and calls [`Arranged::run`] with it.

use core::marker::PhantomData;
use core::{array, slice};

use super::Error;
use super::bases::{Bases, POINTS_IN_A_KEY, PeerBases, fixed_basis, starting_curve};
use super::constants::{HasTorsion, Torsion};
use crate::_engine as engine;
use crate::_engine::arrangement::{Arranged, Arrangement, OverFp2};
use crate::backend::vector::Vectorised;
use crate::backend::{Backend, LimbBackend, Prime};
use crate::curve::ladder::Basis;
use crate::curve::{Ratio, XzCurve, XzPoint};
use crate::field::lanes::MAX_LANES;
use crate::field::{Counter, Field, Fp2};
use crate::isogeny::chain::{CAPACITY, Chain, Formulas, Step};

/// One operation on up to eight items, for one side of the exchange.
pub struct Job<'items, 'bytes> {
    pub(super) operation: Operation,
    pub(super) side: Which,
    pub(super) items: &'items mut [Item<'bytes>],
}

impl core::fmt::Debug for Job<'_, '_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Job").finish_non_exhaustive()
    }
}

/// A [`Degree`](super::Degree) as a value, so that the protocol is compiled once for both.
#[derive(Clone, Copy, Debug)]
pub enum Which {
    Three,
    Five,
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

impl Item<'_> {
    fn is_refused(&self) -> bool {
        self.refusal.is_some()
    }
}

/// Hides the limb count of a prime from the key types.
pub trait Protocol {
    fn run(job: Job<'_, '_>, backend: Backend);
}

/// The two variants of [`Protocol`] that [`measure`](super::measure) implements.
pub trait Measured {
    fn run_paper(job: Job<'_, '_>, backend: Backend);
    /// Counts the work in Fp2 and in Fp.
    fn run_counted(job: Job<'_, '_>, counters: [&Counter; 2]);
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
        let formulas = match self.side {
            Which::Three => A::Three::FORMULAS,
            Which::Five => A::Five::FORMULAS,
        };
        self.run_with(arrangement, formulas);
    }
}

impl Job<'_, '_> {
    /// Runs with the given formulas for this side's isogenies.
    pub(super) fn run_with<P: HasTorsion<N>, const N: usize, A: Arrangement<P, N>>(
        self,
        arrangement: A,
        formulas: Formulas<A::Curve, A::Point>,
    ) {
        let (own, other) = match self.side {
            Which::Three => (P::THREE, P::FIVE),
            Which::Five => (P::FIVE, P::THREE),
        };
        Side { arrangement, formulas, own, other }.run(self);
    }
}

/// One side of the exchange, with its points in the arrangement `A`.
pub(super) struct Side<P: Prime<N>, const N: usize, A: Arrangement<P, N>> {
    pub(super) arrangement: A,
    pub(super) formulas: Formulas<A::Curve, A::Point>,
    pub(super) own: &'static Torsion<N>,
    pub(super) other: &'static Torsion<N>,
}

impl<P: Prime<N>, const N: usize, A: Arrangement<P, N>> Side<P, N, A> {
    pub(super) fn run(&self, job: Job<'_, '_>) {
        for items in job.items.chunks_mut(A::LANES) {
            match job.operation {
                Operation::Public => self.public(items),
                Operation::Check => self.check(items),
                Operation::Agree => self.agree(items),
            }
        }
    }

    /// Maps the other side's basis by the isogeny with kernel P + \[k\]Q. The table gives that point
    /// and its first multiples; a prime that is too large for one takes the ladder.
    #[inline(never)]
    fn public(&self, items: &mut [Item<'_>]) {
        let (arrangement, plan) = (self.arrangement, self.own.plan(self.arrangement.costs()));
        let mut room = [arrangement.load_point(&[XzPoint::IDENTITY]); CAPACITY];
        let mut chain = Chain::new(&mut room);
        for passenger in &fixed_basis(self.other) {
            chain.push_passenger(&arrangement.load_point(slice::from_ref(passenger)));
        }
        let start = [starting_curve()];
        match &self.own.comb {
            Some(comb) => comb.multiples(
                plan.anchors,
                &secrets(items)[..items.len()],
                A::LANES,
                &|values| arrangement.load_base(values),
                &mut |height, points| chain.push_multiple(&arrangement.load_point(points), height),
            ),
            None => {
                let [p, q, difference] = fixed_basis(self.own);
                let bases = Bases { p: &[p], q: &[q], difference: &[difference] };
                self.push_kernel(&start, bases, items, &mut chain);
            }
        }
        let mut curve = arrangement.load_curve(&start);
        chain.walk(&self.formulas, &mut curve, &mut [], &mut planned(plan.public));
        encode(items, POINTS_IN_A_KEY, &|lane, index| {
            let XzPoint { x, z } = A::point(&chain.images()[index], lane);
            Ratio(x, z)
        });
    }

    /// The j-invariant after the isogeny with kernel P + \[k\]Q, for the peer's P and Q.
    #[inline(never)]
    fn agree(&self, items: &mut [Item<'_>]) {
        let arrangement = self.arrangement;
        let mut bases = PeerBases::<P, N, A::Limbs>::EMPTY;
        items.iter_mut().for_each(|item| item.refusal = bases.push(item.peer).err());
        let mut curve = arrangement.load_curve(bases.curves());
        let mut room = [arrangement.load_point(&[XzPoint::IDENTITY]); CAPACITY];
        let mut chain = Chain::new(&mut room);
        self.push_kernel(bases.curves(), bases.points(), items, &mut chain);
        let plan = self.own.plan(arrangement.costs());
        chain.walk(&self.formulas, &mut curve, &mut [], &mut planned(plan.agree));
        // An isogeny of an elliptic curve ends on one, so each j exists.
        encode(items, 1, &|lane, _| A::curve(&curve, lane).j_ratio());
    }

    /// The rules `range`, `curve`, `order` and `dependent`, in that order. No secret is at hand.
    #[inline(never)]
    fn check(&self, items: &mut [Item<'_>]) {
        let arrangement = self.arrangement;
        let mut bases = PeerBases::<P, N, A::Limbs>::EMPTY;
        items.iter_mut().for_each(|item| item.refusal = bases.push(item.peer).err());
        if items.iter().all(Item::is_refused) {
            return;
        }
        let curve = arrangement.load_curve(bases.curves());
        let Bases { p, q, .. } = bases.points();
        let mut lowest = [arrangement.load_point(p), arrangement.load_point(q)];
        (self.formulas.multiply_all)(&curve, &mut lowest, self.own.exponent - 1);
        let mut zeros = lowest;
        (self.formulas.multiply_all)(&curve, &mut zeros, 1);

        for (lane, item) in items.iter_mut().enumerate() {
            let both = |[p, q]: &[A::Point; 2]| [A::point(p, lane), A::point(q, lane)];
            if !item.is_refused() {
                item.refusal =
                    torsion_refusal(&bases.curves()[lane], &both(&lowest), &both(&zeros));
            }
        }
    }

    /// Adds P + \[k\]Q to the chain, by the ladder.
    #[inline(never)]
    fn push_kernel(
        &self,
        curves: &[XzCurve<Fp2<P, N, A::Limbs>>],
        bases: Bases<'_, Fp2<P, N, A::Limbs>>,
        items: &[Item<'_>],
        chain: &mut Chain<'_, A::Point>,
    ) {
        let arrangement = self.arrangement;
        let mut basis = Basis {
            p: arrangement.load_point(bases.p),
            q: arrangement.load_point(bases.q),
            difference: arrangement.load_point(bases.difference),
        };
        let bits = &mut secret_bits(items, self.own.secret_bits);
        chain.push_multiple(arrangement.ladder(curves, &mut basis, bits), self.own.exponent);
    }
}

/// Gives a chain the descents of a plan in turn.
fn planned(descents: &[u16]) -> impl FnMut(usize, usize) -> usize {
    let mut descents = descents.iter();
    move |_, _| usize::from(*descents.next().expect("a plan covers its chain"))
}

/// Gives each item `count` elements of Fp2, from `ratio(lane, index)`. They share an inversion.
#[inline(never)]
fn encode<P: Prime<N>, const N: usize, B: LimbBackend>(
    items: &mut [Item<'_>],
    count: usize,
    ratio: &dyn Fn(usize, usize) -> Ratio<Fp2<P, N, B>>,
) {
    let ratios = output_places(items.len(), count).map(|(lane, index)| ratio(lane, index));
    let values: [_; POINTS_IN_A_KEY * MAX_LANES] = Ratio::values_or_zero(ratios);
    let mut values = values.iter();
    for item in items {
        for (bytes, value) in item.output.chunks_mut(16 * N).zip(&mut values) {
            value.encode(bytes);
        }
    }
}

/// The lane and the index of each element, in the order of the outputs.
fn output_places(lanes: usize, count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..lanes).flat_map(move |lane| (0..count).map(move |index| (lane, index)))
}

fn secrets<'bytes>(items: &[Item<'bytes>]) -> [&'bytes [u8]; MAX_LANES] {
    array::from_fn(|lane| items.get(lane).map_or(&[][..], |item| item.secret))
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
