//! Turns typed keys into the bytes of a [`Job`], for [`protocol`](super::protocol) to compute.
//!
//! Each of the three operations takes `K` places, of which any may be empty. A single operation has
//! one place, and a batch takes eight at a time.

use core::array;

use super::parameters::Sealed;
use super::protocol::{Item, Job, Operation, Protocol, Which};
use super::{Degree, Error, ParameterSet, PublicKey, SecretKey, SharedSecret};
use crate::_engine::{places, sized};
use crate::Backend;
use crate::backend::ByteArray;
use crate::backend::secrecy::declassify;

/// What runs a job: a backend on the fast formulas, or one of the variants in [`measure`](super::measure).
pub(crate) trait Runner<P> {
    fn run(&self, job: Job<'_, '_>);
}

impl<P: ParameterSet> Runner<P> for Backend {
    fn run(&self, job: Job<'_, '_>) {
        // `Protocol` is `protocol::OnPrime` for every set.
        P::Protocol::run(job, *self);
    }
}

/// The keys are still secret here: decapsulation computes one that it must not reveal.
#[inline(never)]
pub(crate) fn secret_public_keys<P: ParameterSet, D: Degree, const K: usize>(
    runner: &dyn Runner<P>,
    secrets: [Option<&SecretKey<P, D>>; K],
) -> [Option<P::PublicKeyBytes>; K] {
    let (mut keys, mut items) = ([None; K], Items::<K>::new());
    for (place, key) in keys.iter_mut().enumerate() {
        if let Some(secret) = secrets[place] {
            let output = key.insert(P::PublicKeyBytes::ZERO).as_mut();
            items.push(Item { secret: secret.as_bytes().as_ref(), output, ..Item::default() });
        }
    }
    runner.run(items.job(Operation::Public, D::SIDE));
    keys
}

#[inline(never)]
pub(crate) fn public_keys<P: ParameterSet, D: Degree, const K: usize>(
    runner: &dyn Runner<P>,
    secrets: [Option<&SecretKey<P, D>>; K],
) -> [Option<PublicKey<P, D>>; K] {
    let mut keys = secret_public_keys(runner, secrets);
    places(|place| {
        let key = keys[place].as_mut()?;
        // This key is made to be sent.
        declassify(key.as_mut());
        Some(PublicKey::from_trusted(*key))
    })
}

/// Checks keys of the side `D`, as the other side does on receiving them.
#[inline(never)]
pub(crate) fn parse<P: ParameterSet, D: Degree, const K: usize>(
    backend: Backend,
    keys: [Option<&[u8]>; K],
) -> [Option<Result<PublicKey<P, D>, Error>>; K] {
    let mut items = Items::<K>::new();
    for key in keys.into_iter().flatten() {
        if key.len() == P::PublicKeyBytes::LEN {
            items.push(Item { peer: key, ..Item::default() });
        }
    }
    P::Protocol::run(items.job(Operation::Check, D::Peer::SIDE), backend);
    let mut checked = items.all.iter();
    places(|place| {
        Some(match sized(keys[place]?) {
            Ok(key) => checked.next()?.refusal.map_or(Ok(PublicKey::from_trusted(key)), Err),
            Err(wrong_length) => Err(wrong_length),
        })
    })
}

/// A secret, and the key of its peer.
pub(crate) type Parties<'a, P, D> = (&'a SecretKey<P, D>, &'a PublicKey<P, <D as Degree>::Peer>);

#[inline(never)]
pub(crate) fn agree<P: ParameterSet, D: Degree, const K: usize>(
    runner: &dyn Runner<P>,
    parties: [Option<Parties<'_, P, D>>; K],
) -> [Option<SharedSecret<P>>; K] {
    let (mut all_shared, mut items) = ([const { None }; K], Items::<K>::new());
    for (place, shared) in all_shared.iter_mut().enumerate() {
        if let Some((secret, peer)) = parties[place] {
            let output = shared.insert(SharedSecret::<P>(ByteArray::ZERO)).0.as_mut();
            let (secret, peer) = (secret.as_bytes().as_ref(), peer.as_ref());
            items.push(Item { secret, peer, output, refusal: None });
        }
    }
    runner.run(items.job(Operation::Agree, D::SIDE));
    all_shared
}

/// The items of a job, without the empty places.
struct Items<'bytes, const K: usize> {
    all: [Item<'bytes>; K],
    count: usize,
}

impl<'bytes, const K: usize> Items<'bytes, K> {
    fn new() -> Self {
        Self { all: array::from_fn(|_| Item::default()), count: 0 }
    }

    fn push(&mut self, item: Item<'bytes>) {
        self.all[self.count] = item;
        self.count += 1;
    }

    fn job(&mut self, operation: Operation, side: Which) -> Job<'_, 'bytes> {
        Job { operation, side, items: &mut self.all[..self.count] }
    }
}
