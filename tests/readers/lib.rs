//! The readers of files, as a library for the tests and the fuzzer. They belong to the binary and to
//! the build script, on which no crate can depend.

#[path = "../../build/csidh_file.rs"]
pub mod csidh_file;
#[path = "../../src/bin/edwards-isogeny/key_text.rs"]
pub mod key_text;
#[path = "../../build/parameter_file.rs"]
pub mod parameter_file;
