//! Every test that uses the library or the binary from outside. docs/testing.md describes each part,
//! and `cargo test --test all PART::` runs one.

include!(concat!(env!("OUT_DIR"), "/for_each.rs"));

mod cli;
mod csidh;
mod frozen;
mod fuzz;
mod linking;
mod paper;
mod suite;
mod workbench;

mod support;
// The examples ship in the package and so own these small fields, which the tests enumerate too.
#[allow(dead_code)]
#[path = "../examples/toy/mod.rs"]
mod toy;

// Release 0.1's frozen tests look for the reader here.
use readers::parameter_file;
