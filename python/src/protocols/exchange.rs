//! What one side of SIDH and CSIDH have in common. `sidh.rs` and `csidh.rs` implement it.

use edwards_isogeny::Backend;
use edwards_isogeny::zeroize::Zeroizing;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;

use super::{Key, Pair, csidh, keys_or_errors, sidh};
use crate::errors::{MismatchError, backend_named, copy_exactly};

/// One party's operations, on one parameter set.
pub(super) trait Party: Send + Sync {
    fn name(&self) -> &'static str;
    fn random_secret(&self) -> PyResult<Key>;
    fn parse_secret(&self, bytes: &[u8]) -> PyResult<Key>;
    fn public_keys(&self, secrets: &[Py<Key>], backend: Backend) -> PyResult<Vec<Key>>;
    fn parse_public_keys(&self, keys: &[PyBackedBytes], backend: Backend) -> Vec<PyResult<Key>>;
    fn agree(&self, parties: &[Pair], backend: Backend) -> PyResult<Vec<Key>>;

    /// The operations that only SIDH has.
    fn open_keys(&self) -> PyResult<&dyn sidh::OpenKeys> {
        Err(MismatchError::new_err("only SIDH has this operation"))
    }

    /// The operations that only CSIDH has.
    fn group_action(&self) -> PyResult<&dyn csidh::GroupAction> {
        Err(MismatchError::new_err("only CSIDH has this operation"))
    }
}

/// A [`Party`], as Python calls it.
#[pyclass(frozen, module = "edwards_isogeny._native")]
pub struct Exchange(pub(super) &'static dyn Party);

#[pymethods]
impl Exchange {
    /// The side of SIDH of degree 3, on each set.
    #[staticmethod]
    fn sidh3() -> Vec<Self> {
        sidh::parties::<edwards_isogeny::sidh::Three>()
    }

    /// The side of SIDH of degree 5, on each set.
    #[staticmethod]
    fn sidh5() -> Vec<Self> {
        sidh::parties::<edwards_isogeny::sidh::Five>()
    }

    /// CSIDH on each set.
    #[staticmethod]
    fn csidh() -> Vec<Self> {
        csidh::parties()
    }

    #[getter]
    fn name(&self) -> &'static str {
        self.0.name()
    }

    fn random_secret(&self) -> PyResult<Key> {
        self.0.random_secret()
    }

    fn parse_secret(&self, data: &[u8]) -> PyResult<Key> {
        self.0.parse_secret(data)
    }

    fn public_keys(
        &self,
        py: Python<'_>,
        secrets: Vec<Py<Key>>,
        backend: &str,
    ) -> PyResult<Vec<Key>> {
        let backend = backend_named(backend)?;
        py.detach(|| self.0.public_keys(&secrets, backend))
    }

    fn parse_public_keys(
        &self,
        py: Python<'_>,
        encodings: Vec<PyBackedBytes>,
        backend: &str,
    ) -> PyResult<Vec<Py<PyAny>>> {
        let backend = backend_named(backend)?;
        keys_or_errors(py, py.detach(|| self.0.parse_public_keys(&encodings, backend)))
    }

    fn agree(&self, py: Python<'_>, parties: Vec<Pair>, backend: &str) -> PyResult<Vec<Key>> {
        let backend = backend_named(backend)?;
        py.detach(|| self.0.agree(&parties, backend))
    }

    fn prime(&self) -> PyResult<Vec<u8>> {
        Ok(self.0.open_keys()?.prime())
    }

    fn torsion(&self) -> PyResult<(u64, u32)> {
        Ok(self.0.open_keys()?.torsion())
    }

    fn basis(&self, py: Python<'_>) -> PyResult<sidh::Points> {
        py.detach(|| Ok(self.0.open_keys()?.basis()))
    }

    fn points(&self, py: Python<'_>, key: &Key) -> PyResult<sidh::Points> {
        py.detach(|| self.0.open_keys()?.points(key))
    }

    fn key_of(&self, py: Python<'_>, points: sidh::Points) -> PyResult<Key> {
        py.detach(|| self.0.open_keys()?.key_of(&points))
    }

    fn primes(&self) -> PyResult<Vec<u16>> {
        Ok(self.0.group_action()?.primes().to_vec())
    }

    fn base(&self) -> PyResult<Key> {
        Ok(self.0.group_action()?.base())
    }

    fn secret_from_seed(&self, seed: &[u8]) -> PyResult<Key> {
        let mut block = Zeroizing::new([0; 32]);
        copy_exactly(seed, &mut *block)?;
        Ok(self.0.group_action()?.secret_from_seed(&block))
    }

    /// `read(n)` must give exactly n bytes. Its exception is passed on.
    fn secret_from_stream(&self, read: &Bound<'_, PyAny>) -> PyResult<Key> {
        self.0.group_action()?.secret_from_stream(&mut |buffer| {
            let bytes = read.call1((buffer.len(),))?;
            copy_exactly(bytes.extract()?, buffer)
        })
    }

    fn blind(&self, py: Python<'_>, secret: &Key, key: &Key, backend: &str) -> PyResult<Key> {
        let backend = backend_named(backend)?;
        py.detach(|| self.0.group_action()?.blind(secret, key, backend))
    }

    fn act(&self, py: Python<'_>, key: &Key, exponents: Vec<i32>, backend: &str) -> PyResult<Key> {
        let backend = backend_named(backend)?;
        py.detach(|| self.0.group_action()?.act_vartime(key, &exponents, backend))
    }

    fn hashed<'py>(&self, py: Python<'py>, shared: &Key) -> PyResult<Bound<'py, PyBytes>> {
        self.0.group_action()?.hashed(py, shared)
    }
}
