//! What a parameter set gives the protocols.

use core::fmt::Debug;
use core::hash::Hash;

use hybrid_array::AssocArraySize;

use super::{Comb, Job};
use crate::Backend;
use crate::backend::ByteArray;
use crate::field::Counter;

/// A prime with both 3- and 5-torsion, such as [`P763`](crate::p763::P763).
///
/// `build.rs` implements this trait for each such parameter file; nothing else can. Only the items
/// listed here are a promise: those of its hidden supertrait may change in any release.
pub trait ParameterSet:
    Specialised + Copy + Debug + Default + Ord + Hash + Send + Sync + 'static
{
    /// The name of the parameter file, without `.toml`.
    const NAME: &'static str;
    /// The encoding of a secret of degree 3.
    type Secret3Bytes: ByteArray;
    /// The encoding of a secret of degree 5.
    type Secret5Bytes: ByteArray;
    /// The encoding of a public key: three elements of Fp2.
    type PublicKeyBytes: ByteArray + AssocArraySize;
    /// The encoding of a shared secret: one element of Fp2.
    type SharedSecretBytes: ByteArray;
    /// The encoding of a ciphertext: a public key and 32 bytes.
    type CiphertextBytes: ByteArray + AssocArraySize;
}

/// The set's own instance of the protocol, which hides its limb count from the key types.
pub trait Specialised {
    /// ⌊log₂ ℓ^e⌋ for ℓ = 3 and 5.
    #[doc(hidden)]
    const SECRET_BITS: [usize; 2];
    #[doc(hidden)]
    const PRIME_LIMBS: &'static [u64];

    #[doc(hidden)]
    fn run(job: Job<'_, '_>, backend: Backend);
    #[doc(hidden)]
    fn run_paper(job: Job<'_, '_>, backend: Backend);
    /// Counts the work in Fp2 and in Fp.
    #[doc(hidden)]
    fn run_counted(job: Job<'_, '_>, counters: [&Counter; 2]);
    #[doc(hidden)]
    fn wipe_stack(batch: bool);
}

/// A side of the exchange: [`Three`] or [`Five`]. Nothing else can implement it, and the items of
/// its hidden supertrait are no promise.
pub trait Degree: Sealed + Copy + Debug + Ord + Hash + Send + Sync + 'static {
    /// ℓ.
    const VALUE: u32;
    /// The other side.
    type Peer: Degree<Peer = Self>;
    /// The encoding of this side's secret.
    type SecretBytes<P: ParameterSet>: ByteArray;
}

pub trait Sealed {
    /// The place of this side in a pair of constants.
    #[doc(hidden)]
    const INDEX: usize;
}

/// The side that computes 3-isogenies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Three {}

/// The side that computes 5-isogenies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Five {}

impl Sealed for Three {
    const INDEX: usize = 0;
}

impl Sealed for Five {
    const INDEX: usize = 1;
}

impl Degree for Three {
    const VALUE: u32 = 3;
    type Peer = Five;
    type SecretBytes<P: ParameterSet> = P::Secret3Bytes;
}

impl Degree for Five {
    const VALUE: u32 = 5;
    type Peer = Three;
    type SecretBytes<P: ParameterSet> = P::Secret5Bytes;
}

/// The ℓ^e-torsion of the starting curve. Field elements are Montgomery limbs.
pub(crate) struct Torsion<const N: usize> {
    pub(crate) degree: u8,
    pub(crate) exponent: usize,
    pub(crate) secret_bits: usize,
    /// x(P), x(Q) and x(P − Q), each as its real and imaginary part.
    pub(crate) basis: [[[u64; N]; 2]; 3],
    /// None if the prime is too large for the tables to fit.
    pub(crate) comb: Option<Comb>,
    /// For the serial, paired and batched arrangements.
    pub(crate) plans: [Plan<N>; 3],
}

/// The optimal strategies for one arrangement's costs.
pub(crate) struct Plan<const N: usize> {
    /// The heights h at which `Public` starts with a point, highest first, and (x, y) of [ℓ^(e−h)]P.
    pub(crate) anchors: &'static [(usize, [[u64; N]; 2])],
    /// The multiplications in each later descent of `Public`.
    pub(crate) public: &'static [u16],
    /// The multiplications in each descent of `Agree`.
    pub(crate) agree: &'static [u16],
}
