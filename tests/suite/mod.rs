//! The library against its known answers and against independent arithmetic.

mod counts;
mod exhaustive;
mod parameter_files;
mod protocol;
#[cfg(target_os = "linux")]
mod secrets_left;
mod sike;
mod small_stacks;
pub mod stack;
