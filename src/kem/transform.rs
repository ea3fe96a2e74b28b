//! KeyGen, Encaps and Decaps of docs/protocol.md, on groups as in [`crate::sidh::group`].

use core::array;

use shake::Shake256;
use shake::digest::{ExtendableOutput, Update, XofReader};
use subtle::ConstantTimeEq;
use zeroize::Zeroizing;

use super::{Ciphertext, DecapsulationKey, EncapsulationKey, SharedKey};
use crate::Backend;
use crate::backend::ByteArray;
use crate::backend::secrecy::{declassify, mask};
use crate::sidh::{Five, ParameterSet, SecretKey, SharedSecret, Three, group};

/// A seed, a message, or the z of implicit rejection.
pub(super) type Block = [u8; 32];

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
fn expand<P: ParameterSet>(seed: &Block) -> (Zeroizing<Block>, SecretKey<P, Five>) {
    let mut state = hash(Domain::Seed, &[seed]);
    P::PRIME_LIMBS.iter().for_each(|limb| state.update(&limb.to_le_bytes()));
    let (mut stream, mut z) = (state.finalize_xof(), Zeroizing::new([0; 32]));
    stream.read(&mut *z);
    (z, SecretKey::masked(|bytes| stream.read(bytes)))
}

/// k3.
fn ephemeral<P: ParameterSet>(message: &Block, key: &EncapsulationKey<P>) -> SecretKey<P, Three> {
    SecretKey::masked(|bytes| {
        hash(Domain::Ephemeral, &[message, key.as_ref()]).finalize_xof_into(bytes)
    })
}

/// c1 from m, or m from c1.
fn padded<P: ParameterSet>(text: &[u8], shared: &SharedSecret<P>) -> Zeroizing<Block> {
    let mut result = Zeroizing::new([0; 32]);
    hash(Domain::Pad, &[shared.as_ref()]).finalize_xof_into(&mut *result);
    result.iter_mut().zip(text).for_each(|(pad, byte)| *pad ^= byte);
    result
}

fn shared_key<P: ParameterSet>(message: &Block, ciphertext: &Ciphertext<P>) -> SharedKey {
    let mut key = SharedKey([0; 32]);
    hash(Domain::Key, &[message, ciphertext.as_ref()]).finalize_xof_into(&mut key.0);
    key
}

pub(super) fn generate<P: ParameterSet, const K: usize>(
    backend: Backend,
    seeds: [Option<&Block>; K],
) -> [Option<DecapsulationKey<P>>; K] {
    let secrets = seeds.map(|seed| Some(expand::<P>(seed?).1));
    let mut keys = group::public_keys(backend, secrets.each_ref().map(Option::as_ref));
    array::from_fn(|place| {
        Some(DecapsulationKey::from_parts(seeds[place]?, EncapsulationKey(keys[place].take()?)))
    })
}

pub(super) fn encapsulate<P: ParameterSet, const K: usize>(
    backend: Backend,
    inputs: [Option<(&EncapsulationKey<P>, &Block)>; K],
) -> [Option<(Ciphertext<P>, SharedKey)>; K] {
    let secrets = inputs.map(|input| input.map(|(key, message)| ephemeral(message, key)));
    let secrets = secrets.each_ref().map(Option::as_ref);
    let c0 = group::public_keys(backend, secrets);
    let parties = array::from_fn(|place| Some((secrets[place]?, &inputs[place]?.0.0)));
    let shared = group::agree::<P, Three, K>(backend, parties);
    array::from_fn(|place| {
        let (_, message) = inputs[place]?;
        let mut ciphertext = Ciphertext::<P>(ByteArray::ZERO);
        let (head, c1) = ciphertext.0.as_mut().split_at_mut(P::PublicKeyBytes::LEN);
        head.copy_from_slice(c0[place].as_ref()?.as_ref());
        c1.copy_from_slice(&*padded(message, shared[place].as_ref()?));
        // The ciphertext is made to be sent.
        declassify(c1);
        let key = shared_key(message, &ciphertext);
        Some((ciphertext, key))
    })
}

pub(super) fn decapsulate<P: ParameterSet, const K: usize>(
    backend: Backend,
    inputs: [Option<(&DecapsulationKey<P>, &Ciphertext<P>)>; K],
) -> [Option<SharedKey>; K] {
    let halves = inputs.map(|input| Some(input?.1.as_ref().split_at(P::PublicKeyBytes::LEN)));
    let expanded = inputs.map(|input| Some(expand::<P>(input?.0.as_seed())));

    // Anyone can check c0, so a refusal may show in the time. It never meets the secret.
    let c0 = group::parse::<P, Three, K>(backend, halves.map(|halves| Some(halves?.0)));
    let accepted =
        |place: usize| Some((&expanded[place].as_ref()?.1, c0[place].as_ref()?.as_ref().ok()?));
    let shared = group::agree::<P, Five, K>(backend, array::from_fn(accepted));

    let messages: [_; K] =
        array::from_fn(|place| Some(padded(halves[place]?.1, shared[place].as_ref()?)));
    let secrets: [_; K] = array::from_fn(|place| {
        Some(ephemeral(messages[place].as_ref()?, inputs[place]?.0.encapsulation_key()))
    });
    let recomputed = group::secret_public_keys(backend, secrets.each_ref().map(Option::as_ref));

    array::from_fn(|place| {
        let mut input = expanded[place].as_ref()?.0.clone();
        if let (Some(message), Some(recomputed)) = (&messages[place], &recomputed[place]) {
            let is_honest = mask(recomputed.as_ref().ct_eq(halves[place]?.0).unwrap_u8()) as u8;
            input.iter_mut().zip(message.iter()).for_each(|(z, m)| *z ^= (*z ^ m) & is_honest);
        }
        Some(shared_key(&input, inputs[place]?.1))
    })
}
