//! Seeded property tests against independent models; see docs/testing.md.

include!(concat!(env!("OUT_DIR"), "/for_each.rs"));

mod field;
mod generators;
mod runner;
