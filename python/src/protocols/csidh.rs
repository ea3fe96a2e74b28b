//! CSIDH as a [`Party`], and the operations that SIDH lacks.

use std::marker::PhantomData;

use edwards_isogeny::Backend;
use edwards_isogeny::csidh::{ParameterSet, PublicKey, SampleError, SecretKey, SharedSecret};
use getrandom::SysRng;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;

use super::party::{GroupAction, Party, Stream};
use super::{Key, Pair, csidh_sets, encoded, typed, typed_pairs, verdict};
use crate::errors::{Error, random_error};

encoded!([S: ParameterSet] SecretKey<S>, as_bytes);
encoded!([S: ParameterSet] PublicKey<S>, as_bytes);
encoded!([S: ParameterSet] SharedSecret<S>, as_bytes);

struct Set<S>(PhantomData<S>);

pub(super) fn parties() -> Vec<&'static dyn Party> {
    csidh_sets!(|S| &Set::<S>(PhantomData) as &dyn Party).into()
}

impl<S: ParameterSet> Party for Set<S> {
    fn name(&self) -> &'static str {
        S::NAME
    }

    fn random_secret(&self) -> PyResult<Key> {
        SecretKey::<S>::try_random(&mut SysRng).map(Key::new).map_err(random_error)
    }

    fn parse_secret(&self, bytes: &[u8]) -> PyResult<Key> {
        verdict(SecretKey::<S>::from_bytes(bytes))
    }

    fn public_keys(&self, secrets: &[Py<Key>], backend: Backend) -> PyResult<Vec<Key>> {
        let secrets = typed::<SecretKey<S>>(secrets)?.into_iter();
        Ok(secrets.map(|secret| Key::new(secret.public_key_on(backend))).collect())
    }

    fn parse_public_keys(&self, keys: &[PyBackedBytes], backend: Backend) -> Vec<PyResult<Key>> {
        keys.iter().map(|key| verdict(PublicKey::<S>::from_bytes_on(key, backend))).collect()
    }

    fn agree(&self, parties: &[Pair], backend: Backend) -> PyResult<Vec<Key>> {
        let parties = typed_pairs::<SecretKey<S>, _>(parties)?.into_iter();
        Ok(parties.map(|(secret, peer)| Key::new(secret.agree_on(peer, backend))).collect())
    }

    fn group_action(&self) -> PyResult<&dyn GroupAction> {
        Ok(self)
    }
}

impl<S: ParameterSet> GroupAction for Set<S> {
    fn primes(&self) -> &'static [u16] {
        S::PRIMES
    }

    fn base(&self) -> Key {
        Key::new(PublicKey::<S>::BASE)
    }

    fn secret_from_seed(&self, seed: &[u8; 32]) -> Key {
        Key::new(SecretKey::<S>::from_seed(seed))
    }

    fn secret_from_stream(&self, read: Stream<'_>) -> PyResult<Key> {
        SecretKey::<S>::from_stream(read).map(Key::new).map_err(|error| match error {
            SampleError::Generator(exception) => exception,
            stuck => Error::new_err(stuck.to_string()),
        })
    }

    fn blind(&self, secret: &Key, key: &Key, backend: Backend) -> PyResult<Key> {
        Ok(Key::new(secret.typed::<SecretKey<S>>()?.blind_on(key.typed()?, backend)))
    }

    fn act_vartime(&self, key: &Key, exponents: &[i32], backend: Backend) -> PyResult<Key> {
        verdict(key.typed::<PublicKey<S>>()?.act_vartime_on(exponents, backend))
    }

    fn hashed<'py>(&self, py: Python<'py>, shared: &Key) -> PyResult<Bound<'py, PyBytes>> {
        Ok(PyBytes::new(py, (*shared.typed::<SharedSecret<S>>()?.hashed()).as_ref()))
    }
}
