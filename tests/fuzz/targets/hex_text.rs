//! The hex of a key or a ciphertext: it reads as the bytes that an independent decoder finds in it.

use edwards_isogeny::HexError;
use edwards_isogeny::p12::kem::{Ciphertext, EncapsulationKey};

use super::Input;

pub fn run(data: &[u8]) -> &'static str {
    let mut input = Input(data);
    let length = input.pick(&[48, 80]);
    let mut text = input.pick(&["", "0x", "\u{feff}", " 0X"]).to_owned();
    for byte in input.bytes(length) {
        text += &input.pick(&[hex::encode::<[u8; 1]>, hex::encode_upper])([byte]);
        text += input.pick(&["", "", " ", "\r\n"]);
    }
    let mut bytes = text.into_bytes();
    match input.below(8) {
        0..3 => {}
        3 => bytes = data.into(),
        4 => bytes.resize(8190 + input.below(6), b' '),
        _ => input.damage(&mut bytes),
    }
    let text = String::from_utf8_lossy(&bytes);
    let (ciphertext, key) = (text.parse::<Ciphertext>(), text.parse::<EncapsulationKey>());

    let body = text.trim_start_matches('\u{feff}').trim_start();
    let digits: String = body
        .get(..2)
        .filter(|start| start.eq_ignore_ascii_case("0x"))
        .map_or(body, |_| &body[2..])
        .split_whitespace()
        .collect();
    let (error, outcome) = match (hex::decode(&digits), ciphertext.clone()) {
        _ if text.len() > 8192 => (HexError::TooLong, "too long"),
        (Ok(bytes), _) => {
            assert_eq!(ciphertext, Ciphertext::from_bytes(&bytes).map_err(HexError::Refused));
            assert_eq!(key, EncapsulationKey::from_bytes(&bytes).map_err(HexError::Refused));
            return if ciphertext.is_ok() { "ok" } else { "length" };
        }
        (Err(_), Err(error @ HexError::Digit { position })) => {
            assert!(!text[position..].starts_with(|letter: char| letter.is_ascii_hexdigit()));
            (error, "digit")
        }
        (Err(_), _) => {
            assert!(digits.bytes().all(|digit| digit.is_ascii_hexdigit()));
            (HexError::Odd, "odd")
        }
    };
    assert_eq!([ciphertext.err(), key.err()], [Some(error); 2]);
    outcome
}
