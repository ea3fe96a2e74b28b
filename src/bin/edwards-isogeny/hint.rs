//! Hints after a refusal: what a file may hold instead, and how to get a set that is missing.

use clap::error::{ContextKind, ContextValue};
use edwards_isogeny::{Backend, Error};

use crate::protocols::{BLOCK_BYTES, Degree, Kind, Protocols, Refusal};
use crate::sets;

/// A guess at what `bytes` are, after the set `current` has refused them.
pub fn guess(bytes: &[u8], refusal: &Refusal, current: &str, backend: Backend) -> Option<String> {
    // The sets where `test` passes for a kind of this length, after that kind's description.
    let matches = |description: &str, kind: Kind, test: &dyn Fn(&dyn Protocols) -> bool| {
        let names: Vec<&str> = sets::all()
            .iter()
            .filter(|set| (set.name, kind) != (current, refusal.0))
            .filter(|set| set.protocols.is_some_and(|p| p.length(kind) == bytes.len() && test(p)))
            .map(|set| set.name)
            .collect();
        (!names.is_empty()).then(|| format!("{description} for {}", names.join(" or ")))
    };

    // The checks identify a public key beyond doubt.
    for degree in Degree::BOTH {
        let kind = Kind::Public(degree);
        let accepts = |p: &dyn Protocols| p.side(degree).is_public_key(bytes, backend);
        if let Some(found) = matches(&kind.to_string(), kind, &accepts) {
            return Some(format!("it is {found}"));
        }
    }

    let secrets = Degree::BOTH.map(|degree| {
        let kind = Kind::Secret(degree);
        matches(&kind.to_string(), kind, &|p| p.side(degree).is_secret(bytes))
    });
    match refusal.1 {
        Error::SecretRange => listed("it fits", secrets),
        Error::Length { .. } => {
            let others = [
                (bytes.len() == BLOCK_BYTES).then(|| "a KEM seed or key".into()),
                matches("a public key", Kind::Public(Degree::Five), &|_| true),
                matches(&Kind::Ciphertext.to_string(), Kind::Ciphertext, &|_| true),
                matches(&Kind::Shared.to_string(), Kind::Shared, &|_| true),
            ];
            listed("this length fits", secrets.into_iter().chain(others))
        }
        _ => None,
    }
}

fn listed(lead: &str, guesses: impl IntoIterator<Item = Option<String>>) -> Option<String> {
    let guesses: Vec<String> = guesses.into_iter().flatten().collect();
    (!guesses.is_empty()).then(|| format!("{lead} {}", guesses.join(", or ")))
}

/// Adds a tip if `usage` is about a name for `--params` that this build lacks.
pub fn with_way_to_add_a_set(mut usage: clap::Error) -> clap::Error {
    let context = |kind| usage.get(kind).map(ToString::to_string).unwrap_or_default();
    let name = context(ContextKind::InvalidValue);
    if context(ContextKind::InvalidArg).starts_with("--params") && !name.is_empty() {
        let tip = format!("sets are compiled in. {}", sets::way_to_add(name.as_ref()));
        usage.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    usage
}
