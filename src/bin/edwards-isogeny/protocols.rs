//! The library's typed protocols on plain bytes, so that the set and the degree are run-time values
//! and the commands are compiled once.

use std::fmt;
use std::marker::PhantomData;

use edwards_isogeny::backend::ByteArray;
use edwards_isogeny::kem::{Ciphertext, DecapsulationKey, EncapsulationKey, hazmat};
use edwards_isogeny::sidh::measure::{self, Cost};
use edwards_isogeny::sidh::{self, Five, OpenSet, ParameterSet, PublicKey, SecretKey, Three};
use edwards_isogeny::{Backend, Error};
use getrandom::SysRng;
use zeroize::Zeroizing;

use crate::open::Open;

/// Bytes that may be a secret.
pub type Bytes = Zeroizing<Vec<u8>>;

/// A seed or a message of the KEM.
pub type Block = Zeroizing<[u8; BLOCK_BYTES]>;

pub const BLOCK_BYTES: usize = 32;

pub fn random_block() -> Result<Block, getrandom::Error> {
    let mut block = Block::default();
    getrandom::fill(&mut *block)?;
    Ok(block)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Degree {
    Three,
    Five,
}

impl Degree {
    pub const BOTH: [Self; 2] = [Self::Three, Self::Five];

    pub fn name(self) -> &'static str {
        if self == Self::Three { "3" } else { "5" }
    }

    fn of<D: sidh::Degree>() -> Self {
        if D::VALUE == 3 { Self::Three } else { Self::Five }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Formulas {
    Fast,
    Paper,
}

/// What a file can hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Secret(Degree),
    /// That of degree 5 is also the KEM's encapsulation key.
    Public(Degree),
    Shared,
    Seed,
    Ciphertext,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Secret(degree) => write!(f, "an SIDH secret of degree {}", degree.name()),
            Self::Public(degree) => write!(f, "a public key of degree {}", degree.name()),
            Self::Shared => f.write_str("an SIDH shared secret"),
            Self::Seed => f.write_str("a KEM seed"),
            Self::Ciphertext => f.write_str("a ciphertext"),
        }
    }
}

/// Which input of an operation was refused, and why.
pub struct Refusal(pub Kind, pub Error);

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "refused as {}: {}", self.0, self.1)
    }
}

pub trait Protocols: Open + Sync {
    /// Without them, the backend `avx2` runs the best scalar kernels.
    fn has_avx2_kernels(&self) -> bool;
    fn length(&self, kind: Kind) -> usize;
    fn side(&self, degree: Degree) -> &'static dyn Side;
    fn encapsulation_key(&self, seed: &[u8], backend: Backend) -> Result<Bytes, Refusal>;
    /// The ciphertext and the key.
    fn encapsulate(
        &self,
        peer: &[u8],
        message: &Block,
        backend: Backend,
    ) -> Result<[Bytes; 2], Refusal>;
    fn decapsulate(
        &self,
        seed: &[u8],
        ciphertext: &[u8],
        backend: Backend,
    ) -> Result<Bytes, Refusal>;
}

/// One side of SIDH.
pub trait Side {
    fn random_secret(&self) -> Result<Bytes, getrandom::Error>;
    fn is_secret(&self, bytes: &[u8]) -> bool;
    fn is_public_key(&self, bytes: &[u8], backend: Backend) -> bool;
    fn public_key(
        &self,
        secret: &[u8],
        formulas: Formulas,
        backend: Backend,
    ) -> Result<Bytes, Refusal>;
    fn agree(
        &self,
        secret: &[u8],
        peer: &[u8],
        formulas: Formulas,
        backend: Backend,
    ) -> Result<Bytes, Refusal>;
    /// The operations of `Public` and of `Agree`.
    fn costs(&self) -> Result<[Cost; 2], getrandom::Error>;
}

impl<P: OpenSet> Protocols for P {
    fn has_avx2_kernels(&self) -> bool {
        P::HAS_AVX2_KERNELS
    }

    fn length(&self, kind: Kind) -> usize {
        match kind {
            Kind::Secret(Degree::Three) => P::Secret3Bytes::LEN,
            Kind::Secret(Degree::Five) => P::Secret5Bytes::LEN,
            Kind::Public(_) => P::PublicKeyBytes::LEN,
            Kind::Shared => P::SharedSecretBytes::LEN,
            Kind::Seed => BLOCK_BYTES,
            Kind::Ciphertext => P::CiphertextBytes::LEN,
        }
    }

    fn side(&self, degree: Degree) -> &'static dyn Side {
        match degree {
            Degree::Three => &Typed::<P, Three>(PhantomData),
            Degree::Five => &Typed::<P, Five>(PhantomData),
        }
    }

    fn encapsulation_key(&self, seed: &[u8], backend: Backend) -> Result<Bytes, Refusal> {
        Ok(owned(DecapsulationKey::<P>::from_seed_on(as_seed(seed)?, backend).encapsulation_key()))
    }

    fn encapsulate(
        &self,
        peer: &[u8],
        message: &Block,
        backend: Backend,
    ) -> Result<[Bytes; 2], Refusal> {
        let peer = EncapsulationKey::<P>::from_bytes_on(peer, backend)
            .map_err(|error| Refusal(Kind::Public(Degree::Five), error))?;
        let (ciphertext, key) = hazmat::encapsulate(&peer, message, backend);
        Ok([owned(&ciphertext), owned(&key)])
    }

    fn decapsulate(
        &self,
        seed: &[u8],
        ciphertext: &[u8],
        backend: Backend,
    ) -> Result<Bytes, Refusal> {
        let seed = as_seed(seed)?;
        let ciphertext = Ciphertext::<P>::from_bytes(ciphertext)
            .map_err(|error| Refusal(Kind::Ciphertext, error))?;
        Ok(owned(
            &DecapsulationKey::from_seed_on(seed, backend).decapsulate_on(&ciphertext, backend),
        ))
    }
}

struct Typed<P, D>(PhantomData<(P, D)>);

impl<P: ParameterSet, D: sidh::Degree> Typed<P, D> {
    fn secret(bytes: &[u8]) -> Result<SecretKey<P, D>, Refusal> {
        SecretKey::from_bytes(bytes)
            .map_err(|error| Refusal(Kind::Secret(Degree::of::<D>()), error))
    }
}

impl<P: ParameterSet, D: sidh::Degree> Side for Typed<P, D> {
    fn random_secret(&self) -> Result<Bytes, getrandom::Error> {
        Ok(owned(SecretKey::<P, D>::try_random(&mut SysRng)?.as_bytes()))
    }

    fn is_secret(&self, bytes: &[u8]) -> bool {
        Self::secret(bytes).is_ok()
    }

    fn is_public_key(&self, bytes: &[u8], backend: Backend) -> bool {
        PublicKey::<P, D>::from_bytes_on(bytes, backend).is_ok()
    }

    fn public_key(
        &self,
        secret: &[u8],
        formulas: Formulas,
        backend: Backend,
    ) -> Result<Bytes, Refusal> {
        let secret = Self::secret(secret)?;
        Ok(owned(&match formulas {
            Formulas::Fast => secret.public_key_on(backend),
            Formulas::Paper => measure::paper_public_key(&secret, backend),
        }))
    }

    fn agree(
        &self,
        secret: &[u8],
        peer: &[u8],
        formulas: Formulas,
        backend: Backend,
    ) -> Result<Bytes, Refusal> {
        let secret = Self::secret(secret)?;
        let peer = PublicKey::from_bytes_on(peer, backend)
            .map_err(|error| Refusal(Kind::Public(Degree::of::<D::Peer>()), error))?;
        Ok(owned(&match formulas {
            Formulas::Fast => secret.agree_on(&peer, backend),
            Formulas::Paper => measure::paper_agree(&secret, &peer, backend),
        }))
    }

    fn costs(&self) -> Result<[Cost; 2], getrandom::Error> {
        let secret = SecretKey::<P, D>::try_random(&mut SysRng)?;
        let peer = SecretKey::<P, D::Peer>::try_random(&mut SysRng)?.public_key();
        Ok([measure::count_public_key(&secret), measure::count_agree(&secret, &peer)])
    }
}

fn as_seed(bytes: &[u8]) -> Result<&[u8; BLOCK_BYTES], Refusal> {
    let error = Error::Length { expected: BLOCK_BYTES, found: bytes.len() };
    bytes.try_into().map_err(|_| Refusal(Kind::Seed, error))
}

pub fn owned(bytes: &impl AsRef<[u8]>) -> Bytes {
    Zeroizing::new(bytes.as_ref().to_vec())
}
