//! `Public`, `Agree` and the checks on a peer's key, from bytes to bytes. This is their only copy:
//! every backend, a batch, the paper's formulas and the operation counts run it.

use core::array;
use core::marker::PhantomData;

use subtle::Choice;

use super::engine::Engine;
use super::{Error, Torsion};
use crate::backend::{LimbBackend, Prime};
use crate::curve::{XzCurve, XzPoint};
use crate::field::lanes::MAX_LANES;
use crate::field::{Field, Fp, Fp2};
use crate::isogeny::chain::{Chain, Step};

/// One operation on any number of items, for the side at this index of a set's constants.
#[derive(Debug)]
pub struct Job<'items, 'bytes> {
    pub(super) operation: Operation,
    pub(super) side: usize,
    pub(super) items: &'items mut [Item<'bytes>],
}

#[derive(Clone, Copy, Debug, PartialEq)]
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

impl core::fmt::Debug for Item<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Item").finish_non_exhaustive()
    }
}

/// The side whose isogenies `S` computes on the engine `E`.
pub(super) struct Side<'set, P, const N: usize, B, E, S> {
    engine: E,
    own: &'set Torsion<N>,
    other: &'set Torsion<N>,
    types: PhantomData<(P, B, S)>,
}

/// Three points, and the curve on which they are P, Q and P − Q.
type Basis<F> = ([XzPoint<F>; 3], XzCurve<F>);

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
        let start = XzCurve::new(-Fp2::ONE, Fp2::ONE);
        let plan = &self.own.plans[E::PLAN];
        let mut chain = Chain::new(&self.engine.load_point(|_| XzPoint::IDENTITY));
        for point in fixed_basis(self.other) {
            chain.push(&self.engine.load_point(|_| point), None);
        }
        let secret = |lane: usize| item(items, lane).secret;
        match &self.own.comb {
            Some(comb) => comb.descend(self.engine, self.own, plan.anchors, secret, &mut chain),
            None => {
                let basis = (fixed_basis(self.own), start);
                self.push_kernel(|_| &basis, items, &mut chain);
            }
        }
        Self::walk(&mut chain, &mut self.engine.load_curve(|_| start), plan.public);

        for (lane, item) in items.iter_mut().enumerate() {
            encode_key(
                &array::from_fn(|index| E::point(&chain.points()[index], lane)),
                item.output,
            );
        }
    }

    #[inline(never)]
    fn agree(&self, items: &mut [Item<'_>]) {
        let bases = peer_bases::<P, N, B>(items);
        let mut curve = self.engine.load_curve(|lane| bases[lane].1);
        let mut chain = Chain::new(&self.engine.load_point(|_| XzPoint::IDENTITY));
        self.push_kernel(|lane| &bases[lane], items, &mut chain);
        Self::walk(&mut chain, &mut curve, self.own.plans[E::PLAN].agree);

        for (lane, item) in items.iter_mut().enumerate() {
            // An isogeny of an elliptic curve ends on one, so j exists.
            E::curve(&curve, lane).j_invariant().unwrap_or(Fp2::ZERO).encode(item.output);
        }
    }

    /// The rules `range`, `curve`, `order` and `dependent`, in that order. No secret is at hand.
    #[inline(never)]
    fn check(&self, items: &mut [Item<'_>]) {
        let bases = peer_bases::<P, N, B>(items);
        if items.iter().all(|item| item.refusal.is_some()) {
            return;
        }
        let curve = self.engine.load_curve(|lane| bases[lane].1);
        let mut lowest = [0, 1].map(|index| self.engine.load_point(|lane| bases[lane].0[index]));
        S::multiply_all(&curve, &mut lowest, self.own.exponent - 1);
        let mut zeros = lowest;
        S::multiply_all(&curve, &mut zeros, 1);

        for (lane, item) in items.iter_mut().enumerate().filter(|(_, item)| item.refusal.is_none())
        {
            let [lowest, zeros] =
                [&lowest, &zeros].map(|pair| pair.each_ref().map(|point| E::point(point, lane)));
            item.refusal = torsion_refusal(&bases[lane].1, &lowest, &zeros);
        }
    }

    /// Adds P + [k]Q to the chain, by the ladder.
    #[inline(never)]
    fn push_kernel<'basis>(
        &self,
        basis: impl Fn(usize) -> &'basis Basis<Fp2<P, N, B>>,
        items: &[Item<'_>],
        chain: &mut Chain<E::Point>,
    ) {
        let mut points = [0, 1, 2].map(|index| self.engine.load_point(|lane| basis(lane).0[index]));
        let bits = (0..self.own.secret_bits).map(|index| {
            let bit = |item: &Item<'_>| item.secret[index >> 3] >> (index & 7) & 1;
            items.iter().rev().fold(0, |lanes, item| lanes << 1 | bit(item))
        });
        self.engine.ladder(|lane| basis(lane).1, &mut points, bits);
        chain.push(&points[0], Some(self.own.exponent));
    }

    fn walk(chain: &mut Chain<E::Point>, curve: &mut E::Curve, descents: &[u16]) {
        let mut descents = descents.iter().copied().map(usize::from);
        chain.walk::<S>(curve, &mut [], |_, _| descents.next().expect("a plan covers its chain"));
    }
}

fn fixed_basis<P: Prime<N>, const N: usize, B: LimbBackend>(
    torsion: &Torsion<N>,
) -> [XzPoint<Fp2<P, N, B>>; 3] {
    let x = |[re, im]: [[u64; N]; 2]| Fp2::new(Fp::from_montgomery(re), Fp::from_montgomery(im));
    torsion.basis.map(x).map(XzPoint::from_x)
}

/// The three affine x of a public key, for one inversion.
#[inline(never)]
fn encode_key<P: Prime<N>, const N: usize, B: LimbBackend>(
    images: &[XzPoint<Fp2<P, N, B>>; 3],
    key: &mut [u8],
) {
    let mut inverses = images.map(|image| image.z);
    Fp2::batch_invert(&mut inverses);
    for ((image, inverse), bytes) in images.iter().zip(inverses).zip(key.chunks_mut(16 * N)) {
        (image.x * inverse).encode(bytes);
    }
}

/// Each peer's points and curve, under the rules `range` and `curve`. The lane of a refused key, or
/// of no key, computes on zeros.
#[inline(never)]
fn peer_bases<P: Prime<N>, const N: usize, B: LimbBackend>(
    items: &mut [Item<'_>],
) -> [Basis<Fp2<P, N, B>>; MAX_LANES] {
    let nothing = XzCurve::new(Fp2::ZERO, Fp2::ZERO);
    let mut bases = [([XzPoint::new(Fp2::ZERO, Fp2::ZERO); 3], nothing); MAX_LANES];
    for (item, basis) in items.iter_mut().zip(&mut bases) {
        let mut in_range = Choice::from(1);
        let points: [_; 3] = array::from_fn(|index| {
            let (x, is_reduced) = Fp2::decode(&item.peer[16 * N * index..][..16 * N]);
            in_range &= is_reduced;
            XzPoint::from_x(x)
        });
        match (bool::from(in_range), XzCurve::from_basis(&points).into_option()) {
            (false, _) => item.refusal = Some(Error::Range),
            (true, None) => item.refusal = Some(Error::Curve),
            (true, Some(curve)) => *basis = (points, curve),
        }
    }
    bases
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

/// The item of a lane; spare lanes repeat the last one.
fn item<'a, 'bytes>(items: &'a [Item<'bytes>], lane: usize) -> &'a Item<'bytes> {
    &items[lane.min(items.len() - 1)]
}
