//! The module `csidh` and `sqrt_velu`, with a stored exchange and a stored parameter file.

use std::collections::HashSet;
use std::convert::Infallible;

use edwards_isogeny::csidh::ctidh512::{self, Ctidh512, PublicKey, SecretKey, SharedSecret};
use edwards_isogeny::csidh::{
    self, ParameterSet, SampleError, ctidh511, ctidh1024, ctidh2048, measure,
};
use edwards_isogeny::curve::{CurveError, XzCurve, XzPoint};
use edwards_isogeny::field::{Counts, Prime};
use edwards_isogeny::isogeny::sqrt_velu;
use edwards_isogeny::subtle::ConstantTimeEq;
use edwards_isogeny::zeroize::{ZeroizeOnDrop, Zeroizing};
use edwards_isogeny::{Backend, Error};

use super::{file, stored};

#[test]
fn a_stored_exchange_opens() {
    let secret = SecretKey::try_from(&stored("ctidh512", "secret")[..]).unwrap();
    let peer = PublicKey::try_from(&stored("ctidh512", "peer")[..]).unwrap();
    let shared: SharedSecret = secret.agree(&peer);
    let hashed: Zeroizing<[u8; 64]> = shared.hashed();
    assert_eq!(shared.as_ref(), stored("ctidh512", "shared"));
    assert_eq!(hashed[..], stored("ctidh512", "hashed"));

    let text = [secret.as_bytes().as_slice(), peer.as_ref()].map(hex::encode);
    assert_eq!(serde_json::to_value((&secret, &peer)).unwrap(), serde_json::json!(text));
    assert_eq!(serde_json::from_value(serde_json::json!(text)).ok(), Some((secret, peer)));
    let seeded = SecretKey::from_seed(&stored("ctidh512", "seed").try_into().unwrap());
    assert_eq!(seeded.as_bytes()[..], stored("ctidh512", "seeded"));
}

#[test]
fn a_stored_parameter_file_opens() {
    let set = readers::csidh_file::CsidhSet::parse("own", &file("ctidh512/own.toml")).unwrap();
    assert_eq!(set.field.prime, 419u32.into());
}

#[test]
fn the_sets_keep_their_sizes() {
    fn sizes<P: ParameterSet>() -> (&'static str, u32, [usize; 3]) {
        assert_eq!(P::BATCH_SIZES.len(), P::BATCH_BOUNDS.len());
        assert!(P::STACK_BYTES > 0);
        (
            P::NAME,
            P::BITS,
            [P::PRIMES.len(), size_of::<P::SecretKeyBytes>(), size_of::<P::PublicKeyBytes>()],
        )
    }
    assert_eq!(sizes::<ctidh511::Ctidh511>(), ("ctidh511", 511, [74, 74, 64]));
    assert_eq!(sizes::<Ctidh512>(), ("ctidh512", 511, [74, 74, 64]));
    assert_eq!(sizes::<ctidh1024::Ctidh1024>(), ("ctidh1024", 1020, [130, 130, 128]));
    assert_eq!(sizes::<ctidh2048::Ctidh2048>(), ("ctidh2048", 2047, [231, 231, 256]));
    assert_eq!(<Ctidh512 as Prime<8>>::BITS, 511);
}

/// It only has to compile.
fn every_item(
    secret: csidh::SecretKey<Ctidh512>,
    key: csidh::PublicKey<Ctidh512>,
    backend: Backend,
) {
    fn is_secret<T: Clone + Eq + ConstantTimeEq + ZeroizeOnDrop + std::fmt::Debug + Send + Sync>(
        _: T,
    ) {
    }
    fn is_error<T: std::error::Error + Copy + Eq>(_: T) {}

    let drawn: Result<SecretKey, SampleError<Infallible>> =
        SecretKey::try_random(&mut crate::support::seeded(1));
    let _: Result<SecretKey, SampleError<u8>> = SecretKey::from_stream(|_: &mut [u8]| Err(1));
    [SampleError::Generator(Error::Ordinary), SampleError::NoProgress]
        .into_iter()
        .for_each(is_error);
    let _: Result<SecretKey, Error> = SecretKey::from_bytes(secret.as_bytes());
    let _: [Result<PublicKey, Error>; 4] = [
        PublicKey::from_bytes(key.as_bytes()),
        PublicKey::from_bytes_on(key.as_ref(), backend),
        key.act_vartime(&[0i32; 74]),
        key.act_vartime_on(&[], backend),
    ];
    let keys = [
        secret.public_key(),
        secret.public_key_on(backend),
        secret.blind(&key),
        secret.blind_on(&key, backend),
    ];
    let _: bool =
        HashSet::from(keys).contains(&PublicKey::from(&secret)) && PublicKey::BASE.is_base();
    let shared: csidh::SharedSecret<Ctidh512> = secret.agree_on(&key, backend);
    let _: (&[u8; 64], &[u8; 74], &[u16], &[u8]) =
        (shared.as_bytes(), secret.as_bytes(), Ctidh512::PRIMES, Ctidh512::BATCH_BOUNDS);
    let _: [Counts; 2] = [measure::count_action(&secret, &key), measure::count_validation(&key)];
    let _: Result<PublicKey, _> = key.to_string().parse();
    is_secret(drawn.unwrap());
    is_secret(shared);

    let (curve, point) = (XzCurve::new(3.into(), 128.into()), XzPoint::from_x(4.into()));
    let _: Result<XzCurve<ctidh512::Fp>, CurveError> =
        sqrt_velu(&curve, &point, 3u32, &mut [point]);
    let _ = ctidh512::Fp2::from(1);
}
