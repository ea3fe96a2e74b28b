//! The parameter file for a prime that the search found.

use std::path::Path;

use super::Candidate;
use crate::failure::Failure;
use crate::sets;

/// The names that `build/parameter_file.rs` refuses. A test holds the two lists equal.
const RESERVED: &str = "backend capi core curve field isogeny kem serialization sets sidh std testing \
    crypto_bigint ff rand_core subtle zeroize \
    abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return \
    self static struct super trait true try type typeof unsafe unsized use virtual where while yield";

/// The name that a build would give to the set in this file.
pub fn name_of(path: &Path) -> Result<&str, Failure> {
    let allowed = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '_';
    let name =
        path.file_name().and_then(|name| name.to_str()?.strip_suffix(".toml")).filter(|name| {
            name.starts_with(|c: char| c.is_ascii_lowercase()) && name.chars().all(allowed)
        });
    match name {
        None => Err(Failure::of_file(
            path,
            "a parameter file is NAME.toml, where NAME starts with a lower-case letter \
             and has only those, digits and `_`",
        )),
        Some(name) if RESERVED.split_whitespace().any(|word| word == name) => {
            Err(Failure::of_file(path, format_args!("the name `{name}` is reserved")))
        }
        Some(name) => Ok(name),
    }
}

pub fn contents(path: &Path, prime: &Candidate) -> Result<String, Failure> {
    let marker = marker_of(name_of(path)?);
    let namesake = sets::all().iter().find(|set| marker_of(set.name) == marker);
    let exponents @ [two, three, five] = prime.exponents();
    if let Some(set) = namesake
        && (set.exponents != Some(exponents) || set.name != name_of(path)?)
    {
        let cause = format!("a different set is already named `{}`", set.name);
        return Err(Failure::of_file(path, cause));
    }
    let (bits, hex) = (prime.bits(), prime.value().to_string_radix_vartime(16));
    Ok(format!(
        "# A prime of {bits} bits, from `edwards-isogeny params search`.\n\
         two = {two}\nthree = {three}\nfive = {five}\nprime = \"0x{hex}\"\n"
    ))
}

/// The name of a set's marker type, which no two sets may share.
fn marker_of(name: &str) -> String {
    let capitalised = |word: &str| {
        let (first, rest) = word.split_at(word.len().min(1));
        first.to_ascii_uppercase() + rest
    };
    name.split('_').map(capitalised).collect()
}
