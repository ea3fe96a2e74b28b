//! Seeded property tests against independent models; see docs/testing.md.

include!(concat!(env!("OUT_DIR"), "/for_each.rs"));

mod backends;
mod bytes;
mod curves;
mod edwards;
mod field;
mod runner;
mod targets;
