//! `Public`, `Agree` and the checks on a peer's key, from bytes to bytes. This is their only copy:
//! every backend, a batch, the paper's formulas and the operation counts run it.

use core::marker::PhantomData;
use core::slice;

use super::bases::{PeerBases, fixed_basis, starting_curve};
use super::engine::Engine;
use super::job::{Item, Job, Operation};
use super::{Error, Torsion};
use crate::backend::{LimbBackend, Prime};
use crate::curve::{Ratio, XzCurve, XzPoint};
use crate::field::lanes::MAX_LANES;
use crate::field::{Field, Fp2};
use crate::isogeny::chain::{CAPACITY, Chain, Step};

/// The side whose isogenies `S` computes on the engine `E`.
pub(super) struct Side<'set, P, const N: usize, B, E, S> {
    engine: E,
    own: &'set Torsion<N>,
    other: &'set Torsion<N>,
    types: PhantomData<(P, B, S)>,
}

impl<'set, P: Prime<N>, const N: usize, B: LimbBackend, E, S> Side<'set, P, N, B, E, S>
where
    E: Engine<P, N, B>,
    S: Step<Curve = E::Curve, Point = E::Point>,
{
    pub(super) fn run(engine: E, torsion: &'set [Torsion<N>; 2], job: Job<'_, '_>) {
        let (own, other) = (&torsion[job.side], &torsion[1 - job.side]);
        let side = Self { engine, own, other, types: PhantomData };
        for items in job.items.chunks_mut(E::LANES) {
            match job.operation {
                Operation::Public => side.public(items),
                Operation::Check => side.check(items),
                Operation::Agree => side.agree(items),
            }
        }
    }

    #[inline(never)]
    fn public(&self, items: &mut [Item<'_>]) {
        let (engine, plan) = (self.engine, &self.own.plans[E::PLAN]);
        let mut room = [engine.load_point(&[XzPoint::IDENTITY]); CAPACITY];
        let mut chain = Chain::new(&mut room);
        for passenger in &fixed_basis(self.other) {
            chain.push(&engine.load_point(slice::from_ref(passenger)), None);
        }
        let start = [starting_curve()];
        match &self.own.comb {
            Some(comb) => comb.descend(engine, self.own, plan.anchors, items, &mut chain),
            None => {
                let basis = fixed_basis(self.own);
                self.push_kernel(&start, basis.each_ref().map(slice::from_ref), items, &mut chain);
            }
        }
        Self::walk(&mut chain, &mut engine.load_curve(&start), plan.public);
        Self::encode_keys(chain.points(), items);
    }

    #[inline(never)]
    fn agree(&self, items: &mut [Item<'_>]) {
        let engine = self.engine;
        let mut bases = PeerBases::<P, N, B>::EMPTY;
        bases.decode(items);
        let mut curve = engine.load_curve(bases.curves());
        let mut room = [engine.load_point(&[XzPoint::IDENTITY]); CAPACITY];
        let mut chain = Chain::new(&mut room);
        self.push_kernel(bases.curves(), bases.points(), items, &mut chain);
        Self::walk(&mut chain, &mut curve, self.own.plans[E::PLAN].agree);
        Self::encode_j_invariants(&curve, items);
    }

    /// The rules `range`, `curve`, `order` and `dependent`, in that order. No secret is at hand.
    #[inline(never)]
    fn check(&self, items: &mut [Item<'_>]) {
        let engine = self.engine;
        let mut bases = PeerBases::<P, N, B>::EMPTY;
        bases.decode(items);
        if items.iter().all(|item| item.refusal.is_some()) {
            return;
        }
        let curve = engine.load_curve(bases.curves());
        let [p, q, _] = bases.points();
        let mut lowest = [engine.load_point(p), engine.load_point(q)];
        S::multiply_all(&curve, &mut lowest, self.own.exponent - 1);
        let mut zeros = lowest;
        S::multiply_all(&curve, &mut zeros, 1);

        for (lane, item) in items.iter_mut().enumerate() {
            let both = |[p, q]: &[E::Point; 2]| [E::point(p, lane), E::point(q, lane)];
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
        curves: &[XzCurve<Fp2<P, N, B>>],
        [p, q, difference]: [&[XzPoint<Fp2<P, N, B>>]; 3],
        items: &[Item<'_>],
        chain: &mut Chain<'_, E::Point>,
    ) {
        let engine = self.engine;
        let mut points =
            [engine.load_point(p), engine.load_point(q), engine.load_point(difference)];
        engine.ladder(curves, &mut points, &mut secret_bits(items, self.own.secret_bits));
        chain.push(&points[0], Some(self.own.exponent));
    }

    fn walk(chain: &mut Chain<'_, E::Point>, curve: &mut E::Curve, descents: &[u16]) {
        let mut descents = descents.iter().copied().map(usize::from);
        chain.walk::<S>(curve, &mut [], |_, _| descents.next().expect("a plan covers its chain"));
    }

    /// The affine x of the three images, for each item.
    #[inline(never)]
    fn encode_keys(images: &[E::Point], items: &mut [Item<'_>]) {
        let in_lane = |lane: usize| images.iter().map(move |image| E::point(image, lane));
        let points = (0..items.len()).flat_map(in_lane);
        let xs: [_; 3 * MAX_LANES] = Ratio::values_or_zero(points.map(|p| Ratio(p.x, p.z)));
        let outputs = items.iter_mut().flat_map(|item| item.output.chunks_mut(16 * N));
        outputs.zip(&xs).for_each(|(bytes, x)| x.encode(bytes));
    }

    /// An isogeny of an elliptic curve ends on one, so each j exists.
    #[inline(never)]
    fn encode_j_invariants(curve: &E::Curve, items: &mut [Item<'_>]) {
        let ratios = (0..items.len()).map(|lane| E::curve(curve, lane).j_ratio());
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
