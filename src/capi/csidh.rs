//! What each C function of CSIDH does, in safe code and with C's order of arguments.

use super::Code;
use super::operations::coins;
use crate::csidh::{ParameterSet, PublicKey, SecretKey};

pub(super) fn wipe<P: ParameterSet>() {
    P::wipe_stack();
}

pub(super) fn keypair<P: ParameterSet>(
    pk: &mut P::PublicKeyBytes,
    sk: &mut P::SecretKeyBytes,
) -> Result<(), Code> {
    keypair_derand::<P>(pk, sk, &coins()?)
}

pub(super) fn keypair_derand<P: ParameterSet>(
    pk: &mut P::PublicKeyBytes,
    sk: &mut P::SecretKeyBytes,
    seed: &[u8; 32],
) -> Result<(), Code> {
    let secret = SecretKey::<P>::from_seed(seed);
    (*pk, *sk) = (*secret.public_key().as_bytes(), *secret.as_bytes());
    Ok(())
}

pub(super) fn public<P: ParameterSet>(
    pk: &mut P::PublicKeyBytes,
    sk: &P::SecretKeyBytes,
) -> Result<(), Code> {
    *pk = *SecretKey::<P>::from_bytes(sk.as_ref())?.public_key().as_bytes();
    Ok(())
}

pub(super) fn validate<P: ParameterSet>(pk: &P::PublicKeyBytes) -> Result<(), Code> {
    PublicKey::<P>::from_bytes(pk.as_ref())?;
    Ok(())
}

pub(super) fn agree<P: ParameterSet>(
    ss: &mut P::PublicKeyBytes,
    sk: &P::SecretKeyBytes,
    peer: &P::PublicKeyBytes,
) -> Result<(), Code> {
    let secret = SecretKey::<P>::from_bytes(sk.as_ref())?;
    *ss = *secret.agree(&PublicKey::from_bytes(peer.as_ref())?).as_bytes();
    Ok(())
}
