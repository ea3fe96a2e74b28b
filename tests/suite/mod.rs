//! The library against its known answers and against independent arithmetic.

mod counts;
mod exhaustive;
mod parameter_files;
mod protocol;
mod sike;
