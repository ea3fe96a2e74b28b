//! The first exchange and the first seeded secret of `ctidh512`, and a key that is refused.

use edwards_isogeny::csidh::ctidh512::{PublicKey, SecretKey};
use edwards_isogeny::{Backend, Error};

use crate::vectors::Vectors;

pub fn holds(vectors: Vectors, backend: Backend) {
    let case = vectors.after("exchanges");
    let secret = SecretKey::from_bytes(&case.bytes::<[u8; 74]>("secret_a")).unwrap();
    let [own, mut peer, shared, hashed]: [[u8; 64]; 4] =
        ["public_a", "public_b", "shared", "python_dh"].map(|key| case.bytes(key));
    assert_eq!(secret.public_key_on(backend).as_bytes(), &own);
    let agreed = secret.agree_on(&PublicKey::from_bytes_on(&peer, backend).unwrap(), backend);
    assert_eq!((*agreed.as_bytes(), *agreed.hashed()), (shared, hashed));
    peer[0] ^= 1;
    assert_eq!(PublicKey::from_bytes_on(&peer, backend), Err(Error::Ordinary));

    // The file's legend has this key too, so the search starts behind it.
    let case = case.after("seeded");
    let drawn = SecretKey::from_seed(&case.bytes("seed"));
    assert_eq!(drawn.as_bytes(), &case.bytes::<[u8; 74]>("secret"));
}
