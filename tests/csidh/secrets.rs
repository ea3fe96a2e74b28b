//! Secrets from streams and from bytes, and what the secret types keep to themselves.

use std::collections::BTreeMap;
use std::io::{ErrorKind, Read, repeat};

use edwards_isogeny::Error;
use edwards_isogeny::csidh::{
    ParameterSet, SampleError, SecretKey, ctidh511, ctidh512, ctidh1024, ctidh2048, toy_wide,
    toy419,
};
use shake::Shake256;
use shake::digest::{ExtendableOutput, Update};

use super::vectors;
use crate::support::{bytes, cases, seeded};

fn from_reader<P: ParameterSet>(
    reader: &mut dyn Read,
) -> Result<SecretKey<P>, SampleError<ErrorKind>> {
    SecretKey::from_stream(|bytes| reader.read_exact(bytes).map_err(|error| error.kind()))
}

fn seeded_cases<P: ParameterSet>() {
    for case in cases(&vectors::<P>(), "seeded") {
        let seed: [u8; 32] = bytes(case, "seed").try_into().unwrap();
        let mut stream = vec![0; case["bytes_read"].as_u64().unwrap() as usize];
        Shake256::default().chain(seed).finalize_xof_into(&mut stream);
        let mut unread = &stream[..];
        let secret = from_reader::<P>(&mut unread).unwrap();
        assert_eq!((secret.as_bytes().as_ref(), unread.len()), (&bytes(case, "secret")[..], 0));
        assert_eq!(SecretKey::from_seed(&seed), secret);
        let cut_short = from_reader::<P>(&mut &stream[..stream.len() - 1]);
        assert_eq!(cut_short, Err(SampleError::Generator(ErrorKind::UnexpectedEof)));
    }
}

fn real_set<P: ParameterSet>() {
    seeded_cases::<P>();
    for byte in [0, 0x55, 0xff] {
        assert_eq!(from_reader::<P>(&mut repeat(byte)), Err(SampleError::NoProgress));
    }
    for case in cases(&vectors::<P>(), "secrets") {
        let (secret, is_valid) = (bytes(case, "secret"), case["verdict"] == "ok");
        let verdict = SecretKey::<P>::from_bytes(&secret).err();
        assert_eq!(verdict, (!is_valid).then_some(Error::SecretRange), "{}", case["change"]);
        let (expected, found) = (secret.len(), secret.len() - 1);
        assert_eq!(
            SecretKey::<P>::from_bytes(&secret[1..]),
            Err(Error::Length { expected, found })
        );
    }
}

#[test]
fn the_sampler_and_the_key_space_are_highctidhs() {
    real_set::<ctidh511::Ctidh511>();
    real_set::<ctidh512::Ctidh512>();
    real_set::<ctidh1024::Ctidh1024>();
    real_set::<ctidh2048::Ctidh2048>();
    seeded_cases::<toy_wide::ToyWide>();
}

/// The answers are those of `sample_batch` in `tests/reference/csidh.py`.
#[test]
fn only_a_tie_among_the_lowest_labels_is_drawn_again() {
    // Two bars and three stars, and their signs; then one bar and two stars, and its sign.
    let draw = |first: &[i32]| {
        let words = first.iter().chain(&[0, 10, 2, 4, 0]);
        let stream: Vec<u8> = words.flat_map(|word| word.to_le_bytes()).collect();
        *from_reader::<toy419::Toy419>(&mut &stream[..]).unwrap().as_bytes()
    };
    assert_eq!(draw(&[20, 20, 2, 4, 30]), [2, 0, 2]);
    assert_eq!(draw(&[20, -8, 21, -20, 30]), [1, 1, 2]);
    assert_eq!(draw(&[20, 40, 2, 3, 30, 8, 40, 10, 12, 14]), [0, 3, 2]);
}

#[test]
fn every_secret_is_as_likely_as_any_other() {
    let (mut rng, mut counts) = (seeded(1), BTreeMap::new());
    for _ in 0..125 * 40 {
        *counts
            .entry(*toy419::SecretKey::try_random(&mut rng).unwrap().as_bytes())
            .or_insert(0.0) += 1.0;
    }
    // With 124 degrees of freedom, χ² exceeds 180 once in a thousand times.
    let chi_squared: f64 = counts.values().map(|count: &f64| (count - 40.0).powi(2) / 40.0).sum();
    assert!(
        counts.len() == 125 && chi_squared < 180.0,
        "{} secrets, χ² = {chi_squared}",
        counts.len()
    );
}

#[test]
fn debug_shows_no_secret_and_serde_validates() {
    let secret = toy419::SecretKey::from_bytes(&[1, 0xfe, 2]).unwrap();
    let public = secret.public_key();
    assert_eq!(
        format!("{secret:?} {:?}", secret.agree(&public)),
        "SecretKey { .. } SharedSecret { .. }"
    );

    let text = serde_json::to_string(&(&secret, &public)).unwrap();
    assert_eq!(text, format!(r#"["01fe02","{}"]"#, hex::encode(&public)));
    assert_eq!(serde_json::from_str(&text).ok(), Some((secret, public)));
    let refusal = serde_json::from_str::<toy419::SecretKey>(r#""02fe02""#).unwrap_err();
    assert!(refusal.to_string().starts_with("range"), "{refusal}");
    let refusal = serde_json::from_str::<ctidh512::PublicKey>(&format!(r#""{:0<128}""#, "01"));
    assert!(refusal.unwrap_err().to_string().starts_with("ordinary"));
}
