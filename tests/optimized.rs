//! The tests that need the binary, or that need optimization: they enumerate small fields or measure
//! the stack. The others are in `unoptimized.rs`, and docs/testing.md describes each part.

#[macro_use(for_each_set)]
extern crate edwards_isogeny;

mod cli;
mod frozen;
mod paper;
mod stack;
mod workbench;

mod support;
// The examples ship in the package and so own these small fields, which the tests enumerate too.
#[allow(dead_code)]
#[path = "../examples/toy/mod.rs"]
mod toy;

// Release 0.1's frozen tests look for the reader here.
use readers::parameter_file;
