//! KeyGen, Encaps and Decaps of docs/protocol.md, on groups of places as in [`crate::sidh::jobs`].

use shake::Shake256;
use shake::digest::{ExtendableOutput, Update, XofReader};
use subtle::ConstantTimeEq;
use zeroize::Zeroizing;

use super::{Ciphertext, DecapsulationKey, EncapsulationKey, SharedKey};
use crate::_engine::places;
use crate::Backend;
use crate::backend::ByteArray;
use crate::backend::secrecy::{declassify, mask};
use crate::sidh::{Five, ParameterSet, SecretKey, Three, jobs};

/// A seed, a message, or the z of implicit rejection.
pub(crate) type Block = [u8; 32];

/// The first byte of each hash's input.
#[derive(Clone, Copy)]
enum Domain {
    Seed = 0,
    Ephemeral = 1,
    Pad = 2,
    Key = 3,
}

fn hash(domain: Domain, pieces: &[&[u8]]) -> Shake256 {
    let mut state = Shake256::default();
    state.update(&[domain as u8]);
    pieces.iter().for_each(|piece| state.update(piece));
    state
}

/// z and k5.
#[inline(never)]
fn expand<P: ParameterSet>(seed: &Block) -> (Zeroizing<Block>, SecretKey<P, Five>) {
    let mut state = hash(Domain::Seed, &[seed]);
    for limb in P::PRIME_LIMBS {
        state.update(&limb.to_le_bytes());
    }
    let (mut stream, mut z) = (state.finalize_xof(), Zeroizing::new([0; 32]));
    stream.read(&mut *z);
    (z, SecretKey::masked(|bytes| stream.read(bytes)))
}

/// k3.
#[inline(never)]
fn ephemeral<P: ParameterSet>(message: &Block, key: &EncapsulationKey<P>) -> SecretKey<P, Three> {
    SecretKey::masked(|bytes| {
        hash(Domain::Ephemeral, &[message, key.as_ref()]).finalize_xof_into(bytes)
    })
}

/// c1 from m, or m from c1.
fn padded(text: &[u8], shared: &[u8]) -> Zeroizing<Block> {
    let mut result = Zeroizing::new([0; 32]);
    hash(Domain::Pad, &[shared]).finalize_xof_into(&mut *result);
    result.iter_mut().zip(text).for_each(|(pad, byte)| *pad ^= byte);
    result
}

fn shared_key(message: &Block, ciphertext: &[u8]) -> SharedKey {
    let mut key = SharedKey([0; 32]);
    hash(Domain::Key, &[message, ciphertext]).finalize_xof_into(&mut key.0);
    key
}

#[inline(never)]
pub(crate) fn generate<P: ParameterSet, const K: usize>(
    backend: Backend,
    seeds: [Option<&Block>; K],
) -> [Option<DecapsulationKey<P>>; K] {
    let secrets: [_; K] = places(|place| Some(expand::<P>(seeds[place]?).1));
    let mut keys: [_; K] = jobs::public_keys(&backend, borrowed(&secrets));
    places(|place| {
        Some(DecapsulationKey::from_parts(seeds[place]?, EncapsulationKey(keys[place].take()?)))
    })
}

#[inline(never)]
pub(crate) fn encapsulate<P: ParameterSet, const K: usize>(
    backend: Backend,
    inputs: [Option<(&EncapsulationKey<P>, &Block)>; K],
) -> [Option<(Ciphertext<P>, SharedKey)>; K] {
    let secrets: [_; K] = places(|place| Some(ephemeral(inputs[place]?.1, inputs[place]?.0)));
    let c0 = jobs::public_keys(&backend, borrowed(&secrets));
    let parties = places(|place| Some((secrets[place].as_ref()?, &inputs[place]?.0.0)));
    let shared = jobs::agree::<P, Three, K>(&backend, parties);
    places(|place| {
        let (_, message) = inputs[place]?;
        let mut ciphertext = Ciphertext::<P>(ByteArray::ZERO);
        let (head, c1) = ciphertext.0.as_mut().split_at_mut(P::PublicKeyBytes::LEN);
        head.copy_from_slice(c0[place].as_ref()?.as_ref());
        c1.copy_from_slice(&*padded(message, shared[place].as_ref()?.as_ref()));
        // The ciphertext is made to be sent.
        declassify(c1);
        let key = shared_key(message, ciphertext.as_ref());
        Some((ciphertext, key))
    })
}

#[inline(never)]
pub(crate) fn decapsulate<P: ParameterSet, const K: usize>(
    backend: Backend,
    inputs: [Option<(&DecapsulationKey<P>, &Ciphertext<P>)>; K],
) -> [Option<SharedKey>; K] {
    let halves = |place: usize| Some(inputs[place]?.1.as_ref().split_at(P::PublicKeyBytes::LEN));
    let expanded: [_; K] = places(|place| Some(expand::<P>(inputs[place]?.0.as_seed())));

    // Anyone can check c0, so a refusal may show in the time. It never meets the secret.
    let c0 = jobs::parse::<P, Three, K>(backend, places(|place| Some(halves(place)?.0)));
    let accepted =
        |place: usize| Some((&expanded[place].as_ref()?.1, c0[place].as_ref()?.as_ref().ok()?));
    let shared = jobs::agree::<P, Five, K>(&backend, places(accepted));

    let messages: [_; K] =
        places(|place| Some(padded(halves(place)?.1, shared[place].as_ref()?.as_ref())));
    let secrets: [_; K] = places(|place| {
        Some(ephemeral(messages[place].as_ref()?, inputs[place]?.0.encapsulation_key()))
    });
    let recomputed = jobs::secret_public_keys(&backend, borrowed(&secrets));

    places(|place| {
        let mut input = expanded[place].as_ref()?.0.clone();
        if let (Some(message), Some(recomputed)) = (&messages[place], &recomputed[place]) {
            replace_if_equal(&mut input, message, recomputed.as_ref(), halves(place)?.0);
        }
        Some(shared_key(&input, inputs[place]?.1.as_ref()))
    })
}

/// Implicit rejection: z becomes m only if the ciphertext's c0 is the one that m gives.
fn replace_if_equal(z: &mut Block, message: &Block, recomputed: &[u8], c0: &[u8]) {
    let is_honest = mask(recomputed.ct_eq(c0).unwrap_u8()) as u8;
    z.iter_mut().zip(message).for_each(|(z, m)| *z ^= (*z ^ m) & is_honest);
}

fn borrowed<T, const K: usize>(group: &[Option<T>; K]) -> [Option<&T>; K] {
    places(|place| group[place].as_ref())
}
