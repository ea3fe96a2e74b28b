//! The plain arithmetic that the fuzzers hold the library to. As a crate that does not depend on the
//! library, it can share no code with it, and it is optimized where its callers are not.

pub mod large_field;
pub mod small_field;
pub mod twin;
