//! Open keys and their hex, against the exchanges that PARI computed.

use edwards_isogeny::curve::{EdwardsCurve, EdwardsPoint};
use edwards_isogeny::field::Field;
use edwards_isogeny::isogeny::IsogenyChain;
use edwards_isogeny::p12::sidh::PublicKey3;
use edwards_isogeny::p12::{Fp2, P12, kem};
use edwards_isogeny::p763::P763;
use edwards_isogeny::sidh::{self, Degree, Five, OpenSet, PublicKey, SecretKey, Three, hazmat};
use edwards_isogeny::{Error, HexError};
use num_bigint::BigUint;
use serde_json::Value;

use crate::support::{bytes, cases, seeded, vectors};

/// The elements that bytes encode, by way of their text.
fn elements<P: OpenSet, const COUNT: usize>(bytes: &[u8]) -> [P::Fp2; COUNT] {
    let parts: Vec<_> = bytes.chunks(bytes.len() / COUNT / 2).map(BigUint::from_bytes_le).collect();
    std::array::from_fn(|k| format!("{} + {}*i", parts[2 * k], parts[2 * k + 1]).parse().unwrap())
}

fn xs<F: Field>([p, q]: [EdwardsPoint<F>; 2]) -> [F; 3] {
    [p, q, p - q].map(|point| point.x().unwrap())
}

/// Redoes one side of an exchange on (x, y).
fn check_side<P: OpenSet, D: Degree>(vectors: &Value, case: &Value) {
    let field = |name: &str, degree: u32| format!("{name}{degree}");
    let (own, other) = (D::VALUE, D::Peer::VALUE);
    let torsion = sidh::torsion::<P, D>();
    assert_eq!(vectors[if own == 3 { "three" } else { "five" }], torsion.1);
    let basis = sidh::basis::<P, D::Peer>();
    assert_eq!(xs(basis), elements::<P, 3>(&bytes(vectors, &field("basis", other))));
    assert_eq!(*basis[0].curve(), sidh::starting_curve::<P>());

    let secret = SecretKey::<P, D>::from_bytes(&bytes(case, &field("secret", own))).unwrap();
    let text = case[field("public", own)].as_str().unwrap();
    let (key, isogeny) = (text.parse::<PublicKey<P, D>>().unwrap(), hazmat::isogeny(&secret));
    let images = basis.map(|point| isogeny.map(&point).unwrap());
    assert_eq!(PublicKey::<P, D>::from_points(&images).unwrap().to_string(), text);
    assert!([images, images.map(|point| -point)].contains(&key.points()));
    assert_eq!(key.curve(), *isogeny.codomain());
    let y = key.points()[0].y().unwrap().to_string();
    let first_part = y.split([' ', '*']).find(|word| !matches!(*word, "0" | "+")).unwrap();
    assert!(first_part.ends_with(['0', '2', '4', '6', '8']), "{y}");

    let peer = PublicKey::from_bytes(&bytes(case, &field("public", other))).unwrap();
    let [j] = elements::<P, 1>(&bytes(case, "shared"));
    assert_eq!(hazmat::j_invariant(&secret.agree(&peer)), j);
    let [p, q] = peer.points();
    let second = IsogenyChain::new(&(p + q.multiply(secret.as_bytes().as_ref())), &[torsion]);
    assert_eq!(second.unwrap().codomain().j_invariant(), j);
}

#[test]
fn an_exchange_can_be_redone_by_hand() {
    let (small, large) = (vectors("p12"), vectors("p763"));
    for case in cases(&small, "exchanges") {
        check_side::<P12, Three>(&small, case);
        check_side::<P12, Five>(&small, case);
    }
    check_side::<P763, Five>(&large, cases(&large, "exchanges").last().unwrap());
}

#[test]
fn points_that_make_no_key_are_refused() {
    let ([p, q], [three, _]) = (sidh::basis::<P12, Five>(), sidh::basis::<P12, Three>());
    let singular = p.curve().singular_points_of_order_4().unwrap()[0];
    let foreign = hazmat::isogeny(&SecretKey::<P12, Three>::from_bytes(&[1]).unwrap()).map(&q);
    for (points, error) in [
        ([p, foreign.unwrap()], Error::Curve),
        ([p, three], Error::Order),
        ([p, q * 5], Error::Order),
        ([p * 25, q], Error::Order),
        ([p, singular], Error::Order),
        ([p, p + singular * 2], Error::Order),
        ([p, p], Error::Dependent),
        ([p, -p], Error::Dependent),
        ([p, p + q * 5], Error::Dependent),
    ] {
        assert_eq!(PublicKey3::from_points(&points), Err(error), "{points:?}");
    }
}

/// No honest key is like this one, but it passes the checks.
#[test]
fn a_key_on_a_twisted_curve_opens() {
    let [c, d]: [Fp2; 2] = ["1 + i", "1002 + 5*i"].map(|text| text.parse().unwrap());
    let curve = EdwardsCurve::new(c, c * d).unwrap();
    let basis = curve.torsion_basis_vartime((5, 2), &[(7_287_500, 1)], &mut seeded(15)).unwrap();
    let key = PublicKey3::from_points(&basis).unwrap();
    assert_eq!(xs(key.points()), xs(basis));
    assert_eq!((key.curve().to_xz(), key.curve().class()), (curve.to_xz(), curve.class()));
}

#[test]
fn hex_is_read_as_people_paste_it() {
    let vectors = vectors("p12");
    let [key, ciphertext] =
        ["ek", "ciphertext"].map(|name| vectors["kem"][0][name].as_str().unwrap());
    assert_eq!(ciphertext.parse::<kem::Ciphertext>().unwrap().to_string(), ciphertext);
    let read = |text: &str| text.parse::<kem::EncapsulationKey>().map(|key| key.to_string());
    let wrapped = format!("\u{feff} 0x{}\r\n\t{}\n", &key[..7], key[7..].to_uppercase());
    for text in [key, &wrapped, &format!("{key:8192}")] {
        assert_eq!(read(text).as_deref(), Ok(key));
    }

    let length = |found| HexError::Refused(Error::Length { expected: 48, found });
    for (text, error) in [
        ("", length(0)),
        (&format!("{key}00"), length(49)),
        (&key[1..], HexError::Odd),
        (&format!(" 0x12é{key}"), HexError::Digit { position: 5 }),
        (&"ff".repeat(48), HexError::Refused(Error::Range)),
        (vectors["exchanges"][0]["public3"].as_str().unwrap(), HexError::Refused(Error::Order)),
        (&format!("{key:8193}"), HexError::TooLong),
    ] {
        assert_eq!(read(text), Err(error), "{text}");
    }
}
