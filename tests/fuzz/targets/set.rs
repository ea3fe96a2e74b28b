//! Each parameter set's protocols behind one interface on bytes, so that the tests compile once.

use std::marker::PhantomData;
use std::sync::LazyLock;

use edwards_isogeny::kem::{self, Ciphertext, DecapsulationKey, EncapsulationKey};
use edwards_isogeny::sidh::{Degree, Five, ParameterSet, PublicKey, SecretKey, Three, batch};
use edwards_isogeny::{Backend, Error};
use num_bigint::BigUint;
use serde_json::Value;

use super::Input;
use super::script::{Failure, Script};

pub type Bytes = Vec<u8>;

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
}

/// The KEM. A pair is a seed and its ek, or a ciphertext and its key.
pub trait Kem: Send + Sync {
    fn generate(&self, count: usize, script: &mut Script<'_>, route: Route) -> Pairs;
    fn encapsulate(&self, keys: &[Bytes], script: &mut Script<'_>, route: Route) -> Pairs;
    fn decapsulate(&self, seeds: &[Bytes], ciphertexts: &[Bytes], route: Route) -> Vec<Bytes>;
    /// The bytes as a seed, an ek and a ciphertext, each encoded again.
    fn parse(&self, bytes: &[u8]) -> [Result<Bytes, Error>; 3];
}

type Pairs = Vec<Result<[Bytes; 2], Failure>>;

pub struct Set {
    pub name: &'static str,
    pub p: BigUint,
    pub kem: Box<dyn Kem>,
    sides: [Box<dyn Side>; 2],
    vectors: Value,
}

impl Set {
    pub fn all() -> &'static [Self] {
        static SETS: LazyLock<Vec<Set>> = LazyLock::new(|| {
            let mut sets = Vec::new();
            macro_rules! push {
                ($name:ident, $marker:ident, $n:literal) => {
                    let vectors =
                        include_str!(concat!("../../vectors/", stringify!($name), ".json"));
                    sets.push(Set::new::<edwards_isogeny::$name::$marker>(vectors));
                };
            }
            for_each_set!(push);
            sets
        });
        &SETS
    }

    pub fn named(name: &str) -> &'static Self {
        Self::all().iter().find(|set| set.name == name).unwrap()
    }

    fn new<P: ParameterSet>(vectors: &str) -> Self {
        let vectors: Value = serde_json::from_str(vectors).unwrap();
        let power = |base: u8, key| BigUint::from(base).pow(vectors[key].as_u64().unwrap() as u32);
        let p = power(2, "two") * power(3, "three") * power(5, "five") - 1u8;
        let sides: [Box<dyn Side>; 2] =
            [Box::new(PhantomData::<(P, Three)>), Box::new(PhantomData::<(P, Five)>)];
        Self { name: P::NAME, p, kem: Box::new(PhantomData::<P>), sides, vectors }
    }

    pub fn is_small(&self) -> bool {
        self.p.bits() <= 128
    }

    pub fn side(&self, degree: u64) -> &dyn Side {
        &*self.sides[usize::from(degree == 5)]
    }

    pub fn exponent(&self, degree: u64) -> u32 {
        self.vectors[if degree == 3 { "three" } else { "five" }].as_u64().unwrap() as u32
    }

    /// L.
    pub fn field_length(&self) -> usize {
        8 * self.p.bits().div_ceil(64) as usize
    }

    /// An integer in L bytes.
    pub fn encode(&self, integer: &BigUint) -> Bytes {
        let mut bytes = integer.to_bytes_le();
        bytes.resize(self.field_length(), 0);
        bytes
    }

    /// b.
    fn secret_bits(&self, degree: u64) -> usize {
        BigUint::from(degree).pow(self.exponent(degree)).bits() as usize - 1
    }

    pub fn secret_length(&self, degree: u64) -> usize {
        self.secret_bits(degree).div_ceil(8)
    }

    pub fn masked(&self, degree: u64, mut bytes: Bytes) -> Bytes {
        for bit in self.secret_bits(degree)..8 * bytes.len() {
            bytes[bit / 8] &= !(1 << (bit % 8));
        }
        bytes
    }

    /// A valid secret: 0, all ones, a short one, or any.
    pub fn secret(&self, degree: u64, input: &mut Input<'_>) -> Bytes {
        let (length, seed) = (self.secret_length(degree), input.array::<2>());
        let mut bytes = super::specification::hash(length, &[&seed]);
        match input.below(8) {
            0 => bytes.fill(0),
            1 => bytes.fill(0xff),
            2 => bytes[1..].fill(0),
            _ => {}
        }
        self.masked(degree, bytes)
    }

    /// x(P), x(Q) and x(P − Q) of the starting curve.
    pub fn basis(&self, degree: u64) -> Bytes {
        from_hex(&self.vectors[format!("basis{degree}")])
    }

    /// A key of the vectors that the side of this degree accepts.
    pub fn honest_peer(&self, degree: u64, input: &mut Input<'_>) -> Bytes {
        let exchanges = self.vectors["exchanges"].as_array().unwrap();
        from_hex(&exchanges[input.below(exchanges.len())][format!("public{}", 8 - degree)])
    }

    /// A key for the side of this degree: an honest one, one of the vectors with any verdict, or
    /// a damaged one.
    pub fn peer(&self, degree: u64, input: &mut Input<'_>) -> Bytes {
        let mut key = self.honest_peer(degree, input);
        match input.below(8) {
            0..4 => {}
            4..7 => {
                let peers = self.vectors["peers"].as_array().unwrap().iter();
                let peers: Vec<&Value> = peers.filter(|peer| peer["degree"] == degree).collect();
                key = from_hex(&input.pick(&peers)["peer"]);
            }
            _ => input.damage(&mut key),
        }
        key
    }
}

fn from_hex(text: &Value) -> Bytes {
    hex::decode(text.as_str().unwrap()).unwrap()
}

fn owned(bytes: impl AsRef<[u8]>) -> Bytes {
    bytes.as_ref().into()
}

fn parse_all<T: for<'a> TryFrom<&'a [u8], Error = Error>>(encodings: &[Bytes]) -> Vec<T> {
    encodings.iter().map(|bytes| T::try_from(bytes).unwrap()).collect()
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
            return gather(batch::public_keys(&secrets, backend).map(owned));
        }
        gather(secrets.iter().map(|secret| owned(secret.public_key_on(backend))))
    }

    fn parse_peers(&self, peers: &[Bytes], route: Route) -> Vec<Result<Bytes, Error>> {
        let peers = peers.iter().map(Vec::as_slice);
        if route.batch {
            let keys = batch::parse_public_keys::<P, D::Peer>(peers, route.backend);
            return gather(keys.map(|key| key.map(owned)));
        }
        let parse = |peer| PublicKey::<P, D::Peer>::from_bytes_on(peer, route.backend).map(owned);
        gather(peers.map(parse))
    }

    fn agree(&self, secrets: &[Bytes], peers: &[Bytes], route: Route) -> Vec<Result<Bytes, Error>> {
        let (secrets, backend): (Vec<SecretKey<P, D>>, _) = (parse_all(secrets), route.backend);
        let parties = secrets.iter().zip(peers.iter().map(Vec::as_slice));
        if route.batch {
            let shared = batch::check_and_agree(parties, backend);
            return gather(shared.map(|shared| shared.map(owned)));
        }
        gather(parties.map(|(secret, peer)| {
            Ok(owned(secret.agree_on(&PublicKey::from_bytes_on(peer, backend)?, backend)))
        }))
    }
}

impl<P: ParameterSet> Kem for PhantomData<P> {
    fn generate(&self, count: usize, script: &mut Script<'_>, route: Route) -> Pairs {
        let pair = |key: Result<DecapsulationKey<P>, Failure>| {
            key.map(|key| [owned(key.as_seed()), owned(key.encapsulation_key())])
        };
        if route.batch {
            return gather(kem::batch::generate(count, script, route.backend).map(pair));
        }
        gather((0..count).map(|_| pair(DecapsulationKey::try_random(script))))
    }

    fn encapsulate(&self, keys: &[Bytes], script: &mut Script<'_>, route: Route) -> Pairs {
        let keys: Vec<EncapsulationKey<P>> = parse_all(keys);
        let pair = |sent: Result<(Ciphertext<P>, kem::SharedKey), Failure>| {
            sent.map(|(ciphertext, key)| [owned(ciphertext), owned(key)])
        };
        if route.batch {
            return gather(kem::batch::encapsulate(&keys, script, route.backend).map(pair));
        }
        gather(keys.iter().map(|key| pair(key.encapsulate_on(script, route.backend))))
    }

    fn decapsulate(&self, seeds: &[Bytes], ciphertexts: &[Bytes], route: Route) -> Vec<Bytes> {
        let keys: Vec<DecapsulationKey<P>> = parse_all(seeds);
        let ciphertexts: Vec<Ciphertext<P>> = parse_all(ciphertexts);
        let inputs = keys.iter().zip(&ciphertexts);
        if route.batch {
            return gather(kem::batch::decapsulate(inputs, route.backend).map(owned));
        }
        gather(inputs.map(|(key, text)| owned(key.decapsulate_on(text, route.backend))))
    }

    fn parse(&self, bytes: &[u8]) -> [Result<Bytes, Error>; 3] {
        [
            DecapsulationKey::<P>::try_from(bytes).map(|key| owned(key.as_seed())),
            EncapsulationKey::<P>::try_from(bytes).map(owned),
            Ciphertext::<P>::try_from(bytes).map(owned),
        ]
    }
}

/// `collect`, compiled once for each item. A `dyn Iterator` would compile `nth` for each iterator.
fn gather<T>(mut items: impl Iterator<Item = T>) -> Vec<T> {
    #[inline(never)]
    fn drain<T>(next: &mut dyn FnMut() -> Option<T>) -> Vec<T> {
        std::iter::from_fn(next).collect()
    }
    drain(&mut || items.next())
}
