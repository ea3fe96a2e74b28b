//! The class through which Python reaches a side of SIDH, or CSIDH.

use edwards_isogeny::zeroize::Zeroizing;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;

use super::party::{Party, Points};
use super::{Key, Pair, csidh, keys_or_errors, sidh};
use crate::errors::{backend_named, copy_exactly};

/// A [`Party`], as Python calls it.
#[pyclass(frozen, module = "edwards_isogeny._native")]
pub struct Exchange(&'static dyn Party);

#[pymethods]
impl Exchange {
    /// The side of SIDH of degree 3, on each set.
    #[staticmethod]
    fn sidh3() -> Vec<Self> {
        sidh::parties::<edwards_isogeny::sidh::Three>().into_iter().map(Self).collect()
    }

    /// The side of SIDH of degree 5, on each set.
    #[staticmethod]
    fn sidh5() -> Vec<Self> {
        sidh::parties::<edwards_isogeny::sidh::Five>().into_iter().map(Self).collect()
    }

    /// CSIDH on each set.
    #[staticmethod]
    fn csidh() -> Vec<Self> {
        csidh::parties().into_iter().map(Self).collect()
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

    fn basis(&self, py: Python<'_>) -> PyResult<Points> {
        py.detach(|| Ok(self.0.open_keys()?.basis()))
    }

    fn points(&self, py: Python<'_>, key: &Key) -> PyResult<Points> {
        py.detach(|| self.0.open_keys()?.points(key))
    }

    fn key_of(&self, py: Python<'_>, points: Points) -> PyResult<Key> {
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
