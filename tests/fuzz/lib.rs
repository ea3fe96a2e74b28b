//! The root of the `cargo-fuzz` crate: the properties in `targets/`, for the programs in `libfuzzer/`.

/// Stands in for the list that the library's `build.rs` gives to its own tests.
macro_rules! for_each_set {
    ($callback:ident) => {
        $callback!(p12, P12, 1);
        $callback!(p64, P64, 1);
        $callback!(p104, P104, 2);
        $callback!(p756, P756, 12);
        $callback!(p763, P763, 12);
        $callback!(p778, P778, 13);
    };
}

mod targets;

pub use targets::*;
