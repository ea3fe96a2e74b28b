//! Each parameter set's protocols behind one interface on bytes, so that the tests compile once.

use std::marker::PhantomData;

use edwards_isogeny::kem::{self, Ciphertext, DecapsulationKey, EncapsulationKey, hazmat};
use edwards_isogeny::sidh::{
    Degree, Five, ParameterSet, PublicKey, SecretKey, Three, batch, measure,
};
use edwards_isogeny::{Backend, Error};

use super::script::{Failure, Script};

pub type Bytes = Vec<u8>;
/// A seed or a message.
pub type Block = [u8; 32];

/// A way to run a list of operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Route {
    pub backend: Backend,
    pub batch: bool,
}

impl Route {
    pub const PLAIN: Self = Self { backend: Backend::PORTABLE, batch: false };

    pub fn all() -> impl Iterator<Item = Self> {
        Backend::available().flat_map(|backend| [false, true].map(|batch| Self { backend, batch }))
    }
}

/// SIDH, as the side of one degree runs it.
pub trait Side: Send + Sync {
    fn parse_secret(&self, bytes: &[u8]) -> Result<Bytes, Error>;
    fn random_secret(&self, script: &mut Script<'_>) -> Result<Bytes, Failure>;
    fn public_keys(&self, secrets: &[Bytes], route: Route) -> Vec<Bytes>;
    fn parse_peers(&self, peers: &[Bytes], route: Route) -> Vec<Result<Bytes, Error>>;
    fn agree(&self, secrets: &[Bytes], peers: &[Bytes], route: Route) -> Vec<Result<Bytes, Error>>;
    /// With keys that were checked beforehand.
    fn agree_with_valid(&self, secrets: &[Bytes], peers: &[Bytes], route: Route) -> Vec<Bytes>;
    /// The public key and the shared secret.
    fn on_the_papers_formulas(&self, secret: &[u8], peer: &[u8], backend: Backend) -> [Bytes; 2];
}

/// The KEM. A pair is a seed and its ek, or a ciphertext and its key.
pub trait Kem: Send + Sync {
    fn generate(&self, count: usize, script: &mut Script<'_>, route: Route) -> Pairs;
    fn encapsulate(&self, keys: &[Bytes], script: &mut Script<'_>, route: Route) -> Pairs;
    fn decapsulate(&self, seeds: &[Bytes], ciphertexts: &[Bytes], route: Route) -> Vec<Bytes>;
    fn keys_from_seeds(&self, seeds: &[Block], route: Route) -> Vec<Bytes>;
    fn parse_keys(&self, keys: &[Bytes], route: Route) -> Vec<Result<Bytes, Error>>;
    fn encapsulate_messages(
        &self,
        keys: &[Bytes],
        messages: &[Block],
        route: Route,
    ) -> Vec<[Bytes; 2]>;
    /// The bytes as a seed, an ek and a ciphertext, each encoded again.
    fn parse(&self, bytes: &[u8]) -> [Result<Bytes, Error>; 3];
}

type Pairs = Vec<Result<[Bytes; 2], Failure>>;

/// The protocols of one set.
#[derive(Clone, Copy)]
pub struct Protocols {
    pub name: &'static str,
    /// Those of degree 3 and 5.
    pub sides: [&'static dyn Side; 2],
    pub kem: &'static dyn Kem,
}

impl Protocols {
    pub const fn of<P: ParameterSet>() -> Self {
        let sides: [&dyn Side; 2] = [&PhantomData::<(P, Three)>, &PhantomData::<(P, Five)>];
        Self { name: P::NAME, sides, kem: &PhantomData::<P> }
    }
}

fn owned(bytes: impl AsRef<[u8]>) -> Bytes {
    bytes.as_ref().into()
}

fn parse_all<T: for<'a> TryFrom<&'a [u8], Error = Error>>(encodings: &[Bytes]) -> Vec<T> {
    let mut parsed: Vec<T> = Vec::new();
    for bytes in encodings {
        parsed.push(T::try_from(bytes).unwrap());
    }
    parsed
}

fn slices(encodings: &[Bytes]) -> impl Iterator<Item = &[u8]> {
    encodings.iter().map(Vec::as_slice)
}

fn sealed<P: ParameterSet>((ciphertext, key): (Ciphertext<P>, kem::SharedKey)) -> [Bytes; 2] {
    [owned(ciphertext), owned(key)]
}

impl<P: ParameterSet, D: Degree> Side for PhantomData<(P, D)> {
    fn parse_secret(&self, bytes: &[u8]) -> Result<Bytes, Error> {
        Ok(owned(SecretKey::<P, D>::try_from(bytes)?.as_bytes()))
    }

    fn random_secret(&self, script: &mut Script<'_>) -> Result<Bytes, Failure> {
        Ok(owned(SecretKey::<P, D>::try_random(script)?.as_bytes()))
    }

    fn public_keys(&self, secrets: &[Bytes], Route { backend, batch }: Route) -> Vec<Bytes> {
        let secrets: Vec<SecretKey<P, D>> = parse_all(secrets);
        if batch {
            return gather(batch::public_keys(&secrets, backend), owned);
        }
        gather(secrets.iter(), |secret| owned(secret.public_key_on(backend)))
    }

    fn parse_peers(&self, peers: &[Bytes], route: Route) -> Vec<Result<Bytes, Error>> {
        let peers = slices(peers);
        if route.batch {
            let keys = batch::parse_public_keys::<P, D::Peer>(peers, route.backend);
            return gather(keys, |key| key.map(owned));
        }
        let parse = |peer| PublicKey::<P, D::Peer>::from_bytes_on(peer, route.backend).map(owned);
        gather(peers, parse)
    }

    fn agree(&self, secrets: &[Bytes], peers: &[Bytes], route: Route) -> Vec<Result<Bytes, Error>> {
        let (secrets, backend): (Vec<SecretKey<P, D>>, _) = (parse_all(secrets), route.backend);
        let parties = (0..secrets.len()).map(|index| (&secrets[index], &peers[index][..]));
        if route.batch {
            let shared = batch::check_and_agree(parties, backend);
            return gather(shared, |shared| shared.map(owned));
        }
        gather(parties, |(secret, peer)| {
            Ok(owned(secret.agree_on(&PublicKey::from_bytes_on(peer, backend)?, backend)))
        })
    }

    fn agree_with_valid(&self, secrets: &[Bytes], peers: &[Bytes], route: Route) -> Vec<Bytes> {
        let (secrets, peers) = (parse_all::<SecretKey<P, D>>(secrets), parse_all(peers));
        let parties = (0..secrets.len()).map(|index| (&secrets[index], &peers[index]));
        if route.batch {
            return gather(batch::agree(parties, route.backend), owned);
        }
        gather(parties, |(secret, peer)| owned(secret.agree_on(peer, route.backend)))
    }

    fn on_the_papers_formulas(&self, secret: &[u8], peer: &[u8], backend: Backend) -> [Bytes; 2] {
        let secret = SecretKey::<P, D>::from_bytes(secret).unwrap();
        let shared = measure::paper_agree(&secret, &PublicKey::from_bytes(peer).unwrap(), backend);
        [owned(measure::paper_public_key(&secret, backend)), owned(shared)]
    }
}

impl<P: ParameterSet> Kem for PhantomData<P> {
    fn generate(&self, count: usize, script: &mut Script<'_>, route: Route) -> Pairs {
        let pair = |key: Result<DecapsulationKey<P>, Failure>| {
            key.map(|key| [owned(key.as_seed()), owned(key.encapsulation_key())])
        };
        if route.batch {
            return gather(kem::batch::generate(count, script, route.backend), pair);
        }
        gather(0..count, |_| pair(DecapsulationKey::try_random(script)))
    }

    fn encapsulate(&self, keys: &[Bytes], script: &mut Script<'_>, route: Route) -> Pairs {
        let keys: Vec<EncapsulationKey<P>> = parse_all(keys);
        let pair = |sent: Result<(Ciphertext<P>, kem::SharedKey), Failure>| sent.map(sealed);
        if route.batch {
            return gather(kem::batch::encapsulate(&keys, script, route.backend), pair);
        }
        gather(keys.iter(), |key| pair(key.encapsulate_on(script, route.backend)))
    }

    fn decapsulate(&self, seeds: &[Bytes], ciphertexts: &[Bytes], route: Route) -> Vec<Bytes> {
        let keys: Vec<DecapsulationKey<P>> = parse_all(seeds);
        let ciphertexts: Vec<Ciphertext<P>> = parse_all(ciphertexts);
        let inputs = (0..keys.len()).map(|index| (&keys[index], &ciphertexts[index]));
        if route.batch {
            return gather(kem::batch::decapsulate(inputs, route.backend), owned);
        }
        gather(inputs, |(key, text)| owned(key.decapsulate_on(text, route.backend)))
    }

    fn keys_from_seeds(&self, seeds: &[Block], route: Route) -> Vec<Bytes> {
        let public = |key: DecapsulationKey<P>| owned(key.encapsulation_key());
        if route.batch {
            return gather(kem::batch::from_seeds(seeds, route.backend), public);
        }
        gather(seeds.iter(), |seed| public(DecapsulationKey::from_seed_on(seed, route.backend)))
    }

    fn parse_keys(&self, keys: &[Bytes], route: Route) -> Vec<Result<Bytes, Error>> {
        if route.batch {
            let keys = kem::batch::parse_encapsulation_keys::<P>(slices(keys), route.backend);
            return gather(keys, |key| key.map(owned));
        }
        gather(slices(keys), |key| {
            EncapsulationKey::<P>::from_bytes_on(key, route.backend).map(owned)
        })
    }

    fn encapsulate_messages(
        &self,
        keys: &[Bytes],
        messages: &[Block],
        route: Route,
    ) -> Vec<[Bytes; 2]> {
        let keys: Vec<EncapsulationKey<P>> = parse_all(keys);
        let inputs = (0..keys.len()).map(|index| (&keys[index], &messages[index]));
        if route.batch {
            return gather(hazmat::encapsulate_batch(inputs, route.backend), sealed);
        }
        gather(inputs, |(key, message)| sealed(hazmat::encapsulate(key, message, route.backend)))
    }

    fn parse(&self, bytes: &[u8]) -> [Result<Bytes, Error>; 3] {
        [
            DecapsulationKey::<P>::try_from(bytes).map(|key| owned(key.as_seed())),
            EncapsulationKey::<P>::try_from(bytes).map(owned),
            Ciphertext::<P>::try_from(bytes).map(owned),
        ]
    }
}

/// `map` and `collect`, which take far longer to compile for so many types.
fn gather<T, U>(items: impl Iterator<Item = T>, mut convert: impl FnMut(T) -> U) -> Vec<U> {
    let mut all: Vec<U> = Vec::new();
    for item in items {
        keep(&mut all, convert(item));
    }
    all
}

#[inline(never)]
fn keep<U>(all: &mut Vec<U>, item: U) {
    all.push(item);
}
