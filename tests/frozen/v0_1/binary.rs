//! Every command and flag of the binary, on the stored files.

use std::fs::{self, File};
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

use super::{file, path};
use crate::parameter_file::Parameters;

/// A folder with a copy of one set's key files.
struct Folder(TempDir);

impl Folder {
    fn of(set: &str) -> Self {
        let folder = TempDir::new().unwrap();
        for entry in fs::read_dir(path(set)).unwrap().map(Result::unwrap) {
            if entry.path().is_file() {
                fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
            }
        }
        Self(folder)
    }

    /// Runs a command with the seed on its standard input.
    fn output(&self, line: &str) -> Output {
        let seed = File::open(self.0.path().join("seed.hex")).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_edwards-isogeny"));
        command.args(line.split(' ')).current_dir(&self.0).stdin(seed).output().unwrap()
    }

    fn run(&self, line: &str) -> String {
        let output = self.output(line);
        assert!(output.status.success(), "{line}: {output:?}");
        String::from_utf8(output.stdout).unwrap()
    }
}

#[test]
fn stored_keys_give_the_stored_lines() {
    for set in ["p756", "p763", "p778"] {
        let folder = Folder::of(set);
        for (line, answer) in [
            ("sidh public --degree 3 --secret secret3.hex", "public3"),
            ("sidh public --degree 5 --secret secret5.hex", "public5"),
            ("sidh agree --degree 3 --secret secret3.hex --peer public5.hex", "shared"),
            ("sidh agree --degree 5 --secret secret5.hex --peer public3.hex", "shared"),
            ("kem public --secret seed.hex", "ek"),
            ("kem decaps --secret - --ciphertext ciphertext.hex", "key"),
        ] {
            let printed = folder.run(&format!("--params {set} {line} --backend auto"));
            assert_eq!(printed.as_bytes(), file(&format!("{set}/{answer}.hex")), "{set}: {line}");
        }
    }
}

#[test]
fn the_default_set_opens_a_seed_in_other_forms() {
    let folder = Folder::of("p763");
    for (form, backend) in [("pasted", "portable"), ("utf16", "adx"), ("pasted", "ifma")] {
        let line = format!("--backend {backend} kem public --secret seed-{form}.txt");
        if backend.parse::<edwards_isogeny::Backend>().is_ok() {
            assert_eq!(folder.run(&line).as_bytes(), file("p763/ek.hex"));
        } else {
            assert_eq!(folder.output(&line).status.code(), Some(1));
        }
    }
}

#[test]
fn new_files_open_and_are_never_overwritten() {
    let folder = Folder::of("p763");
    for (kind, options) in [("sidh", "--degree 3 --secret secret"), ("kem", "--secret seed")] {
        let keygen = format!("{kind} keygen {options}");
        let public = folder.run(&keygen);
        assert_eq!(folder.output(&keygen).status.code(), Some(1));
        assert_eq!(folder.run(&format!("{kind} public {options}")), public);
    }
    let key = folder.run("kem encaps --peer ek.hex --ciphertext sent");
    assert_eq!(folder.run("kem decaps --secret seed.hex --ciphertext sent"), key);
    assert_eq!(folder.output("kem encaps").status.code(), Some(2));
}

#[test]
fn the_reports_keep_their_flags_and_names() {
    let folder = Folder::of("p763");
    let reports = [
        "exchange --formulas fast",
        "exchange --formulas paper",
        "params list",
        "--help",
        "--version",
    ];
    for line in reports {
        assert!(!folder.run(line).is_empty(), "{line}");
    }
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert!(folder.run(&format!("completions {shell}")).contains("decaps"), "{shell}");
    }
    let speed: Value = serde_json::from_str(&folder.run("speed --json --rounds 1")).unwrap();
    assert!(speed["ns"]["kem_decaps"].is_number());

    let cost: Value = serde_json::from_str(&folder.run("cost --json")).unwrap();
    let names = "paper3 paper5 fast3 fast5 fast3_curve fast3_point fast5_curve fast5_point double add \
        triple quintuple sidh3_public sidh3_agree sidh5_public sidh5_agree";
    for name in names.split_whitespace() {
        assert!(["m", "s", "a"].iter().all(|kind| cost[name][kind].is_u64()), "{name}");
    }
    assert!(cost["sidh3_public"]["fp"]["m"].is_u64());
}

#[test]
fn a_search_writes_the_prime_of_the_paper() {
    let folder = Folder::of("p763");
    folder.run("params search --bits 763-763 --cofactor 4 --max-imbalance 32 --write found.toml");
    let found = Parameters::read(&folder.0.path().join("found.toml")).unwrap();
    assert_eq!(found.exponents, Some([2, 238, 165]));
}
