//! Any number of independent KEM operations, in the manner of [`sidh::batch`](crate::sidh::batch).
//!
//! ```
//! use edwards_isogeny::p763::kem::DecapsulationKey;
//! use edwards_isogeny::{Backend, kem::batch};
//! use getrandom::SysRng;
//!
//! let backend = Backend::fastest();
//! let keys: Vec<DecapsulationKey> = batch::generate(3, &mut SysRng, backend).collect::<Result<_, _>>()?;
//! let recipients = keys.iter().map(DecapsulationKey::encapsulation_key);
//! let (ciphertexts, sent): (Vec<_>, Vec<_>) =
//!     batch::encapsulate(recipients, &mut SysRng, backend).collect::<Result<_, _>>()?;
//!
//! assert!(batch::decapsulate(keys.iter().zip(&ciphertexts), backend).eq(sent));
//! # Ok::<(), getrandom::Error>(())
//! ```

use rand_core::TryCryptoRng;

use super::keys::random_block;
use super::transform::{self, Block};
use super::{Ciphertext, DecapsulationKey, EncapsulationKey, SharedKey};
use crate::_engine::{in_groups, places};
use crate::field::lanes::MAX_LANES;
use crate::sidh::ParameterSet;
use crate::sidh::batch::parse_public_keys;
use crate::{Backend, Error};

/// `count` fresh keys. A failure of the generator fails the item that met it.
pub fn generate<P: ParameterSet, R: TryCryptoRng + ?Sized>(
    count: usize,
    rng: &mut R,
    backend: Backend,
) -> impl Iterator<Item = Result<DecapsulationKey<P>, R::Error>> {
    in_groups(P::WIPE_BATCH, 0..count, move |indices| {
        with_randomness(indices, rng, |inputs| {
            transform::generate(backend, places(|place| Some(inputs[place]?.1)))
        })
    })
}

/// The key of each stored seed.
pub fn from_seeds<'a, P: ParameterSet>(
    seeds: impl IntoIterator<Item = &'a [u8; 32]>,
    backend: Backend,
) -> impl Iterator<Item = DecapsulationKey<P>> {
    in_groups(P::WIPE_BATCH, seeds, move |seeds| transform::generate(backend, seeds))
}

/// [`EncapsulationKey::from_bytes`] of each encoding. A bad one fails its own item only.
pub fn parse_encapsulation_keys<'a, P: ParameterSet>(
    keys: impl IntoIterator<Item = &'a [u8]>,
    backend: Backend,
) -> impl Iterator<Item = Result<EncapsulationKey<P>, Error>> {
    parse_public_keys(keys, backend).map(|key| key.map(EncapsulationKey))
}

/// A fresh key and its ciphertext for each recipient. A failure of the generator fails the item
/// that met it.
pub fn encapsulate<'a, P: ParameterSet, R: TryCryptoRng + ?Sized>(
    keys: impl IntoIterator<Item = &'a EncapsulationKey<P>>,
    rng: &mut R,
    backend: Backend,
) -> impl Iterator<Item = Result<(Ciphertext<P>, SharedKey), R::Error>> {
    in_groups(P::WIPE_BATCH, keys, move |keys| {
        with_randomness(keys, rng, |inputs| transform::encapsulate(backend, inputs))
    })
}

/// The key that each ciphertext carries to its own decapsulation key.
pub fn decapsulate<'a, P: ParameterSet>(
    inputs: impl IntoIterator<Item = (&'a DecapsulationKey<P>, &'a Ciphertext<P>)>,
    backend: Backend,
) -> impl Iterator<Item = SharedKey> {
    in_groups(P::WIPE_BATCH, inputs, move |inputs| transform::decapsulate(backend, inputs))
}

/// Draws a block for each input, and runs the operation on those that got one.
fn with_randomness<In: Copy, Out, R: TryCryptoRng + ?Sized>(
    inputs: [Option<In>; MAX_LANES],
    rng: &mut R,
    operation: impl FnOnce([Option<(In, &Block)>; MAX_LANES]) -> [Option<Out>; MAX_LANES],
) -> [Option<Result<Out, R::Error>>; MAX_LANES] {
    let mut blocks: [_; MAX_LANES] = places(|place| inputs[place].map(|_| random_block(rng)));
    let drawn = |place: usize| Some((inputs[place]?, &**blocks[place].as_ref()?.as_ref().ok()?));
    let mut results = operation(places(drawn));
    places(|place| match blocks[place].take()? {
        Ok(_) => results[place].take().map(Ok),
        Err(error) => Some(Err(error)),
    })
}
