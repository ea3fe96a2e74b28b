//! `serde`, in a text format and as the tokens that a binary one sees.

use std::fmt::Debug;

use edwards_isogeny::p104::kem::{Ciphertext, DecapsulationKey, EncapsulationKey};
use edwards_isogeny::p104::sidh::{PublicKey3, PublicKey5, SecretKey3, SecretKey5};
use edwards_isogeny::{Error, p12};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use serde_test::{Compact, Configure, Token, assert_de_tokens, assert_de_tokens_error};

use crate::support::{bytes, cases, vectors};

fn round_trips<T: Clone + Debug + Eq + Serialize + DeserializeOwned>(value: T, encoding: &[u8]) {
    let hex = hex::encode(encoding);
    assert_eq!(serde_json::to_string(&value).unwrap(), format!("\"{hex}\""));
    assert_eq!(serde_json::from_value::<T>(json!(hex)).unwrap(), value);
    // A reader cannot lend its text.
    let upper = format!("\"{}\"", hex.to_uppercase());
    assert_eq!(serde_json::from_reader::<_, T>(upper.as_bytes()).unwrap(), value);

    let tokens = [Token::Bytes(encoding.to_vec().leak())];
    serde_test::assert_tokens(&value.clone().compact(), &tokens);
    assert_de_tokens(&value.readable(), &tokens);

    let expected = encoding.len();
    for found in [0, expected - 1, expected + 1] {
        is_refused::<T>(&vec![0; found], &Error::Length { expected, found }.to_string());
    }
    assert_eq!(refusal::<T>(json!(hex[1..])), "hex: the number of digits is odd");
    assert_eq!(refusal::<T>(json!(format!("g{}", &hex[1..]))), "hex: a character is no hex digit");
    assert!(
        refusal::<T>(json!(7)).ends_with(&format!("{expected} bytes, as hex in a text format"))
    );
}

fn refusal<T: Debug + DeserializeOwned>(text: Value) -> String {
    serde_json::from_value::<T>(text).unwrap_err().to_string()
}

fn is_refused<T: Debug + DeserializeOwned>(encoding: &[u8], message: &str) {
    assert_eq!(refusal::<T>(json!(hex::encode(encoding))), message);
    assert_de_tokens_error::<Compact<T>>(&[Token::Bytes(encoding.to_vec().leak())], message);
}

#[test]
fn keys_and_ciphertexts_are_their_encodings() {
    let vectors = vectors("p104");
    macro_rules! check {
        ($($type:ty: $section:literal $key:literal,)+) => {$(
            let encoding = bytes(&cases(&vectors, $section)[0], $key);
            round_trips(<$type>::from_bytes(&encoding).unwrap(), &encoding);
        )+};
    }
    check! {
        SecretKey3: "exchanges" "secret3",
        SecretKey5: "exchanges" "secret5",
        PublicKey3: "exchanges" "public3",
        PublicKey5: "exchanges" "public5",
        DecapsulationKey: "kem" "seed",
        EncapsulationKey: "kem" "ek",
        Ciphertext: "kem" "ciphertext",
    }
}

#[test]
fn field_elements_are_their_encodings_below_p() {
    let encode =
        |parts: &[u64]| parts.iter().flat_map(|part| part.to_le_bytes()).collect::<Vec<_>>();
    round_trips(p12::Fp::from(2698), &encode(&[2698]));
    round_trips(p12::Fp2::new(5.into(), 2698.into()), &encode(&[5, 2698]));

    let range = Error::Range.to_string();
    is_refused::<p12::Fp>(&encode(&[2699]), &range);
    is_refused::<p12::Fp2>(&encode(&[2699, 0]), &range);
    is_refused::<p12::Fp2>(&encode(&[0, 2699]), &range);
}

#[test]
fn a_public_key_gets_its_verdict() {
    fn verdict<T: DeserializeOwned>(text: &Value) -> String {
        let message = T::deserialize(text).map_or_else(|error| error.to_string(), |_| "ok".into());
        message.split(':').next().unwrap().into()
    }
    for case in cases(&vectors("p104"), "peers") {
        if case["degree"] == 3 {
            assert_eq!(verdict::<PublicKey5>(&case["peer"]), case["verdict"]);
            assert_eq!(verdict::<EncapsulationKey>(&case["peer"]), case["verdict"]);
        } else {
            assert_eq!(verdict::<PublicKey3>(&case["peer"]), case["verdict"]);
        }
    }
}

#[test]
fn a_secret_over_its_bound_is_refused() {
    // 3^31 has 50 bits, so b = 49.
    is_refused::<SecretKey3>(&[0, 0, 0, 0, 0, 0, 2], &Error::SecretRange.to_string());
}
