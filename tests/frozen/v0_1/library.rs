//! The stored files, through the library.

use std::fmt::Debug;

use edwards_isogeny::curve::{XzCurve, XzPoint};
use edwards_isogeny::kem::{Ciphertext, DecapsulationKey, EncapsulationKey, hazmat};
use edwards_isogeny::sidh::{Five, PublicKey, SecretKey, Three};
use edwards_isogeny::{Backend, isogeny};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;
use serde_test::{Configure, Token, assert_tokens};

use super::{file, stored};

/// Both of serde's forms of `value` are the stored ones, in both directions.
fn serializes<T: Clone + Debug + Eq + Serialize + DeserializeOwned>(
    set: &str,
    name: &str,
    value: T,
) {
    let texts: Value = serde_json::from_slice(&file(&format!("{set}/serde.json"))).unwrap();
    assert_eq!(serde_json::to_value(&value).unwrap(), texts[name]);
    assert_eq!(T::deserialize(&texts[name]).unwrap(), value);
    let bytes = file(&format!("{set}/serde/{name}.bin"));
    assert_tokens(&value.compact(), &[Token::Bytes(bytes.leak())]);
}

macro_rules! opens {
    ($set:ident, $marker:ident) => {
        #[test]
        fn $set() {
            use edwards_isogeny::$set::{Fp2, $marker as P};
            let (set, backend) = (stringify!($set), Backend::fastest());
            let bytes = |name| stored(set, name);

            let secret3 = SecretKey::<P, Three>::from_bytes(&bytes("secret3")).unwrap();
            let secret5 = SecretKey::<P, Five>::from_bytes(&bytes("secret5")).unwrap();
            let public3 = PublicKey::<P, Three>::from_bytes(&bytes("public3")).unwrap();
            let public5 = PublicKey::<P, Five>::from_bytes(&bytes("public5")).unwrap();
            assert_eq!(secret3.public_key(), public3);
            assert_eq!(secret5.public_key(), public5);
            assert_eq!(secret3.agree(&public5).as_ref(), bytes("shared"));
            assert_eq!(secret5.agree(&public3).as_ref(), bytes("shared"));

            let seed = DecapsulationKey::<P>::from_bytes(&bytes("seed")).unwrap();
            let ek = EncapsulationKey::<P>::from_bytes(&bytes("ek")).unwrap();
            assert_eq!(seed.encapsulation_key(), &ek);
            for (ciphertext, key) in [("ciphertext", "key"), ("forged-ciphertext", "forged-key")] {
                let ciphertext = Ciphertext::from_bytes(&bytes(ciphertext)).unwrap();
                assert_eq!(seed.decapsulate_on(&ciphertext, backend).as_ref(), bytes(key));
            }
            let message = bytes("message").try_into().unwrap();
            let (ciphertext, key) = hazmat::encapsulate(&ek, &message, backend);
            assert_eq!([ciphertext.as_ref(), key.as_ref()], [bytes("ciphertext"), bytes("key")]);

            let j = Fp2::from_bytes(&bytes("shared").try_into().unwrap()).unwrap();
            serializes(set, "fp", j.re);
            serializes(set, "fp2", j);
            serializes(set, "secret3", secret3);
            serializes(set, "secret5", secret5);
            serializes(set, "public3", public3);
            serializes(set, "public5", public5);
            serializes(set, "seed", seed);
            serializes(set, "ek", ek);
            serializes(set, "ciphertext", ciphertext);
        }
    };
}

opens!(p756, P756);
opens!(p763, P763);
opens!(p778, P778);

#[test]
fn the_lower_layers_reach_the_stored_secret() {
    use edwards_isogeny::p763::Fp2;

    let peer = stored("p763", "public3");
    let xs: [[u8; 192]; 3] = peer.as_chunks().0.try_into().unwrap();
    let basis = xs.map(|x| XzPoint::from_x(Fp2::from_bytes(&x).unwrap()));
    let curve = XzCurve::from_basis(&basis).unwrap();
    let generator = curve.three_point_ladder(&basis, &stored("p763", "secret5"));
    let end = isogeny::chain5(&curve, &generator, 165, &mut []).unwrap();
    assert_eq!(end.j_invariant().unwrap().to_bytes()[..], stored("p763", "shared"));
}
