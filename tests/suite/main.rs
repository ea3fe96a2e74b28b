//! The library against its known answers and against independent arithmetic.

include!(concat!(env!("OUT_DIR"), "/for_each.rs"));

mod counts;
mod exhaustive;
mod protocol;
mod sike;
mod stack;
#[path = "../support/mod.rs"]
mod support;
