//! What the tests share: the vectors, the backends, and one test for each parameter set.

// Each test binary uses its own part of this.
#![allow(dead_code)]

use chacha20::ChaCha8Rng;
use edwards_isogeny::Backend;
use edwards_isogeny::rand_core::SeedableRng;
use serde_json::Value;

/// The known answers of `tests/vectors/NAME.json`.
pub fn vectors(name: &str) -> Value {
    // A crate below `tests/` uses this too.
    let folders = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).ancestors();
    let mut paths = folders.map(|folder| folder.join(format!("tests/vectors/{name}.json")));
    let text = paths.find_map(|path| std::fs::read_to_string(path).ok()).expect(name);
    serde_json::from_str(&text).unwrap()
}

/// The cases under a key; there is at least one.
pub fn cases<'a>(parent: &'a Value, key: &str) -> &'a [Value] {
    let cases = parent[key].as_array().unwrap();
    assert!(!cases.is_empty(), "no {key}");
    cases
}

/// The hex string under a key.
pub fn bytes(parent: &Value, key: &str) -> Vec<u8> {
    hex::decode(parent[key].as_str().unwrap()).unwrap()
}

/// Every backend of this CPU.
pub fn backends() -> Vec<Backend> {
    Backend::available().collect()
}

/// A generator that gives the same stream on every run.
pub fn seeded(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

/// The model of the `ifma` backend, where the target has one.
pub fn model() -> Vec<Backend> {
    #[cfg(x86_backends)]
    return vec![Backend::MODEL];
    #[cfg(not(x86_backends))]
    Vec::new()
}

/// [`backends`] and [`model`].
pub fn backends_and_model() -> Vec<Backend> {
    [backends(), model()].concat()
}
