//! What other programs link against: the C header, and the ecosystem's traits.
//! `.ci/c.sh` tests the C libraries themselves, with the files in `c/`.

include!(concat!(env!("OUT_DIR"), "/for_each.rs"));

mod ff_field;
mod header;
mod kem_traits;
mod serialization;
mod standard_traits;
#[path = "../support/mod.rs"]
mod support;
