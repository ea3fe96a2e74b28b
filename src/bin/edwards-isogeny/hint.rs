//! Hints after a refusal: what a file may hold instead, and how to get a set that is missing.

use clap::error::{ContextKind, ContextValue};
use edwards_isogeny::{Backend, Error};

use crate::csidh::{self, Csidh};
use crate::protocols::{BLOCK_BYTES, Degree, Kind, Protocols};
use crate::sets;

/// A guess at what `bytes` are, after `error` has shown that they are not the kind, of the set,
/// that `refused` names.
pub fn guess(
    bytes: &[u8],
    error: Error,
    refused: (&str, &str),
    backend: Backend,
) -> Option<String> {
    let among = |description: &str, sets: &mut dyn Iterator<Item = &str>| {
        let names: Vec<&str> = sets.filter(|&set| (description, set) != refused).collect();
        (!names.is_empty()).then(|| format!("{description} for {}", names.join(" or ")))
    };
    // The sets where `test` passes for a kind of this length, after that kind's description.
    let matches = |description: &str, kind: Kind, test: &dyn Fn(&dyn Protocols) -> bool| {
        let fits = |p: &dyn Protocols| p.length(kind) == bytes.len() && test(p);
        let sets = sets::all().iter().filter(|set| set.protocols.is_some_and(fits));
        among(description, &mut sets.map(|set| set.name))
    };
    let of_csidh = |kind: csidh::Kind| {
        let sets = csidh::sets().into_iter().filter(|set| set.check(kind, bytes, backend).is_ok());
        among(kind.description(), &mut sets.map(Csidh::name))
    };

    // The checks identify a public key beyond doubt.
    let of_degree = |degree| {
        let kind = Kind::Public(degree);
        matches(&kind.to_string(), kind, &|p| p.side(degree).is_public_key(bytes, backend))
    };
    let public = Degree::BOTH.into_iter().find_map(of_degree);
    if let Some(found) = public.or_else(|| of_csidh(csidh::Kind::Public)) {
        return Some(format!("it is {found}"));
    }

    let [three, five] = Degree::BOTH.map(|degree| {
        let kind = Kind::Secret(degree);
        matches(&kind.to_string(), kind, &|p| p.side(degree).is_secret(bytes))
    });
    let secrets = [three, five, of_csidh(csidh::Kind::Secret)];
    match error {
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
