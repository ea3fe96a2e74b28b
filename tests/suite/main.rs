//! The library against its known answers and against independent arithmetic.

include!(concat!(env!("OUT_DIR"), "/for_each.rs"));

mod protocol;
#[path = "../support/mod.rs"]
mod support;
