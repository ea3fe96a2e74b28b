//! The KEM, on the library's batch functions.

use std::marker::PhantomData;

use edwards_isogeny::Backend;
use edwards_isogeny::kem::{
    Ciphertext, DecapsulationKey, EncapsulationKey, SharedKey, batch, hazmat,
};
use edwards_isogeny::sidh::ParameterSet;
use edwards_isogeny::zeroize::Zeroizing;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use super::{Key, Pair, encoded, keys_or_errors, sidh_sets, typed, typed_pairs, verdict};
use crate::errors::{backend_named, copy_exactly, random_error};

encoded!([P: ParameterSet] DecapsulationKey<P>, as_seed);
encoded!([P: ParameterSet] EncapsulationKey<P>, as_bytes);
encoded!([P: ParameterSet] Ciphertext<P>, as_bytes);
encoded!([] SharedKey, as_bytes);

/// A seed or a message.
type Block = Zeroizing<[u8; 32]>;

/// The caller's bytes for each item that has them, and fresh ones for the rest.
fn blocks(given: &[Option<PyBackedBytes>]) -> PyResult<Vec<Block>> {
    // Filled in place, since a vector that grows leaves copies behind.
    let mut blocks = vec![Block::default(); given.len()];
    for (block, bytes) in blocks.iter_mut().zip(given) {
        match bytes {
            Some(bytes) => copy_exactly(bytes, &mut **block)?,
            None => getrandom::fill(&mut **block).map_err(random_error)?,
        }
    }
    Ok(blocks)
}

trait Operations: Send + Sync {
    fn name(&self) -> &'static str;
    fn generate(&self, seeds: &[Block], backend: Backend) -> Vec<(Key, Key)>;
    fn parse_keys(&self, keys: &[PyBackedBytes], backend: Backend) -> Vec<PyResult<Key>>;
    fn parse_ciphertext(&self, bytes: &[u8]) -> PyResult<Key>;
    fn encapsulate(
        &self,
        keys: &[Py<Key>],
        messages: &[Block],
        backend: Backend,
    ) -> PyResult<Vec<(Key, Key)>>;
    fn decapsulate(&self, inputs: &[Pair], backend: Backend) -> PyResult<Vec<Key>>;
}

struct Set<P>(PhantomData<P>);

impl<P: ParameterSet> Operations for Set<P> {
    fn name(&self) -> &'static str {
        P::NAME
    }

    fn generate(&self, seeds: &[Block], backend: Backend) -> Vec<(Key, Key)> {
        let pair = |secret: DecapsulationKey<P>| {
            let public = Key::new(secret.encapsulation_key().clone());
            (Key::new(secret), public)
        };
        batch::from_seeds(seeds.iter().map(|seed| &**seed), backend).map(pair).collect()
    }

    fn parse_keys(&self, keys: &[PyBackedBytes], backend: Backend) -> Vec<PyResult<Key>> {
        let keys = keys.iter().map(|key| &**key);
        batch::parse_encapsulation_keys::<P>(keys, backend).map(verdict).collect()
    }

    fn parse_ciphertext(&self, bytes: &[u8]) -> PyResult<Key> {
        verdict(Ciphertext::<P>::from_bytes(bytes))
    }

    fn encapsulate(
        &self,
        keys: &[Py<Key>],
        messages: &[Block],
        backend: Backend,
    ) -> PyResult<Vec<(Key, Key)>> {
        let inputs = typed(keys)?.into_iter().zip(messages.iter().map(|message| &**message));
        let results = hazmat::encapsulate_batch::<P>(inputs, backend);
        Ok(results.map(|(ciphertext, key)| (Key::new(ciphertext), Key::new(key))).collect())
    }

    fn decapsulate(&self, inputs: &[Pair], backend: Backend) -> PyResult<Vec<Key>> {
        Ok(batch::decapsulate::<P>(typed_pairs(inputs)?, backend).map(Key::new).collect())
    }
}

/// The KEM on one set, as Python calls it.
#[pyclass(frozen, module = "edwards_isogeny._native")]
pub struct Kem(&'static dyn Operations);

#[pymethods]
impl Kem {
    /// The KEM on each set.
    #[staticmethod]
    fn all() -> Vec<Self> {
        sidh_sets!(|P| Self(&Set::<P>(PhantomData))).into()
    }

    #[getter]
    fn name(&self) -> &'static str {
        self.0.name()
    }

    /// The secret and the public key of each seed. `None` stands for a fresh seed.
    fn generate(
        &self,
        py: Python<'_>,
        seeds: Vec<Option<PyBackedBytes>>,
        backend: &str,
    ) -> PyResult<Vec<(Key, Key)>> {
        let backend = backend_named(backend)?;
        py.detach(|| Ok(self.0.generate(&blocks(&seeds)?, backend)))
    }

    fn parse_public_keys(
        &self,
        py: Python<'_>,
        encodings: Vec<PyBackedBytes>,
        backend: &str,
    ) -> PyResult<Vec<Py<PyAny>>> {
        let backend = backend_named(backend)?;
        keys_or_errors(py, py.detach(|| self.0.parse_keys(&encodings, backend)))
    }

    fn parse_ciphertext(&self, data: &[u8]) -> PyResult<Key> {
        self.0.parse_ciphertext(data)
    }

    /// A ciphertext and its key for each recipient. `None` stands for a fresh message.
    fn encapsulate(
        &self,
        py: Python<'_>,
        inputs: Vec<(Py<Key>, Option<PyBackedBytes>)>,
        backend: &str,
    ) -> PyResult<Vec<(Key, Key)>> {
        let (keys, messages): (Vec<_>, Vec<_>) = inputs.into_iter().unzip();
        let backend = backend_named(backend)?;
        py.detach(|| self.0.encapsulate(&keys, &blocks(&messages)?, backend))
    }

    fn decapsulate(&self, py: Python<'_>, inputs: Vec<Pair>, backend: &str) -> PyResult<Vec<Key>> {
        let backend = backend_named(backend)?;
        py.detach(|| self.0.decapsulate(&inputs, backend))
    }
}
