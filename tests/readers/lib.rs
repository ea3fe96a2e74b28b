//! The readers of files, as a library for the tests and the fuzzer. They belong to the binary and to
//! the build script, on which no crate can depend.

#[path = "../../build"]
mod build {
    pub mod csidh_file;
    pub mod parameter_file;
    pub mod parameter_folder;
    mod prime_text;
    mod set_name;
}
#[path = "../../src/bin/edwards-isogeny/key_text.rs"]
pub mod key_text;

pub use build::*;
