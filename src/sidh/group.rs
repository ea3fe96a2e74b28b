//! The three operations on typed keys, for a group of `K` places of which any may be empty.
//! A single operation is a group of one, and a batch is a run of groups of eight. Each turns its
//! keys into the bytes of a [`Job`], and [`protocol`](super::protocol) does the mathematics.

use core::array;

use super::protocol::{Item, Job, Operation, Protocol};
use super::{Degree, Error, ParameterSet, PublicKey, SecretKey, SharedSecret};
use crate::_engine::sized;
use crate::Backend;
use crate::backend::ByteArray;
use crate::backend::secrecy::declassify;

/// What runs a job: a backend on the fast formulas, or one of the variants in [`measure`](super::measure).
pub(crate) trait Runner<P>: Copy {
    fn run(self, job: Job<'_, '_>);
}

impl<P: ParameterSet> Runner<P> for Backend {
    fn run(self, job: Job<'_, '_>) {
        P::Protocol::run(job, self);
    }
}

/// The keys are still secret here: decapsulation computes one that it must not reveal.
pub(crate) fn secret_public_keys<P: ParameterSet, D: Degree, const K: usize>(
    runner: impl Runner<P>,
    secrets: [Option<&SecretKey<P, D>>; K],
) -> [Option<P::PublicKeyBytes>; K] {
    let mut keys = secrets.map(|secret| secret.map(|_| P::PublicKeyBytes::ZERO));
    let items = secrets.iter().flatten().zip(keys.iter_mut().flatten()).map(|(secret, key)| Item {
        secret: secret.as_bytes().as_ref(),
        output: key.as_mut(),
        ..Item::default()
    });
    run::<P, D, K>(runner, Operation::Public, items);
    keys
}

pub(crate) fn public_keys<P: ParameterSet, D: Degree, const K: usize>(
    runner: impl Runner<P>,
    secrets: [Option<&SecretKey<P, D>>; K],
) -> [Option<PublicKey<P, D>>; K] {
    let mut keys = secret_public_keys(runner, secrets);
    // These keys are made to be sent.
    keys.iter_mut().flatten().for_each(|key| declassify(key.as_mut()));
    keys.map(|key| key.map(PublicKey::from_trusted))
}

/// Checks keys of the side `D`, as the other side does on receiving them.
pub(crate) fn parse<P: ParameterSet, D: Degree, const K: usize>(
    backend: Backend,
    keys: [Option<&[u8]>; K],
) -> [Option<Result<PublicKey<P, D>, Error>>; K] {
    let mut keys = keys.map(|key| key.map(|key| sized(key).map(PublicKey::<P, D>::from_trusted)));
    let items =
        keys.iter().flatten().flatten().map(|key| Item { peer: key.as_ref(), ..Item::default() });
    let refusals = run::<P, D::Peer, K>(backend, Operation::Check, items);
    for (key, refusal) in keys.iter_mut().flatten().filter(|key| key.is_ok()).zip(refusals) {
        if let Some(error) = refusal {
            *key = Err(error);
        }
    }
    keys
}

/// A secret, and the key of its peer.
pub(crate) type Parties<'a, P, D> = (&'a SecretKey<P, D>, &'a PublicKey<P, <D as Degree>::Peer>);

pub(crate) fn agree<P: ParameterSet, D: Degree, const K: usize>(
    runner: impl Runner<P>,
    parties: [Option<Parties<'_, P, D>>; K],
) -> [Option<SharedSecret<P>>; K] {
    let mut shared = parties.map(|pair| pair.map(|_| SharedSecret::<P>(ByteArray::ZERO)));
    let items = parties.iter().flatten().zip(shared.iter_mut().flatten());
    let items = items.map(|((secret, peer), shared)| Item {
        secret: secret.as_bytes().as_ref(),
        peer: peer.as_ref(),
        output: shared.0.as_mut(),
        refusal: None,
    });
    run::<P, D, K>(runner, Operation::Agree, items);
    shared
}

/// Runs an operation of the side `D`, and returns the refusal of each item.
fn run<'bytes, P, D: Degree, const K: usize>(
    runner: impl Runner<P>,
    operation: Operation,
    given: impl Iterator<Item = Item<'bytes>>,
) -> [Option<Error>; K] {
    let mut items: [Item<'bytes>; K] = array::from_fn(|_| Item::default());
    let mut count = 0;
    for item in given {
        items[count] = item;
        count += 1;
    }
    runner.run(Job { operation, degree: D::VALUE, items: &mut items[..count] });
    items.map(|item| item.refusal)
}
