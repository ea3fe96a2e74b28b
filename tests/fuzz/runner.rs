//! Runs a property: seeded, shrinking, and replaying the cases that once failed.

use std::env::{self, VarError};

use proptest::prelude::*;
use proptest::test_runner::{FileFailurePersistence, RngAlgorithm, RngSeed, TestRunner};

use crate::support::in_repository;

fn setting(name: &str, default: u64) -> u64 {
    match env::var(name) {
        Err(VarError::NotPresent) => default,
        text => (text.ok().and_then(|text| text.parse().ok()))
            .unwrap_or_else(|| panic!("{name} must be a whole number")),
    }
}

/// Checks `property`, which panics to fail, on the cases of `regressions/NAME.txt` and then on
/// `cases` fresh ones. A failure is shrunk, and added to that file.
pub fn check<T: std::fmt::Debug>(
    name: &str,
    cases: usize,
    inputs: impl Strategy<Value = T> + 'static,
    property: impl Fn(T),
) {
    run(name, cases, &inputs.boxed(), &property);
}

/// Not generic in the strategy or the property, so that proptest's runner compiles less often.
fn run<T: std::fmt::Debug>(
    name: &str,
    cases: usize,
    inputs: &BoxedStrategy<T>,
    property: &dyn Fn(T),
) {
    let scale = setting("EDWARDS_ISOGENY_FUZZ_SCALE", 1).max(1);
    let seed = setting("EDWARDS_ISOGENY_FUZZ_SEED", 0);
    let file = in_repository(&format!("tests/fuzz/regressions/{name}.txt")).display().to_string();
    let config = ProptestConfig {
        cases: (cases.max(1) as u64).saturating_mul(scale).try_into().unwrap_or(u32::MAX),
        failure_persistence: Some(Box::new(FileFailurePersistence::Direct(file.leak()))),
        max_shrink_iters: 4096,
        rng_algorithm: RngAlgorithm::XorShift,
        // Each property has a stream of its own.
        rng_seed: RngSeed::Fixed(
            name.bytes().fold(seed, |mix, byte| mix.wrapping_mul(257).wrapping_add(byte.into())),
        ),
        ..ProptestConfig::default()
    };
    let outcome = TestRunner::new(config).run(inputs, |input| {
        property(input);
        Ok(())
    });
    if let Err(failure) = outcome {
        panic!("{name}, seed {seed}: {failure}");
    }
}
