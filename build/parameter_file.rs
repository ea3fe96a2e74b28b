//! Reads and checks one parameter file. The tests compile this file too, through `tests/readers`.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crypto_bigint::BoxedUint;
use crypto_primes::{Flavor, is_prime};
use num_bigint::BigUint;
use toml::{Table, Value};

use super::prime_text::{self, MAX_BITS};
use super::set_name;

const MAX_FILE_BYTES: u64 = 1 << 20;
const EXPONENT_KEYS: [&str; 3] = ["two", "three", "five"];
const NEEDS_QUOTES: &str = "put the value of `prime` in quotes, as in prime = \"2^127 - 1\"";

/// A checked parameter file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameters {
    pub name: String,
    pub prime: BigUint,
    /// The exponents of 2, 3 and 5 in p + 1, unless the file gives `prime` alone.
    pub exponents: Option<[u32; 3]>,
}

impl Parameters {
    /// Reads a file. An error names it and gives the cause.
    pub fn read(path: &Path) -> Result<Self, String> {
        read_with(path, Self::parse)
    }

    /// Checks the contents of the file `name`.toml.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, String> {
        let table = table(name, bytes)?;
        if let Some(key) =
            table.keys().find(|key| *key != "prime" && !EXPONENT_KEYS.contains(&key.as_str()))
        {
            return Err(format!("unknown key {key:?}; the keys are two, three, five and prime"));
        }

        let stated = table.get("prime").map(stated_prime).transpose()?;
        let (prime, exponents) = match stated {
            Some(prime) if table.len() == 1 => (prime, None),
            _ => {
                let [two, three, five] = EXPONENT_KEYS.map(|key| exponent(&table, key));
                let exponents = [two?, three?, five?];
                let prime = prime_of(exponents)?;
                if stated.is_some_and(|stated| stated != prime) {
                    return Err("`prime` does not agree with the exponents".into());
                }
                (prime, Some(exponents))
            }
        };
        check_prime(&prime)?;
        Ok(Self { name: name.into(), prime, exponents })
    }

    /// The name of the set's marker type: `P763` for `p763`.
    pub fn marker(&self) -> String {
        set_name::marker(&self.name)
    }
}

/// Gives a file's name and contents to `parse`. An error names the file and gives the cause.
pub fn read_with<T>(path: &Path, parse: fn(&str, &[u8]) -> Result<T, String>) -> Result<T, String> {
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    let mut bytes: Vec<u8> = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|cause| cause.to_string())
        .and_then(|_| parse(&name, &bytes))
        .map_err(|cause| format!("{}: {cause}", path.display()))
}

/// The keys and values of the file `name`.toml, of whatever kind it is.
pub fn table(name: &str, bytes: &[u8]) -> Result<Table, String> {
    set_name::check(name)?;
    let text = decode(bytes)?;
    text.parse().map_err(|error: toml::de::Error| {
        let before = &text.as_bytes()[..error.span().map_or(0, |span| span.start.min(text.len()))];
        let line = 1 + before.iter().filter(|&&byte| byte == b'\n').count();
        not_toml(line, text.lines().nth(line - 1).unwrap_or_default(), error.message())
    })
}

/// UTF-8 or UTF-16, as editors and shells save them, without the byte-order mark.
fn decode(bytes: &[u8]) -> Result<String, String> {
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err("the file is larger than 1 MiB".into());
    }
    let utf16 = |unit: fn([u8; 2]) -> u16| match bytes.as_chunks::<2>() {
        (pairs, []) => {
            char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok).collect()
        }
        _ => None,
    };
    let text: Option<String> = match bytes {
        [0xff, 0xfe, ..] | [1..=0xff, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0xff, ..] => utf16(u16::from_be_bytes),
        // Only a comment can hold more than ASCII, so another code page changes no value.
        _ => Some(String::from_utf8_lossy(bytes).into()),
    };
    let text = text.ok_or("the file is not valid UTF-16")?;
    // Text pasted from a web page has no-break spaces, which look like the ones that TOML wants.
    let text = text.trim_start_matches('\u{feff}').replace('\u{a0}', " ");
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// What is wrong with a line that TOML refuses. Its integers end at 64 bits, and it has no formulas.
fn not_toml(number: usize, line: &str, cause: &str) -> String {
    let (key, value) = line.split_once('=').unwrap_or_default();
    match key.trim() {
        "prime" if !value.trim_start().starts_with(['"', '\'']) => {
            format!("line {number}: {NEEDS_QUOTES}")
        }
        "prime" if value.contains('\\') => {
            format!("line {number}: put a `prime` with a backslash in single quotes")
        }
        key if value.trim().parse::<BigUint>().is_ok() && cause.contains("integer") => {
            format!("line {number}: a number of `{key}` is far over the limit")
        }
        _ => format!("line {number} is not TOML: {cause}"),
    }
}

fn exponent(table: &Table, key: &str) -> Result<u32, String> {
    match table.get(key) {
        None => Err(format!("the key `{key}` is missing")),
        Some(&Value::Integer(value)) if value > MAX_BITS as i64 => {
            Err(format!("with {key} = {value}, p is over the limit of {MAX_BITS} bits"))
        }
        Some(&Value::Integer(value)) if value >= 0 => Ok(value as u32),
        Some(_) => Err(format!("`{key}` must be a whole number, 0 or more, without quotes")),
    }
}

fn stated_prime(value: &Value) -> Result<BigUint, String> {
    prime_text::evaluate(value.as_str().ok_or(NEEDS_QUOTES)?)
}

fn prime_of([two, three, five]: [u32; 3]) -> Result<BigUint, String> {
    if two < 2 {
        return Err("`two` must be at least 2, so that i² = −1 defines Fp2".into());
    }
    Ok(((BigUint::from(3u32).pow(three) * BigUint::from(5u32).pow(five)) << two) - 1u32)
}

/// Whether the library can make a field of this number.
pub fn check_prime(prime: &BigUint) -> Result<(), String> {
    if prime.bits() > MAX_BITS {
        return Err(format!("p has {} bits, over the limit of {MAX_BITS} bits", prime.bits()));
    }
    if prime % 4u32 != 3u32.into() {
        return Err("p must be 3 modulo 4, so that i² = −1 defines Fp2".into());
    }
    if !is_prime(Flavor::Any, &BoxedUint::from_le_slice_vartime(&prime.to_bytes_le())) {
        return Err("p is composite".into());
    }
    Ok(())
}
