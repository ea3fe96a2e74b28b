//! Primes in; constants, kernels, bases, tables and strategies out.

mod adx;
mod assembly;
mod basis;
mod comb;
mod csidh;
mod csidh_file;
mod emit;
mod ifma;
mod modular;
mod parameter_file;
mod strategy;
mod vector;
mod velu_shape;

use std::path::{Path, PathBuf};
use std::{env, fs};

use csidh_file::CsidhSet;
use parameter_file::{Parameters, read_with};

const USER_FOLDER: &str = "EDWARDS_ISOGENY_PARAMS";

pub fn run() -> Result<(), String> {
    println!("cargo::rerun-if-env-changed={USER_FOLDER}");
    let mut folders: Vec<PathBuf> = vec!["params".into()];
    // A packaged crate has no test primes.
    if env::var_os("CARGO_FEATURE_UNSTABLE_TESTING").is_some() && Path::new("tests/params").is_dir()
    {
        folders.push("tests/params".into());
    }
    folders.extend(env::var_os(USER_FOLDER).filter(|path| !path.is_empty()).map(PathBuf::from));

    let mut sets: Vec<Parameters> = Vec::new();
    let mut csidh_sets: Vec<CsidhSet> = Vec::new();
    for folder in &folders {
        println!("cargo::rerun-if-changed={}", folder.display());
        for path in parameter_files(folder)? {
            if !read_with(&path, CsidhSet::describes)? {
                admit(&mut sets, Parameters::read(&path)?, |set| set, &path)?;
            } else if env::var_os("CARGO_FEATURE_CSIDH").is_some() {
                admit(
                    &mut csidh_sets,
                    read_with(&path, CsidhSet::parse)?,
                    |set| &set.field,
                    &path,
                )?;
            }
        }
    }

    // These describe the target; `cfg!` would describe the machine that builds.
    let target_is = |key: &str, value: &str| env::var(key).is_ok_and(|found| found == value);
    let x86 = target_is("CARGO_CFG_TARGET_ARCH", "x86_64")
        && target_is("CARGO_CFG_TARGET_POINTER_WIDTH", "64");
    if x86 {
        println!("cargo::rustc-cfg=x86_backends");
    }

    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);
    for (name, contents) in emit::files(&sets, &csidh_sets, x86) {
        let path = out.join(name);
        fs::write(&path, contents).map_err(|cause| format!("{}: {cause}", path.display()))?;
    }
    Ok(())
}

/// Adds a set to those of its kind. The same one may come twice, but no other under its name.
fn admit<T: PartialEq>(
    sets: &mut Vec<T>,
    set: T,
    field: fn(&T) -> &Parameters,
    path: &Path,
) -> Result<(), String> {
    match sets.iter().find(|other| field(other).marker() == field(&set).marker()) {
        None => sets.push(set),
        Some(other) if *other == set => {}
        Some(other) => {
            let (path, name) = (path.display(), &field(other).name);
            return Err(format!("{path}: a different set is already named `{name}`"));
        }
    }
    Ok(())
}

/// The `.toml` files of a folder in a fixed order, less the hidden ones that editors leave.
fn parameter_files(folder: &Path) -> Result<Vec<PathBuf>, String> {
    let unreadable = |cause: std::io::Error| {
        let hint = if folder.is_relative() {
            format!(" (give {USER_FOLDER} an absolute path)")
        } else {
            String::new()
        };
        format!("{}: cannot read the parameter folder: {cause}{hint}", folder.display())
    };
    let mut paths: Vec<PathBuf> = Vec::new();
    for entry in fs::read_dir(folder).map_err(unreadable)? {
        let entry = entry.map_err(unreadable)?;
        let (path, hidden) = (entry.path(), entry.file_name().as_encoded_bytes().starts_with(b"."));
        if !hidden && path.extension().is_some_and(|end| end.eq_ignore_ascii_case("toml")) {
            paths.push(path);
        }
    }
    paths.sort();
    Ok(paths)
}
