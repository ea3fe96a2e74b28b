//! The `kem` crate's traits, by code that does not know which KEM it has.

use std::convert::Infallible;
use std::fmt;

use edwards_isogeny::kem::traits::{Ciphertext, DecapsulationKey, EncapsulationKey, Seed};
use edwards_isogeny::kem::{
    Decapsulate, Encapsulate, FromSeed, Generate, InvalidKey, Kem, KeyExport, KeyInit, TryKeyInit,
};
use edwards_isogeny::rand_core::{TryCryptoRng, TryRng, utils};
use edwards_isogeny::{Backend, p104, p763};

use crate::support::{bytes, cases, seeded, vectors};

/// Gives its bytes and then, as `E` allows, fails.
struct Replay<E>(Vec<u8>, fn() -> E);

impl<E: std::error::Error> TryRng for Replay<E> {
    type Error = E;

    fn try_next_u32(&mut self) -> Result<u32, E> {
        utils::next_word_via_fill(self)
    }

    fn try_next_u64(&mut self) -> Result<u64, E> {
        utils::next_word_via_fill(self)
    }

    fn try_fill_bytes(&mut self, output: &mut [u8]) -> Result<(), E> {
        let (next, rest) = self.0.split_at_checked(output.len()).ok_or_else(self.1)?;
        output.copy_from_slice(next);
        self.0 = rest.into();
        Ok(())
    }
}

impl<E: std::error::Error> TryCryptoRng for Replay<E> {}

fn replay(bytes: Vec<u8>) -> Replay<Infallible> {
    Replay(bytes, || panic!("more randomness was drawn than the protocol needs"))
}

fn stored_keys_agree<K: Kem<DecapsulationKey: Decapsulate + KeyInit + KeyExport>>() {
    let (secret, public) = K::generate_keypair_from_rng(&mut seeded(1));
    let received = EncapsulationKey::<K>::new_from_slice(&public.to_bytes()).unwrap();
    assert_eq!(received, public);

    let (ciphertext, sent) = received.encapsulate_with_rng(&mut seeded(2));
    let restored = <DecapsulationKey<K> as KeyInit>::new(&secret.to_bytes());
    assert_eq!(restored.decapsulate(&ciphertext), sent);
    assert!(restored.decapsulate_slice(&ciphertext[1..]).is_err());

    let mut unreduced = public.to_bytes();
    unreduced.fill(0xff);
    assert_eq!(EncapsulationKey::<K>::new(&unreduced), Err(InvalidKey));
}

#[test]
fn one_generic_program_runs_on_ml_kem_and_on_ours() {
    stored_keys_agree::<ml_kem::MlKem768>();
    stored_keys_agree::<p763::kem::SidhKem>();
}

/// On concrete types, an inherent method would win over the trait's.
#[test]
fn one_concrete_program_runs_on_ml_kem_and_on_ours() {
    macro_rules! program {
        ($kem:ty, $secret:ty, $public:ty) => {
            let (secret, public): ($secret, $public) = <$kem>::generate_keypair();
            assert_eq!(secret.encapsulation_key(), &public);
            assert_ne!(<$secret>::generate(), secret);

            let (ciphertext, sent) = <$public>::new(&public.to_bytes()).unwrap().encapsulate();
            assert_eq!(<$secret>::new(&secret.to_bytes()).decapsulate(&ciphertext), sent);
            assert_ne!(public.encapsulate().1, sent);
        };
    }
    program!(ml_kem::MlKem768, ml_kem::DecapsulationKey768, ml_kem::EncapsulationKey768);
    program!(p763::kem::SidhKem, p763::kem::DecapsulationKey, p763::kem::EncapsulationKey);
}

fn vectors_hold<K: FromSeed<DecapsulationKey: Decapsulate + KeyExport>>(name: &str) {
    for case in cases(&vectors(name), "kem") {
        let seed = bytes(case, "seed");
        let (secret, public) = K::from_seed(&Seed::<K>::try_from(&seed[..]).unwrap());
        assert_eq!(secret.to_bytes()[..], seed);
        assert_eq!(public.to_bytes()[..], bytes(case, "ek"));
        assert_eq!(K::generate_keypair_from_rng(&mut replay(seed)).1, public);

        let (ciphertext, key) = public.encapsulate_with_rng(&mut replay(bytes(case, "message")));
        assert_eq!(ciphertext[..], bytes(case, "ciphertext"));
        assert_eq!(key[..], bytes(case, "key"));

        for case in cases(case, "altered").iter().chain([case]) {
            let key = secret.decapsulate_slice(&bytes(case, "ciphertext")).unwrap();
            assert_eq!(key[..], bytes(case, "key"));
        }
    }
}

#[test]
fn the_vectors_hold_for_every_set() {
    macro_rules! check {
        ($set:ident, $marker:ident, $limbs:literal) => {
            vectors_hold::<edwards_isogeny::$set::kem::SidhKem>(stringify!($set));
        };
    }
    for_each_set!(check);
}

#[test]
fn a_ciphertext_converts_to_and_from_the_array() {
    let expected = bytes(&cases(&vectors("p104"), "kem")[0], "ciphertext");
    let typed = p104::kem::Ciphertext::from_bytes(&expected).unwrap();
    let array = Ciphertext::<p104::kem::SidhKem>::from(typed.clone());
    assert_eq!(array[..], expected);
    assert_eq!(p104::kem::Ciphertext::from(array), typed);
}

#[test]
fn a_failing_generator_gives_its_error_and_no_key() {
    let one_byte_short = || Replay(vec![7; 31], || fmt::Error);
    let generated = p104::kem::DecapsulationKey::try_generate_from_rng(&mut one_byte_short());
    assert_eq!(generated, Err(fmt::Error));

    let secret = p104::kem::DecapsulationKey::from_seed(&[7; 32]);
    let sent = secret.encapsulation_key().encapsulate_on(&mut one_byte_short(), Backend::fastest());
    assert_eq!(sent, Err(fmt::Error));
}
