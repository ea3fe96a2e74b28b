//! SIDH, the KEM and CSIDH, with the parameter set chosen by name at run time.
//!
//! Start at [`Key`], which hides the type of a key from Python. Each scheme is a trait object over
//! its sets. Its operations take lists and release the GIL; a single operation is a list of one.

mod csidh;
mod exchange;
mod kem;
mod party;
mod sidh;

use std::any::Any;

use edwards_isogeny::subtle::ConstantTimeEq;
pub use exchange::Exchange;
pub use kem::Kem;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::errors::{MismatchError, key_error};

/// Expands `$item` for each built-in set of SIDH, with `$set` as its marker type.
macro_rules! sidh_sets {
    (|$set:ident| $item:expr) => {
        $crate::protocols::sets!($set, $item, p756::P756, p763::P763, p778::P778)
    };
}

/// The same for CSIDH.
macro_rules! csidh_sets {
    (|$set:ident| $item:expr) => {
        $crate::protocols::sets!(
            $set,
            $item,
            csidh::ctidh511::Ctidh511,
            csidh::ctidh512::Ctidh512,
            csidh::ctidh1024::Ctidh1024,
            csidh::ctidh2048::Ctidh2048
        )
    };
}

macro_rules! sets {
    ($set:ident, $item:expr, $($($marker:ident)::+),*) => {
        [$({ type $set = ::edwards_isogeny::$($marker)::+; $item }),*]
    };
}

use {csidh_sets, sets, sidh_sets};

/// A key, a ciphertext or a shared secret of any scheme and set.
trait Encoded: Any + Send + Sync {
    fn encoding(&self) -> &[u8];
}

/// Implements [`Encoded`] by a type's own method.
macro_rules! encoded {
    ([$($generics:tt)*] $type:ty, $method:ident) => {
        impl<$($generics)*> super::Encoded for $type {
            fn encoding(&self) -> &[u8] {
                self.$method().as_ref()
            }
        }
    };
}

use encoded;

/// Owns the library's own value, so a secret is wiped when Python drops it.
#[pyclass(frozen, module = "edwards_isogeny._native")]
pub struct Key(Box<dyn Encoded>);

impl Key {
    fn new(value: impl Encoded) -> Self {
        Self(Box::new(value))
    }

    fn typed<T: Encoded>(&self) -> PyResult<&T> {
        let value: &dyn Any = &*self.0;
        value.downcast_ref().ok_or_else(|| MismatchError::new_err("a key of another kind or set"))
    }
}

#[pymethods]
impl Key {
    fn to_bytes<'py>(&self, py: Python<'py>) -> Bound<'py, PyBytes> {
        PyBytes::new(py, self.0.encoding())
    }

    /// Compares the encodings in constant time.
    fn equals(&self, other: &Self) -> bool {
        self.0.encoding().ct_eq(other.0.encoding()).into()
    }
}

/// The library's values behind a list of keys.
fn typed<T: Encoded>(keys: &[Py<Key>]) -> PyResult<Vec<&T>> {
    keys.iter().map(|key| key.get().typed()).collect()
}

/// A secret key, and the public key or the ciphertext that it acts on.
type Pair = (Py<Key>, Py<Key>);

/// The library's values behind a list of pairs.
fn typed_pairs<S: Encoded, T: Encoded>(pairs: &[Pair]) -> PyResult<Vec<(&S, &T)>> {
    pairs.iter().map(|(secret, other)| Ok((secret.get().typed()?, other.get().typed()?))).collect()
}

/// What a parser says of one encoding.
fn verdict(result: Result<impl Encoded, edwards_isogeny::Error>) -> PyResult<Key> {
    result.map(Key::new).map_err(key_error)
}

/// Each key, or in its place the exception that refuses it.
fn keys_or_errors(py: Python<'_>, verdicts: Vec<PyResult<Key>>) -> PyResult<Vec<Py<PyAny>>> {
    let object = |verdict: PyResult<Key>| match verdict {
        Ok(key) => Ok(Py::new(py, key)?.into_any()),
        Err(error) => Ok(error.into_value(py).into_any()),
    };
    verdicts.into_iter().map(object).collect()
}
