//! The library's typed CSIDH on plain bytes, so that the set is a run-time value.

use std::fmt;

use edwards_isogeny::backend::ByteArray;
use edwards_isogeny::csidh::{ParameterSet, PublicKey, SecretKey, measure};
use edwards_isogeny::field::Counts;
use edwards_isogeny::{Backend, Error};

use crate::protocols::{Bytes, owned, random_block};

pub const DEFAULT: &str = "ctidh1024";

/// What a file can hold. A shared secret has the form of a public key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Secret,
    Public,
}

impl Kind {
    pub fn description(self) -> &'static str {
        match self {
            Self::Secret => "a CSIDH secret",
            Self::Public => "a CSIDH public key",
        }
    }
}

/// Which input of an operation was refused, and why.
pub struct Refusal(pub Kind, pub Error);

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "refused as {}: {}", self.0.description(), self.1)
    }
}

/// One parameter set.
pub trait Csidh: Sync {
    fn name(&self) -> &'static str;
    fn bits(&self) -> u32;
    /// The odd primes that divide p + 1.
    fn primes(&self) -> &'static [u16];
    fn length(&self, kind: Kind) -> usize;
    fn random_secret(&self) -> Result<Bytes, getrandom::Error>;
    fn check(&self, kind: Kind, bytes: &[u8], backend: Backend) -> Result<(), Refusal>;
    fn public_key(&self, secret: &[u8], backend: Backend) -> Result<Bytes, Refusal>;
    /// The shared secret, and its hashed form.
    fn agree(&self, secret: &[u8], peer: &[u8], backend: Backend) -> Result<[Bytes; 2], Refusal>;
    /// The operations of the action by the secret of a seed, and of a validation.
    fn costs(&self, seed: u8) -> [Counts; 2];
}

impl<P: ParameterSet> Csidh for P {
    fn name(&self) -> &'static str {
        P::NAME
    }

    fn bits(&self) -> u32 {
        P::BITS
    }

    fn primes(&self) -> &'static [u16] {
        P::PRIMES
    }

    fn length(&self, kind: Kind) -> usize {
        match kind {
            Kind::Secret => P::SecretKeyBytes::LEN,
            Kind::Public => P::PublicKeyBytes::LEN,
        }
    }

    fn random_secret(&self) -> Result<Bytes, getrandom::Error> {
        Ok(owned(SecretKey::<P>::from_seed(&*random_block()?).as_bytes()))
    }

    fn check(&self, kind: Kind, bytes: &[u8], backend: Backend) -> Result<(), Refusal> {
        match kind {
            Kind::Secret => secret_key::<P>(bytes).map(drop),
            Kind::Public => public_key::<P>(bytes, backend).map(drop),
        }
    }

    fn public_key(&self, secret: &[u8], backend: Backend) -> Result<Bytes, Refusal> {
        Ok(owned(&secret_key::<P>(secret)?.public_key_on(backend)))
    }

    fn agree(&self, secret: &[u8], peer: &[u8], backend: Backend) -> Result<[Bytes; 2], Refusal> {
        let shared = secret_key::<P>(secret)?.agree_on(&public_key(peer, backend)?, backend);
        Ok([owned(&shared), owned(&*shared.hashed())])
    }

    fn costs(&self, seed: u8) -> [Counts; 2] {
        let secret = SecretKey::<P>::from_seed(&[seed; 32]);
        let key = &PublicKey::BASE;
        [measure::count_action(&secret, key), measure::count_validation(key)]
    }
}

fn secret_key<P: ParameterSet>(bytes: &[u8]) -> Result<SecretKey<P>, Refusal> {
    SecretKey::from_bytes(bytes).map_err(|error| Refusal(Kind::Secret, error))
}

fn public_key<P: ParameterSet>(bytes: &[u8], backend: Backend) -> Result<PublicKey<P>, Refusal> {
    PublicKey::from_bytes_on(bytes, backend).map_err(|error| Refusal(Kind::Public, error))
}

/// Every set, smallest first.
pub fn sets() -> Vec<&'static dyn Csidh> {
    let mut sets: Vec<&'static dyn Csidh> = Vec::new();
    macro_rules! add {
        ($module:ident, $marker:ident, $n:literal) => {
            sets.extend([&edwards_isogeny::csidh::$module::$marker as &dyn Csidh]);
        };
    }
    for_each_csidh_set!(add);
    sets.sort_by_key(|set| (set.bits(), set.name()));
    sets
}

/// A set's prime, written out.
pub fn formula(set: &dyn Csidh) -> String {
    match set.primes() {
        [first, second, _, .., last] => format!("4 * {first} * {second} * ... * {last} - 1"),
        few => few.iter().fold("4".into(), |text: String, l| format!("{text} * {l}")) + " - 1",
    }
}
