//! `serde` for keys, ciphertexts and field elements: the bytes of docs/protocol.md, as hex in a
//! text format. What is read passes the checks of `from_bytes`, and no error quotes it.

use core::fmt;

use base16ct::HexDisplay;
use serde::de::{self, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use zeroize::Zeroizing;

use crate::Error;
use crate::backend::secrecy::reveal;
use crate::backend::{ByteArray, LimbBackend, Prime};
use crate::field::{Fp, Fp2};
use crate::kem::{Ciphertext, DecapsulationKey, EncapsulationKey};
use crate::sidh::{Degree, ParameterSet, PublicKey, SecretKey};

/// Both traits for a type whose method `$encode` gives the `$bytes` that `$decode` checks.
macro_rules! through_bytes {
    ([$($generics:tt)*] $type:ty, $bytes:ty, $encode:ident, $decode:expr) => {
        /// Lower-case hex in a text format, and bytes in a binary one.
        impl<$($generics)*> Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                write(self.$encode().as_ref(), serializer)
            }
        }

        /// Applies the checks of `from_bytes`.
        impl<'de, $($generics)*> Deserialize<'de> for $type {
            fn deserialize<De: Deserializer<'de>>(deserializer: De) -> Result<Self, De::Error> {
                let mut bytes = Zeroizing::new(<$bytes>::ZERO);
                read((*bytes).as_mut(), deserializer)?;
                $decode((*bytes).as_ref()).map_err(de::Error::custom)
            }
        }
    };
}

through_bytes!([P: ParameterSet, D: Degree] SecretKey<P, D>,
    D::SecretBytes<P>, as_bytes, Self::from_bytes);
through_bytes!([P: ParameterSet, D: Degree] PublicKey<P, D>,
    P::PublicKeyBytes, as_bytes, Self::from_bytes);
through_bytes!([P: ParameterSet] DecapsulationKey<P>,
    [u8; 32], as_seed, Self::from_bytes);
through_bytes!([P: ParameterSet] EncapsulationKey<P>,
    P::PublicKeyBytes, as_bytes, Self::from_bytes);
through_bytes!([P: ParameterSet] Ciphertext<P>,
    P::CiphertextBytes, as_bytes, Self::from_bytes);
#[cfg(feature = "csidh")]
through_bytes!([P: crate::csidh::ParameterSet] crate::csidh::SecretKey<P>,
    P::SecretKeyBytes, as_bytes, Self::from_bytes);
#[cfg(feature = "csidh")]
through_bytes!([P: crate::csidh::ParameterSet] crate::csidh::PublicKey<P>,
    P::PublicKeyBytes, as_bytes, Self::from_bytes);
through_bytes!([P: Prime<N>, const N: usize, B: LimbBackend] Fp<P, N, B>,
    P::Bytes, to_bytes, fp);
through_bytes!([P: Prime<N>, const N: usize, B: LimbBackend] Fp2<P, N, B>,
    P::Fp2Bytes, to_bytes, fp2);

fn fp<P: Prime<N>, const N: usize, B: LimbBackend>(bytes: &[u8]) -> Result<Fp<P, N, B>, Error> {
    let mut array = Zeroizing::new(P::Bytes::ZERO);
    (*array).as_mut().copy_from_slice(bytes);
    let value = Fp::from_bytes(&*array);
    // That an encoding is below p says nothing of a valid element.
    reveal(value.is_some()).then(|| value.unwrap_or(Fp::default())).ok_or(Error::Range)
}

fn fp2<P: Prime<N>, const N: usize, B: LimbBackend>(bytes: &[u8]) -> Result<Fp2<P, N, B>, Error> {
    let (re, im) = bytes.split_at(8 * N);
    Ok(Fp2::new(fp(re)?, fp(im)?))
}

fn write<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    if serializer.is_human_readable() {
        serializer.collect_str(&format_args!("{:x}", HexDisplay(bytes)))
    } else {
        serializer.serialize_bytes(bytes)
    }
}

fn read<'de, De: Deserializer<'de>>(buffer: &mut [u8], deserializer: De) -> Result<(), De::Error> {
    if deserializer.is_human_readable() {
        deserializer.deserialize_str(Fill(buffer))
    } else {
        deserializer.deserialize_bytes(Fill(buffer))
    }
}

/// Fills its buffer exactly. It takes either form from any format, because `flatten` and
/// `untagged` replay a binary format's bytes as though it were text.
struct Fill<'a>(&'a mut [u8]);

impl Fill<'_> {
    fn check_length<E: de::Error>(&self, found: usize) -> Result<(), E> {
        let expected = self.0.len();
        if found == expected { Ok(()) } else { Err(E::custom(Error::Length { expected, found })) }
    }
}

impl Visitor<'_> for Fill<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} bytes, as hex in a text format", self.0.len())
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<(), E> {
        self.check_length(bytes.len())?;
        self.0.copy_from_slice(bytes);
        Ok(())
    }

    fn visit_str<E: de::Error>(self, hex: &str) -> Result<(), E> {
        let odd = |_| E::custom("hex: the number of digits is odd");
        self.check_length(base16ct::decoded_len(hex.as_bytes()).map_err(odd)?)?;
        let decoded = base16ct::mixed::decode(hex, self.0);
        decoded.map(drop).map_err(|_| E::custom("hex: a character is no hex digit"))
    }
}
