//! The `kem` crate's traits, on top of the keys' own methods.

use core::marker::PhantomData;

use hybrid_array::sizes::U32;
use hybrid_array::{Array, AssocArraySize};
use kem::{
    Decapsulate, Decapsulator, Encapsulate, Generate, InvalidKey, Kem, Key, KeyExport, KeyInit,
    KeySizeUser, TryKeyInit,
};
use rand_core::{CryptoRng, TryCryptoRng};

use super::{Ciphertext, DecapsulationKey, EncapsulationKey};
use crate::Backend;
use crate::backend::ByteArray;
use crate::sidh::ParameterSet;

/// The KEM on the set `P`, as a [`Kem`]. Each set has an alias, such as
/// [`p763::kem::SidhKem`](crate::p763::kem::SidhKem).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SidhKem<P: ParameterSet>(PhantomData<P>);

type ArrayOf<Bytes> = Array<u8, <Bytes as AssocArraySize>::Size>;

fn to_array<Bytes: ByteArray + AssocArraySize>(bytes: &Bytes) -> ArrayOf<Bytes> {
    Array::from_fn(|index| bytes.as_ref()[index])
}

impl<P: ParameterSet> Kem for SidhKem<P> {
    type DecapsulationKey = DecapsulationKey<P>;
    type EncapsulationKey = EncapsulationKey<P>;
    type SharedKeySize = U32;
    type CiphertextSize = <P::CiphertextBytes as AssocArraySize>::Size;
}

impl<P: ParameterSet> Generate for DecapsulationKey<P> {
    fn try_generate_from_rng<R: TryCryptoRng + ?Sized>(rng: &mut R) -> Result<Self, R::Error> {
        Self::try_random(rng)
    }
}

impl<P: ParameterSet> KeySizeUser for DecapsulationKey<P> {
    type KeySize = U32;
}

/// From the seed.
impl<P: ParameterSet> KeyInit for DecapsulationKey<P> {
    fn new(seed: &Key<Self>) -> Self {
        Self::from_seed(&seed.0)
    }
}

/// A copy of the seed, which the caller must wipe.
impl<P: ParameterSet> KeyExport for DecapsulationKey<P> {
    fn to_bytes(&self) -> Key<Self> {
        to_array(self.as_seed())
    }
}

impl<P: ParameterSet> Decapsulator for DecapsulationKey<P> {
    type Kem = SidhKem<P>;

    fn encapsulation_key(&self) -> &EncapsulationKey<P> {
        DecapsulationKey::encapsulation_key(self)
    }
}

impl<P: ParameterSet> Decapsulate for DecapsulationKey<P> {
    fn decapsulate(&self, ciphertext: &ArrayOf<P::CiphertextBytes>) -> Array<u8, U32> {
        to_array(self.decapsulate_on(&ciphertext.clone().into(), Backend::fastest()).as_bytes())
    }
}

impl<P: ParameterSet> KeySizeUser for EncapsulationKey<P> {
    type KeySize = <P::PublicKeyBytes as AssocArraySize>::Size;
}

/// Applies the checks of [`EncapsulationKey::from_bytes`], which also says which one failed.
impl<P: ParameterSet> TryKeyInit for EncapsulationKey<P> {
    fn new(bytes: &Key<Self>) -> Result<Self, InvalidKey> {
        Self::from_bytes(bytes).map_err(|_| InvalidKey)
    }
}

impl<P: ParameterSet> KeyExport for EncapsulationKey<P> {
    fn to_bytes(&self) -> Key<Self> {
        to_array(self.as_bytes())
    }
}

impl<P: ParameterSet> Encapsulate for EncapsulationKey<P> {
    type Kem = SidhKem<P>;

    fn encapsulate_with_rng<R: CryptoRng + ?Sized>(
        &self,
        rng: &mut R,
    ) -> (ArrayOf<P::CiphertextBytes>, Array<u8, U32>) {
        let Ok((ciphertext, key)) = self.encapsulate_on(rng, Backend::fastest());
        (ciphertext.into(), to_array(key.as_bytes()))
    }
}

impl<P: ParameterSet> From<Ciphertext<P>> for ArrayOf<P::CiphertextBytes> {
    fn from(ciphertext: Ciphertext<P>) -> Self {
        to_array(ciphertext.as_bytes())
    }
}

impl<P: ParameterSet> From<ArrayOf<P::CiphertextBytes>> for Ciphertext<P> {
    fn from(array: ArrayOf<P::CiphertextBytes>) -> Self {
        let mut bytes = P::CiphertextBytes::ZERO;
        bytes.as_mut().copy_from_slice(&array);
        Self(bytes)
    }
}
