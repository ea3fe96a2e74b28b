//! The tests that spend their time in code that the library has compiled, so that optimizing them
//! would take longer than it saves. The others are in `optimized.rs`, and docs/testing.md describes
//! each part.

#[macro_use(for_each_prime, for_each_set)]
extern crate edwards_isogeny;

mod csidh;
mod fuzz;
mod linking;
mod suite;

mod support;
