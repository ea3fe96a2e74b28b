//! What the tests share: the vectors, the backends, and one test for each parameter set.

// Each test binary uses its own part of this.
#![allow(dead_code)]

use chacha20::ChaCha8Rng;
use edwards_isogeny::Backend;
use edwards_isogeny::rand_core::SeedableRng;
use serde_json::Value;

/// The known answers of `tests/vectors/NAME.json`.
pub fn vectors(name: &str) -> Value {
    let path = format!("{}/tests/vectors/{name}.json", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"));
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
