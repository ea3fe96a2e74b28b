//! What one side of SIDH and CSIDH have in common, and what each has alone. `sidh.rs` and `csidh.rs`
//! implement these traits, and `exchange.rs` shows them to Python.

use edwards_isogeny::Backend;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;

use super::{Key, Pair};
use crate::errors::MismatchError;

/// One party's operations, on one parameter set.
pub(super) trait Party: Send + Sync {
    fn name(&self) -> &'static str;
    fn random_secret(&self) -> PyResult<Key>;
    fn parse_secret(&self, bytes: &[u8]) -> PyResult<Key>;
    fn public_keys(&self, secrets: &[Py<Key>], backend: Backend) -> PyResult<Vec<Key>>;
    fn parse_public_keys(&self, keys: &[PyBackedBytes], backend: Backend) -> Vec<PyResult<Key>>;
    fn agree(&self, parties: &[Pair], backend: Backend) -> PyResult<Vec<Key>>;

    /// The operations that only SIDH has.
    fn open_keys(&self) -> PyResult<&dyn OpenKeys> {
        Err(MismatchError::new_err("only SIDH has this operation"))
    }

    /// The operations that only CSIDH has.
    fn group_action(&self) -> PyResult<&dyn GroupAction> {
        Err(MismatchError::new_err("only CSIDH has this operation"))
    }
}

/// Two points of odd order: a and d of their curve, and then x and y of each. They cross to the
/// workbench as the library's text, since a set's own field is another type than the workbench's.
pub(super) type Points = [String; 6];

pub(super) trait OpenKeys {
    /// p, little-endian.
    fn prime(&self) -> Vec<u8>;
    fn torsion(&self) -> (u64, u32);
    fn basis(&self) -> Points;
    fn points(&self, key: &Key) -> PyResult<Points>;
    fn key_of(&self, points: &Points) -> PyResult<Key>;
}

pub(super) type Stream<'a> = &'a mut dyn FnMut(&mut [u8]) -> PyResult<()>;

pub(super) trait GroupAction {
    fn primes(&self) -> &'static [u16];
    fn base(&self) -> Key;
    fn secret_from_seed(&self, seed: &[u8; 32]) -> Key;
    fn secret_from_stream(&self, read: Stream<'_>) -> PyResult<Key>;
    fn blind(&self, secret: &Key, key: &Key, backend: Backend) -> PyResult<Key>;
    fn act_vartime(&self, key: &Key, exponents: &[i32], backend: Backend) -> PyResult<Key>;
    fn hashed<'py>(&self, py: Python<'py>, shared: &Key) -> PyResult<Bound<'py, PyBytes>>;
}
