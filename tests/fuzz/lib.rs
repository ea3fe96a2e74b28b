//! The root of the `cargo-fuzz` crate: the properties in `targets/`, for the programs in `libfuzzer/`.

#[macro_use(for_each_set)]
extern crate edwards_isogeny;

mod targets;

pub use targets::*;
