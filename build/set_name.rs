//! The names that a parameter set may have. `params search` compiles this file too.

/// The crate's own names, those that it keeps for later, and Rust's keywords.
const RESERVED: &str = "backend capi core curve field isogeny kem manual serialization sets sidh std \
    crypto_bigint ff hybrid_array rand_core subtle zeroize \
    csidh hazmat pairing params prelude schemes testing \
    abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return \
    self static struct super trait true try type typeof unsafe unsized use virtual where while yield";

/// What a set's module already has or needs, and so its marker type cannot be.
const RESERVED_MARKERS: [&str; 7] = ["Fp", "Fp2", "Self", "Option", "Some", "None", "Debug"];

/// The name of the set's marker type: `P763` for `p763`. No two sets may share one.
pub fn marker(name: &str) -> String {
    let capitalised = |word: &str| {
        let (first, rest) = word.split_at(word.len().min(1));
        first.to_ascii_uppercase() + rest
    };
    name.split('_').map(capitalised).collect()
}

/// Whether a file NAME.toml can become a module.
pub fn check(name: &str) -> Result<(), String> {
    let allowed = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '_';
    if !name.starts_with(|c: char| c.is_ascii_lowercase()) || !name.chars().all(allowed) {
        return Err("the file's name becomes a module: start it with a lower-case letter, \
                    and use only those, digits and `_`"
            .into());
    }
    if RESERVED.split_whitespace().any(|word| word == name)
        || RESERVED_MARKERS.contains(&&*marker(name))
    {
        return Err(format!("the name `{name}` is reserved; rename the file"));
    }
    Ok(())
}
