//! Any number of independent operations, without allocation.
//!
//! Each function maps an iterator to an iterator of results in the same order, and does its work
//! eight items at a time as those are asked for. The `ifma` backend runs the eight in vector lanes;
//! the others run them in turn.
//!
//! ```
//! use edwards_isogeny::p763::sidh::{SecretKey3, SecretKey5};
//! use edwards_isogeny::{Backend, Error, sidh::batch};
//! use getrandom::SysRng;
//!
//! let (ours, theirs) = (SecretKey3::try_random(&mut SysRng)?, SecretKey5::try_random(&mut SysRng)?);
//! let honest = theirs.public_key();
//! let peers: [&[u8]; 2] = [&[0xff; 576], honest.as_ref()];
//!
//! let mut results = batch::check_and_agree(peers.map(|peer| (&ours, peer)), Backend::fastest());
//! assert_eq!(results.next(), Some(Err(Error::Range)));
//! assert_eq!(results.next(), Some(Ok(ours.agree(&honest))));
//! # Ok::<(), getrandom::Error>(())
//! ```

use super::{Degree, Error, ParameterSet, PublicKey, SecretKey, SharedSecret, jobs};
use crate::_engine::{in_groups, places};
use crate::Backend;
use crate::field::lanes::MAX_LANES;

/// [`SecretKey::public_key`] of each secret.
pub fn public_keys<'a, P: ParameterSet, D: Degree>(
    secrets: impl IntoIterator<Item = &'a SecretKey<P, D>>,
    backend: Backend,
) -> impl Iterator<Item = PublicKey<P, D>> {
    in_groups(P::WIPE_BATCH, secrets, move |secrets| jobs::public_keys(&backend, secrets))
}

/// [`PublicKey::from_bytes`] of each encoding. A bad one fails its own item only.
pub fn parse_public_keys<'a, P: ParameterSet, D: Degree>(
    keys: impl IntoIterator<Item = &'a [u8]>,
    backend: Backend,
) -> impl Iterator<Item = Result<PublicKey<P, D>, Error>> {
    in_groups(P::WIPE_BATCH, keys, move |keys| jobs::parse(backend, keys))
}

/// [`SecretKey::agree`] of each secret with its peer's key.
pub fn agree<'a, P: ParameterSet, D: Degree>(
    parties: impl IntoIterator<Item = (&'a SecretKey<P, D>, &'a PublicKey<P, D::Peer>)>,
    backend: Backend,
) -> impl Iterator<Item = SharedSecret<P>> {
    in_groups(P::WIPE_BATCH, parties, move |parties| jobs::agree(&backend, parties))
}

/// [`parse_public_keys`] and [`agree`] in one. A bad key fails its own item only.
pub fn check_and_agree<'a, P: ParameterSet, D: Degree>(
    parties: impl IntoIterator<Item = (&'a SecretKey<P, D>, &'a [u8])>,
    backend: Backend,
) -> impl Iterator<Item = Result<SharedSecret<P>, Error>> {
    in_groups(P::WIPE_BATCH, parties, move |parties| {
        let peers: [_; MAX_LANES] = jobs::parse(backend, places(|place| Some(parties[place]?.1)));
        let accepted =
            |place: usize| Some((parties[place]?.0, peers[place].as_ref()?.as_ref().ok()?));
        let mut shared = jobs::agree::<P, D, MAX_LANES>(&backend, places(accepted));
        places(|place| match peers[place].as_ref()? {
            Ok(_) => shared[place].take().map(Ok),
            Err(error) => Some(Err(*error)),
        })
    })
}
