//! What other programs link against: the C header, and the ecosystem's traits.
//! `.ci/c.sh` tests the C libraries themselves, with the files in `c/`.

mod ff_field;
mod header;
mod kem_traits;
mod serialization;
mod standard_traits;
