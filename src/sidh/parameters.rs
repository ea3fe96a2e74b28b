//! What a parameter set gives the protocols. `src/sets.rs` implements [`ParameterSet`] for each prime.
//! The two [`Degree`]s and the depths of the stack are here too.

use core::fmt::Debug;
use core::hash::Hash;

use hybrid_array::AssocArraySize;

use super::protocol::{Measured, Protocol, Which};
use crate::_engine::{Depth, Wipe};
use crate::backend::ByteArray;

/// A prime with both 3- and 5-torsion, such as [`P763`](crate::p763::P763).
///
/// `build.rs` implements this trait for each such parameter file; nothing else can. Only the items
/// listed here are a promise: those of its hidden supertrait may change in any release.
pub trait ParameterSet:
    Specialised + Copy + Debug + Default + Ord + Hash + Send + Sync + 'static
{
    /// The name of the parameter file, without `.toml`.
    const NAME: &'static str;
    /// A thread with this many bytes of stack can run any single operation of SIDH or the KEM, on
    /// any backend, below a caller whose own frames take up to 8 KiB. It is larger outside
    /// the release profile, since it then allows for code without optimization.
    const STACK_BYTES: usize;
    /// As [`STACK_BYTES`](Self::STACK_BYTES), for a batch of any length.
    const BATCH_STACK_BYTES: usize;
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

/// What the key types need from a set, without its limb count.
pub trait Specialised {
    /// ⌊log₂ ℓ^e⌋ for ℓ = 3 and 5.
    #[doc(hidden)]
    const SECRET3_BITS: usize;
    #[doc(hidden)]
    const SECRET5_BITS: usize;
    #[doc(hidden)]
    const PRIME_LIMBS: &'static [u64];
    /// For `params list`.
    #[doc(hidden)]
    const HAS_AVX2_KERNELS: bool;
    /// These overwrite the stack of a single operation, and that of a batch.
    #[doc(hidden)]
    const WIPE: Wipe;
    #[doc(hidden)]
    const WIPE_BATCH: Wipe;
    #[doc(hidden)]
    type Protocol: Protocol + Measured;
}

/// How deep an operation goes. An element has `limbs` limbs, and `digits` digits in the vectors of
/// a batch. `tests/stack/sidh.rs` checks every set.
pub(crate) const fn depth(limbs: usize, digits: usize, batch: bool) -> Depth {
    let (optimized, more) = match (batch, cfg!(x86_backends)) {
        (false, false) => (4 * limbs, limbs),
        (false, true) => (5 * limbs, 3 * limbs),
        (true, false) => (6 * limbs, limbs),
        (true, true) => (12 * digits, 5 * digits),
    };
    // A small prime has few limbs, but as many frames.
    let optimized = if optimized < 20 { 20 } else { optimized };
    Depth { optimized: (24 + optimized) << 10, more: (32 + more) << 10 }
}

/// The stack that a thread needs: what is wiped, and room for the keys and a small caller above it.
pub(crate) const fn stack_bytes(limbs: usize, digits: usize, batch: bool) -> usize {
    // A batch's iterator holds eight results, and without optimization each adapter copies it.
    let for_results = match (batch, cfg!(optimized_release)) {
        (false, _) => 0,
        (true, true) => limbs,
        (true, false) => 10 * limbs,
    };
    depth(limbs, digits, batch).of_thread((24 + for_results) << 10)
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
    #[doc(hidden)]
    const SIDE: Which;
}

/// The side that computes 3-isogenies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Three {}

/// The side that computes 5-isogenies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Five {}

impl Sealed for Three {
    const SIDE: Which = Which::Three;
}

impl Sealed for Five {
    const SIDE: Which = Which::Five;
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
