//! Release 0.1.

mod api;
mod binary;
mod c;
mod library;
mod parameter_files;

use std::fs;
use std::path::PathBuf;

fn path(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests/frozen/v0_1", name].iter().collect()
}

fn file(name: &str) -> Vec<u8> {
    fs::read(path(name)).expect(name)
}

/// The bytes that a stored key file spells.
fn stored(set: &str, name: &str) -> Vec<u8> {
    hex::decode(file(&format!("{set}/{name}.hex")).trim_ascii_end()).unwrap()
}
