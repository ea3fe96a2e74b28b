//! An exchange and a decapsulation on a prime that only this workspace has.
//! Usage: own-prime SECRET3 SECRET5 SEED CIPHERTEXT, in hex. Prints the shared secret and the key.

use std::env;

use edwards_isogeny::kem::Decapsulate;
use edwards_isogeny::p1536::kem::{Ciphertext, DecapsulationKey};
use edwards_isogeny::p1536::sidh::{PublicKey5, SecretKey3, SecretKey5};
use serde::de::DeserializeOwned;
use serde::de::value::{Error, StrDeserializer};

fn argument<T: DeserializeOwned>(position: usize) -> Result<T, String> {
    let hex = env::args().nth(position).unwrap_or_default();
    T::deserialize(StrDeserializer::<Error>::new(&hex)).map_err(|error| error.to_string())
}

fn print_hex(bytes: &[u8]) {
    bytes.iter().for_each(|byte| print!("{byte:02x}"));
    println!();
}

/// A CSIDH set of our own, and a field that has the name of a built-in one. The answer is the last
/// for A = 0 in tests/vectors/toy419.json.
fn own_csidh_set() -> Result<(), edwards_isogeny::Error> {
    let secret = edwards_isogeny::csidh::own::SecretKey::from_bytes(&[3, 0, 2])?;
    assert_eq!(u64::from_le_bytes(*secret.public_key().as_bytes()), 290);
    assert_eq!(edwards_isogeny::ctidh512::Fp::from(420), 1.into());
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    own_csidh_set()?;
    let (alice, bob): (SecretKey3, SecretKey5) = (argument(1)?, argument(2)?);
    let shared = alice.agree(&PublicKey5::from_bytes(bob.public_key().as_bytes())?);
    assert_eq!(bob.agree(&alice.public_key()), shared);
    print_hex(shared.as_bytes());

    let (secret, ciphertext): (DecapsulationKey, Ciphertext) = (argument(3)?, argument(4)?);
    print_hex(&secret.decapsulate(&ciphertext.into()));
    Ok(())
}
