//! What release 0.2 adds, one topic a module.

#![allow(dead_code)]

mod csidh;
mod shell;
mod sidh;
mod workbench;

use std::fs;
use std::path::PathBuf;

fn path(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests/frozen/v0_2", name].iter().collect()
}

fn file(name: &str) -> Vec<u8> {
    fs::read(path(name)).expect(name)
}

/// The bytes that a stored key file spells.
fn stored(set: &str, name: &str) -> Vec<u8> {
    hex::decode(file(&format!("{set}/{name}.hex")).trim_ascii_end()).unwrap()
}
